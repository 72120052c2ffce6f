#include "saved_forms.h"

#include <string.h>

#include "buffer.h"
#include "messages.h"

static void note_first(const char **first, const char *name)
{
    *first = *first != NULL ? *first : name;
}

/* Each of these notes one trait of a text, and returns whether it warned. */

static bool compare_width(struct saved_forms *forms, const char *name, bool utf16)
{
    if (utf16 && forms->by_words) {
        (void)complain("warning", "%s is UTF-16, in which words cannot be told; %s", name,
                       UTF16_ADVICE);
        return true;
    }
    note_first(utf16 ? &forms->utf16 : &forms->not_utf16, name);
    if (forms->utf16 == NULL || forms->not_utf16 == NULL) {
        return false;
    }
    (void)complain("warning", "%s is UTF-16 but %s is not, so their words do not match; %s",
                   forms->utf16, forms->not_utf16, UTF16_ADVICE);
    return true;
}

static bool compare_encoding(struct saved_forms *forms, const char *name, enum encoding encoding)
{
    for (size_t other = 0; other < COUNT_OF(forms->with_encoding); other++) {
        const char *earlier = forms->with_encoding[other];
        if (earlier != NULL &&
            warn_if_encodings_differ(earlier, (enum encoding)other, name, encoding)) {
            return true;
        }
    }
    note_first(&forms->with_encoding[encoding], name);
    return false;
}

static bool compare_line_end(struct saved_forms *forms, const char *name, const char *line_end)
{
    if (line_end == NULL) {
        return false;
    }
    note_first(&forms->with_line_end, name);
    note_first(&forms->line_end, line_end);
    if (strcmp(forms->line_end, line_end) == 0) {
        return false;
    }
    (void)complain("warning", "lines end in %s in %s but in %s in %s, so no match spans two lines",
                   forms->line_end, forms->with_line_end, line_end, name);
    return true;
}

static bool compare_spaces(struct saved_forms *forms, const char *name, const uint8_t *bytes,
                           size_t len)
{
    if (memchr(bytes, '\0', len) != NULL) {
        return false;
    }
    if (find_no_break_space(bytes, len, 0) < len) {
        note_first(&forms->with_no_break_spaces, name);
    } else if (memchr(bytes, ' ', len) != NULL) {
        note_first(&forms->with_plain_spaces_only, name);
    }
    if (forms->with_no_break_spaces == NULL || forms->with_plain_spaces_only == NULL) {
        return false;
    }
    (void)complain("warning",
                   "%s has a no-break space but %s has only plain spaces, which do not match it",
                   forms->with_no_break_spaces, forms->with_plain_spaces_only);
    return true;
}

void compare_saved_form(struct saved_forms *forms, const char *name, const uint8_t *bytes,
                        size_t len)
{
    if (forms->warned || len == 0) {
        return;
    }
    const size_t sample = len < SURVEY_SAMPLE ? len : SURVEY_SAMPLE;
    forms->warned =
        warn_if_fasta(name, bytes, len) || compare_width(forms, name, is_utf16(bytes, len)) ||
        compare_encoding(forms, name, encoding_of(bytes, len)) ||
        (!forms->by_words && (compare_line_end(forms, name, line_end_of(bytes, sample)) ||
                              compare_spaces(forms, name, bytes, len)));
}
