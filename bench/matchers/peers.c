#include "matchers.h"

#include <stdio.h>
#include <unistd.h>

#ifdef HAVE_HYPERSCAN
#include <hs.h>
#endif

static void *build_memmem(const struct patterns *set, uint32_t flags)
{
    (void)flags;
    return memcpy(bench_alloc(1, sizeof *set), set, sizeof *set);
}

static struct tally list_memmem(void *built, struct bench_text text)
{
    const struct patterns *set = built;
    struct tally tally = {0, 0};
    for (size_t at = 0;; at++) {
        const uint8_t *match = memmem(text.bytes + at, text.len - at, *set->starts, *set->lengths);
        if (match == NULL) {
            return tally;
        }
        at = (size_t)(match - text.bytes);
        tally_add(&tally, at, 0);
    }
}

const struct matcher peer_memmem = {"memmem", build_memmem, list_memmem, free};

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

/* Pure literals in block mode, tuned for this processor, and spared the search for starts. */
static void *build_hyperscan(const struct patterns *set, uint32_t flags)
{
    (void)flags;
    struct hyperscan *hyperscan = bench_alloc(1, sizeof *hyperscan);
    unsigned *ids = bench_alloc(set->count, sizeof *ids);
    unsigned *no_flags = bench_alloc(set->count, sizeof *no_flags);
    for (unsigned i = 0; i < set->count; i++) {
        ids[i] = i;
    }
    hyperscan->lengths = set->lengths;
    hs_compile_error_t *error = NULL;
    if (hs_compile_lit_multi(set->starts, no_flags, ids, set->lengths, (unsigned)set->count,
                             HS_MODE_BLOCK, NULL, &hyperscan->database, &error) != HS_SUCCESS ||
        hs_alloc_scratch(hyperscan->database, &hyperscan->scratch) != HS_SUCCESS) {
        printf("    Hyperscan refuses the set: %s\n",
               error != NULL ? error->message : "no scratch");
        (void)hs_free_compile_error(error);
        destroy_hyperscan(hyperscan);
        hyperscan = NULL;
    }
    free(no_flags);
    free(ids);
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

static struct tally list_hyperscan(void *built, struct bench_text text)
{
    struct hyperscan *hyperscan = built;
    hyperscan->tally = (struct tally){0, 0};
    bench_require(hs_scan(hyperscan->database, (const char *)text.bytes, (unsigned)text.len, 0,
                          hyperscan->scratch, on_match, hyperscan) == HS_SUCCESS,
                  "Hyperscan failed");
    return hyperscan->tally;
}

const struct matcher peer_hyperscan = {"Hyperscan", build_hyperscan, list_hyperscan,
                                       destroy_hyperscan};

#else

const struct matcher peer_hyperscan = {.name = "Hyperscan"};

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

#else

const struct matcher peer_memchr = {.name = "memchr"};
const struct matcher peer_dfa = {.name = "aho-corasick DFA"};
const struct matcher peer_nfa = {.name = "aho-corasick NFA"};

#endif
