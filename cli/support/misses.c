#include "misses.h"

#include <stdlib.h>

#include "messages.h"

/*
 * A second look at the text around a no-break space costs its bytes and LOOK_COST more. The looks
 * may cost FREE_COST and one in COST_SHARE of the text, so a text that is full of such spaces is
 * only sampled and is searched at nearly full speed.
 */
enum { LOOK_COST = 256, FREE_COST = 1 << 20, COST_SHARE = 64 };

struct miss_watch watch_for(const struct finder *finder, const struct list *list)
{
    return (struct miss_watch){
        .finder = finder, .list_name = list->name, .list_encoding = list->encoding};
}

/* Appends bytes[from..to) with a plain space for each no-break space. */
static void append_plain(struct buffer *window, const uint8_t *bytes, size_t len, size_t from,
                         size_t to)
{
    reserve(window, to - from);
    while (from < to) {
        const size_t width = no_break_space_at(bytes, len, from);
        window->bytes[window->len++] = width > 0 ? ' ' : bytes[from];
        from += width > 0 ? width : 1;
    }
}

/* Whether a match would cover the no-break space at `space`, were all such spaces plain ones. */
static bool hides_match(struct miss_watch *watch, const uint8_t *bytes, size_t len, size_t space)
{
    /* Each byte of a pattern may stand for three of the text. */
    const size_t reach = 3 * watch->finder->longest_phrase;
    watch->window.len = 0;
    append_plain(&watch->window, bytes, len, space > reach ? space - reach : 0, space);
    const size_t middle = watch->window.len;
    append_plain(&watch->window, bytes, len, space, len - space > reach ? space + reach : len);
    watch->spent += LOOK_COST + watch->window.len;

    watch->scan = watch->scan != NULL ? watch->scan : new_scan(watch->finder);
    scan_text(watch->scan, watch->window.bytes, watch->window.len);
    for (rk_match match; rk_scan_next(watch->scan, &match, 1) == 1 && match.start <= middle;) {
        if (match.start + match.length > middle) {
            return true;
        }
        watch->spent++;
    }
    return false;
}

void watch_text(struct miss_watch *watch, const char *name, const uint8_t *bytes, size_t len)
{
    if (watch->done) {
        return;
    }
    if (watch->list_encoding != ASCII_OR_BINARY) {
        survey_add(&watch->survey, bytes, len);
    }
    if (watch->finder->longest_phrase == 0) {
        return;
    }
    watch->watched += len;
    for (size_t at = 0; watch->spent < FREE_COST + watch->watched / COST_SHARE &&
                        (at = find_no_break_space(bytes, len, at)) < len;
         at++) {
        if (hides_match(watch, bytes, len, at)) {
            (void)complain("warning",
                           "%s has a no-break space where a pattern has a plain space, so it does "
                           "not match there",
                           name);
            watch->done = true;
            return;
        }
    }
}

void end_watched_text(struct miss_watch *watch, const char *name)
{
    watch->done = watch->done || warn_if_encodings_differ(watch->list_name, watch->list_encoding,
                                                          name, surveyed_encoding(&watch->survey));
    watch->survey = (struct survey){0};
}

void free_miss_watch(struct miss_watch *watch)
{
    rk_scan_free(watch->scan);
    free(watch->window.bytes);
}
