/* The real corpora, and the shapes of hard ones. The benchmark of copies uses them too. */
#include "repeats.h"

static const struct {
    const char *name, *file, *second_file;
} sources[] = {{"gcide", "gcide", NULL},
               {"cc1 and lto1", "cc1", "lto1"},
               {"dna", "dna", NULL},
               {"linux", "linux", NULL}};

bool corpus_load(struct corpus *corpus, const char *name, const char *file, const char *second_file)
{
    *corpus = (struct corpus){.name = bench_name("%s", name), .text = bench_load(file)};
    struct bench_text *text = &corpus->text;
    if (text->bytes != NULL && second_file != NULL) {
        const struct bench_text first = *text;
        const struct bench_text second = bench_load(second_file);
        *text = (struct bench_text){NULL, first.len + second.len};
        if (second.bytes != NULL) {
            text->bytes = bench_alloc(text->len, 1);
            memcpy(text->bytes, first.bytes, first.len);
            memcpy(text->bytes + first.len, second.bytes, second.len);
        }
        free(second.bytes);
        free(first.bytes);
    }
    if (text->bytes == NULL) {
        bench_report((struct bench_row){.unit = "MB/s", .peer = "no data"}, "%s", name);
    }
    return text->bytes != NULL;
}

void for_each_corpus(void (*measure)(struct corpus *corpus))
{
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        struct corpus corpus;
        if (bench_wanted(sources[i].name) &&
            corpus_load(&corpus, sources[i].name, sources[i].file, sources[i].second_file)) {
            measure(&corpus);
            corpus_destroy(&corpus);
        }
    }
}

const struct shape shapes[SHAPES] = {
    {"a run", PERIODIC, 1},          {"period 2", PERIODIC, 2},
    {"period 7", PERIODIC, 7},       {"period 61", PERIODIC, 61},
    {"period 500", PERIODIC, 500},   {"period 5,000", PERIODIC, 5000},
    {"Thue-Morse", THUE_MORSE, 0},   {"Fibonacci", FIBONACCI, 0},
    {"two letters", TWO_LETTERS, 0}, {"random bytes", RANDOM_BYTES, 0}};

static void fill(uint8_t *bytes, size_t len, struct shape shape, uint64_t *seed)
{
    if (shape.kind == FIBONACCI) {
        /* Each word is the last, followed by the one before it, which is its own beginning. */
        bytes[0] = 'a';
        bytes[1] = 'b';
        for (size_t before = 1, have = 2; have < len; have += before, before = have - before) {
            memcpy(bytes + have, bytes, before < len - have ? before : len - have);
        }
        return;
    }
    for (size_t i = 0; i < len; i++) {
        const uint64_t random = bench_random(seed);
        bytes[i] = (uint8_t)(shape.kind == THUE_MORSE     ? 'a' + (uint64_t)__builtin_parityll(i)
                             : shape.kind == TWO_LETTERS  ? 'a' + random % 2
                             : shape.kind == RANDOM_BYTES ? random
                             : i >= shape.period          ? bytes[i - shape.period]
                                                          : 'a' + (i + random % 4 * (i > 1)) % 26);
    }
}

struct bench_name shape_name(struct shape shape, size_t change_gap)
{
    return change_gap == 0
               ? bench_name("%s", shape.name)
               : bench_name("%s, 1 in %s changed", shape.name, bench_grouped(change_gap).text);
}

struct corpus corpus_make(struct shape shape, size_t change_gap, size_t len)
{
    uint64_t seed = 1;
    uint8_t *bytes = bench_alloc(len, 1);
    fill(bytes, len, shape, &seed);
    for (size_t i = 0; change_gap != 0 && i < len / change_gap; i++) {
        const size_t at = bench_random(&seed) % len;
        bytes[at] ^= (uint8_t)(1 + bench_random(&seed) % 3);
    }
    return (struct corpus){.name = shape_name(shape, change_gap), .text = {bytes, len}};
}
