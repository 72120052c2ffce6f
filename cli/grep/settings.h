/* What the options of rk grep ask for. */
#ifndef CLI_GREP_SETTINGS_H
#define CLI_GREP_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum report { REPORT_LINES, REPORT_COUNT, REPORT_IF_MATCHED, REPORT_IF_UNMATCHED, REPORT_NOTHING };

enum binary_files { BINARY_AS_BINARY, BINARY_AS_TEXT, BINARY_AS_NO_MATCH };

struct grep_settings {
    /* Which lines are selected. */
    bool ignore_case, whole_words, whole_lines, invert;
    uint64_t max_count;
    uint8_t line_end; /* LF, or NUL under -z */
    enum binary_files binary_files;

    /* What is printed. */
    enum report report;
    bool line_numbers, byte_offsets, only_matching, nul_after_name;
    size_t before, after; /* lines of context */
    bool separate_groups; /* any context option was given, even with 0 */
    bool line_buffered;
    bool no_warnings;
    bool positions_input; /* standard input is left where the next reader expects it */
};

#endif
