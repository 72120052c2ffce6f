#include "multi/filter/runs.h"

#include "core/alloc.h"
#include "core/debug.h"

enum {
    /* A shorter run costs less to filter than to cut a round for. */
    SHORTEST_RUN = 96,
    /* The text is tested at this stride, which is sure to find a run of 160 bytes. */
    PROBE_STRIDE = 64
};

/* The length of the run that starts at `bytes`, given that its first `known` bytes are in it. */
static size_t run_len(const uint8_t *bytes, size_t len, size_t known, bool fold)
{
    const size_t more =
        rki_common_prefix(bytes + known, bytes + known - RKI_RUN_PERIOD, len - known, fold);
    return known + more;
}

/* What a key is a hash of. */
enum key_kind {
    WHOLE_START,  /* the first 8 bytes of a pattern that is all lead */
    BROKEN_START, /* the same for a pattern that goes on after its lead */
    BROKEN_END    /* the 8 bytes of such a pattern that end with the one after its lead */
};

/* FILTER. A collision only makes a run less skippable. */
static uint64_t key_of(const uint8_t *bytes, enum key_kind kind, size_t len, bool fold)
{
    const uint64_t hash = rki_fold64_if(rki_load64(bytes), fold) * RKI_GOLDEN_MULTIPLIER;
    return (hash >> 34 << 2 | kind) << 32 | len;
}

/* Puts the keys in `keys`, unless that is NULL, and returns their number. */
static size_t list_keys(const struct rki_patterns *patterns, uint64_t *keys)
{
    size_t count = 0;
    for (uint32_t node = 0; node < patterns->count; node++) {
        const uint8_t *bytes = rki_node_bytes(patterns, node);
        const size_t len = patterns->nodes[node].len;
        if (len < RKI_SHORTEST_LEAD || rki_load64(bytes) != rki_load64(bytes + RKI_RUN_PERIOD)) {
            continue;
        }
        const size_t lead = run_len(bytes, len, RKI_SHORTEST_LEAD, false);
        if (keys != NULL && lead == len) {
            keys[count] = key_of(bytes, WHOLE_START, lead, false);
        } else if (keys != NULL) {
            keys[count] = key_of(bytes, BROKEN_START, lead, false);
            keys[count + 1] = key_of(bytes + lead - 7, BROKEN_END, lead, false);
        }
        count += lead == len ? 1 : 2;
    }
    return count;
}

static int compare_keys(const void *a, const void *b)
{
    const uint64_t x = *(const uint64_t *)a;
    const uint64_t y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

bool rki_leads_build(struct rki_leads *leads, const struct rki_patterns *patterns)
{
    const size_t count = patterns->longest >= RKI_SHORTEST_LEAD ? list_keys(patterns, NULL) : 0;
    if (count == 0) {
        return true;
    }
    leads->keys = rki_alloc(count, sizeof *leads->keys);
    if (leads->keys == NULL) {
        return false;
    }
    leads->memory = count * sizeof *leads->keys;
    (void)list_keys(patterns, leads->keys);
    qsort(leads->keys, count, sizeof *leads->keys, compare_keys);
    for (size_t i = 0; i < count; i++) {
        leads->keys[leads->count] = leads->keys[i];
        leads->count += i + 1 == count || leads->keys[i] != leads->keys[i + 1];
    }
    return true;
}

void rki_leads_destroy(struct rki_leads *leads)
{
    rki_free(leads->keys);
}

/* How many keys are `key` or less. */
static size_t keys_up_to(const struct rki_leads *leads, uint64_t key)
{
    size_t low = 0;
    for (size_t high = leads->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        low = leads->keys[middle] <= key ? middle + 1 : low;
        high = leads->keys[middle] <= key ? high : middle;
    }
    RKI_COUNT(RKI_WORK_LOOKUPS, 1);
    return low;
}

/* The least and the greatest length under a key's hash; SIZE_MAX and 0 if it has none. */
struct lengths {
    size_t least, greatest;
};

static struct lengths lengths_under(const struct rki_leads *leads, uint64_t key)
{
    const size_t first = keys_up_to(leads, key);
    if (first == leads->count || leads->keys[first] >> 32 != key >> 32) {
        return (struct lengths){SIZE_MAX, 0};
    }
    const size_t last = keys_up_to(leads, key | UINT32_MAX) - 1;
    return (struct lengths){(uint32_t)leads->keys[first], (uint32_t)leads->keys[last]};
}

/* Tries each phase of the filler, whose own period may be shorter. `bytes` begins a run. */
static void describe_filler(const struct rki_run_finder *finder, const uint8_t *bytes)
{
    const bool fold = finder->patterns->fold;
    struct rki_run *run = finder->run;
    run->shortest = SIZE_MAX;
    run->longest_lead = 0;
    const uint8_t *phase = bytes;
    do {
        uint64_t cycles = 0;
        const bool short_match =
            rki_trie_walk(finder->trie, finder->patterns, phase, RKI_SHORTEST_LEAD - 1, 0, fold,
                          false, &cycles) != RKI_NO_NODE;
        const struct lengths whole =
            lengths_under(finder->leads, key_of(phase, WHOLE_START, 0, fold));
        const struct lengths broken =
            lengths_under(finder->leads, key_of(phase, BROKEN_START, 0, fold));
        run->shortest = rki_min(run->shortest, short_match ? 1 : whole.least);
        run->longest_lead = rki_max(run->longest_lead, rki_max(whole.greatest, broken.greatest));
    } while (!rki_equal(bytes, ++phase, RKI_RUN_PERIOD, fold));
}

/* The start of the first run that a probe finds, from `at` on. It is `end` or more if
 * none begins before that. */
static size_t find_run(const uint8_t *text, size_t len, size_t at, size_t end)
{
    /* The last probe lies past the end, for a run that begins just before it. */
    for (size_t probe = at; probe < end + PROBE_STRIDE && probe + SHORTEST_RUN <= len;
         probe += PROBE_STRIDE) {
        const uint8_t *here = text + probe;
        if (rki_load64(here) == rki_load64(here + RKI_RUN_PERIOD) &&
            rki_equal(here, here + RKI_RUN_PERIOD, SHORTEST_RUN - RKI_RUN_PERIOD, false)) {
            return probe - rki_common_suffix(here, here + RKI_RUN_PERIOD, probe - at, false);
        }
    }
    return end;
}

/* Lists the starts of the span whose lead ends where the run does, at `run_end`. */
static void list_candidates(const struct rki_run_finder *finder, struct rki_span *span,
                            size_t run_end, size_t most_starts, struct rki_found *found)
{
    const struct rki_leads *leads = finder->leads;
    const uint64_t key = key_of(span->text + run_end - 7, BROKEN_END, 0, finder->patterns->fold);
    for (size_t i = keys_up_to(leads, key | rki_min(run_end - span->at, UINT32_MAX));
         i-- > 0 && leads->keys[i] > key;) {
        const size_t start = run_end - (uint32_t)leads->keys[i];
        span->at = found->count == 0 ? rki_min(start, span->end) : span->at;
        if (start >= span->end || start - span->at >= most_starts ||
            found->count == RKI_MOST_FOUND) {
            span->end = rki_min(span->end, start);
            break;
        }
        found->starts[found->count++] = (uint16_t)(start - span->at);
    }
}

/* The span begins in the run. False if its first start cannot be skipped. */
static bool skip_run(const struct rki_run_finder *finder, struct rki_span *span, size_t most_starts,
                     struct rki_found *found)
{
    struct rki_run *run = finder->run;
    const size_t at = span->at;
    const size_t known = (size_t)(run->end - finder->origin) - at;
    /* Once a pattern is known to fit at each start of the span, the rest of the run can wait. */
    const bool may_fit = run->shortest != SIZE_MAX && !finder->open;
    const size_t wanted = may_fit ? rki_max(known, most_starts + run->shortest) : SIZE_MAX;
    const size_t left =
        run_len(span->text + at, rki_min(span->len - at, wanted), known, finder->patterns->fold);
    run->end = finder->origin + at + left;
    /* At the text's end, the last starts of a run may yet be the beginning of any longer lead. */
    const bool unfinished = at + left == span->len;
    const size_t kept =
        rki_max(unfinished && finder->open ? run->longest_lead : 0, RKI_SHORTEST_LEAD - 1);
    const bool roomy = may_fit && left >= run->shortest;
    if (roomy || left <= kept) {
        run->next = roomy ? run->end - run->shortest + 1 : run->end;
        return false;
    }
    span->end = rki_min(span->end, at + left - kept);
    found->count = 0;
    if (!unfinished) {
        list_candidates(finder, span, at + left, most_starts, found);
    }
    return true;
}

bool rki_run_skip(const struct rki_run_finder *finder, struct rki_span *span, size_t most_starts,
                  struct rki_found *found)
{
    struct rki_run *run = finder->run;
    const uint64_t position = finder->origin + span->at;
    const size_t end = span->at + rki_min(span->end - span->at, most_starts);
    bool in_run = position + RKI_SHORTEST_LEAD <= run->end;
    if (!in_run && position >= run->next) {
        run->next = finder->origin + find_run(span->text, span->len, span->at, end);
        in_run = run->next == position;
        if (in_run) {
            run->end = position + SHORTEST_RUN;
            describe_filler(finder, span->text + span->at);
        }
    }
    /* A run that had to be kept for being unfinished may have ended since. */
    if (in_run && (position >= run->next || finder->open) &&
        skip_run(finder, span, most_starts, found)) {
        return true;
    }
    RKI_ASSERT(run->next > position);
    span->end = run->next < finder->origin + end ? (size_t)(run->next - finder->origin) : end;
    return false;
}
