/* Drives a scan as the least forgiving legal caller would. */
#include "searching.h"

#include <inttypes.h>

enum { MAX_CAPACITY = 300 };

/* Chunks and matches live at the edges of these, so that a stray access faults. */
struct driver {
    const struct stream *stream;
    struct guarded chunks_before, chunks_after, matches;
    size_t capacity;
    size_t fed;
    size_t taken;
    size_t last_len;

    size_t flush_odds; /* a flush comes at one in so many chances; 0 for never */
    size_t flushed;    /* what had been fed at the last flush */
    size_t closed;     /* no start before it was open then */
    size_t closed_matches;
    uint64_t settled;
};

static struct driver driver_open(const struct stream *stream)
{
    return (struct driver){
        .stream = stream,
        .chunks_before = guarded_copy(NULL, stream->len, GUARD_BEFORE),
        .chunks_after = guarded_copy(NULL, stream->len, GUARD_AFTER),
        .matches = guarded_copy(NULL, MAX_CAPACITY * sizeof(rk_match), GUARD_AFTER),
    };
}

static void driver_close(struct driver *driver)
{
    guarded_free(&driver->chunks_before);
    guarded_free(&driver->chunks_after);
    guarded_free(&driver->matches);
}

static void restart(struct driver *driver, size_t capacity)
{
    rk_scan_reset(driver->stream->scan);
    driver->capacity = capacity;
    driver->fed = 0;
    driver->taken = 0;
    driver->flushed = driver->closed = driver->closed_matches = 0;
    driver->settled = 0;
}

static bool is_leftmost(const struct stream *stream)
{
    return (stream->flags & (RK_LEFTMOST_FIRST | RK_LEFTMOST_LONGEST)) != 0;
}

static bool maybe_flush(struct driver *driver)
{
    const struct stream *stream = driver->stream;
    if (stream->open == NULL || driver->flush_odds == 0 ||
        random_below(stream->seed, driver->flush_odds) != 0) {
        return false;
    }
    REQUIRE(rk_scan_flush(stream->scan) == RK_STATUS_OK, "flush failed");
    driver->flushed = driver->fed;
    return true;
}

/* As of the last flush, or all that had been fed by then. A closed start never opens again. */
static size_t first_open_start(struct driver *driver)
{
    const struct stream *stream = driver->stream;
    while (driver->closed < driver->flushed &&
           !open_starts_has(stream->open, driver->closed, driver->flushed)) {
        const size_t next = driver->closed_matches;
        if (is_leftmost(stream) && next < stream->expected.count &&
            stream->expected.matches[next].start == driver->closed) {
            driver->closed += (size_t)stream->expected.matches[driver->closed_matches++].length;
        } else {
            driver->closed++;
        }
    }
    return driver->closed;
}

/* `least` is what must be settled by now. */
static void expect_settled(struct driver *driver, uint64_t least)
{
    const struct stream *stream = driver->stream;
    if (stream->open == NULL) {
        return;
    }
    const uint64_t settled = rk_scan_settled(stream->scan);
    uint64_t most = driver->fed;
    if (driver->taken < stream->expected.count &&
        stream->expected.matches[driver->taken].start < most) {
        most = stream->expected.matches[driver->taken].start;
    }
    least = least > driver->settled ? least : driver->settled;
    REQUIRE(least <= settled && settled <= most,
            "settled is %" PRIu64 ", not from %" PRIu64 " to %" PRIu64 "; fed %zu of %zu, flushed "
            "at %zu, last chunk %zu, capacity %zu, longest pattern %zu, flags %u",
            settled, least, most, driver->fed, stream->len, driver->flushed, driver->last_len,
            driver->capacity, stream->longest, stream->flags);
    driver->settled = settled;
}

/* No match to come may start before `settled`, so this shows too that a flush held none back. */
static void expect_settled_when_drained(struct driver *driver, bool finished)
{
    const struct stream *stream = driver->stream;
    expect_settled(driver, finished ? driver->fed : first_open_start(driver));
    if (is_leftmost(stream) && driver->taken > 0) {
        const rk_match last = stream->expected.matches[driver->taken - 1];
        expect_settled(driver, last.start + last.length);
    }
}

static size_t any_capacity(const struct stream *stream)
{
    return random_size(stream->seed, MAX_CAPACITY);
}

static void expect_next(struct driver *driver, rk_match got)
{
    const struct match_list *expected = &driver->stream->expected;
    const rk_match none = {0, 0, 0};
    const rk_match due = driver->taken < expected->count ? expected->matches[driver->taken] : none;
    REQUIRE(match_equals(got, due) && got.length > 0 && got.start + got.length <= driver->fed,
            "match %zu of %zu is (start %" PRIu64 ", length %" PRIu64 ", pattern %" PRIu64
            "), not (%" PRIu64 ", %" PRIu64 ", %" PRIu64
            "); fed %zu of %zu, last chunk %zu, capacity %zu, longest pattern %zu",
            driver->taken, expected->count, got.start, got.length, got.pattern, due.start,
            due.length, due.pattern, driver->fed, driver->stream->len, driver->last_len,
            driver->capacity, driver->stream->longest);
    driver->taken++;
}

/* Takes one batch; true if it was full. */
static bool take(struct driver *driver)
{
    rk_match *matches = (rk_match *)(void *)driver->matches.bytes + MAX_CAPACITY - driver->capacity;
    const ptrdiff_t count = rk_scan_next(driver->stream->scan, matches, driver->capacity);
    REQUIRE(count >= 0 && (size_t)count <= driver->capacity, "next gave %td", count);
    for (ptrdiff_t i = 0; i < count; i++) {
        expect_next(driver, matches[i]);
    }
    expect_settled(driver, 0);
    return (size_t)count == driver->capacity;
}

static void drain(struct driver *driver, bool must_refuse_chunks)
{
    do {
        (void)maybe_flush(driver);
        REQUIRE(!must_refuse_chunks ||
                    rk_scan_feed(driver->stream->scan, "?", 1) == RK_STATUS_BAD_STATE,
                "a chunk was accepted too early or after the end");
    } while (take(driver));
}

static void expect_nothing_due(struct driver *driver, bool finished)
{
    const struct stream *stream = driver->stream;
    const size_t taken = driver->taken;
    expect_settled_when_drained(driver, finished);
    REQUIRE(!take(driver) && driver->taken == taken, "a short batch held matches back");
    if (taken < stream->expected.count) {
        const uint64_t start = stream->expected.matches[taken].start;
        REQUIRE(!finished && start + stream->longest > driver->fed,
                "the match at %" PRIu64 " of pattern %" PRIu64 " has not come; fed %zu of %zu, "
                "last chunk %zu, capacity %zu, longest pattern %zu",
                start, stream->expected.matches[taken].pattern, driver->fed, stream->len,
                driver->last_len, driver->capacity, stream->longest);
    }
}

static uint8_t *lend(struct driver *driver, size_t len)
{
    const struct stream *stream = driver->stream;
    uint8_t *chunk = random_next(stream->seed) & 1 ? driver->chunks_before.bytes
                                                   : driver->chunks_after.bytes + stream->len - len;
    memcpy(chunk, stream->text + driver->fed, len);
    REQUIRE(rk_scan_feed(stream->scan, chunk, len) == RK_STATUS_OK, "a chunk was refused");
    driver->fed += len;
    driver->last_len = len;
    expect_settled(driver, 0);
    return chunk;
}

static void feed(struct driver *driver, size_t len, bool finish)
{
    uint8_t *chunk = lend(driver, len);
    REQUIRE(!finish || rk_scan_finish(driver->stream->scan) == RK_STATUS_OK, "finish failed");
    drain(driver, len > 0 || finish);
    memset(chunk, '?', len);
    expect_nothing_due(driver, finish);
    /* With no chunk borrowed, the next may come before this flush is drained, or even begun. */
    if (maybe_flush(driver) && (random_next(driver->stream->seed) & 3) != 0 && !take(driver)) {
        expect_nothing_due(driver, finish);
    }
}

/* The end is told along with the last chunk, or after it. */
static void feed_rest(struct driver *driver)
{
    const bool at_once = random_next(driver->stream->seed) & 1;
    feed(driver, driver->stream->len - driver->fed, at_once);
    if (!at_once) {
        REQUIRE(rk_scan_finish(driver->stream->scan) == RK_STATUS_OK, "finish failed");
        drain(driver, true);
        expect_nothing_due(driver, true);
    }
}

/* Chunks have from `least` to `most` bytes, the last aside. */
static void run(struct driver *driver, size_t least, size_t most, size_t capacity)
{
    const struct stream *stream = driver->stream;
    restart(driver, capacity);
    for (;;) {
        const size_t len = least - 1 + random_size(stream->seed, most - least + 1);
        if (len >= stream->len - driver->fed) {
            break;
        }
        feed(driver, len, false);
    }
    feed_rest(driver);
}

/* Leaves the scan in the middle of a chunk, for the next reset to clear. */
static void abandon(struct driver *driver)
{
    const struct stream *stream = driver->stream;
    restart(driver, any_capacity(stream));
    feed(driver, random_below(stream->seed, stream->len / 2 + 1), false);
    (void)lend(driver, stream->len - driver->fed);
    (void)take(driver);
}

void stream_verify_random_cuts(const struct stream *stream)
{
    struct driver driver = driver_open(stream);
    /* Tiny chunks, except where they would make a long text slow to test. */
    const size_t tiny = 1 + stream->len / 4096;
    run(&driver, stream->len, stream->len, any_capacity(stream));
    driver.flush_odds = random_below(stream->seed, 5);
    abandon(&driver);
    run(&driver, 0, stream->len + 1, 1);
    driver.flush_odds = random_below(stream->seed, 5);
    run(&driver, 0, 3 * stream->longest + 16 * tiny, any_capacity(stream));
    driver.flush_odds = random_size(stream->seed, 64) - 1;
    run(&driver, tiny, tiny, any_capacity(stream));
    driver_close(&driver);
}

void stream_verify_every_cut(const struct stream *stream)
{
    struct driver driver = driver_open(stream);
    for (size_t cut = 0; cut <= stream->len; cut++) {
        restart(&driver, any_capacity(stream));
        driver.flush_odds = random_below(stream->seed, 3);
        feed(&driver, cut, false);
        feed_rest(&driver);
    }
    for (driver.flush_odds = 0; driver.flush_odds <= 2; driver.flush_odds++) {
        run(&driver, 1, 1, 1);
        run(&driver, 0, stream->longest + 2, any_capacity(stream));
    }
    driver_close(&driver);
}
