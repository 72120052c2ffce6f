/* The first probes are a guess at the pattern's rarest bytes; the prefilter corrects a bad one. */
#include "search/pattern.h"

#include <rk/core.h>

enum {
    /*
     * Probes are chosen among this many of the pattern's first bytes. Those nearly always include a
     * rare one, and the limit bounds the set-up of rk_find().
     */
    CONSIDERED_LEN = 256,
    /* Neighbouring bytes tend to come together, so they tell less than their rarity suggests. */
    NEIGHBOUR_PENALTY = 3,
    /* The score of a byte that is a probe already: above any other, penalties and all. */
    TAKEN = 100,
    /* Two probes whose commonness adds up to this or less pass about one start in 10,000. */
    RARE_PAIR = 9,
    SMALL_ALPHABET = 4,
    /*
     * From a stride of LONG_STRIDE on, sampling repays the set-up of an adaptive search within
     * SAMPLED_DIRECT_STARTS starts.
     */
    LONG_STRIDE = 128,
    SAMPLED_DIRECT_STARTS = 2048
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
        return 6;
    default:
        break;
    }
    if (byte >= 'a' && byte <= 'z') {
        return letters[byte - 'a'];
    }
    if (byte >= '0' && byte <= '9') {
        return byte <= '1' ? 6 : 5;
    }
    if (byte >= 0xc2 && byte <= 0xe9) {
        return 6; /* UTF-8 lead bytes, which fill any text that is not in Latin script */
    }
    return byte < 0x80 ? 4 : 3;
}

/* Makes the byte that best complements the probes so far the next one, and returns its score. */
static uint32_t add_rarest(struct rki_pattern *pattern, uint8_t *scores, size_t considered)
{
    size_t best = 0;
    for (size_t i = 1; i < considered; i++) {
        best = scores[i] < scores[best] ? i : best;
    }
    const uint32_t score = scores[best];
    rki_probes_set(&pattern->probes, pattern->probes.count++, pattern->bytes, best);
    for (size_t i = 0; i < considered; i++) {
        const bool related =
            i + 1 == best || i == best + 1 || pattern->bytes[i] == pattern->bytes[best];
        scores[i] = (uint8_t)(scores[i] + (related ? NEIGHBOUR_PENALTY : 0));
    }
    scores[best] = TAKEN;
    return score;
}

/* A pattern with few distinct bytes suggests a text like DNA, in which no byte is rare. */
static bool has_small_alphabet(const uint8_t *bytes, size_t len)
{
    uint8_t seen[SMALL_ALPHABET];
    size_t count = 0;
    for (size_t i = 0; i < len; i++) {
        if (memchr(seen, bytes[i], count) == NULL) {
            if (count == SMALL_ALPHABET) {
                return false;
            }
            seen[count++] = bytes[i];
        }
    }
    return len >= 2 * count;
}

static void choose_probes(struct rki_pattern *pattern)
{
    const size_t considered = rki_min(pattern->len, CONSIDERED_LEN);
    uint8_t scores[CONSIDERED_LEN];
    for (size_t i = 0; i < considered; i++) {
        scores[i] = (uint8_t)rki_commonness(rki_fold_if(pattern->bytes[i], pattern->fold));
    }
    uint32_t pair = add_rarest(pattern, scores, considered);
    pair += add_rarest(pattern, scores, considered);
    while (pattern->probes.count < RKI_DIRECT_PROBES) {
        (void)add_rarest(pattern, scores, considered);
    }
    if (pattern->len <= RKI_COVERED_LEN) {
        pattern->probes.count = pattern->len;
    } else if (has_small_alphabet(pattern->bytes, considered)) {
        pattern->probes.count = RKI_DIRECT_PROBES;
    } else {
        pattern->probes.count = pair <= RARE_PAIR ? 2 : 3;
    }
}

void rki_pattern_init(struct rki_pattern *pattern, const uint8_t *bytes, size_t len, uint32_t flags,
                      uint64_t *sampler_words)
{
    const bool fold = (flags & RK_IGNORE_CASE) != 0;
    *pattern = (struct rki_pattern){
        .bytes = bytes,
        .len = len,
        .advance = (flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST)) != 0 ? len : 1,
        .fold = fold,
        .prepared = true,
        .probes = {.fold = fold},
    };
    choose_probes(pattern);
    if (sampler_words != NULL) {
        rki_sampler_init(&pattern->sampler, sampler_words, bytes, len, fold);
    }
    pattern->direct_starts =
        pattern->sampler.stride >= LONG_STRIDE ? SAMPLED_DIRECT_STARTS : RKI_DIRECT_STARTS;
}
