#include "copies/remainder.h"

#include "hasher/universal.h"
#include "repeats/stretch.h"

enum { WINDOWS_PER_BUCKET = 8 /* about a cache line of entries */ };

static struct rki_placement place_of(const struct rki_remainder *remainder, uint64_t fingerprint)
{
    return rki_place(fingerprint * remainder->multiplier, remainder->bucket_count);
}

static uint64_t tag_of(struct rki_placement place)
{
    return (uint64_t)place.tag << 32 & ~RKI_POSITION_MASK;
}

/*
 * One half of a counting sort. Counting adds each window to starts[bucket + 2]. Once those are
 * summed, starts[bucket + 1] is the bucket's start, and filling moves it on to the bucket's end.
 */
static void sort_windows(struct rki_remainder *remainder, const struct rki_corpus *corpus,
                         struct rki_gram_roller roller, const uint64_t *windows,
                         uint64_t *fingerprints, bool filling)
{
    struct rki_range stretch = {0, 0};
    while ((stretch.first = rki_bitset_find(windows, stretch.end, corpus->len, true)) <
           corpus->len) {
        stretch.end = rki_bitset_find_back(
            windows, stretch.first, rki_min(stretch.first + RKI_STRETCH_WINDOWS, corpus->len));
        rki_corpus_fingerprint(corpus, &roller, stretch, 0, fingerprints);
        for (size_t window = stretch.first; window < stretch.end; window++) {
            if (!rki_bitset_has(windows, window)) {
                continue;
            }
            const struct rki_placement place =
                place_of(remainder, fingerprints[window - stretch.first]);
            if (filling) {
                remainder->entries[remainder->starts[place.bucket + 1]++] = tag_of(place) | window;
            } else {
                remainder->starts[place.bucket + 2]++;
            }
        }
    }
}

bool rki_remainder_init(struct rki_remainder *remainder, const struct rki_corpus *corpus,
                        const struct rki_polynomial *polynomial, const uint64_t *windows)
{
    const size_t count = rki_bitset_count(windows, corpus->len);
    if (count == 0) {
        return true;
    }
    RKI_TRACE("copies: %zu windows go into the remainder", count);
    remainder->multiplier = rki_secret_multiplier();
    remainder->bucket_count = count / WINDOWS_PER_BUCKET + 1;
    remainder->entries = rki_alloc(count, sizeof *remainder->entries);
    remainder->starts = rki_alloc_zeroed(remainder->bucket_count + 2, sizeof *remainder->starts);
    uint64_t *fingerprints =
        rki_alloc((size_t)RKI_STRETCH_WINDOWS << corpus->shift, sizeof *fingerprints);
    const bool ready =
        remainder->entries != NULL && remainder->starts != NULL && fingerprints != NULL;
    if (ready) {
        const struct rki_gram_roller roller =
            rki_corpus_roller(corpus, polynomial, corpus->window_len);
        sort_windows(remainder, corpus, roller, windows, fingerprints, false);
        for (size_t i = 2; i < remainder->bucket_count + 2; i++) {
            remainder->starts[i] += remainder->starts[i - 1];
        }
        sort_windows(remainder, corpus, roller, windows, fingerprints, true);
        RKI_ASSERT(remainder->starts[remainder->bucket_count] == count);
    }
    rki_free(fingerprints);
    return ready;
}

void rki_remainder_destroy(struct rki_remainder *remainder)
{
    rki_free(remainder->entries);
    rki_free(remainder->starts);
}

size_t rki_remainder_memory(const struct rki_remainder *remainder)
{
    if (remainder->entries == NULL) {
        return 0;
    }
    return remainder->starts[remainder->bucket_count] * sizeof *remainder->entries +
           (remainder->bucket_count + 2) * sizeof *remainder->starts;
}

struct rki_remainder_search rki_remainder_search(const struct rki_remainder *remainder,
                                                 uint64_t fingerprint)
{
    const struct rki_placement place = place_of(remainder, fingerprint);
    return (struct rki_remainder_search){remainder->entries + remainder->starts[place.bucket],
                                         remainder->entries + remainder->starts[place.bucket + 1],
                                         tag_of(place)};
}

size_t rki_remainder_next(struct rki_remainder_search *search, size_t limit)
{
    while (search->next < search->end && (*search->next & RKI_POSITION_MASK) < limit) {
        RKI_COUNT(RKI_WORK_LOOKUPS, 1);
        const uint64_t entry = *search->next++;
        if ((entry & ~RKI_POSITION_MASK) == search->tag) {
            return (size_t)(entry & RKI_POSITION_MASK);
        }
    }
    return SIZE_MAX;
}
