/* Each slow input beside its harmless neighbour, and beside the textbook loop. */
#include "cliffs.h"

#include "matchers/columns.h"
#include "support/memo.h"

typedef struct cliff cliff_maker(size_t size);

/* How a text is searched: as a stream of chunks, or by a call for each row. */
struct search {
    void *built;
    struct bench_text text;
    size_t len; /* of a chunk or a row */
    bool flush;
    piece_search *rows; /* NULL for a stream */
    struct tally tally;
};

static void run_search(void *context)
{
    struct search *search = context;
    search->tally = search->rows != NULL ? search->rows(search->built, search->text, search->len)
                                         : librk_list_stream(search->built, search->text,
                                                             search->len, search->flush);
}

static struct result timed(const char *name, struct search search)
{
    const double seconds = bench_time(run_search, &search);
    return (struct result){name, (double)search.text.len / seconds * 1e-9, 0, search.tally};
}

static void require_equal(const char *name, struct result a, struct result b)
{
    require_same((struct workload){.name = name}, a, b);
}

static struct search prepare(const struct cliff *cliff, size_t len)
{
    return (struct search){
        .built = librk_multi.build(&cliff->set, cliff->flags), .text = cliff->text, .len = len};
}

static void release(struct search *search, struct cliff *cliff)
{
    librk_multi.destroy(search->built);
    cliff_destroy(cliff);
}

static void report_against_textbook(const char *name, double speed)
{
    report_speed(name, "", speed, "textbook loop", textbook_speed(), 0.25);
}

enum { GROWTH = 16, CHUNK = 4096 };

static const struct growing {
    const char *name;
    const char *what_grows;
    cliff_maker *make;
    size_t size; /* the larger of the two */
    bool flush;
    bool matches_each_dash; /* or else nothing matches */
} growing[] = {
    {"100,000 zeros and a 1, flushed", "the length", cliff_zeros, 100000, true, false},
    {"100,000 a's and a b, among kelvin signs", "the length", cliff_kelvins, 100000, false, false},
    {"8,192 nested whole words", "the patterns", cliff_nested_words, 8192, false, false},
    {"1 to 1,000 dashes as whole words", "the patterns", cliff_dashes, 1000, false, true},
};

static double speed_at(const struct growing *kind, size_t size)
{
    struct cliff cliff = kind->make(size);
    struct search search = prepare(&cliff, CHUNK);
    search.flush = kind->flush;
    const struct result result = timed("librk", search);
    struct result known = {"the known answer", 1, 0, {0, 0}};
    for (size_t at = 0; kind->matches_each_dash && at < cliff.text.len; at++) {
        if (cliff.text.bytes[at] == '-') {
            tally_add(&known.tally, at, 0);
        }
    }
    require_equal(kind->name, result, known);
    release(&search, &cliff);
    return result.speed;
}

static void run_growing(const struct growing *kind)
{
    const double small = speed_at(kind, kind->size / GROWTH);
    const double large = speed_at(kind, kind->size);
    report_against_textbook(kind->name, large);
    report_growth(kind->name, bench_name(", time at 16x %s", kind->what_grows).text, 1 / small,
                  1 / large, 3);
}

static const struct flushed {
    const char *name;
    cliff_maker *make;
    size_t size;
    size_t chunk;
    double target; /* against no flush */
} flushed[] = {
    {"1,000 words, a flush each 1,500 bytes", cliff_words, 1000, 1500, 0.25},
    {"words and a passage, a flush each 1,500 bytes", cliff_words_and_passage, 37000, 1500, 0.25},
    {"long signatures, a flush each 1,500 bytes", cliff_signatures, 10000, 1500, 0.25},
    {"padded pages, a flush each 1,500 bytes", cliff_padded_signatures, 10000, 1500, 0.25},
    {"a genome with gaps, a flush each 1,500 bytes", cliff_genome, 10000, 1500, 0.25},
    {"a genome with gaps, a flush each 60 bytes", cliff_genome, 10000, 60, 0},
};

static void run_flushed(const struct flushed *kind)
{
    struct cliff cliff = kind->make(kind->size);
    struct search search = prepare(&cliff, kind->chunk);
    const struct result plain = timed("no flush", search);
    search.flush = true;
    const struct result ours = timed("librk", search);
    require_equal(kind->name, ours, plain);
    report_speed(kind->name, "", ours.speed, plain.name, plain.speed, kind->target);
    release(&search, &cliff);
}

static const struct rows {
    const char *name;
    cliff_maker *make;
    size_t size;
    size_t len;
} columns[] = {
    {"1 to 100 a's, rows of 64", cliff_nested_runs, 100, 64},
    {"words and a passage, rows of 3,000", cliff_words_and_passage, 37000, 3000},
    {"37,000 words, rows of 20", cliff_words, 37000, 20},
    {"1 to 1,000 dashes as whole words, rows of 64", cliff_dashes, 1000, 64},
    {"Unicode case with a long pattern, rows of 3,000", cliff_russian, 3000, 3000},
};

static void compare_column(const struct rows *kind, struct search search, bool firsts)
{
    const struct bench_name name =
        bench_name("%s, %s", kind->name, firsts ? "rk_multi_find_each" : "rk_scan_column");
    column_search *const call = firsts ? column_find_each() : column_scan();
    struct result ours = {.name = "the column"};
    struct result theirs = {.name = "a call for each row"};
    if (call != NULL) {
        struct text_column column = column_cut(search.built, search.text, search.len);
        ours.speed = (double)search.text.len / bench_time(call, &column) * 1e-9;
        ours.tally = firsts ? column_firsts(&column) : column_matches(&column);
        column_free(&column);
        search.rows = firsts ? piecewise_multi.first : piecewise_multi.all;
        theirs = timed(theirs.name, search);
        require_equal(name.text, ours, theirs);
    }
    report_speed(name.text, "", ours.speed, theirs.name, theirs.speed, 0.6);
}

static void run_column(const struct rows *kind)
{
    struct cliff cliff = kind->make(kind->size);
    struct search search = prepare(&cliff, kind->len);
    search.text.len -= search.text.len % kind->len;
    compare_column(kind, search, true);
    compare_column(kind, search, false);
    release(&search, &cliff);
}

/* aho-corasick's automata would take gigabytes for these signatures. */
static struct result hyperscan_result(const char *name, struct cliff *cliff)
{
    const struct bench_name key = bench_name("%s %zu", name, cliff->set.total_len);
    struct result result = {0};
    if (bench_peers() && !memo_recall(key.text, &result, sizeof result)) {
        result = measure(&peer_hyperscan,
                         (struct workload){name, cliff->text, &cliff->set, false, 0, false});
        memo_keep(key.text, &result, sizeof result);
    }
    result.name = peer_hyperscan.name;
    return result;
}

static void run_padding(const char *name)
{
    struct cliff padded = cliff_padded_signatures(10000);
    struct cliff unpadded = cliff_signatures(10000);
    struct search search = prepare(&padded, padded.text.len);
    const struct result ours = timed("librk", search);
    search.text = unpadded.text;
    report_speed(name, ", against unpadded", ours.speed, "unpadded", timed(name, search).speed,
                 0.1);
    const struct result theirs = hyperscan_result(name, &padded);
    require_equal(name, ours, theirs);
    report_speed(name, ", against Hyperscan", ours.speed, theirs.name, theirs.speed, 1);
    cliff_destroy(&unpadded);
    release(&search, &padded);
}

static struct result find_in_russian(const char *name, size_t long_pattern)
{
    struct cliff cliff = cliff_russian(long_pattern);
    struct search search = prepare(&cliff, 8192);
    search.rows = piecewise_multi.first;
    const struct result result = timed(name, search);
    release(&search, &cliff);
    return result;
}

static void run_long_pattern(const char *name)
{
    const struct result ours = find_in_russian("librk", 200000);
    const struct result without = find_in_russian("without it", 0);
    require_equal(name, ours, without);
    report_speed(name, "", ours.speed, without.name, without.speed, 1.0 / 3);
}

static bool can_run(void)
{
    static const char *const texts[] = {"english", "dictionary",    "cc1", "other-binary",
                                        "russian", "russian-words", "K12"};
    bool present = librk_optional("rk_scan_flush") != NULL;
    if (!present) {
        report_speed("cliffs", "", 0, "no rk_scan_flush", 0, 0);
    }
    for (size_t i = 0; present && i < COUNT_OF(texts); i++) {
        present = text_present(texts[i], "cliffs");
    }
    return present;
}

void run_cliffs(void)
{
    if (!can_run()) {
        return;
    }
    for (size_t i = 0; i < COUNT_OF(growing); i++) {
        if (bench_wanted(growing[i].name)) {
            run_growing(&growing[i]);
        }
    }
    for (size_t i = 0; i < COUNT_OF(flushed); i++) {
        if (bench_wanted(flushed[i].name)) {
            run_flushed(&flushed[i]);
        }
    }
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        if (bench_wanted(columns[i].name)) {
            run_column(&columns[i]);
        }
    }
    const char *name = "long signatures in padded pages";
    if (bench_wanted(name)) {
        run_padding(name);
    }
    name = "rk_multi_find on 8 KiB, with a pattern of 200,000 bytes";
    if (bench_wanted(name)) {
        run_long_pattern(name);
    }
}
