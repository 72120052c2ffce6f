/*
 * A scan runs over many lines at once, since no pattern holds a line end.
 *
 * Under -x each pattern gets a line end in front, so that it can match only where a line starts.
 * The longest pattern there is then the whole line if any is.
 */
#include "matcher.h"

#include <stdlib.h>
#include <string.h>
#include <wctype.h>

#include "support/messages.h"
#include "support/output.h"
#include "support/system.h"
#include "support/utf8.h"

/* Starting a scan anew costs about as much as listing the matches in this many bytes. */
enum { WORTH_A_RESTART = 1024 };

static uint32_t flags_for(const struct grep_settings *settings)
{
    const uint32_t flags = (settings->ignore_case ? RK_IGNORE_CASE : 0) |
                           (settings->whole_words && !settings->whole_lines ? RK_WHOLE_WORDS : 0);
    /* Any match selects a line, and the first pattern at a start is found sooner than the longest.
     */
    const bool needs_longest = settings->whole_lines || settings->only_matching || colour_is_on();
    return flags | (needs_longest ? RK_LEFTMOST_LONGEST : RK_LEFTMOST_FIRST) |
           (flags != 0 && locale_is_utf8() ? RK_UTF8 : 0);
}

/* The patterns of all the lists, back to back. */
struct packed_patterns {
    struct buffer bytes;
    size_t *lengths;
    size_t count, room;
};

static void pack_list(struct matcher *matcher, struct packed_patterns *packed,
                      const struct list *list)
{
    const struct grep_settings *settings = matcher->settings;
    for (size_t i = 0; i < list->count; i++) {
        const size_t len = list->lengths[i];
        const bool has_nul = memchr(list->patterns[i], '\0', len) != NULL;
        matcher->pattern_count++;
        matcher->empty_count += len == 0;
        matcher->has_nul |= has_nul;
        if ((len == 0 && !settings->whole_lines) || (has_nul && settings->line_end == '\0')) {
            continue;
        }
        append(&packed->bytes, &settings->line_end, settings->whole_lines);
        append(&packed->bytes, list->patterns[i], len);
        packed->lengths =
            make_room(packed->lengths, &packed->room, packed->count, sizeof *packed->lengths);
        packed->lengths[packed->count++] = settings->whole_lines + len;
    }
}

static void add_source(struct matcher *matcher, struct packed_patterns *packed,
                       struct pattern_source source)
{
    struct list list = {0};
    if (!source.is_file) {
        take_typed_list(&list, source.argument, true);
    } else if (!read_exact_list(&list, source.argument)) {
        exit(TROUBLE);
    }
    if ((flags_for(matcher->settings) & RK_UTF8) != 0 && !check_utf8(&list)) {
        exit(TROUBLE);
    }
    if (!matcher->warned && !matcher->settings->no_warnings) {
        matcher->warned = warn_of_stray_parts(&list);
    }
    if (matcher->described.encoding == ASCII_OR_BINARY) {
        matcher->described = (struct list){.name = list.name, .encoding = list.encoding};
    }
    pack_list(matcher, packed, &list);
    free_list(&list);
}

void prepare_matcher(struct matcher *matcher, const struct grep_settings *settings,
                     const struct pattern_source *sources, size_t count)
{
    struct packed_patterns packed = {0};
    matcher->settings = settings;
    for (size_t i = 0; i < count; i++) {
        add_source(matcher, &packed, sources[i]);
    }
    if (matcher->empty_count > 0 && !settings->whole_lines) {
        matcher->empty_pattern = settings->whole_words ? LINES_WITH_AN_EMPTY_WORD : EVERY_LINE;
    }

    const char **patterns = resize(NULL, packed.count, sizeof *patterns);
    for (size_t i = 0, start = 0; i < packed.count; start += packed.lengths[i++]) {
        patterns[i] = (const char *)packed.bytes.bytes + start;
    }
    matcher->finder =
        make_finder("patterns", patterns, packed.lengths, packed.count, flags_for(settings));
    free((void *)patterns);
    free(packed.lengths);
    free(packed.bytes.bytes);
}

void free_matcher(struct matcher *matcher)
{
    rk_scan_free(matcher->lines.scan);
    rk_scan_free(matcher->parts.scan);
    free_finder(&matcher->finder);
}

static void begin(struct matcher *matcher, struct match_cursor *cursor, const uint8_t *start,
                  const uint8_t *end)
{
    /* Under -x the scan starts at the line end before the first line, and leaves out the last. */
    const size_t shift = matcher->settings->whole_lines;
    cursor->scan = cursor->scan != NULL ? cursor->scan : new_scan(&matcher->finder);
    cursor->text = start - shift;
    cursor->end = end;
    cursor->next = cursor->count = 0;
    cursor->more = true;
    scan_text(cursor->scan, cursor->text, (size_t)(end - start));
}

/* Takes the next batch. The matches before `from` are not wanted, and a long line may have
 * millions, so the scan starts again at `from` if that lies far ahead. */
static void refill(struct matcher *matcher, struct match_cursor *cursor, const uint8_t *from)
{
    if (cursor->count > 0) {
        const rk_match last = cursor->matches[cursor->count - 1];
        if (from - (cursor->text + last.start + last.length) > WORTH_A_RESTART) {
            begin(matcher, cursor, from, cursor->end);
        }
    }
    cursor->next = 0;
    cursor->count = (size_t)rk_scan_next(cursor->scan, cursor->matches, BATCH);
    cursor->more = cursor->count == BATCH;
}

/* The first match from `from` on, which stays the next one; or NULL. */
static const uint8_t *peek(struct matcher *matcher, struct match_cursor *cursor,
                           const uint8_t *from, size_t *len)
{
    const size_t shift = matcher->settings->whole_lines;
    for (;;) {
        for (; cursor->next < cursor->count; cursor->next++) {
            const rk_match *match = &cursor->matches[cursor->next];
            const uint8_t *start = cursor->text + match->start + shift;
            *len = (size_t)match->length - shift;
            if (start >= from && (shift == 0 || start[*len] == matcher->settings->line_end)) {
                return start;
            }
        }
        if (!cursor->more) {
            return NULL;
        }
        refill(matcher, cursor, from);
    }
}

/* Whether the line has a place with no word character on either side. */
static bool has_empty_word(const uint8_t *line, size_t len)
{
    bool after_word = false;
    for (size_t at = 0; at < len;) {
        const struct character next = decode_utf8(line + at, locale_is_utf8() ? len - at : 1);
        const bool word =
            next.code == '_' || (next.code != STRAY_BYTE && iswalnum((wint_t)next.code));
        if (!word && !after_word) {
            return true;
        }
        after_word = word;
        at += next.width;
    }
    return !after_word;
}

void begin_lines(struct matcher *matcher, const uint8_t *start, const uint8_t *end)
{
    begin(matcher, &matcher->lines, start, end);
}

const uint8_t *next_matching_line(struct matcher *matcher, const uint8_t *from)
{
    if (matcher->empty_pattern == EVERY_LINE) {
        return from;
    }
    size_t len;
    const uint8_t *match = peek(matcher, &matcher->lines, from, &len);
    if (matcher->empty_pattern == LINES_WITH_AN_EMPTY_WORD) {
        const uint8_t *end = matcher->lines.end;
        while (from < (match != NULL ? match : end)) {
            const uint8_t *line_end =
                memchr(from, matcher->settings->line_end, (size_t)(end - from));
            if (has_empty_word(from, (size_t)(line_end - from))) {
                return from;
            }
            from = line_end + 1;
        }
    }
    return match;
}

void begin_parts(struct matcher *matcher, const uint8_t *start, const uint8_t *end)
{
    begin(matcher, &matcher->parts, start, end);
}

const uint8_t *next_part(struct matcher *matcher, const uint8_t *from, size_t *len)
{
    const uint8_t *part = peek(matcher, &matcher->parts, from, len);
    return part != NULL && *len > 0 ? part : NULL;
}
