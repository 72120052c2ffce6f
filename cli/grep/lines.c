/*
 * The buffer holds some padding, a line end, the lines that -B may still need, and then the bytes
 * that are not yet searched. Each read is searched up to its last line end, so a line is looked at
 * once, however many reads it takes. Places in the input are offsets from its start.
 */
#include "lines.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "grep/printer.h"
#include "support/messages.h"
#include "support/utf8.h"

/* The system copies a file faster to an address that is a multiple of this. */
enum { READ_ALIGNMENT = 64 };

/* GNU grep reads this much at a time, and prints no line from a read that holds a NUL. */
enum { GNU_READ_SIZE = 96 * 1024 };

struct search {
    struct searcher *searcher;
    const struct grep_settings *settings;
    const char *name; /* for the front of each line, or NULL */

    size_t front;         /* where the input's bytes begin in the buffer */
    uint64_t held_from;   /* the offset of the first of them */
    size_t kept;          /* how many bytes of searched lines the last discard kept */
    uint64_t searched_to; /* the start of a line, as are the next three */
    uint64_t counted_to;
    uint64_t printed_to;
    uint64_t selected_to;

    uint64_t lines_counted;
    uint64_t selected, limit; /* numbers of lines */
    size_t context_owed;      /* lines after the last selected one that are still to be printed */
    bool prints;
    bool has_printed;
    bool binary;    /* a NUL has been read */
    bool hid_match; /* a line was left out as binary */
};

static const uint8_t *place_of(const struct search *search, uint64_t offset)
{
    return search->searcher->held.bytes + search->front + (offset - search->held_from);
}

static uint64_t offset_of(const struct search *search, const uint8_t *place)
{
    return search->held_from + (size_t)(place - search->searcher->held.bytes) - search->front;
}

/* The start of the line that holds `place`, or `floor` if that is later. */
static const uint8_t *line_start(const struct search *search, const uint8_t *floor,
                                 const uint8_t *place)
{
    const size_t found =
        rk_search_rfind(search->searcher->line_end, floor, (size_t)(place - floor));
    return found == RK_NO_MATCH ? floor : floor + found + 1;
}

/* The start of the line after the one that holds `place`, which ends before `end`. */
static const uint8_t *next_line(const struct search *search, const uint8_t *place,
                                const uint8_t *end)
{
    return (const uint8_t *)memchr(place, search->settings->line_end, (size_t)(end - place)) + 1;
}

static void count_lines_to(struct search *search, const uint8_t *place)
{
    const uint64_t offset = offset_of(search, place);
    if (search->settings->line_numbers && offset > search->counted_to) {
        search->lines_counted +=
            rk_search_count(search->searcher->line_end, place_of(search, search->counted_to),
                            (size_t)(offset - search->counted_to));
        search->counted_to = offset;
    }
}

static void print(struct search *search, const uint8_t *start, const uint8_t *end, bool selected)
{
    count_lines_to(search, start);
    const struct line line = {start, end, ++search->lines_counted, offset_of(search, start),
                              selected};
    search->hid_match |= !print_line(search->searcher->matcher, search->name, &line);
    search->printed_to = search->counted_to = offset_of(search, end);
    search->has_printed = true;
}

/* Prints the context that is owed, as far as `end`. */
static void print_context_after(struct search *search, const uint8_t *end)
{
    for (; search->context_owed > 0 && search->printed_to < offset_of(search, end);
         search->context_owed--) {
        const uint8_t *start = place_of(search, search->printed_to);
        print(search, start, next_line(search, start, end), false);
    }
}

/* Where the context before the line at `start` begins. No line is printed twice. */
static const uint8_t *context_start(const struct search *search, const uint8_t *start)
{
    const uint64_t earliest =
        search->printed_to > search->held_from ? search->printed_to : search->held_from;
    const uint8_t *floor = place_of(search, earliest);
    for (size_t lines = 0; lines < search->settings->before && start > floor; lines++) {
        start = line_start(search, floor, start - 1);
    }
    return start;
}

static void print_with_context(struct search *search, const uint8_t *start, const uint8_t *end)
{
    if (search->settings->separate_groups) {
        print_context_after(search, start);
        const uint8_t *line = context_start(search, start);
        const bool adjoins = search->has_printed && offset_of(search, line) == search->printed_to;
        if (search->searcher->has_selected && !adjoins) {
            print_group_separator();
        }
        for (const uint8_t *next; line < start; line = next) {
            next = next_line(search, line, start);
            print(search, line, next, false);
        }
        search->context_owed = search->settings->after;
    }
    print(search, start, end, true);
}

/* Selects the line that holds `place` and ends at `end`. It starts no earlier than `floor`. */
static void select_line(struct search *search, const uint8_t *floor, const uint8_t *place,
                        const uint8_t *end)
{
    if (search->prints) {
        print_with_context(search, line_start(search, floor, place), end);
    } else {
        search->hid_match |= search->binary;
    }
    search->searcher->has_selected = true;
    search->selected_to = offset_of(search, end);
    search->selected++;
}

static void search_block(struct search *search, const uint8_t *from, const uint8_t *end)
{
    struct matcher *matcher = search->searcher->matcher;
    begin_lines(matcher, from, end);
    while (from < end && search->selected < search->limit) {
        const uint8_t *match = next_matching_line(matcher, from);
        if (search->settings->invert) {
            const uint8_t *stop = match != NULL ? line_start(search, from, match) : end;
            for (const uint8_t *next; from < stop && search->selected < search->limit;
                 from = next) {
                next = next_line(search, from, stop);
                select_line(search, from, from, next);
            }
        }
        if (match == NULL) {
            break;
        }
        const uint8_t *next = next_line(search, match, end);
        if (!search->settings->invert) {
            select_line(search, from, match, next);
        }
        from = next;
    }
    print_context_after(search, end);
    search->searched_to = offset_of(search, end);
}

/* Keeps only the buffer's last `len` bytes, and pads them so that the next read is aligned. */
static void keep_last(struct search *search, size_t len)
{
    struct buffer *held = &search->searcher->held;
    reserve(held, READ_ALIGNMENT + READ_SIZE + 1);
    search->front = READ_ALIGNMENT - ((uintptr_t)held->bytes + len) % READ_ALIGNMENT;
    memmove(held->bytes + search->front, held->bytes + held->len - len, len);
    held->bytes[search->front - 1] = search->settings->line_end;
    held->len = search->front + len;
}

/* Drops the searched lines that no context needs. That costs as much as the lines that stay, so it
 * waits until as many bytes again have been searched, which keeps the total linear for any -B. */
static void discard_searched(struct search *search)
{
    const struct buffer *held = &search->searcher->held;
    if ((search->searched_to - search->held_from) / 2 < search->kept) {
        return;
    }
    const uint8_t *end = place_of(search, search->searched_to);
    const uint8_t *keep = search->prints ? context_start(search, end) : end;
    if (search->prints) {
        count_lines_to(search, keep);
    }
    search->kept = (size_t)(end - keep);
    search->held_from = offset_of(search, keep);
    keep_last(search, (size_t)(held->bytes + held->len - keep));
}

/* How many of some fresh bytes come before the block that holds their first NUL, if one counts. */
static size_t length_before_nuls(const struct search *search, const uint8_t *bytes, size_t len)
{
    const struct grep_settings *settings = search->settings;
    const bool counts = settings->binary_files != BINARY_AS_TEXT && settings->line_end != '\0';
    const uint8_t *nul = counts ? memchr(bytes, '\0', len) : NULL;
    return nul != NULL ? (size_t)(nul - bytes) / GNU_READ_SIZE * GNU_READ_SIZE : len;
}

/* As in GNU grep, the rest of the input is binary from here on, and NUL ends a line as LF does. */
static void treat_as_binary(struct search *search, uint8_t *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        bytes[i] = bytes[i] == '\0' ? '\n' : bytes[i];
    }
    if (search->prints && search->selected < search->limit) {
        search->limit = search->selected + 1;
    }
    if (search->settings->binary_files == BINARY_AS_NO_MATCH) {
        search->selected = search->limit = 0;
    }
    search->binary = true;
    search->prints = false;
    search->context_owed = 0;
}

/* What is wrong with the way in which a text was saved, judged by its opening; or NULL. */
static const char *flaw_in_opening(const struct searcher *searcher, const uint8_t *bytes,
                                   size_t len)
{
    const struct grep_settings *settings = searcher->settings;
    if (settings->line_end == '\0') {
        return NULL;
    }
    if (is_utf16(bytes, len)) {
        const bool meant =
            searcher->matcher->has_nul || settings->binary_files == BINARY_AS_NO_MATCH;
        return meant ? NULL : "is UTF-16, in which the patterns do not match; " UTF16_ADVICE;
    }
    if (memchr(bytes, '\n', len) == NULL && len > 0 && memchr(bytes, '\r', len - 1) != NULL &&
        line_end_of(bytes, len) != NULL) {
        return "ends its lines in CR alone, so it counts as one line";
    }
    if (!settings->whole_lines) {
        return NULL;
    }
    const char *line_end = line_end_of(bytes, len);
    if (line_end != NULL && strcmp(line_end, "CRLF") == 0) {
        return "ends its lines in CRLF, and under -x a pattern must have the CR too";
    }
    return has_byte_order_mark(bytes, len)
               ? "begins with a byte-order mark, which under -x a pattern must have too"
               : NULL;
}

static void watch_read(struct searcher *searcher, struct input *input, const uint8_t *bytes,
                       size_t len)
{
    const char *flaw =
        input->started || searcher->watch.done ? NULL : flaw_in_opening(searcher, bytes, len);
    input->started = true;
    if (flaw != NULL) {
        (void)complain("warning", "%s %s", input->name, flaw);
        searcher->watch.done = true;
    }
    watch_text(&searcher->watch, input->name, bytes, len);
}

static bool wants_more(const struct search *search)
{
    return search->selected < search->limit || search->context_owed > 0;
}

/* Searches the lines that end among the fresh bytes, and returns whether there are any. */
static bool search_fresh(struct search *search, const uint8_t *fresh, size_t len)
{
    const uint8_t *end = line_start(search, fresh, fresh + len);
    if (end > fresh) {
        search_block(search, place_of(search, search->searched_to), end);
    }
    return end > fresh;
}

static void search_next_read(struct search *search, struct input *input)
{
    struct buffer *held = &search->searcher->held;
    size_t len = read_bytes(input, held);
    uint8_t *fresh = held->bytes + held->len - len;
    watch_read(search->searcher, input, fresh, len);
    if (input->ended && held->bytes[held->len - 1] != search->settings->line_end) {
        held->bytes[held->len++] = search->settings->line_end;
        len = 1;
    }
    const size_t text_len = length_before_nuls(search, fresh, len);
    bool searched = search_fresh(search, fresh, text_len);
    if (text_len < len && (text_len == 0 || wants_more(search))) {
        treat_as_binary(search, fresh + text_len, len - text_len);
        searched |= search_fresh(search, fresh + text_len, len - text_len);
    }
    if (searched) {
        discard_searched(search);
    }
}

/* Leaves standard input where GNU grep does, for whichever program reads it next: after the last
 * line that -m allowed, or else at its end. */
static void position_standard_input(struct search *search, struct input *input, off_t origin)
{
    struct buffer *held = &search->searcher->held;
    if (search->selected == search->settings->max_count) {
        const uint64_t size = (uint64_t)input->status.st_size;
        const uint64_t target = (uint64_t)origin + search->selected_to;
        (void)lseek(input->descriptor, (off_t)(target < size ? target : size), SEEK_SET);
    } else if (origin >= 0) {
        (void)lseek(input->descriptor, 0, SEEK_END);
    } else {
        /* Otherwise the program that writes into the pipe would be killed. */
        do {
            held->len = 0;
        } while (read_bytes(input, held) > 0);
    }
}

uint64_t search_lines(struct searcher *searcher, struct input *input, bool name_lines)
{
    const struct grep_settings *settings = searcher->settings;
    const bool counts = settings->report == REPORT_LINES || settings->report == REPORT_COUNT;
    struct search search = {
        .searcher = searcher,
        .settings = settings,
        .name = name_lines ? input->name : NULL,
        .limit = counts || settings->max_count == 0 ? settings->max_count : 1,
        .prints = settings->report == REPORT_LINES,
    };
    const off_t origin = input->standard ? lseek(input->descriptor, 0, SEEK_CUR) : 0;
    searcher->held.len = 0;
    keep_last(&search, 0);
    show_progress_unless_live(input, "searching");
    do {
        search_next_read(&search, input);
    } while (wants_more(&search) && !input->ended && !input->failed);
    end_watched_text(&searcher->watch, input->name);

    if (settings->report == REPORT_LINES && settings->binary_files == BINARY_AS_BINARY &&
        search.hid_match) {
        (void)complain(input->name, "binary file matches");
    }
    if (input->standard && !input->failed && settings->positions_input) {
        position_standard_input(&search, input, origin);
    }
    return search.selected;
}

struct searcher make_searcher(struct matcher *matcher)
{
    struct searcher searcher = {
        .settings = matcher->settings,
        .matcher = matcher,
        .watch = watch_for(&matcher->finder, &matcher->described),
    };
    searcher.watch.done = matcher->warned || matcher->settings->no_warnings;
    require_ok(rk_search_new(&searcher.line_end, &matcher->settings->line_end, 1, 0), "searching");
    return searcher;
}

void free_searcher(struct searcher *searcher)
{
    rk_search_free(searcher->line_end);
    free_miss_watch(&searcher->watch);
    free(searcher->held.bytes);
}
