/*
 * From the longest occurrence at a start to the matches there: its prefixes among the patterns and
 * their duplicates, less those that are no whole word, in the order of their indices.
 */
#ifndef RKI_MULTI_OUTPUTS_H
#define RKI_MULTI_OUTPUTS_H

#include <rk/scan.h>

#include "multi/patterns.h"
#include "text/words.h"

enum rki_words { RKI_WORDS_OFF, RKI_WORDS_ASCII, RKI_WORDS_UNICODE };

/* So many outputs can be read from the start of any list, whatever its length. */
enum { RKI_OUTPUTS_READ = 4 };

struct rki_output {
    uint32_t len, index;
};

/* Each node's outputs, ready to be copied. */
struct rki_outputs {
    /*
     * NULL if the set is leftmost or no start can have two matches. Otherwise the list of node i
     * runs from starts[i] up to starts[i + 1], and is empty if it was too long to keep.
     */
    uint32_t *starts;
    struct rki_output *lists;
    size_t most_at_one_start;
    size_t memory;
};

/* Takes about `budget` bytes at most, and 4 for each node at least. False: no memory. */
bool rki_outputs_build(struct rki_outputs *outputs, const struct rki_patterns *patterns,
                       size_t budget);

void rki_outputs_destroy(struct rki_outputs *outputs);

/* A start in a text, as the word test needs it. */
struct rki_site {
    const uint8_t *text;
    size_t len, start;
    enum rki_words words;
};

/* Lists the matches in `queue`, which has room for twice the most at one start, and counts them. */
size_t rki_outputs_gather(const struct rki_outputs *outputs, const struct rki_patterns *patterns,
                          uint32_t node, const struct rki_site *site, struct rki_output *queue);

RKI_INLINE bool rki_word_before(const uint8_t *text, size_t at, enum rki_words words)
{
    if (at == 0) {
        return false;
    }
    return words == RKI_WORDS_UNICODE && text[at - 1] >= 0x80 ? rki_utf8_word_before(text, at)
                                                              : rki_is_ascii_word(text[at - 1]);
}

/* Whether an occurrence of `len` bytes passes the word test at its end, if there is one. */
RKI_INLINE bool rki_ends_well(const struct rki_site *site, size_t len)
{
    const size_t end = site->start + len;
    if (site->words == RKI_WORDS_OFF || end == site->len) {
        return true;
    }
    return !(site->words == RKI_WORDS_UNICODE && site->text[end] >= 0x80
                 ? rki_utf8_word_at(site->text + end, site->len - end)
                 : rki_is_ascii_word(site->text[end]));
}

RKI_INLINE uint64_t rki_outputs_count(const struct rki_outputs *outputs,
                                      const struct rki_patterns *patterns, uint32_t node,
                                      const struct rki_site *site)
{
    uint64_t count = 0;
    if (site->words == RKI_WORDS_OFF) {
        count = outputs->starts != NULL ? outputs->starts[node + 1] - outputs->starts[node] : 1;
    }
    if (count != 0) {
        return count;
    }
    for (; node != RKI_NO_NODE; node = patterns->nodes[node].parent) {
        count += rki_ends_well(site, patterns->nodes[node].len) *
                 (1 + rki_duplicate_count(patterns, node));
    }
    return count;
}

/* The longest match, or the one with the lowest index; RKI_NO_NODE if the word test leaves none. */
RKI_INLINE uint32_t rki_outputs_best(const struct rki_patterns *patterns, uint32_t node,
                                     const struct rki_site *site, bool by_index)
{
    uint32_t best = RKI_NO_NODE;
    for (uint32_t lowest = UINT32_MAX; node != RKI_NO_NODE; node = patterns->nodes[node].parent) {
        const struct rki_node *pattern = &patterns->nodes[node];
        if (pattern->index < lowest && rki_ends_well(site, pattern->len)) {
            if (!by_index) {
                return node;
            }
            best = node;
            lowest = pattern->index;
        }
    }
    return best;
}

RKI_INLINE rk_match rki_match_of(const struct rki_patterns *patterns, uint32_t node, uint64_t start)
{
    return (rk_match){start, patterns->nodes[node].len, patterns->nodes[node].index};
}

#endif
