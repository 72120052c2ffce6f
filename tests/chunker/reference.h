/* Both definitions of docs/chunker.md, transcribed line by line. They share no code with librk. */
#ifndef TESTS_CHUNKER_REFERENCE_H
#define TESTS_CHUNKER_REFERENCE_H

#include "support/support.h"

/* The arguments of either constructor. An average of 0 stands for rk_chunker_new(). */
struct rule {
    size_t min, average, max;
    uint32_t level;
    uint64_t seed;
};

enum { LEAST_CHUNK = 64 };

struct ends {
    uint64_t *at;
    size_t count;
};

/* An empty list with room for the ends of a stream of `len` bytes. */
static inline struct ends ends_for(size_t len)
{
    const struct ends ends = {calloc(len / LEAST_CHUNK + 1, sizeof(uint64_t)), 0};
    REQUIRE(ends.at != NULL, "out of memory");
    return ends;
}

struct polynomial {
    uint32_t base, multiplier;
};

static inline struct polynomial polynomial_of(uint64_t seed)
{
    uint64_t z = seed + UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    z = z ^ z >> 31;
    return (struct polynomial){(uint32_t)(z & 0xfffffff8) | 5, (uint32_t)(z >> 32) | 1};
}

static inline uint32_t hash_before(const uint8_t *position, struct polynomial polynomial)
{
    uint32_t sum = 0;
    for (const uint8_t *word = position - 16; word < position; word += 4) {
        sum = sum * polynomial.base + (word[0] | (uint32_t)word[1] << 8 | (uint32_t)word[2] << 16 |
                                       (uint32_t)word[3] << 24);
    }
    return polynomial.multiplier * sum;
}

/* Sets the four bytes before `position` so that its hash is `wanted`. */
static inline void force_hash(uint8_t *position, struct polynomial polynomial, uint32_t wanted)
{
    uint32_t inverse = polynomial.multiplier;
    while (inverse * polynomial.multiplier != 1) {
        inverse *= 2 - inverse * polynomial.multiplier;
    }
    memset(position - 4, 0, 4);
    const uint32_t word = (wanted - hash_before(position, polynomial)) * inverse;
    for (size_t i = 0; i < 4; i++) {
        (position - 4)[i] = (uint8_t)(word >> 8 * i);
    }
}

static inline size_t reference_maxima_end(const uint8_t *d, size_t n, size_t s, struct rule rule)
{
    const size_t m = rule.min;
    if (n - s < 2 * m) {
        return n;
    }
    const struct polynomial polynomial = polynomial_of(rule.seed);
    size_t *records = malloc(6 * m * sizeof *records);
    REQUIRE(records != NULL, "out of memory");
    size_t last = 0;
    records[0] = s + m;
    for (size_t i = s + m + 1; i < records[last] + m && i <= n - m && records[last] < s + 6 * m;
         i++) {
        if (hash_before(d + i, polynomial) > hash_before(d + records[last], polynomial)) {
            records[++last] = i;
        }
    }
    size_t x = records[last];
    if (x >= s + 6 * m) {
        size_t first = 0;
        while (records[first] < s + 2 * m) {
            first++;
        }
        x = records[first] - m;
    }
    while (x >= s + 2 * m) {
        while (records[last] > x - m) {
            last--;
        }
        x = records[last];
    }
    free(records);
    return x;
}

/* The first 8 bytes, big-endian, of the MD5 (RFC 1321) of 64 bytes of this value. */
static inline uint64_t reference_gear(uint8_t byte)
{
    static const uint32_t sines[64] = {
        0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613,
        0xfd469501, 0x698098d8, 0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193,
        0xa679438e, 0x49b40821, 0xf61e2562, 0xc040b340, 0x265e5a51, 0xe9b6c7aa, 0xd62f105d,
        0x02441453, 0xd8a1e681, 0xe7d3fbc8, 0x21e1cde6, 0xc33707d6, 0xf4d50d87, 0x455a14ed,
        0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a, 0xfffa3942, 0x8771f681, 0x6d9d6122,
        0xfde5380c, 0xa4beea44, 0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70, 0x289b7ec6, 0xeaa127fa,
        0xd4ef3085, 0x04881d05, 0xd9d4d039, 0xe6db99e5, 0x1fa27cf8, 0xc4ac5665, 0xf4292244,
        0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92, 0xffeff47d, 0x85845dd1,
        0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb,
        0xeb86d391};
    static const uint8_t turns[4][4] = {
        {7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};
    static const uint32_t padding[16] = {[0] = 0x80, [14] = 512};
    uint32_t state[4] = {0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476};
    for (size_t block = 0; block < 2; block++) {
        uint32_t a = state[0];
        uint32_t b = state[1];
        uint32_t c = state[2];
        uint32_t d = state[3];
        for (size_t i = 0; i < 64; i++) {
            const uint32_t mixes[4] = {(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d,
                                       c ^ (b | ~d)};
            const size_t words[4] = {i, 5 * i + 1, 3 * i + 5, 7 * i};
            const uint32_t word = block == 0 ? byte * 0x01010101U : padding[words[i / 16] % 16];
            const uint32_t sum = a + mixes[i / 16] + sines[i] + word;
            const uint32_t turn = turns[i / 16][i % 4];
            a = d;
            d = c;
            c = b;
            b += sum << turn | sum >> (32 - turn);
        }
        state[0] += a;
        state[1] += b;
        state[2] += c;
        state[3] += d;
    }
    return __builtin_bswap64(state[0] | (uint64_t)state[1] << 32);
}

static inline uint64_t reference_mask(uint32_t bits)
{
    static const uint64_t from_five[] = {
        0x1804110,      0x1803110,      0x18035100,     0x1800035300,   0x19000353000,
        0x590003530000, 0xd90003530000, 0xd90103530000, 0xd90303530000, 0xd90313530000,
        0xd90f03530000, 0xd90303537000, 0xd90703537000, 0xd90707537000, 0xd91707537000,
        0xd91747537000, 0xd91767537000, 0xd93767537000, 0xd93777537000, 0xd93777577000,
        0xdb3777577000};
    REQUIRE(bits >= 5 && bits <= 25, "no mask has %u bits", (unsigned)bits);
    return from_five[bits - 5];
}

static inline size_t reference_fastcdc_end(const uint8_t *d, size_t n, size_t s, struct rule rule,
                                           const uint64_t *gear)
{
    if (n - s <= rule.min) {
        return n;
    }
    uint32_t bits = 0;
    while ((double)(1U << bits) * 1.4142135623730951 < (double)rule.average) {
        bits++;
    }
    const size_t size = n - s < rule.max ? n - s : rule.max;
    uint64_t h = 0;
    for (size_t i = rule.min / 2 * 2; i < size / 2 * 2; i++) {
        h = 2 * h + (gear[d[s + i]] ^ rule.seed);
        if ((h & reference_mask(i < rule.average / 2 * 2 ? bits + rule.level
                                                         : bits - rule.level)) == 0) {
            return s + i;
        }
    }
    return s + size;
}

/* The caller frees the list. */
static inline struct ends reference_ends(const uint8_t *bytes, size_t len, struct rule rule)
{
    static uint64_t gear[256];
    if (gear[255] == 0) {
        for (size_t byte = 0; byte < 256; byte++) {
            gear[byte] = reference_gear((uint8_t)byte);
        }
    }
    struct ends ends = ends_for(len);
    for (size_t start = 0; start < len; ends.at[ends.count++] = start) {
        start = rule.average == 0 ? reference_maxima_end(bytes, len, start, rule)
                                  : reference_fastcdc_end(bytes, len, start, rule, gear);
    }
    return ends;
}

#endif
