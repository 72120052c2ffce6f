#include "multi/frequencies.h"

#include "search/pattern.h"

/* The frequency of a byte whose commonness is 0. It makes a space one byte in five. */
static const double RAREST = 1.0 / 5000;
/* Patterns with a smaller share of bytes past ASCII are for a text that has few, or none. */
static const double OTHER_SCRIPT = 0.4;
/* What is assumed of each byte of a filler. */
static const double FILLER = 0.3;

enum {
    SAMPLED_PATTERNS = 256,
    SAMPLED_BYTES = 16,
    /* Fewer bytes than this say little about the text's alphabet. */
    TELLING_SAMPLE = 256,
    LONGEST_FILLER_PERIOD = 8,
    /* A pattern's end is a filler if so many bytes each repeat the one a period before. */
    FILLER_REPEATS = 4,
    /* Longer patterns add too few matches to count. */
    FREQUENT_LEN = 4
};

static void raise_to(double *frequency, double least)
{
    *frequency = *frequency > least ? *frequency : least;
}

/* People search for `90 90 90 90 90 cc` in texts that have long runs of 90. */
static void note_fillers(struct rki_frequencies *frequencies, const uint8_t *bytes, size_t len)
{
    for (size_t period = 1; period <= LONGEST_FILLER_PERIOD && period + FILLER_REPEATS <= len;
         period++) {
        const uint8_t *const ends[] = {bytes, bytes + len - period - FILLER_REPEATS};
        for (size_t end = 0; end < 2; end++) {
            const bool repeats = rki_load32(ends[end]) == rki_load32(ends[end] + period);
            for (size_t i = 0; repeats && i < period; i++) {
                raise_to(&frequencies->of[ends[end][i]], FILLER);
            }
        }
    }
}

/* The text has the patterns' alphabet. A prefix that they share counts once. */
static void note_alphabet(struct rki_frequencies *frequencies, const struct rki_patterns *patterns,
                          const uint32_t *shared)
{
    uint32_t seen[RKI_BYTE_VALUES] = {0};
    size_t samples = 0;
    size_t past_ascii = 0;
    const uint32_t step = (uint32_t)(patterns->count / SAMPLED_PATTERNS) + 1;
    for (uint32_t node = 0; node < patterns->count; node += step) {
        const uint8_t *bytes = rki_node_bytes(patterns, node);
        const size_t len = patterns->nodes[node].len;
        for (size_t i = shared[node]; i < rki_min(len, (size_t)shared[node] + SAMPLED_BYTES); i++) {
            seen[bytes[i]]++;
            samples++;
            past_ascii += bytes[i] >= 0x80;
        }
    }
    for (size_t byte = 0x80; (double)past_ascii < OTHER_SCRIPT * (double)samples && byte < 0xff;
         byte++) {
        frequencies->of[byte] = RAREST;
    }
    for (size_t byte = 0; samples >= TELLING_SAMPLE && byte < RKI_BYTE_VALUES; byte++) {
        raise_to(&frequencies->of[byte], 0.5 * seen[byte] / (double)samples);
    }
}

void rki_frequencies_guess(struct rki_frequencies *frequencies, const struct rki_patterns *patterns,
                           const uint32_t *shared)
{
    for (size_t byte = 0; byte < RKI_BYTE_VALUES; byte++) {
        frequencies->of[byte] = RAREST * (1U << rki_commonness((uint8_t)byte));
    }
    note_alphabet(frequencies, patterns, shared);
    for (uint32_t node = 0; patterns->count <= SAMPLED_PATTERNS && node < patterns->count; node++) {
        note_fillers(frequencies, rki_node_bytes(patterns, node), patterns->nodes[node].len);
    }
    frequencies->matches = 0;
    for (uint32_t node = 0; node < patterns->count; node++) {
        if (patterns->nodes[node].parent == RKI_NO_NODE &&
            patterns->nodes[node].len <= FREQUENT_LEN) {
            double chance = 1;
            for (size_t i = 0; i < patterns->nodes[node].len; i++) {
                chance *=
                    rki_frequency_of(frequencies, patterns, rki_node_bytes(patterns, node)[i]);
            }
            frequencies->matches += chance;
        }
    }
}
