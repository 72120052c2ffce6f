#include "common/runs.h"

#include "core/alloc.h"

enum { PROBES = 16 /* the places that rki_is_mostly_runs() looks at */ };

/* Two periods that both hold for a block belong to the same run, so the shortest will do. */
size_t rki_run_length(struct rki_text text, size_t position, size_t limit, bool fold)
{
    if (position < RKI_TEXT_BLOCK || text.len - position < RKI_TEXT_BLOCK) {
        return 0;
    }
    const uint64_t heeded = fold ? ~RKI_EVERY_BYTE(RKI_CASE_BIT) : UINT64_MAX;
    const uint8_t *here = text.bytes + position;
    for (size_t period = 1; period <= RKI_TEXT_BLOCK; period++) {
        if (((rki_load64(here) ^ rki_load64(here - period)) & heeded) == 0) {
            const size_t length =
                rki_agree_after(text, position, text, position - period, limit, fold);
            if (length >= RKI_TEXT_BLOCK) {
                return length;
            }
        }
    }
    return 0;
}

/* Where the run at a position ends. `known` is the answer for an earlier position, and may serve.
 */
static size_t end_of_run(struct rki_text text, size_t position, size_t known, bool fold)
{
    return known >= RKI_TEXT_BLOCK && known - RKI_TEXT_BLOCK >= position
               ? known
               : position + rki_run_length(text, position, SIZE_MAX, fold);
}

uint32_t *rki_run_ends(struct rki_text text, bool fold)
{
    const size_t blocks = text.len / RKI_TEXT_BLOCK + 1;
    uint32_t *ends = rki_alloc(blocks, sizeof *ends);
    for (size_t block = 0, end = 0; ends != NULL && block < blocks; block++) {
        const size_t position = block * RKI_TEXT_BLOCK;
        end = end_of_run(text, position, end, fold);
        ends[block] = (uint32_t)end;
    }
    return ends;
}

size_t rki_copied_windows(const struct rki_grams *windows, size_t first, size_t *run_end)
{
    RKI_ASSERT(first % RKI_TEXT_BLOCK == 0 && first < windows->count);
    const size_t position = rki_gram_position(windows, first);
    *run_end = end_of_run(windows->text, position, *run_end, windows->hasher->fold);
    const size_t run_windows =
        rki_text_windows((struct rki_text){windows->text.bytes + position, *run_end - position},
                         windows->hasher->width);
    const size_t most = rki_min(run_windows, windows->count - first);
    /* Each block needs the one before it in the text to be among the entries too. */
    size_t copied = 0;
    while (most - copied >= RKI_TEXT_BLOCK && first != 0 &&
           rki_gram_position(windows, first + copied - 1) + 1 ==
               rki_gram_position(windows, first + copied)) {
        copied += RKI_TEXT_BLOCK;
    }
    return copied;
}

bool rki_is_mostly_runs(struct rki_text text, size_t width, bool fold)
{
    /* A run of twice the width leaves only half of its windows out. */
    const size_t needed = 2 * (width + RKI_TEXT_BLOCK);
    size_t misses = 0;
    for (size_t probe = 1; probe <= PROBES && misses <= PROBES / 4; probe++) {
        misses += rki_run_length(text, text.len / (PROBES + 1) * probe, needed, fold) < needed;
    }
    return misses <= PROBES / 4;
}
