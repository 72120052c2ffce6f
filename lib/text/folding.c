/* Works out which characters a set of patterns needs folded, and by which means. */
#include "text/folding.h"

#include <string.h>

#include "core/alloc.h"
#include "text/case.h"
#include "text/utf8.h"

enum { CASED_POINTS = 64 * RKI_COUNT_OF(rki_case_index), TWO_BYTE_LEADS = 32, BUCKETS = 8 };

/* Which characters the patterns need folded. It is too large for the stack. */
struct survey {
    uint64_t held[CASED_POINTS / 64]; /* a bit for each character of a pattern */
    uint8_t growth[0x800];            /* by character: how much longer its other cases can be */
    bool any_growth;
    uint8_t pages[TWO_BYTE_LEADS][64];
    uint32_t page_sizes[TWO_BYTE_LEADS];
};

size_t rki_fold_utf8(uint8_t *to, const uint8_t *text, size_t len)
{
    size_t written = 0;
    for (size_t at = 0; at < len;) {
        const struct rki_character next = rki_utf8_decode(text + at, len - at);
        written += rki_utf8_encode(to + written, rki_case_fold(next.point));
        at += next.len;
        RKI_ASSERT(next.len != 0 && written <= at);
    }
    RKI_COUNT(RKI_WORK_COPIED, len);
    return written;
}

size_t rki_unfolded_len(const uint8_t *text, size_t len, const uint8_t *folded, size_t folded_len,
                        size_t count)
{
    RKI_ASSERT(count <= folded_len);
    size_t at = 0;
    for (size_t folded_at = 0; folded_at < count;) {
        at += rki_max(rki_utf8_decode(text + at, len - at).len, 1);
        folded_at += rki_max(rki_utf8_decode(folded + folded_at, folded_len - folded_at).len, 1);
    }
    RKI_COUNT(RKI_WORK_COMPARED, at);
    return at;
}

static void note_characters(struct survey *survey, const uint8_t *text, size_t len)
{
    for (size_t at = 0; at < len;) {
        const struct rki_character next = rki_utf8_decode(text + at, len - at);
        RKI_ASSERT(next.len != 0 && (next.point < 0x80 || rki_case_fold(next.point) == next.point));
        if (next.point < CASED_POINTS && !(survey->held[next.point / 64] >> next.point % 64 & 1)) {
            survey->held[next.point / 64] |= UINT64_C(1) << next.point % 64;
        }
        at += next.len;
    }
}

/* The first character after `point` that folds to one of a pattern, or 0. */
static uint32_t next_asked_for(const struct survey *survey, uint32_t point)
{
    while (++point < CASED_POINTS) {
        const uint32_t folded = rki_case_fold(point);
        if (folded != point && survey->held[folded / 64] >> folded % 64 & 1) {
            return point;
        }
        /* The first block is ASCII's digits and signs. Every block without a case shares it. */
        if (rki_case_index[point / 64] == rki_case_index[0]) {
            point |= 63;
        }
    }
    return 0;
}

/* The entry for this character in its page (see folding.h), or 0 if no page can fold it. */
static uint8_t page_entry(uint32_t point)
{
    const uint32_t folded = rki_case_fold(point);
    const uint32_t lead_step = folded / 64 - point / 64;
    const bool fits = rki_utf8_len(point) == 2 && rki_utf8_len(folded) == 2 && lead_step < 4;
    return fits ? (uint8_t)(lead_step * 64 + (point ^ folded) % 64) : 0;
}

static void survey_cases(struct survey *survey)
{
    for (uint32_t point = 0x7f; (point = next_asked_for(survey, point)) != 0;) {
        const uint32_t folded = rki_case_fold(point);
        const uint32_t growth = rki_utf8_len(point) - rki_utf8_len(folded);
        if (growth != 0) {
            /* Only characters of up to three bytes shrink, and later ones are no shorter. */
            RKI_ASSERT(folded < sizeof survey->growth && growth >= survey->growth[folded]);
            survey->growth[folded] = (uint8_t)growth;
            survey->any_growth = true;
        } else if (page_entry(point) != 0) {
            survey->pages[point / 64][point % 64] = page_entry(point);
            survey->page_sizes[point / 64]++;
        }
    }
}

/* Chooses the pages with the most characters to fold, and takes them out of the survey. */
static void choose_pages(struct rki_folding *folding, struct survey *survey)
{
    while (folding->page_count < RKI_MAX_PAGES) {
        size_t fullest = 0;
        for (size_t page = 1; page < TWO_BYTE_LEADS; page++) {
            fullest = survey->page_sizes[page] > survey->page_sizes[fullest] ? page : fullest;
        }
        if (survey->page_sizes[fullest] == 0) {
            return;
        }
        survey->page_sizes[fullest] = 0;
        folding->page_leads[folding->page_count] = (uint8_t)(0xc0 + fullest);
        memcpy(folding->pages[folding->page_count++], survey->pages[fullest], 64);
    }
}

static void add_byte(struct rki_byte_buckets *buckets, uint8_t byte, uint8_t bucket)
{
    buckets->by_low_bits[byte % 128] |= bucket;
    buckets->by_nibbles[byte % 16] |= bucket;
    buckets->by_nibbles[16 + byte / 16] |= bucket;
}

static void add_pair(struct rki_pair_filter *filter, const uint8_t *bytes)
{
    uint8_t bucket = filter->lead.by_low_bits[bytes[0] % 128];
    if (bucket == 0) {
        bucket = (uint8_t)(1U << filter->lead_count++ % BUCKETS);
    }
    add_byte(&filter->lead, bytes[0], bucket);
    add_byte(&filter->second, bytes[1], bucket);
}

static void fill_filters(struct rki_folding *folding, const struct survey *survey)
{
    size_t count = 0;
    uint8_t first[RKI_UTF8_MAX_LEN] = {0};
    uint8_t last[RKI_UTF8_MAX_LEN] = {0};
    for (uint32_t point = 0x7f; (point = next_asked_for(survey, point)) != 0;) {
        rki_utf8_encode(last, point);
        if (count++ == 0) {
            memcpy(first, last, sizeof first);
        }
        add_pair(&folding->all, last);
        if (page_entry(point) == 0 || survey->page_sizes[point / 64] != 0) {
            add_pair(&folding->unpaged, last);
        }
    }
    if (count <= 2) {
        memcpy(folding->only_pairs[0], first, 2);
        memcpy(folding->only_pairs[1], last, 2);
    }
}

static uint64_t longest_spelling(const struct survey *survey, const uint8_t *pattern, size_t len)
{
    uint64_t longest = len;
    for (size_t at = 0; survey->any_growth && at < len;) {
        const struct rki_character next = rki_utf8_decode(pattern + at, len - at);
        longest += next.point < sizeof survey->growth ? survey->growth[next.point] : 0;
        at += next.len;
    }
    return longest;
}

bool rki_folding_init(struct rki_folding *folding, const uint8_t *patterns, const size_t *lengths,
                      size_t count, uint64_t *longest_match)
{
    struct survey *survey = rki_alloc_zeroed(1, sizeof *survey);
    if (survey == NULL) {
        return false;
    }
    for (size_t i = 0, at = 0; i < count; at += lengths[i++]) {
        note_characters(survey, patterns + at, lengths[i]);
    }
    survey_cases(survey);
    memset(folding, 0, sizeof *folding);
    choose_pages(folding, survey);
    fill_filters(folding, survey);
    *longest_match = 0;
    for (size_t i = 0, at = 0; i < count; at += lengths[i++]) {
        const uint64_t longest = longest_spelling(survey, patterns + at, lengths[i]);
        *longest_match = longest > *longest_match ? longest : *longest_match;
    }
    rki_free(survey);
    return true;
}
