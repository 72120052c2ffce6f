#include "searching.h"

enum { PLANTED = 200 };

struct source {
    const uint8_t *text;
    size_t len;
    size_t min_len;
    size_t spread; /* the most by which a pattern exceeds min_len */
    size_t anchor; /* the place from which related patterns are cut */
    uint64_t *seed;
};

/* Wraps around at the text's end, so that patterns may be longer than the text. */
static void cut(const struct source *source, size_t at, uint8_t *out, size_t len)
{
    for (size_t done = 0; done < len; at = 0) {
        at %= source->len;
        const size_t piece = len - done < source->len - at ? len - done : source->len - at;
        memcpy(out + done, source->text + at, piece);
        done += piece;
    }
}

static void cut_anywhere(const struct source *source, uint8_t *out, size_t len)
{
    cut(source, random_below(source->seed, source->len), out, len);
}

/* Enough bytes to tell most patterns apart; some are the text's own, so that they occur in it. */
static void vary(const struct source *source, uint8_t *out, size_t len)
{
    cut_anywhere(source, out, len);
    if (random_next(source->seed) & 1) {
        text_fill(out, len, TEXT_BYTES, source->seed);
    }
}

static size_t draw_one(enum set_shape shape, const struct source *source, uint8_t *out)
{
    uint64_t *seed = source->seed;
    const size_t longest = source->min_len + source->spread;
    const size_t len = source->min_len + random_below(seed, source->spread + 1);
    const size_t varied = 1 + random_below(seed, len < 6 ? len : 6);
    switch (shape) {
    case SET_DUPLICATES: {
        const size_t which = random_size(seed, 50);
        cut(source, source->anchor + 7 * which, out, longest - which % (source->spread + 1));
        return longest - which % (source->spread + 1);
    }
    case SET_NESTED_PREFIXES:
        cut(source, source->anchor + 100 * random_size(seed, 30), out, len);
        return len;
    case SET_NESTED_SUFFIXES:
        cut(source, source->anchor + 100 * random_size(seed, 30) + longest - len, out, len);
        return len;
    case SET_SHARED_PREFIX:
        cut(source, source->anchor, out, len);
        vary(source, out + len - varied, varied);
        return len;
    case SET_SHARED_SUFFIX:
        cut(source, source->anchor + longest - len, out, len);
        vary(source, out, varied);
        return len;
    case SET_SHARED_ENDS:
        cut(source, source->anchor, out, longest);
        vary(source, out + (longest - varied) / 2, varied);
        return longest;
    case SET_RUNS:
        memset(out, 'a', len);
        if (random_below(seed, 16) != 0) {
            out[random_below(seed, len)] = 'b';
        }
        return len;
    default:
        cut_anywhere(source, out, len);
        if (random_next(seed) & 1) {
            bytes_spoil(out, len, seed);
        }
        return len;
    }
}

static size_t draw_spread(enum set_shape shape, size_t count, uint64_t *seed)
{
    const size_t affordable = 40 + 400000 / (count + 100);
    switch (shape) {
    case SET_ONE_LENGTH:
        return 0;
    case SET_FEW_LENGTHS:
        return random_size(seed, 12);
    case SET_MANY_LENGTHS:
        return affordable / random_size(seed, 4);
    default:
        return random_size(seed, affordable);
    }
}

struct pattern_set pattern_set_draw(enum set_shape shape, size_t count, size_t min_len,
                                    uint8_t *text, size_t len, uint64_t *seed)
{
    struct source source = {text, len, min_len, draw_spread(shape, count, seed), 0, seed};
    source.anchor = random_below(seed, len);
    const size_t odd_one = shape == SET_ONE_SHORT && count > 0 ? random_below(seed, count) : count;
    uint8_t *pattern = malloc(min_len + source.spread);
    REQUIRE(pattern != NULL, "out of memory");
    struct pattern_set set = {0};
    for (size_t i = 0; i < count; i++) {
        const size_t drawn = draw_one(shape, &source, pattern);
        (void)pattern_set_add(&set, pattern,
                              i == odd_one ? random_size(seed, drawn < 3 ? drawn : 3) : drawn);
    }
    free(pattern);

    const size_t planted = 1 + len / 2 / (set.longest + 1);
    const uint8_t *bytes = set.bytes;
    for (size_t i = 0; i < count; bytes += set.lengths[i++]) {
        if (random_below(seed, count) < (planted < PLANTED ? planted : PLANTED)) {
            text_plant(text, len, bytes, set.lengths[i], seed);
        }
    }
    return set;
}
