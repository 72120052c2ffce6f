/* What all test programs share. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <check.h>

#include <rk/rk.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#ifdef TESTS_FUZZING
#define FAIL(...) ((void)fprintf(stderr, __VA_ARGS__), (void)fputc('\n', stderr), abort())
#else
#define FAIL(...) ck_abort_msg(__VA_ARGS__)
#endif

/* For inner loops: Check's own assertions cost a system call even when they hold. */
#define REQUIRE(condition, ...) \
    do {                        \
        if (!(condition)) {     \
            FAIL(__VA_ARGS__);  \
        }                       \
    } while (0)

/* Each test program defines this; support/main.c runs what it adds. */
void add_tests(TCase *tests);

/* A buffer that touches an unmapped page, so that reading past that side faults. */
struct guarded {
    uint8_t *bytes;
    void *mapping;
    size_t mapping_len;
};

enum guard_side { GUARD_AFTER, GUARD_BEFORE };

/* Copies `bytes`, or leaves zeros if it is NULL. */
struct guarded guarded_copy(const void *bytes, size_t len, enum guard_side side);
void guarded_free(struct guarded *buffer);

/* The same sequence for the same seed on every platform. */
uint64_t random_next(uint64_t *seed);
size_t random_below(uint64_t *seed, size_t limit);

enum text_kind {
    TEXT_BYTES,      /* all 256 values */
    TEXT_TWO_LETTER, /* a and b at random */
    TEXT_DNA,
    TEXT_MIXED_CASE, /* a few letters in both cases, and their non-letter look-alikes */
    TEXT_RUNS,       /* long runs of a, parted by b */
    TEXT_PERIODIC,   /* a short period, with rare flaws */
    TEXT_THUE_MORSE,
    TEXT_FIBONACCI,
    TEXT_KINDS
};

void text_fill(uint8_t *text, size_t len, enum text_kind kind, uint64_t *seed);

/* The reference comparison: a byte at a time, sharing no code with the library. */
bool bytes_match(const uint8_t *a, const uint8_t *b, size_t len, uint32_t flags);

#endif
