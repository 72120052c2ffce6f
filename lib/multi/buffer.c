#include "multi/buffer.h"

#include "multi/matches.h"

/* Later rounds double, so an early match or a bad first choice of filter wastes little. */
enum { FIRST_FIND_SPAN = 256, FIRST_COUNT_SPAN = 1024 };

rk_status rki_buffer_find_from(const rk_multi *multi, const uint8_t *text, size_t len, size_t at,
                               rk_match *first)
{
    const struct rki_view view = {.bytes = text, .len = len, .final = true};
    struct rki_rounds rounds;
    rki_rounds_init(&rounds, multi, NULL, rki_min(rki_max(at, FIRST_FIND_SPAN), RKI_BITMAP_STARTS));
    bool matched = false;
    while (!matched && at < len) {
        at = rki_round_run(&rounds, &view, at, len);
        for (size_t i = 0; !matched && i < rounds.found.count; i++) {
            const struct rki_site site = rki_found_site(&rounds, &view, i);
            matched = rki_first_at(multi, rounds.found.nodes[i], &site, first);
        }
    }
    rki_rounds_destroy(&rounds);
    return matched                ? RK_STATUS_OK
           : rounds.out_of_memory ? RK_STATUS_NO_MEMORY
                                  : RK_STATUS_NOT_FOUND;
}

static RKI_NOINLINE rk_status count_from(const rk_multi *multi, const uint8_t *text, size_t len,
                                         struct rki_direct_progress progress, uint64_t *count)
{
    const struct rki_view view = {.bytes = text, .len = len, .final = true};
    struct rki_rounds rounds;
    rki_rounds_init(&rounds, multi, NULL, FIRST_COUNT_SPAN);
    uint64_t total = progress.listed;
    for (size_t at = progress.at; at < len;) {
        at = rki_matches_next_round(&rounds, &view, at, len);
        total += rki_matches_count(&rounds, &view);
    }
    rki_rounds_destroy(&rounds);
    if (rounds.out_of_memory) {
        return RK_STATUS_NO_MEMORY;
    }
    *count = total;
    return RK_STATUS_OK;
}

rk_status rki_buffer_count(const rk_multi *multi, const uint8_t *text, size_t len, uint64_t *count)
{
    struct rki_direct_progress progress = {0, 0};
    if (len <= multi->defaults.list_starts) {
        const struct rki_block block = rki_direct_seek(multi, text, len, 0, len);
        progress = rki_set_direct_kernels()->list(multi, &(struct rki_span){text, len, 0, len},
                                                  block, 0, NULL, SIZE_MAX);
    }
    if (progress.at < len) {
        return count_from(multi, text, len, progress, count);
    }
    *count = progress.listed;
    return RK_STATUS_OK;
}
