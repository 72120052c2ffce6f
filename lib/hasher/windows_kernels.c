/* Each lane rolls a chain of its own, and squares of hashes are transposed on the way out. */
#include "hasher/lanes.h"
#include "hasher/windows.h"

/* Vectors in flight: enough to hide a roll's latency, and few enough to fit the registers. */
enum { VECTORS = RKI_LANES == 2 ? 4 : 3, CHAINS = VECTORS * RKI_LANES };

/* A symbol of each of the words, which were loaded in the machine's byte order. */
RKI_INLINE rki_lanes symbol_of(rki_lanes words, size_t index, size_t symbol_size)
{
#ifdef RKI_HAVE_LANE_BYTES
    if (symbol_size == 1) {
        return rki_lanes_byte(words, index);
    }
#endif
    const size_t bits = 8 * symbol_size;
    return words >> (RKI_BIG_ENDIAN ? 64 - bits - index * bits : index * bits) & rki_low_bits(bits);
}

/* Lane i of words[v][w] becomes word w from the offset of chain v * RKI_LANES + i, for each w below
 * `count` and RKI_LANES. Whole vectors and a transposition are much cheaper than gathers. */
RKI_INLINE void load_words(rki_lanes words[VECTORS][RKI_LANES], const uint8_t *symbols,
                           const size_t *offsets, size_t count)
{
    if (RKI_LANES > 1 && count < RKI_LANES) {
        RKI_KEEP_ROLLED
        for (size_t i = 0; i < count * VECTORS; i++) {
            words[i % VECTORS][i / VECTORS] = rki_lanes_gather(
                symbols + i / VECTORS * sizeof(uint64_t), offsets + i % VECTORS * RKI_LANES);
        }
        return;
    }
    RKI_UNROLL
    for (size_t v = 0; v < VECTORS; v++) {
        rki_lanes rows[RKI_LANES];
        RKI_UNROLL
        for (size_t lane = 0; lane < RKI_LANES; lane++) {
            memcpy(&rows[lane], symbols + offsets[v * RKI_LANES + lane], sizeof rows[lane]);
        }
        rki_lanes_transpose(rows, words[v]);
    }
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

RKI_INLINE void roll_as(enum rki_lane_method method, size_t symbol_size, struct rki_windows windows,
                        const struct rki_chains *chains, uint8_t *output)
{
    const struct rki_lane_weights weights =
        rki_lane_weights_for(method, symbol_size, windows.polynomial->modulus,
                             windows.polynomial->base, windows.leaving);
    const size_t per_word = sizeof(uint64_t) / symbol_size;
    size_t offsets[CHAINS];
    for (size_t i = 0; i < CHAINS; i++) {
        offsets[i] = chains->starts[i] * symbol_size;
    }
    rki_lanes hashes[VECTORS];
    memcpy(hashes, chains->hashes, sizeof hashes);

    rki_lanes outs[VECTORS][RKI_LANES];
    rki_lanes ins[VECTORS][RKI_LANES];
    const size_t length = chains->length;
    for (size_t at = 0; at < length; at += RKI_CHAIN_STEP) {
        rki_lanes rows[VECTORS][RKI_CHAIN_STEP];
        for (size_t row = 0; row < RKI_CHAIN_STEP; row += per_word) {
            const size_t word = (at + row) / per_word % RKI_LANES;
            if (word == 0) {
                const uint8_t *front = windows.symbols + (at + row) * symbol_size;
                const size_t words_left = (length - at - row) / per_word;
                load_words(outs, front, offsets, words_left);
                load_words(ins, front + windows.width * symbol_size, offsets, words_left);
            }
            RKI_KEEP_ROLLED
            for (size_t i = 0; i < per_word; i++) {
                RKI_UNROLL
                for (size_t v = 0; v < VECTORS; v++) {
                    hashes[v] = rki_lanes_roll(&weights, hashes[v],
                                               symbol_of(outs[v][word], i, symbol_size),
                                               symbol_of(ins[v][word], i, symbol_size));
                    rows[v][row + i] = rki_lanes_finish(&weights, hashes[v]);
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

/* Each variant is a function of its own, so that no compiler can add up their stack frames. */
#define DEFINE_ROLL(name, method, symbol_size)                                      \
    static RKI_NOINLINE void name(const struct rki_windows *windows,                \
                                  const struct rki_chains *chains, uint8_t *output) \
    {                                                                               \
        roll_as(method, symbol_size, *windows, chains, output);                     \
    }

DEFINE_ROLL(roll_mersenne, RKI_LANE_MERSENNE, 1)
DEFINE_ROLL(roll_mersenne_u32, RKI_LANE_MERSENNE, sizeof(uint32_t))
DEFINE_ROLL(roll_power_of_two, RKI_LANE_POWER_OF_TWO, 1)
DEFINE_ROLL(roll_power_of_two_u32, RKI_LANE_POWER_OF_TWO, sizeof(uint32_t))
DEFINE_ROLL(roll_small, RKI_LANE_SMALL, 1)
DEFINE_ROLL(roll_general, RKI_LANE_GENERAL, 1)
DEFINE_ROLL(roll_general_u32, RKI_LANE_GENERAL, sizeof(uint32_t))

static void roll(const struct rki_windows *windows, const struct rki_chains *chains,
                 uint8_t *output)
{
    RKI_ASSERT(windows->type != RKI_SYMBOL_FOLDED && chains->length % RKI_CHAIN_STEP == 0);
    const struct rki_modulus q = windows->polynomial->modulus;
    const bool u32 = windows->type == RKI_SYMBOL_U32;
    if (q.kind == RKI_MODULUS_MERSENNE) {
        (u32 ? roll_mersenne_u32 : roll_mersenne)(windows, chains, output);
    } else if (q.kind == RKI_MODULUS_POWER_OF_TWO) {
        (u32 ? roll_power_of_two_u32 : roll_power_of_two)(windows, chains, output);
    } else if (u32) {
        roll_general_u32(windows, chains, output);
    } else {
        (q.value <= RKI_MAX_SMALL_MODULUS ? roll_small : roll_general)(windows, chains, output);
    }
}

const struct rki_windows_kernels RKI_KERNELS(rki_windows_kernels) = {CHAINS, roll};
