#include "hasher/rolling.h"

#include <stdatomic.h>

#include "core/os.h"
#include "hasher/mix.h"
#include "hasher/polynomial.h"
#include "hasher/table_code.h"
#include "hasher/universal.h"

/* From this length on, hashing in groups repays the powers that it must compute first. */
enum { GROUPED_MIN_LEN = 20 };

/* The secrets of the process. Each is 0 until it is drawn. */
static _Atomic uint64_t secret_base, secret_multiplier, secret_high_word, secret_scatter_keys[5];

uint64_t rki_base_from_entropy(uint64_t bits)
{
    return 2 + bits % (RKI_M61 - 3);
}

static uint64_t odd_from_entropy(uint64_t bits)
{
    return bits | 1;
}

static uint64_t word_from_entropy(uint64_t bits)
{
    return bits != 0 ? bits : 1;
}

uint64_t rki_secret_word(void)
{
    static _Atomic uint32_t calls;
    uint64_t word;
    if (rki_os_entropy(&word)) {
        return word;
    }
    const struct rki_os_noise noise = rki_os_noise();
    word = atomic_fetch_add(&calls, 1);
    for (size_t i = 0; i < RKI_COUNT_OF(noise.words); i++) {
        word = (word ^ noise.words[i]) * RKI_GOLDEN_MULTIPLIER;
        word ^= word >> 29;
    }
    return word;
}

/* Racing first calls all return the value that was stored first. */
static uint64_t secret(_Atomic uint64_t *stored, uint64_t (*from_entropy)(uint64_t))
{
    uint64_t value = atomic_load_explicit(stored, memory_order_relaxed);
    if (value != 0) {
        return value;
    }
    const uint64_t drawn = from_entropy(rki_secret_word());
    return atomic_compare_exchange_strong(stored, &value, drawn) ? drawn : value;
}

uint64_t rki_secret_base(void)
{
    return secret(&secret_base, rki_base_from_entropy);
}

uint64_t rki_secret_multiplier(void)
{
    return secret(&secret_multiplier, odd_from_entropy);
}

uint64_t rki_secret_multiplier_at(size_t index)
{
    static _Atomic uint64_t multipliers[RKI_MORE_MULTIPLIERS];
    return secret(&multipliers[index], odd_from_entropy);
}

struct rki_code_keys rki_secret_code_keys(void)
{
    uint64_t keys[RKI_COUNT_OF(secret_scatter_keys)];
    for (size_t i = 0; i < RKI_COUNT_OF(keys); i++) {
        keys[i] = secret(&secret_scatter_keys[i], rki_base_from_entropy);
    }
    return (struct rki_code_keys){
        {rki_secret_multiplier(), secret(&secret_high_word, word_from_entropy)},
        {keys[0], keys[1], keys[2], keys[3], keys[4]}};
}

void rki_secret_base_override(uint64_t base)
{
    atomic_store(&secret_base, base);
}

uint64_t rki_fingerprint_extend(uint64_t base, uint64_t hash, const uint8_t *bytes, size_t len,
                                bool fold)
{
    if (len >= GROUPED_MIN_LEN) {
        struct rki_polynomial polynomial;
        rki_polynomial_init(&polynomial, rki_modulus_for(RKI_M61), base);
        return rki_polynomial_extend(&polynomial, rki_m61_reduce(hash), bytes, len,
                                     fold ? RKI_SYMBOL_FOLDED : RKI_SYMBOL_BYTE);
    }
    RKI_COUNT(RKI_WORK_HASHED, len);
    for (size_t i = 0; i < len; i++) {
        hash = rki_m61_shrink(rki_m61_multiply_lazy(hash, base) + rki_fold_if(bytes[i], fold));
    }
    return rki_m61_reduce(hash);
}
