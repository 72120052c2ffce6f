/*
 * Watches the texts that are searched, and warns once if the way in which one was saved hides
 * matches: its encoding is not the patterns', or it has a no-break space where a pattern has a
 * plain one.
 */
#ifndef CLI_MISSES_H
#define CLI_MISSES_H

#include "buffer.h"
#include "encoding.h"
#include "finder.h"

struct miss_watch {
    const struct finder *finder;
    const char *list_name;
    enum encoding list_encoding;
    bool done; /* a warning has been given, or none is wanted */
    struct survey survey;
    uint64_t watched, spent; /* bytes of text, and the cost of the second looks at them */
    rk_scan *scan;
    struct buffer window;
};

/* Of the list, only the name and the encoding are used. The finder is borrowed. */
struct miss_watch watch_for(const struct finder *finder, const struct list *list);

/* Call it for each piece of a text, and then end_watched_text(). */
void watch_text(struct miss_watch *watch, const char *name, const uint8_t *bytes, size_t len);
void end_watched_text(struct miss_watch *watch, const char *name);

void free_miss_watch(struct miss_watch *watch);

#endif
