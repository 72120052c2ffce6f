#include "common/lce.h"

#include "common/table.h"
#include "core/alloc.h"

/* Cuts lie at the offsets below STEP and at the multiples of STEP, modulo CHUNK. */
enum { STEP = 16, CHUNK = STEP * STEP, ROWS = 2 * STEP - 1 };

static size_t row_offset(size_t row)
{
    return row < STEP ? row : (row - STEP + 1) * STEP;
}

/* Where the next level has the name of the chunk at a cut. */
static size_t name_index(const struct rki_lce_level *level, size_t cut)
{
    const size_t offset = cut % CHUNK;
    const size_t row = offset < STEP ? offset : offset / STEP + STEP - 1;
    return row * (level->count / CHUNK) + cut / CHUNK;
}

RKI_INLINE size_t compare(const struct rki_lce_level *level, size_t x, size_t y, size_t limit)
{
    const size_t size = level->symbol_size;
    const size_t bytes = rki_common_prefix(level->symbols + x * size, level->symbols + y * size,
                                           limit * size, level->fold);
    return size == 1 ? bytes : bytes / sizeof(uint32_t);
}

/* A chunk's name is the position of the first one like it. After a collision it is its own, which
 * can only make two equal chunks look different, and so cost time. */
static void name_chunks(const struct rki_lce_level *level, struct rki_table *table, uint64_t base)
{
    const size_t size = level->symbol_size;
    const struct rki_sampling sampling = rki_sampling_all(CHUNK * size);
    struct rki_gram_hasher hasher;
    rki_gram_hasher_init(&hasher, &sampling, base, level->fold);
    struct rki_grams grams =
        rki_grams_every(&hasher, (struct rki_text){level->symbols, level->count * size}, 1);

    for (size_t start = 0; start + CHUNK <= level->count; start += CHUNK) {
        uint64_t windows[CHUNK * sizeof(uint32_t)];
        const size_t window_count = rki_min(CHUNK * size, grams.count - start * size);
        rki_grams_fingerprint(&grams, start * size, window_count, windows);

        uint64_t fingerprints[ROWS];
        uint32_t firsts[ROWS];
        size_t rows = 0;
        for (; rows < ROWS && row_offset(rows) * size < window_count; rows++) {
            fingerprints[rows] = windows[row_offset(rows) * size];
            firsts[rows] = (uint32_t)(start + row_offset(rows));
        }
        (void)rki_table_group(table, fingerprints, firsts, rows);
        for (size_t row = 0; row < rows; row++) {
            const size_t cut = start + row_offset(row);
            const bool same =
                firsts[row] == cut || compare(level, firsts[row], cut, CHUNK) == CHUNK;
            level->names[name_index(level, cut)] = same ? firsts[row] : (uint32_t)cut;
        }
    }
}

bool rki_lce_init(struct rki_lce *lce, struct rki_text text, uint64_t base, bool fold)
{
    *lce = (struct rki_lce){{{text.bytes, text.len, 1, fold, NULL}}};
    struct rki_lce_level *level = lce->levels;
    for (size_t longest = text.len; longest >= 2 * (size_t)CHUNK; longest /= CHUNK, level++) {
        RKI_ASSERT(level + 1 < lce->levels + RKI_LCE_LEVELS);
        const size_t name_count = level->count / CHUNK * ROWS;
        struct rki_table table;
        level->names = rki_alloc_zeroed(name_count, sizeof *level->names);
        if (level->names == NULL || !rki_table_init(&table, name_count, 0)) {
            rki_lce_destroy(lce);
            return false;
        }
        name_chunks(level, &table, base);
        rki_table_destroy(&table);
        level[1] = (struct rki_lce_level){(const uint8_t *)level->names, name_count,
                                          sizeof *level->names, false, NULL};
    }
    return true;
}

void rki_lce_destroy(struct rki_lce *lce)
{
    for (size_t i = 0; i < RKI_LCE_LEVELS; i++) {
        rki_free(lce->levels[i].names);
        lce->levels[i].names = NULL;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): once for each level */
static size_t agree(const struct rki_lce_level *level, size_t x, size_t y, size_t limit)
{
    /* Brings x to the offset below STEP that puts y on a multiple of STEP. */
    const size_t lead = ((x - y) % STEP - x) % CHUNK;
    if (level->names == NULL || limit < lead + CHUNK) {
        return compare(level, x, y, limit);
    }
    size_t done = compare(level, x, y, lead);
    if (done < lead) {
        return done;
    }
    RKI_ASSERT((x + lead) % CHUNK < STEP && (y + lead) % STEP == 0);
    done += CHUNK * agree(level + 1, name_index(level, x + lead), name_index(level, y + lead),
                          (limit - lead) / CHUNK);
    return done + compare(level, x + done, y + done, limit - done);
}

size_t rki_lce_query(const struct rki_lce *lce, size_t x, size_t y, size_t limit)
{
    return agree(lce->levels, x, y, limit);
}
