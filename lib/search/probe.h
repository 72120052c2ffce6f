/*
 * The vector filter. A probe is one byte of the pattern and its offset, which are compared with the
 * text at many starts at once.
 */
#ifndef RKI_SEARCH_PROBE_H
#define RKI_SEARCH_PROBE_H

#include "core/bytes.h"
#include "core/isa.h"

enum {
    RKI_MAX_PROBES = 8,
    /* A batch stops growing once it has this many candidates, at the end of the current bitmap. */
    RKI_BATCH_ENOUGH = 128,
    /* The most starts that a batch covers, so that offsets fit 16 bits. */
    RKI_BATCH_SPAN = 1 << 16
};

/* Passes a start if (text[start + offset] | case_bit) == byte for each probe. */
struct rki_probes {
    size_t count;
    size_t offset[RKI_MAX_PROBES];
    uint8_t byte[RKI_MAX_PROBES];
    uint8_t case_bit[RKI_MAX_PROBES];
    bool fold;
};

static inline void rki_probes_set(struct rki_probes *probes, size_t index, const uint8_t *pattern,
                                  size_t offset)
{
    const uint8_t case_bit = probes->fold && rki_is_letter(pattern[offset]) ? RKI_CASE_BIT : 0;
    probes->offset[index] = offset;
    probes->case_bit[index] = case_bit;
    probes->byte[index] = pattern[offset] | case_bit;
}

static inline void rki_probes_copy(struct rki_probes *to, size_t to_index,
                                   const struct rki_probes *from, size_t from_index)
{
    to->offset[to_index] = from->offset[from_index];
    to->byte[to_index] = from->byte[from_index];
    to->case_bit[to_index] = from->case_bit[from_index];
}

/* The starts that passed, each as its distance from the first start that was tried. */
struct rki_batch {
    size_t covered; /* how many starts were tried */
    size_t count;
    bool sparse; /* this batch had few candidates, so the next probably will too */
    uint16_t steps[RKI_BATCH_ENOUGH + 64 * 64 + 64];
};

struct rki_probe_kernels {
    /* Tries up to `starts` starts, at most RKI_BATCH_SPAN, from the first or from the last. */
    void (*gather)(const struct rki_probes *probes, const uint8_t *text, size_t starts,
                   bool backward, struct rki_batch *batch);
    /* One sample of the text costs as much as one probe over this many starts. */
    size_t starts_per_sample;
    /* A further probe pays if more than one start in this many is a false candidate. */
    size_t starts_per_miss;
};

RKI_DECLARE_KERNELS(rki_probe_kernels)

#endif
