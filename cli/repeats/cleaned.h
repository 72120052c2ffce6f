/* Writes the files of a corpus into a new folder, without the spans that are cut from them. */
#ifndef CLI_REPEATS_CLEANED_H
#define CLI_REPEATS_CLEANED_H

#include <rk/repeats.h>

#include "support/corpus.h"

struct cleaned_files {
    const char *folder;
    const struct corpus *corpus;
    size_t shared_prefix;   /* the length of the folders that all the operands lie in */
    size_t file;            /* the files before it are written */
    size_t done;            /* the bytes of that file before it are in `kept`, or cut */
    bool examined, is_utf8; /* of that file, at its first span */
    struct buffer kept;
    bool failed;
};

/* Ends the program with a message unless the folder is new or empty. It makes nothing yet, so the
 * folder may lie inside one that is still to be read. The corpus is borrowed. */
struct cleaned_files plan_cleaned_files(const char *folder, const struct corpus *corpus,
                                        char *const *operands, int count);

/* The spans must come in the order of rk_repeats_next(). */
void cut_span(struct cleaned_files *cleaned, rk_span span);

/* Writes the remaining files. False, with messages, if any file could not be written. */
bool finish_cleaned_files(struct cleaned_files *cleaned);

#endif
