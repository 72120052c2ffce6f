/* Patterns prepared in whichever of librk's two forms suits them. */
#ifndef CLI_FINDER_H
#define CLI_FINDER_H

#include <stdbool.h>

#include <rk/rk.h>

#include "list.h"

/* How many matches, spans or chunk ends are taken from librk in one call. */
enum { BATCH = 256 };

struct finder {
    rk_search *search; /* one of these two is NULL */
    rk_multi *multi;
    size_t longest_phrase; /* the length of the longest pattern with a space in it, or 0 */
};

/* Ends the program with a message that begins with `name` if librk refuses the patterns. */
struct finder make_finder(const char *name, const char *const *patterns, const size_t *lengths,
                          size_t count, uint32_t flags);

/* The same for a list, and a pattern that is not UTF-8 under RK_UTF8 is named by its line. It also
 * gives the list's warning. */
struct finder make_list_finder(const struct list *list, uint32_t flags);

void free_finder(struct finder *finder);

/* The caller frees the scan. */
rk_scan *new_scan(const struct finder *finder);

/* Starts a scan anew on a whole text. */
void scan_text(rk_scan *scan, const uint8_t *bytes, size_t len);

/* librk's flag for the options -i, -w and -u, and 0 for any other. */
uint32_t flag_of_option(int key);

#endif
