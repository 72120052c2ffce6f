/* The public calls: the protocol of feeding and draining, in front of two rules for cutting. */
#include <rk/chunker.h>

#include "chunker/fastcdc.h"
#include "chunker/maxima.h"
#include "core/alloc.h"
#include "core/debug.h"

enum rule { RULE_MAXIMA, RULE_FASTCDC };

struct rk_chunker {
    struct rki_piece piece;
    uint64_t start; /* of the chunk whose end comes next */
    enum rule rule;
    union {
        struct rki_maxima maxima;
        struct rki_fastcdc fastcdc;
    };
    struct rki_record_word record_words[]; /* for RULE_MAXIMA */
};

_Static_assert(sizeof(struct rk_chunker) <= 31 * 1024,
               "chunker.h promises 32 KiB, of which the set of records may need a little");

static rk_chunker *allocate(enum rule rule, size_t record_words)
{
    rk_chunker *chunker =
        rki_alloc_sparse(1, sizeof *chunker + record_words * sizeof *chunker->record_words);
    if (chunker != NULL) {
        chunker->rule = rule;
    }
    return chunker;
}

rk_status rk_chunker_new(rk_chunker **out, size_t min_size, uint64_t seed)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    if (!rki_maxima_accepts(min_size)) {
        return RK_STATUS_BAD_SIZE;
    }
    rk_chunker *chunker = allocate(RULE_MAXIMA, rki_maxima_words(min_size));
    if (chunker == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    rki_maxima_init(&chunker->maxima, min_size, seed, chunker->record_words);
    rk_chunker_reset(chunker);
    *out = chunker;
    return RK_STATUS_OK;
}

rk_status rk_chunker_new_fastcdc(rk_chunker **out, size_t min_size, size_t average_size,
                                 size_t max_size, uint32_t level, uint64_t seed)
{
    if (out == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    *out = NULL;
    const struct rki_fastcdc_sizes sizes = {min_size, average_size, max_size};
    if (!rki_fastcdc_accepts(sizes, level)) {
        return RK_STATUS_BAD_SIZE;
    }
    rk_chunker *chunker = allocate(RULE_FASTCDC, 0);
    if (chunker == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    rki_fastcdc_init(&chunker->fastcdc, sizes, level, seed);
    rk_chunker_reset(chunker);
    *out = chunker;
    return RK_STATUS_OK;
}

rk_status rk_chunker_feed(rk_chunker *chunker, const void *data, size_t len)
{
    if (chunker == NULL || (data == NULL && len != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    struct rki_piece *piece = &chunker->piece;
    if (piece->first != piece->end || piece->final) {
        return RK_STATUS_BAD_STATE;
    }
    piece->bytes = data;
    piece->end += len;
    return RK_STATUS_OK;
}

rk_status rk_chunker_finish(rk_chunker *chunker)
{
    if (chunker == NULL) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    chunker->piece.final = true;
    return RK_STATUS_OK;
}

/* What is left of a finished stream after the rule's last cut is a chunk too. */
static uint64_t next_end(rk_chunker *chunker)
{
    const struct rki_piece *piece = &chunker->piece;
    if (piece->final && chunker->start == piece->end) {
        return RKI_NO_CUT;
    }
    const uint64_t cut = chunker->rule == RULE_MAXIMA
                             ? rki_maxima_cut(&chunker->maxima, piece, chunker->start)
                             : rki_fastcdc_cut(&chunker->fastcdc, piece, chunker->start);
    return cut == RKI_NO_CUT && piece->final ? piece->end : cut;
}

ptrdiff_t rk_chunker_next(rk_chunker *chunker, uint64_t *ends, size_t capacity)
{
    if (chunker == NULL || (ends == NULL && capacity != 0)) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if (capacity == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    size_t count = 0;
    while (count < capacity) {
        const uint64_t end = next_end(chunker);
        if (end == RKI_NO_CUT) {
            chunker->piece.first = chunker->piece.end;
            break;
        }
        RKI_ASSERT(chunker->start < end && end <= chunker->piece.end);
        ends[count++] = chunker->start = end;
    }
    return (ptrdiff_t)count;
}

void rk_chunker_reset(rk_chunker *chunker)
{
    chunker->piece = (struct rki_piece){0};
    chunker->start = 0;
    if (chunker->rule == RULE_MAXIMA) {
        rki_maxima_restart(&chunker->maxima, 0);
    } else {
        rki_fastcdc_restart(&chunker->fastcdc, 0);
    }
}

void rk_chunker_free(rk_chunker *chunker)
{
    rki_free(chunker);
}
