/* Speed and memory on real texts, against rk_repeats_new() on the same text at the same length. */
#include "copies.h"

#include "support/heap.h"

static void report_speed(struct column texts, size_t length, double seconds, double target,
                         const char *name)
{
    const double megabytes = (double)texts.offsets[texts.count] * 1e-6;
    bench_report((struct bench_row){"MB/s", megabytes / seconds, "rk_repeats_new",
                                    megabytes / repeats_seconds(texts, length), false, target},
                 "%s, length %zu", name, length);
}

struct building {
    struct column texts;
    size_t length;
    size_t size, peak;
};

static void build(void *context)
{
    struct building *building = context;
    heap_watch();
    rk_sources *sources = sources_of(building->texts, building->length);
    building->size = rk_sources_memory(sources);
    rk_sources_free(sources);
    building->peak = heap_peak();
}

static void measure_building(struct corpus *corpus)
{
    const char *name = corpus->name.text;
    const double len = (double)corpus->text.len;
    for (size_t length = SHORTER_WINDOW; length <= LONGER_WINDOW; length *= 2) {
        struct building building = {.texts = ONE_TEXT(corpus->text.bytes, corpus->text.len),
                                    .length = length};
        report_speed(building.texts, length, bench_time_briefly(build, &building), 0.7, name);
        bench_report(
            (struct bench_row){"bytes/byte", (double)building.size / len, "allowed", 1.25, true, 1},
            "size, %s, length %zu", name, length);
        bench_report((struct bench_row){"bytes/byte", (double)building.peak / len, "allowed",
                                        building.peak != 0 ? 2 : 0, true, 1},
                     "peak, %s, length %zu", name, length);
    }
}

void run_building(void)
{
    for_each_corpus(measure_building);
}

/* The corpus's middle is cut out and indexed, so the rest has much that is like it. */
static void measure_streaming(struct corpus *corpus)
{
    enum { INDEXED = 5000000 };
    const struct bench_text text = corpus->text;
    bench_require(text.len > INDEXED, "%s is cut short", corpus->name.text);
    const size_t start = (text.len - INDEXED) / 2;
    const struct column indexed = ONE_TEXT(bench_alloc(INDEXED, 1), INDEXED);
    memcpy(indexed.bytes, text.bytes + start, INDEXED);
    memmove(text.bytes + start, text.bytes + start + INDEXED, text.len - start - INDEXED);
    const struct column rest = ONE_TEXT(text.bytes, text.len - INDEXED);
    for (size_t length = SHORTER_WINDOW; length <= LONGER_WINDOW; length *= 2) {
        rk_sources *sources = sources_of(indexed, length);
        report_speed(rest, length, time_copies(sources, rest).seconds, 1.5, corpus->name.text);
        rk_sources_free(sources);
    }
    free(indexed.bytes);
}

void run_streaming(void)
{
    for_each_corpus(measure_streaming);
}

static void measure_columns(const char *name, struct column old, struct column new)
{
    for (size_t length = SHORTER_WINDOW; length <= LONGER_WINDOW; length *= 2) {
        rk_sources *sources = sources_of(old, length);
        report_speed(new, length, time_copies(sources, new).seconds, 10, name);
        rk_sources_free(sources);
    }
}

static void measure_version(const char *name, struct bench_text old, struct bench_text new)
{
    measure_columns(name, ONE_TEXT(old.bytes, old.len), ONE_TEXT(new.bytes, new.len));
    if (strcmp(name, TWO_RELEASES) == 0) {
        const struct column old_files = unpack_files(old);
        const struct column new_files = unpack_files(new);
        measure_columns(bench_name("%s, as files", name).text, old_files, new_files);
        free(new_files.offsets);
        free(old_files.offsets);
    }
}

void run_versions(void)
{
    for_each_pair(measure_version);
}

/* There are so many pages that the parts of the index which they touch do not stay in cache. */
enum { PAGE_BYTES = 2000, PAGES = 5000 };

struct pages {
    const rk_sources *sources;
    struct bench_text text;
};

static void check_pages(void *context)
{
    const struct pages *pages = context;
    const size_t step = (pages->text.len - PAGE_BYTES) / PAGES;
    for (size_t i = 0; i < PAGES; i++) {
        (void)list_copies(pages->sources, ONE_TEXT(pages->text.bytes + i * step, PAGE_BYTES), NULL,
                          NULL);
    }
}

static void measure_pages(struct bench_text all, struct bench_text others)
{
    const struct bench_text later = edited(all);
    const struct column texts = ONE_TEXT(all.bytes, all.len);
    for (size_t length = SHORTER_WINDOW; length <= LONGER_WINDOW; length *= 2) {
        const double byte_seconds = repeats_seconds(texts, length) / (double)all.len;
        rk_sources *sources = sources_of(texts, length);
        struct pages kinds[] = {{sources, others}, {sources, later}};
        for (size_t i = 0; i < COUNT_OF(kinds); i++) {
            const double seconds = bench_time_briefly(check_pages, &kinds[i]) / (double)PAGES;
            bench_report((struct bench_row){"us", seconds * 1e6, "4,000 bytes of rk_repeats_new",
                                            4000 * byte_seconds * 1e6, true, 1},
                         "2 KB of %s against 300 MB, length %zu",
                         i == 0 ? "other code" : "an edited copy", length);
        }
        rk_sources_free(sources);
    }
    free(later.bytes);
}

void run_page(void)
{
    struct corpus parts[3] = {0};
    if (corpus_load(&parts[0], "linux and gcide", "linux", "gcide") &&
        corpus_load(&parts[1], "cc1 and lto1", "cc1", "lto1") &&
        corpus_load(&parts[2], "code", "code", NULL)) {
        const size_t len = parts[0].text.len + parts[1].text.len;
        const struct bench_text all = {bench_alloc(len, 1), len};
        memcpy(all.bytes, parts[0].text.bytes, parts[0].text.len);
        memcpy(all.bytes + parts[0].text.len, parts[1].text.bytes, parts[1].text.len);
        measure_pages(all, parts[2].text);
        free(all.bytes);
    }
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        corpus_destroy(&parts[i]);
    }
}
