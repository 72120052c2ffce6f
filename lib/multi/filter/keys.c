#include "multi/filter/keys.h"

/* With more bytes for each pattern, the table would save fewer walks than it cost cache misses. */
enum { BYTES_PER_PATTERN = 8, SMALLEST_TABLE = 1024 };

size_t rki_keys_size(size_t count, size_t budget)
{
    const size_t bits =
        rki_min(rki_ceil_log2((uint64_t)count * BYTES_PER_PATTERN), rki_highest_bit(budget | 1));
    return sizeof(struct rki_keys) + rki_max((size_t)1 << bits, SMALLEST_TABLE);
}

/* A class begins at a length that some member has, and that is well above the last. */
static void choose_classes(struct rki_keys *keys, struct rki_members members)
{
    uint64_t lens = 0;
    for (size_t i = 0; i < members.count; i++) {
        const size_t len = members.patterns->nodes[members.nodes[i]].len - keys->skipped;
        lens |= UINT64_C(1) << rki_min(len, RKI_MAX_KEY);
    }
    for (size_t last = 0; lens != 0 && keys->class_count < RKI_MAX_KEY_CLASSES; lens &= lens - 1) {
        const size_t len = rki_lowest_bit(lens);
        if (len >= last + (last < 16 ? (last + 7) / 8 : last / 3)) {
            last = len;
            keys->lens[keys->class_count++] = (uint8_t)len;
        }
    }
}

static void add_pattern(struct rki_keys *keys, const uint8_t *bytes, size_t len)
{
    for (size_t i = 0, more = true; more; i++) {
        const size_t key_len = keys->lens[i];
        const uint64_t key =
            rki_key_hash(bytes, key_len, rki_key_words(key_len), keys->case_bits) >> keys->shift;
        more = i + 1 < keys->class_count && keys->lens[i + 1] <= len;
        keys->table[key / RKI_KEYS_PER_WORD] |= (uint64_t)(more ? RKI_KEY_MORE : RKI_KEY_LAST)
                                                << 2 * (key % RKI_KEYS_PER_WORD);
    }
}

void rki_keys_add(struct rki_filter *filter, struct rki_keys *keys, size_t size,
                  struct rki_members members)
{
    struct rki_pass *pass = &filter->passes[filter->pass_count - 1];
    const struct rki_grams *grams = pass->tables;
    keys->tier = *pass;
    keys->skipped = grams->skipped;
    keys->case_bits = grams->case_bits;
    keys->shift = 64 - 2 - rki_highest_bit(size - sizeof *keys);
    choose_classes(keys, members);
    for (size_t i = 0; i < members.count; i++) {
        const uint32_t node = members.nodes[i];
        add_pattern(keys, rki_node_bytes(members.patterns, node) + keys->skipped,
                    members.patterns->nodes[node].len - keys->skipped);
    }
    *pass = (struct rki_pass){rki_keys_kernels()->mark, keys};
}
