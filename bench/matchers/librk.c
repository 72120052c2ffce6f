#include "matchers.h"

#include <dlfcn.h>

enum { BATCH = 256, CHUNK = 64 * 1024 };

struct built {
    rk_search *search;
    rk_multi *multi;
    rk_scan *scan;
    const char *pattern;
    size_t len;
};

static void check(rk_status status)
{
    if (status != RK_STATUS_OK) {
        bench_require(false, "librk: %s", rk_status_string(status));
    }
}

static void *build_nothing(const struct patterns *set, uint32_t flags)
{
    (void)flags;
    struct built *built = bench_alloc(1, sizeof *built);
    built->pattern = set->starts[0];
    built->len = set->lengths[0];
    return built;
}

static void *build_search(const struct patterns *set, uint32_t flags)
{
    struct built *built = bench_alloc(1, sizeof *built);
    check(rk_search_new(&built->search, set->starts[0], set->lengths[0], flags));
    check(rk_search_scan(&built->scan, built->search));
    return built;
}

void librk_renew_scan(void *built)
{
    rk_scan **scan = &((struct built *)built)->scan;
    rk_scan_free(*scan);
    check(rk_multi_scan(scan, librk_set(built)));
}

void *librk_adopt(rk_multi *multi)
{
    struct built *built = bench_alloc(1, sizeof *built);
    built->multi = multi;
    librk_renew_scan(built);
    return built;
}

static void *build_multi(const struct patterns *set, uint32_t flags)
{
    rk_multi *multi = NULL;
    const rk_status status = rk_multi_new(&multi, set->starts, set->lengths, set->count, flags);
    if (status == RK_STATUS_BAD_FLAGS) { /* an older release */
        return NULL;
    }
    check(status);
    return librk_adopt(multi);
}

static void destroy(void *context)
{
    struct built *built = context;
    rk_scan_free(built->scan);
    rk_search_free(built->search);
    rk_multi_free(built->multi);
    free(built);
}

void librk_take_matches(rk_scan *scan, struct tally *tally)
{
    rk_match matches[BATCH];
    for (ptrdiff_t count = BATCH; count == BATCH;) {
        count = rk_scan_next(scan, matches, BATCH);
        for (ptrdiff_t i = 0; i < count; i++) {
            tally_add(tally, matches[i].start, matches[i].pattern);
        }
    }
}

static rk_scan *start_whole(void *built, struct bench_text text)
{
    rk_scan *scan = ((struct built *)built)->scan;
    rk_scan_reset(scan);
    check(rk_scan_feed(scan, text.bytes, text.len));
    check(rk_scan_finish(scan));
    return scan;
}

__attribute__((flatten)) static struct tally list_whole(void *built, struct bench_text text)
{
    struct tally tally = {0, 0};
    librk_take_matches(start_whole(built, text), &tally);
    return tally;
}

typedef rk_status flush_call(rk_scan *scan);

__attribute__((flatten)) static struct tally list_in_chunks(rk_scan *scan, struct bench_text text,
                                                            size_t chunk, flush_call *flush)
{
    struct tally tally = {0, 0};
    rk_scan_reset(scan);
    for (size_t at = 0; at < text.len; at += chunk) {
        const bool last = text.len - at <= chunk;
        check(rk_scan_feed(scan, text.bytes + at, last ? text.len - at : chunk));
        if (last) {
            check(rk_scan_finish(scan));
        } else if (flush != NULL) {
            check(flush(scan));
        }
        librk_take_matches(scan, &tally);
    }
    return tally;
}

static struct tally list_chunked(void *built, struct bench_text text)
{
    return list_in_chunks(((struct built *)built)->scan, text, CHUNK, NULL);
}

static struct tally list_bytewise(void *built, struct bench_text text)
{
    return list_in_chunks(((struct built *)built)->scan, text, 1, NULL);
}

struct tally librk_list_stream(void *built, struct bench_text text, size_t chunk, bool flush)
{
    return list_in_chunks(librk_scan(built), text, chunk,
                          flush ? (flush_call *)librk_optional("rk_scan_flush") : NULL);
}

static struct tally count(void *built, struct bench_text text)
{
    return (struct tally){rk_search_count(((struct built *)built)->search, text.bytes, text.len),
                          0};
}

static struct tally found(size_t start)
{
    return (struct tally){start != RK_NO_MATCH, 0};
}

static struct tally find(void *built, struct bench_text text)
{
    return found(rk_search_find(((struct built *)built)->search, text.bytes, text.len));
}

static struct tally rfind(void *built, struct bench_text text)
{
    return found(rk_search_rfind(((struct built *)built)->search, text.bytes, text.len));
}

static struct tally find_once(void *context, struct bench_text text)
{
    const struct built *built = context;
    return found(rk_find(text.bytes, text.len, built->pattern, built->len));
}

static struct tally rfind_once(void *context, struct bench_text text)
{
    const struct built *built = context;
    return found(rk_rfind(text.bytes, text.len, built->pattern, built->len));
}

const struct matcher librk_search = {"librk", build_search, list_whole, destroy};
const struct matcher librk_search_chunked = {"chunks", build_search, list_chunked, destroy};
const struct matcher librk_search_bytewise = {"bytes", build_search, list_bytewise, destroy};
const struct matcher librk_multi = {"librk", build_multi, list_whole, destroy};
const struct matcher librk_multi_chunked = {"chunks", build_multi, list_chunked, destroy};
const struct matcher librk_multi_bytewise = {"bytes", build_multi, list_bytewise, destroy};
const struct matcher librk_count = {"rk_search_count", build_search, count, destroy};
const struct matcher librk_find = {"rk_search_find", build_search, find, destroy};
const struct matcher librk_rfind = {"rk_search_rfind", build_search, rfind, destroy};
const struct matcher librk_find_once = {"rk_find", build_nothing, find_once, destroy};
const struct matcher librk_rfind_once = {"rk_rfind", build_nothing, rfind_once, destroy};

static struct tally first_of_search(void *built, struct bench_text text)
{
    const size_t start = rk_search_find(((struct built *)built)->search, text.bytes, text.len);
    return start == RK_NO_MATCH ? (struct tally){0, 0} : (struct tally){1, start};
}

static struct tally first_of_multi(void *built, struct bench_text text)
{
    rk_match first;
    const rk_status status = rk_multi_find(librk_set(built), text.bytes, text.len, &first);
    return (struct tally){status == RK_STATUS_OK, first.start + first.pattern};
}

static struct tally first_of_scan(void *built, struct bench_text text)
{
    rk_match first;
    return rk_scan_next(start_whole(built, text), &first, 1) == 1
               ? (struct tally){1, first.start + first.pattern}
               : (struct tally){0, 0};
}

DEFINE_PIECE_SEARCH(list_pieces, list_whole)
DEFINE_PIECE_SEARCH(count_pieces, count)
DEFINE_PIECE_SEARCH(search_pieces, first_of_search)
DEFINE_PIECE_SEARCH(multi_pieces, first_of_multi)
DEFINE_PIECE_SEARCH(scan_pieces, first_of_scan)

const struct piecewise piecewise_search = {&librk_search, list_pieces, search_pieces};
const struct piecewise piecewise_multi = {&librk_multi, list_pieces, multi_pieces};
const struct piecewise piecewise_count = {&librk_count, count_pieces, search_pieces};

struct tally librk_first_listed(void *built, struct bench_text text, size_t len)
{
    return scan_pieces(built, text, len);
}

const rk_multi *librk_set(const void *built)
{
    return ((const struct built *)built)->multi;
}

rk_scan *librk_scan(void *built)
{
    return ((struct built *)built)->scan;
}

void (*librk_optional(const char *name))(void)
{
    const void *symbol = dlsym(RTLD_DEFAULT, name);
    void (*call)(void) = NULL;
    memcpy((void *)&call, (const void *)&symbol, sizeof call);
    return call;
}
