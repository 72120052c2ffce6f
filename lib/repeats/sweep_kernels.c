/*
 * Runs go through three loops a batch at a time: keys, look-ups and comparisons. Each loop asks for
 * the memory that the next will read, so that the cache misses of a batch overlap.
 */
#include "repeats/follow.h"
#include "simd/bitmap.h"

#define POSITION_MASK ((UINT64_C(1) << RKI_POSITION_BITS) - 1)

enum {
    MIN_BATCH = 8,
    /* Empty words of the pending set that end a stretch: about what starting the next one costs. */
    GAP_WORDS = 3
};

/* The key's low bits, which play no part in choosing the bucket. Never 0. */
RKI_INLINE uint64_t tag_of(uint64_t key)
{
    return (key | 1) << RKI_POSITION_BITS;
}

/* `key` counts from the slice's lowest. */
RKI_INLINE struct rki_leader_bucket *bucket_of(struct rki_slice slice, uint64_t key)
{
    return &slice.buckets[rki_multiply_wide(key, slice.scale).high];
}

/* Bit i tells whether slot i has the tag. An empty slot has a tag of 0. */
RKI_INLINE uint32_t slots_with(const struct rki_leader_bucket *bucket, uint64_t tag)
{
    uint32_t bits = 0;
    RKI_UNROLL
    for (size_t i = 0; i < RKI_LEADER_SLOTS; i += RKI_LANES) {
        rki_lanes slots;
        uint64_t differences[RKI_LANES];
        memcpy(&slots, bucket->slots + i, sizeof slots);
        slots = (slots ^ tag) >> RKI_POSITION_BITS;
        memcpy(differences, &slots, sizeof slots);
        bits |= rki_zero_words(differences) << i;
    }
    return bits;
}

/* Asks for what comparing a run with its leader will touch. */
RKI_INLINE void fetch_leader(const struct rki_sweep *sweep, const struct rki_run *run,
                             size_t leader)
{
    const struct rki_corpus *corpus = &sweep->corpus;
    const uint8_t *bytes = rki_corpus_at(corpus, leader);
    rki_prefetch_at(bytes, -RKI_VEC_BYTES);
    rki_prefetch_at(bytes, 0);
    rki_prefetch_at(bytes, RKI_VEC_BYTES);
    if ((run->windows.end + corpus->window_len - run->anchor) << corpus->shift > RKI_CACHE_LINE) {
        rki_prefetch_at(bytes, RKI_VEC_BYTES + RKI_CACHE_LINE);
    }
    if (sweep->text_starts != NULL) {
        rki_prefetch(sweep->text_starts + leader / RKI_WORD_BITS);
    }
    if (corpus->all_copies) {
        rki_prefetch(sweep->marks + leader / RKI_WORD_BITS);
    }
}

/*
 * Decides the leaders, leaves the runs whose bucket is full to a later round, and moves the others
 * to the batch's front. Returns their number.
 */
static size_t look_up(struct rki_sweep *sweep)
{
    const struct rki_slice slice = sweep->slice;
    size_t new_keys = 0;
    uint64_t *const pending = sweep->pending;
    struct rki_run *follower = sweep->batch;
    const struct rki_run *const end = sweep->batch + sweep->batch_len;
    for (const struct rki_run *run = sweep->batch; run < end; run++) {
        struct rki_leader_bucket *bucket = bucket_of(slice, run->key);
        const uint64_t tag = tag_of(run->key);
        const uint32_t same = slots_with(bucket, tag);
        if (same != 0) {
            const size_t leader = (size_t)(bucket->slots[rki_lowest_bit(same)] & POSITION_MASK);
            /* The windows of one anchor can come as several runs. */
            if (leader != run->anchor) {
                fetch_leader(sweep, run, leader);
                *follower++ = (struct rki_run){run->windows, run->anchor, leader};
                continue;
            }
        } else {
            const uint32_t empty = slots_with(bucket, 0);
            new_keys++;
            if (empty == 0) {
                continue;
            }
            bucket->slots[rki_lowest_bit(empty)] = tag | run->anchor;
        }
        rki_bitset_assign(pending, run->windows, false);
    }
    sweep->keys_met += new_keys;
    return (size_t)(follower - sweep->batch);
}

static void inherit(struct rki_sweep *sweep, const struct rki_run *run, size_t leader)
{
    const struct rki_range windows = run->windows;
    const uint64_t marks = rki_bitset_read(sweep->marks, windows.first - (run->anchor - leader));
    rki_bitset_add_bits(sweep->marks, windows.first,
                        marks & rki_low_bits(windows.end - windows.first));
    rki_bitset_assign(sweep->pending, windows, false);
}

static RKI_NOINLINE void decide_batch(struct rki_sweep *sweep)
{
    const size_t count = look_up(sweep);
    size_t needless = 0;
    for (size_t i = 0; i < count && sweep->compare_budget != 0; i++) {
        const struct rki_run *run = &sweep->batch[i];
        if (run->windows.end <= sweep->copied_to) {
            needless++;
        } else if (sweep->goal == RKI_SWEEP_COMPARE) {
            rki_follow_leader(sweep, run, (size_t)run->key);
        } else if (sweep->goal == RKI_SWEEP_INHERIT) {
            inherit(sweep, run, (size_t)run->key);
        } else {
            rki_bitset_add(sweep->pending, (size_t)run->key);
        }
    }
    /* Among long copies, most of a large batch would be looked up in vain. */
    const bool wasteful = needless > sweep->batch_len / 4 * 3;
    sweep->batch_limit = wasteful ? rki_max(sweep->batch_limit / 4, MIN_BATCH)
                                  : rki_min(sweep->batch_limit * 2, RKI_MAX_BATCH);
    sweep->batch_len = 0;
}

/* What adding runs needs, where the compiler can keep it in registers. */
struct collector {
    const uint8_t *bytes;
    uint32_t shift;
    size_t gram_bytes;
    const uint64_t *fingerprints; /* from the stretch's start, or NULL */
    size_t stretch_start;
    uint64_t key_mask;
    struct rki_slice slice;
    struct rki_run *next, *limit;
};

RKI_INLINE uint64_t key_at(const struct rki_sweep *sweep, const struct collector *from,
                           size_t anchor)
{
    const uint64_t hash =
        from->fingerprints != NULL
            ? rki_folded_product(from->fingerprints[anchor - from->stretch_start], sweep->seed)
            : rki_gram_key(&sweep->key_seeds, from->bytes + (anchor << from->shift),
                           from->gram_bytes);
    return (hash & from->key_mask) * RKI_GOLDEN_MULTIPLIER - from->slice.lowest_key;
}

/* Adds the run if it is wanted, without a branch on that. */
RKI_INLINE void add_run(struct rki_sweep *sweep, struct collector *to, struct rki_run run,
                        bool wanted)
{
    rki_prefetch(bucket_of(to->slice, run.key & -(uint64_t)wanted));
    *to->next = run;
    to->next += wanted;
    if (RKI_UNLIKELY(to->next == to->limit)) {
        sweep->batch_len = sweep->batch_limit;
        decide_batch(sweep);
        to->next = sweep->batch;
        to->limit = sweep->batch + sweep->batch_limit;
    }
}

/* Each window is a run. Most are in other slices, so a tight loop finds the rest first. */
RKI_INLINE void add_windows(struct rki_sweep *sweep, struct collector *to, size_t word,
                            size_t words)
{
    for (const size_t end = word + words; word < end; word++) {
        const size_t start = word * RKI_WORD_BITS;
        uint64_t keys[RKI_WORD_BITS];
        uint64_t wanted = 0;
        for (uint64_t bits = sweep->pending[word]; bits != 0; bits &= bits - 1) {
            const size_t i = rki_lowest_bit(bits);
            keys[i] = key_at(sweep, to, start + i);
            wanted |= (uint64_t)(keys[i] <= to->slice.extent) << i;
        }
        for (; wanted != 0; wanted &= (wanted - 1) & sweep->pending[word]) {
            const size_t window = start + rki_lowest_bit(wanted);
            add_run(sweep, to, (struct rki_run){{window, window + 1}, window, keys[window - start]},
                    true);
        }
    }
}

static void rank_symbols(struct rki_sweep *sweep, size_t start, size_t count)
{
    const struct rki_corpus *corpus = &sweep->corpus;
    const uint8_t *bytes = rki_corpus_at(corpus, start);
    const size_t left = (corpus->len - start) << corpus->shift;
    const size_t read = (count << corpus->shift) + RKI_RANK_SLACK;
    if (left < read) {
        memcpy(sweep->padded_tail, bytes, left);
        memset(sweep->padded_tail + left, 0, read - left);
        bytes = sweep->padded_tail;
    }
    rki_minimizer_kernels()->rank_symbols(sweep->minimizers.ranks, bytes, count, corpus->shift,
                                          sweep->seed);
}

RKI_INLINE void add_runs(struct rki_sweep *sweep, struct collector *to, size_t word, size_t words)
{
    const struct rki_minimizer_kernels *kernels = rki_minimizer_kernels();
    struct rki_minimizers *minimizers = &sweep->minimizers;
    const size_t start = to->stretch_start;
    const size_t rank_count = words * RKI_WORD_BITS + sweep->span - 1;
    if (to->fingerprints != NULL) {
        kernels->rank_fingerprints(minimizers->ranks, to->fingerprints, rank_count, sweep->seed);
    } else {
        rank_symbols(sweep, start, rank_count);
    }
    const size_t count =
        kernels->list_runs(minimizers, sweep->pending + word, words, sweep->span, sweep->reach);
    for (size_t i = 0; i < count; i++) {
        const size_t first = minimizers->run_firsts[i];
        const struct rki_range windows = {start + first, start + minimizers->run_lasts[i] + 1};
        if (windows.end > sweep->copied_to) {
            const size_t anchor = start + minimizers->ranks[first];
            const uint64_t key = key_at(sweep, to, anchor);
            add_run(sweep, to, (struct rki_run){windows, anchor, key}, key <= to->slice.extent);
        }
    }
}

static void add_stretch(struct rki_sweep *sweep, size_t word, size_t words)
{
    const size_t start = word * RKI_WORD_BITS;
    struct collector to = {
        .bytes = sweep->corpus.bytes,
        .shift = sweep->corpus.shift,
        .gram_bytes = sweep->gram_len << sweep->corpus.shift,
        .stretch_start = start,
        .key_mask = sweep->key_mask,
        .slice = sweep->slice,

        .next = sweep->batch + sweep->batch_len,
        .limit = sweep->batch + sweep->batch_limit,
    };
    if (sweep->by_fingerprints) {
        const struct rki_range grams = {start, start + words * RKI_WORD_BITS + sweep->span - 1};
        to.fingerprints = rki_fingerprints_of(&sweep->fingerprints, grams);
    }
    if (sweep->reach > 1) {
        add_runs(sweep, &to, word, words);
    } else {
        add_windows(sweep, &to, word, words);
    }
    sweep->batch_len = (size_t)(to.next - sweep->batch);
}

static void sweep_pending(struct rki_sweep *sweep)
{
    sweep->text = (struct rki_text_cursor){0};
    sweep->keys_met = 0;
    sweep->copied_to = 0;
    sweep->agreed_to = 0;
    sweep->batch_len = 0;
    sweep->batch_limit = MIN_BATCH;
    memset(sweep->recent, 0xff, sizeof sweep->recent);

    const size_t end = rki_bitset_words(sweep->corpus.len);
    for (size_t word = 0; word < end && sweep->compare_budget != 0;) {
        if (sweep->pending[word] == 0) {
            word++;
            continue;
        }
        const size_t most = rki_min(end - word, RKI_STRETCH_WINDOWS / RKI_WORD_BITS);
        size_t words = 1;
        for (size_t i = 1; i < most && i < words + GAP_WORDS; i++) {
            words = sweep->pending[word + i] != 0 ? i + 1 : words;
        }
        add_stretch(sweep, word, words);
        word += words;
    }
    decide_batch(sweep);
}

const struct rki_sweep_kernels RKI_KERNELS(rki_sweep_kernels) = {sweep_pending};
