/* Climbs the ladder for many starts side by side, with no branch on a hit or a miss. */
#include "core/compare.h"
#include "multi/ladder.h"
#include "multi/map_find.h"

_Static_assert((int)RKI_CLIMBERS == (int)RKI_LOOKUPS, "a party is one batch of look-ups");

/* A shorter hit is compared sooner than an overlap is looked up. */
enum { REMEMBERED_LEN = 256 };

/* Up to RKI_CLIMBERS starts. */
struct party {
    struct rki_round round;
    uint64_t origin;
    const uint64_t *prefixes;     /* from its first start on */
    uint32_t rung[RKI_CLIMBERS];  /* the highest hit, or 0 */
    uint32_t value[RKI_CLIMBERS]; /* the table's value there */
};

static void hash_ahead(const struct rki_ladder *ladder, const struct rki_patterns *patterns,
                       struct rki_climb *climb, struct party *party)
{
    const uint64_t origin = party->origin;
    const size_t end = rki_min(party->round.starts - 1 + patterns->longest, party->round.len);
    if (climb->hashed_to <= origin) {
        climb->hashed_from = climb->hashed_to = origin;
        climb->prefixes[0] = 0;
    }
    size_t at = (size_t)(climb->hashed_to - origin);
    uint64_t *prefixes = climb->prefixes + (origin - climb->hashed_from);
    if (origin - climb->hashed_from + end >= climb->capacity) {
        prefixes = memmove(climb->prefixes, prefixes, (at + 1) * sizeof *prefixes);
        climb->hashed_from = origin;
    }
    const uint8_t *text = party->round.text;
    const uint64_t base = ladder->base;
    const bool fold = patterns->fold;
    for (uint64_t hash = prefixes[at]; at < end; at++) {
        hash = rki_m61_shrink(rki_m61_multiply_lazy(hash, base) + rki_fold_if(text[at], fold));
        prefixes[at + 1] = hash;
    }
    climb->hashed_to = origin + at;
    party->prefixes = prefixes;
}

RKI_INLINE uint64_t window_fingerprint(const uint64_t *prefixes, const struct rki_rung *rung)
{
    return rki_m61_multiply_lazy(prefixes[0], rung->leaving_weight) + prefixes[rung->len];
}

/* For a few starts, and for those so near the end that a rung can be too long for them. */
static void climb_alone(const struct rki_ladder *ladder, struct party *party, size_t i)
{
    party->rung[i] = 0;
    party->value[i] = UINT32_MAX;
    for (uint32_t stride = 1U << rki_highest_bit(ladder->rung_count); stride != 0; stride /= 2) {
        const uint32_t rung = party->rung[i] + stride;
        if ((stride & rki_turn_mask(ladder) & ~party->value[i]) != 0 ||
            ladder->rungs[rung].len > party->round.len - i) {
            continue;
        }
        const uint64_t fingerprint = window_fingerprint(party->prefixes + i, &ladder->rungs[rung]);
        const uint32_t value =
            rki_map_find(&ladder->table, rki_ladder_key(rki_m61_shrink(fingerprint), rung));
        if (value != RKI_NO_VALUE) {
            party->rung[i] = rung;
            party->value[i] = value;
        }
    }
}

/* For the first `starts` starts. */
static RKI_NOINLINE void climb_together(const struct rki_ladder *ladder,
                                        struct party *restrict party, size_t starts)
{
    const uint64_t *prefixes = party->prefixes;
    uint16_t selected[RKI_CLIMBERS + RKI_BLOCK];
    uint64_t keys[RKI_CLIMBERS];
    uint32_t values[RKI_CLIMBERS];
    memset(party->rung, 0, sizeof party->rung);
    memset(party->value, 0xff, sizeof party->value);
    for (uint32_t stride = 1U << rki_highest_bit(ladder->rung_count); stride != 0; stride /= 2) {
        const uint32_t turn = stride & rki_turn_mask(ladder);
        const size_t count =
            rki_select_values(party->value, starts, turn, turn, turn + 1, selected);
        const struct rki_rung *rungs = ladder->rungs;
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            const uint32_t rung = party->rung[selected[i]] + stride;
            keys[i] = rki_ladder_key(
                rki_m61_shrink(window_fingerprint(prefixes + selected[i], &rungs[rung])), rung);
        }
        rki_map_find_all(&ladder->table, keys, count, values);
        uint16_t hits[RKI_CLIMBERS + RKI_BLOCK];
        const size_t hit_count =
            rki_select_values(values, count, UINT32_MAX, 0, RKI_NO_VALUE, hits);
        for (size_t i = 0; i < hit_count; i++) {
            party->rung[selected[hits[i]]] += stride;
            party->value[selected[hits[i]]] = values[hits[i]];
        }
    }
}

static void find_highest_hits(const struct rki_ladder *ladder, struct party *party, size_t longest)
{
    const size_t roomy = party->round.len + 1 - rki_min(longest, party->round.len + 1);
    const size_t together =
        party->round.starts >= RKI_RUN ? rki_min(party->round.starts, roomy) : 0;
    if (together != 0) {
        climb_together(ladder, party, together);
    }
    for (size_t i = together; i < party->round.starts; i++) {
        climb_alone(ladder, party, i);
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
        find_highest_hits(ladder, &party, patterns->longest);
        for (size_t i = 0; i < party.round.starts; i++) {
            if (party.rung[i] == 0) {
                continue;
            }
            const uint8_t *text = party.round.text + i;
            const size_t len = ladder->rungs[party.rung[i]].len;
            const uint32_t hit = party.value[i] >> ladder->turn_bits;
            const struct rki_node *node = &patterns->nodes[hit];
            const uint32_t longest = node->len == len ? hit : node->parent;
            /* Only a chance hit gives a node that is not the first with a prefix of this length. */
            const bool holds =
                len != 0 && len <= node->len &&
                (longest == RKI_NO_NODE || patterns->nodes[longest].len <= len) &&
                (len < REMEMBERED_LEN
                     ? rki_equal(text, patterns->bytes + node->offset, len, patterns->fold)
                     : holds_long_hit(patterns, climb, text, party.origin + i, hit, len));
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
