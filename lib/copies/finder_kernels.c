/*
 * Bundles go through three loops a batch at a time: keys, look-ups and comparisons. Each loop asks
 * for the memory that the next will read.
 */
#include "copies/finder.h"
#include "repeats/leaders.h"
#include "simd/bitmap.h"

/*
 * A copy that goes on for this many more windows is taken as a whole, without their own sources.
 * The cursor seldom asks for one of those, but each that it does is then looked up alone.
 */
enum { MIN_SKIP = 48 };

RKI_INLINE void send_deeper(struct rki_finder *finder, struct rki_range windows)
{
    const size_t start = finder->block.first;
    rki_bitset_assign(finder->deeper,
                      (struct rki_range){windows.first - start, windows.end - start}, true);
}

RKI_INLINE bool has_overflowed(struct rki_leader_place place)
{
    return (*rki_overflow_slot(place) & RKI_SLOT_OVERFLOWED) != 0;
}

/*
 * Moves the bundles that may have a leader to the batch's front, notes their slots, and returns
 * their number. A slot of 0 says that the search must go on in the next bucket.
 */
static size_t look_up(struct rki_finder *finder, const struct rki_level *level, size_t count)
{
    const struct rki_slice slice = level->slice;
    const struct rki_corpus *sources = &finder->sources->corpus;
    size_t hits = 0;
    RKI_COUNT(RKI_WORK_LOOKUPS, count);
    for (const struct rki_bundle *bundle = finder->batch; bundle < finder->batch + count;
         bundle++) {
        const struct rki_leader_place place = rki_leader_place(slice, bundle->key);
        const uint32_t same = rki_slots_with(place.bucket, place.tag);
        if (RKI_LIKELY(same == 0 && !has_overflowed(place))) {
            continue;
        }
        uint64_t slot = 0;
        if (same != 0) {
            slot = place.bucket->slots[rki_lowest_bit(same)];
            const uint8_t *leader = rki_corpus_at(sources, (size_t)(slot & RKI_POSITION_MASK));
            rki_prefetch(leader);
            if (level->reach > 1) {
                rki_prefetch_at(leader, -(ptrdiff_t)(level->reach << sources->shift));
                rki_prefetch_at(leader, (ptrdiff_t)(level->gram_len << sources->shift));
            }
        } else {
            rki_prefetch(place.bucket + 1);
        }
        finder->slots[hits] = slot;
        finder->batch[hits++] = *bundle;
    }
    return hits;
}

/* The bundle's slot past its key's first bucket. If there is none, it returns 0, and sends the
 * bundle deeper if its key may have found no room. */
static uint64_t look_further(struct rki_finder *finder, const struct rki_level *level,
                             const struct rki_bundle *bundle)
{
    struct rki_leader_place place = rki_leader_place(level->slice, bundle->key);
    for (size_t probed = 1; probed < RKI_PROBED_BUCKETS; probed++) {
        place.bucket++;
        const uint32_t same = rki_slots_with(place.bucket, place.tag);
        if (same != 0) {
            return place.bucket->slots[rki_lowest_bit(same)];
        }
        if (!has_overflowed(place)) {
            return 0;
        }
    }
    send_deeper(finder, bundle->windows);
    return 0;
}

/* The window before `next` has just proved equal to its source. Skips the rest of a long copy. */
RKI_INLINE void skip_copy(struct rki_finder *finder, size_t next, size_t distance,
                          size_t source_end)
{
    const size_t start = finder->block.first;
    const size_t agreed_to = next - 1 + finder->corpus.window_len;
    const size_t room = rki_min(rki_min(finder->block.end - next, finder->corpus.len - agreed_to),
                                source_end - (agreed_to - distance));
    const size_t agreed = rki_agreed_after(finder, agreed_to, agreed_to - distance, room);
    if (agreed < MIN_SKIP) {
        return;
    }
    /* The positions that are no windows mark the end of the text. */
    const size_t end = rki_bitset_find(finder->windows, next - start, next - start + agreed, false);
    if (end > next - start) {
        rki_bitset_assign(finder->known, (struct rki_range){next - start, end}, true);
        finder->skip_to = start + end;
    }
}

/* Records the bundle's windows that equal the leader's, and says whether all of them do. */
RKI_INLINE bool compare(struct rki_finder *finder, const struct rki_level *level,
                        const struct rki_bundle *bundle, size_t leader)
{
    const size_t window_len = finder->corpus.window_len;
    const size_t anchor = bundle->anchor;
    const struct rki_range windows = bundle->windows;
    size_t before =
        rki_agreed_before(finder, anchor, leader, rki_min(anchor - windows.first, leader));
    if (anchor - before >= windows.end) {
        return false;
    }
    const size_t trusted = level->by_fingerprints && finder->trusting ? level->gram_len : 0;
    const size_t most =
        rki_min(windows.end - 1 + window_len - anchor, finder->sources->corpus.len - leader);
    size_t after =
        trusted + rki_agreed_after(finder, anchor + trusted, leader + trusted, most - trusted);
    if (before + after < window_len) {
        return false;
    }
    const struct rki_text_cursor text = rki_source_text_at(finder->sources, leader);
    before = rki_min(before, leader - text.start);
    after = rki_min(after, text.end - leader);
    if (before + after < window_len || anchor - before >= windows.end) {
        return false;
    }
    const struct rki_range equal = {anchor - before, anchor + after - window_len + 1};
    rki_finder_record(finder, equal, anchor - leader);
    if (equal.end == windows.end && !rki_has_long_windows(&finder->corpus)) {
        skip_copy(finder, equal.end, anchor - leader, text.end);
    }
    return equal.first == windows.first && equal.end == windows.end;
}

static RKI_NOINLINE void search_batch(struct rki_finder *finder, const struct rki_level *level,
                                      size_t count)
{
    const size_t hits = look_up(finder, level, count);
    for (size_t i = 0; i < hits; i++) {
        const struct rki_bundle *bundle = &finder->batch[i];
        if (bundle->windows.end <= finder->skip_to) {
            continue;
        }
        const uint64_t slot =
            finder->slots[i] != 0 ? finder->slots[i] : look_further(finder, level, bundle);
        const size_t leader = (size_t)(slot & RKI_POSITION_MASK);
        /* No window with this key lies before the leader's, at this level or any below it. */
        if (slot == 0 || leader >= rki_finder_limit(finder, bundle->anchor)) {
            continue;
        }
        if (level->reach == 1 && finder->trusting) {
            rki_finder_record(finder, bundle->windows, bundle->anchor - leader);
        } else if (!compare(finder, level, bundle, leader) && (slot & RKI_SLOT_DEEPER) != 0) {
            send_deeper(finder, bundle->windows);
        }
    }
}

/* Adds a bundle to the batch, which has `count` of them, and returns how many it has then. */
RKI_INLINE size_t add_bundle(struct rki_finder *finder, const struct rki_level *level,
                             const struct rki_key_maker *keys, struct rki_bundle bundle,
                             size_t count)
{
    if (bundle.windows.end <= finder->skip_to) {
        return count;
    }
    bundle.key = rki_key_at(keys, bundle.anchor);
    rki_prefetch(rki_leader_place(level->slice, bundle.key).bucket);
    finder->batch[count++] = bundle;
    if (RKI_LIKELY(count < RKI_FINDER_BATCH)) {
        return count;
    }
    search_batch(finder, level, count);
    return 0;
}

static void search_stretch(struct rki_finder *finder, size_t level_index,
                           struct rki_stretch stretch)
{
    const struct rki_level *level = &finder->sources->levels[level_index];
    const size_t bundles = rki_stretch_prepare(&finder->space, &finder->corpus, level,
                                               &finder->rollers[level_index], stretch);
    const struct rki_key_maker keys =
        rki_key_maker(&finder->space, &finder->corpus, level, stretch.start);
    size_t count = 0;
    for (size_t i = 0; i < bundles; i++) {
        count = add_bundle(finder, level, &keys,
                           rki_listed_bundle(&finder->space, stretch.start, i), count);
    }
    for (size_t word = 0; level->reach == 1 && word < stretch.words; word++) {
        for (uint64_t bits = stretch.pending[word]; bits != 0; bits &= bits - 1) {
            const size_t window = stretch.start + word * RKI_WORD_BITS + rki_lowest_bit(bits);
            count = add_bundle(finder, level, &keys,
                               (struct rki_bundle){{window, window + 1}, window, 0}, count);
        }
    }
    search_batch(finder, level, count);
}

const struct rki_finder_kernels RKI_KERNELS(rki_finder_kernels) = {search_stretch};
