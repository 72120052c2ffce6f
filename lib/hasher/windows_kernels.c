/* Each lane rolls a chain of its own, and squares of hashes are transposed on the way out. */
#include "hasher/lanes.h"
#include "hasher/windows.h"

/* Vectors in flight: enough to hide a roll's latency, and few enough to fit the registers. */
enum { VECTORS = RKI_LANES == 2 ? 4 : 3, CHAINS = VECTORS * RKI_LANES };

/* Takes the first symbol out of words that were loaded in the machine's byte order. */
RKI_INLINE rki_lanes next_symbol(rki_lanes *words, size_t symbol_size)
{
    const size_t bits = 8 * symbol_size;
    const rki_lanes symbol = RKI_BIG_ENDIAN ? *words >> (64 - bits) : *words & rki_low_bits(bits);
    *words = RKI_BIG_ENDIAN ? *words << bits : *words >> bits;
    return symbol;
}

RKI_INLINE void store_rows(uint8_t *hashes, const size_t *starts, const rki_lanes *rows)
{
    RKI_UNROLL
    for (size_t row = 0; row < RKI_CHAIN_STEP; row += RKI_LANES) {
        rki_lanes columns[RKI_LANES];
        rki_lanes_transpose(rows + row, columns);
        RKI_UNROLL
        for (size_t lane = 0; lane < RKI_LANES; lane++) {
            memcpy(hashes + (starts[lane] + row) * sizeof(uint64_t), &columns[lane],
                   sizeof columns[lane]);
        }
    }
}

RKI_INLINE void roll_as(enum rki_modulus_kind kind, struct rki_windows windows,
                        const struct rki_chains *chains, uint8_t *output, size_t symbol_size)
{
    const struct rki_roll_factors factors =
        rki_roll_factors_for(rki_modulus_as(kind, windows.polynomial->modulus),
                             windows.polynomial->base, windows.leaving);
    const size_t per_word = sizeof(uint64_t) / symbol_size;
    size_t offsets[CHAINS];
    for (size_t i = 0; i < CHAINS; i++) {
        offsets[i] = chains->starts[i] * symbol_size;
    }
    rki_lanes hashes[VECTORS];
    memcpy(hashes, chains->hashes, sizeof hashes);

    for (size_t at = 0; at < chains->length; at += RKI_CHAIN_STEP) {
        rki_lanes rows[VECTORS][RKI_CHAIN_STEP];
        for (size_t row = 0; row < RKI_CHAIN_STEP; row += per_word) {
            const uint8_t *front = windows.symbols + (at + row) * symbol_size;
            rki_lanes outs[VECTORS];
            rki_lanes ins[VECTORS];
            RKI_UNROLL
            for (size_t v = 0; v < VECTORS; v++) {
                outs[v] = rki_lanes_gather(front, offsets + v * RKI_LANES);
                ins[v] =
                    rki_lanes_gather(front + windows.width * symbol_size, offsets + v * RKI_LANES);
            }
            RKI_KEEP_ROLLED
            for (size_t i = 0; i < per_word; i++) {
                RKI_UNROLL
                for (size_t v = 0; v < VECTORS; v++) {
                    hashes[v] =
                        rki_lanes_roll(&factors, hashes[v], next_symbol(&outs[v], symbol_size),
                                       next_symbol(&ins[v], symbol_size));
                    rows[v][row + i] = rki_lanes_finish(factors.modulus, hashes[v]);
                }
            }
        }
        RKI_UNROLL
        for (size_t v = 0; v < VECTORS; v++) {
            store_rows(output + (at + 1) * sizeof(uint64_t), chains->starts + v * RKI_LANES,
                       rows[v]);
        }
    }
}

static void roll(const struct rki_windows *windows, const struct rki_chains *chains,
                 uint8_t *output)
{
    const enum rki_modulus_kind kind = windows->polynomial->modulus.kind;
    if (windows->type == RKI_SYMBOL_U32) {
        RKI_FOR_KIND(kind, roll_as, *windows, chains, output, sizeof(uint32_t));
    } else {
        RKI_FOR_KIND(kind, roll_as, *windows, chains, output, 1);
    }
}

const struct rki_windows_kernels RKI_KERNELS(rki_windows_kernels) = {CHAINS, roll};
