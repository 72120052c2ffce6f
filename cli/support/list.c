#include "list.h"

#include <stdlib.h>
#include <string.h>

#include "input.h"
#include "messages.h"
#include "utf8.h"

void free_list(struct list *list)
{
    free(list->file.bytes);
    free((void *)list->patterns);
    free(list->lengths);
    free(list->line_numbers);
}

static void add_pattern(struct list *list, const char *pattern, size_t len, size_t line)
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

/* Each pattern is followed by a NUL. */
bool read_list(struct list *list, const char *path)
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
    size_t start = has_byte_order_mark(bytes, len) ? 3 : 0;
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
    if (list->count == 0) {
        (void)complain(list->name, "has no patterns, so nothing matches");
    }
    return true;
}

bool read_pairs(struct list *list, const char *path)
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

const char *replacement_of(const struct list *pairs, size_t index)
{
    return pairs->patterns[index] + pairs->lengths[index] + 1;
}

/* What follows the last LF is a pattern if it is not empty, and in a typed list always. */
static void split_at_line_feeds(struct list *list, const char *bytes, size_t len)
{
    list->encoding = encoding_of(bytes, len);
    for (size_t start = 0; start < len + list->typed;) {
        const char *end = memchr(bytes + start, '\n', len - start);
        const size_t line_len = end != NULL ? (size_t)(end - bytes) - start : len - start;
        add_pattern(list, bytes + start, line_len, list->count + 1);
        start += line_len + 1;
    }
}

bool read_exact_list(struct list *list, const char *path)
{
    struct input input = open_input(path);
    list->name = input.name;
    (void)read_rest(&input, &list->file, UINT64_MAX);
    list->utf16 = is_utf16(list->file.bytes, list->file.len);
    split_at_line_feeds(list, (const char *)list->file.bytes, list->file.len);
    return close_input(&input);
}

void take_typed_list(struct list *list, const char *argument, bool split)
{
    const size_t len = strlen(argument);
    list->name = "pattern";
    list->typed = true;
    if (split) {
        split_at_line_feeds(list, argument, len);
    } else {
        list->encoding = encoding_of(argument, len);
        add_pattern(list, argument, len, 1);
    }
}

bool check_utf8(const struct list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        if (!is_utf8(list->patterns[i], list->lengths[i])) {
            (void)complain(list->name,
                           "line %zu is not well-formed UTF-8; convert it first, as with iconv -f "
                           "%s -t UTF-8",
                           list->line_numbers[i], list->utf16 ? "UTF-16" : "WINDOWS-1252");
            return false;
        }
    }
    return true;
}

static bool is_quoted(const char *field, size_t len)
{
    return len > 2 && field[0] == '"' && field[len - 1] == '"';
}

/* What a pattern holds that looks like a plain space or like nothing, or NULL. */
static const char *invisible_part_of(const uint8_t *pattern, size_t len)
{
    if (is_ascii(pattern, len)) {
        return NULL;
    }
    for (size_t at = 0; at < len;) {
        const struct character next = decode_utf8(pattern + at, len - at);
        if (no_break_space_at(pattern, len, at) > 0) {
            return "a no-break space";
        }
        if (next.code == 0xfeff || next.code == 0x200b || next.code == 0xad) {
            return next.code == 0xfeff ? "a byte-order mark"
                   : next.code == 0xad ? "a soft hyphen"
                                       : "a zero-width space";
        }
        at += next.width;
    }
    return NULL;
}

/* What saving a file may have added to a pattern, which is not empty, or NULL. */
static const char *saved_part_of(const char *pattern, size_t len)
{
    static const char *const blanks[] = {" ", "\t", "\xc2\xa0"};
    if (memchr(pattern, '\r', len) != NULL) {
        return "a carriage return (lines end in CRLF or CR)";
    }
    for (size_t i = 0; i < COUNT_OF(blanks); i++) {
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

static bool warn_of_line(const struct list *list, size_t index)
{
    const char *pattern = list->patterns[index];
    const size_t len = list->lengths[index];
    const size_t line = list->line_numbers[index];
    if (len == 0 && !list->typed) {
        (void)complain("warning", "%s: line %zu is empty, and so is found in every line",
                       list->name, line);
        return true;
    }
    const char *part = list->typed ? NULL : saved_part_of(pattern, len);
    part = part != NULL ? part : invisible_part_of((const uint8_t *)pattern, len);
    if (part != NULL) {
        (void)complain("warning", "%s: line %zu has %s, which the text must have too", list->name,
                       line, part);
        return true;
    }
    const char *replacement = list->has_replacements ? replacement_of(list, index) : "";
    if (is_quoted(replacement, strlen(replacement))) {
        (void)complain("warning", "%s: line %zu has quotes around its replacement, which are kept",
                       list->name, line);
        return true;
    }
    return false;
}

bool warn_of_stray_parts(const struct list *list)
{
    if (list->utf16) {
        (void)complain("warning", "%s is UTF-16; %s", list->name, UTF16_ADVICE);
        return true;
    }
    for (size_t i = 0; i < list->count; i++) {
        if (warn_of_line(list, i)) {
            return true;
        }
    }
    return false;
}
