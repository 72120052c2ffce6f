#include "multi/filter/recurrence.h"

#include "core/compare.h"

enum {
    /* A skip must settle this many starts to repay looking for it. */
    LEAST_GAIN = 256,
    /* So many bytes are enough to find a short period by. */
    SHORT_SAMPLE = 32,
    /* How far back to look, in lengths of the sample. Thue-Morse words recur within 9. */
    REACH = 12,
    /* Comparing so many bytes costs about as much as trying a shift. */
    COMPARED_PER_SHIFT = 32,
    /* The longest wait makes looking cost a few per cent of searching. */
    MOST_FAILURES = 5
};

/*
 * The least shift up to `back` at which the next `sample` bytes stood before, or 0. Each is first
 * tried on the word at which the last one failed. It gives up before it costs more than O(back).
 */
static size_t find_shift(const uint8_t *here, size_t back, size_t sample)
{
    const uint8_t *probe = here;
    uint64_t compared = 0;
    for (size_t shift = 1; shift <= back && compared <= COMPARED_PER_SHIFT * (uint64_t)back;
         shift++) {
        if (rki_load64(probe) == rki_load64(probe - shift)) {
            const size_t agreed = rki_common_prefix(here, here - shift, sample, false);
            if (agreed == sample) {
                return shift;
            }
            probe = here + rki_min(agreed - rki_min(agreed, 4), sample - 8);
            compared += agreed;
        }
    }
    return 0;
}

/* Compares the text with the last place where its next `sample` bytes stood. */
static size_t skip_by_sample(const struct rki_view *view, size_t at, uint64_t unmatched,
                             size_t sample, size_t behind, size_t horizon)
{
    const size_t ahead = view->len - at;
    unmatched = unmatched < REACH * (uint64_t)sample ? unmatched : REACH * (uint64_t)sample;
    const size_t back = unmatched < at - behind ? (size_t)unmatched : at - behind;
    const uint8_t *here = view->bytes + at - behind;
    const size_t shift = sample <= ahead ? find_shift(here, back, sample) : 0;
    if (shift == 0) {
        return 0;
    }
    const size_t agreed = rki_common_prefix(here, here - shift, behind + ahead, false) - behind;
    /* The end of the text can make a whole word, but no other match. */
    if (agreed == ahead && view->final && behind == 0) {
        return ahead;
    }
    return agreed >= horizon ? agreed - horizon + 1 : 0;
}

size_t rki_recurrence_skip(struct rki_recurrence *recurrence, const struct rki_view *view,
                           size_t at, size_t behind, size_t horizon)
{
    const uint64_t position = view->origin + at;
    const size_t ahead = view->len - at;
    if (position < recurrence->next_try || position <= recurrence->unmatched_from || at <= behind ||
        ahead < LEAST_GAIN + (view->final ? 0 : horizon)) {
        return 0;
    }
    const uint64_t unmatched = position - recurrence->unmatched_from;
    size_t gain = skip_by_sample(view, at, unmatched, SHORT_SAMPLE, behind, horizon);
    if (gain < LEAST_GAIN && ahead / 2 >= horizon + LEAST_GAIN) {
        gain = rki_max(
            gain, skip_by_sample(view, at, unmatched, 2 * horizon + LEAST_GAIN, behind, horizon));
    }
    /* Each try costs up to a few times the horizon, so a gain below that counts as a failure. */
    if (gain < LEAST_GAIN + horizon) {
        recurrence->next_try =
            position + gain + ((2 * (uint64_t)horizon + LEAST_GAIN) << recurrence->failures);
        recurrence->failures += recurrence->failures < MOST_FAILURES;
    } else {
        recurrence->failures = 0;
    }
    return gain;
}
