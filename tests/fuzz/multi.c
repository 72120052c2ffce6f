#include "input.h"
#include "multi/insides.h"

enum { MAX_PATTERN = 600, MAX_TEXT = 5000, MAX_DRAWN = 2500, MAX_SPELLED = 40, MAX_ROWS = 64 };

/* So many short patterns earn a table of pairs. They are slow to verify, so few inputs get them. */
enum { PADDING_PATTERNS = 24000, PADDED_SHARE = 32, PRUNED_SHARE = 8 };

/* With a step of 1 they exhaust their alphabet, as a Chinese word list does. */
static void pad(struct pattern_set *set, uint32_t step)
{
    for (uint32_t i = 0; i < PADDING_PATTERNS; i++) {
        const uint32_t value = i * step;
        const uint8_t bytes[] = {(uint8_t)('a' + (value >> 16)), (uint8_t)(value >> 8),
                                 (uint8_t)value};
        (void)pattern_set_add(set, bytes, sizeof bytes);
    }
}

/* Only sets of megabytes are short of memory by themselves. */
static void prune(rk_multi *multi)
{
    rebuild_trie(multi, 0);
}

static void verify_column(const rk_multi *multi, const uint8_t *text, size_t len, uint64_t *seed)
{
    uint64_t offsets[MAX_ROWS + 1] = {0};
    rk_match firsts[MAX_ROWS];
    size_t rows = 0;
    for (; rows < MAX_ROWS && offsets[rows] < len; rows++) {
        offsets[rows + 1] = offsets[rows] + random_size(seed, len - (size_t)offsets[rows] + 1) - 1;
    }
    struct guarded copy = guarded_copy(text, (size_t)offsets[rows], GUARD_AFTER);
    ptrdiff_t matched = rk_multi_find_each(multi, copy.bytes, offsets, rows, firsts);
    for (size_t row = 0; row < rows; row++) {
        rk_match due;
        matched -= rk_multi_find(multi, text + offsets[row],
                                 (size_t)(offsets[row + 1] - offsets[row]), &due) == RK_STATUS_OK;
        REQUIRE(match_equals(firsts[row], due), "row %zu of %zu", row, rows);
    }
    REQUIRE(matched == 0, "the count of rows is off by %td", matched);
    guarded_free(&copy);
}

/* A set of some shape, perhaps empty, and then patterns that the input spells out. */
void fuzz(struct input *input)
{
    static uint8_t bytes[MAX_TEXT + MAX_PATTERN];
    const uint32_t flags = search_flags[take_byte(input) % COUNT_OF(search_flags)];
    const uint8_t variant = take_byte(input);
    const size_t len = take_text(input, bytes, bytes, MAX_TEXT);
    const enum set_shape shape = (enum set_shape)(take_byte(input) % SET_SHAPES);
    const size_t drawn = take_size(input, MAX_DRAWN);
    const size_t min_len = 1 + take_size(input, 100);
    struct pattern_set set = pattern_set_draw(shape, drawn, min_len, bytes, len, &input->seed);
    while (input->len > 0 && set.count < drawn + MAX_SPELLED) {
        (void)pattern_set_add(&set, bytes + len, take_text(input, bytes, bytes + len, MAX_PATTERN));
    }
    if (variant % PADDED_SHARE == 1) {
        pad(&set, variant < 128 ? 1 : variant);
    }
    rk_multi *multi = multi_build(&set, flags, &input->seed);
    if (variant % PRUNED_SHARE == 2 && multi->single == NULL) {
        prune(multi);
    }
    /* Few texts are long enough to earn them. */
    if (variant % 2 != 0 && multi->fine_tiers.count != 0) {
        multi->defaults.first = RKI_FINE_TIERS;
    }
    verify_column(multi, bytes, len, &input->seed);
    verify_altered(multi, &set, bytes, len, flags, &input->seed);
    pattern_set_free(&set);
}
