/* Unicode case, whole words and flushing. A release that lacks them leaves the rows unmeasured. */
#include "sections.h"

#include <ctype.h>

enum { TEXT_LEN = 4000000, BATCH = 256 };

static bool is_ascii_word(const char *word, size_t len)
{
    bool letters = true;
    for (size_t i = 0; i < len; i++) {
        letters &= isalpha((uint8_t)word[i]) != 0;
    }
    return letters;
}

static bool is_foreign_word(const char *word, size_t len)
{
    bool foreign = true;
    for (size_t i = 0; i < len; i++) {
        foreign &= (uint8_t)word[i] >= 0x80;
    }
    return foreign;
}

/* Where it has both lists, half the words come from each. */
struct language {
    const char *text;
    const char *ascii_list;
    const char *foreign_list;
};

static const struct language english = {"english", "dictionary", NULL};

static bool is_available(const struct language *language, const char *work)
{
    return bench_wanted(work) && text_present(language->text, work) &&
           (language->ascii_list == NULL || text_present(language->ascii_list, work)) &&
           (language->foreign_list == NULL || text_present(language->foreign_list, work));
}

static struct patterns words_of(const struct language *language, size_t count)
{
    struct patterns set = patterns_with_room(count);
    if (language->foreign_list != NULL) {
        patterns_draw(&set, language->foreign_list,
                      language->ascii_list != NULL ? count / 2 : count, is_foreign_word);
    }
    if (language->ascii_list != NULL) {
        patterns_draw(&set, language->ascii_list, count - set.count, is_ascii_word);
    }
    return set;
}

static struct bench_text text_of(const struct language *language)
{
    return text_prefix(text_named(language->text), TEXT_LEN);
}

/* Of the peers, only Hyperscan takes these flags. */
static void compare_counts(const struct language *language, const char *mode, uint32_t flags,
                           double target)
{
    for (size_t count = 1; count <= 1000; count *= 10) {
        const struct bench_name name = bench_name("%s, %s, %s word%s", mode, language->text,
                                                  bench_grouped(count).text, count == 1 ? "" : "s");
        if (is_available(language, name.text)) {
            struct patterns set = words_of(language, count);
            (void)compare(
                (struct workload){name.text, text_of(language), &set, false, flags, false},
                count == 1 ? 1 : target);
            patterns_free(&set);
        }
    }
}

void run_utf8(void)
{
    const struct language languages[] = {
        {"russian", NULL, "russian-words"}, {"chinese", "latin-words", "chinese-words"}, english};
    for (size_t i = 0; i < COUNT_OF(languages); i++) {
        compare_counts(&languages[i], "any case", RK_UTF8 | RK_IGNORE_CASE, 2);
    }
}

/* Offsets outside the text, as the one before 0 is, hold no word character. */
static bool is_word_byte(struct bench_text text, uint64_t at)
{
    return at < text.len && (isalnum(text.bytes[at]) || text.bytes[at] == '_');
}

/* The whole words among the plain matches. The English text has no letter beyond ASCII. */
static struct tally whole_words_by_filtering(struct workload work)
{
    void *built = librk_multi.build(work.set, 0);
    rk_scan *scan = librk_scan(built);
    struct tally tally = {0, 0};
    rk_match matches[BATCH];
    (void)rk_scan_feed(scan, work.text.bytes, work.text.len);
    (void)rk_scan_finish(scan);
    for (ptrdiff_t count = BATCH; count == BATCH;) {
        count = rk_scan_next(scan, matches, BATCH);
        for (ptrdiff_t i = 0; i < count; i++) {
            if (!is_word_byte(work.text, matches[i].start - 1) &&
                !is_word_byte(work.text, matches[i].start + matches[i].length)) {
                tally_add(&tally, matches[i].start, matches[i].pattern);
            }
        }
    }
    librk_multi.destroy(built);
    return tally;
}

static void compare_dictionary(const char *name, uint32_t flags)
{
    if (!is_available(&english, name)) {
        return;
    }
    struct patterns set = patterns_lines(text_named("dictionary"), 1);
    struct workload work = {name, text_prefix(text_of(&english), TEXT_LEN / 2), &set, false, flags,
                            false};
    const struct result ours = measure(&librk_multi, work);
    work.flags = 0;
    double plain = 0;
    if (ours.speed > 0) {
        require_same(work, ours,
                     (struct result){"filtering", 1, 0, whole_words_by_filtering(work)});
        plain = measure(&librk_multi, work).speed;
    }
    report_speed(name, "", ours.speed, "plain", plain, 1);
    patterns_free(&set);
}

void run_whole_words(void)
{
    compare_counts(&english, "whole words", RK_WHOLE_WORDS, 1.5);
    compare_dictionary("whole words, a dictionary", RK_WHOLE_WORDS);
    compare_dictionary("whole words in UTF-8, a dictionary", RK_WHOLE_WORDS | RK_UTF8);
}

typedef rk_status flush_call(rk_scan *scan);

struct stream {
    rk_scan *scan;
    struct patterns lines; /* without their ends */
    flush_call *flush;     /* NULL for none */
    struct tally tally;
};

static void feed_lines(void *context)
{
    struct stream *stream = context;
    struct tally tally = {0, 0};
    rk_scan_reset(stream->scan);
    for (size_t i = 0; i < stream->lines.count; i++) {
        (void)rk_scan_feed(stream->scan, stream->lines.starts[i], stream->lines.lengths[i] + 1);
        if (stream->flush != NULL) {
            (void)stream->flush(stream->scan);
        }
        librk_take_matches(stream->scan, &tally);
    }
    (void)rk_scan_finish(stream->scan);
    librk_take_matches(stream->scan, &tally);
    stream->tally = tally;
}

static struct result measure_stream(struct stream *stream, const char *name)
{
    const double seconds = bench_time(feed_lines, stream);
    const size_t len = stream->lines.total_len + stream->lines.count;
    return (struct result){name, (double)len / seconds * 1e-9, 0, stream->tally};
}

void run_flush(void)
{
    const char *name = "a flush after each line, 1,000 words";
    if (!is_available(&english, name)) {
        return;
    }
    struct patterns set = words_of(&english, 1000);
    void *built = librk_multi.build(&set, 0);
    struct stream stream = {.scan = librk_scan(built),
                            .lines = patterns_lines(text_of(&english), 0)};
    const struct result plain = measure_stream(&stream, "no flush");
    stream.flush = (flush_call *)librk_optional("rk_scan_flush");
    if (stream.flush != NULL) {
        const struct result flushed = measure_stream(&stream, "librk");
        require_same((struct workload){.name = name}, flushed, plain);
        report_speed(name, "", flushed.speed, plain.name, plain.speed, 0.5);
    } else {
        report_speed(name, "", 0, plain.name, 0, 0.5);
    }
    patterns_free(&stream.lines);
    librk_multi.destroy(built);
    patterns_free(&set);
}

/* Two patterns, neither of which matches: a run of `letter` with `end` after it, and `other`. */
static const struct adversary {
    const char *name;
    const char *unit; /* of the text */
    uint32_t flags;
    const char *letter;
    size_t run;
    const char *end;
    const char *other;
} adversaries[] = {
    {"40 k's and !, in kelvin signs", "\xe2\x84\xaa", RK_UTF8 | RK_IGNORE_CASE, "k", 40, "!", "sk"},
    {"40,000 k's and !, in kelvin signs", "\xe2\x84\xaa", RK_UTF8 | RK_IGNORE_CASE, "k", 40000, "!",
     "sk"},
    {"ks and a Russian word, in broken UTF-8", "\xe2\x84\xc5\xd0", RK_UTF8 | RK_IGNORE_CASE, "k", 1,
     "s", "волна"},
    {"aa and aaa as whole words, in a's", "a", RK_WHOLE_WORDS, "a", 1, "a", "aaa"},
    {"whole words in a run of one Cyrillic letter", "я", RK_WHOLE_WORDS | RK_UTF8, "я", 1, "я",
     "яяя"},
};

static void run_adversary(const struct adversary *kind)
{
    const size_t run_len = kind->run * strlen(kind->letter);
    const struct bench_text first = text_repeating(kind->letter, run_len + strlen(kind->end));
    memcpy(first.bytes + run_len, kind->end, first.len - run_len);
    struct patterns set = patterns_with_room(2);
    patterns_add(&set, first.bytes, first.len);
    patterns_add(&set, (const uint8_t *)kind->other, strlen(kind->other));
    const struct bench_text text = text_repeating(kind->unit, TEXT_LEN);
    const struct result ours =
        measure(&librk_multi, (struct workload){kind->name, text, &set, false, kind->flags, true});
    bench_require(ours.tally.count == 0, "%s: librk found a match", kind->name);
    report_speed(kind->name, "", ours.speed, "textbook loop", ours.speed > 0 ? textbook_speed() : 0,
                 0.25);
    free(text.bytes);
    patterns_free(&set);
    free(first.bytes);
}

void run_adversarial_flags(void)
{
    for (size_t i = 0; i < COUNT_OF(adversaries); i++) {
        if (bench_wanted(adversaries[i].name)) {
            run_adversary(&adversaries[i]);
        }
    }
}
