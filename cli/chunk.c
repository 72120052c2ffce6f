/* rk chunk: lists the content-defined chunks of files, or what keeping each one once would save. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <rk/rk.h>

#include "commands.h"
#include "support/dictionary.h"
#include "support/finder.h"
#include "support/output.h"
#include "support/progress.h"
#include "support/quoting.h"
#include "support/walk.h"

/* With these, both chunkers make chunks of about 11 KB. FastCDC's least and greatest size are its
 * average divided and multiplied by the spread, as in Bazel's remote execution API. */
enum { DEFAULT_MIN = 8192, DEFAULT_AVERAGE = 8192, FASTCDC_SPREAD = 4, DEFAULT_LEVEL = 1 };

/* A size of 0 was not given. */
struct chunker_choice {
    bool fastcdc;
    const char *fastcdc_option; /* one that was given and needs --fastcdc */
    size_t min, average, max, level;
    uint64_t seed;
};

/*
 * Chunks are told apart by their length and two hashes, so that their bytes need not be kept. The
 * bases are random, so two different chunks of n bytes pass for one with a probability of at most
 * about (n / 2^61)^2, whatever they hold.
 */
enum { HASHES = 2 };

struct tally {
    uint64_t files, chunks, bytes, distinct_bytes;
    rk_hasher *hashers[HASHES];
    struct dictionary seen;
};

struct chunking {
    rk_chunker *chunker;
    struct walk walk;
    bool savings, json;
    struct tally tally;
    struct buffer held; /* the present file from `held_from` on */
    uint64_t held_from;
    uint64_t start; /* of the present chunk */
};

static void tally_chunk(struct tally *tally, const uint8_t *bytes, size_t len)
{
    uint64_t key[HASHES + 1] = {len};
    for (size_t i = 0; i < HASHES; i++) {
        key[i + 1] = rk_hasher_hash(tally->hashers[i], bytes, len);
    }
    tally->chunks++;
    tally->bytes += len;
    tally->distinct_bytes += add_if_new(&tally->seen, key, sizeof key) ? len : 0;
}

static void print_chunk(const struct chunking *chunking, const char *name, uint64_t len)
{
    if (chunking->json) {
        json_begin("chunk");
        json_name("file", name);
        json_number("offset", chunking->start);
        json_number("length", len);
        json_end();
    } else {
        put_name_on_one_line(name);
        put_format("\t%" PRIu64 "\t%" PRIu64 "\n", chunking->start, len);
    }
}

static void take_chunks(struct chunking *chunking, const char *name)
{
    uint64_t ends[BATCH];
    for (ptrdiff_t count = BATCH; count == BATCH;) {
        count = rk_chunker_next(chunking->chunker, ends, BATCH);
        for (ptrdiff_t i = 0; i < count; chunking->start = ends[i++]) {
            if (chunking->savings) {
                tally_chunk(&chunking->tally,
                            chunking->held.bytes + (chunking->start - chunking->held_from),
                            (size_t)(ends[i] - chunking->start));
            } else {
                print_chunk(chunking, name, ends[i] - chunking->start);
            }
        }
    }
}

static void chunk_file(void *context, struct input *input)
{
    struct chunking *chunking = context;
    struct buffer *held = &chunking->held;
    progress_set("chunking");
    rk_chunker_reset(chunking->chunker);
    chunking->start = chunking->held_from = held->len = 0;
    for (size_t len; (len = read_bytes(input, held)) > 0;) {
        rk_chunker_feed(chunking->chunker, held->bytes + held->len - len, len);
        take_chunks(chunking, input->name);
        const size_t done =
            chunking->savings ? (size_t)(chunking->start - chunking->held_from) : held->len;
        drop_front(held, done);
        chunking->held_from += done;
    }
    if (!input->failed) {
        rk_chunker_finish(chunking->chunker);
        take_chunks(chunking, input->name);
        chunking->tally.files++;
    }
}

static void print_savings(const struct tally *tally, bool json)
{
    const uint64_t saved = tally->bytes - tally->distinct_bytes;
    if (json) {
        json_begin("total");
        json_number("files", tally->files);
        json_number("chunks", tally->chunks);
        json_number("bytes", tally->bytes);
        json_number("distinct_chunks", tally->seen.count);
        json_number("distinct_bytes", tally->distinct_bytes);
        json_number("saved", saved);
        json_end();
    } else {
        put_format("%zu of %" PRIu64 " chunks are distinct\n", tally->seen.count, tally->chunks);
        put_format("%" PRIu64 " of %" PRIu64 " bytes would be saved (", saved, tally->bytes);
        put_percentage(saved, tally->bytes);
        put_string(")\n");
    }
}

/* A number of bytes, with K or M for 1,024 or 1,024 squared. */
static size_t parse_size(const char *option, const char *argument)
{
    char *unit = NULL;
    const uintmax_t number = strtoumax(argument, &unit, 10);
    const uint32_t shift = *unit == 'K' || *unit == 'k' ? 10 : *unit == 'M' ? 20 : 0;
    if (strspn(argument, "0123456789") == 0 || number == 0 || unit[shift != 0] != '\0') {
        exit(complain(option, "'%s' is not a size such as 8192, 64K or 1M", argument));
    }
    /* No chunker takes a size anywhere near this, and the defaults can still be derived from it. */
    const size_t too_large = (size_t)1 << 27;
    return number > too_large >> shift ? too_large : (size_t)number << shift;
}

static uint64_t parse_seed(const char *argument)
{
    char *end = NULL;
    errno = 0;
    const uintmax_t seed = strtoumax(argument, &end, strncmp(argument, "0x", 2) == 0 ? 16 : 10);
    if (strspn(argument, "0123456789") == 0 || *end != '\0' || errno != 0) {
        exit(complain("--seed", "'%s' is not a whole number below 2^64", argument));
    }
    return (uint64_t)seed;
}

static void take_choice(struct chunker_choice *choice, int key, const char *argument)
{
    if (key == OPTION_FASTCDC) {
        choice->fastcdc = true;
    } else if (key == 'm') {
        choice->min = parse_size("--min", argument);
    } else if (key == OPTION_AVERAGE) {
        choice->average = parse_size(choice->fastcdc_option = "--average", argument);
    } else if (key == OPTION_MAX) {
        choice->max = parse_size(choice->fastcdc_option = "--max", argument);
    } else if (key == OPTION_LEVEL) {
        choice->level = parse_count(choice->fastcdc_option = "--level", argument, 0);
    } else if (key == OPTION_SEED) {
        choice->seed = parse_seed(argument);
    }
}

static rk_status new_fastcdc(rk_chunker **chunker, struct chunker_choice choice)
{
    const size_t average = choice.average != 0 ? choice.average
                           : choice.min != 0   ? choice.min * FASTCDC_SPREAD
                           : choice.max != 0   ? choice.max / FASTCDC_SPREAD
                                               : DEFAULT_AVERAGE;
    const size_t min = choice.min != 0 ? choice.min : average / FASTCDC_SPREAD;
    const size_t max = choice.max != 0 ? choice.max : average * FASTCDC_SPREAD;
    const uint32_t level = choice.level < UINT32_MAX ? (uint32_t)choice.level : UINT32_MAX;
    const rk_status status = rk_chunker_new_fastcdc(chunker, min, average, max, level, choice.seed);
    if (status == RK_STATUS_BAD_SIZE) {
        exit(
            complain("--fastcdc",
                     "the sizes are %zu, %zu and %zu, and the level %zu; it needs --min from 64 to "
                     "1M, --average from 256 to 4M and --max from 1K to 16M, in rising order, and "
                     "--level from 0 to 3",
                     min, average, max, choice.level));
    }
    return status;
}

static rk_chunker *new_chunker(struct chunker_choice choice)
{
    if (!choice.fastcdc && choice.fastcdc_option != NULL) {
        exit_misused("%s needs --fastcdc", choice.fastcdc_option);
    }
    rk_chunker *chunker = NULL;
    const rk_status status =
        choice.fastcdc
            ? new_fastcdc(&chunker, choice)
            : rk_chunker_new(&chunker, choice.min != 0 ? choice.min : DEFAULT_MIN, choice.seed);
    if (status == RK_STATUS_BAD_SIZE) {
        exit(complain("--min", "the size must be from 64 to 16M"));
    }
    require_ok(status, "chunking");
    return chunker;
}

static int run(int argc, char **argv)
{
    struct chunker_choice choice = {.level = DEFAULT_LEVEL};
    struct chunking chunking = {.walk = walk_for_comparing(chunk_file, &chunking)};
    struct tally *tally = &chunking.tally;
    for (int key; (key = next_option(argc, argv)) != -1;) {
        chunking.savings |= key == 's';
        chunking.json |= key == OPTION_JSON;
        take_choice(&choice, key, optarg);
        take_walk_option(&chunking.walk, key, optarg);
    }
    chunking.chunker = new_chunker(choice);
    for (size_t i = 0; i < HASHES && chunking.savings; i++) {
        require_ok(rk_hasher_new_random(&tally->hashers[i]), "hashing");
    }
    for (int i = optind; i < argc || i == optind; i++) {
        walk_operand(&chunking.walk, i < argc ? argv[i] : "-");
    }
    if (chunking.savings) {
        print_savings(tally, chunking.json);
    }
    for (size_t i = 0; i < HASHES; i++) {
        rk_hasher_free(tally->hashers[i]);
    }
    free_dictionary(&tally->seen);
    free(chunking.held.bytes);
    free_walk(&chunking.walk);
    rk_chunker_free(chunking.chunker);
    return chunking.walk.failed ? TROUBLE : EXIT_SUCCESS;
}

static const struct option_spec options[] = {
    {'s', "savings", "", "print only what de-duplication would save"},
    {'m', "min", "=SIZE", "the least size of a chunk; 8K unless given"},
    {OPTION_SEED, "seed", "=N", "vary the cuts; 0 unless given"},
    {OPTION_FASTCDC, "fastcdc", "", "cut as FastCDC 2020 does"},
    {OPTION_AVERAGE, "average", "=SIZE", "FastCDC's average size; 8K unless given"},
    {OPTION_MAX, "max", "=SIZE", "its greatest size"},
    {OPTION_LEVEL, "level", "=N", "its normalisation, from 0 to 3; 1 unless given"},
    {OPTION_JSON, "json", "", "print JSON Lines"},
    WALK_OPTIONS,
    {0},
};

const struct command chunk_command = {
    .name = "chunk",
    .summary = "List content-defined chunks, or what de-duplication would save",
    .operands = {"[PATH...]"},
    .options = options,
    .notes = "Prints each chunk's file, offset and length, parted by tabs. A PATH is a file, a\n"
             "folder, or - for standard input. A SIZE may end in K or M. FastCDC's sizes that\n"
             "are not given follow from the others, in the ratio 1:4:16.\n",
    .run = run,
};
