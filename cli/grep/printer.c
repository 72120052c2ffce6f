#include "printer.h"

#include "support/output.h"
#include "support/system.h"
#include "support/utf8.h"

static void put_separator(char separator)
{
    begin_colour(SEPARATOR_COLOUR);
    put_char(separator);
    end_colour();
}

static void put_file_name(const char *name)
{
    begin_colour(NAME_COLOUR);
    put_string(name);
    end_colour();
}

static void put_name_field(const struct grep_settings *settings, const char *name, char separator)
{
    put_file_name(name);
    if (settings->nul_after_name) {
        put_char('\0');
    } else {
        put_separator(separator);
    }
}

static void put_number_field(uint64_t number, char separator)
{
    begin_colour(NUMBER_COLOUR);
    put_number(number);
    end_colour();
    put_separator(separator);
}

/* Prints what stands before `len` bytes of the line, unless they must be left out as binary. */
static bool put_head(const struct grep_settings *settings, const char *name,
                     const struct line *line, const uint8_t *start, size_t len)
{
    const char separator = line->selected ? ':' : '-';
    if (settings->binary_files != BINARY_AS_TEXT && locale_is_utf8() && !is_utf8(start, len)) {
        return false;
    }
    if (name != NULL) {
        put_name_field(settings, name, separator);
    }
    if (settings->line_numbers) {
        put_number_field(line->number, separator);
    }
    if (settings->byte_offsets) {
        put_number_field(line->offset + (size_t)(start - line->start), separator);
    }
    return true;
}

static void put_match(const uint8_t *match, size_t len)
{
    begin_colour(MATCH_COLOUR);
    put_bytes(match, len);
    end_colour();
}

static bool print_matches_alone(struct matcher *matcher, const char *name, const struct line *line)
{
    size_t len = 0;
    begin_parts(matcher, line->start, line->end);
    for (const uint8_t *at = line->start; (at = next_part(matcher, at, &len)) != NULL; at += len) {
        if (!put_head(matcher->settings, name, line, at, len)) {
            return false;
        }
        put_match(at, len);
        put_char((char)matcher->settings->line_end);
    }
    return true;
}

/* Prints the line up to the end of its last match, and returns that place. */
static const uint8_t *put_highlighted(struct matcher *matcher, const struct line *line)
{
    const uint8_t *done = line->start;
    size_t len = 0;
    begin_parts(matcher, line->start, line->end);
    for (const uint8_t *at; (at = next_part(matcher, done, &len)) != NULL; done = at + len) {
        put_bytes(done, (size_t)(at - done));
        put_match(at, len);
    }
    return done;
}

bool print_line(struct matcher *matcher, const char *name, const struct line *line)
{
    const struct grep_settings *settings = matcher->settings;
    const bool has_matches = line->selected != settings->invert;
    bool complete;
    if (settings->only_matching) {
        complete = !has_matches || print_matches_alone(matcher, name, line);
    } else {
        complete = put_head(settings, name, line, line->start, (size_t)(line->end - line->start));
        if (complete) {
            const uint8_t *rest =
                has_matches && colour_is_on() ? put_highlighted(matcher, line) : line->start;
            put_bytes(rest, (size_t)(line->end - rest));
        }
    }
    if (settings->line_buffered) {
        flush_output();
    }
    return complete;
}

void print_group_separator(void)
{
    begin_colour(SEPARATOR_COLOUR);
    put_string("--");
    end_colour();
    put_char('\n');
}

void print_file_report(const struct grep_settings *settings, const char *name, bool name_files,
                       uint64_t count)
{
    if (settings->report == REPORT_COUNT) {
        if (name_files) {
            put_name_field(settings, name, ':');
        }
        put_number(count);
        put_char('\n');
    } else if (settings->report == (count > 0 ? REPORT_IF_MATCHED : REPORT_IF_UNMATCHED)) {
        put_file_name(name);
        put_char(settings->nul_after_name ? '\0' : '\n');
    }
    if (settings->line_buffered) {
        flush_output();
    }
}
