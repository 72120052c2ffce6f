/*
 * The filters and the trie are quick on almost any text, but a text can lead every start deep into
 * the trie. So they run on a budget. When it is spent the round is done again on the ladder, which
 * keeps the following rounds for long enough to pay for what was wasted.
 */
#include "multi/resolve.h"

enum {
    /* About the ladder's cost for a start, in cycles. */
    CYCLES_PER_START = 60,
    /* Savings are capped at a round's worth plus this, which is what starting a climb costs. */
    CYCLES_PER_LONGEST_BYTE = 6,
    CLIMB_ROUNDS = 16,
    CLIMB_PATTERNS = 8,
    /* For fewer starts than this, looking each one up is quicker than filtering a block. */
    FILTERED_STARTS = 4,
    /* The most starts that can be too near the end of the view for a filter to read past. */
    TAIL_STARTS = RKI_MAX_KEY + RKI_FILTER_OVERREAD + FILTERED_STARTS
};

static int64_t credit_limit(const rk_multi *multi)
{
    return CYCLES_PER_START * (int64_t)RKI_ROUND_STARTS +
           CYCLES_PER_LONGEST_BYTE * (int64_t)multi->patterns.longest;
}

void rki_resolver_reset(struct rki_resolver *resolver)
{
    resolver->credit = credit_limit(resolver->multi);
    resolver->climb_until = 0;
    resolver->findings.summary = 0;
    rki_climb_reset(&resolver->climb);
}

/* Filters the starts from `first` on in a padded copy of the text. */
static size_t filter_tail(const struct rki_filter *filter, struct rki_round round, size_t first,
                          uint16_t *passed)
{
    const size_t starts = round.starts - first;
    if (starts < FILTERED_STARTS) {
        for (size_t i = 0; i < starts; i++) {
            passed[i] = (uint16_t)(first + i);
        }
        return starts;
    }
    uint8_t padded[2 * TAIL_STARTS];
    const size_t wanted = starts + filter->offset + RKI_FILTER_OVERREAD;
    const size_t copied = rki_min(round.len - first, wanted);
    memcpy(padded, round.text + first, copied);
    memset(padded + copied, 0, wanted - copied);
    const size_t count =
        rki_filter_kernels()->run(filter, (struct rki_round){padded, wanted, starts}, passed);
    for (size_t i = 0; i < count; i++) {
        passed[i] = (uint16_t)(passed[i] + first);
    }
    return count;
}

static size_t filter_round(const struct rki_filter *filter, struct rki_round round,
                           uint16_t *passed)
{
    const size_t margin = filter->offset + RKI_FILTER_OVERREAD;
    struct rki_round direct = round;
    direct.starts = rki_min(round.starts, round.len - rki_min(round.len, margin));
    size_t count = 0;
    if (direct.starts >= FILTERED_STARTS) {
        count = rki_filter_kernels()->run(filter, direct, passed);
    } else {
        direct.starts = 0;
    }
    return count + filter_tail(filter, round, direct.starts, passed + count);
}

/* False if the budget ran out. */
static bool follow_trie(struct rki_resolver *resolver, struct rki_round round, uint16_t *starts)
{
    const rk_multi *multi = resolver->multi;
    const int64_t limit = credit_limit(multi);
    int64_t budget = (resolver->credit < limit ? resolver->credit : limit) +
                     CYCLES_PER_START * (int64_t)round.starts;
    for (size_t i = 0; i < multi->trie.tier_count && budget >= 0; i++) {
        const struct rki_tier *tier = &multi->trie.tiers[i];
        if (tier->key_width > round.len) {
            break;
        }
        round.starts = rki_min(round.starts, round.len - tier->key_width + 1);
        const size_t count = filter_round(&tier->filter, round, starts);
        if (count != 0) {
            budget = rki_trie_kernels()->follow(&multi->trie, &multi->patterns, tier, round, starts,
                                                count, budget, &resolver->findings);
        }
    }
    resolver->credit = budget;
    return budget >= 0;
}

static void climb_ladder(struct rki_resolver *resolver, struct rki_round round, uint64_t origin,
                         uint16_t *undecided)
{
    const rk_multi *multi = resolver->multi;
    size_t count = rki_ladder_kernels()->climb(&multi->ladder, &multi->patterns, &resolver->climb,
                                               round, origin, &resolver->findings, undecided);
    for (size_t i = 0; i < multi->trie.tier_count; i++) {
        const struct rki_tier *tier = &multi->trie.tiers[i];
        while (count > 0 && undecided[count - 1] + tier->key_width > round.len) {
            count--;
        }
        if (count == 0) {
            break;
        }
        (void)rki_trie_kernels()->follow(&multi->trie, &multi->patterns, tier, round, undecided,
                                         count, INT64_MAX, &resolver->findings);
    }
}

bool rki_resolve(struct rki_resolver *resolver, struct rki_round round, uint64_t origin)
{
    uint16_t starts[RKI_ROUND_STARTS + 64];
    if (origin >= resolver->climb_until) {
        if (follow_trie(resolver, round, starts)) {
            return true;
        }
        resolver->findings.summary = 0;
        resolver->credit = 0;
        resolver->climb_until = origin + CLIMB_ROUNDS * (uint64_t)RKI_ROUND_STARTS +
                                CLIMB_PATTERNS * (uint64_t)resolver->multi->patterns.longest;
    }
    if (resolver->climb.prefixes == NULL) {
        return false;
    }
    climb_ladder(resolver, round, origin, starts);
    return true;
}
