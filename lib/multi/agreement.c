#include "multi/agreement.h"

/* Real text is repetitive: once a few bytes agree, the next does at least this often. */
static const double LATE_AGREEMENT = 0.2;
/* And its bytes are never as evenly spread as a few patterns can suggest. */
static const double LEAST_AGREEMENT = 1.0 / 32;

enum {
    EARLY_BYTES = 4,
    SAMPLED_PATTERNS = 512,
    SAMPLED_BYTES = 16,
    SAMPLE_COUNTERS = 2048,
    /* Each is a binary search: more would steady the guess, and slow a small set's build. */
    SAMPLED_PHRASES = 512,
    PHRASES_PER_PATTERN = 8
};

/*
 * The chance that two strings of `width` bytes, 1 or 2, agree. It is taken from the bytes that tell
 * each pattern from the one before, so that a shared prefix counts once.
 */
static double sampled_agreement(const struct rki_patterns *patterns, const uint32_t *shared,
                                size_t width)
{
    uint16_t seen[SAMPLE_COUNTERS] = {0};
    double samples = 0;
    double equal_pairs = 0;
    const uint32_t step = (uint32_t)(patterns->count / SAMPLED_PATTERNS) + 1;
    for (uint32_t node = 0; node < patterns->count; node += step) {
        const uint8_t *bytes = rki_node_bytes(patterns, node) + shared[node];
        const size_t len = rki_min(patterns->nodes[node].len - shared[node], SAMPLED_BYTES);
        for (size_t i = 0; i + width <= len; i++) {
            equal_pairs +=
                seen[(bytes[i] + (width == 2 ? 157U * bytes[i + 1] : 0)) % SAMPLE_COUNTERS]++;
            samples++;
        }
    }
    return equal_pairs / (samples * (samples - 1) / 2 + 1);
}

void rki_agreement_by_bytes(struct rki_agreement *agreement, const struct rki_patterns *patterns,
                            const uint32_t *shared)
{
    const double first = rki_larger(sampled_agreement(patterns, shared, 1), LEAST_AGREEMENT);
    agreement->pair = rki_larger(sampled_agreement(patterns, shared, 2), first * first);
    agreement->prefix[0] = 1;
    for (size_t i = 0; i < RKI_DISTINGUISHING_BYTES; i++) {
        const double again = i < EARLY_BYTES ? first : rki_larger(first, LATE_AGREEMENT);
        agreement->prefix[i + 1] = agreement->prefix[i] * again;
    }
}

/* The most bytes at the start of `bytes` that also begin a pattern: a neighbour in sorted order. */
static size_t longest_prefix(const struct rki_patterns *patterns, const uint8_t *bytes, size_t len)
{
    const uint32_t after = rki_patterns_up_to(patterns, bytes, len);
    return rki_max(after > 0 ? rki_node_agreement(patterns, after - 1, bytes, len) : 0,
                   after < patterns->count ? rki_node_agreement(patterns, after, bytes, len) : 0);
}

/* The insides of the patterns stand for the text, and are looked up among their beginnings. */
void rki_agreement_by_phrases(struct rki_agreement *agreement, const struct rki_patterns *patterns)
{
    size_t with_len[RKI_DISTINGUISHING_BYTES + 1] = {0};
    size_t with_prefix[RKI_DISTINGUISHING_BYTES + 1] = {0};
    const size_t samples = rki_min(SAMPLED_PHRASES, (size_t)PHRASES_PER_PATTERN * patterns->count);
    for (size_t i = 0; i < samples; i++) {
        const uint32_t node = (uint32_t)((uint64_t)i * patterns->count / samples);
        const size_t whole = patterns->nodes[node].len;
        const size_t offset = rki_min(1 + i % (whole / 2 + 1), whole);
        const size_t len = rki_min(whole - offset, RKI_DISTINGUISHING_BYTES);
        with_len[len]++;
        with_prefix[longest_prefix(patterns, rki_node_bytes(patterns, node) + offset, len)]++;
    }
    double tried = 0;
    double agreed = 0;
    for (size_t len = RKI_DISTINGUISHING_BYTES; len >= RKI_SHORTEST_PHRASE; len--) {
        tried += (double)with_len[len];
        agreed += (double)with_prefix[len];
        /* One agreement may be chance, and a few samples prove little. */
        const double odds = (agreed - 1) / (tried - agreed + 8);
        const double chance = odds / (double)patterns->count;
        agreement->prefix[len] = rki_larger(agreement->prefix[len], chance);
    }
}
