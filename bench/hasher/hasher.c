/* The hasher beside the textbook loop and Horner's rule, under each kind of modulus. */
#include "support/baselines.h"

enum { WIDTH = 32, CHUNK = 64 * 1024, ROLLED_LEN = 16 * CHUNK, HASHED_LEN = 8000000, MADE = 1000 };

static const struct parameters {
    const char *name;
    uint64_t base, modulus;
} PARAMETERS[] = {
    {"2^61 - 1", RK_DEFAULT_BASE, RK_DEFAULT_MODULUS},
    {"983", 256, 983},
    {"2038077073", 256, 2038077073},
    {"2^63 - 25", RK_DEFAULT_BASE, INT64_MAX - 24},
    {"10^18", 123456789123456789, 1000000000000000000},
    {"2^64 - 59", RK_DEFAULT_BASE, UINT64_MAX - 58},
    {"2^32", 16777619, UINT64_C(1) << 32},
    {"2^64", RK_DEFAULT_BASE + 1, 0},
};

struct job {
    const struct parameters *parameters;
    rk_hasher *hasher;
    struct bench_text text;
    size_t piece; /* bytes to a call */
    size_t width;
    uint64_t *hashes;
    uint64_t result;
};

__extension__ typedef unsigned __int128 wide;

/* The right answer, by division. */
static uint64_t divide_out(const struct parameters *parameters, const uint8_t *bytes, size_t len)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < len; i++) {
        const wide next = (wide)hash * parameters->base + bytes[i];
        hash = (uint64_t)(parameters->modulus != 0 ? next % parameters->modulus : next);
    }
    return hash;
}

/* Horner's rule modulo 2^61 - 1, reduced by shifts, and fully only at the end of each piece. */
static void run_horner(void *context)
{
    struct job *job = context;
    job->result = 0;
    for (size_t at = 0; at + job->piece <= job->text.len; at += job->piece) {
        uint64_t hash = 0;
        for (size_t i = at; i < at + job->piece; i++) {
            const wide product = (wide)hash * RK_DEFAULT_BASE;
            hash = ((uint64_t)product & RK_DEFAULT_MODULUS) + (uint64_t)(product >> 61) +
                   job->text.bytes[i];
            hash = (hash & RK_DEFAULT_MODULUS) + (hash >> 61);
        }
        job->result += hash >= RK_DEFAULT_MODULUS ? hash - RK_DEFAULT_MODULUS : hash;
    }
}

static void run_hash(void *context)
{
    struct job *job = context;
    job->result = 0;
    for (size_t at = 0; at + job->piece <= job->text.len; at += job->piece) {
        job->result += rk_hasher_hash(job->hasher, job->text.bytes + at, job->piece);
    }
}

static void run_windows(void *context)
{
    struct job *job = context;
    for (size_t at = 0; at < ROLLED_LEN; at += job->piece) {
        rk_hasher_windows(job->hasher, job->text.bytes + at, job->piece + job->width - 1,
                          job->width, job->hashes, job->piece);
    }
}

static void run_slide(void *context)
{
    struct job *job = context;
    rk_hasher *hasher = job->hasher;
    const uint8_t *bytes = job->text.bytes;
    uint64_t sum = 0;
    rk_hasher_set(hasher, bytes, WIDTH);
    for (size_t at = 0; at < ROLLED_LEN; at++) {
        rk_hasher_slide(hasher, bytes[at], bytes[at + WIDTH]);
        sum += rk_hasher_value(hasher);
    }
    job->result = sum;
}

static void run_new(void *context)
{
    const struct job *job = context;
    for (size_t i = 0; i < MADE; i++) {
        rk_hasher *hasher = NULL;
        rk_hasher_new(&hasher, job->parameters->base, job->parameters->modulus);
        rk_hasher_free(hasher);
    }
}

static void run_copy(void *context)
{
    const struct job *job = context;
    for (size_t i = 0; i < MADE; i++) {
        rk_hasher *hasher = NULL;
        rk_hasher_copy(&hasher, job->hasher);
        rk_hasher_free(hasher);
    }
}

static double speed(void (*run)(void *context), struct job *job, size_t len)
{
    return (double)len / bench_time(run, job) * 1e-9;
}

static struct bench_row beside_textbook(double ours, double target)
{
    return (struct bench_row){"GB/s", ours, "textbook loop", textbook_speed(), false, target};
}

static void measure_windows(struct job job, size_t width, size_t piece, double target)
{
    job.width = width;
    job.piece = piece;
    const double ours = speed(run_windows, &job, ROLLED_LEN);
    for (size_t at = 0; at < piece; at += 1 + width / WIDTH) {
        const uint8_t *window = job.text.bytes + ROLLED_LEN - piece + at;
        bench_require(job.hashes[at] == divide_out(job.parameters, window, width),
                      "windows is wrong");
    }
    bench_report(beside_textbook(ours, target), "windows of %zu, %zu a call, modulo %s", width,
                 piece, job.parameters->name);
}

static void measure_slide(struct job job)
{
    const double ours = speed(run_slide, &job, ROLLED_LEN);
    bench_require(rk_hasher_value(job.hasher) ==
                      divide_out(job.parameters, job.text.bytes + ROLLED_LEN, WIDTH),
                  "slide is wrong");
    bench_report(beside_textbook(ours, 1.3), "slide then value, modulo %s", job.parameters->name);
}

static void measure_hash(struct job job, size_t piece, double target)
{
    job.piece = piece;
    job.text.len = piece > ROLLED_LEN ? piece : ROLLED_LEN;
    const double theirs = speed(run_horner, &job, job.text.len);
    const uint64_t expected = job.parameters->modulus == RK_DEFAULT_MODULUS
                                  ? job.result
                                  : divide_out(job.parameters, job.text.bytes, piece);
    const double ours = speed(run_hash, &job, job.text.len);
    bench_require(job.result == expected, "hash is wrong");
    bench_report((struct bench_row){"GB/s", ours, "Horner loop", theirs, false, target},
                 "hash of %zu bytes, modulo %s", piece, job.parameters->name);
}

static void measure_making(struct job job, void (*run)(void *context), const char *name)
{
    const double ours = bench_time(run, &job) / (double)MADE * 1e9;
    bench_report((struct bench_row){"ns", ours, "textbook, 100 B", 100 / textbook_speed(), true, 0},
                 "%s then free, modulo %s", name, job.parameters->name);
}

static void measure_targets(struct job *jobs)
{
    for (size_t i = 0; i < COUNT_OF(PARAMETERS); i++) {
        measure_windows(jobs[i], WIDTH, CHUNK,
                        PARAMETERS[i].modulus == RK_DEFAULT_MODULUS ? 10 : 4);
    }
    for (size_t i = 0; i < COUNT_OF(PARAMETERS); i++) {
        measure_hash(jobs[i], HASHED_LEN, 50);
    }
    for (size_t i = 0; i < COUNT_OF(PARAMETERS); i++) {
        measure_slide(jobs[i]);
    }
}

static void measure_sizes(struct job job)
{
    for (size_t piece = 4; piece <= CHUNK; piece *= 4) {
        measure_hash(job, piece, 0);
    }
    for (size_t piece = 64; piece < CHUNK; piece *= 4) {
        measure_windows(job, WIDTH, piece, 0);
    }
    measure_windows(job, CHUNK, CHUNK, 0);
    measure_making(job, run_new, "new");
    measure_making(job, run_copy, "copy");
}

int main(int argc, char **argv)
{
    bench_start(argc, argv);
    const struct bench_text text = bench_load("english");
    bench_require(text.len >= HASHED_LEN, "the english text is missing");
    uint64_t *hashes = bench_alloc(CHUNK, sizeof *hashes);
    struct job jobs[COUNT_OF(PARAMETERS)];
    for (size_t i = 0; i < COUNT_OF(PARAMETERS); i++) {
        jobs[i] = (struct job){.parameters = &PARAMETERS[i], .text = text, .hashes = hashes};
        const rk_status status =
            rk_hasher_new(&jobs[i].hasher, PARAMETERS[i].base, PARAMETERS[i].modulus);
        bench_require(status == RK_STATUS_OK, "%s: %s", PARAMETERS[i].name,
                      rk_status_string(status));
    }
    if (bench_section("hasher")) {
        measure_targets(jobs);
    }
    if (bench_section("hasher-sizes")) {
        measure_sizes(jobs[0]);
    }
    for (size_t i = 0; i < COUNT_OF(PARAMETERS); i++) {
        rk_hasher_free(jobs[i].hasher);
    }
    free(hashes);
    free(text.bytes);
    return EXIT_SUCCESS;
}
