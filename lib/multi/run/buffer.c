#include "multi/run/buffer.h"

#include "multi/run/select.h"

/* Later rounds double, so an early match or a bad first choice of filter wastes little. */
enum { LEAST_FIND_SPAN = 128, FIRST_COUNT_SPAN = 1024 };

rk_status rki_buffer_find(const struct rki_set *set, const uint8_t *text, size_t len,
                          rk_match *first, size_t at)
{
    const struct rki_view view = {.bytes = text, .len = len, .final = true};
    struct rki_rounds rounds;
    rki_rounds_init(&rounds, set, NULL, rki_min(rki_max(at, LEAST_FIND_SPAN), RKI_BITMAP_STARTS));
    if (at != 0) {
        rki_choice_start(&rounds.choice, set->defaults.unskipped);
    }
    while (at < len && rounds.found.count == 0) {
        at = rki_round_run(&rounds, &view, at, len);
        if (set->patterns.words != RKI_WORDS_OFF) {
            rki_select_words(&rounds, &view);
        }
    }
    rki_rounds_destroy(&rounds);
    if (rounds.found.count == 0) {
        *first = (rk_match){0, 0, 0};
        return rounds.out_of_memory ? RK_STATUS_NO_MEMORY : RK_STATUS_NOT_FOUND;
    }
    *first = rki_first_match(set, rounds.found.nodes[0], rounds.origin + rounds.found.starts[0]);
    return RK_STATUS_OK;
}

rk_status rki_buffer_count(const struct rki_set *set, const uint8_t *text, size_t len, size_t at,
                           uint64_t counted, uint64_t *count)
{
    const struct rki_view view = {.bytes = text, .len = len, .final = true};
    struct rki_rounds rounds;
    rki_rounds_init(&rounds, set, NULL, FIRST_COUNT_SPAN);
    if (len <= set->direct_starts) {
        rki_choice_start(&rounds.choice, set->defaults.unskipped);
    }
    while (at < len) {
        at = rki_select_round(&rounds, &view, at, len);
        for (size_t i = 0; i < rounds.found.count; i++) {
            counted += rki_match_count(set, rounds.found.nodes[i]);
        }
    }
    rki_rounds_destroy(&rounds);
    if (rounds.out_of_memory) {
        return RK_STATUS_NO_MEMORY;
    }
    *count = counted;
    return RK_STATUS_OK;
}
