/* Puts a set together, and shares out the memory that it may take. */
#include "multi/set.h"

#include "core/alloc.h"
#include "multi/probes.h"

/* A little under the promise, for what cannot be foreseen to the byte. */
static const struct share {
    uint64_t per_pattern, spare;
} ALL = {99, 208 << 10}, TRIE = {60, 96 << 10}, FALLBACK = {48, 96 << 10}, TIERS = {6, 48 << 10};

/* A set is dense if it is expected to match at such a share of all starts, and of its first bytes.
 */
static const double EARLY_MATCHES = 1.0 / 32;
static const double DENSE_SHARE = 1.0 / 6;

enum {
    /* The fallback costs about this for each start, so a set whose walks all cost less needs none.
     */
    FALLBACK_CYCLES = 192,
    /* More bytes than this have nearly every value that their alphabet has. */
    MOST_BYTES_LISTED = 256 << 10,
    /* So many short patterns, close together, are most of what a text in their script can have. */
    DENSE_WORDS = 2048,
    SHORT_WORD_LEN = 3
};

struct budget {
    const rk_multi *multi;
    size_t count, total_len;
};

static size_t bytes_of(const struct budget *budget, struct share share)
{
    const uint64_t bytes = budget->count * share.per_pattern + share.spare;
    return bytes < SIZE_MAX / 2 ? (size_t)bytes : SIZE_MAX / 2;
}

/* What the parts that are built have left, less `reserved`. */
static size_t bytes_left(const struct budget *budget, size_t reserved)
{
    const size_t used = rki_set_memory(budget->multi) - budget->total_len + reserved;
    return bytes_of(budget, ALL) - rki_min(bytes_of(budget, ALL), used);
}

static bool build_deciders(rk_multi *multi, const uint32_t *shared, const struct budget *budget)
{
    const struct rki_patterns *patterns = &multi->patterns;
    const bool decisive = multi->overlapping && multi->words == RKI_WORDS_OFF && patterns->nested;
    /* The outputs take 4 bytes for each pattern at least. */
    const size_t reserved =
        bytes_of(budget, TIERS) + (multi->overlapping ? 4 * patterns->count : 0);
    if (!rki_trie_build(&multi->trie, patterns, shared, decisive, bytes_of(budget, TRIE))) {
        return false;
    }
    if (multi->trie.worst_cycles <= FALLBACK_CYCLES) {
        return true;
    }
    if (!rki_fallback_build(&multi->fallback, patterns, shared,
                            rki_min(bytes_of(budget, FALLBACK), bytes_left(budget, reserved)))) {
        return false;
    }
    if (bytes_left(budget, reserved) != 0) {
        return true;
    }
    rki_trie_destroy(&multi->trie);
    return rki_trie_build(&multi->trie, patterns, shared, decisive, bytes_left(budget, reserved));
}

/* Nearly all of a Chinese word list's characters differ from the one before in their last byte
 * only. */
static bool exhausts_its_alphabet(const struct rki_patterns *patterns, const uint32_t *shared)
{
    size_t count = 0;
    size_t siblings = 0;
    for (size_t i = 0; i < patterns->count; i++) {
        const size_t len = patterns->nodes[i].len;
        count += len <= SHORT_WORD_LEN;
        siblings += (len <= SHORT_WORD_LEN) & (shared[i] + 1 == len);
    }
    return count >= DENSE_WORDS && siblings >= count - count / 16;
}

static bool build_filters(rk_multi *multi, const uint32_t *shared, size_t budget)
{
    const struct rki_patterns *patterns = &multi->patterns;
    struct rki_filter *filters = multi->filters;
    struct rki_frequencies frequencies;
    rki_frequencies_guess(&frequencies, patterns, shared);
    filters[RKI_FIRST_BYTES] =
        rki_first_bytes_build(&multi->first_bytes, patterns, shared, &frequencies);
    filters[RKI_RARE_BYTES] =
        rki_rare_bytes_build(&multi->rare_bytes, &multi->first_bytes, patterns, &frequencies);

    const bool exhaustive = exhausts_its_alphabet(patterns, shared);
    /* No other filter could then rule out much more than the first bytes do. */
    const bool first_bytes_tell =
        exhaustive || filters[RKI_FIRST_BYTES].misses <= frequencies.matches / 16;
    if (!first_bytes_tell) {
        rki_probes_build(&multi->probes, filters + RKI_PROBES, patterns, &frequencies);
    }
    const bool built =
        first_bytes_tell || (rki_prefixes_build(&multi->prefixes, &filters[RKI_PREFIXES], patterns,
                                                &frequencies, budget / 3) &&
                             rki_tiers_build(&multi->tiers, &filters[RKI_TIERS], patterns, shared,
                                             budget - rki_min(budget, multi->prefixes.table_size)));
    const bool dense =
        exhaustive || (patterns->longest > 1 &&
                       frequencies.matches >
                           DENSE_SHARE * (filters[RKI_FIRST_BYTES].misses + frequencies.matches) &&
                       frequencies.matches > EARLY_MATCHES);
    multi->defaults = rki_choose_defaults(filters, dense, multi->tiers.count);
    /* Only rounds hold the trie to a budget from one chunk to the next. */
    multi->defaults.list_starts = rki_set_has_fallback(multi) ? 0 : multi->defaults.list_starts;
    return built;
}

static void list_bytes(rk_multi *multi)
{
    const struct rki_patterns *patterns = &multi->patterns;
    const bool listed = patterns->total_len <= MOST_BYTES_LISTED;
    memset(multi->in_patterns, !listed, sizeof multi->in_patterns);
    for (size_t i = 0; listed && i < patterns->total_len; i++) {
        multi->in_patterns[patterns->bytes[i]] = true;
    }
    for (size_t byte = 'A'; patterns->fold && byte <= 'Z'; byte++) {
        multi->in_patterns[byte] = multi->in_patterns[byte | RKI_CASE_BIT];
    }
}

bool rki_set_build(rk_multi *multi, const struct rki_strings *strings, size_t total_len,
                   uint32_t flags)
{
    const struct budget budget = {multi, strings->count, total_len};
    multi->overlapping = (flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST)) == 0;
    if (flags & RK_WHOLE_WORDS) {
        multi->words = flags & RK_UTF8 ? RKI_WORDS_UNICODE : RKI_WORDS_ASCII;
        multi->behind = flags & RK_UTF8 ? RKI_UTF8_MAX_LEN : 1;
    }
    multi->by_index =
        multi->overlapping || (multi->words != RKI_WORDS_OFF && (flags & RK_LEFTMOST_FIRST));
    uint32_t *shared = rki_alloc(strings->count + 1, sizeof *shared);
    const bool built =
        shared != NULL && rki_patterns_build(&multi->patterns, strings, total_len, flags, shared) &&
        build_deciders(multi, shared, &budget) &&
        build_filters(multi, shared,
                      bytes_left(&budget, multi->overlapping ? 4 * multi->patterns.count : 0)) &&
        rki_trie_add_jumps(&multi->trie, &multi->patterns, shared, bytes_left(&budget, 0) / 2) &&
        (!multi->overlapping ||
         rki_outputs_build(&multi->outputs, &multi->patterns, bytes_left(&budget, 0))) &&
        rki_fine_tiers_build(&multi->fine_tiers, &multi->filters[RKI_FINE_TIERS], &multi->tiers,
                             &multi->patterns, shared, bytes_left(&budget, 0));
    rki_free(shared);
    if (built) {
        multi->horizon = rki_max(multi->patterns.longest, 1) + multi->behind;
        list_bytes(multi);
    }
    return built;
}

size_t rki_set_memory(const rk_multi *multi)
{
    return sizeof *multi + multi->patterns.memory + multi->trie.memory + multi->outputs.memory +
           multi->fallback.memory + multi->prefixes.table_size + multi->tiers.memory +
           multi->fine_tiers.memory;
}

void rki_set_destroy(rk_multi *multi)
{
    rki_patterns_destroy(&multi->patterns);
    rki_trie_destroy(&multi->trie);
    rki_outputs_destroy(&multi->outputs);
    rki_fallback_destroy(&multi->fallback);
    rki_prefixes_destroy(&multi->prefixes);
    rki_tiers_destroy(&multi->tiers);
    rki_tiers_destroy(&multi->fine_tiers);
}
