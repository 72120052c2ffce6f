/*
 * A sweep puts one text's grams in a table and streams the other's past it, in expected linear
 * time. What it cannot settle within that, it narrows down to a region of each text, to which later
 * sweeps over windows keep.
 *
 * With samples, every seed of a hit is extended, as long as the hit's gram is not frequent and the
 * budget lasts. Otherwise the hit is postponed: the places where a match with such a seed could
 * start are left *open* in both texts, and one seed is extended as a guess, on a second budget.
 * With all windows, each hit is a match of the length. The first is extended and all are postponed,
 * since a longer match can start only where one of this length does.
 *
 * Say that both texts have 1,000 samples in a run of zeros, and share one phrase elsewhere. The
 * phrase's seed is extended. The zeros' million seeds are not: each of the 1,000 hits leaves its
 * own surroundings open, and the first does so for the indexed samples too. The regions are the two
 * runs.
 *
 * Invariants:
 * - `best` is a true match, as only extend() sets it, from compared bytes.
 * - A match of the sought length that beats `best` has a seed yet to come, or starts in an open
 * block of each text.
 * - Neither budget is overdrawn by more than one comparison, and each group is opened once.
 */
#include "common/sweep.h"

#include "common/runs.h"
#include "common/table.h"
#include "core/alloc.h"
#include "hasher/mix.h"

enum {
    /* Bytes to be streamed for each unit of cost spent on whole groups, and on guesses. Higher
     * values send more of the text on to the slower sweeps over every window. */
    BYTES_PER_SEED_COST = 1,
    BYTES_PER_GUESS_COST = 4,
    /* Each budget starts with this fraction of its total, since repeats come in bursts. */
    ADVANCE_DIVISOR = 4
};

struct sweep {
    struct rki_query *query;
    size_t length;
    struct rki_sampling sampling;
    struct rki_gram_hasher hasher;
    struct rki_grams indexed, streamed;
    struct rki_region uncopied; /* the blocks of `indexed`, when they are all windows */
    struct rki_table table;

    uint64_t seed_cost, guess_cost;
    /* For the first entry of each postponed group: 1 + the entry to guess next. Otherwise 0. */
    uint32_t *guesses;
    uint64_t *indexed_open, *streamed_open; /* block sets of what stays for later sweeps */
    /* The last match that a guess found: its offset between the texts, and its streamed end. */
    size_t guessed_offset, guessed_end;
};

static rk_common_match match_at(const struct rki_query *query, size_t streamed, size_t indexed,
                                size_t length)
{
    return query->swapped ? (rk_common_match){indexed, streamed, length}
                          : (rk_common_match){streamed, indexed, length};
}

static bool beats(rk_common_match match, rk_common_match best)
{
    if (match.length != best.length) {
        return match.length > best.length;
    }
    return match.a_start != best.a_start ? match.a_start < best.a_start
                                         : match.b_start < best.b_start;
}

/* Compares forward from a pair of positions, before which `left` bytes agree, and keeps the match
 * if it is the best. Returns how far forward it reaches. */
static size_t extend(struct rki_query *query, size_t streamed, size_t indexed, size_t left)
{
    RKI_ASSERT(left <= streamed && left <= indexed);
    const size_t right = rki_agree_after(query->streamed, streamed, query->indexed, indexed,
                                         query->cap - rki_min(left, query->cap), query->fold);
    const rk_common_match match =
        match_at(query, streamed - left, indexed - left, rki_min(left + right, query->cap));
    if (beats(match, query->best)) {
        RKI_ASSERT(match.length <= query->cap);
        query->best = match;
    }
    return right;
}

/* Whether the texts, lined up at these positions, overlap by as much as the best match. */
static bool has_room(const struct rki_query *query, size_t streamed, size_t indexed)
{
    return rki_min(streamed, indexed) +
               rki_min(query->streamed.len - streamed, query->indexed.len - indexed) >=
           query->best.length;
}

static bool within_budget(const struct sweep *sweep, uint64_t cost, size_t position,
                          uint64_t bytes_per_cost)
{
    const uint64_t advance = sweep->query->streamed.len / ADVANCE_DIVISOR;
    return cost * bytes_per_cost <= advance + position;
}

/* Extends each of the hit's seeds that is the first of its match; false if the budget runs out. */
static bool try_group(struct sweep *sweep, struct rki_hit hit)
{
    struct rki_query *query = sweep->query;
    const size_t span = sweep->sampling.span;
    for (uint32_t entry = hit.first; entry != RKI_NONE; entry = sweep->table.next[entry]) {
        const size_t indexed = rki_gram_position(&sweep->indexed, entry);
        if (!within_budget(sweep, sweep->seed_cost, hit.position, BYTES_PER_SEED_COST)) {
            return false;
        }
        size_t compared = 0;
        if (has_room(query, hit.position, indexed)) {
            compared = rki_agree_before(query->streamed, hit.position, query->indexed, indexed,
                                        span, query->fold);
            compared += compared < span ? extend(query, hit.position, indexed, compared) : 0;
        }
        sweep->seed_cost += rki_comparison_cost(compared);
    }
    return true;
}

/* Extends one seed both ways, in the hope of a better `best` and so of fewer sweeps. */
static void guess(struct sweep *sweep, size_t streamed, uint32_t entry)
{
    struct rki_query *query = sweep->query;
    const size_t indexed = rki_gram_position(&sweep->indexed, entry);
    const bool known = streamed - indexed == sweep->guessed_offset && streamed < sweep->guessed_end;
    if (known || !has_room(query, streamed, indexed)) {
        return;
    }
    const size_t left =
        rki_agree_before(query->streamed, streamed, query->indexed, indexed, SIZE_MAX, query->fold);
    const size_t right = extend(query, streamed, indexed, left);
    sweep->guess_cost += rki_comparison_cost(left + right);
    sweep->guessed_offset = streamed - indexed;
    sweep->guessed_end = streamed + right;
}

/* Leaves the group's entries open, and returns one of them to guess first. Any would do for the
 * bounds; one that varies with the base and the length keeps a text's order from misleading every
 * sweep. */
static uint32_t open_group(struct sweep *sweep, uint32_t first)
{
    RKI_ASSERT(sweep->guesses[first] == 0);
    uint32_t picked = first;
    uint64_t lowest = UINT64_MAX;
    for (uint32_t entry = first; entry != RKI_NONE; entry = sweep->table.next[entry]) {
        const size_t seed = rki_gram_position(&sweep->indexed, entry);
        rki_block_set_add(sweep->indexed_open, rki_earliest_start(&sweep->sampling, seed), seed);
        const uint64_t draw = rki_mix_rank(entry + (uint64_t)sweep->length, sweep->query->base);
        picked = draw < lowest ? entry : picked;
        lowest = draw < lowest ? draw : lowest;
    }
    return picked;
}

/* Leaves the hit's seeds to a later sweep. Each hit guesses the next entry of the group. */
static bool postpone(struct sweep *sweep, struct rki_hit hit)
{
    if (sweep->guesses == NULL) {
        sweep->guesses = rki_alloc_zeroed(sweep->indexed.count, sizeof *sweep->guesses);
        if (sweep->guesses == NULL) {
            return false;
        }
    }
    rki_block_set_add(sweep->streamed_open, rki_earliest_start(&sweep->sampling, hit.position),
                      hit.position);
    uint32_t *slot = &sweep->guesses[hit.first];
    const uint32_t entry = *slot != 0 ? *slot - 1 : open_group(sweep, hit.first);
    const uint32_t next = sweep->table.next[entry];
    *slot = 1 + (next != RKI_NONE ? next : hit.first);
    if (within_budget(sweep, sweep->guess_cost, hit.position, BYTES_PER_GUESS_COST)) {
        guess(sweep, hit.position, entry);
    }
    return true;
}

static bool visit_sample(struct sweep *sweep, struct rki_hit hit)
{
    const bool alone = sweep->table.next[hit.first] == RKI_NONE;
    const bool postponed = !alone && sweep->guesses != NULL && sweep->guesses[hit.first] != 0;
    /* A long stride leaves time for more seeds at each sample. */
    const size_t max_frequency = rki_max(RKI_MAX_FREQUENCY, sweep->sampling.streamed_stride / 4);
    return (!postponed && !rki_table_is_frequent(&sweep->table, hit.first, max_frequency) &&
            try_group(sweep, hit)) ||
           postpone(sweep, hit);
}

static bool visit_window(struct sweep *sweep, struct rki_hit hit)
{
    /* A match of the sought length must be found whatever the budget. Only a collision takes more
     * than one try. */
    for (uint32_t entry = hit.first; entry != RKI_NONE && sweep->query->best.length < sweep->length;
         entry = sweep->table.next[entry]) {
        guess(sweep, hit.position, entry);
    }
    return postpone(sweep, hit);
}

static bool visit_for_first(struct sweep *sweep, struct rki_hit hit)
{
    struct rki_query *query = sweep->query;
    for (uint32_t entry = hit.first; entry != RKI_NONE; entry = sweep->table.next[entry]) {
        const size_t indexed = rki_gram_position(&sweep->indexed, entry);
        if (!beats(match_at(query, hit.position, indexed, query->cap), query->best)) {
            break;
        }
        (void)extend(query, hit.position, indexed, 0);
    }
    return true;
}

/* Whether no seed from this streamed position on can be the first of a better match. */
static bool is_decided(const struct sweep *sweep, size_t position)
{
    const struct rki_query *query = sweep->query;
    const size_t start = rki_earliest_start(&sweep->sampling, position);
    return query->best.length == query->cap &&
           beats(query->best, match_at(query, start, 0, query->cap));
}

static struct rki_grams grams_of(const struct sweep *sweep, struct rki_text text, size_t stride,
                                 struct rki_region region)
{
    return sweep->sampling.span == 1 && region.blocks != NULL
               ? rki_grams_within(&sweep->hasher, text, region)
               : rki_grams_every(&sweep->hasher, text, stride);
}

/* Counts the windows from `first` on that lie in a run, and can be skipped. They are left open,
 * since at a greater length they may differ from the windows that they repeat. */
static size_t skip_copies(const struct rki_grams *windows, size_t first, size_t *run_end,
                          uint64_t *open)
{
    const size_t copied = rki_copied_windows(windows, first, run_end);
    if (copied != 0) {
        const size_t position = rki_gram_position(windows, first);
        rki_block_set_add(open, position, position + copied - 1);
    }
    return copied;
}

static bool leave_out_indexed_copies(struct sweep *sweep)
{
    const struct rki_grams all = sweep->indexed;
    struct rki_region *kept = &sweep->uncopied;
    kept->blocks = rki_alloc_sparse(all.count / RKI_TEXT_BLOCK + 1, sizeof *kept->blocks);
    if (kept->blocks == NULL) {
        return false;
    }
    for (size_t first = 0, count = 0, run_end = 0; first < all.count; first += count) {
        count = skip_copies(&all, first, &run_end, sweep->indexed_open);
        if (count == 0) {
            kept->blocks[kept->count++] =
                (uint32_t)(rki_gram_position(&all, first) / RKI_TEXT_BLOCK);
            count = rki_min(RKI_TEXT_BLOCK, all.count - first);
        }
    }
    sweep->indexed = rki_grams_within(&sweep->hasher, all.text, *kept);
    return true;
}

static bool prepare(struct sweep *sweep)
{
    const struct rki_query *query = sweep->query;
    rki_gram_hasher_init(&sweep->hasher, &sweep->sampling, query->base, query->fold);
    sweep->indexed =
        grams_of(sweep, query->indexed, sweep->sampling.indexed_stride, query->indexed_region);
    sweep->streamed =
        grams_of(sweep, query->streamed, sweep->sampling.streamed_stride, query->streamed_region);
    sweep->indexed_open = rki_block_set_new(query->indexed);
    sweep->streamed_open = rki_block_set_new(query->streamed);
    return sweep->indexed_open != NULL && sweep->streamed_open != NULL &&
           (sweep->sampling.span > 1 || leave_out_indexed_copies(sweep)) &&
           rki_table_build(&sweep->table, sweep->indexed, NULL);
}

RKI_INLINE bool stream(struct sweep *sweep, bool (*visit)(struct sweep *, struct rki_hit))
{
    const struct rki_query *query = sweep->query;
    if (!prepare(sweep)) {
        return false;
    }
    struct rki_hit hits[RKI_BATCH];
    size_t run_end = 0;
    for (size_t first = 0, count = 0; first < sweep->streamed.count; first += count) {
        if (is_decided(sweep, rki_gram_position(&sweep->streamed, first))) {
            break;
        }
        count = sweep->sampling.span == 1
                    ? skip_copies(&sweep->streamed, first, &run_end, sweep->streamed_open)
                    : 0;
        if (count != 0) {
            continue;
        }
        count = rki_min(RKI_BATCH, sweep->streamed.count - first);
        const size_t found = rki_table_look_up(&sweep->table, &sweep->streamed, first, count, hits);
        for (size_t i = 0; i < found; i++) {
            rki_prefetch(query->indexed.bytes + rki_gram_position(&sweep->indexed, hits[i].first));
        }
        for (size_t i = 0; i < found; i++) {
            if (!visit(sweep, hits[i])) {
                return false;
            }
        }
    }
    return true;
}

static void destroy(struct sweep *sweep)
{
    rki_table_destroy(&sweep->table);
    rki_free(sweep->uncopied.blocks);
    rki_free(sweep->guesses);
    rki_free(sweep->indexed_open);
    rki_free(sweep->streamed_open);
}

void rki_query_drop_regions(struct rki_query *query)
{
    rki_free(query->indexed_region.blocks);
    rki_free(query->streamed_region.blocks);
    query->indexed_region = query->streamed_region = (struct rki_region){NULL, 0};
}

bool rki_sweep_for_length(struct rki_query *query, size_t length, struct rki_sampling sampling,
                          bool *open)
{
    struct sweep sweep = {.query = query, .length = length, .sampling = sampling};
    const bool sampled = sampling.span > 1;
    bool ok = sampled ? stream(&sweep, visit_sample) : stream(&sweep, visit_window);
    *open = sweep.guesses != NULL && (sampled || query->best.length >= length);
    if (ok && *open) {
        rki_query_drop_regions(query);
        ok = rki_region_init(&query->indexed_region, sweep.indexed_open, query->indexed) &&
             rki_region_init(&query->streamed_region, sweep.streamed_open, query->streamed);
    }
    destroy(&sweep);
    return ok;
}

bool rki_sweep_for_first(struct rki_query *query)
{
    struct sweep sweep = {.query = query, .sampling = rki_sampling_all(query->cap)};
    const bool ok = stream(&sweep, visit_for_first);
    destroy(&sweep);
    return ok;
}
