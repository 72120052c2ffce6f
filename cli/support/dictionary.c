#include "dictionary.h"

#include <stdlib.h>
#include <string.h>

#include "messages.h"

/* The table uses open addressing with linear probing. */
struct dictionary_slot {
    uint32_t hash;
    uint32_t number_plus_one; /* 0 in a free slot */
};

static void grow_table(struct dictionary *dictionary)
{
    const size_t count = dictionary->slot_count > 0 ? 2 * dictionary->slot_count : 1024;
    struct dictionary_slot *slots = resize(NULL, count, sizeof *slots);
    memset(slots, 0, count * sizeof *slots);
    for (size_t i = 0; i < dictionary->slot_count; i++) {
        const struct dictionary_slot slot = dictionary->slots[i];
        if (slot.number_plus_one != 0) {
            size_t place = slot.hash & (count - 1);
            while (slots[place].number_plus_one != 0) {
                place = (place + 1) & (count - 1);
            }
            slots[place] = slot;
        }
    }
    free(dictionary->slots);
    dictionary->slots = slots;
    dictionary->slot_count = count;
}

static bool has_key(const struct dictionary *dictionary, size_t number, const void *key, size_t len)
{
    const size_t start = number > 0 ? dictionary->key_ends[number - 1] : 0;
    return dictionary->key_ends[number] - start == len &&
           memcmp(dictionary->keys.bytes + start, key, len) == 0;
}

uint32_t number_of(struct dictionary *dictionary, const void *key, size_t len)
{
    if (dictionary->hasher == NULL) {
        require_ok(rk_hasher_new_random(&dictionary->hasher), "hashing");
    }
    if (2 * dictionary->count >= dictionary->slot_count) {
        grow_table(dictionary);
    }
    /* Keys that differ in their last byte have neighbouring polynomials, which the product spreads.
     */
    const uint64_t polynomial = rk_hasher_hash(dictionary->hasher, key, len);
    const uint32_t hash = (uint32_t)(polynomial * UINT64_C(0x9e3779b97f4a7c15) >> 32);
    const size_t mask = dictionary->slot_count - 1;
    size_t place = hash & mask;
    for (; dictionary->slots[place].number_plus_one != 0; place = (place + 1) & mask) {
        const struct dictionary_slot slot = dictionary->slots[place];
        if (slot.hash == hash && has_key(dictionary, slot.number_plus_one - 1, key, len)) {
            return slot.number_plus_one - 1;
        }
    }

    if (dictionary->count == INT32_MAX) {
        require_ok(RK_STATUS_TOO_LARGE, "input");
    }
    const uint32_t number = (uint32_t)dictionary->count++;
    append(&dictionary->keys, key, len);
    dictionary->key_ends =
        make_room(dictionary->key_ends, &dictionary->room, number, sizeof *dictionary->key_ends);
    dictionary->key_ends[number] = dictionary->keys.len;
    dictionary->slots[place] = (struct dictionary_slot){hash, number + 1};
    return number;
}

bool add_if_new(struct dictionary *dictionary, const void *key, size_t len)
{
    const size_t count = dictionary->count;
    return number_of(dictionary, key, len) == count;
}

void free_dictionary(struct dictionary *dictionary)
{
    rk_hasher_free(dictionary->hasher);
    free(dictionary->keys.bytes);
    free(dictionary->key_ends);
    free(dictionary->slots);
}
