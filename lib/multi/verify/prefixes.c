#include "multi/verify/prefixes.h"

#include <rk/search.h>

#include "core/alloc.h"

/* BOUND. The secret multiplier keeps the chains short, whatever the patterns are. */
static size_t chain_of(const struct rki_prefixes *prefixes, const struct rki_fallback *fallback,
                       uint64_t fingerprint)
{
    return rki_place(rki_fallback_hash(fallback, fingerprint), prefixes->count).bucket;
}

/*
 * The period of the first `len` bytes, given that of the prefix one step shorter. A new period is
 * sought only at powers of two, which keeps the time linear: where the least period is at most half
 * the length, the first half recurs first at that distance.
 */
static uint32_t period_of(const uint8_t *bytes, size_t len, size_t before)
{
    const uint8_t *added = bytes + len - RKI_PREFIX_STEP;
    if (before != 0 && rki_equal(added, added - before, RKI_PREFIX_STEP, false)) {
        return (uint32_t)before;
    }
    if ((len & (len - 1)) != 0) {
        return 0;
    }
    const size_t period = rk_find(bytes + 1, len - 1, bytes, len / 2) + 1;
    return period != 0 && rki_equal(bytes, bytes + period, len - period, false) ? (uint32_t)period
                                                                                : 0;
}

/* `path[k]` is the entry of k + 1 steps that the last node had, or has been given. */
static void add_entries(struct rki_prefixes *prefixes, const struct rki_fallback *fallback,
                        const struct rki_patterns *patterns, const uint32_t *shared, uint32_t *path)
{
    /* Each fingerprint is of its string with -1 in front, which tells lengths apart. */
    static const struct rki_prefix empty = {.fingerprint = RKI_M61 - 1};
    uint32_t count = 0;
    for (uint32_t node = 0; node < patterns->count; node++) {
        const uint8_t *bytes = rki_node_bytes(patterns, node);
        const size_t steps = patterns->nodes[node].len / RKI_PREFIX_STEP;
        for (size_t k = shared[node] / RKI_PREFIX_STEP; k < steps; k++) {
            const struct rki_prefix *shorter = k != 0 ? &prefixes->entries[path[k - 1]] : &empty;
            const size_t len = (k + 1) * RKI_PREFIX_STEP;
            const uint64_t fingerprint =
                rki_fingerprint_extend(fallback->base, shorter->fingerprint,
                                       bytes + len - RKI_PREFIX_STEP, RKI_PREFIX_STEP, false);
            uint32_t *chain = &prefixes->chains[chain_of(prefixes, fallback, fingerprint)];
            prefixes->entries[count] = (struct rki_prefix){fingerprint,
                                                           {node, 0, (uint32_t)len},
                                                           period_of(bytes, len, shorter->period),
                                                           *chain};
            path[k] = count++;
            *chain = count;
        }
        for (size_t k = shared[node + 1] / RKI_PREFIX_STEP; k < steps; k++) {
            prefixes->entries[path[k]].nodes.end = node + 1;
        }
    }
    RKI_ASSERT(count == prefixes->count);
}

bool rki_prefixes_build(struct rki_prefixes *prefixes, const struct rki_fallback *fallback,
                        const struct rki_patterns *patterns, const uint32_t *shared)
{
    const size_t most_steps = patterns->longest / RKI_PREFIX_STEP;
    if (most_steps == 0) {
        return true;
    }
    for (size_t i = 0; i < patterns->count; i++) {
        prefixes->count += patterns->nodes[i].len / RKI_PREFIX_STEP - shared[i] / RKI_PREFIX_STEP;
    }
    prefixes->entries = rki_alloc(prefixes->count, sizeof *prefixes->entries);
    prefixes->chains = rki_alloc_zeroed(prefixes->count, sizeof *prefixes->chains);
    prefixes->weights = rki_alloc(most_steps + 1, sizeof *prefixes->weights);
    prefixes->memory = prefixes->count * (sizeof *prefixes->entries + sizeof *prefixes->chains) +
                       (most_steps + 1) * sizeof *prefixes->weights;
    uint32_t *path = rki_alloc(most_steps, sizeof *path);
    const bool built = prefixes->entries != NULL && prefixes->chains != NULL &&
                       prefixes->weights != NULL && path != NULL;
    if (built) {
        const uint64_t step = rki_m61_power(fallback->base, RKI_PREFIX_STEP);
        prefixes->weights[0] = RKI_M61 - 1;
        for (size_t k = 0; k < most_steps; k++) {
            prefixes->weights[k + 1] =
                rki_m61_reduce(rki_m61_multiply_lazy(prefixes->weights[k], step));
        }
        add_entries(prefixes, fallback, patterns, shared, path);
    }
    rki_free(path);
    return built;
}

void rki_prefixes_destroy(struct rki_prefixes *prefixes)
{
    rki_free(prefixes->entries);
    rki_free(prefixes->chains);
    rki_free(prefixes->weights);
}

/* How many of the prefix's first bytes the text is known to have, or is shown to by one period. */
static size_t bytes_known(const struct rki_patterns *patterns, const struct rki_held_prefix *held,
                          const struct rki_prefix *prefix, const struct rki_hashed_text *text)
{
    if (held->prefix == NULL || held->start + held->prefix->nodes.depth <= text->origin) {
        return 0;
    }
    const struct rki_node_range last = held->prefix->nodes;
    const size_t overlap = (size_t)(held->start + last.depth - text->origin);
    const uint32_t node = prefix->nodes.first;
    const size_t period = prefix->period;
    const bool known =
        (held->start == text->origin && last.first <= node && node < last.end) ||
        (period != 0 && period == held->prefix->period && period <= overlap &&
         rki_equal(text->bytes, rki_node_bytes(patterns, node), period, patterns->fold));
    return known ? rki_min(overlap, prefix->nodes.depth) : 0;
}

uint32_t rki_prefixes_find(const struct rki_prefixes *prefixes, const struct rki_fallback *fallback,
                           const struct rki_patterns *patterns, struct rki_held_prefix *held,
                           const struct rki_hashed_text *text)
{
    RKI_ASSERT(text->len >= RKI_PREFIX_STEP && text->len <= patterns->longest);
    const size_t steps = text->len / RKI_PREFIX_STEP;
    const size_t depth = steps * RKI_PREFIX_STEP;
    const uint64_t fingerprint = rki_m61_reduce(
        rki_m61_shrink(rki_m61_multiply_lazy(text->fingerprints[0] + 1, prefixes->weights[steps]) +
                       text->fingerprints[depth]));
    RKI_COUNT(RKI_WORK_LOOKUPS, 1);
    for (uint32_t link = prefixes->chains[chain_of(prefixes, fallback, fingerprint)]; link != 0;
         link = prefixes->entries[link - 1].next) {
        const struct rki_prefix *prefix = &prefixes->entries[link - 1];
        if (prefix->fingerprint != fingerprint || prefix->nodes.depth != depth) {
            continue;
        }
        const uint32_t node =
            rki_first_beginning_with(patterns, prefix->nodes, text->bytes, text->len);
        if (node == RKI_NO_NODE) {
            continue;
        }
        const size_t known = bytes_known(patterns, held, prefix, text);
        if (rki_equal(text->bytes + known, rki_node_bytes(patterns, node) + known, depth - known,
                      patterns->fold)) {
            *held = (struct rki_held_prefix){prefix, text->origin};
            return node;
        }
    }
    return RKI_NO_NODE;
}
