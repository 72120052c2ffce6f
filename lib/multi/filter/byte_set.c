#include "multi/filter/byte_set.h"

#include "multi/filter/costs.h"

enum {
    /* More patterns than this need so many rare bytes that the text has them too. */
    MOST_RARE_PATTERNS = 256,
    /* A start is tried for each offset that the rare byte may have. */
    FARTHEST_RARE_BYTE = 1024,
    /* Filtering so many starts costs about as much as a stop at a rare byte. */
    STARTS_PER_STOP = 192,
    /* One vector block tests so many starts. */
    LEAST_CONFIRMED = 64
};

static void add(struct rki_byte_set *set, const struct rki_patterns *patterns, uint8_t byte)
{
    set->has[byte] = set->has[rki_other_case(patterns, byte)] = true;
}

static double frequency_of_set(const struct rki_byte_set *set, const struct rki_guess *guess)
{
    double sum = 0;
    for (size_t byte = 0; byte < RKI_BYTE_VALUES; byte++) {
        sum += set->has[byte] ? guess->frequency[byte] : 0;
    }
    return sum;
}

/* Makes the vectors' tables from `has`. */
static void finish(struct rki_byte_set *set, struct rki_filter *filter,
                   const struct rki_guess *guess)
{
    bool distinct = true;
    for (size_t low = 0; low < 16; low++) {
        set->by_nibble[low] = (uint8_t)(low + 1); /* equals no byte with this nibble */
        for (size_t byte = low; byte < RKI_BYTE_VALUES; byte += 16) {
            if (set->has[byte]) {
                distinct &= set->by_nibble[low] % 16 != low;
                set->by_nibble[low] = (uint8_t)byte;
                set->rows[byte / 128][low] |= (uint8_t)(1U << byte / 16 % 8);
            }
        }
    }
    filter->shape = distinct ? RKI_DISTINCT_NIBBLES : RKI_ANY_BYTES;
    filter->seek = rki_shuffle_kernels()->calls[filter->shape].seek;
    filter->passes[0] = (struct rki_pass){rki_shuffle_kernels()->calls[filter->shape].mark, set};
    filter->pass_count = filter->reach = 1;
    filter->cycles = rki_byte_set_cycles(filter->shape);
    filter->passing = rki_smaller(frequency_of_set(set, guess), 1);
}

void rki_first_bytes_build(struct rki_byte_set *set, struct rki_filter *filter,
                           const struct rki_patterns *patterns, const uint32_t *shared,
                           const struct rki_guess *guess)
{
    for (uint32_t node = 0; node < patterns->count; node++) {
        if (shared[node] == 0) {
            add(set, patterns, rki_node_bytes(patterns, node)[0]);
        }
    }
    finish(set, filter, guess);
}

/* A skip needs great rarity, and a text may well have no byte past ASCII at all. Fillers aside. */
static double hoped_frequency(const struct rki_guess *guess, size_t byte)
{
    const double frequency = guess->frequency[byte];
    return byte >= 0x80 && frequency != RKI_FILLER_FREQUENCY ? frequency / 256 : frequency;
}

static double hoped_frequency_of_set(const struct rki_byte_set *set, const struct rki_guess *guess)
{
    double sum = 0;
    for (size_t byte = 0; byte < RKI_BYTE_VALUES; byte++) {
        sum += set->has[byte] ? hoped_frequency(guess, byte) : 0;
    }
    return sum;
}

/* The offset of a byte that is a member already, or else of the rarest. */
static size_t rarest(const struct rki_byte_set *set, const struct rki_patterns *patterns,
                     uint32_t node, const struct rki_guess *guess)
{
    const uint8_t *bytes = rki_node_bytes(patterns, node);
    size_t best = 0;
    double least = 2;
    for (size_t i = 0; i < rki_min(patterns->nodes[node].len, FARTHEST_RARE_BYTE); i++) {
        if (set->has[bytes[i]]) {
            return i;
        }
        const double frequency = bytes[i] >= 0x80 ? hoped_frequency(guess, bytes[i])
                                                  : rki_frequency_of(guess, patterns, bytes[i]);
        best = frequency < least ? i : best;
        least = rki_smaller(frequency, least);
    }
    return best;
}

/*
 * Whether skipping to the first bytes is as good. If the others are not rare in their own script,
 * both sets are of use only in a text that lacks it, and the first bytes are fewer.
 */
static bool first_bytes_will_do(const struct rki_byte_set *first, const struct rki_byte_set *rare,
                                const struct rki_guess *guess)
{
    const double hoped = hoped_frequency_of_set(first, guess);
    return hoped <= hoped_frequency_of_set(rare, guess) ||
           (hoped * (double)STARTS_PER_STOP < 1 &&
            frequency_of_set(rare, guess) * (double)STARTS_PER_STOP > 1);
}

void rki_rare_bytes_build(struct rki_rare_bytes *rare, struct rki_filter *filter,
                          const struct rki_byte_set *first_bytes,
                          const struct rki_patterns *patterns, const struct rki_guess *guess)
{
    rare->nearest = FARTHEST_RARE_BYTE;
    for (uint32_t node = 0; patterns->count <= MOST_RARE_PATTERNS && node < patterns->count;
         node++) {
        const size_t offset = rarest(&rare->set, patterns, node, guess);
        add(&rare->set, patterns, rki_node_bytes(patterns, node)[offset]);
        rare->nearest = rki_min(rare->nearest, offset);
        rare->farthest = rki_max(rare->farthest, offset);
    }
    if (rare->nearest > rare->farthest || first_bytes_will_do(first_bytes, &rare->set, guess)) {
        memcpy(rare->set.has, first_bytes->has, sizeof rare->set.has);
        rare->nearest = rare->farthest = 0;
    }
    finish(&rare->set, filter, guess);
    filter->passing = rki_smaller(hoped_frequency_of_set(&rare->set, guess), 1);
    rare->seek = filter->seek;
}

struct rki_skip rki_rare_bytes_skip(const struct rki_rare_bytes *rare,
                                    const struct rki_filter *confirm, const struct rki_span *span)
{
    const size_t end = span->end;
    const size_t last_member = rki_min(end + rare->farthest, span->len);
    const size_t in_reach = rki_max(rare->farthest - rare->nearest + 1, LEAST_CONFIRMED);
    struct rki_skip skip = {span->at, 0};
    while (skip.at < end && skip.at + rare->nearest < last_member) {
        struct rki_block block =
            rare->seek(&rare->set, span->text, span->len, skip.at + rare->nearest, last_member);
        if (block.passed == 0) {
            break;
        }
        const size_t member = block.at + rki_lowest_bit(block.passed);
        skip.at = rki_max(member, skip.at + rare->farthest) - rare->farthest;
        if (++skip.stops * STARTS_PER_STOP > skip.at - span->at) {
            return skip;
        }
        const size_t tested_to = rki_min(skip.at + in_reach, end);
        block = rki_filter_seek(confirm, span->text, span->len, skip.at, tested_to);
        if (block.passed != 0) {
            return (struct rki_skip){block.at + rki_lowest_bit(block.passed), skip.stops};
        }
        skip.at = tested_to;
    }
    return (struct rki_skip){end, skip.stops};
}
