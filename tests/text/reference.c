/* The right answers, by comparing every pattern at every character. */
#include "cases.h"

#define WORD(...)           \
    {                       \
        {__VA_ARGS__}, true \
    }
#define SIGN(spelling)    \
    {                     \
        {spelling}, false \
    }

/* Related ones stand together, since a case draws from a stretch of these. */
const struct letter letters[] = {
    WORD("a", "A"),
    WORD("_"),
    WORD("7"),
    SIGN("@"),
    SIGN("`"),
    WORD("z", "Z"),
    WORD("k", "K", "\u212a"),
    WORD("s", "S", "\u017f"),
    WORD("i", "I"),
    WORD("\u0130"),
    WORD("\u0131"),
    WORD("\u00df", "\u1e9e"),
    WORD("\u00e5", "\u00c5", "\u212b"),
    WORD("\u00e9", "\u00c9"),
    SIGN("\u00d7"),
    SIGN("\u00f7"),
    SIGN("\u00a0"),
    WORD("\u00ff", "\u0178"),
    WORD("\u0142", "\u0141"),
    WORD("\u0105", "\u0104"),
    WORD("\u0140", "\u013f"),
    WORD("\u0253", "\u0181"),
    WORD("\u01c6", "\u01c5", "\u01c4"),
    WORD("\u2c65", "\u023a"),
    WORD("\u026b", "\u2c62"),
    WORD("\u1ea1", "\u1ea0"),
    WORD("\u0301"),
    /* Greek */
    WORD("\u03c3", "\u03a3", "\u03c2"),
    WORD("\u03b9", "\u0399", "\u0345", "\u1fbe"),
    WORD("\u03c9", "\u03a9", "\u2126"),
    WORD("\u03bc", "\u039c", "\u00b5"),
    WORD("\u03b8", "\u0398", "\u03d1", "\u03f4"),
    /* Cyrillic and Armenian */
    WORD("\u0430", "\u0410"),
    WORD("\u0440", "\u0420"),
    WORD("\u0451", "\u0401"),
    WORD("\u044f", "\u042f"),
    WORD("\u0442", "\u0422", "\u1c84", "\u1c85"),
    WORD("\u0491", "\u0490"),
    WORD("\u0561", "\u0531"),
    WORD("\u0584", "\u0554"),
    /* Three and four bytes */
    WORD("\u4e2d"),
    WORD("\u6587"),
    SIGN("\u3002"),
    SIGN("\u201c"),
    SIGN("\u2122"),
    WORD("\u200d"),
    WORD("\u203f"),
    WORD("\u0967"),
    WORD("\uff41", "\uff21"),
    WORD("\u13a0", "\uab70"),
    WORD("\U00010428", "\U00010400"),
    SIGN("\U0001f600"),
    SIGN("\ufe0f"),
    WORD("\U000e0100"),
};
const size_t letter_count = COUNT_OF(letters);

uint32_t text_flags(size_t number)
{
    return search_flags[number % 6] | (number / 6 % 2 ? RK_WHOLE_WORDS : 0) |
           (number / 12 % 2 ? RK_UTF8 : 0);
}

/* A character, or a byte that stands alone. */
struct symbol {
    uint32_t name; /* equal for those that match */
    bool word;
    size_t start, len;
    size_t decided; /* how many bytes from the text's start it takes to know it */
    size_t longest; /* of those that match it */
};

enum { FIRST_LETTER = 0x100, UNKNOWN = 0xffff };

/* How many bytes a sequence with this lead has, or 0; and how many of them are present and right.
 */
static size_t sequence_len(const uint8_t *bytes, size_t len, size_t *right)
{
    const uint8_t lead = bytes[0];
    const size_t whole = lead < 0x80 ? 1 : lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    int low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    int high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    for (*right = 1; *right < whole && *right < len; ++*right, low = 0x80, high = 0xbf) {
        if (bytes[*right] < low || bytes[*right] > high) {
            break;
        }
    }
    return lead > 0xf4 ? 0 : whole;
}

static void look_up(struct symbol *symbol, const uint8_t *bytes, bool fold)
{
    for (uint32_t i = 0; i < letter_count; i++) {
        const char *const *cases = letters[i].cases;
        for (uint32_t j = 0; cases[j] != NULL; j++) {
            if ((uint8_t)cases[j][0] != bytes[0] || strlen(cases[j]) != symbol->len ||
                memcmp(cases[j], bytes, symbol->len) != 0) {
                continue;
            }
            symbol->name = FIRST_LETTER + 8 * i + (fold ? 0 : j);
            symbol->word = letters[i].word;
            for (size_t k = 0; fold && cases[k] != NULL; k++) {
                symbol->longest =
                    strlen(cases[k]) > symbol->longest ? strlen(cases[k]) : symbol->longest;
            }
            return;
        }
    }
}

static struct symbol read_symbol(const uint8_t *text, size_t len, size_t at, uint32_t flags)
{
    const uint8_t byte = text[at];
    const bool upper = byte >= 'A' && byte <= 'Z';
    const bool fold = (flags & RK_IGNORE_CASE) != 0;
    const bool word =
        upper || (byte >= 'a' && byte <= 'z') || (byte >= '0' && byte <= '9') || byte == '_';
    struct symbol symbol = {upper && fold ? byte + 32U : byte, word, at, 1, at + 1, 1};
    size_t right;
    const size_t whole = flags & RK_UTF8 ? sequence_len(text + at, len - at, &right) : 0;
    if (whole != 0 && right < whole) {
        symbol.decided = at + right + 1;
    } else if (whole != 0) {
        symbol.name = whole > 1 ? UNKNOWN : symbol.name;
        symbol.len = symbol.longest = whole;
        symbol.decided = at + whole;
        look_up(&symbol, text + at, fold);
    }
    return symbol;
}

void spoil_unknown_characters(uint8_t *text, size_t len)
{
    for (size_t at = 0; at < len; at++) {
        if (text[at] >= 0xc2 && read_symbol(text, len, at, RK_UTF8).name == UNKNOWN) {
            text[at] = 0xff;
        }
    }
}

/* Adds a last symbol for the text's end, which is no word and matches nothing. */
static size_t read_symbols(struct symbol *symbols, const uint8_t *text, size_t len, uint32_t flags)
{
    size_t count = 0;
    for (size_t at = 0; at < len; at += symbols[count++].len) {
        symbols[count] = read_symbol(text, len, at, flags);
        REQUIRE(symbols[count].name != UNKNOWN, "the reference does not know a character");
    }
    symbols[count] = (struct symbol){UNKNOWN, false, len, 0, len + 1, 0};
    return count;
}

struct solver {
    const struct text_case *test;
    struct symbol *patterns; /* each followed by its end */
    size_t *sizes;
    struct symbol *text;
};

/* Adds the occurrences at `here`, and returns the symbol that closes that start. */
static const struct symbol *match_at(const struct solver *solver, const struct symbol *here,
                                     struct match_list *list)
{
    const bool words = (solver->test->flags & RK_WHOLE_WORDS) != 0;
    const struct symbol *pattern = solver->patterns;
    size_t deepest = 0;
    for (size_t i = 0; i < solver->test->set.count; pattern += solver->sizes[i++] + 1) {
        size_t same = 0;
        while (same < solver->sizes[i] && pattern[same].name == here[same].name) {
            same++;
        }
        if (same == solver->sizes[i]) {
            if (!words || !(here[same].word || (here != solver->text && here[-1].word))) {
                match_list_add(list, (rk_match){here->start, here[same].start - here->start, i});
            }
            same -= !words;
        }
        deepest = same > deepest ? same : deepest;
    }
    return here + deepest;
}

static struct match_list solve(const struct solver *solver, const uint8_t *text, size_t len,
                               size_t *closes)
{
    struct match_list list = {0};
    const size_t count = read_symbols(solver->text, text, len, solver->test->flags);
    for (size_t i = 0; i < count; i++) {
        const struct symbol *closing = match_at(solver, solver->text + i, &list);
        if (closes != NULL) {
            closes[solver->text[i].start] = closing->decided;
        }
    }
    reference_select(&list, solver->test->flags);
    return list;
}

static void *zeros(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (memory == NULL) {
        abort();
    }
    return memory;
}

static void solve_column(struct text_case *test, const struct solver *solver, uint64_t *seed)
{
    const size_t most = 1 + random_size(seed, 4000);
    test->offsets = zeros(2 * test->len + 2, sizeof *test->offsets);
    test->firsts = zeros(2 * test->len + 2, sizeof *test->firsts);
    for (size_t at = 0; at < test->len || test->rows == 0; test->rows++) {
        size_t len = random_size(seed, most) - (test->rows <= 2 * at);
        len = len < test->len - at ? len : test->len - at;
        const struct match_list list = solve(solver, test->text + at, len, NULL);
        if (list.count > 0) {
            test->firsts[test->rows] = list.matches[0];
        }
        free(list.matches);
        test->offsets[test->rows + 1] = at += len;
    }
}

void text_case_solve(struct text_case *test, uint64_t *seed)
{
    const struct pattern_set *set = &test->set;
    const struct solver solver = {test, zeros(set->total_len + set->count, sizeof(struct symbol)),
                                  zeros(set->count, sizeof(size_t)),
                                  zeros(test->len, sizeof(struct symbol))};
    struct symbol *pattern = solver.patterns;
    for (size_t i = 0, at = 0; i < set->count; at += set->lengths[i++], pattern++) {
        solver.sizes[i] = read_symbols(pattern, set->bytes + at, set->lengths[i], test->flags);
        size_t patience = test->flags & (RK_WHOLE_WORDS | RK_UTF8) ? 4 : 0;
        for (size_t j = 0; j < solver.sizes[i]; j++) {
            patience += pattern++->longest;
        }
        test->patience = patience > test->patience ? patience : test->patience;
    }
    size_t *closes = zeros(test->len, sizeof *closes);
    test->expected = solve(&solver, test->text, test->len, closes);
    test->open = open_starts_of_table(closes);
    solve_column(test, &solver, seed);
    free(solver.patterns);
    free(solver.sizes);
    free(solver.text);
}

void text_case_free(struct text_case *test)
{
    pattern_set_free(&test->set);
    free(test->text);
    free(test->expected.matches);
    open_starts_free(test->open);
    free(test->offsets);
    free(test->firsts);
}
