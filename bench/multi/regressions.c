/* Inputs on which release 0.1 is slow, quadratic or never done. */
#include "sections.h"

#include <sys/wait.h>
#include <unistd.h>

enum { FILLER_LEN = 8000000, DOTS = 128 };

static void add_string(struct patterns *set, const char *string)
{
    patterns_add(set, (const uint8_t *)string, strlen(string));
}

/* Empties the set for the next row. */
static void compare_over(const char *name, struct patterns *set, uint8_t filler)
{
    if (bench_wanted(name)) {
        const struct bench_text text = {memset(bench_alloc(FILLER_LEN, 1), filler, FILLER_LEN),
                                        FILLER_LEN};
        /* Zeros that were never written would all be read from one page. */
        for (size_t at = 0; at < FILLER_LEN; at += 1024) {
            ((volatile uint8_t *)text.bytes)[at] = filler;
        }
        (void)compare((struct workload){name, text, set, false, 0, false}, 1);
        free(text.bytes);
    }
    set->count = 0;
    set->total_len = 0;
}

void run_fillers(void)
{
    struct patterns set = patterns_with_room(3);
    add_string(&set, "......x");
    add_string(&set, "hello");
    compare_over("......x and hello, in dots", &set, '.');

    uint8_t tagged[3 + DOTS + 3] = {'t', 'a', 'g', [3 + DOTS] = 't', 'a', 'g'};
    memset(tagged + 3, '.', DOTS);
    patterns_add(&set, tagged, 3 + DOTS);
    patterns_add(&set, tagged + 3, DOTS + 3);
    compare_over("tag before and after 128 dots, in dots", &set, '.');

    static const uint8_t boot_sector[] = {0, 0, 0, 0, 0, 0, 0, 0, 0x55, 0xaa};
    patterns_add(&set, boot_sector, sizeof boot_sector);
    add_string(&set, "\177ELF");
    add_string(&set, "PK\3\4");
    compare_over("8 NULs and 55 aa, with two magic numbers, in zeros", &set, 0);
    patterns_free(&set);
}

enum { NEAR_MISSES = 7 };

/* Seven prefixes of a periodic text, evenly spaced in length, each with one byte that it lacks. */
static const struct near_miss {
    const char *name;
    size_t period;
    size_t mismatch_percent; /* where in each pattern */
    size_t text_factor;      /* the text's length, in longest patterns */
} near_misses[] = {
    {"a run, last byte wrong", 1, 100, 2},           {"a run, first byte wrong", 1, 0, 2},
    {"a run, middle byte wrong", 1, 50, 3},          {"period 2, last byte wrong", 2, 100, 3},
    {"period 7, last byte wrong", 7, 100, 2},        {"period 7, middle byte wrong", 7, 50, 3},
    {"period 1,000, last byte wrong", 1000, 100, 3},
};

struct near_miss_cost {
    double scan_speed;
    double seconds; /* building included */
};

static struct near_miss_cost measure_near_miss(const struct near_miss *kind, size_t longest)
{
    char *unit = bench_alloc(kind->period + 1, 1);
    uint64_t seed = 1;
    for (size_t i = 0; i < kind->period; i++) {
        unit[i] = (char)(i == 0 ? 'a' : 'c' + bench_random(&seed) % 24);
    }
    const struct bench_text text = text_repeating(unit, kind->text_factor * longest);
    uint8_t *bytes = bench_alloc(NEAR_MISSES, longest);
    struct patterns set = patterns_with_room(NEAR_MISSES);
    while (set.count < NEAR_MISSES) {
        const size_t len = longest * (set.count + 1) / NEAR_MISSES;
        uint8_t *pattern = memcpy(bytes + set.total_len, text.bytes, len);
        pattern[(len - 1) * kind->mismatch_percent / 100] = 'b';
        patterns_add(&set, pattern, len);
    }
    const struct workload work = {kind->name, text, &set, false, 0, true};
    const struct result scan = measure(&librk_multi, work);
    bench_require(scan.tally.count == 0, "%s: librk found a match", kind->name);
    const struct near_miss_cost cost = {scan.speed, time_from_scratch(work)};
    patterns_free(&set);
    free(bytes);
    free(text.bytes);
    free(unit);
    return cost;
}

void run_near_misses(void)
{
    for (size_t i = 0; i < COUNT_OF(near_misses); i++) {
        const struct near_miss *kind = &near_misses[i];
        if (bench_wanted(kind->name)) {
            const struct near_miss_cost small = measure_near_miss(kind, 125000);
            const struct near_miss_cost large = measure_near_miss(kind, 1000000);
            report_speed(kind->name, ", up to a million bytes", large.scan_speed, "textbook loop",
                         textbook_speed(), 0.25);
            report_growth(kind->name, ", time at 8x the size", small.seconds, large.seconds, 12);
        }
    }
}

/*
 * Release 0.1 mixes a word w into its hash h by multiplying h ^ w by a fixed K, and XORing the
 * product's halves. Setting the top bit of w adds K * 2^63 to the product. That flips the top bit
 * of the low half, and adds K / 2 and perhaps a carry to the high half. So whatever the seed, the
 * hash changes by 2^63 ^ K / 2 ^ the carries of that sum, and few strings of carries can occur.
 *
 * A pattern here is two words: 0 and the low half of such a difference, or 2^63 and a high half.
 * Under any seed, one pair of them collides.
 */
static const uint64_t TOP_BIT = UINT64_C(1) << 63;
static const uint64_t HALF_OF_K = UINT64_C(0x9e3779b97f4a7c15) >> 1;
enum { MAX_COLLIDING = 1000000, COLLIDING_LEN = 16, PATIENCE_SECONDS = 5 };

struct colliding_set {
    struct patterns set;
    uint8_t *bytes;
};

/* Adds every way to go on from `bit` to the end of its half, given the carry into it. */
static void add_differences(struct colliding_set *colliding, uint32_t bit, uint64_t carry,
                            uint64_t difference)
{
    const uint64_t addend = HALF_OF_K >> bit & 1;
    difference |= (addend ^ carry) << bit;
    if (bit % 32 == 31) {
        const uint64_t first = bit == 31 ? 0 : TOP_BIT;
        uint8_t *pattern = colliding->bytes + colliding->set.total_len;
        bench_require(colliding->set.count < MAX_COLLIDING, "too many differences");
        for (uint32_t i = 0; i < 8; i++) {
            pattern[i] = (uint8_t)(first >> 8 * i);
            pattern[8 + i] = (uint8_t)((difference ^ first) >> 8 * i);
        }
        patterns_add(&colliding->set, pattern, COLLIDING_LEN);
        return;
    }
    add_differences(colliding, bit + 1, carry, difference);
    if (addend != carry) { /* the next carry is then the other addend's bit, which may be either */
        add_differences(colliding, bit + 1, addend, difference);
    }
}

/* Tries in a child process, which an alarm ends. */
static bool builds_in_time(const struct patterns *set)
{
    const pid_t child = fork();
    if (child == 0) {
        (void)alarm(PATIENCE_SECONDS);
        (void)librk_multi.build(set, 0);
        _exit(EXIT_SUCCESS);
    }
    int status = 0;
    bench_require(child > 0 && waitpid(child, &status, 0) == child, "cannot start a process");
    bench_require(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM),
                  "librk fails on the colliding set");
    return status == 0;
}

void run_collisions(void)
{
    struct colliding_set colliding = {patterns_with_room(MAX_COLLIDING),
                                      bench_alloc(MAX_COLLIDING, COLLIDING_LEN)};
    for (uint32_t i = 0; i < 4; i++) {
        add_differences(&colliding, i / 2 * 32, i % 2, 0);
    }
    const struct bench_name name = bench_name("%s patterns made to collide, building",
                                              bench_grouped(colliding.set.count).text);
    const struct workload work = {
        name.text, {colliding.bytes, colliding.set.total_len / 16}, &colliding.set, false, 0, true};
    struct bench_row row = {"ms", 0, "librk timed out", 0, true, 5};
    if (builds_in_time(work.set)) {
        const struct result ours = measure(&librk_multi, work);
        const struct result theirs = bench_peers() ? measure(&peer_nfa, work) : (struct result){0};
        require_same(work, ours, theirs);
        row.ours = ours.build_seconds * 1e3;
        row.peer = "aho-corasick";
        row.theirs = theirs.build_seconds * 1e3;
    }
    bench_report(row, "%s", name.text);
    patterns_free(&colliding.set);
    free(colliding.bytes);
}
