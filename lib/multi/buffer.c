#include "multi/buffer.h"

#include "multi/matches.h"

/* Later rounds double, so an early match or a bad first choice of filter wastes little. */
enum { LEAST_FIND_SPAN = 128, FIRST_COUNT_SPAN = 1024 };

rk_status rki_buffer_find(const rk_multi *multi, const uint8_t *text, size_t len, rk_match *first,
                          size_t at)
{
    *first = (rk_match){0, 0, 0};
    const struct rki_view view = {.bytes = text, .len = len, .final = true};
    struct rki_rounds rounds;
    rki_rounds_init(&rounds, multi, NULL,
                    rki_min(rki_max(at != 0 ? at : multi->defaults.find_span, LEAST_FIND_SPAN),
                            RKI_BITMAP_STARTS));
    const bool matched = rki_matches_find(&rounds, &view, at, first);
    rki_rounds_destroy(&rounds);
    return matched                ? RK_STATUS_OK
           : rounds.out_of_memory ? RK_STATUS_NO_MEMORY
                                  : RK_STATUS_NOT_FOUND;
}

rk_status rki_buffer_count(const rk_multi *multi, const uint8_t *text, size_t len, size_t at,
                           uint64_t counted, uint64_t *count)
{
    const struct rki_view view = {.bytes = text, .len = len, .final = true};
    struct rki_rounds rounds;
    rki_rounds_init(&rounds, multi, NULL, FIRST_COUNT_SPAN);
    while (at < len) {
        at = rki_matches_next_round(&rounds, &view, at, len);
        counted += rki_matches_count(&rounds, &view);
    }
    rki_rounds_destroy(&rounds);
    if (rounds.out_of_memory) {
        return RK_STATUS_NO_MEMORY;
    }
    *count = counted;
    return RK_STATUS_OK;
}
