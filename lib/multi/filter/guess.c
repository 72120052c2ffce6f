#include "multi/filter/guess.h"

#include "core/alloc.h"
#include "core/compare.h"
#include "search/pattern.h"

/* The frequency of a byte whose commonness is 0. It makes a space one byte in five. */
static const double RAREST = 1.0 / 5000;
/* A real text's bytes are never as evenly spread as a few patterns can suggest. */
static const double LEAST_AGREEMENT = 1.0 / 32;
/*
 * A list repeats its stems and endings more often than a text has them, but a longer phrase is
 * markup that the text is full of. The share of phrases that count grows by this for each byte.
 */
static const double PHRASE_SHARE = 0.1;
/* A list can be full of phrases that the text lacks, so at most this share of it has them. */
static const double MOST_COMMON = 0.03;
/* Real text is repetitive: once EARLY_BYTES agree, the next does at least this often. */
static const double LATE_AGREEMENT = 0.2;

enum {
    EARLY_BYTES = 4,
    /* Larger samples would steady the guess, and slow the building of a small set. */
    SAMPLED_PATTERNS = 256,
    SAMPLED_BYTES = 16,
    SAMPLED_PHRASES = 512,
    PHRASES_PER_PATTERN = 4,
    /* Fewer bytes than this say little about the text's alphabet. */
    TELLING_SAMPLE = 128,
    LONGEST_FILLER_PERIOD = 8,
    /* A pattern's end is a filler if so many bytes each repeat the one a period before. */
    FILLER_REPEATS = 4
};

/* People search for `90 90 90 90 90 cc` in texts that have long runs of 90. */
static void note_fillers(double *frequency, const uint8_t *bytes, size_t len)
{
    for (size_t period = 1; period <= LONGEST_FILLER_PERIOD && period + FILLER_REPEATS <= len;
         period++) {
        const uint8_t *const ends[] = {bytes, bytes + len - period - FILLER_REPEATS};
        for (size_t end = 0; end < 2; end++) {
            const bool repeats = rki_load32(ends[end]) == rki_load32(ends[end] + period);
            for (size_t i = 0; repeats && i < period; i++) {
                frequency[ends[end][i]] = RKI_FILLER_FREQUENCY;
            }
        }
    }
}

/* A byte is at least half as frequent in the text as in the patterns, a shared prefix aside. */
static void note_alphabet(double *frequency, const struct rki_patterns *patterns,
                          const uint32_t *shared)
{
    uint32_t seen[RKI_BYTE_VALUES] = {0};
    size_t samples = 0;
    const uint32_t step = (uint32_t)(patterns->count / SAMPLED_PATTERNS) + 1;
    for (uint32_t node = 0; node < patterns->count; node += step) {
        const uint8_t *bytes = rki_node_bytes(patterns, node);
        const size_t len = patterns->nodes[node].len;
        for (size_t i = shared[node]; i < rki_min(len, (size_t)shared[node] + SAMPLED_BYTES); i++) {
            seen[bytes[i]]++;
            samples++;
        }
    }
    for (size_t byte = 0; samples >= TELLING_SAMPLE && byte < RKI_BYTE_VALUES; byte++) {
        frequency[byte] = rki_larger(frequency[byte], 0.5 * seen[byte] / (double)samples);
    }
}

static void compare_short_patterns(struct rki_guess *guess, const struct rki_patterns *patterns)
{
    double sums[RKI_TYPICAL_LEN + 1] = {0};
    size_t counts[RKI_TYPICAL_LEN + 1] = {0};
    for (uint32_t node = 0; patterns->shortest < RKI_TYPICAL_LEN && node < patterns->count;
         node++) {
        const size_t len = rki_min(patterns->nodes[node].len, RKI_TYPICAL_LEN);
        const size_t step = len < RKI_TYPICAL_LEN ? 1 : patterns->count / SAMPLED_PATTERNS + 1;
        for (size_t i = 0; i < len && (step == 1 || node % step == 0); i++) {
            sums[len] += rki_frequency_of(guess, patterns, rki_node_bytes(patterns, node)[i]);
            counts[len]++;
        }
    }
    for (size_t len = 0; len < RKI_TYPICAL_LEN; len++) {
        const double typical = sums[RKI_TYPICAL_LEN] * (double)counts[len];
        guess->relative_frequency[len] =
            typical > 0 ? rki_smaller(sums[len] * (double)counts[RKI_TYPICAL_LEN] / typical, 1) : 1;
    }
}

void rki_guess_bytes(struct rki_guess *guess, const struct rki_patterns *patterns,
                     const uint32_t *shared)
{
    for (size_t byte = 0; byte < RKI_BYTE_VALUES; byte++) {
        guess->frequency[byte] = RAREST * (1U << rki_commonness((uint8_t)byte));
    }
    note_alphabet(guess->frequency, patterns, shared);
    for (uint32_t node = 0; patterns->count <= SAMPLED_PATTERNS && node < patterns->count; node++) {
        note_fillers(guess->frequency, rki_node_bytes(patterns, node), patterns->nodes[node].len);
    }
    compare_short_patterns(guess, patterns);
}

/* Strings from inside the patterns, in sorted order. */
struct sample {
    size_t count;
    uint8_t lens[SAMPLED_PHRASES];
    uint8_t shared[SAMPLED_PHRASES + 1]; /* with the one before; 0 past the last */
};

/* No two strings start at the same byte of the same pattern. False: no memory. */
static bool draw_sample(struct sample *sample, const struct rki_patterns *patterns)
{
    const char *starts[SAMPLED_PHRASES];
    size_t lengths[SAMPLED_PHRASES];
    const size_t wanted = rki_min(SAMPLED_PHRASES, PHRASES_PER_PATTERN * patterns->count);
    size_t count = 0;
    for (size_t i = 0; i < wanted; i++) {
        const uint32_t node = (uint32_t)((uint64_t)i * patterns->count / wanted);
        const size_t len = patterns->nodes[node].len;
        const size_t offset = i % rki_min(len, 2 * (size_t)RKI_GUESSED_LEN);
        starts[count] = (const char *)rki_node_bytes(patterns, node) + offset;
        lengths[count] = rki_min(len - offset, RKI_GUESSED_LEN);
        count += len >= PHRASES_PER_PATTERN || i * patterns->count % wanted < patterns->count;
    }
    uint32_t *order = rki_sort_strings(&(struct rki_strings){starts, lengths, count, false});
    for (size_t i = 0; order != NULL && i < count; i++) {
        const uint32_t before = order[i - (i != 0)];
        sample->lens[i] = (uint8_t)lengths[order[i]];
        sample->shared[i] = (uint8_t)rki_common_prefix(
            (const uint8_t *)starts[order[i]], (const uint8_t *)starts[before],
            i != 0 ? rki_min(lengths[order[i]], lengths[before]) : 0, false);
    }
    sample->count = count;
    sample->shared[count] = 0;
    const bool drawn = order != NULL;
    rki_free(order);
    return drawn;
}

/* A string that the sample has twice is taken for a common phrase. Sets all but `other_chance`. */
static void find_common(struct rki_agreement *agreement, const struct sample *sample, size_t len)
{
    size_t long_enough = 0;
    size_t common = 0;
    size_t equal_pairs = 0;
    for (size_t i = 0, equal_before = 0; i < sample->count; i++) {
        const bool repeats = sample->shared[i] >= len;
        equal_before = (equal_before + 1) * repeats;
        long_enough += sample->lens[i] >= len;
        common += repeats | (sample->shared[i + 1] >= len);
        equal_pairs += equal_before;
    }
    /* A few strings prove little, so they count as if some unlike ones had been drawn too. */
    const double drawn = (double)long_enough + 16;
    agreement->common = (double)common / drawn;
    agreement->common_chance = 2 * (double)equal_pairs / ((double)rki_max(common, 1) * drawn);
}

bool rki_guess_phrases(struct rki_guess *guess, const struct rki_patterns *patterns)
{
    struct sample sample;
    if (!draw_sample(&sample, patterns)) {
        return false;
    }
    guess->by_len[0] = (struct rki_agreement){0, 0, 1};
    double next = 0; /* the chance that one more byte agrees */
    for (size_t len = 1; len <= RKI_GUESSED_LEN; len++) {
        struct rki_agreement *agreement = &guess->by_len[len];
        find_common(agreement, &sample, len);
        next = len == 1 ? rki_larger(agreement->common * agreement->common_chance, LEAST_AGREEMENT)
               : len <= EARLY_BYTES ? next
                                    : rki_larger(next, LATE_AGREEMENT);
        agreement->other_chance = agreement[-1].other_chance * next;
        agreement->common *=
            len > 1 ? rki_smaller(PHRASE_SHARE * (double)rki_max(len, EARLY_BYTES), 1) : 1;
        agreement->common =
            len > EARLY_BYTES ? rki_smaller(agreement->common, MOST_COMMON) : agreement->common;
        agreement->common_chance = rki_larger(agreement->common_chance, agreement->other_chance);
    }
    return true;
}
