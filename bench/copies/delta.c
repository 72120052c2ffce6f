/* A plain delta of copies and literals, through zstd, against xdelta3. Both read and write files.
 */
#include "copies.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/memo.h"

enum { OLD, NEW, PLAIN, PACKED, FILES };

struct scratch {
    struct bench_name folder, paths[FILES];
};

/* A time of 0 says that a program is missing. */
struct delta {
    double bytes, seconds;
};

static bool run_program(const char *const *arguments)
{
    char *const *unqualified;
    memcpy(&unqualified, &arguments, sizeof unqualified);
    pid_t child;
    int status;
    return posix_spawnp(&child, arguments[0], NULL, NULL, unqualified, environ) == 0 &&
           waitpid(child, &status, 0) == child && status == 0;
}

static size_t file_size(const char *path)
{
    struct stat status;
    bench_require(stat(path, &status) == 0, "%s is missing", path);
    return (size_t)status.st_size;
}

static void write_file(const char *path, struct bench_text text)
{
    FILE *file = fopen(path, "wb");
    bench_require(file != NULL && fwrite(text.bytes, 1, text.len, file) == text.len &&
                      fclose(file) == 0,
                  "cannot write %s", path);
}

static struct bench_text map_file(const char *path)
{
    const size_t len = file_size(path);
    const int file = open(path, O_RDONLY);
    void *bytes = mmap(NULL, len, PROT_READ, MAP_PRIVATE | MAP_POPULATE, file, 0);
    bench_require(file >= 0 && bytes != MAP_FAILED && close(file) == 0, "cannot map %s", path);
    return (struct bench_text){bytes, len};
}

/* Each step is a literal's length and bytes, then a copy's length and how far its source moved. */
struct encoder {
    struct bench_text new, out;
    uint64_t done, source_end;
};

static void put_number(struct bench_text *out, uint64_t number)
{
    for (; number >= 0x80; number >>= 7) {
        out->bytes[out->len++] = (uint8_t)(number | 0x80);
    }
    out->bytes[out->len++] = (uint8_t)number;
}

static uint64_t take_number(const uint8_t **next)
{
    uint64_t number = 0;
    for (uint32_t shift = 0;; shift += 7) {
        number |= (uint64_t)(**next & 0x7f) << shift;
        if (*(*next)++ < 0x80) {
            return number;
        }
    }
}

static void encode(void *context, const rk_copy *copy)
{
    struct encoder *encoder = context;
    const size_t literal = (size_t)(copy->start - encoder->done);
    put_number(&encoder->out, literal);
    memcpy(encoder->out.bytes + encoder->out.len, encoder->new.bytes + encoder->done, literal);
    encoder->out.len += literal;
    put_number(&encoder->out, copy->length);
    const uint64_t moved = copy->source_start - (encoder->source_end + literal);
    put_number(&encoder->out, moved << 1 ^ -(moved >> 63));
    encoder->done = copy->start + copy->length;
    encoder->source_end = copy->source_start + copy->length;
}

static void require_round_trip(struct bench_text old, struct bench_text plain,
                               struct bench_text new)
{
    size_t done = 0;
    size_t source = 0;
    for (const uint8_t *next = plain.bytes; next < plain.bytes + plain.len;) {
        const size_t literal = (size_t)take_number(&next);
        bench_require(memcmp(new.bytes + done, next, literal) == 0, "a literal is wrong");
        next += literal;
        const size_t length = (size_t)take_number(&next);
        const uint64_t moved = take_number(&next);
        source += literal + (size_t)(moved >> 1 ^ -(moved & 1));
        bench_require(memcmp(new.bytes + done + literal, old.bytes + source, length) == 0,
                      "a copy is wrong");
        done += literal + length;
        source += length;
    }
    bench_require(done == new.len, "the delta is cut short");
}

static struct delta librk_delta(const struct scratch *scratch, size_t length)
{
    const double start = bench_now();
    const struct bench_text old = map_file(scratch->paths[OLD].text);
    const struct bench_text new = map_file(scratch->paths[NEW].text);
    const struct column old_text = ONE_TEXT(old.bytes, old.len);
    rk_sources *sources = sources_of(old_text, length);
    struct encoder encoder = {.new = new, .out = {bench_alloc(2 * new.len + 32, 1), 0}};
    (void)list_copies(sources, ONE_TEXT(new.bytes, new.len), encode, &encoder);
    encode(&encoder, &(rk_copy){.start = new.len});
    rk_sources_free(sources);
    write_file(scratch->paths[PLAIN].text, encoder.out);
    const char *const zstd[] = {"zstd",
                                "-qf",
                                "--single-thread",
                                "-9",
                                scratch->paths[PLAIN].text,
                                "-o",
                                scratch->paths[PACKED].text,
                                NULL};
    struct delta delta = {0, 0};
    if (run_program(zstd)) {
        delta = (struct delta){(double)file_size(scratch->paths[PACKED].text), bench_now() - start};
    }
    require_round_trip(old, encoder.out, new);
    free(encoder.out.bytes);
    (void)munmap(new.bytes, new.len);
    (void)munmap(old.bytes, old.len);
    return delta;
}

/* With -B, xdelta3 sees all of the old text, as librk does. */
static struct delta xdelta3_delta(const struct scratch *scratch, size_t old_len)
{
    const struct bench_name window = bench_name("-B%zu", old_len);
    const char *const xdelta3[] = {"xdelta3",
                                   "-ef",
                                   window.text,
                                   "-s",
                                   scratch->paths[OLD].text,
                                   scratch->paths[NEW].text,
                                   scratch->paths[PACKED].text,
                                   NULL};
    const double start = bench_now();
    if (!run_program(xdelta3)) {
        return (struct delta){0, 0};
    }
    return (struct delta){(double)file_size(scratch->paths[PACKED].text), bench_now() - start};
}

static void measure_delta(const char *name, struct bench_text old, struct bench_text new)
{
    const char *parent = getenv("TMPDIR");
    struct scratch scratch = {.folder =
                                  bench_name("%s/rk-XXXXXX", parent != NULL ? parent : "/tmp")};
    bench_require(mkdtemp(scratch.folder.text) != NULL, "cannot make %s", scratch.folder.text);
    for (size_t i = 0; i < FILES; i++) {
        scratch.paths[i] = bench_name("%s/%zu", scratch.folder.text, i);
    }
    write_file(scratch.paths[OLD].text, old);
    write_file(scratch.paths[NEW].text, new);

    const struct bench_name key = bench_name("delta %s", name);
    struct delta theirs = {0, 0};
    if (bench_peers() && !memo_recall(key.text, &theirs, sizeof theirs)) {
        theirs = xdelta3_delta(&scratch, old.len);
        memo_keep(key.text, &theirs, sizeof theirs);
    }
    for (size_t length = SHORTER_WINDOW; length <= LONGER_WINDOW; length *= 2) {
        const struct delta ours = librk_delta(&scratch, length);
        theirs = ours.seconds != 0 ? theirs : ours;
        bench_report((struct bench_row){"KB", ours.bytes * 1e-3, "xdelta3", theirs.bytes * 1e-3,
                                        true, 1 / 1.25},
                     "size, %s, length %zu", name, length);
        bench_report((struct bench_row){"s", ours.seconds, "xdelta3", theirs.seconds, true, 1},
                     "time, %s, length %zu", name, length);
    }
    for (size_t i = 0; i < FILES; i++) {
        (void)unlink(scratch.paths[i].text);
    }
    (void)rmdir(scratch.folder.text);
}

void run_delta(void)
{
    for_each_pair(measure_delta);
}
