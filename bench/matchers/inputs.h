/* The texts and pattern sets that the matchers are run on. All are the same on every run. */
#ifndef BENCH_INPUTS_H
#define BENCH_INPUTS_H

#include "support/harness.h"

/* Patterns that point into buffers which outlive them. shim.rs reads the first three fields. */
struct patterns {
    const char **starts;
    size_t *lengths;
    size_t count;
    size_t total_len;
};

struct patterns patterns_with_room(size_t count);
void patterns_add(struct patterns *set, const uint8_t *bytes, size_t len);
void patterns_free(struct patterns *set);

/* Pattern `index` as a set of its own, which is not to be freed. */
struct patterns patterns_pick(const struct patterns *set, size_t index);

/* `count` pieces of the text, at places that depend on the seed alone. */
struct patterns patterns_cut(struct bench_text text, size_t count, size_t len, uint64_t seed);

/* The lines of a text, without their ends, that have `min_len` bytes or more. */
struct patterns patterns_lines(struct bench_text list, size_t min_len);

typedef bool word_filter(const char *word, size_t len);

/* Adds `count` different lines of a word list, of 4 bytes or more, that the filter accepts. */
void patterns_draw(struct patterns *set, const char *list, size_t count, word_filter *suits);

bool has_no_apostrophe(const char *word, size_t len);

/* Words of 4 bytes or more. One in twenty is English, and the others come from the list. */
struct patterns patterns_foreign_words(const char *list, size_t count);

/* Different lines of a list, of `min_len` bytes or more. The set has room for one more. */
struct patterns patterns_sample(const char *list, size_t count, size_t min_len, uint64_t seed);

/* The same from the largest list of English words. */
struct patterns patterns_words(size_t count, size_t min_len);

/* Up to 100,000 URLs that share their first 30 bytes; a tenth of those in the text "log". */
struct patterns patterns_urls(size_t count);

/* A file that bench/data unpacked, or "log"; loaded once and kept. NULL bytes if it is missing. */
struct bench_text text_named(const char *name);

/* Whether the text is there. If it is not, reports the workload as unmeasured. */
bool text_present(const char *name, const char *work);

struct bench_text text_prefix(struct bench_text text, size_t len);

enum { WHOLE_TEXT_LEN = 2000000 };

/* Up to WHOLE_TEXT_LEN bytes from the middle of a named text, which may open with a licence. */
struct bench_text text_middle(const char *name);

/* The caller frees the bytes of these. */
struct bench_text text_repeating(const char *unit, size_t len);
struct bench_text text_thue_morse(size_t len);
struct bench_text text_fibonacci(size_t len);

/* Texts of other kinds than those that the targets name. */
extern const char *const other_texts[5];

#endif
