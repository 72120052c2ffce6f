/* Numbers distinct strings of bytes from 0 up, in the order in which they first come. */
#ifndef CLI_DICTIONARY_H
#define CLI_DICTIONARY_H

#include <stdbool.h>

#include <rk/hasher.h>

#include "buffer.h"

/* It starts as zeros. */
struct dictionary {
    size_t count;
    rk_hasher *hasher;  /* with a random base, so that no file can be made to crowd the table */
    struct buffer keys; /* back to back */
    size_t *key_ends;
    size_t room;
    struct dictionary_slot *slots;
    size_t slot_count; /* a power of two, and at least twice the count */
};

/* The key's number. A new key is copied, and its number is the count before the call. */
uint32_t number_of(struct dictionary *dictionary, const void *key, size_t len);

/* Adds the key, and returns whether it was new. */
bool add_if_new(struct dictionary *dictionary, const void *key, size_t len);

void free_dictionary(struct dictionary *dictionary);

#endif
