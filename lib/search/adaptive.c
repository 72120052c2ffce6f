/*
 * Filter, fingerprint, verify, for one pattern of m bytes.
 *
 * The prefilter lists candidates, and their bytes are compared. Two things could make that cost m
 * for each start, and each has its remedy:
 *
 * False candidates. The prefilter counts what they cost. Once that exceeds the price of the rolling
 * hash for the starts passed, by about m, Rabin-Karp takes over for 8 m starts, which also pay for
 * hashing its first window. It compares only windows with the pattern's fingerprint, and under the
 * secret base a false one has that with a probability below m / 2^61. First, though, it skips
 * past bytes that the pattern lacks, as Boyer-Moore would, for as long as it meets them.
 *
 * Overlapping matches. A gap p <= m between two neighbours is a period of the pattern, and the
 * least such gap is kept. At a start p after a match only the last p bytes are new. A gap of up to
 * m / 2 is always the least period, so every full comparison but one follows a gap that pays for
 * it. When p comes twice running, the text is compared with itself p bytes back, and each further p
 * bytes are a match.
 *
 * For "abab" in "ababababx": the matches at 0 and 2 are compared in full and show the period 2.
 * That at 4 takes two bytes. Then x differs from the a two before it, and the prefilter goes on
 * from 5.
 *
 * So every start costs O(1), in expectation over the secret base.
 */
#include "search/adaptive.h"

#include <rk/core.h>

#include "core/compare.h"

enum {
    /*
     * The hash rolls for ROLL_PATTERNS times the pattern's length, plus ROLL_MINIMUM starts. That
     * is long enough to pay for what the prefilter wasted before it.
     */
    ROLL_PATTERNS = 8,
    ROLL_MINIMUM = 4096,
    /* Skipping this many starts at once costs less than probing them. */
    LONG_SKIP = 32,
    /*
     * rk_find() and rk_rfind() build a sampler only if the text has this many bytes for each word
     * of its table.
     */
    TEXT_PER_SAMPLER_WORD = 256
};

struct output {
    rk_match *matches; /* NULL to count only */
    size_t capacity;
    size_t listed;
};

void rki_adaptive_start(struct rki_adaptive *search, const struct rki_pattern *pattern,
                        uint64_t position)
{
    search->pattern = pattern;
    search->position = position;
    search->last_match = position - pattern->len - 1;
    search->last_gap = 0;
    search->period = 0;
    search->periodic = false;
    search->roll_until = search->window_hash = search->roller.base = 0;
    search->rolled_to = UINT64_MAX;
    rki_prefilter_start(&search->prefilter, pattern, position);
}

/* The offset at which the window first differs from the pattern, or the pattern's length. */
RKI_INLINE size_t compare_window(const struct rki_adaptive *search,
                                 const struct rki_haystack *haystack, uint64_t position)
{
    const struct rki_pattern *pattern = search->pattern;
    const size_t known = !haystack->backward && position - search->last_match == search->period
                             ? pattern->len - search->period
                             : 0;
    return known + rki_common_prefix(rki_window_at(haystack, position) + known,
                                     pattern->bytes + known, pattern->len - known, pattern->fold);
}

RKI_INLINE void accept(struct rki_adaptive *search, struct output *output, uint64_t position)
{
    const size_t len = search->pattern->len;
    const uint64_t gap = position - search->last_match;
    if (gap <= len && (search->period == 0 || gap < search->period)) {
        search->period = (size_t)gap;
    }
    search->last_gap = gap;
    search->last_match = position;
    search->position = position + search->pattern->advance;
    if (output->matches != NULL) {
        output->matches[output->listed] = (rk_match){position, len, 0};
    }
    output->listed++;
}

/*
 * Lists a match at each period for as long as the text keeps that period. No other match lay
 * between the last two, so none can lie between these.
 */
RKI_INLINE void follow_period(struct rki_adaptive *search, const struct rki_haystack *haystack,
                              struct output *output)
{
    const struct rki_pattern *pattern = search->pattern;
    const size_t len = pattern->len;
    const size_t period = search->period;
    const uint64_t last = search->last_match;
    size_t reach;
    if (__builtin_mul_overflow(output->capacity - output->listed, period, &reach)) {
        reach = SIZE_MAX;
    }
    const uint8_t *tail = rki_window_at(haystack, last) + len;
    const size_t kept = rki_common_prefix(
        tail, tail - period, rki_min(reach, (size_t)(haystack->end - 1 - last)), pattern->fold);
    const size_t count = kept / period;
    for (size_t i = 0; output->matches != NULL && i < count; i++) {
        output->matches[output->listed + i] = (rk_match){last + (i + 1) * period, len, 0};
    }
    output->listed += count;
    search->last_match += count * period;
    search->position = search->last_match + pattern->advance;
    /* A full output is followed by a call with the same view, which still holds `last`. */
    search->periodic = output->listed == output->capacity;
}

/* Lists the batch's candidates unverified. The probes must cover the whole pattern. */
RKI_INLINE void copy_batch(struct rki_adaptive *search, struct output *output)
{
    struct rki_prefilter *prefilter = &search->prefilter;
    const size_t count =
        rki_min(prefilter->batch.count - prefilter->batch_taken, output->capacity - output->listed);
    const uint16_t *steps = prefilter->batch.steps + prefilter->batch_taken;
    const uint64_t origin = prefilter->batch_origin;
    const size_t len = search->pattern->len;
    for (size_t i = 0; output->matches != NULL && i < count; i++) {
        output->matches[output->listed + i] = (rk_match){origin + steps[i], len, 0};
    }
    prefilter->batch_taken += count;
    search->position = origin + steps[count - 1] + search->pattern->advance;
    output->listed += count;
}

static void fill_occurs(struct rki_adaptive *search)
{
    const struct rki_pattern *pattern = search->pattern;
    memset(search->occurs, 0, sizeof search->occurs);
    for (size_t i = 0; i < pattern->len; i++) {
        search->occurs[rki_fold_if(pattern->bytes[i], pattern->fold)] = true;
    }
}

RKI_INLINE void verify_batch(struct rki_adaptive *search, const struct rki_haystack *haystack,
                             struct output *output)
{
    struct rki_prefilter *prefilter = &search->prefilter;
    const size_t len = search->pattern->len;
    if (prefilter->probes.count == len && search->pattern->advance == 1) {
        copy_batch(search, output);
        return;
    }
    while (prefilter->batch_taken < prefilter->batch.count && output->listed < output->capacity) {
        const uint64_t position =
            prefilter->batch_origin + prefilter->batch.steps[prefilter->batch_taken++];
        if (position < search->position) {
            continue;
        }
        const size_t agreed = compare_window(search, haystack, position);
        if (agreed == len) {
            const uint64_t previous_gap = search->last_gap;
            accept(search, output, position);
            if (search->last_gap == previous_gap && previous_gap == search->period) {
                search->periodic = true;
                return;
            }
            continue;
        }
        const struct rki_haystack copy = *haystack; /* so the original can stay in registers */
        search->position = position + 1;
        if (!rki_prefilter_note_miss(prefilter, &copy, position, agreed)) {
            if (search->roll_until == 0) {
                fill_occurs(search);
            }
            search->roll_until = position + ROLL_PATTERNS * (uint64_t)len + ROLL_MINIMUM;
        }
    }
}

/* A backward search hashes the bytes from last to first, so that it rolls in the same way. */
RKI_INLINE uint64_t hash_window(const struct rki_adaptive *search, const uint8_t *window,
                                bool backward)
{
    const struct rki_pattern *pattern = search->pattern;
    if (!backward) {
        return rki_fingerprint_extend(search->roller.base, 0, window, pattern->len, pattern->fold);
    }
    uint64_t hash = 0;
    for (size_t i = pattern->len; i-- > 0;) {
        hash = rki_roll(search->roller, hash, 0, rki_fold_if(window[i], pattern->fold));
    }
    return rki_m61_reduce(hash);
}

RKI_INLINE bool occurs(const struct rki_adaptive *search, uint8_t byte)
{
    return search->occurs[rki_fold_if(byte, search->pattern->fold)];
}

/*
 * How many starts from `position` on can be skipped because their windows hold a byte that the
 * pattern lacks. It tests two bytes: the last of the window, and the first that differs from the
 * pattern. Finding the latter is paid for by the skip, or else by the hashing of the window that
 * follows.
 */
RKI_INLINE size_t bad_byte_skip(const struct rki_adaptive *search,
                                const struct rki_haystack *haystack, uint64_t position)
{
    const struct rki_pattern *pattern = search->pattern;
    const uint8_t *window = rki_window_at(haystack, position);
    const size_t len = pattern->len;
    if (!occurs(search, window[haystack->backward ? 0 : len - 1])) {
        return len;
    }
    const size_t agreed =
        haystack->backward
            ? rki_common_suffix(window + len, pattern->bytes + len, len, pattern->fold)
            : rki_common_prefix(window, pattern->bytes, len, pattern->fold);
    if (agreed == len || occurs(search, window[haystack->backward ? len - 1 - agreed : agreed])) {
        return 0;
    }
    return agreed + 1;
}

/*
 * Skips for as long as bad_byte_skip() allows. A long skip is cheaper than the probes, so it also
 * puts off the return to them.
 */
RKI_INLINE void skip_bad_bytes(struct rki_adaptive *search, const struct rki_haystack *haystack)
{
    uint64_t position = search->position;
    uint64_t until = search->roll_until;
    for (size_t skip = 1; skip != 0 && position < until && position < haystack->end;) {
        skip = bad_byte_skip(search, haystack, position);
        position += skip;
        until += skip >= LONG_SKIP ? skip : 0;
    }
    search->position = position;
    search->roll_until = until;
}

/* Rolls the hash up to the next match, to `roll_until`, or to the end of the view. */
RKI_INLINE void roll(struct rki_adaptive *search, const struct rki_haystack *haystack,
                     struct output *output)
{
    const size_t len = search->pattern->len;
    const bool fold = search->pattern->fold;
    if (search->rolled_to != search->position) {
        skip_bad_bytes(search, haystack);
        if (search->position >= search->roll_until || search->position >= haystack->end) {
            return;
        }
    }
    if (search->roller.base == 0) {
        search->roller = rki_roller_for(rki_secret_base(), len);
        search->pattern_hash = hash_window(search, search->pattern->bytes, haystack->backward);
    }
    const uint64_t stop = search->roll_until < haystack->end ? search->roll_until : haystack->end;
    uint64_t position = search->position;
    uint64_t hash = search->window_hash;
    bool slides = search->rolled_to == position;
    bool found = false;
    for (; position < stop && !found; position++) {
        const uint8_t *window = rki_window_at(haystack, position);
        if (RKI_LIKELY(slides)) {
            const uint8_t out = haystack->backward ? window[len] : window[-1];
            const uint8_t in = haystack->backward ? window[0] : window[len - 1];
            hash = rki_roll(search->roller, hash, rki_fold_if(out, fold), rki_fold_if(in, fold));
        } else {
            hash = hash_window(search, window, haystack->backward);
            slides = true;
        }
        found = rki_m61_reduce(hash) == search->pattern_hash &&
                compare_window(search, haystack, position) == len;
    }
    search->window_hash = hash;
    search->position = search->rolled_to = position;
    if (found) {
        accept(search, output, position - 1);
    }
}

RKI_INLINE size_t list(struct rki_adaptive *search, const struct rki_view *view, bool backward,
                       struct output output)
{
    struct rki_prefilter *prefilter = &search->prefilter;
    const size_t len = search->pattern->len;
    const struct rki_haystack haystack = {
        .bytes = view->bytes,
        .len = view->len,
        .origin = view->origin,
        .end = view->origin + (view->len >= len ? view->len - len + 1 : 0),
        .backward = backward,
    };
    while (output.listed < output.capacity) {
        const uint64_t batch_end = prefilter->batch_origin + prefilter->batch.covered;
        if (!backward && search->periodic) {
            follow_period(search, &haystack, &output);
            continue;
        }
        if (search->position < batch_end) {
            if (prefilter->batch_taken < prefilter->batch.count) {
                verify_batch(search, &haystack, &output);
                continue;
            }
            search->position = batch_end;
            if (batch_end == haystack.end && prefilter->batch.covered < RKI_GRAM) {
                break; /* a refill would not sample after so few starts */
            }
        }
        if (search->position >= search->roll_until) {
            const struct rki_haystack copy = haystack;
            search->position = rki_prefilter_refill(prefilter, &copy, search->position);
        } else if (search->position < haystack.end) {
            roll(search, &haystack, &output);
            continue;
        }
        if (search->position >= haystack.end) {
            break;
        }
    }
    return output.listed;
}

size_t rki_adaptive_list(struct rki_adaptive *search, const struct rki_view *view,
                         rk_match *matches, size_t capacity)
{
    return list(search, view, false, (struct output){matches, capacity, 0});
}

RKI_INLINE size_t find_prepared(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                                size_t from, bool backward)
{
    const struct rki_view view = {.bytes = text, .len = len};
    struct rki_adaptive search;
    rk_match match;
    rki_adaptive_start(&search, pattern, from);
    if (backward) {
        return list(&search, &view, true, (struct output){&match, 1, 0}) != 0
                   ? len - pattern->len - (size_t)match.start
                   : RK_NO_MATCH;
    }
    return rki_adaptive_list(&search, &view, &match, 1) != 0 ? (size_t)match.start : RK_NO_MATCH;
}

/*
 * The pattern of rk_find() or rk_rfind() is prepared only here, once the text has proved worth it.
 */
RKI_INLINE size_t find(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                       size_t from, bool backward)
{
    uint64_t table[RKI_MAX_SAMPLER_WORDS];
    struct rki_pattern prepared;
    if (!pattern->prepared) {
        const size_t words = rki_sampler_words(pattern->len);
        const bool sampled = words != 0 && (len - from) / TEXT_PER_SAMPLER_WORD >= words;
        rki_pattern_init(&prepared, pattern->bytes, pattern->len, 0, sampled ? table : NULL);
        pattern = &prepared;
    }
    return find_prepared(pattern, text, len, from, backward);
}

size_t rki_adaptive_find(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                         size_t from)
{
    return find(pattern, text, len, from, false);
}

size_t rki_adaptive_rfind(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                          size_t from)
{
    return find(pattern, text, len, from, true);
}

size_t rki_adaptive_count(const struct rki_pattern *pattern, const uint8_t *text, size_t len,
                          size_t from)
{
    struct rki_adaptive search;
    rki_adaptive_start(&search, pattern, from);
    return rki_adaptive_list(&search, &(struct rki_view){.bytes = text, .len = len}, NULL,
                             SIZE_MAX);
}
