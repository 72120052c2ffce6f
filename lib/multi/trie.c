#include "multi/trie.h"

#include "core/alloc.h"
#include "hasher/rolling.h"

enum {
    /* An edge hashes at most this many bytes past the first at which its patterns differ. */
    EDGE_OVERSHOOT = 24,
    LONGEST_STEP = 1 << 30
};

/* The members from `first` to `end`, which agree on `width` bytes that hash to `hash`. */
struct group {
    uint64_t hash;
    uint32_t first, end;
    uint32_t width, step; /* they are to be split by so many more bytes */
};

struct builder {
    struct rki_trie *trie;
    struct rki_patterns *patterns;
    uint32_t *members; /* the nodes of one tier */
    uint32_t *shared;  /* how much each shares with the member before it */
    struct group *todo;
    size_t todo_count;
    struct rki_entries edges;
};

static uint32_t member_len(const struct builder *builder, uint32_t member)
{
    return builder->patterns->nodes[builder->members[member]].len;
}

/* Returns the number of members; `common` receives how many bytes they all share. */
static uint32_t select_members(struct builder *builder, const uint32_t *shared, size_t shortest,
                               size_t too_long, size_t *common)
{
    uint32_t count = 0;
    size_t since_last = SIZE_MAX;
    *common = SIZE_MAX;
    for (uint32_t node = 0; node < builder->patterns->count; node++) {
        const size_t len = builder->patterns->nodes[node].len;
        const bool member = len - shortest < too_long - shortest;
        since_last = rki_min(since_last, shared[node]);
        builder->members[count] = node;
        builder->shared[count] = (uint32_t)since_last;
        *common = rki_min(*common, member && count > 0 ? since_last : SIZE_MAX);
        since_last = member ? SIZE_MAX : since_last;
        count += member;
    }
    return count;
}

/* Adds the edge to a group, and queues the group if more than one pattern lies beyond. */
static void add_edge(struct builder *builder, struct group group)
{
    uint32_t value = builder->members[group.first];
    if (group.end - group.first > 1) {
        size_t common = builder->shared[group.first + 1];
        size_t shortest = member_len(builder, group.first + 1);
        for (uint32_t i = group.first + 2; i < group.end; i++) {
            common = rki_min(common, builder->shared[i]);
            shortest = rki_min(shortest, member_len(builder, i));
        }
        const bool first_is_prefix = common == member_len(builder, group.first);
        if (!first_is_prefix) {
            shortest = rki_min(shortest, member_len(builder, group.first));
        }
        const size_t reach = rki_min(shortest, common + EDGE_OVERSHOOT);
        group.step = (uint32_t)rki_min(reach - group.width, LONGEST_STEP);
        if (first_is_prefix) {
            builder->patterns->nodes[value].step = group.step;
            group.first++;
        } else {
            value = RKI_TRIE_BRANCH + group.step;
        }
        builder->todo[builder->todo_count++] = group;
    }
    rki_entries_add(&builder->edges, group.hash, value);
}

static void split(struct builder *builder, struct group group)
{
    const uint32_t width = group.width + group.step;
    for (uint32_t first = group.first, end = first + 1; first < group.end; end++) {
        if (end == group.end || builder->shared[end] < width) {
            const uint8_t *bytes = rki_node_bytes(builder->patterns, builder->members[first]);
            const uint64_t hash =
                rki_trie_hash(group.hash, bytes + group.width, group.step, SIZE_MAX, false);
            add_edge(builder, (struct group){hash, first, end, width, 0});
            first = end;
        }
    }
}

static bool add_tiers(struct builder *builder, const uint32_t *shared)
{
    struct rki_trie *trie = builder->trie;
    builder->edges.count = 0;
    for (size_t i = 0; i < trie->tier_count; i++) {
        struct rki_tier *tier = &trie->tiers[i];
        const size_t too_long = i + 1 < trie->tier_count ? tier[1].shortest : SIZE_MAX;
        size_t common;
        const uint32_t count = select_members(builder, shared, tier->shortest, too_long, &common);
        rki_plan_window(tier, count > 1 ? common : 0);
        if (tier->filter.table == NULL &&
            !rki_filter_build(&tier->filter, builder->patterns, builder->members, count)) {
            return false;
        }
        split(builder,
              (struct group){rki_trie_root(trie, tier), 0, count, 0, (uint32_t)tier->key_width});
        while (builder->todo_count > 0) {
            split(builder, builder->todo[--builder->todo_count]);
        }
    }
    return true;
}

/* Two edges share a tag once in a few hundred million; another seed then parts them. */
static bool build_with_some_seed(struct builder *builder, const uint32_t *shared, size_t budget)
{
    struct rki_trie *trie = builder->trie;
    trie->seed = rki_secret_base();
    do {
        trie->seed = rki_trie_mix(trie->seed, UINT64_C(0xa0761d6478bd642f));
        rki_map_destroy(&trie->table);
        if (!add_tiers(builder, shared) ||
            !rki_map_init(&trie->table, builder->edges.count,
                          budget - rki_min(budget, rki_trie_memory(trie)))) {
            return false;
        }
    } while (rki_map_fill(&trie->table, &builder->edges, 0) != 0);
    return true;
}

bool rki_trie_build(struct rki_trie *trie, struct rki_patterns *patterns, const uint32_t *shared,
                    size_t budget)
{
    trie->tier_count = rki_plan_tiers(trie->tiers, patterns, shared, budget / 2);
    struct builder builder = {
        .trie = trie,
        .patterns = patterns,
        .members = rki_alloc(patterns->count + 1, sizeof(uint32_t)),
        .shared = rki_alloc(patterns->count + 1, sizeof(uint32_t)),
        .todo = rki_alloc(patterns->count / 2 + 1, sizeof(struct group)),
    };
    /* An edge ends a pattern, or parts patterns, or is one of the few that LONGEST_STEP cuts. */
    const bool built = rki_entries_reserve(&builder.edges, 2 * patterns->count + 8) &&
                       builder.members && builder.shared && builder.todo &&
                       build_with_some_seed(&builder, shared, budget);
    rki_entries_destroy(&builder.edges);
    free(builder.members);
    free(builder.shared);
    free(builder.todo);
    return built;
}

size_t rki_trie_memory(const struct rki_trie *trie)
{
    size_t memory = rki_map_memory(&trie->table);
    for (size_t i = 0; i < trie->tier_count; i++) {
        memory += trie->tiers[i].filter.table_size;
    }
    return memory;
}

void rki_trie_destroy(struct rki_trie *trie)
{
    rki_map_destroy(&trie->table);
    for (size_t i = 0; i < trie->tier_count; i++) {
        free(trie->tiers[i].filter.table);
    }
}
