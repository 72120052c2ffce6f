/* Reaching into a set, to make it use one method. */
#ifndef TESTS_MULTI_INSIDES_H
#define TESTS_MULTI_INSIDES_H

#include "multi/round.h"
#include "support/searching.h"

/* As rki_patterns_build() gave it. The caller frees it. */
static inline uint32_t *shared_lengths(const struct rki_patterns *patterns)
{
    uint32_t *shared = calloc(patterns->count + 1, sizeof *shared);
    for (uint32_t i = 1; i < patterns->count; i++) {
        shared[i] = (uint32_t)rki_common_prefix(
            rki_node_bytes(patterns, i - 1), rki_node_bytes(patterns, i),
            rki_min(patterns->nodes[i - 1].len, patterns->nodes[i].len), false);
    }
    return shared;
}

static inline void rebuild_trie(rk_multi *multi, size_t budget)
{
    uint32_t *shared = shared_lengths(&multi->patterns);
    rki_trie_destroy(&multi->trie);
    REQUIRE(rki_trie_build(&multi->trie, &multi->patterns, shared, multi->overlapping, budget),
            "no trie");
    free(shared);
}

/* Holds an altered set to the reference, in every call, and frees it. */
static inline void verify_altered(rk_multi *multi, const struct pattern_set *set,
                                  const uint8_t *text, size_t len, uint32_t flags, uint64_t *seed)
{
    multi_verify_built(multi, set, text, len, flags, RANDOM_CUTS, seed);
}

/* What the rounds over one text went through. */
struct trace {
    uint32_t methods; /* a bit for each, and RKI_METHODS for the fallback */
    size_t changes;
};

/* Holds rounds, which end at random places, to the longest occurrence at each start. */
static inline struct trace verify_rounds(struct rki_rounds *rounds, const struct pattern_set *set,
                                         const uint8_t *text, size_t len, uint32_t flags,
                                         uint64_t *seed)
{
    const struct match_list all = reference_occurrences(set, text, &len, flags);
    uint64_t *unfound = calloc(len + 1, sizeof *unfound);
    for (size_t i = 0; i < all.count; i++) {
        const rk_match match = all.matches[i];
        unfound[match.start] =
            match.length > unfound[match.start] ? match.length : unfound[match.start];
    }
    struct guarded copy =
        guarded_copy(text, len, random_next(seed) & 1 ? GUARD_AFTER : GUARD_BEFORE);
    const struct rki_view view = {.bytes = copy.bytes, .len = len, .final = true};
    struct trace trace = {0, 0};
    for (size_t at = 0, last = 0; at < len;) {
        const size_t method = at < rounds->fallback_until ? RKI_METHODS : rounds->choice.method;
        trace.changes += trace.methods != 0 && method != last;
        trace.methods |= 1U << method;
        last = method;
        at = rki_round_run(rounds, &view, at, rki_min(at + random_size(seed, 20000), len));
        for (size_t i = 0; i < rounds->found.count; i++) {
            const size_t start = (size_t)rounds->origin + rounds->found.starts[i];
            REQUIRE(rounds->multi->patterns.nodes[rounds->found.nodes[i]].len == unfound[start],
                    "wrong at %zu", start);
            unfound[start] = 0;
        }
    }
    for (size_t at = 0; at < len; at++) {
        REQUIRE(unfound[at] == 0, "missed at %zu", at);
    }
    guarded_free(&copy);
    free(unfound);
    free(all.matches);
    return trace;
}

#endif
