/* Reads a list of patterns or of pairs, one to a line, and warns of what would make them miss. */
#ifndef CLI_LIST_H
#define CLI_LIST_H

#include "buffer.h"
#include "encoding.h"

/* It starts as zeros. */
struct list {
    const char *name;
    struct buffer file;
    enum encoding encoding;
    bool utf16; /* which only read_exact_list() lets pass */
    bool typed; /* on the command line, so its blanks and quotes are meant */
    bool has_replacements;
    const char **patterns;
    size_t *lengths;
    size_t *line_numbers;
    size_t count;
    size_t room;
};

void free_list(struct list *list);

/* The readers return false, with a message, if the list cannot be read. */

/* Lines may end in LF, CRLF or CR. Blank ones and a UTF-8 byte-order mark are passed over. */
bool read_list(struct list *list, const char *path);

/* As read_list(), for lines of a pattern, a tab and a replacement. The empty columns that a
 * spreadsheet may add are passed over. */
bool read_pairs(struct list *list, const char *path);

const char *replacement_of(const struct list *pairs, size_t index);

/* As grep reads a list: only LF ends a line, and every other byte belongs to a pattern. */
bool read_exact_list(struct list *list, const char *path);

/* A list from the command line: one pattern, or with `split` one for each of its lines. */
void take_typed_list(struct list *list, const char *argument, bool split);

/* False, with a message that names the line, if a pattern is not well-formed UTF-8. */
bool check_utf8(const struct list *list);

/* Warns of the first thing that an editor or a spreadsheet may have added unseen, and returns
 * whether there is one. The patterns stay as they are, since they may be meant. */
bool warn_of_stray_parts(const struct list *list);

#endif
