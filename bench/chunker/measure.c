/* Runs librk's chunkers over a text. */
#include "chunker.h"

enum { LEAST_CHUNK = 64, CAPACITY = 256, CALIBRATIONS = 6 };

struct chunks chunks_for(struct bench_text text)
{
    return (struct chunks){text, bench_alloc(text.len / LEAST_CHUNK + CAPACITY, sizeof(uint64_t)),
                           0};
}

static void drain(struct chunks *chunks, rk_chunker *chunker)
{
    ptrdiff_t count;
    do {
        count = rk_chunker_next(chunker, chunks->ends + chunks->count, CAPACITY);
        chunks->count += (size_t)count;
    } while (count == CAPACITY);
}

void chunk_by_librk(struct chunks *chunks, rk_chunker *chunker, size_t piece_len)
{
    const struct bench_text text = chunks->text;
    chunks->count = 0;
    rk_chunker_reset(chunker);
    for (size_t at = 0, len; at < text.len; at += len) {
        len = piece_len < text.len - at ? piece_len : text.len - at;
        bench_require(rk_chunker_feed(chunker, text.bytes + at, len) == RK_STATUS_OK,
                      "cannot feed");
        drain(chunks, chunker);
    }
    bench_require(rk_chunker_finish(chunker) == RK_STATUS_OK, "cannot finish");
    drain(chunks, chunker);
}

rk_chunker *new_chunker(size_t min_size, uint64_t seed)
{
    rk_chunker *chunker;
    bench_require(rk_chunker_new(&chunker, min_size, seed) == RK_STATUS_OK,
                  "cannot make a chunker");
    return chunker;
}

size_t min_size_for(struct bench_text text, size_t count)
{
    struct chunks chunks = chunks_for(text);
    size_t min_size = text.len / count * 3 / 4;
    size_t best = min_size;
    size_t least_error = SIZE_MAX;
    for (size_t i = 0; i < CALIBRATIONS; i++) {
        rk_chunker *chunker = new_chunker(min_size, 0);
        chunk_by_librk(&chunks, chunker, SIZE_MAX);
        rk_chunker_free(chunker);
        const size_t error = chunks.count > count ? chunks.count - count : count - chunks.count;
        if (error < least_error) {
            least_error = error;
            best = min_size;
        }
        min_size = min_size * chunks.count / count;
    }
    free(chunks.ends);
    return best;
}
