#include "report.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "support/output.h"
#include "support/quoting.h"
#include "support/utf8.h"

/* Lines are counted once for each block of the corpus. A smaller block makes finding a line's
 * number quicker and the table larger. */
enum { BLOCK = 2048, EXCERPT = 60 };

struct pair_sum {
    size_t source;
    uint64_t symbols, passages;
};

static const char *unit_of(const struct report *report)
{
    return report->by_words ? "words" : "bytes";
}

static const char *name_of(const struct report *report, size_t file)
{
    return report->corpus->files[file].name;
}

void begin_report(struct report *report)
{
    const struct corpus *corpus = report->corpus;
    if (report->by_pair) {
        report->sums = resize(NULL, corpus->count, sizeof *report->sums);
        report->sum_of_source = resize(NULL, corpus->count, sizeof *report->sum_of_source);
        memset(report->sum_of_source, 0, corpus->count * sizeof *report->sum_of_source);
        return;
    }
    require_ok(rk_search_new(&report->line_feed, "\n", 1, 0), "counting lines");
    const size_t blocks = corpus->all.len / BLOCK;
    uint64_t *lines = report->lines_before_block = resize(NULL, blocks + 1, sizeof *lines);
    lines[0] = 0;
    for (size_t i = 0; i < blocks; i++) {
        lines[i + 1] =
            lines[i] + rk_search_count(report->line_feed, corpus->all.bytes + i * BLOCK, BLOCK);
    }
}

/* The number of line feeds before an offset in the whole corpus. */
static uint64_t lines_before(const struct report *report, size_t offset)
{
    const uint8_t *block = report->corpus->all.bytes + offset / BLOCK * BLOCK;
    return report->lines_before_block[offset / BLOCK] +
           rk_search_count(report->line_feed, block, offset % BLOCK);
}

static uint64_t line_at(const struct report *report, size_t file, size_t offset)
{
    const size_t file_start = (size_t)report->corpus->offsets[file];
    return lines_before(report, file_start + offset) - lines_before(report, file_start) + 1;
}

static bool is_blank(uint8_t byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/*
 * A copy of whole lines mostly takes in the line end before them and the indentation after them,
 * and may start inside a character. Its lines and its excerpt are those of what is left without
 * these, unless nothing is.
 */
static struct place visible_part(const struct report *report, struct place place)
{
    const uint8_t *bytes = file_bytes(report->corpus, place.file);
    struct place part = place;
    while (part.start < part.end && part.start - place.start < 3 && !report->by_words &&
           is_continuation(bytes[part.start])) {
        part.start++;
    }
    while (part.start < part.end && is_blank(bytes[part.start])) {
        part.start++;
    }
    while (part.start < part.end && is_blank(bytes[part.end - 1])) {
        part.end--;
    }
    return part.start < part.end ? part : place;
}

struct line_range {
    uint64_t first, last;
};

static struct line_range lines_of(const struct report *report, struct place place)
{
    const struct place part = visible_part(report, place);
    return (struct line_range){line_at(report, part.file, part.start),
                               line_at(report, part.file, part.end - 1)};
}

static void put_file(const struct report *report, size_t file)
{
    begin_colour(NAME_COLOUR);
    put_name_on_one_line(name_of(report, file));
    end_colour();
}

static void put_place(const struct report *report, struct place place)
{
    const struct line_range lines = lines_of(report, place);
    put_file(report, place.file);
    put_char(':');
    begin_colour(NUMBER_COLOUR);
    put_number(lines.first);
    if (lines.last != lines.first) {
        put_char('-');
        put_number(lines.last);
    }
    end_colour();
}

static void json_place(const struct report *report, struct place place, const char *const keys[5])
{
    const struct line_range lines = lines_of(report, place);
    json_name(keys[0], name_of(report, place.file));
    json_number(keys[1], lines.first);
    json_number(keys[2], lines.last);
    json_number(keys[3], place.start);
    json_number(keys[4], place.end - place.start);
}

static void print_passage(const struct report *report, const struct passage *passage)
{
    static const char *const copy_keys[] = {"file", "first_line", "last_line", "offset", "length"};
    static const char *const source_keys[] = {"source", "source_first_line", "source_last_line",
                                              "source_offset", "source_length"};
    const struct place part = visible_part(report, passage->copy);
    const uint8_t *excerpt = file_bytes(report->corpus, part.file) + part.start;
    const size_t shown = excerpt_length(excerpt, part.end - part.start, EXCERPT);
    if (report->json) {
        json_begin("copy");
        json_place(report, passage->copy, copy_keys);
        json_place(report, passage->source, source_keys);
        if (report->by_words) {
            json_number("words", passage->symbols);
        }
        json_string("excerpt", excerpt, shown);
        json_end();
        return;
    }
    put_place(report, passage->copy);
    put_format(": %" PRIu64 " %s from ", passage->symbols, unit_of(report));
    put_place(report, passage->source);
    put_string(": ");
    put_readable(excerpt, shown);
    put_string(shown < part.end - part.start ? "...\n" : "\n");
}

static void print_pair(const struct report *report, const struct pair_sum *sum)
{
    const size_t file = report->present_file;
    const uint64_t size = report->symbol_offsets[file + 1] - report->symbol_offsets[file];
    if (report->json) {
        json_begin("pair");
        json_name("file", name_of(report, file));
        json_name("source", name_of(report, sum->source));
        json_number(unit_of(report), size);
        json_number("copied", sum->symbols);
        json_number("passages", sum->passages);
        json_end();
        return;
    }
    put_file(report, file);
    put_format(": %" PRIu64 " of %" PRIu64 " %s (", sum->symbols, size, unit_of(report));
    put_percentage(sum->symbols, size);
    put_string(") from ");
    put_file(report, sum->source);
    put_format(" in %" PRIu64 " passage%s\n", sum->passages, sum->passages == 1 ? "" : "s");
}

/* The source that gave the most comes first, and of equals the earlier. */
static int compare_sums(const void *left, const void *right)
{
    const struct pair_sum *a = left;
    const struct pair_sum *b = right;
    if (a->symbols != b->symbols) {
        return a->symbols > b->symbols ? -1 : 1;
    }
    return (a->source > b->source) - (a->source < b->source);
}

static void print_sums(struct report *report)
{
    qsort(report->sums, report->sum_count, sizeof *report->sums, compare_sums);
    for (size_t i = 0; i < report->sum_count; i++) {
        print_pair(report, &report->sums[i]);
    }
    report->sum_count = 0;
}

static void add_to_sums(struct report *report, const struct passage *passage)
{
    const size_t source = passage->source.file;
    if (passage->copy.file != report->present_file) {
        print_sums(report);
        report->present_file = passage->copy.file;
    }
    /* The places are not cleared between files, so one counts only if its sum names the source. */
    size_t *place = &report->sum_of_source[source];
    if (*place >= report->sum_count || report->sums[*place].source != source) {
        *place = report->sum_count++;
        report->sums[*place] = (struct pair_sum){.source = source};
    }
    report->sums[*place].symbols += passage->symbols;
    report->sums[*place].passages++;
}

void report_passage(struct report *report, const struct passage *passage)
{
    report->copied += passage->symbols;
    if (report->by_pair) {
        add_to_sums(report, passage);
    } else {
        print_passage(report, passage);
    }
}

void end_report(struct report *report, size_t checked_count)
{
    const uint64_t all = checked_count == 0 ? 0 : report->symbol_offsets[checked_count];
    if (report->by_pair) {
        print_sums(report);
    }
    if (report->json) {
        json_begin("total");
        json_number("files", checked_count);
        json_number(unit_of(report), all);
        json_number("copied", report->copied);
        json_end();
    } else {
        put_format("%" PRIu64 " of %" PRIu64 " %s are copies (", report->copied, all,
                   unit_of(report));
        put_percentage(report->copied, all);
        put_string(")\n");
    }
    rk_search_free(report->line_feed);
    free(report->lines_before_block);
    free(report->sums);
    free(report->sum_of_source);
}
