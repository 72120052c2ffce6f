#include "copies/runs.h"
#include "core/compare.h"
#include "simd/simd.h"

enum {
    PROBE_BYTES = 8,
    /* Comparing the scale's length this often finds nearly every period, and keeps it linear. */
    COMPARISONS = 4
};

_Static_assert(RKI_VEC_BYTES <= RKI_SHORT_SCALE, "a vector of periods must fit the scale");

/* Bit i tells whether four of the probe's bytes come again `period` + i bytes later. */
RKI_INLINE uint64_t recurrences(const uint8_t *probe, size_t period)
{
    static const uint8_t offsets[] = {0, 3, 6, PROBE_BYTES - 1};
    uint64_t bits = UINT64_MAX;
    RKI_UNROLL
    for (size_t i = 0; i < RKI_COUNT_OF(offsets); i++) {
        const uint8_t *byte = probe + offsets[i];
        bits &= rki_flags_bits(rki_vec_equal(rki_vec_load(byte + period), rki_vec_splat(*byte)));
    }
    return bits;
}

/* The periods that it compares, and so its answer, are the same for vectors of any width. */
static size_t find_period(const uint8_t *bytes, size_t scale)
{
    const uint8_t *probe = bytes;
    RKI_COUNT(RKI_WORK_HASHED, scale);
    for (size_t period = 1, compared = 0; period <= scale && compared < COMPARISONS * scale;) {
        const size_t first = rki_min(period, scale + 1 - RKI_VEC_BYTES);
        const uint64_t bits = recurrences(probe, first) >> (period - first);
        if (bits == 0) {
            period = first + RKI_VEC_BYTES;
            continue;
        }
        period += rki_lowest_bit(bits);
        const size_t agreed = rki_common_prefix(bytes, bytes + period, scale, false);
        RKI_COUNT(RKI_WORK_COMPARED, agreed);
        if (agreed == scale) {
            return period;
        }
        /* What broke this period is the likeliest to break the next. */
        probe = bytes + rki_max(agreed + 1, PROBE_BYTES) - PROBE_BYTES;
        compared += agreed;
        period++;
    }
    return 0;
}

const struct rki_run_kernels RKI_KERNELS(rki_run_kernels) = {find_period};
