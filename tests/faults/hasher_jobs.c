#include "hasher/reference.h"
#include "jobs.h"

enum { LEN = 20000, WIDTH = 100, WINDOWS = LEN - WIDTH + 1 };

struct hasher_job {
    uint64_t modulus;
    uint8_t text[LEN];
    uint32_t symbols[LEN];
    uint64_t hash;
    uint64_t windows[WINDOWS];
    rk_hasher *hasher;
};

static void *prepare(size_t variant)
{
    static const uint64_t moduli[HASHER_JOBS] = {RK_DEFAULT_MODULUS, UINT64_MAX - 58, 0};
    struct hasher_job *job = calloc(1, sizeof *job);
    REQUIRE(job != NULL, "out of memory");
    uint64_t seed = variant;
    const uint64_t modulus = job->modulus = moduli[variant];
    const uint64_t leaving = modulus - reference_power(257, WIDTH, modulus);
    text_fill(job->text, LEN, TEXT_BYTES, &seed);
    for (uint64_t i = 0, window = 0; i < LEN; i++) {
        job->symbols[i] = job->text[i];
        job->hash = reference_append(job->hash, job->text[i], 257, modulus);
        window = reference_append(window, job->text[i], 257, modulus);
        if (i >= WIDTH) {
            window = reference_append(job->text[i - WIDTH], window, leaving, modulus);
        }
        job->windows[i < WIDTH ? 0 : i - WIDTH + 1] = window;
    }
    return job;
}

static void build(void *state)
{
    struct hasher_job *job = state;
    CONSTRUCT(job->hasher, rk_hasher_new(&job->hasher, 257, job->modulus))
}

static void query_windows(const struct hasher_job *job)
{
    struct guarded room = guarded_copy(NULL, sizeof job->windows, GUARD_AFTER);
    uint64_t *hashes = (uint64_t *)(void *)room.bytes;
    REQUIRE(rk_hasher_windows(job->hasher, job->text, LEN, WIDTH, hashes, WINDOWS) == WINDOWS &&
                memcmp(hashes, job->windows, sizeof job->windows) == 0,
            "wrong windows");
    memset(hashes, 0, sizeof job->windows);
    REQUIRE(rk_hasher_windows_u32(job->hasher, job->symbols, LEN, WIDTH, hashes, WINDOWS) ==
                    WINDOWS &&
                memcmp(hashes, job->windows, sizeof job->windows) == 0,
            "wrong windows of symbols");
    guarded_free(&room);
}

/* Each pair of steps leaves the first window as it was. */
static void query_steps(const struct hasher_job *job, rk_hasher *hasher)
{
    const uint8_t *text = job->text;
    const bool stepped =
        rk_hasher_set_u32(hasher, job->symbols, 1) == RK_STATUS_OK &&
        rk_hasher_extend_u32(hasher, job->symbols + 1, WIDTH - 1) == RK_STATUS_OK &&
        rk_hasher_append(hasher, 7) == RK_STATUS_OK &&
        rk_hasher_pop_u32(hasher, 7) == RK_STATUS_OK &&
        rk_hasher_append_u32(hasher, 9) == RK_STATUS_OK &&
        rk_hasher_pop(hasher, 9) == RK_STATUS_OK &&
        rk_hasher_skip(hasher, text[0]) == RK_STATUS_OK &&
        rk_hasher_prepend_u32(hasher, text[0]) == RK_STATUS_OK &&
        rk_hasher_skip_u32(hasher, text[0]) == RK_STATUS_OK &&
        rk_hasher_prepend(hasher, text[0]) == RK_STATUS_OK &&
        rk_hasher_slide_u32(hasher, text[0], 3) == RK_STATUS_OK &&
        rk_hasher_slide_back(hasher, 3, text[0]) == RK_STATUS_OK &&
        rk_hasher_slide(hasher, text[0], 5) == RK_STATUS_OK &&
        rk_hasher_slide_back_u32(hasher, 5, text[0]) == RK_STATUS_OK;
    REQUIRE(stepped && rk_hasher_value(hasher) == job->windows[0] &&
                rk_hasher_length(hasher) == WIDTH && rk_hasher_base(hasher) == 257 &&
                rk_hasher_modulus(hasher) == job->modulus,
            "wrong steps");
    const uint64_t rest = rk_hasher_hash(hasher, text + WIDTH, LEN - WIDTH);
    REQUIRE(rk_hasher_concat(hasher, job->windows[0], rest, LEN - WIDTH) == job->hash,
            "wrong concatenation");
}

static void query(const void *state)
{
    const struct hasher_job *job = state;
    rk_hasher *copy;
    CONSTRUCT(copy, rk_hasher_copy(&copy, job->hasher))
    REQUIRE(rk_hasher_hash(job->hasher, job->text, LEN) == job->hash &&
                rk_hasher_hash_u32(job->hasher, job->symbols, LEN) == job->hash,
            "wrong hash");
    REQUIRE(rk_hasher_set(copy, job->text, WIDTH) == RK_STATUS_OK &&
                rk_hasher_slide(copy, job->text[0], job->text[WIDTH]) == RK_STATUS_OK &&
                rk_hasher_value(copy) == job->windows[1] &&
                rk_hasher_prepend(copy, job->text[0]) == RK_STATUS_OK &&
                rk_hasher_extend(copy, job->text + WIDTH + 1, LEN - WIDTH - 1) == RK_STATUS_OK &&
                rk_hasher_value(copy) == job->hash,
            "wrong rolled hash");
    query_steps(job, copy);
    query_windows(job);
    rk_hasher_free(copy);
    require_no_allocation();
}

static void unbuild(void *state)
{
    rk_hasher_free(((struct hasher_job *)state)->hasher);
}

const struct module hasher_module = {prepare, build, query, unbuild, free};
