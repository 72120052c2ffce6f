/* The patterns of rk grep: which lines hold one, and where. */
#ifndef CLI_GREP_MATCHER_H
#define CLI_GREP_MATCHER_H

#include "grep/settings.h"
#include "support/finder.h"

/* The argument of an -e, or with `is_file` of an -f. */
struct pattern_source {
    const char *argument;
    bool is_file;
};

/* A place in the matches of some lines. */
struct match_cursor {
    rk_scan *scan;
    const uint8_t *text, *end; /* what the scan was given */
    rk_match matches[BATCH];
    size_t next, count;
    bool more; /* the scan may have matches after these */
};

/* What an empty pattern, which librk does not take, makes match. */
enum empty_pattern { NO_EMPTY_PATTERN, EVERY_LINE, LINES_WITH_AN_EMPTY_WORD };

struct matcher {
    const struct grep_settings *settings;
    struct finder finder;
    struct list described; /* only a name and an encoding, which stand for all the lists */
    size_t pattern_count, empty_count;
    enum empty_pattern empty_pattern;
    bool has_nul; /* some pattern does, so the user may well mean to search UTF-16 */
    bool warned;
    struct match_cursor lines, parts;
};

/* Ends the program with a message if a list cannot be read or holds a bad pattern. */
void prepare_matcher(struct matcher *matcher, const struct grep_settings *settings,
                     const struct pattern_source *sources, size_t count);

void free_matcher(struct matcher *matcher);

/* Both `begin` calls take whole lines, each with its line end, and need a line end at start[-1]. */

void begin_lines(struct matcher *matcher, const uint8_t *start, const uint8_t *end);

/* A place in the first matching line from `from` on, or NULL. `from` starts a line, and never goes
 * back. */
const uint8_t *next_matching_line(struct matcher *matcher, const uint8_t *from);

/* Lists the parts of one line that grep -o prints, and leaves the place in the lines alone. */
void begin_parts(struct matcher *matcher, const uint8_t *start, const uint8_t *end);

/* The first part from `from` on, with its length, or NULL. */
const uint8_t *next_part(struct matcher *matcher, const uint8_t *from, size_t *len);

#endif
