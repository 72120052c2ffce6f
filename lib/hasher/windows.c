/*
 * One rolling hash waits on its own multiply. So the windows are shared out among many chains, each
 * a hash that rolls over its own stretch of the text, and a kernel rolls those side by side.
 * Starting them all costs no more than hashing the text twice, whatever the width.
 */
#include "hasher/windows.h"

_Static_assert(RKI_CHAIN_STEP * sizeof(uint64_t) == RKI_CACHE_LINE, "a step stores one cache line");

static uint64_t load_hash(const uint8_t *hashes, size_t index)
{
    uint64_t hash;
    memcpy(&hash, hashes + index * sizeof hash, sizeof hash);
    return hash;
}

RKI_INLINE void roll_alone_as(enum rki_modulus_kind kind, struct rki_windows windows,
                              uint8_t *hashes, size_t from, size_t to)
{
    const struct rki_modulus q = rki_modulus_as(kind, windows.polynomial->modulus);
    const struct rki_factor base = windows.polynomial->base;
    uint64_t hash = load_hash(hashes, from);
    for (size_t at = from; at < to; at++) {
        hash = rki_mod_roll(q, hash, base, windows.leaving,
                            rki_symbol_at(windows.symbols, at, windows.type),
                            rki_symbol_at(windows.symbols, at + windows.width, windows.type));
        memcpy(hashes + (at + 1) * sizeof hash, &hash, sizeof hash);
    }
}

/* Window `from` is written already; this writes those after it, up to and including `to`. */
static void roll_alone(const struct rki_windows *windows, uint8_t *hashes, size_t from, size_t to)
{
    RKI_ASSERT(from <= to);
    RKI_COUNT(RKI_WORK_HASHED, to - from);
    RKI_FOR_KIND(windows->polynomial->modulus.kind, roll_alone_as, *windows, hashes, from, to);
}

/* As roll_alone(), for a whole number of steps. The last chains may overlap. */
static void roll_together(const struct rki_windows *windows, uint8_t *hashes, size_t from,
                          size_t steps)
{
    const struct rki_windows_kernels *kernels = rki_windows_kernels();
    /* An odd number of cache lines keeps the chains' stores in different cache sets. */
    const size_t chain_steps = ((steps + kernels->chain_count - 1) / kernels->chain_count) | 1;
    RKI_ASSERT(chain_steps <= steps && kernels->chain_count <= RKI_CHAINS_MAX);
    struct rki_chains chains;
    chains.length = chain_steps * RKI_CHAIN_STEP;
    chains.starts[0] = from;
    chains.hashes[0] = load_hash(hashes, from);
    for (size_t i = 1; i < kernels->chain_count; i++) {
        chains.starts[i] = from + rki_min(i * chain_steps, steps - chain_steps) * RKI_CHAIN_STEP;
        chains.hashes[i] =
            rki_windows_jump(windows, chains.hashes[i - 1], chains.starts[i - 1], chains.starts[i]);
    }
    /* The last chain ends at the last window, so together they leave none out. */
    RKI_ASSERT(chains.starts[kernels->chain_count - 1] + chains.length ==
               from + steps * RKI_CHAIN_STEP);
    RKI_COUNT(RKI_WORK_HASHED, kernels->chain_count * chains.length);
    kernels->roll(windows, &chains, hashes);
}

void rki_roll_windows(const struct rki_windows *windows, void *hashes, size_t count)
{
    size_t done = 0;
    /* With less than a step for each chain, starting them costs more than they save. */
    if (count > (rki_windows_kernels()->chain_count + 2) * RKI_CHAIN_STEP) {
        const size_t unaligned =
            -((uintptr_t)hashes + sizeof(uint64_t)) % RKI_CACHE_LINE / sizeof(uint64_t);
        const size_t steps = (count - 1 - unaligned) / RKI_CHAIN_STEP;
        roll_alone(windows, hashes, 0, unaligned);
        roll_together(windows, hashes, unaligned, steps);
        done = unaligned + steps * RKI_CHAIN_STEP;
    }
    roll_alone(windows, hashes, done, count - 1);
}

void rki_hash_windows(const struct rki_polynomial *polynomial, const uint8_t *symbols,
                      enum rki_symbol_type type, size_t width, void *hashes, size_t count)
{
    RKI_ASSERT(width != 0 && count != 0);
    const uint64_t leaving = polynomial->modulus.value - rki_polynomial_power(polynomial, width);
    const struct rki_windows windows = {polynomial, symbols, type, width, leaving};
    const uint64_t first = rki_polynomial_extend(polynomial, 0, symbols, width, type);
    memcpy(hashes, &first, sizeof first);
    rki_roll_windows(&windows, hashes, count);
}
