/* Ends that users may have stored. None of these may ever change, on any platform. */
#include "chunker/streams.h"

enum input { RANDOM, ZEROS, LETTERS, RISING };

static uint8_t *make_input(enum input input, size_t len)
{
    uint8_t *bytes = calloc(len + 1, 1);
    REQUIRE(bytes != NULL, "out of memory");
    uint32_t state = 1;
    for (size_t i = 0; i < len; i++) {
        state = state * 1103515245U + 12345U;
        if (input == RANDOM) {
            bytes[i] = (uint8_t)(state >> 24);
        } else if (input == LETTERS) {
            bytes[i] = (uint8_t)('a' + i % 7);
        } else if (input == RISING && i % 29 >= 25) {
            /* 25 zeros, then a word whose hash under seed 0 is one more than the last one's. */
            const uint32_t word = (0xffffff00U + (uint32_t)(i / 29)) * 0x14aec609U;
            bytes[i] = (uint8_t)(word >> 8 * (i % 29 - 25));
        }
    }
    return bytes;
}

/* Those of FastCDC are what fastcdc-rs 4.0.1 gives. */
static const struct {
    enum input input;
    size_t len;
    struct rule rule;
    uint64_t ends[12];
} cases[] = {
    {RANDOM, 0, {.min = 64}, {0}},
    {RANDOM, 1, {.min = 64}, {1}},
    {RANDOM, 127, {.min = 64}, {127}},
    {RANDOM, 128, {.min = 64}, {64, 128}},
    {ZEROS, 300, {.min = 64}, {64, 128, 192, 300}},
    {LETTERS, 350, {.min = 64}, {65, 135, 205, 275, 350}},
    {RANDOM, 600, {.min = 64}, {94, 171, 257, 322, 419, 521, 600}},
    {RANDOM, 600, {.min = 64, .seed = UINT64_MAX}, {67, 139, 225, 321, 444, 512, 600}},
    {RISING, 580, {.min = 64}, {81, 168, 232, 319, 406, 493, 580}},
    {RANDOM, 70000, {.min = 7500, .seed = 19}, {10735, 18489, 29965, 40404, 48678, 57522, 70000}},
    {RANDOM, 0, {64, 256, 1024, 1, 0}, {0}},
    {RANDOM, 2000, {64, 256, 1024, 1, 0}, {206, 550, 830, 1037, 1379, 1542, 1925, 2000}},
    {RANDOM, 207, {64, 256, 1024, 1, 0}, {207}},
    {RANDOM, 208, {64, 256, 1024, 1, 0}, {206, 208}},
    {ZEROS, 2500, {64, 256, 1024, 1, 0}, {1024, 2048, 2500}},
    {RANDOM, 2000, {64, 256, 1024, 2, 666}, {271, 352, 685, 939, 1260, 1599, 1983, 2000}},
    {RANDOM, 2001, {65, 363, 1025, 0, 0}, {206, 1037, 1542, 2001}},
    {RANDOM,
     2001,
     {65, 362, 1025, 0, 0},
     {228, 600, 769, 839, 1060, 1279, 1447, 1617, 1711, 1961, 2001}},
    {RANDOM,
     100000,
     {4096, 16384, 65535, 2, 0},
     {8526, 25229, 31335, 36174, 52827, 62002, 80706, 100000}},
};

START_TEST(known_ends)
{
    const size_t len = cases[_i].len;
    const struct rule rule = cases[_i].rule;
    uint8_t *bytes = make_input(cases[_i].input, len);

    /* So the known answers also vouch for the reference of the other tests. */
    const struct ends expected = reference_ends(bytes, len, rule);
    ck_assert_uint_lt(expected.count, COUNT_OF(cases[_i].ends));
    ck_assert_mem_eq(expected.at, cases[_i].ends, expected.count * sizeof *expected.at);
    ck_assert_uint_eq(cases[_i].ends[expected.count], 0);

    rk_chunker *chunker = chunker_for(rule);
    const size_t lengths[] = {len, 1, 7, 200};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        require_ends(chunker, rule, bytes, len, expected,
                     (struct feeding){.first = lengths[i], .later = lengths[i], .capacity = 1 + i});
    }
    rk_chunker_free(chunker);
    free(expected.at);
    free(bytes);
}
END_TEST

/* Whether FastCDC cuts at the first byte that it hashes, when the seed makes that hash `hash`. */
static bool cuts_at_once(struct rule rule, uint64_t hash)
{
    static const uint8_t zeros[260];
    rule.seed = reference_gear(0) ^ hash;
    rk_chunker *chunker = chunker_for(rule);
    uint64_t end = 0;
    REQUIRE(rk_chunker_feed(chunker, zeros, rule.min + 2) == RK_STATUS_OK &&
                rk_chunker_next(chunker, &end, 1) >= 0,
            "the stream was refused");
    rk_chunker_free(chunker);
    return end == rule.min;
}

/* Random data would need gigabytes to show each bit of the longer masks. */
START_TEST(every_bit_of_every_mask)
{
    const uint32_t bits = (uint32_t)_i;
    struct rule rule = {.min = 64, .max = 1 << 24};
    if (bits < 8) {
        rule.min = rule.average = 256;
        rule.level = 8 - bits;
    } else {
        rule.level = bits > 22 ? bits - 22 : 0;
        rule.average = (size_t)1 << (bits - rule.level);
    }
    uint64_t mask = 0;
    for (uint64_t bit = 1; bit != 0; bit <<= 1) {
        mask |= cuts_at_once(rule, bit) ? 0 : bit;
    }
    ck_assert_uint_eq(mask, reference_mask(bits));
    ck_assert_int_eq(__builtin_popcountll(mask), _i);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_bit_of_every_mask, 5, 26);
    tcase_add_loop_test(tests, known_ends, 0, COUNT_OF(cases));
}
