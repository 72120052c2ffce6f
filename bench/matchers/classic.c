/* The textbook searches for one pattern, as baselines. */
#include "matchers.h"

enum { ALPHABET = 256 };

struct classic {
    const uint8_t *pattern;
    size_t len;
    uint32_t table[];
};

static struct classic *classic_new(const struct patterns *set, size_t entries_a_byte)
{
    const size_t entries = (set->lengths[0] + 1) * entries_a_byte;
    struct classic *classic = bench_alloc(sizeof *classic + entries * sizeof(uint32_t), 1);
    classic->pattern = (const uint8_t *)set->starts[0];
    classic->len = set->lengths[0];
    return classic;
}

static void *build_naive(const struct patterns *set, uint32_t flags)
{
    (void)flags;
    return classic_new(set, 0);
}

static struct tally list_naive(void *built, struct bench_text text)
{
    const struct classic *naive = built;
    struct tally tally = {0, 0};
    for (size_t at = 0; at + naive->len <= text.len; at++) {
        size_t matched = 0;
        while (matched < naive->len && text.bytes[at + matched] == naive->pattern[matched]) {
            matched++;
        }
        if (matched == naive->len) {
            tally_add(&tally, at, 0);
        }
    }
    return tally;
}

/* A state is the number of bytes matched, and has a row of successors. */
static void *build_dfa(const struct patterns *set, uint32_t flags)
{
    (void)flags;
    struct classic *dfa = classic_new(set, ALPHABET);
    dfa->table[dfa->pattern[0]] = 1;
    for (size_t state = 1, fallback = 0; state <= dfa->len; state++) {
        uint32_t *row = dfa->table + state * ALPHABET;
        memcpy(row, dfa->table + fallback * ALPHABET, ALPHABET * sizeof *row);
        if (state < dfa->len) {
            fallback = row[dfa->pattern[state]];
            row[dfa->pattern[state]] = (uint32_t)state + 1;
        }
    }
    return dfa;
}

static struct tally list_dfa(void *built, struct bench_text text)
{
    const struct classic *dfa = built;
    struct tally tally = {0, 0};
    for (size_t at = 0, state = 0; at < text.len; at++) {
        state = dfa->table[state * ALPHABET + text.bytes[at]];
        if (state == dfa->len) {
            tally_add(&tally, at + 1 - dfa->len, 0);
        }
    }
    return tally;
}

/* table[n] is the longest border of the pattern's first n bytes. */
static uint32_t kmp_step(const struct classic *kmp, uint32_t matched, uint8_t byte)
{
    while (matched > 0 && kmp->pattern[matched] != byte) {
        matched = kmp->table[matched];
    }
    return kmp->pattern[matched] == byte ? matched + 1 : 0;
}

static void *build_kmp(const struct patterns *set, uint32_t flags)
{
    (void)flags;
    struct classic *kmp = classic_new(set, 1);
    for (size_t i = 1; i < kmp->len; i++) {
        kmp->table[i + 1] = kmp_step(kmp, kmp->table[i], kmp->pattern[i]);
    }
    return kmp;
}

static struct tally list_kmp(void *built, struct bench_text text)
{
    const struct classic *kmp = built;
    struct tally tally = {0, 0};
    uint32_t matched = 0;
    for (size_t at = 0; at < text.len; at++) {
        matched = kmp_step(kmp, matched, text.bytes[at]);
        if (matched == kmp->len) {
            tally_add(&tally, at + 1 - kmp->len, 0);
            matched = kmp->table[matched];
        }
    }
    return tally;
}

const struct matcher classic_naive = {"naive", build_naive, list_naive, free};
const struct matcher classic_dfa = {"DFA", build_dfa, list_dfa, free};
const struct matcher classic_kmp = {"KMP", build_kmp, list_kmp, free};
