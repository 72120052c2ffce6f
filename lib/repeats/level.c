#include "repeats/level.h"

#include "hasher/rolling.h"

enum {
    /* A wider reach has fewer anchors, but shorter grams, which leave more to the next level. */
    FIRST_SPAN_IN_REACHES = 2,
    REACH_DIVISOR = 4,
    MIN_GRAM_BYTES = 16, /* shorter grams of real texts are too often shared */
    MIN_REACH = 3        /* below it, finding anchors costs more than it saves */
};

/* How many ranks depend on one window alone. */
static size_t rank_count(const struct rki_corpus *corpus)
{
    const size_t rank_len = RKI_RANK_BYTES >> corpus->shift;
    return corpus->window_len >= rank_len ? corpus->window_len - rank_len + 1 : 0;
}

/* Takes the widest reach up to `most` that leaves a useful gram, or 1 if none is worthwhile. */
static void choose_reach(struct rki_level *level, const struct rki_corpus *corpus, size_t most)
{
    const size_t window_len = corpus->window_len;
    const size_t min_gram_len = MIN_GRAM_BYTES >> corpus->shift;
    const size_t widest = window_len > min_gram_len ? window_len - min_gram_len + 1 : 1;
    size_t reach = rki_min(rki_min(most, widest), RKI_MAX_REACH);
    reach = reach < MIN_REACH ? 1 : reach;

    level->reach = reach;
    level->gram_len = window_len - reach + 1;
    level->by_fingerprints = level->gram_len << corpus->shift > RKI_KEY_MAX_BYTES;
    /* A fingerprint ranks a whole gram, so only `reach` of them lie in a window. */
    level->span = reach == 1 || level->by_fingerprints ? reach : rank_count(corpus) / reach * reach;
    RKI_ASSERT(level->span <= RKI_MAX_SPAN && level->span % reach == 0);
}

static uint64_t next_seed(uint64_t *state)
{
    *state += RKI_GOLDEN_MULTIPLIER;
    return rki_folded_product(*state, *state ^ RKI_SECOND_MULTIPLIER);
}

void rki_level_init(struct rki_level *level, uint64_t key_mask)
{
    *level = (struct rki_level){.seed_state = rki_secret_base(), .key_mask = key_mask};
}

bool rki_level_advance(struct rki_level *level, const struct rki_corpus *corpus)
{
    choose_reach(level, corpus,
                 level->reach == 0 ? rank_count(corpus) / FIRST_SPAN_IN_REACHES
                                   : level->reach / REACH_DIVISOR);
    level->rank_seed = next_seed(&level->seed_state);
    level->multiplier = next_seed(&level->seed_state) | 1;
    for (size_t i = 0; i < RKI_COUNT_OF(level->key_seeds); i++) {
        level->key_seeds[i] = next_seed(&level->seed_state);
    }
    level->whole_window_levels += level->reach == 1;
    return level->whole_window_levels <= RKI_WHOLE_WINDOW_LEVELS;
}

size_t rki_level_most_keys(const struct rki_level *level, const struct rki_corpus *corpus,
                           const uint64_t *pending, size_t windows)
{
    const size_t gram_bytes = level->gram_len << corpus->shift;
    if (level->reach == 1) {
        return gram_bytes < 4 ? rki_min(windows, (size_t)1 << 8 * gram_bytes) : windows;
    }
    /* Each gap in the pending windows starts a bundle too. */
    size_t gaps = 0;
    for (size_t word = 0; word < rki_bitset_words(corpus->len); word++) {
        const uint64_t bits = pending[word];
        gaps += bits == 0 || bits == UINT64_MAX ? 0 : rki_count_bits(bits & ~(bits << 1 | 1));
    }
    return windows / level->reach + windows / level->span + gaps;
}

void *rki_leader_buckets_new(struct rki_leader_bucket **buckets, size_t count)
{
    /* Probing needs all the spare buckets but one, which leaves room to align them. */
    uint8_t *block = rki_alloc_zeroed(count + RKI_PROBED_BUCKETS, sizeof **buckets);
    if (block != NULL) {
        *buckets = (void *)(block + -(uintptr_t)block % sizeof **buckets);
    }
    return block;
}
