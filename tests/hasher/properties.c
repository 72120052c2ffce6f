/* Seeded comparisons of every call with the definition of the hash, under each kind of modulus. */
#include "reference.h"

#include <inttypes.h>

/* A hasher, a string of bytes or 32-bit symbols at a guard page, and its prefixes' hashes. */
struct trial {
    rk_hasher *hasher;
    uint64_t base, modulus;
    bool wide;
    struct guarded input;
    uint64_t *prefixes;
};

#define EXPECT(trial, condition, size)                                                         \
    REQUIRE(condition, "base %" PRIu64 ", modulus %" PRIu64 ", wide %d, at %zu", (trial).base, \
            (trial).modulus, (trial).wide, (size_t)(size))

static const uint32_t *wide_symbols(const struct trial *trial)
{
    return (const uint32_t *)(const void *)trial->input.bytes;
}

static uint32_t symbol_at(const struct trial *trial, size_t at)
{
    return trial->wide ? wide_symbols(trial)[at] : trial->input.bytes[at];
}

static struct trial trial_new(uint64_t modulus, size_t count, uint64_t *seed)
{
    struct trial trial = {.modulus = modulus, .wide = random_below(seed, 2)};
    do {
        trial.base = random_edgy(seed, modulus);
    } while (!reference_coprime(trial.base, modulus));
    REQUIRE(rk_hasher_new(&trial.hasher, trial.base, modulus) == RK_STATUS_OK, "refused");
    EXPECT(trial, rk_hasher_base(trial.hasher) == reference_reduce(trial.base, modulus), 0);
    EXPECT(trial, rk_hasher_modulus(trial.hasher) == modulus, 0);

    const size_t len = trial.wide ? count * sizeof(uint32_t) : count;
    trial.input = guarded_copy(NULL, len, random_below(seed, 4) ? GUARD_AFTER : GUARD_BEFORE);
    text_fill(trial.input.bytes, len, TEXT_BYTES, seed);
    if (random_below(seed, 3) == 0) { /* the largest sums, or the most hashes of 0 */
        memset(trial.input.bytes + len / 8, random_below(seed, 3) ? 0xff : 0, len - len / 4);
    }
    trial.prefixes = calloc(count + 1, sizeof *trial.prefixes);
    REQUIRE(trial.prefixes != NULL, "out of memory");
    for (size_t i = 0; i < count; i++) {
        trial.prefixes[i + 1] =
            reference_append(trial.prefixes[i], symbol_at(&trial, i), trial.base, modulus);
    }
    return trial;
}

static void trial_free(struct trial *trial)
{
    rk_hasher_free(trial->hasher);
    guarded_free(&trial->input);
    free(trial->prefixes);
}

/* Whether `hash` is that of the symbols from `from` to `to`; `power` is base^(to - from). */
static bool is_hash_of(const struct trial *trial, uint64_t hash, size_t from, size_t to,
                       uint64_t power)
{
    return hash == reference_reduce(hash, trial->modulus) &&
           reference_append(trial->prefixes[from], hash, power, trial->modulus) ==
               trial->prefixes[to];
}

static void check_whole_string(uint64_t modulus, size_t count, uint64_t *seed)
{
    struct trial trial = trial_new(modulus, count, seed);
    rk_hasher *hasher = trial.hasher;
    const size_t cut = random_below(seed, count + 1);
    uint64_t whole;
    if (trial.wide) {
        rk_hasher_set_u32(hasher, wide_symbols(&trial), cut);
        whole = rk_hasher_hash_u32(hasher, wide_symbols(&trial), count);
        rk_hasher_extend_u32(hasher, wide_symbols(&trial) + cut, count - cut);
    } else {
        rk_hasher_set(hasher, trial.input.bytes, cut);
        whole = rk_hasher_hash(hasher, trial.input.bytes, count);
        rk_hasher_extend(hasher, trial.input.bytes + cut, count - cut);
    }
    EXPECT(trial, whole == trial.prefixes[count], count);
    EXPECT(trial, rk_hasher_value(hasher) == whole && rk_hasher_length(hasher) == count, count);
    /* This shows the power of the base that the hasher keeps. */
    rk_hasher_prepend(hasher, 1);
    EXPECT(trial,
           rk_hasher_value(hasher) ==
               reference_add(whole, reference_power(trial.base, count, modulus), modulus),
           count);
    trial_free(&trial);
}

START_TEST(whole_strings_of_every_size)
{
    uint64_t seed = (uint64_t)_i;
    for (size_t count = 0; count < 40000;
         count += 1 + random_below(&seed, 1 + count / 4) * (count / 35 != 0)) {
        check_whole_string(MODULI[_i], count, &seed);
    }
}
END_TEST

/* Long enough for the largest blocks. */
START_TEST(long_strings)
{
    uint64_t seed = 100 + (uint64_t)_i;
    check_whole_string(MODULI[_i], 150000 + random_below(&seed, 2000), &seed);
}
END_TEST

static void check_windows(uint64_t modulus, size_t width, size_t windows, uint64_t *seed)
{
    const size_t count = width + windows - 1;
    struct trial trial = trial_new(modulus, count, seed);
    const size_t written = random_below(seed, 4) ? windows : 1 + random_below(seed, windows);
    const size_t capacity = written == windows ? written + random_below(seed, 9) : written;
    struct guarded output = guarded_copy(NULL, capacity * sizeof(uint64_t),
                                         random_below(seed, 4) ? GUARD_AFTER : GUARD_BEFORE);
    uint64_t *hashes = (uint64_t *)(void *)output.bytes;
    memset(hashes, 0xff, capacity * sizeof *hashes);
    const ptrdiff_t result = trial.wide ? rk_hasher_windows_u32(trial.hasher, wide_symbols(&trial),
                                                                count, width, hashes, capacity)
                                        : rk_hasher_windows(trial.hasher, trial.input.bytes, count,
                                                            width, hashes, capacity);
    EXPECT(trial, result == (ptrdiff_t)written, width);
    const uint64_t power = reference_power(trial.base, width, modulus);
    for (size_t at = 0; at < capacity; at++) {
        EXPECT(trial,
               at < written ? is_hash_of(&trial, hashes[at], at, at + width, power)
                            : hashes[at] == UINT64_MAX,
               at);
    }
    guarded_free(&output);
    trial_free(&trial);
}

START_TEST(windows_of_every_width_and_number)
{
    static const size_t widths[] = {1, 2, 7, 32, 63, 64, 65, 128, 1000, 3000};
    uint64_t seed = 200 + (uint64_t)_i;
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        for (size_t most = 4; most <= 4096; most *= 4) {
            check_windows(MODULI[_i], widths[i], 1 + random_below(&seed, most), &seed);
        }
    }
}
END_TEST

/* Makes one random move of the window [*from, *to), if there is room for it. */
static rk_status wander(const struct trial *trial, size_t *from, size_t *to, size_t count,
                        uint64_t *seed)
{
    rk_hasher *hasher = trial->hasher;
    const size_t move = random_below(seed, 6);
    const bool forward = move < 3;
    const bool enters = move % 3 != 0;
    const bool leaves = move % 3 != 1;
    if ((leaves && *from == *to) || (enters && (forward ? *to == count : *from == 0))) {
        return RK_STATUS_OK;
    }
    const uint32_t out = leaves ? symbol_at(trial, forward ? (*from)++ : --*to) : 0;
    const uint32_t in = enters ? symbol_at(trial, forward ? (*to)++ : --*from) : 0;
    if (enters && leaves) {
        return trial->wide
                   ? (forward ? rk_hasher_slide_u32 : rk_hasher_slide_back_u32)(hasher, out, in)
                   : (forward ? rk_hasher_slide : rk_hasher_slide_back)(hasher, (uint8_t)out,
                                                                        (uint8_t)in);
    }
    if (enters) {
        return trial->wide ? (forward ? rk_hasher_append_u32 : rk_hasher_prepend_u32)(hasher, in)
                           : (forward ? rk_hasher_append : rk_hasher_prepend)(hasher, (uint8_t)in);
    }
    return trial->wide ? (forward ? rk_hasher_skip_u32 : rk_hasher_pop_u32)(hasher, out)
                       : (forward ? rk_hasher_skip : rk_hasher_pop)(hasher, (uint8_t)out);
}

START_TEST(a_wandering_window_keeps_its_hash)
{
    static const size_t widths[] = {0, 0, 1, 1, 63, 64, 65, 128};
    const size_t count = 200;
    uint64_t seed = 300 + (uint64_t)_i;
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        struct trial trial = trial_new(MODULI[_i], count, &seed);
        size_t from = 30;
        size_t to = from;
        while (to < from + widths[i]) {
            rk_hasher_append_u32(trial.hasher, symbol_at(&trial, to++));
        }
        for (size_t move = 0; move < 200; move++) {
            EXPECT(trial, wander(&trial, &from, &to, count, &seed) == RK_STATUS_OK, move);
            const uint64_t power = reference_power(trial.base, to - from, trial.modulus);
            EXPECT(trial, is_hash_of(&trial, rk_hasher_value(trial.hasher), from, to, power), move);
            EXPECT(trial, rk_hasher_length(trial.hasher) == to - from, move);
        }
        trial_free(&trial);
    }
}
END_TEST

START_TEST(concat_takes_any_hashes_and_length)
{
    uint64_t seed = 400 + (uint64_t)_i;
    for (size_t round = 0; round < 50; round++) {
        struct trial trial = trial_new(MODULI[_i], 0, &seed);
        const uint64_t left = random_edgy(&seed, trial.modulus);
        const uint64_t right = random_edgy(&seed, trial.modulus);
        const uint64_t len = random_edgy(&seed, 18);
        const uint64_t power = reference_power(trial.base, len, trial.modulus);
        EXPECT(trial,
               rk_hasher_concat(trial.hasher, left, right, len) ==
                   reference_append(left, right, power, trial.modulus),
               round);
        trial_free(&trial);
    }
}
END_TEST

START_TEST(random_moduli)
{
    uint64_t seed = 500;
    for (size_t round = 0; round < 252; round++) {
        const uint64_t modulus = (random_next(&seed) | UINT64_C(1) << 63) >> round % 63;
        check_whole_string(modulus, 700, &seed);
        check_windows(modulus, 5, 400, &seed);
    }
}
END_TEST

START_TEST(nothing_needs_alignment)
{
    enum { COUNT = 1000, WIDTH = 3, WINDOWS = COUNT - WIDTH + 1 };
    uint64_t seed = 600;
    uint32_t symbols[COUNT];
    uint64_t hashes[WINDOWS];
    uint8_t moved_symbols[sizeof symbols + 8];
    uint8_t moved_hashes[sizeof hashes + 8];
    rk_hasher *hasher = NULL;
    ck_assert_int_eq(rk_hasher_new(&hasher, RK_DEFAULT_BASE, RK_DEFAULT_MODULUS), RK_STATUS_OK);
    text_fill((uint8_t *)symbols, sizeof symbols, TEXT_BYTES, &seed);
    ck_assert_int_eq(rk_hasher_windows_u32(hasher, symbols, COUNT, WIDTH, hashes, WINDOWS),
                     WINDOWS);
    for (size_t offset = 0; offset < 8; offset++) {
        const void *input = memcpy(moved_symbols + offset, symbols, sizeof symbols);
        void *output = moved_hashes + offset;
        ck_assert_uint_eq(rk_hasher_hash_u32(hasher, input, COUNT),
                          rk_hasher_hash_u32(hasher, symbols, COUNT));
        ck_assert_int_eq(rk_hasher_windows_u32(hasher, input, COUNT, WIDTH, output, WINDOWS),
                         WINDOWS);
        ck_assert(memcmp(output, hashes, sizeof hashes) == 0);
    }
    rk_hasher_free(hasher);
}
END_TEST

/* A base just under the modulus keeps hashes there, where quotients are hardest to estimate. */
START_TEST(slides_among_the_largest_hashes)
{
    const uint64_t modulus = UINT64_MAX - 58;
    const uint64_t base = modulus - 1;
    uint64_t seed = 700;
    uint32_t window[2] = {0, 0};
    rk_hasher *hasher = NULL;
    ck_assert_int_eq(rk_hasher_new(&hasher, base, modulus), RK_STATUS_OK);
    ck_assert_int_eq(rk_hasher_set_u32(hasher, window, 2), RK_STATUS_OK);
    for (size_t round = 0; round < 10000; round++) {
        const uint32_t in = (uint32_t)random_edgy(&seed, UINT32_MAX);
        REQUIRE(rk_hasher_slide_u32(hasher, window[0], in) == RK_STATUS_OK, "refused");
        window[0] = window[1];
        window[1] = in;
        REQUIRE(rk_hasher_value(hasher) == reference_append(window[0], in, base, modulus),
                "round %zu", round);
    }
    rk_hasher_free(hasher);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, whole_strings_of_every_size, 0, COUNT_OF(MODULI));
    tcase_add_loop_test(tests, long_strings, 0, COUNT_OF(MODULI));
    tcase_add_loop_test(tests, windows_of_every_width_and_number, 0, COUNT_OF(MODULI));
    tcase_add_loop_test(tests, a_wandering_window_keeps_its_hash, 0, COUNT_OF(MODULI));
    tcase_add_loop_test(tests, concat_takes_any_hashes_and_length, 0, COUNT_OF(MODULI));
    tcase_add_test(tests, random_moduli);
    tcase_add_test(tests, slides_among_the_largest_hashes);
    tcase_add_test(tests, nothing_needs_alignment);
}
