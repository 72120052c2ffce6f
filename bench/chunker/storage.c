/* How much of a later version must be stored, given the chunks of an earlier one. */
#include "chunker.h"

enum { EDITS = 2000, EDITED_CHUNKS = 24 };

struct chunk {
    const uint8_t *bytes;
    size_t len;
    bool later; /* which version it is from */
};

static int compare_content(const struct chunk *a, const struct chunk *b)
{
    return a->len != b->len ? (a->len < b->len ? -1 : 1) : memcmp(a->bytes, b->bytes, a->len);
}

static int compare_chunks(const void *left, const void *right)
{
    const struct chunk *a = left;
    const struct chunk *b = right;
    const int order = compare_content(a, b);
    return order != 0 ? order : a->later - b->later;
}

struct added {
    size_t chunks, bytes;
};

/* The distinct chunks of versions[1] that versions[0] lacks. */
static struct added count_added(const struct chunks *versions)
{
    struct chunk *all = bench_alloc(versions[0].count + versions[1].count, sizeof *all);
    size_t count = 0;
    for (size_t v = 0; v < 2; v++) {
        for (size_t i = 0, start = 0; i < versions[v].count; start = versions[v].ends[i++]) {
            all[count++] =
                (struct chunk){versions[v].text.bytes + start, versions[v].ends[i] - start, v == 1};
        }
    }
    qsort(all, count, sizeof *all, compare_chunks);
    struct added added = {0, 0};
    for (size_t i = 0; i < count; i++) {
        if (all[i].later && (i == 0 || compare_content(&all[i - 1], &all[i]) != 0)) {
            added.chunks++;
            added.bytes += all[i].len;
        }
    }
    free(all);
    return added;
}

static struct added added_by_librk(struct chunks *versions, rk_chunker *chunker)
{
    chunk_by_librk(&versions[0], chunker, SIZE_MAX);
    chunk_by_librk(&versions[1], chunker, SIZE_MAX);
    return count_added(versions);
}

static void compare_versions(const char *name, struct chunks *versions, const struct sizes *sizes)
{
    struct bench_row row = {
        .unit = "MB", .peer = "FastCDC loop", .lower_is_better = true, .target = 1 / 1.03};
    if (versions[0].text.bytes != NULL && versions[1].text.bytes != NULL) {
        chunk_by_baseline(&versions[0], sizes);
        chunk_by_baseline(&versions[1], sizes);
        row.theirs = (double)count_added(versions).bytes * 1e-6;
        rk_chunker *chunker = new_chunker(min_size_for(versions[1].text, versions[1].count), 0);
        row.ours = (double)added_by_librk(versions, chunker).bytes * 1e-6;
        rk_chunker_free(chunker);
    }
    bench_report(row, "%s, %s: new bytes", name, sizes->name);
}

void run_versions(void)
{
    static const struct {
        const char *name, *earlier, *later;
    } pairs[] = {
        {"libstdc++ 11 to 12", "older-code", "code"},
        {"lto1 to cc1", "lto1", "cc1"},
        {"an updated database", "database", "updated-database"},
        {"two releases of Linux", "linux-old", "linux"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        struct chunks versions[] = {chunks_for(load_input(pairs[i].earlier)),
                                    chunks_for(load_input(pairs[i].later))};
        for (size_t k = 0; k < SIZE_CHOICES; k++) {
            compare_versions(pairs[i].name, versions, &size_choices[k]);
        }
        for (size_t v = 0; v < 2; v++) {
            free(versions[v].text.bytes);
            free(versions[v].ends);
        }
    }
}

/* The mean number of new chunks after a byte is inserted near the middle of an excerpt. */
static double chunks_changed(struct bench_text text, size_t min_size)
{
    const size_t len = EDITED_CHUNKS * min_size;
    const struct bench_text edited = {bench_alloc(len + 1, 1), len + 1};
    struct chunks versions[] = {chunks_for((struct bench_text){NULL, len}), chunks_for(edited)};
    rk_chunker *chunker = new_chunker(min_size, 0);
    uint64_t seed = 1;
    size_t changed = 0;
    for (size_t i = 0; i < EDITS; i++) {
        uint8_t *excerpt = text.bytes + bench_random(&seed) % (text.len - len);
        const size_t at = len / 3 + bench_random(&seed) % (len / 3);
        memcpy(edited.bytes, excerpt, at);
        edited.bytes[at] = (uint8_t)bench_random(&seed);
        memcpy(edited.bytes + at + 1, excerpt + at, len - at);
        versions[0].text.bytes = excerpt;
        changed += added_by_librk(versions, chunker).chunks;
    }
    rk_chunker_free(chunker);
    free(versions[0].ends);
    free(versions[1].ends);
    free(edited.bytes);
    return (double)changed / (double)EDITS;
}

void run_edits(void)
{
    static const char *const inputs[] = {"code", "binary", "database", "log"};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        const struct bench_text text = load_input(inputs[i]);
        struct bench_row row = {.unit = "chunks",
                                .peer = "the least possible",
                                .lower_is_better = true,
                                .target = 1 / 1.02};
        if (text.bytes != NULL) {
            row.ours = chunks_changed(text, size_choices[0].maxima_min);
            row.theirs = 1;
        }
        bench_report(row, "%s, 10 KB: changed by an inserted byte", inputs[i]);
        free(text.bytes);
    }
}
