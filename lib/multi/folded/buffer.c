/* Finding and counting in one buffer. A scan is made only for a text long enough to repay it. */
#include "core/alloc.h"
#include "multi/folded/folded.h"
#include "scan/cursor.h"
#include "text/words.h"

enum {
    /* What `find` reads before it first looks. Each later window is so many times as long. */
    FIRST_WINDOW = 256,
    WINDOW_GROWTH = 8,
    /* Making a scan costs less than searching so many bytes, and so many for each of its reach. */
    SCANNED_BYTES = 32768,
    SCANNED_REACHES = 4,
    COUNT_BATCH = 128
};

static size_t worth_a_scan(const struct rki_folded *folded)
{
    return SCANNED_BYTES + SCANNED_REACHES * folded->reach;
}

/* A text, and what the inner set is shown of it. */
struct shown {
    const uint8_t *text, *bytes;
    size_t text_len, len;
    uint8_t *allocated;
};

/* `stack` has room for RKI_STACK_TEXT bytes and the slack. False: no memory. */
static bool show_folded(struct shown *shown, const struct rki_folded *folded, const uint8_t *text,
                        size_t len, uint8_t *stack)
{
    shown->allocated = len > RKI_STACK_TEXT ? rki_alloc_sparse(len + RKI_FOLD_SLACK, 1) : NULL;
    uint8_t *copy = len > RKI_STACK_TEXT ? shown->allocated : stack;
    if (copy == NULL) {
        return false;
    }
    shown->text = text;
    shown->text_len = len;
    shown->bytes = copy;
    shown->len = rki_folding_kernels()->fold(&folded->folding, copy, text, len, NULL).written;
    return true;
}

/* The offset in the text of an offset in what is shown, which lies between characters. */
static size_t unfold(const struct shown *shown, size_t at)
{
    return shown->len == shown->text_len
               ? at
               : rki_unfolded_len(shown->text, shown->text_len, shown->bytes, shown->len, at);
}

/*
 * Finds the first match in a window. If `settled` is not NULL the text goes on, and it receives an
 * offset before which the bytes to come change no match.
 */
static rk_status find_in(const struct rki_folded *folded, const struct shown *shown,
                         rk_match *first, size_t *settled)
{
    const rk_multi *inner = folded->inner;
    const rk_status status = inner->find(inner, shown->bytes, shown->len, first);
    if (settled != NULL) {
        /* The reach settles most of a window. Only a long pattern makes it worth looking closer. */
        *settled = shown->text_len - rki_min(folded->reach, shown->text_len);
        if (*settled < shown->text_len / 2) {
            const size_t whole = shown->len - rki_utf8_cut_short(shown->bytes, shown->len);
            const size_t at = inner->first_unsettled(inner, shown->bytes, whole);
            *settled = unfold(shown, at < whole ? rki_utf8_lead(shown->bytes, at) : whole);
        }
    }
    if (status == RK_STATUS_OK) {
        const size_t end = unfold(shown, (size_t)(first->start + first->length));
        first->start = unfold(shown, (size_t)first->start);
        first->length = end - first->start;
    }
    return status;
}

static RKI_NOINLINE rk_status fold_and_find(const struct rki_folded *folded, const uint8_t *text,
                                            size_t len, rk_match *first, size_t *settled)
{
    _Alignas(RKI_CACHE_LINE) uint8_t stack[RKI_STACK_TEXT + RKI_FOLD_SLACK];
    struct shown shown;
    if (!show_folded(&shown, folded, text, len, stack)) {
        *first = (rk_match){0, 0, 0};
        return RK_STATUS_NO_MEMORY;
    }
    const rk_status status = find_in(folded, &shown, first, settled);
    if (shown.allocated != NULL) {
        rki_free(shown.allocated);
    }
    return status;
}

/*
 * The first offset from `at` on that the inner set may take for the start of a text. Under whole
 * words it must not follow a word character, and no match starts where one does.
 */
static size_t window_start(const struct rki_folded *folded, const uint8_t *text, size_t len,
                           size_t at)
{
    while (folded->whole_words && at < len &&
           (rki_utf8_is_continuation(text[at]) || rki_utf8_word_before(text, at))) {
        at++;
    }
    return at;
}

static rk_status scan_text(rk_scan **out, const struct rki_folded *folded, const uint8_t *text,
                           size_t len)
{
    const rk_status status = rki_folded_scan(out, &folded->operations);
    if (status == RK_STATUS_OK) {
        rki_scan_feed(*out, text, len);
        rki_scan_finish(*out);
    }
    return status;
}

static rk_status find_by_scan(const struct rki_folded *folded, const uint8_t *text, size_t len,
                              size_t at, rk_match *first)
{
    *first = (rk_match){0, 0, 0};
    rk_scan *scan;
    const rk_status status = scan_text(&scan, folded, text + at, len - at);
    if (status != RK_STATUS_OK) {
        return status;
    }
    const bool found = rki_scan_next(scan, first, 1) == 1;
    *first =
        found ? (rk_match){first->start + at, first->length, first->pattern} : (rk_match){0, 0, 0};
    rki_scan_free(scan);
    return found ? RK_STATUS_OK : RK_STATUS_NOT_FOUND;
}

/* Searches growing windows, each as a text of its own. Each begins where the last one has settled.
 */
static RKI_NOINLINE rk_status find_by_windows(const struct rki_folded *folded, const uint8_t *text,
                                              size_t len, rk_match *first)
{
    size_t at = 0;
    for (size_t wanted = FIRST_WINDOW, searched = 0; searched < worth_a_scan(folded);) {
        size_t window = rki_min(len - at, wanted);
        const size_t unchanged = rki_unchanged_len(folded, text + at, window);
        /* A window stays within the stack, unless it has to grow past a long unsettled stretch. */
        if (wanted <= RKI_MOST_IN_PLACE) {
            window = rki_min(window, rki_max(unchanged, RKI_STACK_TEXT));
        }
        size_t settled = window;
        size_t *unless_last = at + window < len ? &settled : NULL;
        const struct shown in_place = {text + at, text + at, window, window, NULL};
        const rk_status status = unchanged >= window
                                     ? find_in(folded, &in_place, first, unless_last)
                                     : fold_and_find(folded, text + at, window, first, unless_last);
        if (status == RK_STATUS_OK && first->start < settled) {
            first->start += at;
            return status;
        }
        if (unless_last == NULL || status == RK_STATUS_NO_MEMORY) {
            return status;
        }
        searched += window;
        at = settled != 0 ? window_start(folded, text, len, at + settled) : at;
        wanted =
            settled < window / 2
                ? rki_max(2 * wanted, WINDOW_GROWTH * rki_min(window, RKI_STACK_TEXT))
                : rki_min(WINDOW_GROWTH * rki_min(wanted, RKI_MOST_IN_PLACE), RKI_MOST_IN_PLACE);
    }
    return find_by_scan(folded, text, len, at, first);
}

rk_status rki_folded_find(const rk_multi *multi, const uint8_t *text, size_t len, rk_match *first)
{
    const struct rki_folded *folded = rki_folded_of(multi);
    if (len > (size_t)2 * FIRST_WINDOW) {
        return find_by_windows(folded, text, len, first);
    }
    return rki_unchanged_len(folded, text, len) != len
               ? fold_and_find(folded, text, len, first, NULL)
               : folded->inner->find(folded->inner, text, len, first);
}

static RKI_NOINLINE rk_status fold_and_count(const struct rki_folded *folded, const uint8_t *text,
                                             size_t len, uint64_t *count)
{
    _Alignas(RKI_CACHE_LINE) uint8_t stack[RKI_STACK_TEXT + RKI_FOLD_SLACK];
    struct shown shown;
    if (!show_folded(&shown, folded, text, len, stack)) {
        return RK_STATUS_NO_MEMORY;
    }
    const rk_status status = folded->inner->count(folded->inner, shown.bytes, shown.len, count);
    rki_free(shown.allocated);
    return status;
}

static RKI_NOINLINE rk_status count_by_scan(const struct rki_folded *folded, const uint8_t *text,
                                            size_t len, uint64_t *count)
{
    rk_scan *scan;
    const rk_status status = scan_text(&scan, folded, text, len);
    if (status != RK_STATUS_OK) {
        return status;
    }
    rk_match matches[COUNT_BATCH];
    *count = 0;
    for (size_t listed = COUNT_BATCH; listed == COUNT_BATCH; *count += listed) {
        listed = rki_scan_next(scan, matches, COUNT_BATCH);
    }
    rki_scan_free(scan);
    return RK_STATUS_OK;
}

rk_status rki_folded_count(const rk_multi *multi, const uint8_t *text, size_t len, uint64_t *count)
{
    const struct rki_folded *folded = rki_folded_of(multi);
    if (len > worth_a_scan(folded)) {
        return count_by_scan(folded, text, len, count);
    }
    return rki_unchanged_len(folded, text, len) != len
               ? fold_and_count(folded, text, len, count)
               : folded->inner->count(folded->inner, text, len, count);
}
