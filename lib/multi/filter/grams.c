#include "multi/filter/grams.h"

#include "core/compare.h"
#include "core/debug.h"
#include "multi/filter/costs.h"

/* Odd, and spreads the few low bytes of a word well over the product's top. */
#define GRAM_MULTIPLIER UINT64_C(0x9fb21c651e98df25)

struct rki_buckets rki_grams_deal(const size_t *of_length, size_t shortest, size_t count,
                                  size_t gram, size_t stride)
{
    struct rki_buckets buckets = {{0}, {0}};
    const size_t window = gram + stride - 1;
    size_t len = shortest;
    size_t left = of_length[len]; /* of that length */
    for (size_t i = 0; i < RKI_GRAM_BUCKETS; i++) {
        while (left == 0 && count != 0) {
            left = of_length[++len];
        }
        const size_t offset = rki_min(len - window, RKI_MAX_SECOND_OFFSET);
        size_t wanted = (count + RKI_GRAM_BUCKETS - i - 1) / (RKI_GRAM_BUCKETS - i);
        /* Windows less than a stride apart may share a gram, so only those that must go here do. */
        if (offset < stride && i + 1 < RKI_GRAM_BUCKETS) {
            wanted = left;
            for (size_t more = len + 1; more < window + stride; more++) {
                wanted += offset != 0 ? of_length[more] : 0;
            }
            wanted = rki_min(wanted, count);
        }
        buckets.counts[i] = wanted;
        buckets.second_offsets[i] = offset;
        count -= wanted;
        for (; wanted > left; left = of_length[++len]) {
            wanted -= left;
        }
        left -= wanted;
    }
    return buckets;
}

/* Sets a bit for the window in the entry of each gram by which the text may be sampled in it. */
RKI_INLINE void add_window(const struct rki_grams *grams, const uint8_t *window, size_t bit)
{
    const bool two_words = grams->gram > 8;
    for (size_t i = 0; i < grams->stride; i++) {
        const uint8_t *gram = window + grams->stride - 1 - i;
        const uint64_t last = two_words ? rki_load64(gram + grams->gram - 8) : 0;
        const size_t entry = rki_gram_entry(grams, rki_load64(gram) | grams->case_bits,
                                            last | grams->case_bits, two_words);
        grams->table[entry * grams->stride + i] |= (uint8_t)(1U << bit);
    }
}

/* Bytes that all share tell nothing apart, and may well be the text's too. */
static size_t bytes_to_skip(const struct rki_grams *grams, struct rki_members members,
                            size_t shortest)
{
    const size_t needed = grams->gram + 2 * grams->stride - 1;
    return rki_common_prefix(rki_node_bytes(members.patterns, members.nodes[0]),
                             rki_node_bytes(members.patterns, members.nodes[members.count - 1]),
                             members.count > 1 ? shortest - rki_min(shortest, needed) : 0, false);
}

static size_t length_class(const struct rki_grams *grams, struct rki_members members, size_t i)
{
    return rki_min(members.patterns->nodes[members.nodes[i]].len - grams->skipped, RKI_AMPLE_LEN);
}

static void fill(struct rki_grams *grams, struct rki_members members, size_t shortest)
{
    size_t next_rank[RKI_AMPLE_LEN + 1] = {0};
    for (size_t i = 0; i < members.count; i++) {
        next_rank[length_class(grams, members, i)]++;
    }
    const struct rki_buckets buckets =
        rki_grams_deal(next_rank, rki_min(shortest - grams->skipped, RKI_AMPLE_LEN), members.count,
                       grams->gram, grams->stride);
    memcpy(grams->second_offsets, buckets.second_offsets, sizeof buckets.second_offsets);
    for (size_t len = RKI_AMPLE_LEN + 1, rank = members.count; len-- > 0;) {
        rank -= next_rank[len];
        next_rank[len] = rank;
    }
    const struct rki_grams copy = *grams; /* which the table's bytes cannot alias */
    for (size_t i = 0; i < members.count; i++) {
        const size_t rank = next_rank[length_class(&copy, members, i)]++;
        size_t bucket = 0;
        for (size_t k = 0, end = 0; k + 1 < RKI_GRAM_BUCKETS; k++) {
            end += buckets.counts[k];
            bucket += rank >= end;
        }
        const size_t offset = copy.second_offsets[bucket];
        RKI_ASSERT(offset + copy.gram + copy.stride - 1 <= length_class(&copy, members, i));
        const uint8_t *window = rki_node_bytes(members.patterns, members.nodes[i]) + copy.skipped;
        add_window(&copy, window, bucket);
        add_window(&copy, window + offset, RKI_GRAM_BUCKETS + bucket);
    }
}

void rki_grams_add_pass(struct rki_filter *filter, struct rki_grams *grams, size_t size_bits,
                        struct rki_members members)
{
    size_t shortest = SIZE_MAX;
    for (size_t i = 0; i < members.count; i++) {
        shortest = rki_min(shortest, members.patterns->nodes[members.nodes[i]].len);
    }
    const size_t stride_bits = rki_highest_bit(grams->stride);
    const bool two_words = grams->gram > 8;
    grams->skipped = bytes_to_skip(grams, members, shortest);
    grams->case_bits = members.patterns->fold ? RKI_EVERY_BYTE(RKI_CASE_BIT) : 0;
    grams->multiplier = GRAM_MULTIPLIER << (two_words ? 0 : 64 - 8 * grams->gram);
    grams->shift = (uint32_t)(64 - size_bits + stride_bits);
    fill(grams, members, shortest);

    RKI_ASSERT(filter->pass_count < RKI_MAX_PASSES);
    filter->seek = NULL;
    filter->passes[filter->pass_count++] =
        (struct rki_pass){rki_grams_kernels()->mark[stride_bits][two_words], grams};
    filter->reach = rki_max(filter->reach, grams->skipped + grams->gram + grams->stride - 1 +
                                               grams->second_offsets[RKI_GRAM_BUCKETS - 1]);
    filter->cycles += rki_grams_cycles(grams->stride, 1U + two_words, size_bits);
}
