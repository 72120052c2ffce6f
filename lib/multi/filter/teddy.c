/*
 * The chance that a start passes is the sum over the buckets of the product, over the probes, of
 * the frequency of the bytes that the bucket accepts there. Two greedy choices keep it low: first
 * the probes' offsets, as if each pattern had a bucket of its own, and then the buckets.
 */
#include "multi/filter/teddy.h"

#include "core/compare.h"
#include "core/debug.h"
#include "multi/filter/costs.h"

/* Text is not random: a start that has passed one probe is so much likelier to pass the next. */
static const double CORRELATION = 1.5;

enum {
    /* A probe may stand at one of the first offsets, or just after the prefix that all share. */
    NEAR_OFFSETS = 10,
    PARTING_OFFSETS = 4,
    /* In a set this small, also at each last byte: that tells a pattern from a filler before it. */
    FAR_OFFSETS = 8,
    MOST_OFFSETS = NEAR_OFFSETS + PARTING_OFFSETS + FAR_OFFSETS
};

static size_t len_of(struct rki_members members, size_t i)
{
    return members.patterns->nodes[members.nodes[i]].len;
}

static const uint8_t *bytes_of(struct rki_members members, size_t i)
{
    return rki_node_bytes(members.patterns, members.nodes[i]);
}

static size_t add_offset(size_t *offsets, size_t count, size_t offset)
{
    size_t i = 0;
    while (i < count && offsets[i] != offset) {
        i++;
    }
    offsets[i] = offset;
    return rki_max(count, i + 1);
}

/* Returns their number. */
static size_t list_offsets(size_t *offsets, struct rki_members members)
{
    size_t longest = 0;
    for (size_t i = 0; i < members.count; i++) {
        longest = rki_max(longest, len_of(members, i));
    }
    const size_t last = members.count - 1;
    const size_t common =
        rki_common_prefix(bytes_of(members, 0), bytes_of(members, last),
                          rki_min(len_of(members, 0), len_of(members, last)), false);
    size_t count = 0;
    for (size_t i = 0; i < NEAR_OFFSETS + PARTING_OFFSETS; i++) {
        const size_t offset = i < NEAR_OFFSETS ? i : common + i - NEAR_OFFSETS;
        count = offset < longest ? add_offset(offsets, count, offset) : count;
    }
    for (size_t i = 0; members.count <= FAR_OFFSETS && i < members.count; i++) {
        count = add_offset(offsets, count, len_of(members, i) - 1);
    }
    return count;
}

/* The chance that the text agrees with a pattern at an offset, which it may be too short to have.
 */
static float chance_at(struct rki_members members, size_t i, size_t offset,
                       const struct rki_guess *guess)
{
    return offset < len_of(members, i)
               ? (float)rki_frequency_of(guess, members.patterns, bytes_of(members, i)[offset])
               : 1;
}

/* Returns how many it has chosen. */
static size_t choose_offsets(struct rki_teddy *teddy, struct rki_members members, size_t most,
                             const struct rki_guess *guess)
{
    size_t offsets[MOST_OFFSETS];
    size_t left = list_offsets(offsets, members);
    float chances[RKI_MOST_TEDDY_PATTERNS]; /* that each pattern passes the probes so far */
    for (size_t i = 0; i < members.count; i++) {
        chances[i] = 1;
    }
    size_t count = 0;
    for (; count < most && left != 0; count++) {
        size_t best = 0;
        float least = 0;
        for (size_t k = 0; k < left; k++) {
            float sum = 0;
            for (size_t i = 0; i < members.count; i++) {
                sum += chances[i] * chance_at(members, i, offsets[k], guess);
            }
            best = k == 0 || sum < least ? k : best;
            least = best == k ? sum : least;
        }
        for (size_t i = 0; i < members.count; i++) {
            chances[i] *= chance_at(members, i, offsets[best], guess);
        }
        teddy->offsets[count] = offsets[best];
        teddy->farthest[count] = rki_max(offsets[best], count > 0 ? teddy->farthest[count - 1] : 0);
        offsets[best] = offsets[--left];
    }
    return count;
}

struct dealer {
    struct rki_teddy *teddy;
    struct rki_members members;
    const struct rki_guess *guess;
    size_t probes;
    bool by_nibbles;
    /* For each bucket and probe: the nibbles that it has, and the frequency of what it accepts. */
    struct accepted {
        uint32_t lows, highs;
        double frequency;
    } accepted[RKI_TEDDY_BUCKETS][RKI_MAX_PROBES];
};

/* The frequency of the bytes that have one of these low nibbles and one of these high ones. */
static double frequency_of_nibbles(const struct rki_guess *guess, uint32_t lows, uint32_t highs)
{
    double sum = 0;
    for (; highs != 0; highs &= highs - 1) {
        for (uint32_t left = lows; left != 0; left &= left - 1) {
            sum += guess->frequency[16 * rki_lowest_bit(highs) + rki_lowest_bit(left)];
        }
    }
    return sum;
}

/* What the bucket would accept at the probe with this byte too. */
static struct accepted with_byte(const struct dealer *dealer, size_t bucket, size_t probe,
                                 uint8_t byte)
{
    const struct accepted before = dealer->accepted[bucket][probe];
    const uint8_t other = rki_other_case(dealer->members.patterns, byte);
    struct accepted after = {before.lows | 1U << byte % 16,
                             before.highs | 1U << byte / 16 | 1U << other / 16, before.frequency};
    if (dealer->by_nibbles) {
        /* Each new nibble lets in its combinations with those that are there. */
        after.frequency +=
            frequency_of_nibbles(dealer->guess, after.lows ^ before.lows, after.highs) +
            frequency_of_nibbles(dealer->guess, before.lows, after.highs ^ before.highs);
    } else if (!(dealer->teddy->tables[probe][byte % RKI_TABLE_BYTES] >> bucket & 1)) {
        after.frequency += rki_frequency_of(dealer->guess, dealer->members.patterns, byte);
    }
    after.frequency = rki_smaller(after.frequency, 1);
    return after;
}

/* By how much member `i` would raise the bucket's chance of passing a start. */
static double rise_in(const struct dealer *dealer, size_t bucket, size_t i)
{
    double before = 1;
    double after = 1;
    for (size_t probe = 0; probe < dealer->probes; probe++) {
        const size_t offset = dealer->teddy->offsets[probe];
        before *= dealer->accepted[bucket][probe].frequency;
        if (offset < len_of(dealer->members, i)) {
            const uint8_t byte = bytes_of(dealer->members, i)[offset];
            after *= with_byte(dealer, bucket, probe, byte).frequency;
        }
    }
    return after - before;
}

static void add_byte(const struct dealer *dealer, uint8_t *table, uint8_t byte, uint8_t bit)
{
    if (dealer->by_nibbles) {
        table[byte % 16] |= bit;
        table[16 + byte / 16] |= bit;
    } else {
        table[byte % RKI_TABLE_BYTES] |= bit;
    }
}

static void put_in(struct dealer *dealer, size_t bucket, size_t i)
{
    const uint8_t bit = (uint8_t)(1U << bucket);
    for (size_t probe = 0; probe < dealer->probes; probe++) {
        const size_t offset = dealer->teddy->offsets[probe];
        struct accepted *accepted = &dealer->accepted[bucket][probe];
        uint8_t *table = dealer->teddy->tables[probe];
        if (offset < len_of(dealer->members, i)) {
            const uint8_t byte = bytes_of(dealer->members, i)[offset];
            *accepted = with_byte(dealer, bucket, probe, byte);
            add_byte(dealer, table, byte, bit);
            add_byte(dealer, table, rki_other_case(dealer->members.patterns, byte), bit);
        } else {
            *accepted = (struct accepted){UINT16_MAX, UINT16_MAX, 1};
            for (size_t entry = 0; entry < RKI_TABLE_BYTES; entry++) {
                table[entry] |= bit;
            }
        }
    }
}

/* The first eight that are dealt lie far apart in sorted order, and so start unlike buckets. */
static void deal(struct dealer *dealer)
{
    const size_t count = dealer->members.count;
    const size_t step = (count + RKI_TEDDY_BUCKETS - 1) / RKI_TEDDY_BUCKETS;
    for (size_t first = 0; first < step; first++) {
        for (size_t i = first; i < count; i += step) {
            size_t best = step == 1 ? i : 0;
            double least = 2;
            for (size_t bucket = 0; step > 1 && bucket < RKI_TEDDY_BUCKETS; bucket++) {
                const double rise = rise_in(dealer, bucket, i);
                best = rise < least ? bucket : best;
                least = rki_smaller(rise, least);
            }
            put_in(dealer, best, i);
        }
    }
}

size_t rki_teddy_build(struct rki_teddy *teddy, struct rki_members members, size_t most,
                       const struct rki_guess *guess, double *passing)
{
    RKI_ASSERT(members.count - 1 < RKI_MOST_TEDDY_PATTERNS && most <= RKI_MAX_PROBES);
    struct dealer dealer = {.teddy = teddy,
                            .members = members,
                            .guess = guess,
                            .probes = choose_offsets(teddy, members, most, guess),
                            .by_nibbles = rki_shuffle_kernels()->layout == RKI_BY_NIBBLES};
    deal(&dealer);
    double chances[RKI_TEDDY_BUCKETS] = {1, 1, 1, 1, 1, 1, 1, 1};
    for (size_t probe = 0; probe < dealer.probes; probe++) {
        double sum = 0;
        for (size_t bucket = 0; bucket < RKI_TEDDY_BUCKETS; bucket++) {
            const double frequency = dealer.accepted[bucket][probe].frequency;
            chances[bucket] *= rki_smaller(frequency * (probe == 0 ? 1 : CORRELATION), 1);
            sum += chances[bucket];
        }
        passing[probe] = rki_smaller(sum, 1);
    }
    return dealer.probes;
}

void rki_teddy_add_pass(struct rki_filter *filter, const struct rki_teddy *teddy, size_t probes)
{
    const size_t shape = RKI_ONE_PROBE + probes - 1;
    const struct rki_shape_calls calls = rki_shuffle_kernels()->calls[shape];
    RKI_ASSERT(filter->pass_count < RKI_MAX_PASSES);
    filter->seek = filter->pass_count == 0 ? calls.seek : NULL;
    filter->shape = shape;
    filter->passes[filter->pass_count++] = (struct rki_pass){calls.mark, teddy};
    filter->reach = rki_max(filter->reach, teddy->farthest[probes - 1] + 1);
    filter->cycles += rki_teddy_cycles(probes);
}
