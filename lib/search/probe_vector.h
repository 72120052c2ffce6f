/* Probes in registers, for kernel files. Each costs a load and a compare for a vector of starts. */
#ifndef RKI_SEARCH_PROBE_VECTOR_H
#define RKI_SEARCH_PROBE_VECTOR_H

#include "search/probe.h"
#include "simd/bitmap.h"

/* `count` and `fold` are meant to be constants wherever this is used. */
struct rki_splats {
    size_t count;
    bool fold;
    size_t offset[RKI_MAX_PROBES];
    rki_vec byte[RKI_MAX_PROBES];
    rki_vec case_bit[RKI_MAX_PROBES];
};

RKI_INLINE void rki_splats_init(struct rki_splats *splats, const struct rki_probes *probes,
                                size_t count, bool fold)
{
    splats->count = count;
    splats->fold = fold;
    RKI_UNROLL
    for (size_t i = 0; i < count; i++) {
        splats->offset[i] = probes->offset[i];
        splats->byte[i] = rki_vec_splat(probes->byte[i]);
        splats->case_bit[i] = rki_vec_splat(probes->case_bit[i]);
    }
}

/*
 * Loads the bytes that one probe tests at `starts` starts. The constant `part` says how: a whole
 * vector if it is RKI_VEC_BYTES, a partial one if it is 0, and otherwise `part` bytes from each
 * end.
 */
RKI_INLINE rki_vec rki_probe_load(const uint8_t *bytes, size_t starts, size_t part)
{
#ifndef RKI_HAVE_MASKED_LOAD
    if (part != 0 && part != RKI_VEC_BYTES) {
        return rki_vec_load_ends(bytes, starts, part);
    }
#endif
    return part == 0 ? rki_vec_load_partial(bytes, starts) : rki_vec_load(bytes);
}

RKI_INLINE rki_vec rki_probed_bytes(const struct rki_splats *splats, size_t probe,
                                    const uint8_t *text, size_t starts, size_t part)
{
    const rki_vec bytes = rki_probe_load(text + splats->offset[probe], starts, part);
    return splats->fold ? rki_vec_or(bytes, splats->case_bit[probe]) : bytes;
}

/* A vector that is zero at the starts that pass. */
RKI_INLINE rki_vec rki_probe_differences(const struct rki_splats *splats, const uint8_t *text,
                                         size_t starts, size_t part)
{
    rki_vec differences = rki_vec_splat(0);
    RKI_UNROLL
    for (size_t i = 0; i < splats->count; i++) {
        const rki_vec bytes = rki_probed_bytes(splats, i, text, starts, part);
        differences = rki_vec_or(differences, rki_vec_xor(bytes, splats->byte[i]));
    }
    return differences;
}

RKI_INLINE rki_flags rki_probe_flags(const struct rki_splats *splats, const uint8_t *text,
                                     size_t starts, size_t part)
{
    /* Only with vectors of 16 or 32 bytes is a comparison as cheap as a bitwise operation. */
    if (splats->count > 1 && RKI_VEC_BYTES != 16 && RKI_VEC_BYTES != 32) {
        return rki_vec_equal(rki_probe_differences(splats, text, starts, part), rki_vec_splat(0));
    }
    rki_flags flags =
        rki_vec_equal(rki_probed_bytes(splats, 0, text, starts, part), splats->byte[0]);
    RKI_UNROLL
    for (size_t i = 1; i < splats->count; i++) {
        flags &= rki_vec_equal(rki_probed_bytes(splats, i, text, starts, part), splats->byte[i]);
    }
    return flags;
}

RKI_INLINE uint64_t rki_probe_bits(const struct rki_splats *splats, const uint8_t *text,
                                   size_t starts, size_t part)
{
    return rki_flags_bits(rki_probe_flags(splats, text, starts, part));
}

/* Whether any of `starts` starts passes; they fill whole vectors. Cheaper than to ask which. */
RKI_INLINE bool rki_probe_any(const struct rki_splats *splats, const uint8_t *text, size_t starts)
{
#ifdef RKI_HAVE_MASKED_LOAD
    /* Mask registers are slower to merge than vectors. */
    rki_vec least = rki_probe_differences(splats, text, 0, RKI_VEC_BYTES);
    RKI_UNROLL
    for (size_t at = RKI_VEC_BYTES; at < starts; at += RKI_VEC_BYTES) {
        least = rki_vec_min(least, rki_probe_differences(splats, text + at, 0, RKI_VEC_BYTES));
    }
    return rki_flags_bits(rki_vec_equal(least, rki_vec_splat(0))) != 0;
#else
    rki_flags passed = rki_probe_flags(splats, text, 0, RKI_VEC_BYTES);
    RKI_UNROLL
    for (size_t at = RKI_VEC_BYTES; at < starts; at += RKI_VEC_BYTES) {
        passed = rki_vec_or(passed, rki_probe_flags(splats, text + at, 0, RKI_VEC_BYTES));
    }
    return rki_flags_bits(passed) != 0;
#endif
}

/* A bit for each of RKI_BLOCK starts that passes. */
RKI_INLINE uint64_t rki_probe_block(const struct rki_splats *splats, const uint8_t *text)
{
    uint64_t bits = 0;
    RKI_UNROLL
    for (size_t at = 0; at < RKI_BLOCK; at += RKI_VEC_BYTES) {
        bits |= rki_probe_bits(splats, text + at, 0, RKI_VEC_BYTES) << at;
    }
    return bits;
}

/* For `half` to 2 * `half` starts: the first and the last `half` of them share a vector. */
RKI_INLINE uint64_t rki_probe_ends(const struct rki_splats *splats, const uint8_t *text,
                                   size_t starts, size_t half)
{
    const uint64_t bits = rki_probe_bits(splats, text, starts, half);
    const uint64_t mask = rki_low_bits(half);
    return (bits & mask) | (bits >> half & mask) << (starts - half);
}

/*
 * As rki_probe_block(), for 1 to RKI_BLOCK starts. Its loads overlap rather than pass the end of
 * the text.
 */
RKI_INLINE uint64_t rki_probe_short(const struct rki_splats *splats, const uint8_t *text,
                                    size_t starts)
{
#ifdef RKI_HAVE_MASKED_LOAD
    return rki_probe_bits(splats, text, starts, 0) & UINT64_MAX >> (RKI_BLOCK - starts);
#else
    if (starts >= RKI_VEC_BYTES) {
        const size_t last = starts - RKI_VEC_BYTES;
        uint64_t bits = rki_probe_bits(splats, text + last, 0, RKI_VEC_BYTES) << last;
        RKI_KEEP_ROLLED
        for (size_t at = 0; at < last; at += RKI_VEC_BYTES) {
            bits |= rki_probe_bits(splats, text + at, 0, RKI_VEC_BYTES) << at;
        }
        return bits;
    }
    if (RKI_VEC_BYTES > 16 && starts >= 16) {
        return rki_probe_ends(splats, text, starts, 16);
    }
    if (RKI_VEC_BYTES > 8 && starts >= 8) {
        return rki_probe_ends(splats, text, starts, 8);
    }
    if (starts >= 4) {
        return rki_probe_ends(splats, text, starts, 4);
    }
    return rki_probe_bits(splats, text, starts, 0) & rki_low_bits(starts);
#endif
}

#endif
