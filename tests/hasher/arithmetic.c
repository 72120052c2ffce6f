/* The arithmetic under the hasher, on operands that strings seldom produce. */
#include "hasher/dot.h"
#include "hasher/modular.h"
#include "hasher/rolling.h"
#include "hasher/short_fingerprint.h"
#include "hasher/table_code.h"
#include "reference.h"

static void check_operations(uint64_t modulus, uint64_t *seed)
{
    const struct rki_modulus q = rki_modulus_for(modulus);
    const uint64_t any = random_edgy(seed, modulus);
    const uint64_t other = random_edgy(seed, modulus);
    const uint64_t a = reference_reduce(any, modulus);
    const uint64_t b = reference_reduce(random_edgy(seed, modulus), modulus);
    const uint64_t c = reference_reduce(other, modulus);
    const uint64_t expected = reference_append(a, c, b, modulus);
    REQUIRE(rki_mod_reduce(q, any) == a, "reduce");
    REQUIRE(rki_mod_multiply_add(q, any, b, other) == expected, "multiply_add");
    REQUIRE(rki_mod_scale_add(q, a, rki_factor_for(q, b), c) == expected, "scale_add");
    const uint64_t inverse = rki_mod_inverse(q, b);
    REQUIRE(inverse == reference_reduce(inverse, modulus), "the inverse is not reduced");
    REQUIRE(reference_coprime(b, modulus) ? reference_multiply(inverse, b, modulus) == 1
                                          : inverse == 0,
            "inverse");
}

static void check_rolls(uint64_t modulus, uint64_t *seed)
{
    const struct rki_modulus q = rki_modulus_for(modulus);
    const uint64_t hash = reference_reduce(random_edgy(seed, modulus), modulus);
    const uint64_t base = reference_reduce(random_edgy(seed, modulus), modulus);
    const uint64_t leaving = reference_reduce(random_edgy(seed, modulus), modulus);
    const uint32_t out = (uint32_t)random_edgy(seed, UINT32_MAX);
    const uint32_t in = (uint32_t)random_edgy(seed, UINT32_MAX);
    const uint64_t change = reference_append(leaving, in, reference_reduce(out, modulus), modulus);
    const uint64_t expected = reference_append(hash, change, base, modulus);
    const struct rki_roll_factors factors =
        rki_roll_factors_for(q, rki_factor_for(q, base), leaving);
    REQUIRE(rki_mod_roll(q, hash, factors.base, leaving, out, in) == expected, "roll");
    REQUIRE(hash > RKI_MAX_FACTORED_HASH ||
                rki_mod_roll_factored(q.kind, &factors, hash, out, in) == expected,
            "roll_factored");
}

START_TEST(operations_agree_with_wide_integers)
{
    uint64_t seed = 1;
    for (size_t round = 0; round < 30000; round++) {
        const uint64_t modulus = random_edgy(&seed, UINT64_C(1) << round % 64);
        check_operations(modulus == 1 ? 0 : modulus, &seed);
        check_operations(MODULI[round % COUNT_OF(MODULI)], &seed);
        check_rolls(modulus == 1 ? 0 : modulus, &seed);
        check_rolls(MODULI[round % COUNT_OF(MODULI)], &seed);
    }
}
END_TEST

/* A product is fixed by its remainders under 2^64 and 2^64 - 1. */
START_TEST(halves_give_the_full_product)
{
    uint64_t seed = 2;
    for (size_t round = 0; round < 10000; round++) {
        const uint64_t a = random_edgy(&seed, UINT32_MAX);
        const uint64_t b = random_edgy(&seed, UINT32_MAX);
        const struct rki_wide product = rki_multiply_by_halves(a, b);
        REQUIRE(product.low == a * b, "low word");
        REQUIRE(reference_add(product.high, product.low, UINT64_MAX) ==
                    reference_multiply(a, b, UINT64_MAX),
                "high word");
    }
}
END_TEST

START_TEST(the_largest_dot_product_does_not_overflow)
{
    static struct rki_dot_weights weights[RKI_DOT_BLOCK / RKI_DOT_STEP];
    uint8_t bytes[RKI_DOT_BLOCK];
    const int16_t lowest = INT16_MIN;
    for (size_t at = 0; at < sizeof weights; at += sizeof lowest) {
        memcpy((uint8_t *)weights + at, &lowest, sizeof lowest);
    }
    memset(bytes, 0xff, sizeof bytes);
    const struct rki_wide sum =
        rki_add_wide(rki_dot_kernels()->dot(weights, bytes, COUNT_OF(weights), false),
                     rki_multiply_wide(0x8000800080008000, 0xff * sizeof bytes));
    ck_assert(sum.low == 0 && sum.high == 0);
}
END_TEST

START_TEST(fingerprints_extend_and_roll)
{
    const bool fold = _i;
    uint64_t seed = 3;
    for (size_t len = 0; len < 20000; len += 1 + len / 40 * random_below(&seed, 8)) {
        struct guarded text = guarded_copy(NULL, len, GUARD_AFTER);
        text_fill(text.bytes, len, len % 2 ? TEXT_BYTES : TEXT_MIXED_CASE, &seed);
        const uint64_t base = random_edgy(&seed, RKI_M61) % RKI_M61;
        const uint64_t start = random_edgy(&seed, RKI_M61) % RKI_M61;
        const struct rki_roller roller = rki_roller_for(base, len);
        uint64_t expected = start;
        uint64_t rolled = 0;
        for (size_t i = 0; i < len; i++) {
            const uint8_t byte = rki_fold_if(text.bytes[i], fold);
            expected = reference_append(expected, byte, base, RKI_M61);
            rolled = rki_roll(roller, rolled, 0, byte);
        }
        REQUIRE(rki_fingerprint_extend(base, start, text.bytes, len, fold) == expected, "%zu bytes",
                len);
        REQUIRE(rki_fingerprint_extend(base, 0, text.bytes, len, fold) == rki_m61_reduce(rolled),
                "%zu bytes", len);
        guarded_free(&text);
    }
}
END_TEST

START_TEST(the_secret_base_is_drawn_once)
{
    const uint64_t first = rki_secret_base();
    ck_assert(first >= 2 && first <= RKI_M61 - 2);
    ck_assert_uint_eq(rki_secret_base(), first);
    rki_secret_base_override(0);
    ck_assert_uint_ne(rki_secret_base(), first);
}
END_TEST

/* The proof is about these coefficients. */
START_TEST(scatter_is_the_polynomial_of_its_proof)
{
    const uint64_t p = RKI_M61;
    uint64_t seed = 7;
    for (size_t round = 0; round < 5000; round++) {
        uint64_t k[5];
        for (size_t i = 0; i < COUNT_OF(k); i++) {
            k[i] = random_edgy(&seed, p) % p;
        }
        const struct rki_scatter_keys keys = {k[0], k[1], k[2], k[3], k[4]};
        const uint64_t x = random_edgy(&seed, p) & p;
        const uint64_t s = 2 * keys.b + keys.c;
        uint64_t monic = reference_add(x, 2 * keys.a + 1, p);
        monic = reference_append(monic, reference_append(keys.a, s, keys.a + 1, p), x, p);
        monic = reference_append(monic, reference_append(keys.a, keys.b, s, p), x, p);
        monic = reference_append(monic, reference_multiply(keys.b, keys.b + keys.c, p), x, p);
        REQUIRE(rki_scatter(keys, x) == reference_append(monic, keys.d, keys.e, p), "round %zu",
                round);
    }
}
END_TEST

START_TEST(the_code_keys_are_drawn_once_and_apart)
{
    const struct rki_code_keys keys = rki_secret_code_keys();
    const uint64_t secrets[] = {keys.multiplier.low, keys.multiplier.high, keys.scatter.a,
                                keys.scatter.b,      keys.scatter.c,       keys.scatter.d,
                                keys.scatter.e,      rki_secret_base()};
    for (size_t i = 0; i < COUNT_OF(secrets); i++) {
        ck_assert(secrets[i] != 0 && (i < 2 || secrets[i] < RKI_M61));
        for (size_t j = 0; j < i; j++) {
            ck_assert_uint_ne(secrets[i], secrets[j]);
        }
    }
    ck_assert_uint_eq(keys.multiplier.low % 2, 1);
    const struct rki_code_keys again = rki_secret_code_keys();
    ck_assert_mem_eq(&keys, &again, sizeof keys);
}
END_TEST

START_TEST(every_bit_of_a_short_string_reaches_a_coefficient)
{
    const uint64_t base = RK_DEFAULT_BASE;
    const uint64_t powers[] = {1, base, reference_multiply(base, base, RKI_M61)};
    uint8_t bytes[3 * RKI_COEFFICIENT_BYTES];
    memset(bytes, 0xff, sizeof bytes);
    for (size_t len = 1; len <= sizeof bytes; len++) {
        const size_t words = (len - 1) / RKI_COEFFICIENT_BYTES + 1;
        const uint64_t hash = rki_hash_words(powers, bytes, len, words, false) % RKI_M61;
        for (size_t bit = 0; bit < 8 * sizeof bytes; bit++) {
            bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
            const uint64_t changed = rki_hash_words(powers, bytes, len, words, false) % RKI_M61;
            REQUIRE((changed != hash) == (bit < 8 * len), "bit %zu of %zu bytes", bit, len);
            bytes[bit / 8] = 0xff;
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, operations_agree_with_wide_integers);
    tcase_add_test(tests, halves_give_the_full_product);
    if (rki_dot_kernels()->dot != NULL) {
        tcase_add_test(tests, the_largest_dot_product_does_not_overflow);
    }
    tcase_add_loop_test(tests, fingerprints_extend_and_roll, 0, 2);
    tcase_add_test(tests, the_secret_base_is_drawn_once);
    tcase_add_test(tests, scatter_is_the_polynomial_of_its_proof);
    tcase_add_test(tests, the_code_keys_are_drawn_once_and_apart);
    tcase_add_test(tests, every_bit_of_a_short_string_reaches_a_coefficient);
}
