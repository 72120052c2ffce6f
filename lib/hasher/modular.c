/* The set-up that needs division. */
#include "hasher/modular.h"

/* One step of long division in base 2^32: appends the digit 2^32 - 1 to `*rest`, and divides. */
static uint64_t next_digit(uint64_t *rest, uint64_t divisor)
{
    const struct rki_wide number = {*rest << 32 | UINT32_MAX, *rest >> 32};
    /* The top half of the divisor gives a digit that is at most 2 too high. */
    uint64_t digit = *rest / (divisor >> 32);
    struct rki_wide product = rki_multiply_wide(digit, divisor);
    while (product.high > number.high ||
           (product.high == number.high && product.low > number.low)) {
        digit--;
        product = rki_multiply_wide(digit, divisor);
    }
    *rest = number.low - product.low;
    return digit;
}

uint64_t rki_reciprocal(uint64_t divisor)
{
    RKI_ASSERT(divisor >> 63 == 1);
    uint64_t rest = ~divisor;
    const uint64_t high = next_digit(&rest, divisor);
    return high << 32 | next_digit(&rest, divisor);
}

/* Extended Euclid. The coefficients of `value` alternate in sign, so only their sizes are kept. */
uint64_t rki_mod_inverse(struct rki_modulus q, uint64_t value)
{
    RKI_ASSERT(rki_mod_is_reduced(q, value));
    if (value == 0) {
        return 0;
    }
    /* Starting from q - value rather than q keeps a modulus of 2^64 within one word. */
    uint64_t previous = q.value - value;
    uint64_t previous_coefficient = 1;
    uint64_t coefficient = 1;
    bool negative = false;
    while (value > 1) {
        const uint64_t remainder = previous % value;
        const uint64_t next_coefficient = previous_coefficient + previous / value * coefficient;
        previous = value;
        previous_coefficient = coefficient;
        value = remainder;
        coefficient = next_coefficient;
        negative = !negative;
    }
    if (value == 0) {
        return 0;
    }
    return negative ? q.value - coefficient : coefficient;
}
