#include "inputs.h"

#include <stdio.h>

enum { URL_COUNT = 100000, URL_WORDS = 20000, MAX_URL = 200, LOG_LEN = 16000000, MAX_TEXTS = 64 };

const char *const other_texts[5] = {"russian", "chinese", "json", "log", "compressed"};

struct patterns patterns_with_room(size_t count)
{
    return (struct patterns){bench_alloc(count, sizeof(char *)), bench_alloc(count, sizeof(size_t)),
                             0, 0};
}

void patterns_add(struct patterns *set, const uint8_t *bytes, size_t len)
{
    set->starts[set->count] = (const char *)bytes;
    set->lengths[set->count++] = len;
    set->total_len += len;
}

void patterns_free(struct patterns *set)
{
    free((void *)set->starts);
    free(set->lengths);
}

struct patterns patterns_pick(const struct patterns *set, size_t index)
{
    return (struct patterns){set->starts + index, set->lengths + index, 1, set->lengths[index]};
}

struct patterns patterns_cut(struct bench_text text, size_t count, size_t len, uint64_t seed)
{
    struct patterns set = patterns_with_room(count);
    while (set.count < count) {
        const size_t at = (size_t)(bench_random(&seed) % text.len);
        if (len <= text.len - at) {
            patterns_add(&set, text.bytes + at, len);
        }
    }
    return set;
}

struct patterns patterns_lines(struct bench_text list, size_t min_len)
{
    size_t lines = 0;
    for (size_t at = 0; at < list.len; at++) {
        lines += list.bytes[at] == '\n';
    }
    struct patterns set = patterns_with_room(lines);
    for (size_t start = 0, end = 0; end < list.len; end++) {
        if (list.bytes[end] == '\n') {
            if (end - start >= min_len) {
                patterns_add(&set, list.bytes + start, end - start);
            }
            start = end + 1;
        }
    }
    return set;
}

static void move_randomly(struct patterns *set, struct patterns *from, size_t count, uint64_t seed)
{
    bench_require(from->count >= count, "a word list is too short");
    for (size_t i = 0; i < count; i++) {
        const size_t drawn = (size_t)(bench_random(&seed) % from->count--);
        patterns_add(set, (const uint8_t *)from->starts[drawn], from->lengths[drawn]);
        from->total_len -= from->lengths[drawn];
        from->starts[drawn] = from->starts[from->count];
        from->lengths[drawn] = from->lengths[from->count];
    }
}

void patterns_draw(struct patterns *set, const char *list, size_t count, word_filter *suits)
{
    struct patterns all = patterns_lines(text_named(list), 4);
    struct patterns suitable = patterns_with_room(all.count);
    for (size_t i = 0; i < all.count; i++) {
        if (suits(all.starts[i], all.lengths[i])) {
            patterns_add(&suitable, (const uint8_t *)all.starts[i], all.lengths[i]);
        }
    }
    move_randomly(set, &suitable, count, count);
    patterns_free(&suitable);
    patterns_free(&all);
}

bool has_no_apostrophe(const char *word, size_t len)
{
    return memchr(word, '\'', len) == NULL;
}

struct patterns patterns_foreign_words(const char *list, size_t count)
{
    struct patterns set = patterns_with_room(count);
    patterns_draw(&set, "dictionary", count / 20, has_no_apostrophe);
    patterns_draw(&set, list, count - set.count, has_no_apostrophe);
    return set;
}

struct patterns patterns_sample(const char *list, size_t count, size_t min_len, uint64_t seed)
{
    struct patterns all = patterns_lines(text_named(list), min_len);
    struct patterns set = patterns_with_room(count + 1);
    move_randomly(&set, &all, count, seed);
    patterns_free(&all);
    return set;
}

struct patterns patterns_words(size_t count, size_t min_len)
{
    return patterns_sample("words", count, min_len, min_len);
}

static size_t write_url(uint8_t *out, const struct patterns *words, uint64_t number)
{
    uint64_t seed = number;
    const size_t folder = (size_t)(bench_random(&seed) % 50);
    const size_t page = (size_t)(bench_random(&seed) % URL_WORDS);
    return (size_t)snprintf((char *)out, MAX_URL, "https://www.example.com/store/%.*s/%.*s-%u.html",
                            (int)words->lengths[folder], words->starts[folder],
                            (int)words->lengths[page], words->starts[page],
                            (uint32_t)(bench_random(&seed) % 100000));
}

struct patterns patterns_urls(size_t count)
{
    static uint8_t bytes[(size_t)URL_COUNT * MAX_URL];
    struct patterns words = patterns_words(URL_WORDS, 3);
    struct patterns set = patterns_with_room(count);
    while (set.count < count && set.count < URL_COUNT) {
        uint8_t *url = bytes + set.total_len;
        patterns_add(&set, url, write_url(url, &words, set.count));
    }
    patterns_free(&words);
    return set;
}

static struct bench_text make_log(void)
{
    if (text_named("words").bytes == NULL) {
        return text_named("words");
    }
    struct patterns words = patterns_words(URL_WORDS, 3);
    struct bench_text log = {bench_alloc(LOG_LEN + 3 * MAX_URL, 1), 0};
    uint64_t seed = 1;
    for (uint32_t line = 0; log.len < LOG_LEN; line++) {
        const uint32_t bits = (uint32_t)bench_random(&seed);
        log.len += (size_t)snprintf((char *)log.bytes + log.len, MAX_URL,
                                    "192.0.2.%u - - [01/Mar/2024:%02u:%02u:%02u +0000] \"GET ",
                                    bits % 256, line / 7200, line / 120 % 60, line / 2 % 60);
        log.len += write_url(log.bytes + log.len, &words,
                             bench_random(&seed) % (UINT64_C(10) * URL_COUNT));
        log.len += (size_t)snprintf((char *)log.bytes + log.len, MAX_URL, " HTTP/1.1\" %d %u\n",
                                    bits % 17 ? 200 : 404, bits >> 16);
    }
    patterns_free(&words);
    return text_prefix(log, LOG_LEN);
}

struct bench_text text_named(const char *name)
{
    static const char *names[MAX_TEXTS];
    static struct bench_text texts[MAX_TEXTS];
    size_t i = 0;
    for (; names[i] != NULL; i++) {
        if (strcmp(names[i], name) == 0) {
            return texts[i];
        }
    }
    bench_require(i + 1 < MAX_TEXTS, "too many texts");
    names[i] = name;
    texts[i] = strcmp(name, "log") == 0 ? make_log() : bench_load(name);
    return texts[i];
}

bool text_present(const char *name, const char *work)
{
    const bool present = text_named(name).bytes != NULL;
    if (!present) {
        bench_report((struct bench_row){.unit = "GB/s", .peer = "no data"}, "%s", work);
    }
    return present;
}

struct bench_text text_prefix(struct bench_text text, size_t len)
{
    return (struct bench_text){text.bytes, len < text.len ? len : text.len};
}

struct bench_text text_middle(const char *name)
{
    const struct bench_text text = text_named(name);
    struct bench_text middle = text_prefix(text, WHOLE_TEXT_LEN);
    middle.bytes += (text.len - middle.len) / 2;
    return middle;
}

struct bench_text text_repeating(const char *unit, size_t len)
{
    const struct bench_text text = {bench_alloc(len, 1), len};
    const size_t period = strlen(unit);
    for (size_t i = 0; i < len; i++) {
        text.bytes[i] = i < period ? (uint8_t)unit[i] : text.bytes[i - period];
    }
    return text;
}

struct bench_text text_thue_morse(size_t len)
{
    const struct bench_text text = {bench_alloc(len, 1), len};
    for (size_t i = 0; i < len; i++) {
        text.bytes[i] = (uint8_t)('a' + __builtin_parityll(i));
    }
    return text;
}

/* The word is its own image under a -> ab, b -> a. */
struct bench_text text_fibonacci(size_t len)
{
    const struct bench_text text = {bench_alloc(len + 1, 1), len};
    for (size_t read = 0, written = 0; written < len; read++) {
        text.bytes[written++] = 'a';
        if (text.bytes[read] == 'a') {
            text.bytes[written++] = 'b';
        }
    }
    return text;
}
