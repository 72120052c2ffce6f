/* Puts a set together, and shares out the memory that it may take. */
#include "multi/set/set.h"

#include "core/alloc.h"

/* The whole is a little under the promise, for what cannot be foreseen to the byte. */
static const struct share {
    uint64_t per_pattern, spare;
} ALL = {99, 208 << 10}, TRIE = {60, 96 << 10}, FALLBACK = {48, 96 << 10}, TIERS = {6, 48 << 10};

enum {
    /* The fallback costs about this for each start, so a set whose walks all cost less needs none.
     */
    FALLBACK_CYCLES = 192,
    /* More bytes than this have nearly every value that their alphabet has. */
    MOST_BYTES_LISTED = 256 << 10,
    /* Beyond so many starts, rounds repay their set-up by choosing the filter that suits the text.
     */
    DIRECT_STARTS = 2048
};

struct budget {
    const struct rki_set *set;
    size_t count, total_len;
};

static size_t bytes_of(const struct budget *budget, struct share share)
{
    const uint64_t bytes = budget->count * share.per_pattern + share.spare;
    return bytes < SIZE_MAX / 2 ? (size_t)bytes : SIZE_MAX / 2;
}

/* What the parts that are built have left, less `reserved`. The long prefixes come on top. */
static size_t bytes_left(const struct budget *budget, size_t reserved)
{
    const size_t used =
        rki_set_memory(budget->set) - budget->set->prefixes.memory - budget->total_len + reserved;
    return bytes_of(budget, ALL) - rki_min(bytes_of(budget, ALL), used);
}

/* The outputs take 4 bytes for each pattern at least. */
static size_t least_for_outputs(const struct rki_set *set)
{
    return set->overlapping ? 4 * set->patterns.count : 0;
}

static bool build_verifiers(struct rki_set *set, const uint32_t *shared,
                            const struct budget *budget)
{
    const struct rki_patterns *patterns = &set->patterns;
    const bool decisive = set->overlapping && patterns->words == RKI_WORDS_OFF && patterns->nested;
    const size_t reserved = bytes_of(budget, TIERS) + least_for_outputs(set);
    const size_t for_trie =
        set->options.trie_budget != 0 ? set->options.trie_budget : bytes_of(budget, TRIE);
    if (!rki_trie_build(&set->trie, patterns, shared, decisive, for_trie)) {
        return false;
    }
    set->has_fallback = set->trie.worst_cycles > FALLBACK_CYCLES ||
                        (!rki_allows(&set->options, RKI_TRIE_WALKS) && patterns->count != 0);
    RKI_TRACE("the trie has %zu bytes, and its longest walk costs %.0f cycles: %s fallback",
              set->trie.memory, (double)set->trie.worst_cycles, set->has_fallback ? "a" : "no");
    if (!set->has_fallback) {
        return true;
    }
    if (!rki_fallback_build(&set->fallback, patterns, shared,
                            rki_min(bytes_of(budget, FALLBACK), bytes_left(budget, reserved))) ||
        !rki_prefixes_build(&set->prefixes, &set->fallback, patterns, shared)) {
        return false;
    }
    if (bytes_left(budget, reserved) != 0) {
        return true;
    }
    rki_trie_destroy(&set->trie);
    return rki_trie_build(&set->trie, patterns, shared, decisive, bytes_left(budget, reserved));
}

/* Whether the walk from this byte ends at once, with the first match at that start. */
static bool decides(const struct rki_set *set, const struct rki_unit *unit, uint8_t byte)
{
    return set->patterns.words == RKI_WORDS_OFF && rki_edge_len(unit) == 1 &&
           rki_edge_agrees(unit, byte, 8) && unit->value < RKI_NO_NODE &&
           (unit->base == 0 || rki_edge_is_decisive(unit));
}

static void describe_bytes(struct rki_set *set)
{
    const struct rki_patterns *patterns = &set->patterns;
    const bool listed = patterns->total_len <= MOST_BYTES_LISTED;
    memset(set->in_patterns, !listed, sizeof set->in_patterns);
    for (size_t i = 0; listed && i < patterns->total_len; i++) {
        set->in_patterns[patterns->bytes[i]] = true;
    }
    for (size_t byte = 0; byte < RKI_BYTE_VALUES; byte++) {
        const uint8_t folded = rki_fold_if((uint8_t)byte, patterns->fold);
        const struct rki_unit *unit = &set->trie.units[set->trie.root + folded];
        set->in_patterns[byte] = set->in_patterns[folded];
        set->byte_matches[byte] =
            decides(set, unit, folded) ? patterns->nodes[unit->value].index : RKI_NO_NODE;
    }
    set->only_bytes =
        patterns->longest == 1 && patterns->duplicates == NULL && patterns->words == RKI_WORDS_OFF;
}

bool rki_set_build(struct rki_set *set, const struct rki_strings *strings, uint32_t flags,
                   const struct rki_multi_options *options)
{
    struct budget budget = {set, strings->count, 0};
    for (size_t i = 0; i < strings->count; i++) {
        budget.total_len += strings->lengths[i];
    }
    set->options = *options;
    set->overlapping = (flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST)) == 0;
    const struct rki_patterns *patterns = &set->patterns;
    uint32_t *shared = rki_alloc(strings->count + 1, sizeof *shared);
    const bool built =
        shared != NULL &&
        rki_patterns_build(&set->patterns, strings, budget.total_len, flags, shared) &&
        rki_leads_build(&set->leads, patterns) && build_verifiers(set, shared, &budget) &&
        rki_filters_build(&set->filters, patterns, shared, options,
                          bytes_left(&budget, least_for_outputs(set)) / 8 * 7) &&
        (!rki_allows(options, RKI_TRIE_JUMPS) ||
         rki_trie_add_jumps(&set->trie, patterns, shared, bytes_left(&budget, 0) / 2)) &&
        (!set->overlapping || rki_outputs_build(&set->outputs, patterns, bytes_left(&budget, 0)));
    rki_free(shared);
    if (built) {
        set->behind = patterns->words == RKI_WORDS_UNICODE ? RKI_UTF8_MAX_LEN
                                                           : patterns->words == RKI_WORDS_ASCII;
        set->horizon = rki_max(patterns->longest, 1) + set->behind;
        describe_bytes(set);
        set->direct_starts = !rki_allows(options, RKI_DIRECT_PATH) ? 0
                             : set->only_bytes                     ? SIZE_MAX
                                                                   : DIRECT_STARTS;
        rki_choose_defaults(&set->defaults, &set->filters, options);
    }
    return built;
}

size_t rki_set_memory(const struct rki_set *set)
{
    return sizeof *set + set->patterns.memory + set->trie.memory + set->outputs.memory +
           set->filters.memory + set->leads.memory + set->fallback.memory + set->prefixes.memory;
}

void rki_set_destroy(struct rki_set *set)
{
    rki_patterns_destroy(&set->patterns);
    rki_trie_destroy(&set->trie);
    rki_outputs_destroy(&set->outputs);
    rki_filters_destroy(&set->filters);
    rki_leads_destroy(&set->leads);
    rki_fallback_destroy(&set->fallback);
    rki_prefixes_destroy(&set->prefixes);
}
