/* The first probes are a guess at the pattern's rarest bytes; the walk corrects a bad one. */
#include "search/pattern.h"

#include <rk/core.h>

enum {
    /* Up to here, probing every byte is cheaper than verifying. */
    COVERED_LEN = 3,
    /* A rare byte is nearly always among the first so many; it bounds a one-shot's set-up. */
    CONSIDERED_LEN = 256,
    /* Neighbouring bytes tend to come together, so they tell less than their rarity suggests. */
    NEIGHBOUR_PENALTY = 3
};

uint32_t rki_commonness(uint8_t byte)
{
    static const uint8_t letters[26] = {8, 5, 7, 7, 9, 6, 6, 6, 8, 2, 4, 7, 6,
                                        8, 8, 6, 2, 8, 8, 9, 6, 5, 5, 4, 5, 2};
    switch (byte) {
    case 0:
    case ' ':
        return 10;
    case 0xff:
    case '\n':
    case '_':
        return 7;
    case '\t':
    case ',':
    case '.':
    case '"':
    case '0':
    case '1':
        return 6;
    default:
        break;
    }
    if (byte >= 'a' && byte <= 'z') {
        return letters[byte - 'a'];
    }
    if (byte >= 0xc2 && byte <= 0xe9) {
        return 6; /* UTF-8 lead bytes, which fill any text that is not in Latin script */
    }
    return byte < 0x80 ? 4 : 3;
}

/* The offset of the rarest byte; if `taken` is an offset, the one that best complements it. */
static size_t rarest(const struct rki_pattern *pattern, size_t taken)
{
    size_t best = 0;
    uint32_t best_score = UINT32_MAX;
    for (size_t i = 0; i < rki_min(pattern->len, CONSIDERED_LEN); i++) {
        uint32_t score = rki_commonness(rki_fold_if(pattern->bytes[i], pattern->fold));
        if (taken < pattern->len &&
            (i + 1 == taken || i == taken + 1 || pattern->bytes[i] == pattern->bytes[taken])) {
            score += NEIGHBOUR_PENALTY;
        }
        if (i != taken && score < best_score) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

void rki_pattern_init(struct rki_pattern *pattern, const uint8_t *bytes, size_t len, uint32_t flags,
                      uint64_t *sampler_words)
{
    const bool fold = (flags & RK_IGNORE_CASE) != 0;
    *pattern = (struct rki_pattern){
        .bytes = bytes,
        .len = len,
        .fold = fold,
        .overlapping = len == 1 || (flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST)) == 0,
        .probes = {.count = len <= COVERED_LEN ? len : 2, .fold = fold},
    };
    size_t offset = len;
    for (size_t i = 0; i < pattern->probes.count; i++) {
        offset = len <= COVERED_LEN ? i : rarest(pattern, offset);
        rki_probes_set(&pattern->probes, i, bytes, offset);
    }
    if (sampler_words != NULL) {
        rki_sampler_init(&pattern->sampler, sampler_words, bytes, len, fold);
    }
}
