#include "multi/cursor.h"

#include "core/alloc.h"
#include "multi/echo.h"

enum {
    /* The first round of a `find`; later ones double, so an early match wastes little. */
    FIRST_FIND_STARTS = 256,
    /* After a leftmost match this long another may follow, and cover most of a full round. */
    LONG_MATCH = 32,
    /* Up to here, insertion is the quickest way to order the matches at one start. */
    FEW_MATCHES = 16
};

struct cursor {
    uint64_t resolved; /* every start before it has been through a round */
    uint64_t round_start;
    uint64_t next_start; /* no match before it is wanted: a leftmost match covers those */
    size_t round_starts;
    bool stalled; /* for want of the climb's scratch space */

    /* The matches at one start, as index << 32 | length, in order. */
    uint64_t *queue;
    uint32_t queue_node;
    size_t queue_len, queue_taken;
    uint64_t queue_start;

    struct rki_echo echo;
    struct rki_resolver resolver;
    uint64_t scratch[]; /* in a scan: the queue, then the climb's */
};

static void reset(void *state)
{
    struct cursor *cursor = state;
    cursor->resolved = cursor->round_start = cursor->next_start = 0;
    cursor->round_starts = RKI_ROUND_STARTS;
    cursor->stalled = false;
    cursor->echo = (struct rki_echo){0};
    cursor->queue_node = RKI_NO_NODE;
    cursor->queue_len = cursor->queue_taken = 0;
    rki_resolver_reset(&cursor->resolver);
}

/* False if the view has no start left to settle, or the cursor has stalled. */
static bool next_round(struct cursor *cursor, const struct rki_view *view)
{
    const size_t longest = cursor->resolver.multi->patterns.longest;
    if (cursor->resolved < cursor->next_start) {
        cursor->resolved = cursor->echo.quiet_from = cursor->next_start;
    }
    for (size_t skipped = 1; skipped != 0 && cursor->resolved < cursor->resolver.climb_until;) {
        skipped = rki_echo_skip(&cursor->echo, view, cursor->resolved, longest);
        cursor->resolved += skipped;
    }
    const size_t from = (size_t)(cursor->resolved - view->origin);
    const size_t len = view->len - from;
    const size_t unsettled = view->final || longest == 0 ? 0 : longest - 1;
    if (len <= unsettled) {
        return false;
    }
    const struct rki_round round = {view->bytes + from, len,
                                    rki_min(len - unsettled, cursor->round_starts)};
    cursor->stalled = !rki_resolve(&cursor->resolver, round, cursor->resolved);
    if (cursor->stalled) {
        return false;
    }
    cursor->round_start = cursor->resolved;
    cursor->resolved += round.starts;
    if (cursor->resolver.findings.summary != 0) {
        cursor->echo.quiet_from = cursor->resolved;
    }
    cursor->round_starts = rki_min(2 * cursor->round_starts, RKI_ROUND_STARTS);
    return true;
}

/* The longest match at the next start that has a wanted one, or RKI_NO_NODE. */
RKI_INLINE uint32_t next_longest(struct cursor *cursor, const struct rki_view *view,
                                 uint64_t *start)
{
    const rk_multi *multi = cursor->resolver.multi;
    struct rki_findings *findings = &cursor->resolver.findings;
    for (;;) {
        while (findings->summary == 0) {
            if (!next_round(cursor, view)) {
                return RKI_NO_NODE;
            }
        }
        const size_t offset = rki_findings_take(findings);
        *start = cursor->round_start + offset;
        if (multi->overlapping) {
            return findings->longest[offset];
        }
        if (*start >= cursor->next_start) {
            const size_t len = multi->patterns.nodes[findings->longest[offset]].len;
            cursor->next_start = *start + len;
            if (len >= LONG_MATCH && cursor->next_start >= cursor->resolved) {
                cursor->round_starts = 1;
            }
            return findings->longest[offset];
        }
    }
}

static void sift_down(uint64_t *heap, size_t at, size_t count)
{
    const uint64_t sinking = heap[at];
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && heap[child + 1] > heap[child];
        if (heap[child] <= sinking) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = sinking;
}

/* Not qsort(), which may allocate. */
static void sort_queue(uint64_t *queue, size_t count)
{
    size_t sorted = 1;
    for (; sorted < count && (count <= FEW_MATCHES || queue[sorted - 1] < queue[sorted]);
         sorted++) {
        const uint64_t entry = queue[sorted];
        size_t to = sorted;
        for (; to > 0 && queue[to - 1] > entry; to--) {
            queue[to] = queue[to - 1];
        }
        queue[to] = entry;
    }
    if (sorted == count) {
        return;
    }
    for (size_t i = count / 2; i-- > 0;) {
        sift_down(queue, i, count);
    }
    while (--count > 0) {
        const uint64_t largest = queue[0];
        queue[0] = queue[count];
        queue[count] = largest;
        sift_down(queue, 0, count);
    }
}

static size_t count_at_start(const struct rki_patterns *patterns, uint32_t node)
{
    size_t count = 0;
    for (; node != RKI_NO_NODE; node = patterns->nodes[node].parent) {
        count += 1 + rki_twin_count(patterns, node);
    }
    return count;
}

static void fill_queue(struct cursor *cursor, uint32_t node)
{
    const struct rki_patterns *patterns = &cursor->resolver.multi->patterns;
    cursor->queue_node = node;
    cursor->queue_len = count_at_start(patterns, node);
    /* Shortest first, which is already in order if the caller's list was sorted. */
    uint64_t *entry = cursor->queue + cursor->queue_len;
    for (; node != RKI_NO_NODE; node = patterns->nodes[node].parent) {
        const struct rki_node *pattern = &patterns->nodes[node];
        for (size_t twin = rki_twin_count(patterns, node); twin-- > 0;) {
            *--entry = (uint64_t)patterns->twins[patterns->twins[node] + twin] << 32 | pattern->len;
        }
        *--entry = (uint64_t)pattern->index << 32 | pattern->len;
    }
    sort_queue(cursor->queue, cursor->queue_len);
}

static size_t list(void *state, const struct rki_view *view, rk_match *matches, size_t capacity)
{
    struct cursor *cursor = state;
    const rk_multi *multi = cursor->resolver.multi;
    size_t listed = 0;
    while (listed < capacity) {
        if (cursor->queue_taken < cursor->queue_len) {
            const uint64_t entry = cursor->queue[cursor->queue_taken++];
            matches[listed++] = (rk_match){cursor->queue_start, (uint32_t)entry, entry >> 32};
            continue;
        }
        uint64_t start;
        const uint32_t node = next_longest(cursor, view, &start);
        if (node == RKI_NO_NODE) {
            break;
        }
        const struct rki_node *pattern = &multi->patterns.nodes[node];
        if (!multi->overlapping ||
            (pattern->parent == RKI_NO_NODE && rki_twin_count(&multi->patterns, node) == 0)) {
            matches[listed++] = (rk_match){start, pattern->len, pattern->index};
            continue;
        }
        if (node != cursor->queue_node) {
            fill_queue(cursor, node);
        }
        cursor->queue_start = start;
        cursor->queue_taken = 0;
    }
    return listed;
}

static uint64_t needed(const void *state)
{
    const struct cursor *cursor = state;
    return cursor->resolved;
}

static uint64_t settled(const void *state)
{
    const struct cursor *cursor = state;
    const bool waiting =
        cursor->queue_taken < cursor->queue_len || cursor->resolver.findings.summary != 0;
    return waiting ? cursor->round_start : cursor->resolved;
}

rk_status rki_cursor_scan(rk_scan **out, const rk_multi *multi)
{
    static const struct rki_engine engine = {list, needed, settled, reset, NULL};
    const struct rki_patterns *patterns = &multi->patterns;
    const size_t queue_capacity = multi->overlapping ? patterns->most_at_one_start : 0;
    size_t size;
    if (__builtin_add_overflow(sizeof(struct cursor) + queue_capacity * sizeof(uint64_t),
                               rki_climb_size(patterns), &size)) {
        return RK_STATUS_NO_MEMORY;
    }
    void *state;
    const rk_status status = rki_scan_new(out, &state, size, &engine, patterns->longest);
    if (status == RK_STATUS_OK) {
        struct cursor *cursor = state;
        cursor->resolver.multi = multi;
        cursor->queue = cursor->scratch;
        rki_climb_init(&cursor->resolver.climb, patterns, cursor->scratch + queue_capacity);
        reset(cursor);
    }
    return status;
}

static void start_on_stack(struct cursor *cursor, const rk_multi *multi)
{
    cursor->resolver.multi = multi;
    cursor->resolver.climb.prefixes = NULL;
    reset(cursor);
}

/* As next_longest(), but gets the scratch space if the cursor stalls; it stays so without. */
RKI_INLINE uint32_t next_longest_allocating(struct cursor *cursor, const struct rki_view *view,
                                            uint64_t *start)
{
    uint32_t node;
    while ((node = next_longest(cursor, view, start)) == RKI_NO_NODE && cursor->stalled) {
        const struct rki_patterns *patterns = &cursor->resolver.multi->patterns;
        void *scratch = rki_alloc(1, rki_climb_size(patterns));
        if (scratch == NULL) {
            break;
        }
        rki_climb_init(&cursor->resolver.climb, patterns, scratch);
    }
    return node;
}

/* The match with the lowest index among a node and its prefixes. */
static rk_match first_at_start(const rk_multi *multi, uint32_t node, uint64_t start)
{
    const struct rki_node *nodes = multi->patterns.nodes;
    const struct rki_node *first = &nodes[node];
    for (; multi->overlapping && node != RKI_NO_NODE; node = nodes[node].parent) {
        first = nodes[node].index < first->index ? &nodes[node] : first;
    }
    return (rk_match){start, first->len, first->index};
}

rk_status rki_cursor_find(const rk_multi *multi, const struct rki_view *view, rk_match *first)
{
    struct cursor cursor;
    start_on_stack(&cursor, multi);
    cursor.round_starts = FIRST_FIND_STARTS;
    uint64_t start;
    const uint32_t node = next_longest_allocating(&cursor, view, &start);
    free(cursor.resolver.climb.prefixes);
    if (node == RKI_NO_NODE) {
        return cursor.stalled ? RK_STATUS_NO_MEMORY : RK_STATUS_NOT_FOUND;
    }
    *first = first_at_start(multi, node, start);
    return RK_STATUS_OK;
}

rk_status rki_cursor_count(const rk_multi *multi, const struct rki_view *view, uint64_t *count)
{
    struct cursor cursor;
    start_on_stack(&cursor, multi);
    uint64_t total = 0;
    uint64_t start;
    for (uint32_t node; (node = next_longest_allocating(&cursor, view, &start)) != RKI_NO_NODE;) {
        total += multi->overlapping ? count_at_start(&multi->patterns, node) : 1;
    }
    free(cursor.resolver.climb.prefixes);
    if (cursor.stalled) {
        return RK_STATUS_NO_MEMORY;
    }
    *count = total;
    return RK_STATUS_OK;
}
