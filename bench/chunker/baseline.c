/* FastCDC 2020 as its paper has it: two bytes a step, on a text that is all in memory. */
#include "chunker.h"

#include "chunker/fastcdc.h"

const struct sizes size_choices[SIZE_CHOICES] = {
    {"10 KB", 2048, 8192, 65536, 0xd90313530000, 0xd90103530000, 7500},
    {"80 KB", 16384, 65536, 524288, 0xd90703537000, 0xd90f03530000, 60000},
};

static uint64_t doubled_gear[RKI_BYTE_VALUES];

/* The first match from `at` up to `end`, which are both even, or 0. */
static inline size_t find_match(const uint8_t *bytes, size_t at, size_t end, uint64_t mask,
                                uint64_t *hash)
{
    for (; at < end; at += 2) {
        *hash = (*hash << 2) + doubled_gear[bytes[at]];
        if ((*hash & mask << 1) == 0) {
            return at;
        }
        *hash += rki_gear_table[bytes[at + 1]];
        if ((*hash & mask) == 0) {
            return at + 1;
        }
    }
    return 0;
}

static size_t chunk_size(const uint8_t *bytes, size_t left, const struct sizes *sizes)
{
    if (left <= sizes->min) {
        return left;
    }
    const size_t size = rki_min(left, sizes->max);
    const size_t middle = rki_min(size, sizes->average) / 2 * 2;
    uint64_t hash = 0;
    size_t match = find_match(bytes, sizes->min, middle, sizes->strict_mask, &hash);
    if (match == 0) {
        match = find_match(bytes, middle, size / 2 * 2, sizes->loose_mask, &hash);
    }
    return match != 0 ? match : size;
}

void chunk_by_baseline(struct chunks *chunks, const struct sizes *sizes)
{
    for (size_t byte = 0; byte < RKI_BYTE_VALUES; byte++) {
        doubled_gear[byte] = rki_gear_table[byte] << 1;
    }
    chunks->count = 0;
    for (size_t at = 0; at < chunks->text.len; chunks->ends[chunks->count++] = at) {
        at += chunk_size(chunks->text.bytes + at, chunks->text.len - at, sizes);
    }
}
