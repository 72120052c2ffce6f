/*
 * The reference search. Trying each pattern at each place is too slow for large sets, so the
 * patterns are sorted: all those that occur at a place are prefixes of the last pattern that does
 * not sort after the rest of the text. tests/scan/reference.c holds this to plain brute force.
 */
#include "searching.h"

/* A list stops at this many matches; one of LONG_MATCH bytes counts twice, and so on. */
enum { MATCH_BUDGET = 300000, LONG_MATCH = 256 };

const uint32_t search_flags[6] = {0,
                                  RK_IGNORE_CASE,
                                  RK_LEFTMOST_FIRST,
                                  RK_LEFTMOST_LONGEST,
                                  RK_IGNORE_CASE | RK_LEFTMOST_FIRST,
                                  RK_IGNORE_CASE | RK_LEFTMOST_LONGEST};

static size_t room_for(size_t count)
{
    size_t room = 64;
    while (room < count) {
        room *= 2;
    }
    return room;
}

static void *grow(void *array, size_t count, size_t new_count, size_t size)
{
    if (array == NULL || room_for(count) < new_count) {
        array = realloc(array, room_for(new_count) * size);
        REQUIRE(array != NULL, "out of memory");
    }
    return array;
}

uint8_t *pattern_set_add(struct pattern_set *set, const void *pattern, size_t len)
{
    set->bytes = grow(set->bytes, set->total_len, set->total_len + len, 1);
    set->lengths = grow(set->lengths, set->count, set->count + 1, sizeof *set->lengths);
    uint8_t *copy = memcpy(set->bytes + set->total_len, pattern, len);
    set->lengths[set->count++] = len;
    set->total_len += len;
    set->longest = len > set->longest ? len : set->longest;
    return copy;
}

void pattern_set_free(struct pattern_set *set)
{
    free(set->bytes);
    free(set->lengths);
    *set = (struct pattern_set){0};
}

void match_list_add(struct match_list *list, rk_match match)
{
    list->matches = grow(list->matches, list->count, list->count + 1, sizeof match);
    list->matches[list->count++] = match;
}

bool match_equals(rk_match a, rk_match b)
{
    return a.start == b.start && a.length == b.length && a.pattern == b.pattern;
}

struct entry {
    const uint8_t *bytes;
    size_t len;
    size_t index;
    const struct entry *prefix; /* the last entry before this one that it starts with */
};

static int compare_entries(const void *left, const void *right)
{
    const struct entry *a = left;
    const struct entry *b = right;
    const int order = memcmp(a->bytes, b->bytes, a->len < b->len ? a->len : b->len);
    return order != 0 ? order : (a->len > b->len) - (a->len < b->len);
}

static int compare_patterns(const void *left, const void *right)
{
    const rk_match *a = left;
    const rk_match *b = right;
    return (a->pattern > b->pattern) - (a->pattern < b->pattern);
}

static const struct entry *longest_prefix(const struct entry *before, const struct entry *whole)
{
    while (before != NULL &&
           (before->len > whole->len || memcmp(before->bytes, whole->bytes, before->len) != 0)) {
        before = before->prefix;
    }
    return before;
}

static struct entry *sort_entries(const struct pattern_set *set, const uint8_t *bytes)
{
    struct entry *entries = grow(NULL, 0, set->count, sizeof *entries);
    for (size_t i = 0; i < set->count; bytes += set->lengths[i++]) {
        entries[i] = (struct entry){bytes, set->lengths[i], i, NULL};
    }
    qsort(entries, set->count, sizeof *entries, compare_entries);
    for (size_t i = 1; i < set->count; i++) {
        entries[i].prefix = longest_prefix(&entries[i - 1], &entries[i]);
    }
    return entries;
}

static size_t count_not_after(const struct entry *entries, size_t count, const struct entry *rest)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (compare_entries(&entries[middle], rest) <= 0) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

static const struct entry *last_not_after(const struct entry *entries, size_t count,
                                          const struct entry *rest)
{
    const size_t before = count_not_after(entries, count, rest);
    return before == 0 ? NULL : &entries[before - 1];
}

static uint8_t *comparable_copy(const uint8_t *bytes, size_t len, uint32_t flags)
{
    uint8_t *copy = grow(NULL, 0, len, 1);
    for (size_t i = 0; i < len; i++) {
        const bool fold = (flags & RK_IGNORE_CASE) && bytes[i] >= 'A' && bytes[i] <= 'Z';
        copy[i] = fold ? (uint8_t)(bytes[i] - 'A' + 'a') : bytes[i];
    }
    return copy;
}

static void drop_past(struct match_list *list, size_t len)
{
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (list->matches[i].start + list->matches[i].length <= len) {
            list->matches[kept++] = list->matches[i];
        }
    }
    list->count = kept;
}

struct match_list reference_occurrences(const struct pattern_set *set, const uint8_t *text,
                                        size_t *len, uint32_t flags)
{
    uint8_t *patterns = comparable_copy(set->bytes, set->total_len, flags);
    uint8_t *comparable = comparable_copy(text, *len, flags);
    struct entry *entries = sort_entries(set, patterns);
    struct match_list list = {0};
    size_t at = 0;
    for (size_t cost = 0; at < *len && cost < MATCH_BUDGET; at++) {
        const struct entry rest = {.bytes = comparable + at, .len = *len - at};
        const size_t first = list.count;
        for (const struct entry *found =
                 longest_prefix(last_not_after(entries, set->count, &rest), &rest);
             found != NULL; found = found->prefix) {
            match_list_add(&list, (rk_match){at, found->len, found->index});
            cost += 1 + found->len / LONG_MATCH;
        }
        if (list.count > first + 1) {
            qsort(list.matches + first, list.count - first, sizeof(rk_match), compare_patterns);
        }
    }
    *len = at;
    drop_past(&list, at);
    free(entries);
    free(comparable);
    free(patterns);
    return list;
}

void reference_select(struct match_list *list, uint32_t flags)
{
    if (!(flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST))) {
        return;
    }
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        const rk_match match = list->matches[i];
        rk_match *last = kept == 0 ? NULL : &list->matches[kept - 1];
        if (last == NULL || match.start >= last->start + last->length) {
            list->matches[kept++] = match;
        } else if ((flags & RK_LEFTMOST_LONGEST) && match.start == last->start &&
                   match.length > last->length) {
            *last = match;
        }
    }
    list->count = kept;
}

struct open_starts {
    size_t *closes; /* if not NULL, in place of the rest */
    uint8_t *patterns;
    uint8_t *text;
    struct entry *entries;
    size_t count;
};

struct open_starts *open_starts_new(const struct pattern_set *set, const uint8_t *text, size_t len,
                                    uint32_t flags)
{
    struct open_starts *open = grow(NULL, 0, 1, sizeof *open);
    open->closes = NULL;
    open->patterns = comparable_copy(set->bytes, set->total_len, flags);
    open->text = comparable_copy(text, len, flags);
    open->entries = sort_entries(set, open->patterns);
    open->count = set->count;
    return open;
}

struct open_starts *open_starts_of_table(size_t *closes)
{
    struct open_starts *open = grow(NULL, 0, 1, sizeof *open);
    *open = (struct open_starts){0};
    open->closes = closes;
    return open;
}

void open_starts_free(struct open_starts *open)
{
    free(open->closes);
    free(open->entries);
    free(open->text);
    free(open->patterns);
    free(open);
}

/* If any pattern goes on from the bytes fed, the first that sorts after them does. */
bool open_starts_has(const struct open_starts *open, size_t start, size_t fed)
{
    if (open->closes != NULL) {
        return fed < open->closes[start];
    }
    const struct entry rest = {.bytes = open->text + start, .len = fed - start};
    const size_t next = count_not_after(open->entries, open->count, &rest);
    return next < open->count && open->entries[next].len > rest.len &&
           memcmp(open->entries[next].bytes, rest.bytes, rest.len) == 0;
}
