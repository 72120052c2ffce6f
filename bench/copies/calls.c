/* Calling and timing librk, and making versions of a text. */
#include "copies.h"

static void require_ok(rk_status status, const char *call)
{
    bench_require(status == RK_STATUS_OK, "%s: %s", call, rk_status_string(status));
}

struct index index_new(struct bench_text text, size_t length)
{
    struct index index = {NULL, bench_alloc(2, sizeof *index.offsets)};
    index.offsets[1] = text.len;
    require_ok(rk_sources_new(&index.sources, text.bytes, index.offsets, 1, length, 0),
               "rk_sources_new");
    return index;
}

void index_free(struct index index)
{
    rk_sources_free(index.sources);
    free(index.offsets);
}

struct listing drain(rk_copies *copies, copy_visitor *visit, void *context)
{
    struct listing listing = {0};
    struct outcome spans = {0};
    rk_span span = {0, 0, 0};
    rk_copy found[256];
    ptrdiff_t count;
    while ((count = rk_copies_next(copies, found, COUNT_OF(found))) > 0) {
        listing.copies += (size_t)count;
        for (const rk_copy *copy = found; copy < found + count; copy++) {
            if (span.length != 0 &&
                (copy->text != span.text || copy->start != span.start + span.length)) {
                tally(&spans, span);
                span.length = 0;
            }
            span = (rk_span){copy->text, copy->start - span.length, span.length + copy->length};
            if (visit != NULL) {
                visit(context, copy);
            }
        }
    }
    require_ok((rk_status)count, "rk_copies_next");
    if (span.length != 0) {
        tally(&spans, span);
    }
    rk_copies_free(copies);
    listing.checksum = spans.checksum;
    return listing;
}

struct listing list_copies(struct index index, struct bench_text text, copy_visitor *visit,
                           void *context)
{
    const uint64_t offsets[] = {0, text.len};
    rk_copies *copies = NULL;
    require_ok(rk_copies_new(&copies, index.sources, text.bytes, offsets, 1), "rk_copies_new");
    return drain(copies, visit, context);
}

struct listing list_copies_within(struct index index)
{
    rk_copies *copies = NULL;
    require_ok(rk_copies_within(&copies, index.sources, 0, 1, 0), "rk_copies_within");
    return drain(copies, NULL, NULL);
}

struct query {
    struct index index;
    struct bench_text text;
    struct listing listing;
};

static void run_query(void *context)
{
    struct query *query = context;
    query->listing = list_copies(query->index, query->text, NULL, NULL);
}

struct listing time_copies(struct index index, struct bench_text text)
{
    struct query query = {.index = index, .text = text};
    const double seconds = bench_time_briefly(run_query, &query);
    query.listing.seconds = seconds;
    return query.listing;
}

struct baseline {
    struct bench_text text;
    size_t length;
};

static void run_baseline(void *context)
{
    const struct baseline *baseline = context;
    const uint64_t offsets[] = {0, baseline->text.len};
    rk_repeats *repeats = NULL;
    require_ok(rk_repeats_new(&repeats, baseline->text.bytes, offsets, 1, baseline->length, 0),
               "rk_repeats_new");
    rk_repeats_free(repeats);
}

double repeats_seconds(struct bench_text text, size_t length)
{
    struct baseline baseline = {text, length};
    return bench_time_briefly(run_baseline, &baseline);
}

struct bench_text edited(struct bench_text text)
{
    enum { MEAN_GAP = 10000, MAX_EDIT = 40, MAX_PASTE = 1000 };
    const size_t room = text.len + text.len / 8;
    struct bench_text later = {bench_alloc(room, 1), 0};
    uint64_t seed = 1;
    for (size_t at = 0; at < text.len && room - later.len > 2 * MEAN_GAP + MAX_PASTE;) {
        const size_t gap = (size_t)(bench_random(&seed) % (2 * MEAN_GAP));
        const size_t kept = gap < text.len - at ? gap : text.len - at;
        memcpy(later.bytes + later.len, text.bytes + at, kept);
        later.len += kept;
        const uint64_t kind = bench_random(&seed) % 4;
        const size_t len = 1 + (size_t)(bench_random(&seed) % (kind == 3 ? MAX_PASTE : MAX_EDIT));
        const size_t pasted = (size_t)(bench_random(&seed) % (text.len - MAX_PASTE));
        /* The kinds are: cut, change, add and paste. New bytes are drawn from the text. */
        for (size_t i = 0; kind != 0 && i < len; i++) {
            later.bytes[later.len++] =
                text.bytes[pasted + (kind == 3 ? i : bench_random(&seed) % MAX_PASTE)];
        }
        at += kept + (kind < 2 ? len : 0);
    }
    return later;
}

static void (*pair_measure)(const char *name, struct bench_text old, struct bench_text new);

static void measure_edited(struct corpus *corpus)
{
    const struct bench_text later = edited(corpus->text);
    pair_measure(bench_name("%s, edited", corpus->name.text).text, corpus->text, later);
    free(later.bytes);
}

void for_each_pair(void (*measure)(const char *name, struct bench_text old, struct bench_text new))
{
    pair_measure = measure;
    for_each_corpus(measure_edited);
    if (!bench_wanted("two releases")) {
        return;
    }
    const struct bench_text old = bench_load("linux-old");
    const struct bench_text new = old.bytes != NULL ? bench_load("linux") : old;
    if (new.bytes != NULL) {
        measure("linux, two releases", old, new);
    }
    free(new.bytes);
    free(old.bytes);
}
