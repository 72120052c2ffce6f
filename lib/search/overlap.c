/*
 * Crochemore's matching on ordered alphabets: Knuth-Morris-Pratt without its table, which would
 * take eight times the pattern.
 *
 * When a start fails after k bytes, the next that can be open lies one period of those bytes on.
 * Their greatest suffix, in dictionary order, and its period p are kept up at an amortised O(1) for
 * each byte. If the k bytes have a period of at most k / 3, it is p; the start then moves on by p,
 * and the other k - p bytes stay matched. If not, it moves on by k / 3 + 1 and matching begins
 * anew. Either way the work is a constant times the starts passed, however often the stream is
 * flushed, and the text is read only from the new start on.
 *
 * With the pattern "abababac" and the text "abababab", start 0 fails after 7 bytes. Their greatest
 * suffix is "bababa", with p = 2, and the a before it fits that period. So start 2 is next, with 5
 * bytes matched; it takes the b, and is open.
 */
#include "search/overlap.h"

#include "core/compare.h"

/* Takes the pattern's next byte as matched. */
static void extend(struct rki_overlap *overlap, const struct rki_pattern *pattern)
{
    const size_t matched = ++overlap->matched;
    if (matched == 1) {
        overlap->suffix = 0;
        overlap->period = 1;
        return;
    }
    for (size_t at = matched - 1; at < matched; at++) {
        const uint8_t byte = rki_fold_if(pattern->bytes[at], pattern->fold);
        const uint8_t earlier = rki_fold_if(pattern->bytes[at - overlap->period], pattern->fold);
        if (byte > earlier) {
            /* A greater suffix starts with the period's last, unfinished repeat. */
            at -= (at - overlap->suffix) % overlap->period;
            overlap->suffix = at;
            overlap->period = 1;
        } else if (byte < earlier) {
            overlap->period = at + 1 - overlap->suffix;
        }
    }
}

/* Gives up the present start, and those after it that the matched bytes rule out. */
static void shift(struct rki_overlap *overlap, const struct rki_pattern *pattern)
{
    const size_t third = overlap->matched / 3;
    if (third != 0 && overlap->period <= third && overlap->suffix < overlap->period &&
        rki_equal(pattern->bytes, pattern->bytes + overlap->period, overlap->suffix,
                  pattern->fold)) {
        overlap->start += overlap->period;
        overlap->matched -= overlap->period;
    } else {
        overlap->start += third + 1;
        overlap->matched = 0;
    }
}

/* The first offset from `at` on that holds the pattern's first byte, or `len`. */
static size_t find_first_byte(const struct rki_pattern *pattern, const uint8_t *text, size_t at,
                              size_t len)
{
    const uint8_t case_bit = pattern->fold && rki_is_letter(pattern->bytes[0]) ? RKI_CASE_BIT : 0;
    const uint64_t wanted = RKI_EVERY_BYTE(pattern->bytes[0] | case_bit);
    for (; at < len; at += 8) {
        const uint64_t difference =
            (rki_load_up_to_8(text + at, len - at) | RKI_EVERY_BYTE(case_bit)) ^ wanted;
        /* The lowest of these bits marks the first byte that is zero. */
        const uint64_t zeros =
            (difference - RKI_EVERY_BYTE(1)) & ~difference & RKI_EVERY_BYTE(0x80);
        if (zeros != 0) {
            return rki_min(at + rki_lowest_bit(zeros) / 8, len);
        }
    }
    return len;
}

void rki_overlap_update(struct rki_overlap *overlap, const struct rki_pattern *pattern,
                        const struct rki_view *view, uint64_t from)
{
    while (overlap->start < from && overlap->matched != 0) {
        shift(overlap, pattern);
    }
    if (overlap->start < from) {
        overlap->start = from;
    }
    for (;;) {
        size_t start = (size_t)(overlap->start - view->origin);
        if (overlap->matched == 0) {
            start = find_first_byte(pattern, view->bytes, start, view->len);
            overlap->start = view->origin + start;
        }
        const size_t at = start + overlap->matched;
        if (at == view->len) {
            return;
        }
        if (rki_fold_if(view->bytes[at], pattern->fold) ==
            rki_fold_if(pattern->bytes[overlap->matched], pattern->fold)) {
            extend(overlap, pattern);
        } else {
            shift(overlap, pattern);
        }
    }
}
