/* Sets and texts made to defeat a multi-search. All have few matches for their size. */
#include "sections.h"

#include <stdio.h>

enum { TEXT_LEN = 4000000, BASE_COUNT = 300, BASE_LEN = 200, MIDDLE = 8 };

/* aho-corasick checks the answer for sets of up to this many bytes; larger take it seconds. */
enum { MAX_CHECKED = 700000 };

struct input {
    size_t len; /* of the longest pattern */
    uint64_t seed;
    uint8_t *bytes;
    struct patterns set;
    struct workload work;
};

static size_t between(struct input *input, size_t low, size_t high)
{
    return low + (size_t)(bench_random(&input->seed) % (high - low + 1));
}

/* The first pattern has the full length. */
static size_t any_length(struct input *input, size_t shortest)
{
    return input->set.count == 0 ? input->len : between(input, shortest, input->len);
}

static struct bench_text only_a(struct input *input, size_t len)
{
    (void)input;
    return text_repeating("a", len);
}

static struct bench_text rare_b(struct input *input, size_t len)
{
    const struct bench_text text = only_a(input, len);
    for (size_t at = 50000; at < len; at += 100000) {
        text.bytes[at] = 'b';
    }
    return text;
}

/* Each b has a long run on one side, and on the other one that is too short for any pattern. */
static struct bench_text paired_b(struct input *input, size_t len)
{
    const struct bench_text text = only_a(input, len);
    for (size_t at = input->len; at + input->len < len; at += between(input, 2, 3 * input->len)) {
        text.bytes[at] = 'b';
        at += between(input, 1, input->len / 8);
        text.bytes[at] = 'b';
    }
    return text;
}

static struct bench_text thue_morse(struct input *input, size_t len)
{
    (void)input;
    return text_thue_morse(len);
}

static struct bench_text prose(struct input *input, size_t len)
{
    (void)input;
    const struct bench_text english = text_named("english");
    bench_require(english.len >= len, "the english text is missing");
    return (struct bench_text){memcpy(bench_alloc(len, 1), english.bytes, len), len};
}

static void randomise_middle(struct input *input, uint8_t *record)
{
    for (size_t i = 0; i < MIDDLE; i++) {
        record[(input->len - MIDDLE) / 2 + i] = (uint8_t)between(input, 'a', 'z');
    }
}

/* One record over and over, each time with another middle. */
static struct bench_text records(struct input *input, size_t len)
{
    const struct bench_text text = prose(input, len);
    for (size_t at = input->len; at + input->len <= len; at += input->len) {
        randomise_middle(input, memcpy(text.bytes + at, text.bytes, input->len));
    }
    return text;
}

/* Each of these writes one pattern and returns its length. */

static size_t b_anywhere(struct input *input, uint8_t *out)
{
    const size_t len = any_length(input, 3);
    memset(out, 'a', len);
    out[between(input, 1, len - 2)] = 'b';
    return len;
}

static size_t b_well_inside(struct input *input, uint8_t *out)
{
    const size_t margin = input->len / 8;
    const size_t len = any_length(input, 2 * margin + 1);
    memset(out, 'a', len);
    out[between(input, margin, len - 1 - margin)] = 'b';
    return len;
}

static size_t run_of_a(struct input *input, uint8_t *out)
{
    const size_t len = any_length(input, input->len / 2);
    memset(out, 'a', len);
    return len;
}

/* One in a hundred occurs in `records`. */
static size_t other_middle(struct input *input, uint8_t *out)
{
    const struct bench_text text = input->work.text;
    memcpy(out, text.bytes + between(input, 0, text.len / input->len - 1) * input->len, input->len);
    if (input->set.count % 100 != 1) {
        randomise_middle(input, out);
    }
    return input->len;
}

static size_t middle_amid_a(struct input *input, uint8_t *out)
{
    randomise_middle(input, memset(out, 'a', input->len));
    return input->len;
}

static size_t changed_piece(struct input *input, uint8_t *out)
{
    const size_t len = any_length(input, 16);
    memcpy(out, input->work.text.bytes + between(input, 0, input->work.text.len - len), len);
    out[between(input, 4, len - 5)] ^= 'a' ^ 'b';
    return len;
}

static const struct kind {
    const char *name;
    struct bench_text (*make_text)(struct input *input, size_t len);
    size_t (*make_pattern)(struct input *input, uint8_t *out);
    uint32_t flags;
} kinds[] = {
    {"one b amid a's, in a's", only_a, b_anywhere, 0},
    {"one b amid a's, in a's with rare b's", rare_b, b_anywhere, 0},
    {"one b amid a's, in a's with many b's", paired_b, b_well_inside, 0},
    {"only the middles differ, in such records", records, other_middle, 0},
    {"only the middles differ, in a's", only_a, middle_amid_a, 0},
    {"changed pieces of Thue-Morse", thue_morse, changed_piece, 0},
    {"changed pieces of english", prose, changed_piece, 0},
    {"runs in a run, leftmost first", only_a, run_of_a, RK_LEFTMOST_FIRST},
    {"runs in a run, leftmost longest", only_a, run_of_a, RK_LEFTMOST_LONGEST},
};

static void input_make(struct input *input, const struct kind *kind, size_t count,
                       size_t pattern_len, size_t len)
{
    *input = (struct input){
        pattern_len, 1, bench_alloc(count, pattern_len), patterns_with_room(count), {0}};
    input->work = (struct workload){
        kind->name, kind->make_text(input, len), &input->set, false, kind->flags, true};
    while (input->set.count < count) {
        uint8_t *pattern = input->bytes + input->set.total_len;
        patterns_add(&input->set, pattern, kind->make_pattern(input, pattern));
    }
}

static void input_free(struct input *input)
{
    free(input->work.text.bytes);
    free(input->bytes);
    patterns_free(&input->set);
}

static void for_each_kind(void (*run)(const struct kind *kind))
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (bench_wanted(kinds[i].name)) {
            run(&kinds[i]);
        }
    }
}

static double scan_seconds(const struct kind *kind, size_t count, size_t pattern_len)
{
    struct input input;
    input_make(&input, kind, count, pattern_len, TEXT_LEN);
    const struct result ours = measure(&librk_multi, input.work);
    printf("    %4zu patterns of up to %4zu bytes: %.3g GB/s, %.0f matches, built in %.3g ms\n",
           count, pattern_len, ours.speed, (double)ours.tally.count, ours.build_seconds * 1e3);
    if (input.set.total_len <= MAX_CHECKED) {
        input.work.text.len /= 16;
        require_agreement(input.work, &librk_multi, &peer_nfa);
    }
    input_free(&input);
    return (double)TEXT_LEN * 1e-9 / ours.speed;
}

static double larger(double a, double b)
{
    return a > b ? a : b;
}

static void run_kind(const struct kind *kind)
{
    const double base = scan_seconds(kind, BASE_COUNT, BASE_LEN);
    const double more = scan_seconds(kind, (size_t)10 * BASE_COUNT, BASE_LEN);
    const double longer = scan_seconds(kind, BASE_COUNT, (size_t)10 * BASE_LEN);
    const double both = scan_seconds(kind, (size_t)10 * BASE_COUNT, (size_t)10 * BASE_LEN);
    report_speed(kind->name, "",
                 (double)TEXT_LEN * 1e-9 / larger(larger(base, more), larger(longer, both)),
                 "textbook loop", textbook_speed(), 0.25);
    report_growth(kind->name, ", time at 10x the patterns", 1, larger(more / base, both / longer),
                  3);
    report_growth(kind->name, ", time at 10x their length", 1, larger(longer / base, both / more),
                  3);
}

void run_adversarial(void)
{
    for_each_kind(run_kind);
}

static void feed_bytewise(const struct kind *kind)
{
    struct input brief;
    struct input lengthy;
    input_make(&brief, kind, 20, 40, TEXT_LEN / 4);
    input_make(&lengthy, kind, 20, 40000, TEXT_LEN / 4);
    report_bytewise(&librk_multi_bytewise, brief.work, lengthy.work);
    input_free(&lengthy);
    input_free(&brief);
}

void run_bytewise(void)
{
    for_each_kind(feed_bytewise);
}

static void build_and_list(void *context)
{
    const struct workload *work = context;
    void *built = librk_multi.build(work->set, work->flags);
    (void)librk_multi.list(built, work->text);
    librk_multi.destroy(built);
}

double time_from_scratch(struct workload work)
{
    return bench_time(build_and_list, &work);
}

/* Ten times the patterns and the text. Both sizes fit the second-level cache. */
static void grow(const struct kind *kind)
{
    double seconds[2];
    double memory[2];
    for (size_t i = 0, scale = 1; i < 2; i++, scale *= 10) {
        struct input input;
        input_make(&input, kind, 100 * scale, BASE_LEN, 50000 * scale);
        seconds[i] = time_from_scratch(input.work);
        memory[i] = memory_of(&input.set);
        input_free(&input);
    }
    report_growth(kind->name, ", time to build and scan", seconds[0], seconds[1], 15);
    report_growth(kind->name, ", memory", memory[0], memory[1], 11);
}

void run_growth(void)
{
    for_each_kind(grow);
}
