/* The patterns and the text of each job. All are the same on every run. */
#include "jobs.h"

#include <ctype.h>

enum { MAX_MADE = 64, MAX_MADE_LEN = 512, BYTE_VALUES = 256 };

/* Appends a copy of the bytes to the set, and returns the copy. */
static uint8_t *add_copy(struct job_input *input, const void *bytes, size_t len)
{
    if (input->own_patterns == NULL) {
        input->own_patterns = bench_alloc(MAX_MADE, MAX_MADE_LEN);
        input->set = patterns_with_room(MAX_MADE);
    }
    uint8_t *copy = memcpy(input->own_patterns + input->set.total_len, bytes, len);
    patterns_add(&input->set, copy, len);
    return copy;
}

static uint8_t *new_text(struct job_input *input)
{
    input->own_text = bench_alloc(WHOLE_TEXT_LEN, 1);
    input->text = (struct bench_text){input->own_text, WHOLE_TEXT_LEN};
    return input->own_text;
}

static void repeat_unit(struct job_input *input, const char *unit, size_t period)
{
    uint8_t *text = new_text(input);
    for (size_t at = 0; at < WHOLE_TEXT_LEN; at++) {
        text[at] = at < period ? (uint8_t)unit[at] : text[at - period];
    }
}

static void fill_randomly(uint8_t *bytes, size_t len, const char *alphabet, uint64_t *seed)
{
    const size_t letters = strlen(alphabet);
    for (size_t i = 0; i < len; i++) {
        bytes[i] = (uint8_t)alphabet[(bench_random(seed) >> 21) * letters >> 32];
    }
}

static void whole_list(const struct job *job, struct job_input *input)
{
    input->set = patterns_lines(text_named(job->list), 1);
}

/* The patterns stand in `detail`, with a bar after each. */
static void literals(const struct job *job, struct job_input *input)
{
    for (const char *next = job->detail; *next != '\0'; next = strchr(next, '|') + 1) {
        add_copy(input, next, strcspn(next, "|"));
    }
}

static void literals_in_a_run(const struct job *job, struct job_input *input)
{
    literals(job, input);
    repeat_unit(input, "a", 1);
}

/* The most frequent byte values of those that occur at most `most` times in the text. */
static void bytes_up_to(struct job_input *input, size_t count, size_t most)
{
    size_t occurrences[BYTE_VALUES] = {0};
    for (size_t at = 0; at < input->text.len; at++) {
        occurrences[input->text.bytes[at]]++;
    }
    while (input->set.count < count) {
        size_t best = BYTE_VALUES;
        for (size_t i = 1; i <= BYTE_VALUES; i++) {
            const size_t value = i * 167 % BYTE_VALUES; /* so that ties make no range */
            if (occurrences[value] <= most &&
                (best == BYTE_VALUES || occurrences[value] > occurrences[best])) {
                best = value;
            }
        }
        bench_require(best < BYTE_VALUES, "the text has too few such bytes");
        occurrences[best] = SIZE_MAX;
        add_copy(input, &(uint8_t){(uint8_t)best}, 1);
    }
}

static void absent_bytes(const struct job *job, struct job_input *input)
{
    bytes_up_to(input, job->number, 0);
}

/* Together they make at most one byte in 250. */
static void rare_bytes(const struct job *job, struct job_input *input)
{
    bytes_up_to(input, job->number, input->text.len / 250 / job->number);
}

/* Any but the space. */
static void common_bytes(const struct job *job, struct job_input *input)
{
    bytes_up_to(input, job->number, input->text.len / 10);
}

static bool is_capitalised(const char *word, size_t len)
{
    return isupper((uint8_t)word[0]) && has_no_apostrophe(word, len);
}

static bool is_accented(const char *word, size_t len)
{
    bool accented = false;
    for (size_t i = 0; i < len; i++) {
        accented |= (uint8_t)word[i] >= 0x80;
    }
    return accented && has_no_apostrophe(word, len);
}

static void capitalised_words(const struct job *job, struct job_input *input)
{
    input->set = patterns_with_room(job->number);
    patterns_draw(&input->set, job->list, job->number, is_capitalised);
}

static void accented_words(const struct job *job, struct job_input *input)
{
    input->set = patterns_with_room(job->number);
    patterns_draw(&input->set, job->list, job->number, is_accented);
}

static void foreign_words(const struct job *job, struct job_input *input)
{
    input->set = patterns_foreign_words(job->list, job->number);
}

static void shared_ends(const struct job *job, struct job_input *input)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz";
    uint64_t seed = 1;
    while (input->set.count < job->number) {
        const size_t middle = 2 + input->set.count % 4;
        uint8_t *word = add_copy(input, "s.........", middle + 5);
        fill_randomly(word + 1, middle, letters, &seed);
        memcpy(word + 1 + middle, (const uint8_t[]){'t', 'i', 'o', 'n'}, 4);
    }
    fill_randomly(new_text(input), WHOLE_TEXT_LEN, letters, &seed);
}

static void every_casing(const struct job *job, struct job_input *input)
{
    static const char *const strings[] = {"the", "and", "ing", "ion", "ent", "for", "her", "ter"};
    for (size_t i = 0; i < 8 * job->number; i++) {
        uint8_t *casing = add_copy(input, strings[i / 8], 3);
        for (size_t k = 0; k < 3; k++) {
            casing[k] ^= (uint8_t)((i >> k & 1) * ('a' ^ 'A'));
        }
    }
}

/* The filler repeats `detail`, or is zeros if that is empty. */
static void fillers(const struct job *job, struct job_input *input)
{
    repeat_unit(input, job->detail, *job->detail == '\0' ? 1 : strlen(job->detail));
    memcpy(add_copy(input, input->text.bytes, job->number + 2) + job->number,
           (const uint8_t[]){0x55, 0xaa}, 2);
    memcpy(add_copy(input, input->text.bytes, job->number + 3), (const uint8_t[]){'t', 'a', 'g'},
           3);
    add_copy(input, "hello", 5);
    add_copy(input, "%PDF-1.", 7);
}

static void digests(const struct job *job, struct job_input *input)
{
    static const char digits[] = "0123456789abcdef";
    uint64_t seed = 1;
    uint8_t *text = new_text(input);
    fill_randomly(text, WHOLE_TEXT_LEN, digits, &seed);
    for (size_t at = job->number; at < WHOLE_TEXT_LEN; at += job->number + 1) {
        text[at] = '\n';
    }
    fill_randomly(add_copy(input, text, job->number), job->number, digits, &seed);
}

static void back_to_back(const struct job *job, struct job_input *input)
{
    literals(job, input);
    repeat_unit(input, input->set.starts[0], input->set.lengths[0]);
}

static const char keywords[] =
    "auto|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if|"
    "inline|int|long|register|restrict|return|short|signed|sizeof|static|struct|switch|typedef|"
    "union|unsigned|void|volatile|while|_Alignas|_Alignof|_Atomic|_Bool|_Complex|_Generic|"
    "_Imaginary|_Noreturn|_Static_assert|_Thread_local|";

enum { LONGEST = RK_LEFTMOST_LONGEST, ANY_CASE = RK_IGNORE_CASE };

/* A name starts with its family's, by which docs/performance.md groups the jobs. */
const struct job jobs[] = {
    {"dictionary, overlapping", 2, whole_list, "english", "dictionary", NULL, 0, 0},
    {"dictionary, longest", 3, whole_list, "english", "dictionary", NULL, 0, LONGEST},
    {"segmentation, overlapping", 5, whole_list, "chinese", "chinese-words", NULL, 0, 0},
    {"segmentation, longest", 5, whole_list, "chinese", "chinese-words", NULL, 0, LONGEST},
    {"firewall, all, english", 1.5, whole_list, "english", "firewall", NULL, 0, ANY_CASE},
    {"firewall, all, code", 1.5, whole_list, "code", "firewall", NULL, 0, ANY_CASE},
    {"firewall, scanners, english", 1.5, whole_list, "english", "scanners", NULL, 0, ANY_CASE},
    {"firewall, scanners, code", 1.5, whole_list, "code", "scanners", NULL, 0, ANY_CASE},
    {"extensions, english", 1, whole_list, "english", "extensions", NULL, 0, 0},
    {"extensions, code", 1, whole_list, "code", "extensions", NULL, 0, 0},
    {"keywords", 2, literals, "code", NULL, keywords, 0, LONGEST},
    {"escaping", 1, literals, "code", NULL, "<|>|&|\"|'|", 0, 0},
    {"bytes, 2 absent", 1, absent_bytes, "english", NULL, NULL, 2, 0},
    {"bytes, 3 absent", 1, absent_bytes, "english", NULL, NULL, 3, 0},
    {"bytes, 16 absent", 1, absent_bytes, "english", NULL, NULL, 16, 0},
    {"bytes, 64 absent", 1, absent_bytes, "english", NULL, NULL, 64, 0},
    {"bytes, 2 rare", 1, rare_bytes, "english", NULL, NULL, 2, 0},
    {"bytes, 3 rare", 1, rare_bytes, "english", NULL, NULL, 3, 0},
    {"bytes, 16 rare", 1, rare_bytes, "english", NULL, NULL, 16, 0},
    {"bytes, 64 rare", 1, rare_bytes, "english", NULL, NULL, 64, 0},
    {"bytes, 2 common", 1, common_bytes, "english", NULL, NULL, 2, 0},
    {"bytes, 3 common", 1, common_bytes, "english", NULL, NULL, 3, 0},
    {"bytes, 16 common", 1, common_bytes, "english", NULL, NULL, 16, 0},
    {"bytes, 64 common", 1, common_bytes, "english", NULL, NULL, 64, 0},
    {"bytes, A to P in a's", 1, literals_in_a_run, NULL, NULL, "A|B|C|D|E|F|G|H|I|J|K|L|M|N|O|P|",
     0, 0},
    {"rare words, 2 capitalised", 1, capitalised_words, "english", "dictionary", NULL, 2, 0},
    {"rare words, 5 capitalised", 1, capitalised_words, "english", "dictionary", NULL, 5, 0},
    {"rare words, 10 capitalised", 1, capitalised_words, "english", "dictionary", NULL, 10, 0},
    {"rare words, 2 accented", 1, accented_words, "english", "dictionary", NULL, 2, 0},
    {"rare words, 5 accented", 1, accented_words, "english", "dictionary", NULL, 5, 0},
    {"rare words, 10 accented", 1, accented_words, "english", "dictionary", NULL, 10, 0},
    {"shared ends", 1, shared_ends, NULL, NULL, NULL, 10, 0},
    {"casings, 3 strings", 1, every_casing, "english", NULL, NULL, 3, 0},
    {"casings, 8 strings", 1, every_casing, "english", NULL, NULL, 8, 0},
    {"foreign words", 1.5, foreign_words, "english", "french", NULL, 1000, 0},
    {"fillers, 6 dots", 1, fillers, NULL, NULL, ".", 6, 0},
    {"fillers, 32 spaces", 1, fillers, NULL, NULL, " ", 32, 0},
    {"fillers, 400 zeros", 1, fillers, NULL, NULL, "", 400, 0},
    {"fillers, 16 of period 2", 1, fillers, NULL, NULL, "=-", 16, 0},
    {"fillers, 60 of period 3", 1, fillers, NULL, NULL, "\x0f\x1f\x90", 60, 0},
    {"fillers, 200 of period 8", 1, fillers, NULL, NULL, "DEADBEEF", 200, 0},
    {"one pattern, absent byte", 0.9, absent_bytes, "english", NULL, NULL, 1, 0},
    {"one pattern, that", 0.9, literals, "english", NULL, "that|", 0, 0},
    {"one pattern, absent phrase", 0.9, literals, "english", NULL, "the sea is not at rest|", 0, 0},
    {"one pattern, digest", 0.9, digests, NULL, NULL, NULL, 32, 0},
    {"one pattern, back to back", 0.9, back_to_back, NULL, NULL, "needle|", 0, 0},
};

const size_t job_count = COUNT_OF(jobs);

static bool is_missing(const char *name)
{
    return name != NULL && text_named(name).bytes == NULL;
}

bool job_input_make(const struct job *job, struct job_input *input)
{
    *input = (struct job_input){0};
    if (is_missing(job->text) || is_missing(job->list) ||
        (job->make == foreign_words && is_missing("dictionary"))) {
        return false;
    }
    if (job->text != NULL) {
        input->text = text_middle(job->text);
    }
    job->make(job, input);
    return true;
}

void job_input_destroy(struct job_input *input)
{
    patterns_free(&input->set);
    free(input->own_patterns);
    free(input->own_text);
}
