/*
 * Uses every module as an outside program would, and prints the instruction set if all is well.
 * It is both C99 and C++11.
 */
#include <stdio.h>
#include <string.h>

#include <rk/rk.h>

/* Long enough for the vector kernels. */
enum { LEN = 1000 };

static int hasher_works(void)
{
    uint8_t bytes[LEN];
    rk_hasher *hasher = NULL;
    memset(bytes, 0xff, LEN);
    const int works = rk_hasher_new(&hasher, RK_DEFAULT_BASE, RK_DEFAULT_MODULUS) == RK_STATUS_OK &&
                      rk_hasher_hash(hasher, bytes, LEN) == UINT64_C(0x1baf5abd2d69925d);
    rk_hasher_free(hasher);
    return works;
}

static int entropy_works(void)
{
    rk_hasher *hasher = NULL;
    const rk_status status = rk_hasher_new_random(&hasher);
    rk_hasher_free(hasher);
    return status == RK_STATUS_OK;
}

static int multi_works(const char *text)
{
    const char *const patterns[] = {"sing", "cross", "crossings"};
    const size_t lengths[] = {4, 5, 9};
    rk_multi *multi = NULL;
    uint64_t count = 0;
    const int works = rk_multi_new(&multi, patterns, lengths, 3, RK_IGNORE_CASE) == RK_STATUS_OK &&
                      rk_multi_count(multi, text, LEN, &count) == RK_STATUS_OK && count == 2;
    rk_multi_free(multi);
    return works;
}

static int common_works(const char *text)
{
    rk_common_match match;
    return rk_common_longest(text, LEN, "a mossy bank", 12, 0, &match) == RK_STATUS_OK &&
           match.a_start == 702 && match.b_start == 3 && match.length == 3;
}

static int repeats_work(const char *text)
{
    const uint64_t offsets[] = {0, LEN};
    rk_repeats *repeats = NULL;
    rk_span spans[3];
    const int works = rk_repeats_new(&repeats, text, offsets, 1, 100, 0) == RK_STATUS_OK &&
                      rk_repeats_next(repeats, spans, 3) == 2 && spans[0].start == 1 &&
                      spans[1].start == 709;
    rk_repeats_free(repeats);
    return works;
}

static int copies_work(const char *text)
{
    const uint64_t source_offsets[] = {0, LEN};
    const uint64_t offsets[] = {0, 11};
    rk_sources *sources = NULL;
    rk_copies *copies = NULL;
    rk_copy found[2];
    const int works = rk_sources_new(&sources, text, source_offsets, 1, 6, 0) == RK_STATUS_OK &&
                      rk_copies_new(&copies, sources, "a Crossing!", offsets, 1) == RK_STATUS_OK &&
                      rk_copies_next(copies, found, 2) == 1 && found[0].start == 2 &&
                      found[0].length == 8 && found[0].source_start == 700;
    rk_copies_free(copies);
    rk_sources_free(sources);
    return works;
}

static int chunker_works(void)
{
    const uint8_t zeros[300] = {0};
    rk_chunker *chunker = NULL;
    uint64_t ends[5];
    const int works = rk_chunker_new(&chunker, 64, 0) == RK_STATUS_OK &&
                      rk_chunker_feed(chunker, zeros, sizeof zeros) == RK_STATUS_OK &&
                      rk_chunker_finish(chunker) == RK_STATUS_OK &&
                      rk_chunker_next(chunker, ends, 5) == 4 && ends[2] == 192 && ends[3] == 300;
    rk_chunker_free(chunker);
    return works;
}

int main(void)
{
    const char word[] = "Crossing";
    char text[LEN];
    memset(text, '.', LEN);
    memcpy(text + 700, word, sizeof word);
    const char *broken = !hasher_works()                        ? "the hasher"
                         : !entropy_works()                     ? "entropy"
                         : rk_find(text, LEN, "sing", 4) != 704 ? "search"
                         : !multi_works(text)                   ? "multi-search"
                         : !common_works(text)                  ? "the longest common substring"
                         : !repeats_work(text)                  ? "repeats"
                         : !copies_work(text)                   ? "copies"
                         : !chunker_works()                     ? "the chunker"
                                                                : NULL;
    if (broken != NULL) {
        printf("%s is broken\n", broken);
        return 1;
    }
    puts(rk_isa());
    return 0;
}
