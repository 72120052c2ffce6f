/* Compares a bundle with earlier windows, and decides those that are copies. For kernel files only.
 */
#ifndef RKI_REPEATS_FOLLOW_H
#define RKI_REPEATS_FOLLOW_H

#include "core/compare.h"
#include "repeats/pass.h"
#include "simd/simd.h"

enum {
    RKI_MARKS_AHEAD = 1024, /* how many of a source's marks are read before any bytes agree */
    RKI_LOOK_BACK = 32,     /* windows before a bundle that a comparison may decide too */
    RKI_SHORT_COMPARE = 512 /* bytes that the budget need not pay for */
};

RKI_INLINE uint64_t rki_differing_bytes(const uint8_t *bytes, size_t distance)
{
    RKI_COUNT(RKI_WORK_COMPARED, RKI_VEC_BYTES);
    const rki_flags same = rki_vec_equal(rki_vec_load(bytes), rki_vec_load(bytes - distance));
    return rki_flags_bits(same) ^ rki_low_bits(RKI_VEC_BYTES);
}

/* How far from `from` on, up to `high`, each symbol equals the one `distance` before it. */
RKI_INLINE size_t rki_agree_forward(struct rki_pass *pass, size_t from, size_t high,
                                    size_t distance)
{
    const struct rki_corpus *corpus = &pass->corpus;
    const uint32_t shift = corpus->shift;
    const size_t end = high << shift;
    const size_t short_end = rki_min(end, (from << shift) + RKI_SHORT_COMPARE);
    size_t at = from << shift;
    /* Reading past `high` is harmless while it stays in the corpus. */
    for (; at < short_end && at + RKI_VEC_BYTES <= corpus->len << shift; at += RKI_VEC_BYTES) {
        const uint64_t bits = rki_differing_bytes(corpus->bytes + at, distance << shift);
        if (bits != 0) {
            return rki_min(at + rki_lowest_bit(bits), end) >> shift;
        }
    }
    if (at >= end) {
        return high;
    }
    const size_t agreed = rki_common_prefix(
        corpus->bytes + at, corpus->bytes + at - (distance << shift), end - at, false);
    RKI_COUNT(RKI_WORK_COMPARED, agreed);
    pass->compare_budget -= agreed < pass->compare_budget ? agreed : pass->compare_budget;
    return (at + agreed) >> shift;
}

/* How far back from `from`, down to `low`, each symbol equals the one `distance` before it. */
RKI_INLINE size_t rki_agree_backward(const struct rki_corpus *corpus, size_t from, size_t low,
                                     size_t distance)
{
    const uint32_t shift = corpus->shift;
    const size_t start = low << shift;
    size_t at = from << shift;
    for (; at > start; at -= RKI_VEC_BYTES) {
        if (RKI_UNLIKELY(at < (distance << shift) + RKI_VEC_BYTES)) {
            at -= rki_common_suffix(corpus->bytes + at, corpus->bytes + at - (distance << shift),
                                    at - start, false);
            break;
        }
        const uint64_t bits =
            rki_differing_bytes(corpus->bytes + at - RKI_VEC_BYTES, distance << shift);
        if (bits != 0) {
            at -= RKI_VEC_BYTES - 1 - rki_highest_bit(bits);
            break;
        }
    }
    return (rki_max(at, start) + ((size_t)1 << shift) - 1) >> shift;
}

/*
 * As rki_agree_forward(), for a source in an earlier text, which must not be left either. Its end
 * is sought in steps that double, so that seeking costs no more than comparing.
 */
RKI_INLINE size_t rki_agree_within_text(struct rki_pass *pass, size_t anchor, size_t from,
                                        size_t high, size_t distance)
{
    for (size_t step = 128;; step *= 2) {
        const size_t limit = from + rki_min(step, high - from);
        const size_t source_end = rki_bitset_find(
            pass->text_starts, rki_max(anchor + 1, from) - distance, limit - distance, true);
        from = rki_agree_forward(pass, from, source_end + distance, distance);
        if (from < limit || from == high) {
            return from;
        }
    }
}

/*
 * The windows in and around the bundle that equal those `distance` before them; none unless one is
 * the bundle's own. It looks no further than the window before `most`.
 */
RKI_INLINE struct rki_range rki_find_copies(struct rki_pass *pass, const struct rki_bundle *bundle,
                                            size_t distance, size_t most)
{
    const struct rki_range none = {0, 0};
    const size_t window_len = pass->corpus.window_len;
    const struct rki_text_cursor text = pass->text;
    const size_t anchor = bundle->anchor;
    const bool same_text = anchor - distance >= text.start;

    const size_t low =
        rki_max(same_text ? text.start + distance : rki_max(text.start, distance),
                bundle->windows.first - rki_min(bundle->windows.first, RKI_LOOK_BACK));
    size_t first = rki_agree_backward(&pass->corpus, anchor, low, distance);
    if (!same_text && first < bundle->windows.end) {
        first =
            distance - 1 +
            rki_bitset_find_back(pass->text_starts, first - distance + 1, anchor - distance + 1);
    }
    size_t high = rki_min(most, text.end - window_len + 1) - 1 + window_len;
    high = same_text ? high : rki_min(high, text.start + distance);
    const size_t needed = rki_max(first, bundle->windows.first) + window_len;
    if (first >= bundle->windows.end || needed > high) {
        return none;
    }

    size_t end = anchor;
    if (pass->level.by_fingerprints) {
        /* The gram is long and most likely equal, so what follows it is looked at first. */
        if (rki_agree_forward(pass, anchor + pass->level.gram_len, needed, distance) < needed) {
            return none;
        }
        if (distance == pass->agreed_distance && anchor < pass->agreed_to) {
            end = rki_min(pass->agreed_to, high);
        }
    }
    end = same_text ? rki_agree_forward(pass, end, high, distance)
                    : rki_agree_within_text(pass, anchor, end, high, distance);
    pass->agreed_distance = distance;
    pass->agreed_to = end;
    return end < needed ? none : (struct rki_range){first, end - window_len + 1};
}

/* Marks copies, and under RK_ALL_COPIES their sources. */
RKI_INLINE void rki_mark_copies(struct rki_pass *pass, struct rki_range copies, size_t distance)
{
    RKI_ASSERT(distance != 0 && copies.first >= pass->text.start && copies.first >= distance);
    RKI_ASSERT(copies.end - 1 + pass->corpus.window_len <= pass->text.end);
    rki_bitset_assign(pass->pending, copies, false);
    rki_bitset_assign(pass->marks, copies, true);
    if (pass->corpus.all_copies) {
        const struct rki_range sources = {copies.first - distance, copies.end - distance};
        rki_bitset_assign(pass->marks, sources, true);
    }
    pass->copied_to = copies.end;
}

/* Links copies within their text, if they reach far enough past the bundle. There must be room. */
RKI_INLINE bool rki_link_copies(struct rki_pass *pass, const struct rki_bundle *bundle,
                                struct rki_range copies, size_t distance)
{
    if (copies.end < bundle->windows.end + RKI_LINK_MIN_WINDOWS) {
        return false;
    }
    RKI_ASSERT(pass->links.count < pass->links.capacity);
    copies.first = rki_max(copies.first, bundle->windows.first);
    pass->links.items[pass->links.count++] = (struct rki_link){copies, distance};
    rki_bitset_assign(pass->pending, copies, false);
    pass->copied_to = copies.end;
    return true;
}

/*
 * Tries the leader's last follower as the source, and says whether that decided the whole bundle.
 *
 * A leader that comes twice within a window's length is a sign of a period. It may match only a
 * little of such a stretch at a time, while the stretch matches all of itself. For long windows,
 * where every short match is costly, the last follower is worth trying from anywhere in the text.
 */
RKI_INLINE bool rki_follow_recent(struct rki_pass *pass, const struct rki_bundle *bundle,
                                  size_t leader)
{
    struct rki_recent *recent =
        &pass->recent[leader * RKI_GOLDEN_MULTIPLIER >> (64 - RKI_RECENT_BITS)];
    const struct rki_recent before = *recent;
    *recent = (struct rki_recent){leader, bundle->anchor};
    const size_t period = bundle->anchor - before.anchor;
    const size_t farthest = pass->level.by_fingerprints ? SIZE_MAX : pass->corpus.window_len;
    if (RKI_LIKELY((before.leader != leader) | (period == 0) | (period > farthest)) ||
        bundle->windows.first < pass->text.start + period) {
        return false;
    }
    /* Copies of marked windows are marked in every mode, so a marked period needs no link. */
    const size_t first = bundle->windows.first;
    const bool linking = pass->corpus.other_texts &&
                         (period > RKI_MARKS_AHEAD ||
                          rki_bitset_find(pass->marks, first - period, first, false) < first);
    if (linking && pass->links.count == pass->links.capacity) {
        return false;
    }
    struct rki_range copies = rki_find_copies(pass, bundle, period, SIZE_MAX);
    if (copies.first > first || copies.end < bundle->windows.end) {
        return false;
    }
    if (linking) {
        return rki_link_copies(pass, bundle, copies, period);
    }
    rki_mark_copies(pass, copies, period);
    return true;
}

/* Decides the windows that equal a leader's in their own text, under RK_OTHER_TEXTS. */
RKI_INLINE void rki_follow_within_text(struct rki_pass *pass, const struct rki_bundle *bundle,
                                       size_t distance)
{
    const bool room = pass->links.count < pass->links.capacity;
    struct rki_range copies =
        rki_find_copies(pass, bundle, distance, room ? SIZE_MAX : bundle->windows.end);
    if (copies.first == copies.end || rki_link_copies(pass, bundle, copies, distance)) {
        return;
    }
    /* Only the bundle's own windows are known to have first occurrences as their sources. */
    copies.first = rki_max(copies.first, bundle->windows.first);
    copies.end = rki_min(copies.end, bundle->windows.end);
    rki_bitset_assign(pass->pending, copies, false);
    if (pass->heirs != NULL) {
        rki_bitset_assign(pass->heirs, copies, true);
    }
}

/* Decides at least those of the bundle's windows that equal the leader's. */
RKI_INLINE void rki_follow_leader(struct rki_pass *pass, const struct rki_bundle *bundle,
                                  size_t leader)
{
    const struct rki_corpus *corpus = &pass->corpus;
    rki_corpus_seek(corpus, &pass->text, bundle->anchor);
    if (rki_follow_recent(pass, bundle, leader)) {
        return;
    }
    const size_t distance = bundle->anchor - leader;
    if (corpus->other_texts && leader >= pass->text.start) {
        rki_follow_within_text(pass, bundle, distance);
        return;
    }
    struct rki_range allowed = {0, SIZE_MAX};
    if (pass->heirs != NULL) {
        /* Under both flags a source must be the leader, or marked already. */
        const size_t next = rki_max(bundle->windows.end, distance) - distance;
        const size_t most = rki_min(next + RKI_MARKS_AHEAD, pass->text.start);
        allowed.first = bundle->windows.first;
        allowed.end = rki_max(rki_bitset_find(pass->marks, next, most, false), next) + distance;
    }
    struct rki_range copies = rki_find_copies(pass, bundle, distance, allowed.end);
    if (copies.first != copies.end) {
        copies.first = rki_max(copies.first, allowed.first);
        rki_mark_copies(pass, copies, distance);
    }
}

#endif
