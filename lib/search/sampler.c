#include "search/sampler.h"

#include "core/bytes.h"
#include "search/gram_hash.h"

static size_t stride_for(size_t pattern_len)
{
    return rki_min((pattern_len - RKI_GRAM + 1) / RKI_GRAM * RKI_GRAM, RKI_MAX_STRIDE);
}

size_t rki_sampler_words(size_t pattern_len)
{
    if (pattern_len < 2 * RKI_GRAM - 1) {
        return 0;
    }
    return (size_t)1 << rki_ceil_log2(stride_for(pattern_len));
}

/* Setting the case bit of every byte merges more than letters, which a filter may. */
RKI_INLINE uint64_t hash_gram(const uint8_t *gram, uint64_t case_bits)
{
    return rki_mix_pair(rki_load64(gram) | case_bits, rki_load64(gram + 8) | case_bits);
}

RKI_INLINE uint32_t bloom_bit(uint64_t hash, uint32_t which)
{
    return (uint32_t)(hash >> (42 + 6 * which)) % 64;
}

RKI_INLINE bool may_hold(const struct rki_sampler *sampler, const uint8_t *gram)
{
    const uint64_t hash = hash_gram(gram, sampler->case_bits);
    const uint64_t word = sampler->words[hash >> sampler->shift];
    return word >> bloom_bit(hash, 0) & word >> bloom_bit(hash, 1) & 1;
}

void rki_sampler_init(struct rki_sampler *sampler, uint64_t *words, const uint8_t *pattern,
                      size_t len, bool fold)
{
    const size_t stride = stride_for(len);
    const uint32_t index_bits = rki_ceil_log2(stride);
    *sampler = (struct rki_sampler){.stride = stride,
                                    .case_bits = fold ? RKI_EVERY_BYTE(RKI_CASE_BIT) : 0,
                                    .shift = 64 - index_bits,
                                    .words = words};
    memset(words, 0, sizeof *words << index_bits);
    for (size_t i = 0; i < stride; i++) {
        const uint64_t hash = hash_gram(pattern + i, sampler->case_bits);
        words[hash >> sampler->shift] |=
            UINT64_C(1) << bloom_bit(hash, 0) | UINT64_C(1) << bloom_bit(hash, 1);
    }
}

size_t rki_sampler_skip(const struct rki_sampler *sampler, const uint8_t *text, size_t len,
                        size_t start)
{
    if (len < RKI_GRAM) {
        return start;
    }
    const size_t last_gram = len - RKI_GRAM;
    /* An aligned gram touches one cache line. */
    size_t gram = start + sampler->stride - 1;
    gram -= ((uintptr_t)text + gram) % RKI_GRAM;
    for (; gram < last_gram; gram += sampler->stride) {
        if (may_hold(sampler, text + gram)) {
            return start;
        }
        start = gram + 1;
    }
    return start > last_gram || may_hold(sampler, text + last_gram) ? start : last_gram + 1;
}

size_t rki_sampler_skip_back(const struct rki_sampler *sampler, const uint8_t *text, size_t starts)
{
    size_t gram = starts - 1;
    gram += -((uintptr_t)text + gram) % RKI_GRAM;
    while (!may_hold(sampler, text + gram)) {
        if (gram < sampler->stride) {
            return 0;
        }
        gram -= sampler->stride;
        starts = gram + 1;
    }
    return starts;
}
