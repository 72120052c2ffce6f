/* Every code point against Unicode's files, and every short sequence against an encoder. */
#include "support/support.h"
#include "text/case.h"
#include "text/words.h"

enum { POINTS = 0x110000 };

static bool is_surrogate(uint32_t point)
{
    return point >= 0xd800 && point <= 0xdfff;
}

static size_t encode(uint8_t *to, uint32_t point)
{
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    const size_t more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    to[0] = (uint8_t)(leads[more] + (point >> (6 * more)));
    for (size_t i = 1; i <= more; i++) {
        to[i] = (uint8_t)(0x80 + (point >> (6 * (more - i))) % 64);
    }
    return more + 1;
}

#ifdef UNICODE_DATA
/* Sets `values` for the code points of the rows whose second field is one of `wanted`: to the
 * third field if that is a number, and to 1 if not. */
static void read_rows(uint32_t *values, const char *path, const char *wanted)
{
    FILE *file = fopen(path, "r");
    ck_assert_msg(file != NULL, "cannot read %s", path);
    char line[512];
    while (fgets(line, sizeof line, file) != NULL) {
        char *at;
        const unsigned long first = strtoul(line, &at, 16);
        if (at == line) {
            continue;
        }
        const unsigned long last = *at == '.' ? strtoul(at + 2, &at, 16) : first;
        at += strspn(at, " ;");
        const size_t name_len = strcspn(at, " ;");
        char name[64];
        (void)snprintf(name, sizeof name, " %.*s ", (int)name_len, at);
        const unsigned long value = at[name_len] == ';' ? strtoul(at + name_len + 1, NULL, 16) : 1;
        for (unsigned long point = first; point <= last && strstr(wanted, name); point++) {
            values[point] = (uint32_t)value;
        }
    }
    (void)fclose(file);
}

START_TEST(foldings_are_unicodes)
{
    uint32_t *folded = calloc(POINTS, sizeof *folded);
    read_rows(folded, UNICODE_DATA "/CaseFolding.txt", " C S ");
    /* The two that would grow are turned round. */
    static const uint32_t growing[] = {0x23a, 0x23e};
    for (size_t i = 0; i < COUNT_OF(growing); i++) {
        folded[folded[growing[i]]] = growing[i];
        folded[growing[i]] = 0;
    }
    for (uint32_t point = 0; point < POINTS; point++) {
        REQUIRE(rki_case_fold(point) == (folded[point] ? folded[point] : point), "U+%04X", point);
    }
    free(folded);
}
END_TEST

START_TEST(word_characters_are_unicodes)
{
    uint32_t *words = calloc(POINTS, sizeof *words);
    read_rows(words, UNICODE_DATA "/DerivedCoreProperties.txt", " Alphabetic ");
    read_rows(words, UNICODE_DATA "/extracted/DerivedGeneralCategory.txt", " Mn Mc Me Nd Pc ");
    read_rows(words, UNICODE_DATA "/PropList.txt", " Join_Control ");
    words[0xfe0e] = words[0xfe0f] = words[0x20e3] = 0; /* these end an emoji */
    for (uint32_t point = 0; point < POINTS; point++) {
        uint8_t bytes[4];
        const size_t len = encode(bytes, point);
        const bool word = words[point] != 0;
        REQUIRE(rki_utf8_word_at(bytes, len) == word && rki_utf8_word_before(bytes, len) == word,
                "U+%04X", point);
        REQUIRE(point > 0xff || rki_is_ascii_word((uint8_t)point) == (word && point < 0x80),
                "byte %02x", point);
    }
    free(words);
}
END_TEST

/* These emoji are letters or digits too, and so join a word that touches them. */
static bool is_emoji_and_alphanumeric(uint32_t point)
{
    return (point >= '0' && point <= '9') || point == 0x2139 || point == 0x24c2 ||
           point == 0x1f170 || point == 0x1f171 || point == 0x1f17e || point == 0x1f17f;
}

static uint64_t words_in(const rk_multi *multi, const uint8_t *text, size_t len)
{
    uint64_t count = 0;
    REQUIRE(rk_multi_count(multi, text, len, &count) == RK_STATUS_OK, "no count");
    return count;
}

START_TEST(a_word_is_found_on_either_side_of_every_emoji)
{
    static const uint8_t word[] = {'p', 'i', 'n'};
    const size_t word_len = sizeof word;
    const uint32_t flags = RK_WHOLE_WORDS | RK_UTF8 | (_i != 0 ? RK_IGNORE_CASE : 0);
    rk_multi *multi;
    ck_assert_int_eq(rk_multi_new_packed(&multi, word, &word_len, 1, flags), RK_STATUS_OK);
    FILE *file = fopen(UNICODE_DATA "/emoji/emoji-test.txt", "r");
    ck_assert_ptr_nonnull(file);
    size_t sequences = 0;
    for (char line[512]; fgets(line, sizeof line, file) != NULL;) {
        char *at = line;
        const uint32_t first = (uint32_t)strtoul(line, NULL, 16);
        if (first == 0) {
            continue;
        }
        uint8_t text[64];
        size_t len = word_len;
        uint32_t last = 0;
        for (uint32_t point; (point = (uint32_t)strtoul(at, &at, 16)) != 0; last = point) {
            len += encode(text + len, point);
        }
        memcpy(text, word, word_len);
        memcpy(text + len, word, word_len);
        REQUIRE(words_in(multi, text, len) == !is_emoji_and_alphanumeric(first), "before %s", line);
        REQUIRE(words_in(multi, text + word_len, len) == !is_emoji_and_alphanumeric(last),
                "after %s", line);
        sequences++;
    }
    (void)fclose(file);
    rk_multi_free(multi);
    ck_assert_uint_eq(sequences, 4733);
}
END_TEST
#endif

/* What a search of folded text rests on. */
START_TEST(folding_is_final_and_keeps_word_characters)
{
    size_t resized = 0;
    for (uint32_t point = 0; point < POINTS; point++) {
        const uint32_t folded = rki_case_fold(point);
        REQUIRE(rki_case_fold(folded) == folded, "U+%04X folds twice", point);
        REQUIRE(rki_is_word(folded) == rki_is_word(point), "U+%04X changes its kind", point);
        const uint32_t before = rki_utf8_len(point);
        const uint32_t after = rki_utf8_len(folded);
        REQUIRE(after <= before, "U+%04X grows", point);
        resized += after != before;
    }
    ck_assert_uint_eq(resized, 34);
}
END_TEST

START_TEST(every_code_point_is_written_and_read)
{
    for (uint32_t point = 0; point < POINTS; point++) {
        uint8_t bytes[4];
        uint8_t written[4];
        const size_t len = encode(bytes, point);
        REQUIRE(rki_utf8_valid(bytes, len) == !is_surrogate(point), "U+%04X", point);
        if (is_surrogate(point)) {
            continue;
        }
        REQUIRE(rki_utf8_encode(written, point) == len && memcmp(written, bytes, len) == 0 &&
                    rki_utf8_decode(bytes, len).point == point,
                "U+%04X", point);
        for (size_t part = 0; part <= len; part++) {
            REQUIRE(rki_utf8_cut_short(bytes, part) == part % len, "U+%04X, %zu", point, part);
        }
    }
}
END_TEST

/* The length of the sequence that the bytes begin or hold, by table 3-7 of the standard, or 0. */
static size_t sequence_len(const uint8_t *bytes, size_t len)
{
    const uint8_t lead = bytes[0];
    const size_t whole = lead < 0x80 ? 1 : lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    for (size_t i = 1; i < len && i < whole; i++) {
        const int low = i == 1 && lead == 0xe0 ? 0xa0 : i == 1 && lead == 0xf0 ? 0x90 : 0x80;
        const int high = i == 1 && lead == 0xed ? 0x9f : i == 1 && lead == 0xf4 ? 0x8f : 0xbf;
        if (bytes[i] < low || bytes[i] > high) {
            return 0;
        }
    }
    return lead > 0xf4 ? 0 : whole;
}

static void check_sequence(const uint8_t *bytes, size_t len, uint32_t name)
{
    size_t cut_short = 0;
    size_t valid_len = 0;
    bool word_before = false;
    for (size_t at = 0; at < len; at++) {
        const size_t whole = sequence_len(bytes + at, len - at);
        cut_short = whole > len - at ? len - at : cut_short;
        valid_len += valid_len == at ? whole : 0;
        word_before |= whole == len - at && rki_utf8_word_at(bytes + at, whole);
        REQUIRE((whole != 0 && whole <= len - at) || !rki_utf8_word_at(bytes + at, len - at),
                "%x is no word", name);
    }
    REQUIRE(rki_utf8_cut_short(bytes, len) == cut_short, "cut short: %x", name);
    REQUIRE(rki_utf8_valid(bytes, len) == (valid_len == len), "valid: %x", name);
    REQUIRE(rki_utf8_word_before(bytes, len) == word_before, "word before: %x", name);
}

/* Every string of up to four of the bytes at which some rule changes. */
START_TEST(broken_sequences_are_refused)
{
    static const uint8_t edges[] = {'a',  0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1,
                                    0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0xf8};
    size_t strings = 1;
    for (size_t len = 1; len <= 4; len++) {
        struct guarded text = guarded_copy(NULL, len, (enum guard_side)_i);
        strings *= sizeof edges;
        for (size_t number = 0; number < strings; number++) {
            uint32_t name = 0;
            for (size_t i = 0, rest = number; i < len; i++, rest /= sizeof edges) {
                text.bytes[i] = edges[rest % sizeof edges];
                name = name << 8 | text.bytes[i];
            }
            check_sequence(text.bytes, len, name);
        }
        guarded_free(&text);
    }
}
END_TEST

void add_tests(TCase *tests)
{
#ifdef UNICODE_DATA
    tcase_add_test(tests, foldings_are_unicodes);
    tcase_add_test(tests, word_characters_are_unicodes);
    tcase_add_loop_test(tests, a_word_is_found_on_either_side_of_every_emoji, 0, 2);
#else
    puts("Unicode 15.0's files were not found, so the tables are not compared with them");
#endif
    tcase_add_test(tests, folding_is_final_and_keeps_word_characters);
    tcase_add_test(tests, every_code_point_is_written_and_read);
    tcase_add_loop_test(tests, broken_sequences_are_refused, GUARD_AFTER, GUARD_BEFORE + 1);
}
