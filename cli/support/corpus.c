#include "corpus.h"

#include <stdlib.h>
#include <string.h>

#include "progress.h"

void add_to_corpus(struct corpus *corpus, struct input *input, uint64_t limit)
{
    const size_t start = corpus->all.len;
    progress_set("reading");
    if (!read_rest(input, &corpus->all, limit)) {
        return;
    }
    const uint8_t *bytes = corpus->all.bytes + start;
    const size_t len = corpus->all.len - start;
    if (corpus->text_only && memchr(bytes, '\0', len) != NULL && !is_utf16(bytes, len)) {
        corpus->all.len = start;
        return;
    }
    const size_t index = corpus->count++;
    corpus->files = make_room(corpus->files, &corpus->files_room, index, sizeof *corpus->files);
    corpus->offsets =
        make_room(corpus->offsets, &corpus->offsets_room, index + 1, sizeof *corpus->offsets);
    corpus->files[index] = (struct corpus_file){
        .name = copy_string(input->name),
        .standard = input->standard,
        .permissions = S_ISREG(input->status.st_mode) ? input->status.st_mode & 0777U : 0666U,
    };
    corpus->offsets[index] = start;
    corpus->offsets[index + 1] = corpus->all.len;
    compare_saved_form(&corpus->forms, corpus->files[index].name, bytes, len);
}

void free_corpus(struct corpus *corpus)
{
    for (size_t i = 0; i < corpus->count; i++) {
        free(corpus->files[i].name);
    }
    free(corpus->files);
    free(corpus->offsets);
    free(corpus->all.bytes);
}
