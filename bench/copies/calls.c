/* Calling and timing librk. */
#include "copies.h"

static void require_ok(rk_status status, const char *call)
{
    bench_require(status == RK_STATUS_OK, "%s: %s", call, rk_status_string(status));
}

rk_sources *sources_of(struct column texts, size_t length)
{
    rk_sources *sources = NULL;
    require_ok(rk_sources_new(&sources, texts.bytes, texts.offsets, texts.count, length, 0),
               "rk_sources_new");
    return sources;
}

/* Reads the cursor to its end, and frees it. */
static struct listing drain(rk_copies *copies, copy_visitor *visit, void *context)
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

struct listing list_copies(const rk_sources *sources, struct column texts, copy_visitor *visit,
                           void *context)
{
    rk_copies *copies = NULL;
    require_ok(rk_copies_new(&copies, sources, texts.bytes, texts.offsets, texts.count),
               "rk_copies_new");
    return drain(copies, visit, context);
}

struct listing list_copies_within(const rk_sources *sources)
{
    rk_copies *copies = NULL;
    require_ok(rk_copies_within(&copies, sources, 0, 1, 0), "rk_copies_within");
    return drain(copies, NULL, NULL);
}

struct query {
    const rk_sources *sources;
    struct column texts;
    struct listing listing;
};

static void run_query(void *context)
{
    struct query *query = context;
    query->listing = list_copies(query->sources, query->texts, NULL, NULL);
}

struct listing time_copies(const rk_sources *sources, struct column texts)
{
    struct query query = {.sources = sources, .texts = texts};
    const double seconds = bench_time_briefly(run_query, &query);
    query.listing.seconds = seconds;
    return query.listing;
}

struct baseline {
    struct column texts;
    size_t length;
};

static void run_baseline(void *context)
{
    const struct baseline *baseline = context;
    const struct column texts = baseline->texts;
    rk_repeats *repeats = NULL;
    require_ok(
        rk_repeats_new(&repeats, texts.bytes, texts.offsets, texts.count, baseline->length, 0),
        "rk_repeats_new");
    rk_repeats_free(repeats);
}

double repeats_seconds(struct column texts, size_t length)
{
    struct baseline baseline = {texts, length};
    return bench_time_briefly(run_baseline, &baseline);
}
