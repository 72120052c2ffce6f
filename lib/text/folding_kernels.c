/*
 * Finding and folding the characters that folding.h describes. A vector of bytes is always paired
 * with the one that starts a byte later, so that each lead stands beside its second byte. Without
 * a byte shuffle there are no pages, and the filter is asked about one lead at a time.
 */
#include "simd/simd.h"
#include "text/case.h"
#include "text/folding.h"
#include "text/utf8.h"

enum { VEC = RKI_VEC_BYTES, STRIDE = 4 * VEC };

struct pairs {
    rki_vec leads, seconds;
};

RKI_INLINE struct pairs load_pairs(const uint8_t *bytes)
{
    return (struct pairs){rki_vec_load(bytes), rki_vec_load(bytes + 1)};
}

/* `len` is from 1 to VEC. */
RKI_INLINE struct pairs load_last_pairs(const uint8_t *bytes, size_t len)
{
    RKI_ASSERT(len >= 1 && len <= VEC);
    return (struct pairs){rki_vec_load_partial(bytes, len),
                          rki_vec_load_partial(bytes + 1, len - 1)};
}

#ifdef RKI_LOOKUP_BYTES

typedef struct {
    rki_lookup lead, second;
} filter;

RKI_INLINE rki_lookup load_buckets(const struct rki_byte_buckets *buckets)
{
    return rki_lookup_load(!RKI_LOOKUP_BY_NIBBLES ? buckets->by_low_bits : buckets->by_nibbles);
}

RKI_INLINE filter load_filter(const struct rki_pair_filter *tables)
{
    return (filter){load_buckets(&tables->lead), load_buckets(&tables->second)};
}

/* A bit for each pair that passes. */
RKI_INLINE uint64_t passing(filter tables, struct pairs pairs)
{
    const rki_vec shared = rki_vec_and(rki_vec_lookup(tables.lead, pairs.leads),
                                       rki_vec_lookup(tables.second, pairs.seconds));
    /* A table of 128 entries ignores the high bit, so ASCII bytes must be ruled out separately. */
    const uint64_t eligible = !RKI_LOOKUP_BY_NIBBLES
                                  ? rki_vec_high_bits(rki_vec_and(pairs.leads, pairs.seconds))
                                  : rki_low_bits(VEC);
    return eligible & ~rki_flags_bits(rki_vec_equal(shared, rki_vec_splat(0)));
}

#else

typedef const struct rki_pair_filter *filter;

RKI_INLINE filter load_filter(const struct rki_pair_filter *tables)
{
    return tables;
}

RKI_INLINE uint64_t passing(filter tables, struct pairs pairs)
{
    const rki_vec top = rki_vec_splat(0xc0);
    uint8_t leads[VEC];
    uint8_t seconds[VEC];
    rki_vec_store(leads, pairs.leads);
    rki_vec_store(seconds, pairs.seconds);
    uint64_t bits = 0;
    for (uint64_t left = rki_flags_bits(rki_vec_equal(rki_vec_and(pairs.leads, top), top)) &
                         rki_vec_high_bits(pairs.seconds);
         left != 0; left &= left - 1) {
        const uint32_t i = rki_lowest_bit(left);
        const bool passes =
            tables->lead.by_low_bits[leads[i] % 128] & tables->second.by_low_bits[seconds[i] % 128];
        bits |= (uint64_t)passes << i;
    }
    return bits;
}

#endif

RKI_INLINE bool stride_is_ascii(const uint8_t *bytes)
{
    return rki_vec_high_bits(rki_vec_or(
               rki_vec_or(rki_vec_load(bytes), rki_vec_load(bytes + VEC)),
               rki_vec_or(rki_vec_load(bytes + 2 * VEC), rki_vec_load(bytes + 3 * VEC)))) == 0;
}

/*
 * Finds the characters that need folding: by the filter `all`, or if `exact` by the quicker
 * `only_pairs`.
 */
struct detector {
    filter all;
    struct pairs only[2];
};

RKI_INLINE struct detector load_detector(const struct rki_folding *folding)
{
    const uint8_t(*only)[2] = folding->only_pairs;
    return (struct detector){load_filter(&folding->all),
                             {{rki_vec_splat(only[0][0]), rki_vec_splat(only[0][1])},
                              {rki_vec_splat(only[1][0]), rki_vec_splat(only[1][1])}}};
}

RKI_INLINE uint64_t detect(const struct detector *detector, bool exact, struct pairs pairs)
{
    if (!exact) {
        return passing(detector->all, pairs);
    }
    return rki_flags_bits((rki_vec_equal(pairs.leads, detector->only[0].leads) &
                           rki_vec_equal(pairs.seconds, detector->only[0].seconds)) |
                          (rki_vec_equal(pairs.leads, detector->only[1].leads) &
                           rki_vec_equal(pairs.seconds, detector->only[1].seconds)));
}

RKI_INLINE size_t skip_with(const struct rki_folding *folding, bool exact, const uint8_t *text,
                            size_t len)
{
    const struct detector detector = load_detector(folding);
    if (len <= VEC) {
        const uint64_t bits = detect(&detector, exact, load_last_pairs(text, len));
        return bits != 0 ? rki_lowest_bit(bits) : len;
    }
    size_t at = 0;
    for (; len - at > STRIDE; at += STRIDE - (uintptr_t)(text + at) % VEC) {
        if (stride_is_ascii(text + at)) {
            continue;
        }
        RKI_UNROLL
        for (size_t i = 0; i < STRIDE; i += VEC) {
            const uint64_t bits = detect(&detector, exact, load_pairs(text + at + i));
            if (bits != 0) {
                return at + i + rki_lowest_bit(bits);
            }
        }
    }
    /* The last vector overlaps the one before it. */
    for (const size_t last = len - 1 - VEC;; at += VEC) {
        at = rki_min(at, last);
        const uint64_t bits = detect(&detector, exact, load_pairs(text + at));
        if (bits != 0 || at == last) {
            return bits != 0 ? at + rki_lowest_bit(bits) : len;
        }
    }
}

/* Not inlined, so that a text of ASCII never loads the tables. */
static RKI_NOINLINE size_t skip_from(const struct rki_folding *folding, const uint8_t *text,
                                     size_t len, size_t at)
{
    return at + (folding->only_pairs[0][0] != 0 ? skip_with(folding, true, text + at, len - at)
                                                : skip_with(folding, false, text + at, len - at));
}

RKI_INLINE size_t skip_uncounted(const struct rki_folding *folding, const uint8_t *text, size_t len)
{
    size_t at = 0;
    rki_vec seen;
    if (len <= VEC) {
        seen = rki_vec_load_partial(text, len);
    } else {
        if (len > STRIDE) {
            /* Strides after the first are aligned: a load across two cache lines costs double. */
            if (!stride_is_ascii(text)) {
                return skip_from(folding, text, len, 0);
            }
            for (at = STRIDE - (uintptr_t)text % VEC; len - at > STRIDE; at += STRIDE) {
                if (!stride_is_ascii(text + at)) {
                    return skip_from(folding, text, len, at);
                }
            }
        }
        seen = rki_vec_load(text + len - VEC);
        for (size_t i = at; i < len - VEC; i += VEC) {
            seen = rki_vec_or(seen, rki_vec_load(text + i));
        }
    }
    return rki_vec_high_bits(seen) == 0 ? len : skip_from(folding, text, len, at);
}

static size_t skip(const struct rki_folding *folding, const uint8_t *text, size_t len)
{
    const size_t skipped = skip_uncounted(folding, text, len);
    RKI_ASSERT(skipped <= len);
    RKI_COUNT(RKI_WORK_HASHED, skipped);
    return skipped;
}

struct job {
    uint8_t *to;
    const uint8_t *text;
    size_t len; /* lowered to end the job early */
    struct rki_shift_list *list;
    size_t at, written;
};

/*
 * Folds the characters at `bits` in the vector just copied, and moves past it. The next vector
 * starts instead at the end of a character that shrinks or reaches past this one, and then the
 * result is false.
 */
static RKI_NOINLINE bool fold_singly(struct job *job, uint64_t bits)
{
    for (; bits != 0; bits &= bits - 1) {
        const size_t i = rki_lowest_bit(bits);
        const struct rki_character old =
            rki_utf8_decode(job->text + job->at + i, job->len - job->at - i);
        const uint32_t point = rki_case_fold(old.point);
        if (point == old.point) {
            continue;
        }
        const uint32_t len = rki_utf8_encode(job->to + job->written + i, point);
        RKI_ASSERT(len <= old.len);
        if (len == old.len && i + len <= VEC) {
            continue;
        }
        struct rki_shift_list *list = len != old.len ? job->list : NULL;
        if (list != NULL && list->count == list->capacity) {
            job->len = job->at += i;
            job->written += i;
            return false;
        }
        job->at += i + old.len;
        job->written += i + len;
        if (list != NULL) {
            list->shifts[list->count++] = (struct rki_shift){list->origin.folded + job->written,
                                                             list->origin.original + job->at};
        }
        return false;
    }
    job->at += VEC;
    job->written += VEC;
    return true;
}

#ifdef RKI_LOOKUP_BYTES

struct pages {
    rki_table64 tables[RKI_MAX_PAGES];
    rki_vec leads[RKI_MAX_PAGES];
};

RKI_INLINE void load_pages(struct pages *pages, const struct rki_folding *folding, size_t count)
{
    RKI_UNROLL
    for (size_t i = 0; i < count; i++) {
        pages->tables[i] = rki_table64_load(folding->pages[i]);
        pages->leads[i] = rki_vec_splat(folding->page_leads[i]);
    }
}

/*
 * Folds the paged characters in a vector. On entry, `entries` holds the page entries of the vector
 * before, whose last lead may have its second byte here. On return it holds this one's.
 */
RKI_INLINE rki_vec fold_pages(const struct pages *pages, size_t count, struct pairs pairs,
                              rki_vec *entries)
{
    const rki_vec before = *entries;
    const rki_vec indices = rki_vec_xor(pairs.seconds, rki_vec_splat(0x80));
    *entries = rki_vec_splat(0);
    RKI_UNROLL
    for (size_t i = 0; i < count; i++) {
        *entries = rki_vec_or(*entries, rki_vec_keep(rki_vec_equal(pairs.leads, pages->leads[i]),
                                                     rki_vec_lookup64(pages->tables[i], indices)));
    }
    const rki_vec steps = rki_vec_and((rki_vec)((rki_lanes)*entries >> 6), rki_vec_splat(3));
    const rki_vec flips = rki_vec_and(rki_vec_slide(before, *entries), rki_vec_splat(63));
    return count == 0 ? pairs.leads : rki_vec_xor(rki_vec_add(pairs.leads, steps), flips);
}

#else

struct pages {
    char none;
};

#define load_pages(pages, folding, count) (void)(pages)
#define fold_pages(pages, count, pairs, entries) ((void)(entries), (pairs).leads)

#endif

RKI_INLINE struct rki_fold_result fold_with(const struct rki_folding *folding, struct job job,
                                            size_t page_count)
{
    struct pages pages;
    load_pages(&pages, folding, page_count);
    const filter singles = load_filter(page_count == 0 ? &folding->all : &folding->unpaged);
    rki_vec entries = rki_vec_splat(0);
    while (job.at < job.len) {
        const uint8_t *const end = job.text + job.len;
        const uint8_t *from = job.text + job.at;
        uint8_t *to = job.to + job.written;
        uint64_t bits;
        for (;; from += VEC, to += VEC) {
            const size_t left = (size_t)(end - from);
            const struct pairs pairs =
                RKI_LIKELY(left > VEC) ? load_pairs(from) : load_last_pairs(from, left);
            rki_vec_store(to, fold_pages(&pages, page_count, pairs, &entries));
            bits = passing(singles, pairs);
            if (RKI_UNLIKELY(bits != 0 || left <= VEC)) {
                break;
            }
        }
        job.at = (size_t)(from - job.text);
        job.written = (size_t)(to - job.to);
        if (bits == 0) {
            break;
        }
        if (!fold_singly(&job, bits)) {
            entries = rki_vec_splat(0);
        }
    }
    RKI_ASSERT(job.written <= job.at);
    RKI_COUNT(RKI_WORK_COPIED, job.len);
    return (struct rki_fold_result){job.len, job.len - (job.at - job.written)};
}

/* NOLINTNEXTLINE(readability-non-const-parameter): it is written through the job */
static struct rki_fold_result fold(const struct rki_folding *folding, uint8_t *to,
                                   const uint8_t *text, size_t len, struct rki_shift_list *list)
{
    RKI_ASSERT(folding->page_count <= RKI_MAX_PAGES &&
               (list == NULL || list->count <= list->capacity));
    const struct job job = {to, text, len, list, 0, 0};
#ifdef RKI_LOOKUP_BYTES
    if (folding->page_count == 1) {
        return fold_with(folding, job, 1);
    }
    if (folding->page_count == 2) {
        return fold_with(folding, job, 2);
    }
    if (folding->page_count == 3) {
        return fold_with(folding, job, 3);
    }
    if (folding->page_count == RKI_MAX_PAGES) {
        return fold_with(folding, job, RKI_MAX_PAGES);
    }
#endif
    return fold_with(folding, job, 0);
}

const struct rki_folding_kernels RKI_KERNELS(rki_folding_kernels) = {skip, fold};
