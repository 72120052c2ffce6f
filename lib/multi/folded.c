/* Making a folded set, and searching buffers with it. */
#include "multi/folded.h"

#include "core/alloc.h"
#include "multi/multi.h"
#include "text/words.h"

enum {
    /* Text folded on the stack at a time, which the byte set needs much of too. */
    STACK_TEXT = 6144,
    /* Text tested at a time that needs no folding: it stays in the first cache level. */
    MOST_IN_PLACE = 32768,
    /* What `find` reads before it first looks. */
    FIRST_WINDOW = 256,
    /* From here on `find` scans: an allocation costs less than choosing filters for each window. */
    LAST_WINDOW_START = 32768,
    /* Texts of a column that go to the byte set together, where they lie and folded. */
    TEXTS_IN_PLACE = 4096,
    TEXTS_FOLDED = 256,
    /* A longer text is searched alone, since an early match would spare more than the call. */
    LONGEST_BATCHED = 1024,
    COUNT_BATCH = 128
};

static bool has_ascii_letter(const uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        if (rki_is_letter(bytes[i])) {
            return true;
        }
    }
    return false;
}

/* Room for the folded patterns. */
struct scratch {
    uint8_t *bytes;
    const char **patterns;
    size_t *lengths;
};

static rk_status compile(struct rki_folded *folded, struct scratch scratch,
                         const char *const *patterns, const size_t *lengths, size_t count,
                         uint32_t flags)
{
    size_t total_len = 0;
    size_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t *to = scratch.bytes + total_len;
        scratch.patterns[i] = (const char *)to;
        scratch.lengths[i] = rki_fold_utf8(to, (const uint8_t *)patterns[i], lengths[i]);
        total_len += scratch.lengths[i];
        longest = rki_max(longest, scratch.lengths[i]);
    }
    uint64_t longest_match;
    if (!rki_folding_init(&folded->folding, scratch.bytes, scratch.lengths, count,
                          &longest_match)) {
        return RK_STATUS_NO_MEMORY;
    }
    if (longest_match > SIZE_MAX / 8) {
        return RK_STATUS_NO_MEMORY; /* on 32 bits: no scan of it would fit */
    }
    folded->whole_words = (flags & RK_WHOLE_WORDS) != 0;
    folded->folded_reach = longest + RKI_UTF8_MAX_LEN;
    folded->reach = (size_t)longest_match + RKI_UTF8_MAX_LEN;
    if (!has_ascii_letter(scratch.bytes, total_len)) {
        flags &= ~RK_IGNORE_CASE;
    }
    return rki_multi_new_bytes(&folded->bytes, scratch.patterns, scratch.lengths, count, flags);
}

rk_status rki_folded_new(struct rki_folded **out, const char *const *patterns,
                         const size_t *lengths, size_t count, uint32_t flags)
{
    size_t total_len = 0;
    for (size_t i = 0; i < count; i++) {
        total_len += lengths[i];
    }
    struct rki_folded *folded = rki_alloc_zeroed(1, sizeof *folded);
    struct scratch scratch;
    scratch.bytes = rki_alloc(total_len, 1);
    scratch.patterns = rki_alloc(count, sizeof *scratch.patterns);
    scratch.lengths = rki_alloc(count, sizeof *scratch.lengths);
    const rk_status status = folded && scratch.bytes && scratch.patterns && scratch.lengths
                                 ? compile(folded, scratch, patterns, lengths, count, flags)
                                 : RK_STATUS_NO_MEMORY;
    rki_free(scratch.bytes);
    rki_free(scratch.patterns);
    rki_free(scratch.lengths);
    if (status != RK_STATUS_OK) {
        rki_free(folded);
        folded = NULL;
    }
    *out = folded;
    return status;
}

void rki_folded_free(struct rki_folded *folded)
{
    if (folded != NULL) {
        rk_multi_free(folded->bytes);
        rki_free(folded);
    }
}

size_t rki_folded_memory(const struct rki_folded *folded)
{
    return sizeof *folded + rk_multi_memory(folded->bytes);
}

RKI_INLINE size_t skip(const struct rki_folded *folded, const uint8_t *text, size_t len)
{
    return rki_folding_kernels()->skip(&folded->folding, text, len);
}

/* Finds the first match in a text that needs folding and fits the stack. */
static RKI_NOINLINE rk_status fold_and_find(const struct rki_folded *folded, const uint8_t *text,
                                            size_t len, rk_match *first)
{
    _Alignas(RKI_CACHE_LINE) uint8_t copy[STACK_TEXT + RKI_FOLD_SLACK];
    const size_t copy_len =
        rki_folding_kernels()->fold(&folded->folding, copy, text, len, NULL).written;
    const rk_status status = rk_multi_find(folded->bytes, copy, copy_len, first);
    if (copy_len != len && status == RK_STATUS_OK) {
        const size_t at = (size_t)first->start;
        const size_t start = rki_unfolded_len(text, len, copy, copy_len, at);
        first->start = start;
        first->length = rki_unfolded_len(text + start, len - start, copy + at, copy_len - at,
                                         (size_t)first->length);
    }
    return status;
}

/*
 * The first offset from `at` on that the byte set may take for the start of a text. Under whole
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
    const rk_status status = rki_folded_scan(out, folded);
    if (status == RK_STATUS_OK) {
        (void)rk_scan_feed(*out, text, len);
        (void)rk_scan_finish(*out);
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
    const bool found = rk_scan_next(scan, first, 1) == 1;
    *first =
        found ? (rk_match){first->start + at, first->length, first->pattern} : (rk_match){0, 0, 0};
    rk_scan_free(scan);
    return found ? RK_STATUS_OK : RK_STATUS_NOT_FOUND;
}

/*
 * Searches growing windows of the text, each as a text of its own. A window settles all starts but
 * those within reach of its end, where the next one begins. It is at least twice that long.
 */
static RKI_NOINLINE rk_status find_by_windows(const struct rki_folded *folded, const uint8_t *text,
                                              size_t len, rk_match *first)
{
    const size_t least = 2 * folded->reach;
    size_t at = 0;
    for (size_t wanted = FIRST_WINDOW; at < LAST_WINDOW_START;
         wanted = rki_min(8 * wanted, MOST_IN_PLACE)) {
        size_t window = rki_min(len - at, rki_max(wanted, least));
        const size_t unchanged = skip(folded, text + at, window);
        window = rki_min(window, rki_max(unchanged, STACK_TEXT));
        const bool last = at + window == len;
        if (!last && window < least) {
            break;
        }
        const rk_status status = unchanged == window
                                     ? rk_multi_find(folded->bytes, text + at, window, first)
                                     : fold_and_find(folded, text + at, window, first);
        if (status == RK_STATUS_OK && (last || first->start + folded->reach <= window)) {
            first->start += at;
            return status;
        }
        if (last || status == RK_STATUS_NO_MEMORY) {
            return status;
        }
        at = window_start(folded, text, len, at + window - folded->reach);
    }
    return find_by_scan(folded, text, len, at, first);
}

rk_status rki_folded_find(const struct rki_folded *folded, const uint8_t *text, size_t len,
                          rk_match *first)
{
    if (rki_folding_is_needed(&folded->folding)) {
        if (len > (size_t)2 * FIRST_WINDOW) {
            return find_by_windows(folded, text, len, first);
        }
        if (skip(folded, text, len) != len) {
            return fold_and_find(folded, text, len, first);
        }
    }
    return rk_multi_find(folded->bytes, text, len, first);
}

static RKI_NOINLINE rk_status fold_and_count(const struct rki_folded *folded, const uint8_t *text,
                                             size_t len, uint64_t *count)
{
    _Alignas(RKI_CACHE_LINE) uint8_t copy[STACK_TEXT + RKI_FOLD_SLACK];
    const size_t copy_len =
        rki_folding_kernels()->fold(&folded->folding, copy, text, len, NULL).written;
    return rk_multi_count(folded->bytes, copy, copy_len, count);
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
    for (ptrdiff_t listed = COUNT_BATCH; listed == COUNT_BATCH; *count += (uint64_t)listed) {
        listed = rk_scan_next(scan, matches, COUNT_BATCH);
    }
    rk_scan_free(scan);
    return RK_STATUS_OK;
}

rk_status rki_folded_count(const struct rki_folded *folded, const uint8_t *text, size_t len,
                           uint64_t *count)
{
    if (!rki_folding_is_needed(&folded->folding) ||
        (len <= MOST_IN_PLACE && skip(folded, text, len) == len)) {
        return rk_multi_count(folded->bytes, text, len, count);
    }
    return (len <= STACK_TEXT ? fold_and_count : count_by_scan)(folded, text, len, count);
}

/* Some texts of a column, and where their matches go. */
struct column {
    const uint8_t *bytes;
    const uint64_t *offsets;
    size_t count;
    rk_match *firsts;
};

static size_t len_of(const struct column *column, size_t count)
{
    return (size_t)(column->offsets[count] - column->offsets[0]);
}

/* Keeps the texts that end within `len` bytes. */
static void cut_to(struct column *batch, size_t len)
{
    size_t count = 0;
    for (size_t step = (size_t)1 << rki_highest_bit(batch->count); step != 0; step /= 2) {
        const size_t more = rki_min(count + step, batch->count);
        count = len_of(batch, more) <= len ? more : count;
    }
    batch->count = count;
}

/*
 * The texts are folded as one, up to any character that would shrink, so their offsets hold. A
 * character that spans two texts may be folded, but its parts are broken in both either way.
 */
static RKI_NOINLINE ptrdiff_t fold_and_find_each(const struct rki_folded *folded,
                                                 struct column *batch)
{
    _Alignas(RKI_CACHE_LINE) uint8_t copy[STACK_TEXT + RKI_FOLD_SLACK];
    uint64_t offsets[TEXTS_FOLDED + 1];
    struct rki_shift_list no_shifts = {NULL, 0, 0, {0, 0}};
    batch->count = rki_min(batch->count, TEXTS_FOLDED);
    const size_t len = rki_min(len_of(batch, batch->count), STACK_TEXT);
    const uint64_t origin = batch->offsets[0];
    cut_to(batch, rki_folding_kernels()
                      ->fold(&folded->folding, copy, batch->bytes + origin, len, &no_shifts)
                      .read);
    for (size_t i = 0; i <= batch->count; i++) {
        offsets[i] = batch->offsets[i] - origin;
    }
    return rk_multi_find_each(folded->bytes, copy, offsets, batch->count, batch->firsts);
}

/* Searches some of the first texts, and cuts the batch to those. Returns how many have a match. */
static ptrdiff_t find_in_batch(const struct rki_folded *folded, struct column *batch)
{
    const uint8_t *text = batch->bytes + batch->offsets[0];
    if (len_of(batch, 1) <= LONGEST_BATCHED) {
        const size_t len = rki_min(len_of(batch, batch->count), MOST_IN_PLACE);
        const size_t unchanged = skip(folded, text, len);
        if (unchanged == len || unchanged >= LONGEST_BATCHED) {
            cut_to(batch, unchanged);
            return rk_multi_find_each(folded->bytes, batch->bytes, batch->offsets, batch->count,
                                      batch->firsts);
        }
        const ptrdiff_t found = fold_and_find_each(folded, batch);
        if (batch->count != 0) {
            return found;
        }
    }
    batch->count = 1;
    const rk_status status = rki_folded_find(folded, text, len_of(batch, 1), batch->firsts);
    return status == RK_STATUS_OK ? 1 : status == RK_STATUS_NOT_FOUND ? 0 : status;
}

ptrdiff_t rki_folded_find_each(const struct rki_folded *folded, const uint8_t *bytes,
                               const uint64_t *offsets, size_t count, rk_match *firsts)
{
    if (!rki_folding_is_needed(&folded->folding) || count == 0 || offsets[0] == offsets[count]) {
        return rk_multi_find_each(folded->bytes, bytes, offsets, count, firsts);
    }
    ptrdiff_t total = 0;
    for (size_t done = 0; done < count;) {
        struct column batch = {bytes, offsets + done, rki_min(count - done, TEXTS_IN_PLACE),
                               firsts + done};
        const ptrdiff_t found = find_in_batch(folded, &batch);
        if (found < 0) {
            return found;
        }
        total += found;
        done += batch.count;
    }
    return total;
}
