/*
 * A stable radix sort, most significant byte first, on cached keys of seven bytes and a length.
 * Time is linear in the bytes that tell the strings apart.
 */
#include "multi/set/sort.h"

#include "core/alloc.h"
#include "core/bytes.h"

enum {
    KEY_BYTES = 7,
    /* Below this, insertion beats clearing and summing 256 counters. */
    SMALL_RANGE = 32
};

/* Strings that agree on their first `depth` bytes, and whose keys start there. */
struct range {
    uint32_t first, count, depth;
};

struct sorter {
    const struct rki_strings *strings;
    uint64_t *keys, *spare_keys;
    uint32_t *order, *spare_order;
    struct range *todo; /* disjoint, of two strings or more */
    size_t todo_count;
};

static void load_keys(struct sorter *sorter, struct range range)
{
    const struct rki_strings *strings = sorter->strings;
    for (size_t i = range.first; i < range.first + range.count; i++) {
        const uint32_t index = sorter->order[i];
        const size_t left = rki_min(strings->lengths[index] - range.depth, KEY_BYTES + 1);
        const uint64_t word =
            rki_load_up_to_8((const uint8_t *)strings->starts[index] + range.depth, left);
        sorter->keys[i] = (__builtin_bswap64(rki_fold64_if(word, strings->fold)) >> 8 << 8) | left;
    }
}

/* Takes a range of equal keys on to the next bytes, if its strings have any. */
static void go_deeper(struct sorter *sorter, struct range range)
{
    if (range.count > 1 && (uint8_t)sorter->keys[range.first] > KEY_BYTES) {
        range.depth += KEY_BYTES;
        load_keys(sorter, range);
        sorter->todo[sorter->todo_count++] = range;
    }
}

static void sort_by_insertion(struct sorter *sorter, struct range range)
{
    uint64_t *keys = sorter->keys + range.first;
    uint32_t *order = sorter->order + range.first;
    for (uint32_t i = 1; i < range.count; i++) {
        const uint64_t key = keys[i];
        const uint32_t index = order[i];
        uint32_t to = i;
        for (; to > 0 && keys[to - 1] > key; to--) {
            keys[to] = keys[to - 1];
            order[to] = order[to - 1];
        }
        keys[to] = key;
        order[to] = index;
    }
    for (uint32_t first = 0, end = 1; first < range.count; end++) {
        if (end == range.count || keys[end] != keys[first]) {
            go_deeper(sorter, (struct range){range.first + first, end - first, range.depth});
            first = end;
        }
    }
}

static void split_by_radix(struct sorter *sorter, struct range range)
{
    uint64_t *keys = sorter->keys + range.first;
    uint32_t *order = sorter->order + range.first;
    uint64_t varying = 0;
    for (uint32_t i = 1; i < range.count; i++) {
        varying |= keys[i] ^ keys[0];
    }
    if (varying == 0) {
        go_deeper(sorter, range);
        return;
    }
    const uint32_t shift = rki_highest_bit(varying | 0x80) - 7;
    uint32_t next[256] = {0};
    for (uint32_t i = 0; i < range.count; i++) {
        next[(uint8_t)(keys[i] >> shift)]++;
    }
    for (uint32_t digit = 0, first = 0; first < range.count; digit++) {
        const uint32_t count = next[digit];
        sorter->todo[sorter->todo_count] = (struct range){range.first + first, count, range.depth};
        sorter->todo_count += count > 1;
        next[digit] = first;
        first += count;
    }
    for (uint32_t i = 0; i < range.count; i++) {
        const uint32_t to = next[(uint8_t)(keys[i] >> shift)]++;
        sorter->spare_keys[to] = keys[i];
        sorter->spare_order[to] = order[i];
    }
    memcpy(keys, sorter->spare_keys, range.count * sizeof *keys);
    memcpy(order, sorter->spare_order, range.count * sizeof *order);
}

static void sort(struct sorter *sorter)
{
    const struct range all = {0, (uint32_t)sorter->strings->count, 0};
    for (uint32_t i = 0; i < all.count; i++) {
        sorter->order[i] = i;
    }
    load_keys(sorter, all);
    sorter->todo[sorter->todo_count++] = all;
    while (sorter->todo_count > 0) {
        const struct range range = sorter->todo[--sorter->todo_count];
        if (range.count < SMALL_RANGE) {
            sort_by_insertion(sorter, range);
        } else {
            split_by_radix(sorter, range);
        }
    }
}

uint32_t *rki_sort_strings(const struct rki_strings *strings)
{
    const size_t count = strings->count;
    struct sorter sorter = {
        .strings = strings,
        .keys = rki_alloc(count, 2 * sizeof(uint64_t)),
        .order = rki_alloc(count, sizeof(uint32_t)),
        .spare_order = rki_alloc(count, sizeof(uint32_t)),
        .todo = rki_alloc_sparse(count / 2 + 1, sizeof(struct range)),
    };
    if (sorter.keys && sorter.order && sorter.spare_order && sorter.todo) {
        sorter.spare_keys = sorter.keys + count;
        sort(&sorter);
    } else {
        rki_free(sorter.order);
        sorter.order = NULL;
    }
    rki_free(sorter.keys);
    rki_free(sorter.spare_order);
    rki_free(sorter.todo);
    return sorter.order;
}
