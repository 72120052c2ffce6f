/* Climbs the ladder for many starts side by side, with no branch on a hit or a miss. */
#include "simd/simd.h"

#include "core/compare.h"
#include "multi/ladder.h"

/* A shorter hit is compared sooner than an overlap is looked up. */
enum { REMEMBERED_LEN = 256 };

/* Up to RKI_CLIMBERS starts. */
struct party {
    struct rki_round round;
    uint64_t origin;
    uint64_t prefix[RKI_CLIMBERS];
uint32_t rung[RKI_CLIMBERS]; /* the highest hit, or 0 */
    uint32_t node[RKI_CLIMBERS]; /* the table's value there */
};

static void hash_ahead(const struct rki_ladder *ladder, const struct rki_patterns *patterns,
                       struct rki_climb *climb, const struct party *party)
{
    uint64_t *prefixes = climb->prefixes;
    const size_t mask = climb->ring_mask;
    const size_t origin = (size_t)party->origin;
    if (climb->hashed_to <= party->origin) {
        climb->hashed_to = party->origin;
        prefixes[origin & mask] = 0;
    }
    const size_t end = rki_min(party->round.starts - 1 + patterns->longest, party->round.len);
    const uint64_t base = ladder->base;
    const bool fold = patterns->fold;
    size_t at = (size_t)(climb->hashed_to - party->origin);
    for (uint64_t hash = prefixes[(origin + at) & mask]; at < end; at++) {
        hash = rki_m61_shrink(rki_m61_multiply_lazy(hash, base) +
                              rki_fold_if(party->round.text[at], fold));
        prefixes[(origin + at + 1) & mask] = hash;
    }
    climb->hashed_to = party->origin + at;
}

/* The key of each start's window, `stride` rungs above its highest hit. */
RKI_INLINE void make_keys(const struct rki_rung *rungs, const struct rki_climb *climb,
                          const struct party *party, bool near_end, uint32_t stride, uint64_t *restrict keys)
{
    const uint64_t *prefixes = climb->prefixes;
    const size_t mask = climb->ring_mask;
    const size_t origin = (size_t)party->origin;
    rungs += stride;
    for (size_t i = 0; i < party->round.starts; i++) {
        const struct rki_rung *rung = &rungs[party->rung[i]];
        const size_t len = !near_end || rung->len <= party->round.len - i ? rung->len : 0;
        const uint64_t scaled = rki_m61_multiply_lazy(party->prefix[i], rung->leaving_weight);
        keys[i] = rki_ladder_key(rung, rki_m61_shrink(scaled + prefixes[(origin + i + len) & mask]));
        keys[i] = near_end && len == 0 ? 0 : keys[i];
    }
}

/* Two short loops keep more starts in flight than one long one. */
static void find_highest_hits(const struct rki_ladder *ladder, const struct rki_climb *climb,
                              struct party *party, size_t longest)
{
    const struct rki_map table = ladder->table;
    const size_t starts = party->round.starts;
    uint64_t keys[RKI_CLIMBERS];
    uint32_t nodes[RKI_CLIMBERS];
    for (size_t i = 0; i < starts; i++) {
        party->rung[i] = party->node[i] = 0;
        party->prefix[i] = climb->prefixes[(party->origin + i) & climb->ring_mask];
    }
    for (uint32_t stride = 1U << rki_highest_bit(ladder->rung_count); stride != 0; stride /= 2) {
        if (starts - 1 + longest > party->round.len) {
            make_keys(ladder->rungs, climb, party, true, stride, keys);
        } else {
            make_keys(ladder->rungs, climb, party, false, stride, keys);
        }
        for (size_t i = 0; i < starts; i++) {
            nodes[i] = rki_map_find(&table, keys[i]);
        }
        for (size_t i = 0; i < starts; i++) {
            const uint32_t hit = -(uint32_t)(nodes[i] != RKI_NO_VALUE);
            party->rung[i] += stride & hit;
            party->node[i] ^= (party->node[i] ^ nodes[i]) & hit;
        }
    }
}

static struct rki_overlap *overlap_slot(struct rki_climb *climb, struct rki_overlap overlap)
{
    if (!climb->overlaps_ready) {
        memset(climb->overlaps, 0, sizeof overlap << climb->overlap_bits);
        climb->overlaps_ready = true;
    }
    const uint64_t nodes = (uint64_t)overlap.node << 32 | overlap.cover;
    const uint64_t hash =
        (nodes * UINT64_C(0x9e3779b97f4a7c15) + overlap.shift) * UINT64_C(0xd6e8feb86659fd93);
    return &climb->overlaps[hash >> (64 - climb->overlap_bits)];
}

/*
 * Whether the text at `position` starts with the node's first `len` bytes. Long hits overlap only
 * in repetitive text, where the same two patterns keep meeting at the same distance. The part
 * under the cover is then known from the last time, and each byte of text is compared once.
 */
static bool holds_long_hit(const struct rki_patterns *patterns, struct rki_climb *climb,
                           const uint8_t *text, uint64_t position, uint32_t node, size_t len)
{
    struct rki_overlap overlap = {node, climb->cover, (uint32_t)(position - climb->cover_start), 0};
    struct rki_overlap *slot = NULL;
    size_t known = 0;
    if (position < climb->cover_end) {
        overlap.len = (uint32_t)rki_min(len, (size_t)(climb->cover_end - position));
        slot = overlap_slot(climb, overlap);
        if (slot->node == node && slot->cover == overlap.cover && slot->shift == overlap.shift) {
            known = rki_min(slot->len, overlap.len);
        }
    }
    if (!rki_equal(text + known, rki_node_bytes(patterns, node) + known, len - known,
                   patterns->fold)) {
        return false;
    }
    if (slot != NULL && known < overlap.len) {
        *slot = overlap;
    }
    if (position + len >= climb->cover_end) {
        climb->cover = node;
        climb->cover_start = position;
        climb->cover_end = position + len;
    }
    return true;
}

static size_t climb_round(const struct rki_ladder *ladder, const struct rki_patterns *patterns,
                          struct rki_climb *climb, struct rki_round round, uint64_t origin,
                          struct rki_findings *findings, uint16_t *undecided)
{
    size_t undecided_count = 0;
    struct party party;
    for (size_t first = 0; first < round.starts; first += RKI_CLIMBERS) {
        party.round = (struct rki_round){round.text + first, round.len - first,
                                         rki_min(round.starts - first, RKI_CLIMBERS)};
        party.origin = origin + first;
        hash_ahead(ladder, patterns, climb, &party);
        find_highest_hits(ladder, climb, &party, patterns->longest);
        for (size_t i = 0; i < party.round.starts; i++) {
            if (party.rung[i] == 0) {
                continue;
            }
            const uint8_t *text = party.round.text + i;
            const size_t len = ladder->rungs[party.rung[i]].len;
            const struct rki_node *node = &patterns->nodes[party.node[i]];
            const uint32_t longest = node->len == len ? party.node[i] : node->parent;
            /* Only a chance hit gives a node that is not the first with a prefix of this length. */
            const bool holds =
                len != 0 && len <= rki_min(node->len, party.round.len - i) &&
                (longest == RKI_NO_NODE || patterns->nodes[longest].len <= len) &&
                (len < REMEMBERED_LEN
                     ? rki_equal(text, patterns->bytes + node->offset, len, patterns->fold)
                     : holds_long_hit(patterns, climb, text, party.origin + i, party.node[i], len));
            if (!holds) {
                undecided[undecided_count++] = (uint16_t)(first + i);
            } else if (longest != RKI_NO_NODE) {
                rki_findings_add(findings, first + i, longest);
            }
        }
    }
    return undecided_count;
}

const struct rki_ladder_kernels RKI_KERNELS(rki_ladder_kernels) = {climb_round};
