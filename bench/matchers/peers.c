#include "matchers.h"

#include <ctype.h>
#include <stdio.h>
#include <unistd.h>

#ifdef HAVE_HYPERSCAN
#include <hs.h>
#endif

struct needle {
    const char *bytes;
    size_t len;
    size_t step; /* from a match to the next possible start */
};

static void *build_memmem(const struct patterns *set, uint32_t flags)
{
    if (set->count != 1 || flags != 0) {
        return NULL;
    }
    struct needle *needle = bench_alloc(1, sizeof *needle);
    *needle = (struct needle){set->starts[0], set->lengths[0], 1};
    while (memcmp(needle->bytes, needle->bytes + needle->step, needle->len - needle->step) != 0) {
        needle->step++;
    }
    return needle;
}

static const uint8_t *find_needle(const struct needle *needle, const uint8_t *bytes, size_t len)
{
    return needle->len == 1 ? memchr(bytes, *needle->bytes, len)
                            : memmem(bytes, len, needle->bytes, needle->len);
}

static struct tally list_memmem(void *built, struct bench_text text)
{
    const struct needle *needle = built;
    struct tally tally = {0, 0};
    for (size_t at = 0;; at += needle->step) {
        const uint8_t *match = find_needle(needle, text.bytes + at, text.len - at);
        if (match == NULL) {
            return tally;
        }
        at = (size_t)(match - text.bytes);
        tally_add(&tally, at, 0);
    }
}

static struct tally first_of_memmem(void *built, struct bench_text text)
{
    const uint8_t *match = find_needle(built, text.bytes, text.len);
    return match == NULL ? (struct tally){0, 0} : (struct tally){1, (size_t)(match - text.bytes)};
}

DEFINE_PIECE_SEARCH(memmem_all, list_memmem)
DEFINE_PIECE_SEARCH(memmem_first, first_of_memmem)

const struct matcher peer_memmem = {"memmem", build_memmem, list_memmem, free};
const struct piecewise piecewise_memmem = {&peer_memmem, memmem_all, memmem_first};

#ifdef HAVE_HYPERSCAN

struct hyperscan {
    hs_database_t *database;
    hs_scratch_t *scratch;
    const size_t *lengths;
    struct tally tally;
};

static void destroy_hyperscan(void *built)
{
    struct hyperscan *hyperscan = built;
    (void)hs_free_scratch(hyperscan->scratch);
    (void)hs_free_database(hyperscan->database);
    free(hyperscan);
}

/* The pattern with its ASCII punctuation escaped, between word boundaries if they are asked for. */
static char *expression_of(const char *pattern, size_t len, uint32_t flags)
{
    const char *boundary = flags & RK_WHOLE_WORDS ? "\\b" : "";
    char *expression = bench_alloc(4 * len + 4, 1);
    char *end = stpcpy(expression, boundary);
    for (size_t i = 0; i < len; i++) {
        const uint8_t byte = (uint8_t)pattern[i];
        end += sprintf(end, byte < 0x80 && !isalnum(byte) ? "\\x%02x" : "%c", byte);
    }
    (void)stpcpy(end, boundary);
    return expression;
}

/* Pure literals, but for the text flags, which need regular expressions. */
static hs_error_t compile(const struct patterns *set, uint32_t flags, hs_database_t **database,
                          hs_compile_error_t **error)
{
    const unsigned count = (unsigned)set->count;
    const bool literal = (flags & (RK_WHOLE_WORDS | RK_UTF8)) == 0;
    unsigned *ids = bench_alloc(count, sizeof *ids);
    unsigned *options = bench_alloc(count, sizeof *options);
    char **expressions = bench_alloc(count, sizeof(char *));
    for (unsigned i = 0; i < count; i++) {
        ids[i] = i;
        options[i] = (flags & RK_IGNORE_CASE ? HS_FLAG_CASELESS : 0U) |
                     (flags & RK_UTF8 ? HS_FLAG_UTF8 | HS_FLAG_UCP : 0U);
        expressions[i] = literal ? NULL : expression_of(set->starts[i], set->lengths[i], flags);
    }
    const hs_error_t status =
        literal ? hs_compile_lit_multi(set->starts, options, ids, set->lengths, count,
                                       HS_MODE_BLOCK, NULL, database, error)
                : hs_compile_multi((const char *const *)expressions, options, ids, count,
                                   HS_MODE_BLOCK, NULL, database, error);
    for (unsigned i = 0; i < count; i++) {
        free(expressions[i]);
    }
    free((void *)expressions);
    free(options);
    free(ids);
    return status;
}

/* Block mode, tuned for this processor, and spared the search for starts. It has no leftmost mode.
 */
static void *build_hyperscan(const struct patterns *set, uint32_t flags)
{
    if (flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST)) {
        return NULL;
    }
    struct hyperscan *hyperscan = bench_alloc(1, sizeof *hyperscan);
    hyperscan->lengths = set->lengths;
    hs_compile_error_t *error = NULL;
    if (compile(set, flags, &hyperscan->database, &error) != HS_SUCCESS ||
        hs_alloc_scratch(hyperscan->database, &hyperscan->scratch) != HS_SUCCESS) {
        printf("    Hyperscan refuses the set: %s\n",
               error != NULL ? error->message : "no scratch");
        (void)hs_free_compile_error(error);
        destroy_hyperscan(hyperscan);
        hyperscan = NULL;
    }
    return hyperscan;
}

static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                    void *context)
{
    (void)from;
    (void)flags;
    struct hyperscan *hyperscan = context;
    tally_add(&hyperscan->tally, to - hyperscan->lengths[id], id);
    return 0;
}

static int on_first_match(unsigned id, unsigned long long from, unsigned long long to,
                          unsigned flags, void *context)
{
    return !on_match(id, from, to, flags, context);
}

static struct tally scan(struct hyperscan *hyperscan, struct bench_text text,
                         match_event_handler handler)
{
    hyperscan->tally = (struct tally){0, 0};
    const hs_error_t status =
        hs_scan(hyperscan->database, (const char *)text.bytes, (unsigned)text.len, 0,
                hyperscan->scratch, handler, hyperscan);
    if (status != HS_SUCCESS && status != HS_SCAN_TERMINATED) {
        bench_require(false, "Hyperscan failed");
    }
    return hyperscan->tally;
}

static struct tally list_hyperscan(void *built, struct bench_text text)
{
    return scan(built, text, on_match);
}

static struct tally first_of_hyperscan(void *built, struct bench_text text)
{
    return scan(built, text, on_first_match);
}

DEFINE_PIECE_SEARCH(hyperscan_all, list_hyperscan)
DEFINE_PIECE_SEARCH(hyperscan_first, first_of_hyperscan)

const struct piecewise piecewise_hyperscan = {&peer_hyperscan, hyperscan_all, hyperscan_first};
const struct matcher peer_hyperscan = {"Hyperscan", build_hyperscan, list_hyperscan,
                                       destroy_hyperscan};

#else

const struct matcher peer_hyperscan = {.name = "Hyperscan"};
const struct piecewise piecewise_hyperscan = {.matcher = &peer_hyperscan};

#endif

#ifdef HAVE_RUST_PEERS

/* In shim.rs. */
void *shim_memchr_build(const struct patterns *set, uint32_t flags);
struct tally shim_memchr_list(void *built, struct bench_text text);
void shim_memchr_destroy(void *built);
void *shim_dfa_build(const struct patterns *set, uint32_t flags);
void *shim_nfa_build(const struct patterns *set, uint32_t flags);
struct tally shim_automaton_list(void *built, struct bench_text text);
void shim_automaton_destroy(void *built);
void *shim_packed_build(const struct patterns *set, uint32_t flags);
struct tally shim_packed_list(void *built, struct bench_text text);
void shim_packed_destroy(void *built);
piece_search shim_memchr_all, shim_memchr_first, shim_automaton_all, shim_automaton_first;
piece_search shim_packed_all, shim_packed_first;

/* Its table has up to a row for each byte of the set, and a failed allocation would end the run. */
static void *build_dfa_if_it_fits(const struct patterns *set, uint32_t flags)
{
    bool seen[UINT8_MAX + 1] = {false};
    size_t columns = 0;
    for (size_t i = 0; i < set->count; i++) {
        for (size_t k = 0; k < set->lengths[i]; k++) {
            columns += !seen[(uint8_t)set->starts[i][k]];
            seen[(uint8_t)set->starts[i][k]] = true;
        }
    }
    const double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    if ((double)set->total_len * (double)columns * sizeof(uint32_t) > memory / 2) {
        printf("    aho-corasick's DFA would take over half the memory, and is left out\n");
        return NULL;
    }
    return shim_dfa_build(set, flags);
}

const struct matcher peer_memchr = {"memchr", shim_memchr_build, shim_memchr_list,
                                    shim_memchr_destroy};
const struct matcher peer_dfa = {"aho-corasick DFA", build_dfa_if_it_fits, shim_automaton_list,
                                 shim_automaton_destroy};
const struct matcher peer_nfa = {"aho-corasick NFA", shim_nfa_build, shim_automaton_list,
                                 shim_automaton_destroy};
const struct matcher peer_packed = {"aho-corasick packed", shim_packed_build, shim_packed_list,
                                    shim_packed_destroy};

const struct piecewise piecewise_memchr = {&peer_memchr, shim_memchr_all, shim_memchr_first};
const struct piecewise piecewise_dfa = {&peer_dfa, shim_automaton_all, shim_automaton_first};
const struct piecewise piecewise_nfa = {&peer_nfa, shim_automaton_all, shim_automaton_first};
const struct piecewise piecewise_packed = {&peer_packed, shim_packed_all, shim_packed_first};

#else

const struct matcher peer_memchr = {.name = "memchr"};
const struct matcher peer_dfa = {.name = "aho-corasick DFA"};
const struct matcher peer_nfa = {.name = "aho-corasick NFA"};
const struct matcher peer_packed = {.name = "aho-corasick packed"};

const struct piecewise piecewise_memchr = {.matcher = &peer_memchr};
const struct piecewise piecewise_dfa = {.matcher = &peer_dfa};
const struct piecewise piecewise_nfa = {.matcher = &peer_nfa};
const struct piecewise piecewise_packed = {.matcher = &peer_packed};

#endif
