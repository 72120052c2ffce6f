/*
 * Bundles go through three loops a batch at a time: keys, look-ups and comparisons. Each loop asks
 * for the memory that the next will read, so that the cache misses of a batch overlap.
 */
#include "repeats/follow.h"
#include "repeats/leaders.h"
#include "simd/bitmap.h"

/* The fewest bundles to a batch: among long copies, most of a larger one would be wasted. */
enum { MIN_BATCH = 8 };

/* The look-ups that take about as long as one cache miss. */
enum { PEEK_AHEAD = 24 };

/* Asks for what comparing a bundle with its leader will touch. */
RKI_INLINE void fetch_leader(const struct rki_pass *pass, const struct rki_bundle *bundle,
                             size_t leader)
{
    const struct rki_corpus *corpus = &pass->corpus;
    const uint8_t *bytes = rki_corpus_at(corpus, leader);
    rki_prefetch_at(bytes, -RKI_VEC_BYTES);
    rki_prefetch_at(bytes, 0);
    rki_prefetch_at(bytes, RKI_VEC_BYTES);
    if ((bundle->windows.end + corpus->window_len - bundle->anchor) << corpus->shift >
        RKI_CACHE_LINE) {
        rki_prefetch_at(bytes, RKI_VEC_BYTES + RKI_CACHE_LINE);
    }
    if (pass->text_starts != NULL) {
        rki_prefetch(pass->text_starts + leader / RKI_WORD_BITS);
    }
    if (corpus->all_copies) {
        rki_prefetch(pass->marks + leader / RKI_WORD_BITS);
    }
}

/* The slot of a key. A new key is counted, and gets the anchor as its leader, or else NULL. */
RKI_INLINE uint64_t *claim_slot(struct rki_slice slice, uint64_t key, size_t anchor,
                                size_t *new_keys)
{
    struct rki_leader_place place = rki_leader_place(slice, key);
    RKI_KEEP_ROLLED
    for (size_t i = 0; i < slice.probes; i++, place.bucket++) {
        const uint32_t same = rki_slots_with(place.bucket, place.tag);
        if (same != 0) {
            return &place.bucket->slots[rki_lowest_bit(same)];
        }
        const uint32_t empty = rki_slots_with(place.bucket, 0);
        if (RKI_LIKELY(empty != 0)) {
            uint64_t *slot = &place.bucket->slots[rki_lowest_bit(empty)];
            *slot = place.tag | anchor;
            ++*new_keys;
            return slot;
        }
        if (slice.probes > 1) {
            *rki_overflow_slot(place) |= RKI_SLOT_OVERFLOWED;
        }
    }
    ++*new_keys;
    return NULL;
}

/*
 * Decides the leaders' windows, leaves the bundles whose buckets are full to a later level, and
 * moves the followers to the batch's front. Returns their number.
 */
RKI_INLINE size_t look_up(struct rki_pass *pass, size_t probes)
{
    struct rki_slice slice = pass->level.slice;
    slice.probes = probes; /* as a constant */
    size_t new_keys = 0;
    size_t followers = 0;
    uint64_t *const pending = pass->pending;
    const struct rki_bundle *const end = pass->batch + pass->batch_len;
    RKI_COUNT(RKI_WORK_LOOKUPS, pass->batch_len);
    for (const struct rki_bundle *bundle = pass->batch; bundle < end; bundle++) {
        if (slice.probes > 1 && end - bundle > PEEK_AHEAD) {
            /* Its first bucket has arrived by now, and shows whether it will need the next. */
            const struct rki_leader_bucket *later =
                rki_leader_place(slice, bundle[PEEK_AHEAD].key).bucket;
            rki_prefetch(later + (later->slots[RKI_LEADER_SLOTS - 1] != 0));
        }
        uint64_t *slot = claim_slot(slice, bundle->key, bundle->anchor, &new_keys);
        if (slot == NULL) {
            continue;
        }
        const size_t leader = (size_t)(*slot & RKI_POSITION_MASK);
        RKI_ASSERT(leader <= bundle->anchor);
        /* The windows of one anchor can come as several bundles, and all are the leader's. */
        if (leader == bundle->anchor) {
            rki_bitset_assign(pending, bundle->windows, false);
        } else {
            fetch_leader(pass, bundle, leader);
            pass->leader_slots[followers] = slot;
            pass->batch[followers++] = (struct rki_bundle){bundle->windows, bundle->anchor, leader};
        }
    }
    pass->keys_met += new_keys;
    return followers;
}

static void inherit(struct rki_pass *pass, const struct rki_bundle *bundle, size_t leader)
{
    const struct rki_range windows = bundle->windows;
    const uint64_t marks = rki_bitset_read(pass->marks, windows.first - (bundle->anchor - leader));
    rki_bitset_add_bits(pass->marks, windows.first,
                        marks & rki_low_bits(windows.end - windows.first));
    rki_bitset_assign(pass->pending, windows, false);
}

RKI_INLINE void flag_if_pending(const struct rki_pass *pass, struct rki_range windows,
                                uint64_t *slot)
{
    const uint64_t left =
        rki_bitset_read(pass->pending, windows.first) & rki_low_bits(windows.end - windows.first);
    *slot |= left != 0 ? RKI_SLOT_DEEPER : 0;
}

static RKI_NOINLINE void decide_batch(struct rki_pass *pass)
{
    const size_t count =
        pass->level.slice.probes == 1 ? look_up(pass, 1) : look_up(pass, RKI_PROBED_BUCKETS);
    size_t needless = 0;
    for (size_t i = 0; i < count && pass->compare_budget != 0; i++) {
        const struct rki_bundle *bundle = &pass->batch[i];
        const size_t leader = (size_t)bundle->key; /* look_up() put it in the key's place */
        if (bundle->windows.end <= pass->copied_to) {
            needless++;
        } else if (pass->goal == RKI_PASS_COMPARE || pass->goal == RKI_PASS_INDEX) {
            rki_follow_leader(pass, bundle, leader);
            if (pass->goal == RKI_PASS_INDEX) {
                flag_if_pending(pass, bundle->windows, pass->leader_slots[i]);
            }
        } else if (pass->goal == RKI_PASS_INHERIT) {
            inherit(pass, bundle, leader);
        } else {
            rki_bitset_add(pass->pending, leader);
        }
    }
    const bool wasteful = needless > pass->batch_len / 4 * 3;
    pass->batch_limit = wasteful ? rki_max(pass->batch_limit / 4, MIN_BATCH)
                                 : rki_min(pass->batch_limit * 2, RKI_MAX_BATCH);
    pass->batch_len = 0;
}

/* What adding bundles needs, where the compiler can keep it in registers. */
struct collector {
    struct rki_key_maker keys;
    struct rki_slice slice;
    struct rki_bundle *next, *limit;
};

/* The key counts from the slice's lowest. */
RKI_INLINE uint64_t key_at(const struct collector *from, size_t anchor)
{
    return rki_key_at(&from->keys, anchor) - from->slice.lowest_key;
}

/* Adds the bundle if it is wanted, without a branch on that. */
RKI_INLINE void add_bundle(struct rki_pass *pass, struct collector *to, struct rki_bundle bundle,
                           bool wanted)
{
    rki_prefetch(rki_leader_place(to->slice, bundle.key & -(uint64_t)wanted).bucket);
    *to->next = bundle;
    to->next += wanted;
    if (RKI_UNLIKELY(to->next == to->limit)) {
        pass->batch_len = pass->batch_limit;
        decide_batch(pass);
        to->next = pass->batch;
        to->limit = pass->batch + pass->batch_limit;
    }
}

/* Each window is a bundle. Most are in other slices, so a tight loop finds the rest first. */
RKI_INLINE void add_windows(struct rki_pass *pass, struct collector *to, size_t word, size_t words)
{
    for (const size_t end = word + words; word < end; word++) {
        const size_t start = word * RKI_WORD_BITS;
        uint64_t keys[RKI_WORD_BITS];
        uint64_t wanted = 0;
        for (uint64_t bits = pass->pending[word]; bits != 0; bits &= bits - 1) {
            const size_t i = rki_lowest_bit(bits);
            keys[i] = key_at(to, start + i);
            wanted |= (uint64_t)(keys[i] <= to->slice.extent) << i;
        }
        for (; wanted != 0; wanted &= (wanted - 1) & pass->pending[word]) {
            const size_t window = start + rki_lowest_bit(wanted);
            add_bundle(pass, to,
                       (struct rki_bundle){{window, window + 1}, window, keys[window - start]},
                       true);
        }
    }
}

RKI_INLINE void add_bundles(struct rki_pass *pass, struct collector *to, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct rki_bundle bundle = rki_listed_bundle(&pass->space, to->keys.start, i);
        if (bundle.windows.end > pass->copied_to) {
            bundle.key = key_at(to, bundle.anchor);
            add_bundle(pass, to, bundle, bundle.key <= to->slice.extent);
        }
    }
}

static void add_stretch(struct rki_pass *pass, size_t word, size_t words)
{
    const struct rki_stretch stretch = {word * RKI_WORD_BITS, pass->pending + word, words};
    const size_t count =
        rki_stretch_prepare(&pass->space, &pass->corpus, &pass->level, &pass->roller, stretch);
    struct collector to = {
        .keys = rki_key_maker(&pass->space, &pass->corpus, &pass->level, stretch.start),
        .slice = pass->level.slice,
        .next = pass->batch + pass->batch_len,
        .limit = pass->batch + pass->batch_limit,
    };
    if (pass->level.reach > 1) {
        add_bundles(pass, &to, count);
    } else {
        add_windows(pass, &to, word, words);
    }
    pass->batch_len = (size_t)(to.next - pass->batch);
}

static void make_pass(struct rki_pass *pass)
{
    pass->text = (struct rki_text_cursor){0};
    if (pass->level.by_fingerprints) {
        pass->roller = rki_corpus_roller(&pass->corpus, &pass->polynomial, pass->level.gram_len);
    }
    pass->keys_met = 0;
    pass->copied_to = 0;
    pass->agreed_to = 0;
    pass->batch_len = 0;
    pass->batch_limit = MIN_BATCH;
    memset(pass->recent, 0xff, sizeof pass->recent);

    const size_t end = rki_bitset_words(pass->corpus.len);
    for (size_t word = 0; word < end && pass->compare_budget != 0;) {
        if (pass->pending[word] == 0) {
            word++;
            continue;
        }
        const size_t words = rki_stretch_words(pass->pending + word, end - word);
        add_stretch(pass, word, words);
        word += words;
    }
    decide_batch(pass);
}

const struct rki_pass_kernels RKI_KERNELS(rki_pass_kernels) = {make_pass};
