#include "finder.h"

#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "progress.h"

struct finder make_finder(const char *name, const char *const *patterns, const size_t *lengths,
                          size_t count, uint32_t flags)
{
    struct finder finder = {0};
    progress_set("preparing the patterns");
    /* Only a set takes whole words and UTF-8, and a set may have a single pattern. */
    if (count == 1 && (flags & (RK_WHOLE_WORDS | RK_UTF8)) == 0) {
        require_ok(rk_search_new(&finder.search, patterns[0], lengths[0], flags), name);
    } else {
        require_ok(rk_multi_new(&finder.multi, patterns, lengths, count, flags), name);
    }
    for (size_t i = 0; i < count; i++) {
        if (lengths[i] > finder.longest_phrase && memchr(patterns[i], ' ', lengths[i]) != NULL) {
            finder.longest_phrase = lengths[i];
        }
    }
    return finder;
}

struct finder make_list_finder(const struct list *list, uint32_t flags)
{
    if ((flags & RK_UTF8) != 0 && !check_utf8(list)) {
        exit(TROUBLE);
    }
    (void)warn_of_stray_parts(list);
    return make_finder(list->name, list->patterns, list->lengths, list->count, flags);
}

void free_finder(struct finder *finder)
{
    rk_search_free(finder->search);
    rk_multi_free(finder->multi);
}

rk_scan *new_scan(const struct finder *finder)
{
    rk_scan *scan = NULL;
    require_ok(finder->search != NULL ? rk_search_scan(&scan, finder->search)
                                      : rk_multi_scan(&scan, finder->multi),
               "searching");
    return scan;
}

void scan_text(rk_scan *scan, const uint8_t *bytes, size_t len)
{
    rk_scan_reset(scan);
    (void)rk_scan_feed(scan, bytes, len);
    (void)rk_scan_finish(scan);
}

uint32_t flag_of_option(int key)
{
    return key == 'i' ? RK_IGNORE_CASE : key == 'w' ? RK_WHOLE_WORDS : key == 'u' ? RK_UTF8 : 0;
}
