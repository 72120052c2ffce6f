/* The hashes of all windows of one width. */
#ifndef RKI_HASHER_WINDOWS_H
#define RKI_HASHER_WINDOWS_H

#include "core/isa.h"
#include "hasher/polynomial.h"

enum {
    RKI_CHAIN_STEP = 8, /* windows that a chain takes at once: a cache line of hashes */
    RKI_CHAINS_MAX = 32
};

/* Chain i starts from the hash of window starts[i], and writes those of the `length` after it. */
struct rki_chains {
    size_t length; /* a multiple of RKI_CHAIN_STEP */
    size_t starts[RKI_CHAINS_MAX];
    uint64_t hashes[RKI_CHAINS_MAX];
};

struct rki_windows_kernels {
    size_t chain_count;
    /* The symbols are never folded. `hashes` are bytes, since they need no alignment. */
    void (*roll)(const struct rki_windows *windows, const struct rki_chains *chains,
                 uint8_t *hashes);
};

RKI_DECLARE_KERNELS(rki_windows_kernels)

/* Given the hash of the first window in `hashes`, writes those of the others among the first
 * `count`. The symbols are never folded. */
void rki_roll_windows(const struct rki_windows *windows, void *hashes, size_t count);

/* Writes the hashes of the first `count` windows, of which there must be at least one. */
void rki_hash_windows(const struct rki_polynomial *polynomial, const uint8_t *symbols,
                      enum rki_symbol_type type, size_t width, void *hashes, size_t count);

#endif
