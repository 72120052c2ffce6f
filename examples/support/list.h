/* Reads a list of patterns or of pairs, one to a line, and warns of what would make them miss. */
#ifndef EXAMPLES_SUPPORT_LIST_H
#define EXAMPLES_SUPPORT_LIST_H

#include "encoding.h"
#include "input.h"
#include "program.h"

/* It starts as zeros. */
struct list {
    const char *name;
    struct buffer file;
    enum encoding encoding;
    bool has_replacements;
    const char **patterns;
    size_t *lengths;
    size_t *line_numbers;
    size_t count;
    size_t room;
};

static inline void free_list(struct list *list)
{
    free(list->file.bytes);
    free((void *)list->patterns);
    free(list->lengths);
    free(list->line_numbers);
}

static inline void add_pattern(struct list *list, const char *pattern, size_t len, size_t line)
{
    if (list->count == list->room) {
        list->room = 2 * list->room + 1;
        list->patterns = resize((void *)list->patterns, list->room, sizeof *list->patterns);
        list->lengths = resize(list->lengths, list->room, sizeof *list->lengths);
        list->line_numbers = resize(list->line_numbers, list->room, sizeof *list->line_numbers);
    }
    list->patterns[list->count] = pattern;
    list->lengths[list->count] = len;
    list->line_numbers[list->count++] = line;
}

/* Lines may end in LF, CRLF or CR. Blank ones and a UTF-8 byte-order mark are passed over. Each
 * pattern is followed by a NUL. False, with a message, if the list cannot be read. */
static inline bool read_list(struct list *list, const char *path)
{
    struct input input = open_input(path);
    while (read_text(&input, &list->file) > 0) {
    }
    if (!close_input(&input)) {
        return false;
    }
    list->name = input.name;
    char *bytes = (char *)list->file.bytes;
    const size_t len = list->file.len;
    bytes[len] = '\n'; /* the last read made room */
    size_t line = 1;
    size_t start = len >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    list->encoding = encoding_of(bytes + start, len - start);
    for (size_t end = start; end <= len; end++) {
        if (bytes[end] != '\n' && bytes[end] != '\r') {
            continue;
        }
        const bool half_of_crlf = bytes[end] == '\r' && bytes[end + 1] == '\n';
        bytes[end] = '\0';
        if (strspn(bytes + start, " \t") < end - start) {
            add_pattern(list, bytes + start, end - start, line);
        }
        line += !half_of_crlf;
        start = end + 1;
    }
    return true;
}

/* As read_list(), for lines of a pattern, a tab and a replacement. The empty columns that a
 * spreadsheet may add are passed over. */
static inline bool read_pairs(struct list *list, const char *path)
{
    if (!read_list(list, path)) {
        return false;
    }
    list->has_replacements = true;
    for (size_t i = 0; i < list->count; i++) {
        char *line = (char *)list->file.bytes + (list->patterns[i] - (char *)list->file.bytes);
        char *tab = memchr(line, '\t', list->lengths[i]);
        char *end = tab != NULL ? tab + 1 + strcspn(tab + 1, "\t") : NULL;
        const char *flaw = tab == NULL   ? "has no tab between a pattern and its replacement"
                           : tab == line ? "has an empty pattern"
                           : end + strspn(end, "\t") != line + list->lengths[i]
                               ? "has a third column, or a NUL in its replacement"
                               : NULL;
        if (flaw != NULL) {
            (void)complain(list->name, "line %zu %s", list->line_numbers[i], flaw);
            return false;
        }
        *end = '\0';
        list->lengths[i] = (size_t)(tab - line);
    }
    return true;
}

static inline const char *replacement_of(const struct list *pairs, size_t index)
{
    return pairs->patterns[index] + pairs->lengths[index] + 1;
}

static inline bool is_quoted(const char *field, size_t len)
{
    return len > 2 && field[0] == '"' && field[len - 1] == '"';
}

/* What an editor or a spreadsheet may have added to a pattern unseen, or NULL. */
static inline const char *stray_part_of(const char *pattern, size_t len)
{
    static const char *const blanks[] = {" ", "\t", "\xc2\xa0"};
    for (size_t i = 0; i < sizeof blanks / sizeof *blanks; i++) {
        const size_t width = strlen(blanks[i]);
        if (len >= width && memcmp(pattern + len - width, blanks[i], width) == 0) {
            return "a trailing blank";
        }
        if (len >= width && memcmp(pattern, blanks[i], width) == 0) {
            return "a leading blank";
        }
    }
    return is_quoted(pattern, len) ? "enclosing quotes" : NULL;
}

/* One warning at most. The patterns stay as they are, since they may be meant. */
static inline void warn_of_stray_parts(const struct list *list)
{
    if (list->count == 0) {
        (void)complain(list->name, "has no patterns, so nothing matches");
    }
    for (size_t i = 0; i < list->count; i++) {
        const char *part = stray_part_of(list->patterns[i], list->lengths[i]);
        if (part != NULL) {
            (void)complain("warning", "%s: line %zu has %s, which the text must have too",
                           list->name, list->line_numbers[i], part);
            return;
        }
        const char *replacement = list->has_replacements ? replacement_of(list, i) : "";
        if (is_quoted(replacement, strlen(replacement))) {
            (void)complain("warning",
                           "%s: line %zu has quotes around its replacement, which are kept",
                           list->name, list->line_numbers[i]);
            return;
        }
    }
}

#endif
