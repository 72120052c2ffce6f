#include "memo.h"

#include <stdio.h>

static FILE *open_memo(const char *key, const char *mode)
{
    const char *folder = getenv("RK_BENCH_MEMO");
    char *path = NULL;
    if (folder == NULL) {
        return NULL;
    }
    bench_require(asprintf(&path, "%s/%s", folder, key) > 0, "out of memory");
    FILE *file = fopen(path, mode);
    bench_require(file != NULL || *mode == 'r', "cannot write %s", path);
    free(path);
    return file;
}

bool memo_recall(const char *key, void *figures, size_t size)
{
    FILE *file = open_memo(key, "rb");
    if (file == NULL) {
        return false;
    }
    const bool complete = fread(figures, size, 1, file) == 1 && fgetc(file) == EOF;
    (void)fclose(file);
    return complete;
}

void memo_keep(const char *key, const void *figures, size_t size)
{
    FILE *file = open_memo(key, "wb");
    if (file != NULL) {
        const bool written = fwrite(figures, size, 1, file) == 1;
        bench_require(fclose(file) == 0 && written, "cannot keep the peers' figures");
    }
}
