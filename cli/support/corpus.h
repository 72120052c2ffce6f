/* Whole files in memory, back to back, as librk takes a column of texts. */
#ifndef CLI_CORPUS_H
#define CLI_CORPUS_H

#include "buffer.h"
#include "input.h"
#include "saved_forms.h"

struct corpus_file {
    char *name;
    bool standard; /* it is standard input */
    uint32_t permissions;
};

/* It starts as zeros. */
struct corpus {
    struct buffer all;
    struct corpus_file *files;
    uint64_t *offsets; /* count + 1 of them, once there is a file */
    size_t count;
    size_t files_room, offsets_room;
    struct saved_forms forms;
    bool text_only; /* a file that holds a NUL is passed over, unless it is UTF-16 */
};

/* Reads a file of at most `limit` bytes. If the input fails, the corpus stays as it was. */
void add_to_corpus(struct corpus *corpus, struct input *input, uint64_t limit);

void free_corpus(struct corpus *corpus);

static inline const uint8_t *file_bytes(const struct corpus *corpus, size_t file)
{
    return corpus->all.bytes + corpus->offsets[file];
}

static inline size_t file_size(const struct corpus *corpus, size_t file)
{
    return (size_t)(corpus->offsets[file + 1] - corpus->offsets[file]);
}

#endif
