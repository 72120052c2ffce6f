#include "multi/filter/runs.h"

#include "core/alloc.h"
#include "core/debug.h"

enum {
    /* A shorter run costs less to filter than to cut a round for. */
    SHORTEST_RUN = 96,
    /* The text is tested for a run at this stride, so a run of both lengths together is found. */
    PROBE_STRIDE = 64
};

/* The length of the run that starts at `bytes`, given that its first `known` bytes are in it. */
static size_t run_len(const uint8_t *bytes, size_t len, size_t known, bool fold)
{
    const size_t more =
        rki_common_prefix(bytes + known, bytes + known - RKI_RUN_PERIOD, len - known, fold);
    return known + more;
}

/*
 * FILTER. A lead that ends before its pattern does is keyed by the 8 bytes that end with the one
 * after it. A pattern that is all lead is keyed by its first 8 bytes.
 */
static uint64_t key_of(const uint8_t *bytes, bool whole, size_t len, bool fold)
{
    const uint64_t hash = rki_fold64_if(rki_load64(bytes), fold) * RKI_GOLDEN_MULTIPLIER;
    return (hash >> 33 << 1 | whole) << 32 | len;
}

/* Puts the keys in `keys`, unless that is NULL, and returns their number. */
static size_t list_leads(struct rki_leads *leads, const struct rki_patterns *patterns,
                         uint64_t *keys)
{
    size_t count = 0;
    for (uint32_t node = 0; node < patterns->count; node++) {
        const uint8_t *bytes = rki_node_bytes(patterns, node);
        const size_t len = patterns->nodes[node].len;
        if (len < RKI_SHORTEST_LEAD || rki_load64(bytes) != rki_load64(bytes + RKI_RUN_PERIOD)) {
            continue;
        }
        if (keys != NULL) {
            const size_t lead = run_len(bytes, len, RKI_SHORTEST_LEAD, false);
            keys[count] = key_of(lead == len ? bytes : bytes + lead - 7, lead == len, lead, false);
            leads->longest = rki_max(leads->longest, lead);
        }
        count++;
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
    const size_t count =
        patterns->longest >= RKI_SHORTEST_LEAD ? list_leads(leads, patterns, NULL) : 0;
    if (count == 0) {
        return true;
    }
    leads->keys = rki_alloc(count, sizeof *leads->keys);
    if (leads->keys == NULL) {
        return false;
    }
    leads->memory = count * sizeof *leads->keys;
    (void)list_leads(leads, patterns, leads->keys);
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

/* The run has at least SHORTEST_RUN bytes. Its starts repeat with the filler's own period. */
static size_t shortest_inside(const struct rki_run_finder *finder, const uint8_t *run)
{
    const bool fold = finder->patterns->fold;
    const struct rki_leads *leads = finder->leads;
    size_t shortest = SIZE_MAX;
    size_t phase = 0;
    do {
        uint64_t cycles = 0;
        if (rki_trie_walk(finder->trie, finder->patterns, run + phase, RKI_SHORTEST_LEAD - 1, 0,
                          fold, false, &cycles) != RKI_NO_NODE) {
            return 1;
        }
        const uint64_t key = key_of(run + phase, true, 0, fold);
        const size_t next = keys_up_to(leads, key);
        if (next < leads->count && leads->keys[next] >> 32 == key >> 32) {
            shortest = rki_min(shortest, (uint32_t)leads->keys[next]);
        }
    } while (!rki_equal(run, run + ++phase, RKI_RUN_PERIOD, fold));
    return shortest;
}

/* The start of the first run that a probe finds, from `at` on. It is `end` or more if
 * none begins before that. */
static size_t find_run(const uint8_t *text, size_t len, size_t at, size_t end)
{
    /* The last probe lies past the end, for a run that begins just before it. */
    for (size_t probe = at; probe < end + PROBE_STRIDE && probe + SHORTEST_RUN <= len; probe += PROBE_STRIDE) {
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
    const uint64_t key = key_of(span->text + run_end - 7, false, 0, finder->patterns->fold);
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
    const size_t left = run_len(span->text + at, span->len - at, known, finder->patterns->fold);
    run->end = finder->origin + at + left;
    /* At the text's end, the last starts of a run may yet be the beginning of any longer lead. */
    const bool unfinished = at + left == span->len;
    const size_t kept =
        rki_max(unfinished && finder->open ? finder->leads->longest : 0, RKI_SHORTEST_LEAD - 1);
    const bool roomy = left >= run->shortest && !finder->open;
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
            run->shortest = shortest_inside(finder, span->text + span->at);
        }
    }
    /* A run that had to be kept for being unfinished may have ended since. */
    if (in_run && (position >= run->next || finder->open) && skip_run(finder, span, most_starts, found)) {
        return true;
    }
    RKI_ASSERT(run->next > position);
    span->end = run->next < finder->origin + end ? (size_t)(run->next - finder->origin) : end;
    return false;
}
