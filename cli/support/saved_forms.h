/* Warns, once, if texts that are compared with each other were saved in ways that hide matches. */
#ifndef CLI_SAVED_FORMS_H
#define CLI_SAVED_FORMS_H

#include "encoding.h"

/* The name of the first text that had each trait, or NULL. It starts as zeros. */
struct saved_forms {
    bool by_words; /* line ends and kinds of space then make no difference */
    bool warned;
    const char *utf16, *not_utf16;
    const char *with_encoding[UTF8_DECOMPOSED + 1];
    const char *with_line_end, *line_end;
    const char *with_no_break_spaces, *with_plain_spaces_only;
};

/* The name must stay valid for as long as texts are added. */
void compare_saved_form(struct saved_forms *forms, const char *name, const uint8_t *bytes,
                        size_t len);

#endif
