/* Makes streams and rules, and holds a chunker to a list of ends however it is fed. */
#ifndef TESTS_CHUNKER_STREAMS_H
#define TESTS_CHUNKER_STREAMS_H

#include <inttypes.h>

#include "chunker/reference.h"

static inline rk_status construct(rk_chunker **out, struct rule rule)
{
    return rule.average == 0 ? rk_chunker_new(out, rule.min, rule.seed)
                             : rk_chunker_new_fastcdc(out, rule.min, rule.average, rule.max,
                                                      rule.level, rule.seed);
}

static inline rk_chunker *chunker_for(struct rule rule)
{
    rk_chunker *chunker;
    REQUIRE(construct(&chunker, rule) == RK_STATUS_OK, "the sizes %zu, %zu, %zu were refused",
            rule.min, rule.average, rule.max);
    return chunker;
}

/* Sizes near the least, so that a short stream has many chunks. */
static inline struct rule random_rule(bool fastcdc, uint64_t *seed)
{
    struct rule rule = {.min = 64 + random_below(seed, random_below(seed, 2) ? 4 : 400),
                        .seed = random_below(seed, 4) ? random_next(seed) : 0};
    if (fastcdc) {
        rule.average =
            (rule.min > 256 ? rule.min : 256) + random_below(seed, 3) * random_below(seed, 600);
        rule.max = (rule.average > 1024 ? rule.average : 1024) +
                   random_below(seed, 3) * random_below(seed, 600);
        rule.level = (uint32_t)random_below(seed, 4);
    }
    return rule;
}

/*
 * Plants hashes that are higher than nearly all others and mostly rise, from 4 to `widest_gap`
 * positions apart. About one in `falls` starts lower again, and as many only equal the last.
 */
static inline void plant_rising(uint8_t *bytes, size_t len, struct rule rule, size_t widest_gap,
                                size_t falls, uint64_t *seed)
{
    const uint32_t lowest = 0xfff00000;
    const struct polynomial polynomial = polynomial_of(rule.seed);
    uint32_t hash = lowest;
    for (size_t at = 16; at <= len;) {
        const size_t draw = random_below(seed, falls);
        hash = draw == 0 ? lowest : hash + (draw != 1);
        force_hash(bytes + at, polynomial, hash);
        at += random_below(seed, 4) == 0 ? widest_gap : 4 + random_below(seed, widest_gap - 3);
    }
}

/* A chunker, and how far it has come through the ends that it must give. */
struct progress {
    rk_chunker *chunker;
    struct rule rule;
    struct ends expected;
    size_t taken;
    uint64_t fed;
};

enum { MAX_CAPACITY = 16 };

static inline void drain(struct progress *progress, size_t capacity)
{
    uint64_t ends[MAX_CAPACITY + 1];
    ptrdiff_t count;
    do {
        ends[capacity] = 0;
        count = rk_chunker_next(progress->chunker, ends, capacity);
        REQUIRE(count >= 0 && (size_t)count <= capacity && ends[capacity] == 0,
                "next gave %td for a capacity of %zu", count, capacity);
        for (ptrdiff_t i = 0; i < count; i++, progress->taken++) {
            REQUIRE(progress->taken < progress->expected.count, "an extra end at %" PRIu64,
                    ends[i]);
            REQUIRE(ends[i] == progress->expected.at[progress->taken],
                    "minimum %zu, average %zu: end %zu is %" PRIu64 ", not %" PRIu64,
                    progress->rule.min, progress->rule.average, progress->taken, ends[i],
                    progress->expected.at[progress->taken]);
        }
    } while ((size_t)count == capacity);
}

/* After a drain, the next end must be one that the header still allows to be held back. */
static inline void require_no_delay(const struct progress *progress)
{
    if (progress->taken == progress->expected.count) {
        return;
    }
    const uint64_t *next = progress->expected.at + progress->taken;
    const uint64_t start = progress->taken == 0 ? 0 : next[-1];
    const uint64_t due = progress->rule.average == 0 ? start + 8 * progress->rule.min : *next + 2;
    REQUIRE(progress->fed < due, "the end %" PRIu64 " is held back at %" PRIu64, *next,
            progress->fed);
}

struct feeding {
    size_t first, later; /* the length of the first piece, and of each of the others */
    size_t capacity;
    bool finish_early; /* before the last piece is drained */
    /* If set, room for any piece. Pieces are then fed from its two ends in turn, and wiped. */
    const struct guarded *rooms;
    size_t room_len;
};

/* Resets the chunker and feeds it the whole stream. It allocates nothing. */
static inline void require_ends(rk_chunker *chunker, struct rule rule, const uint8_t *bytes,
                                size_t len, struct ends expected, struct feeding feeding)
{
    struct progress progress = {chunker, rule, expected, 0, 0};
    rk_chunker_reset(chunker);
    for (size_t at = 0, pieces = 0; at < len; pieces++) {
        const size_t wanted = pieces == 0 ? feeding.first : feeding.later;
        const size_t piece_len = wanted < len - at ? wanted : len - at;
        uint8_t *copy = NULL;
        if (feeding.rooms != NULL) {
            copy = (pieces + len) % 2
                       ? feeding.rooms[GUARD_BEFORE].bytes
                       : feeding.rooms[GUARD_AFTER].bytes + feeding.room_len - piece_len;
            memcpy(copy, bytes + at, piece_len);
        }
        REQUIRE(rk_chunker_feed(chunker, copy != NULL ? copy : bytes + at, piece_len) ==
                    RK_STATUS_OK,
                "a piece was refused");
        progress.fed = at += piece_len;
        if (at == len && feeding.finish_early) {
            REQUIRE(rk_chunker_finish(chunker) == RK_STATUS_OK, "finishing failed");
        }
        drain(&progress, feeding.capacity);
        require_no_delay(&progress);
        if (copy != NULL) {
            memset(copy, 0xa5, piece_len);
        }
    }
    REQUIRE(rk_chunker_finish(chunker) == RK_STATUS_OK, "finishing failed");
    drain(&progress, feeding.capacity);
    REQUIRE(progress.taken == expected.count, "%zu ends, not %zu", progress.taken, expected.count);
}

/* Compares the library with the definition: whole, and in pieces of a few lengths, beside guards.
 */
static inline void verify_stream(const uint8_t *bytes, size_t len, struct rule rule, uint64_t *seed)
{
    const struct ends expected = reference_ends(bytes, len, rule);
    rk_chunker *chunker = chunker_for(rule);
    struct guarded rooms[] = {[GUARD_AFTER] = guarded_copy(NULL, len, GUARD_AFTER),
                              [GUARD_BEFORE] = guarded_copy(NULL, len, GUARD_BEFORE)};
    const size_t lengths[] = {len, 1 + random_below(seed, 40), 1 + random_below(seed, 300),
                              1 + random_below(seed, len + 1)};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        struct feeding feeding = {
            .first = lengths[i], .later = lengths[i], .rooms = rooms, .room_len = len};
        feeding.capacity = random_below(seed, 2) ? 1 : 1 + random_below(seed, MAX_CAPACITY);
        feeding.finish_early = random_below(seed, 2);
        require_ends(chunker, rule, bytes, len, expected, feeding);
    }
    guarded_free(&rooms[GUARD_AFTER]);
    guarded_free(&rooms[GUARD_BEFORE]);
    rk_chunker_free(chunker);
    free(expected.at);
}

#endif
