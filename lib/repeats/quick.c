/*
 * Every window starts out *pending*, and goes down the levels (level.h) until it is decided. At
 * each level:
 *
 * - The leader's windows are first occurrences, since an earlier copy would have led. They are
 *   decided without a comparison, and in most corpora that is most windows.
 * - Any other anchor is compared with its leader, to both sides. Windows that prove to be copies
 *   are decided, as far along the text as the agreement goes.
 * - The rest stay pending: they share a gram with the leader, but not all their symbols.
 *
 * With windows of 5 and the gram "cd":
 *
 *     abcde  xbcde  abcde  xbcde
 *     leads  stays  copy   stays      in the first level
 *            leads         copy       in the next
 *
 * Invariant: the first occurrence of a pending window is pending too. So the next level may ignore
 * all decided windows. The last levels take whole windows, and leave
 * only those whose keys collided or found their bucket full.
 *
 * Each copy is decided against an earlier equal window, and a second occurrence only against the
 * first. Marking the copies, or both sides, therefore gives the two modes without RK_OTHER_TEXTS.
 * With it, a copy from an earlier text is marked, and one from the same text is as its source is:
 *
 * - The leader's windows are first occurrences, so with that flag alone they are never marked.
 * - A copy of a marked window is marked.
 * - With both flags, any other copy from another text is decided only against the leader, and marks
 *   it. A leader's marks are thus final when the pass ends, and a second pass gives them to its
 *   *heirs*, the copies in its own text.
 * - Any other source is noted in a link (links.h).
 *
 * A table that would pass the memory limit is cut into slices of the keys, with a pass for each.
 */
#include "repeats/quick.h"

#include "repeats/pass.h"

enum {
    /* Keys to a bucket. A full bucket leaves work to the next level, but fresh pages cost time. */
    LIGHT_LOAD = 3,
    USUAL_LOAD = 6,
    HEAVY_LOAD = 7,                /* the most before a slice is added */
    SMALL_TABLE_BUCKETS = 1 << 17, /* up to which the load is light */
    USUAL_SLICES = 3,              /* past which the larger table repays its memory */
    PARTS = 64,                    /* of the range of keys; a slice is a whole number of them */
    MIN_KEYS_TO_A_PART = 64
};

struct quick {
    const struct rki_repeats_limits *limits;
    struct rki_pass *pass;
    void *table; /* each slice of each level uses it in turn */
    size_t table_buckets;
    size_t used_buckets; /* those after them are still empty */
};

static size_t divide_up(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

static size_t buckets_for(size_t keys)
{
    return rki_max(keys / USUAL_LOAD, rki_min(keys / LIGHT_LOAD + 1, SMALL_TABLE_BUCKETS));
}

static bool reserve_table(struct quick *quick, size_t bucket_count)
{
    if (bucket_count <= quick->table_buckets) {
        return true;
    }
    rki_free(quick->table);
    quick->table = rki_leader_buckets_new(&quick->pass->level.slice.buckets, bucket_count);
    if (quick->table == NULL) {
        return false;
    }
    quick->table_buckets = bucket_count;
    quick->used_buckets = 0;
    return true;
}

/* Makes an empty table for `count` of the parts, from `first` on. False if memory ran out. */
static bool prepare_slice(struct quick *quick, size_t first, size_t count, size_t bucket_count)
{
    if (!reserve_table(quick, bucket_count)) {
        return false;
    }
    struct rki_slice *slice = &quick->pass->level.slice;
    const size_t reached = bucket_count + RKI_PROBED_BUCKETS - 1;
    memset(slice->buckets, 0, rki_min(reached, quick->used_buckets) * sizeof *slice->buckets);
    quick->used_buckets = rki_max(reached, quick->used_buckets);
    const uint64_t part_width = UINT64_MAX / PARTS + 1;
    RKI_ASSERT(count != 0 && first + count <= PARTS);
    /* A whole window that is left costs the next level one key, which is less than probing. */
    slice->probes = quick->pass->level.reach == 1 ? 1 : RKI_PROBED_BUCKETS;
    slice->lowest_key = first * part_width;
    slice->extent = count * part_width - 1;
    slice->scale = (uint64_t)bucket_count * PARTS / count;
    return true;
}

/* Makes the passes of one slice, and returns how many keys the slice has. */
static size_t pass_slice(struct rki_pass *pass)
{
    rki_pass_kernels()->make_pass(pass);
    const size_t keys_met = pass->keys_met;
    if (pass->heirs != NULL) {
        uint64_t *const pending = pass->pending;
        pass->goal = RKI_PASS_INHERIT;
        pass->pending = pass->heirs;
        rki_pass_kernels()->make_pass(pass);
        pass->goal = RKI_PASS_COMPARE;
        pass->pending = pending;
    }
    return keys_met;
}

/* The first slice is cut for the most keys that there can be, and the others for as many as it met.
 */
static bool pass_slices(struct quick *quick, size_t most_keys)
{
    struct rki_pass *pass = quick->pass;
    size_t room = quick->limits->usual_table_bytes / sizeof(struct rki_leader_bucket);
    if (most_keys / HEAVY_LOAD / USUAL_SLICES > room) {
        room = quick->limits->table_bytes / sizeof(struct rki_leader_bucket);
    }
    size_t keys_to_a_part = most_keys / PARTS + 1;
    for (size_t first = 0; first < PARTS && pass->compare_budget != 0;) {
        const size_t left = PARTS - first;
        const size_t widest = rki_max(room * HEAVY_LOAD / keys_to_a_part, 1);
        const size_t count = divide_up(left, divide_up(left, widest));
        if (!prepare_slice(quick, first, count,
                           rki_min(buckets_for(count * keys_to_a_part), room))) {
            return false;
        }
        const size_t met = pass_slice(pass) / count;
        keys_to_a_part = rki_min(keys_to_a_part, met + met / 8 + MIN_KEYS_TO_A_PART);
        first += count;
    }
    return true;
}

/* False if memory ran out. */
static bool pass_level(struct quick *quick, size_t windows)
{
    const struct rki_pass *pass = quick->pass;
    return pass_slices(quick,
                       rki_level_most_keys(&pass->level, &pass->corpus, pass->pending, windows));
}

/* Allocates what RK_OTHER_TEXTS needs. */
static bool prepare_links(struct rki_pass *pass, size_t link_capacity)
{
    const struct rki_corpus *corpus = &pass->corpus;
    pass->links.capacity = link_capacity;
    pass->links.items = rki_alloc(link_capacity, sizeof *pass->links.items);
    pass->heirs = corpus->all_copies ? rki_bitset_new(corpus->len) : NULL;
    return pass->links.items != NULL && (pass->heirs != NULL || !corpus->all_copies);
}

static enum rki_quick_outcome descend(struct quick *quick)
{
    struct rki_pass *pass = quick->pass;
    while (pass->compare_budget != 0) {
        const size_t windows = rki_bitset_count(pass->pending, pass->corpus.len);
        if (windows == 0) {
            return RKI_QUICK_DECIDED;
        }
        if (!rki_level_advance(&pass->level, &pass->corpus)) {
            break;
        }
        if (!pass_level(quick, windows)) {
            return RKI_QUICK_NO_MEMORY;
        }
    }
    return RKI_QUICK_GAVE_UP;
}

enum rki_quick_outcome rki_quick_decide(const struct rki_corpus *corpus,
                                        const struct rki_repeats_limits *limits, uint64_t *pending,
                                        uint64_t *marks)
{
    struct rki_pass *pass = rki_pass_new(corpus, RKI_PASS_COMPARE, pending, marks,
                                         limits->compare_budget, limits->key_mask);
    struct quick quick = {.limits = limits, .pass = pass};
    enum rki_quick_outcome outcome = RKI_QUICK_NO_MEMORY;
    if (pass != NULL && (!corpus->other_texts || prepare_links(pass, limits->link_capacity))) {
        outcome = descend(&quick);
    }
    /* Sorting the links takes the table's memory. */
    rki_free(quick.table);
    if (outcome == RKI_QUICK_DECIDED && pass->links.count != 0 &&
        !rki_links_resolve(&pass->links, marks)) {
        outcome = RKI_QUICK_NO_MEMORY;
    }
    rki_pass_free(pass);
    return outcome;
}

bool rki_quick_drop_unique(const struct rki_corpus *corpus, const struct rki_repeats_limits *limits,
                           uint64_t *pending)
{
    struct rki_pass *pass =
        rki_pass_new(corpus, RKI_PASS_KEEP_SHARED, pending, NULL, UINT64_MAX, limits->key_mask);
    if (pass == NULL) {
        return false;
    }
    pass->corpus.all_copies = false; /* there are no marks to fetch */
    while (pass->level.reach != 1) {
        (void)rki_level_advance(&pass->level, corpus);
    }
    struct quick quick = {.limits = limits, .pass = pass};
    const bool done = pass_level(&quick, rki_bitset_count(pending, corpus->len));
    rki_free(quick.table);
    rki_pass_free(pass);
    return done;
}
