#include "harness.h"

#include <regex.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>

/* A measurement repeats at least MIN_RUNS times and for MIN_SECONDS, unless it is a slow one. */
enum { MIN_RUNS = 3 };
static const double MIN_SECONDS = 0.05;
static const double SLOW_SECONDS = 1.0;

static char **wanted_sections;
static const char *section = "";
static double avx2_share = 0.5;

void bench_start(int argc, char **argv)
{
    wanted_sections = argc > 1 ? argv + 1 : NULL;
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
}

bool bench_section(const char *name)
{
    bool wanted = wanted_sections == NULL;
    for (char **each = wanted_sections; each != NULL && *each != NULL; each++) {
        wanted |= strcmp(*each, name) == 0;
    }
    if (wanted) {
        section = name;
        printf("\n%s (%s)\n", name, rk_isa());
    }
    return wanted;
}

void bench_run_sections(const struct bench_runner *runners, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (bench_section(runners[i].section)) {
            runners[i].run();
        }
    }
}

bool bench_wanted(const char *work)
{
    const char *only = getenv("RK_BENCH_ONLY");
    if (only == NULL || strstr(work, only) != NULL) {
        return true;
    }
    regex_t expression;
    if (regcomp(&expression, only, REG_EXTENDED | REG_NOSUB) != 0) {
        return false;
    }
    const bool matches = regexec(&expression, work, 0, NULL, 0) == 0;
    regfree(&expression);
    return matches;
}

bool bench_peers(void)
{
    const char *peers = getenv("RK_BENCH_PEERS");
    return peers == NULL || strcmp(peers, "0") != 0;
}

struct bench_name bench_name(const char *format, ...)
{
    struct bench_name name;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(name.text, sizeof name.text, format, arguments);
    va_end(arguments);
    return name;
}

struct bench_name bench_grouped(size_t number)
{
    struct bench_name groups = {""};
    for (; number >= 1000; number /= 1000) {
        groups = bench_name(",%03zu%s", number % 1000, groups.text);
    }
    return bench_name("%zu%s", number, groups.text);
}

void bench_require(bool condition, const char *format, ...)
{
    if (condition) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
    exit(EXIT_FAILURE);
}

void *bench_alloc(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    bench_require(memory != NULL, "out of memory");
    return memory;
}

char *bench_path(const char *name)
{
    const char *folder = getenv("RK_BENCH_DATA");
    char *path = NULL;
    bench_require(folder != NULL, "RK_BENCH_DATA is not set; bench/run sets it");
    bench_require(asprintf(&path, "%s/%s", folder, name) > 0, "out of memory");
    return path;
}

struct bench_text bench_load(const char *name)
{
    struct bench_text text = {NULL, 0};
    char *path = bench_path(name);
    FILE *file = fopen(path, "rb");
    if (file != NULL) {
        bench_require(fseek(file, 0, SEEK_END) == 0, "cannot seek in %s", path);
        text.len = (size_t)ftell(file);
        rewind(file);
        text.bytes = bench_alloc(text.len, 1);
        bench_require(fread(text.bytes, 1, text.len, file) == text.len, "cannot read %s", path);
        (void)fclose(file);
    }
    free(path);
    return text;
}

uint64_t bench_random(uint64_t *seed)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (*seed ^ *seed >> 32) * UINT64_C(0x9e3779b97f4a7c15) >> 11;
}

double bench_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double bench_time_for(void (*run)(void *context), void *context, double min_seconds)
{
    const uint32_t min_runs = min_seconds < 0 ? 1 : MIN_RUNS;
    double best = 0;
    double total = 0;
    for (uint32_t runs = 0;
         runs == 0 || total < min_seconds || (runs < min_runs && total < SLOW_SECONDS); runs++) {
        const double start = bench_now();
        run(context);
        const double seconds = bench_now() - start;
        best = runs == 0 || seconds < best ? seconds : best;
        total += seconds;
    }
    return best;
}

double bench_seconds(double usual)
{
    const char *seconds = getenv("RK_BENCH_SECONDS");
    return seconds != NULL ? strtod(seconds, NULL) : usual;
}

double bench_time(void (*run)(void *context), void *context)
{
    return bench_time_for(run, context, bench_seconds(MIN_SECONDS));
}

double bench_time_briefly(void (*run)(void *context), void *context)
{
    return bench_time_for(run, context, 0);
}

double bench_target(double target)
{
    const char *level = getenv("RK_ISA");
    if (level != NULL && strcmp(level, "avx2") == 0) {
        return target * avx2_share;
    }
    return level != NULL && (strcmp(level, "sse2") == 0 || strcmp(level, "portable") == 0) ? 0
                                                                                           : target;
}

void bench_set_avx2_share(double share)
{
    avx2_share = share;
}

static double ratio_of(struct bench_row row)
{
    if (row.theirs <= 0) {
        return 0;
    }
    return row.lower_is_better ? row.theirs / row.ours : row.ours / row.theirs;
}

/* A limit on memory holds for every instruction set. */
static double target_of(struct bench_row row, const char *work)
{
    return strcmp(row.unit, "MB") == 0 || strstr(work, "memory") != NULL ? row.target
                                                                         : bench_target(row.target);
}

void bench_record(struct bench_row row, const char *work)
{
    const char *path = getenv("RK_BENCH_RESULTS");
    if (path == NULL) {
        return;
    }
    FILE *file = fopen(path, "a");
    bench_require(file != NULL, "cannot open %s", path);
    (void)fprintf(file, "%s\t%s\t%s\t%s\t%g\t%s\t%g\t%g\t%g\n", rk_isa(), section, work, row.unit,
                  row.ours, row.peer, row.theirs, ratio_of(row), target_of(row, work));
    bench_require(fclose(file) == 0, "cannot write %s", path);
}

void bench_report(struct bench_row row, const char *work_format, ...)
{
    char work[200];
    va_list arguments;
    va_start(arguments, work_format);
    (void)vsnprintf(work, sizeof work, work_format, arguments);
    va_end(arguments);

    const double ratio = ratio_of(row);
    const double target = target_of(row, work);
    printf("  %-64s %9.4g %-5s", work, row.ours, row.unit);
    if (row.theirs > 0) {
        printf(" %-19s %9.4g %8.2fx", row.peer, row.theirs, ratio);
        if (target > 0) {
            printf("  target %.3gx%s", target, ratio < target ? "  SHORT" : "");
        }
    } else {
        printf(" %-19s unmeasured", row.peer);
    }
    printf("\n");
    bench_record(row, work);
}
