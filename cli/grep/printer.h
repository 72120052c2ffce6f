/* Prints lines and names in GNU grep's format. */
#ifndef CLI_GREP_PRINTER_H
#define CLI_GREP_PRINTER_H

#include "grep/matcher.h"

struct line {
    const uint8_t *start, *end; /* it includes its line end */
    uint64_t number, offset;
    bool selected; /* and not just context */
};

/* Prints the line, or under -o its matches, with `name` in front unless that is NULL. Returns false
 * if it left something out as binary, because it is not UTF-8 and the locale is. */
bool print_line(struct matcher *matcher, const char *name, const struct line *line);

void print_group_separator(void);

/* Prints what -c, -l or -L says of a file in which `count` lines were selected. */
void print_file_report(const struct grep_settings *settings, const char *name, bool name_files,
                       uint64_t count);

#endif
