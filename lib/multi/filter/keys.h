/*
 * Keys test a tier's candidates again, on up to 63 of a pattern's first bytes, at a fraction of a
 * walk's cost. They pay where the trie is too large for the cache, or the text shares phrases with
 * it.
 *
 * The patterns' lengths are rounded down to a few classes. A pattern has a key for each class up to
 * its own, which is a hash of so many of its bytes. A table has two bits for each hash:
 *
 *   RKI_KEY_LAST: a pattern of this class has this hash, so the start stays a candidate;
 *   RKI_KEY_MORE: a longer pattern does, so the next class is tested.
 */
#ifndef RKI_MULTI_KEYS_H
#define RKI_MULTI_KEYS_H

#include "multi/filter/grams.h"

enum { RKI_KEY_LAST = 1, RKI_KEY_MORE = 2, RKI_KEYS_PER_WORD = 32 };
enum { RKI_MAX_KEY = 63, RKI_MAX_KEY_CLASSES = 12 };

struct rki_keys {
    struct rki_pass tier; /* whose candidates they test */
    size_t skipped;       /* as in that tier */
    uint64_t case_bits;
    size_t class_count;
    uint8_t lens[RKI_MAX_KEY_CLASSES]; /* ascending */
    uint32_t shift;                    /* from a hash to its key */
    uint64_t table[];
};

/* The bytes that keys take for so many patterns. They keep to `budget`, but for the least size. */
size_t rki_keys_size(size_t count, size_t budget);

/* Fills `size` zeroed bytes, and puts the keys behind a filter's last pass, which hashes grams. */
void rki_keys_add(struct rki_filter *filter, struct rki_keys *keys, size_t size,
                  struct rki_members members);

RKI_INLINE size_t rki_key_words(size_t len)
{
    return len <= 8 ? 1 : len <= 16 ? 2 : 4;
}

/* FILTER. It reads 8 bytes at least. Of over 32 bytes it takes the two ends. */
RKI_INLINE uint64_t rki_key_hash(const uint8_t *bytes, size_t len, size_t words, uint64_t case_bits)
{
    const uint64_t first = rki_load64(bytes) | case_bits;
    if (words == 1) {
        return first * (RKI_GOLDEN_MULTIPLIER << (64 - 8 * len));
    }
    const uint64_t ends = first * RKI_GOLDEN_MULTIPLIER +
                          (rki_load64(bytes + len - 8) | case_bits) * RKI_SECOND_MULTIPLIER;
    return words == 2 ? ends
                      : (ends + (rki_load64(bytes + 8) | case_bits)) * RKI_GOLDEN_MULTIPLIER +
                            (rki_load64(bytes + len - 16) | case_bits) * RKI_SECOND_MULTIPLIER;
}

struct rki_keys_kernels {
    rki_mark *mark;
};

RKI_DECLARE_KERNELS(rki_keys_kernels)

#endif
