/* The texts are long enough to time, and short enough that a quadratic search ends in a second. */
#include "cliffs.h"

enum {
    RUNS_TEXT_LEN = 400000,
    NESTED_TEXT_LEN = 50001,
    REAL_TEXT_LEN = 512 * 1024,
    PAGE = 4096,
};

void cliff_destroy(struct cliff *cliff)
{
    patterns_free(&cliff->set);
    free(cliff->own_patterns);
    free(cliff->own_text);
}

static void add_string(struct cliff *cliff, const char *string)
{
    patterns_add(&cliff->set, (const uint8_t *)string, strlen(string));
}

static void own_text(struct cliff *cliff, struct bench_text text)
{
    cliff->text = text;
    cliff->own_text = text.bytes;
}

/* The patterns are `size` fillers and then `last`, and `word`. */
static struct cliff run_and_word(uint8_t filler, size_t size, uint8_t last, const char *word)
{
    struct cliff cliff = {.set = patterns_with_room(2),
                          .own_patterns = memset(bench_alloc(size + 1, 1), filler, size)};
    cliff.own_patterns[size] = last;
    patterns_add(&cliff.set, cliff.own_patterns, size + 1);
    add_string(&cliff, word);
    return cliff;
}

/* Repeats a run of `run` fillers and then `count` copies of `unit`. */
static struct bench_text broken_runs(uint8_t filler, size_t run, const char *unit, size_t count)
{
    const size_t unit_len = strlen(unit);
    const size_t period = run + count * unit_len;
    const size_t len = RUNS_TEXT_LEN + period - RUNS_TEXT_LEN % period;
    const struct bench_text text = {bench_alloc(len, 1), len};
    for (size_t at = 0; at < len; at++) {
        const size_t phase = at % period;
        text.bytes[at] = phase < run ? filler : (uint8_t)unit[(phase - run) % unit_len];
    }
    return text;
}

struct cliff cliff_zeros(size_t size)
{
    struct cliff cliff = run_and_word(0, size, 1, "hello");
    own_text(&cliff, broken_runs(0, size, "e", 101));
    return cliff;
}

struct cliff cliff_kelvins(size_t size)
{
    struct cliff cliff = run_and_word('a', size, 'b', "kelvin");
    cliff.flags = RK_UTF8 | RK_IGNORE_CASE;
    own_text(&cliff, broken_runs('a', size - 10, "\xe2\x84\xaa", 3));
    return cliff;
}

/* The patterns are 1 to `count` copies of the unit, and the text repeats it. */
static struct cliff nested(const char *unit, size_t count, uint32_t flags)
{
    const size_t unit_len = strlen(unit);
    struct cliff cliff = {.set = patterns_with_room(count),
                          .flags = flags,
                          .own_patterns = text_repeating(unit, count * unit_len).bytes};
    for (size_t copies = 1; copies <= count; copies++) {
        patterns_add(&cliff.set, cliff.own_patterns, copies * unit_len);
    }
    own_text(&cliff, text_repeating(unit, NESTED_TEXT_LEN));
    return cliff;
}

/* The text's length is odd, so an a follows every occurrence and none is a whole word. */
struct cliff cliff_nested_words(size_t size)
{
    return nested("a ", size, RK_WHOLE_WORDS);
}

struct cliff cliff_dashes(size_t size)
{
    enum { LINE = 2000 };
    const struct cliff cliff = nested("-", size, RK_WHOLE_WORDS | RK_LEFTMOST_FIRST);
    for (size_t at = LINE; at < cliff.text.len; at += LINE + 1) {
        cliff.text.bytes[at] = '\n';
    }
    return cliff;
}

struct cliff cliff_nested_runs(size_t size)
{
    return nested("a", size, 0);
}

static struct bench_text copy_of_prefix(const char *name, size_t len)
{
    const struct bench_text text = text_prefix(text_middle(name), len);
    return (struct bench_text){memcpy(bench_alloc(text.len, 1), text.bytes, text.len), text.len};
}

struct cliff cliff_signatures(size_t size)
{
    const struct bench_text source = text_named("cc1");
    struct cliff cliff = {.set = patterns_with_room(size)};
    for (uint64_t seed = 1; cliff.set.count < size;) {
        const size_t len = PAGE + (size_t)(bench_random(&seed) % (PAGE + 1));
        patterns_add(&cliff.set, source.bytes + bench_random(&seed) % (source.len - len), len);
    }
    own_text(&cliff, copy_of_prefix("other-binary", REAL_TEXT_LEN));
    return cliff;
}

struct cliff cliff_padded_signatures(size_t size)
{
    enum { MIN_USED = 256 };
    const struct cliff cliff = cliff_signatures(size);
    uint64_t seed = 1;
    for (size_t page = 0; page + PAGE <= cliff.text.len; page += PAGE) {
        const size_t used = MIN_USED + (size_t)(bench_random(&seed) % (PAGE - MIN_USED));
        memset(cliff.text.bytes + page + used, 0, PAGE - used);
    }
    return cliff;
}

/* An assembly marks its gaps with N. These are shorter than a piece, so no piece is all N. */
struct cliff cliff_genome(size_t size)
{
    enum { PIECE = 1500, MIN_GAP = 100, MAX_GAP = 1400, GAP_SPACING = 10000 };
    const struct bench_text genome = copy_of_prefix("K12", WHOLE_TEXT_LEN);
    uint64_t seed = 1;
    for (size_t at = 0; at + GAP_SPACING <= genome.len; at += GAP_SPACING) {
        memset(genome.bytes + at, 'N', MIN_GAP + bench_random(&seed) % (MAX_GAP - MIN_GAP));
    }
    return (struct cliff){.set = patterns_cut(genome, size, PIECE, 1),
                          .text = text_prefix(genome, REAL_TEXT_LEN),
                          .own_text = genome.bytes};
}

struct cliff cliff_words(size_t size)
{
    return (struct cliff){.set = patterns_sample("dictionary", size, 4, 1),
                          .text = text_prefix(text_middle("english"), REAL_TEXT_LEN)};
}

struct cliff cliff_words_and_passage(size_t size)
{
    struct cliff cliff = cliff_words(size);
    patterns_add(&cliff.set, text_named("english").bytes, 3000);
    return cliff;
}

struct cliff cliff_russian(size_t size)
{
    struct cliff cliff = {.set = patterns_sample("russian-words", 5, 1, 1),
                          .text = text_prefix(text_middle("russian"), REAL_TEXT_LEN),
                          .flags = RK_UTF8 | RK_IGNORE_CASE};
    if (size > 0) {
        cliff.own_patterns = text_repeating("шум волн, ", size).bytes;
        while ((cliff.own_patterns[size - 1] & 0x80) != 0) { /* it must end with a character */
            size--;
        }
        patterns_add(&cliff.set, cliff.own_patterns, size);
    }
    return cliff;
}
