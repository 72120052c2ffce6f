#include "lists.h"

static const struct list tuning_lists[] = {
    {"Japanese dictionary", "japanese-words", 0, "japanese-reference", true},
    {"German dictionary", "german-words", 0, "german-reference", true},
    {"30 Russian words", "russian-words", 30, "russian", false},
    {"100 Chinese words", "chinese-words", 100, "chinese", false},
    {"300 French words", "french", 300, "french-reference", false},
    {"1,000 Japanese words", "japanese-words", 1000, "japanese-reference", false},
    {"3,000 Russian words", "russian-words", 3000, "russian", false},
    {"10,000 English words", "dictionary", 10000, NULL, false},
    {"regions of the world", "regions", 0, "json", false},
    {"libc's functions", "functions", 0, "libc-headers", false},
};

/* No constant or rule of the library may be chosen by looking at these. */
static const struct list held_out_lists[] = {
    {"Korean dictionary", "korean-stems", 0, "korean-guide", true},
    {"Russian dictionary", "russian-stems", 0, "russian-guide", true},
    {"Spanish dictionary", "spanish-words", 0, "spanish-guide", true},
    {"30 Spanish words", "spanish-words", 30, "spanish-guide", false},
    {"100 Greek words", "greek-words", 100, "greek-guide", false},
    {"300 Linux macros", "macros", 300, "kernel-headers", false},
    {"1,000 Chinese places", "chinese-places", 1000, "chinese-guide", false},
    {"3,000 Japanese places", "japanese-places", 3000, "japanese-guide", false},
    {"10,000 Greek words", "greek-words", 10000, "greek-guide", false},
    {"domain names", "domains", 0, "log", false},
};

const struct half tuning_half = {"tuning", tuning_lists, COUNT_OF(tuning_lists), "english", "code"};
const struct half held_out_half = {"held-out", held_out_lists, COUNT_OF(held_out_lists),
                                   "english-reference", "python"};

static const struct group whole = {"whole texts", 2.3, 1};
static const struct group all = {"pieces, all matches", 1.5, 0.7};
static const struct group first = {"pieces, first match", 1.5, 0.7};
static const struct group each = {"rk_multi_find_each", 3, 0.7};
static const struct group scan = {"rk_scan_column", 3, 0.7};

const struct column grid_columns[GRID_COLUMNS] = {
    {"whole", &whole, {ALL_MATCHES, 0}},        {"all20", &all, {ALL_MATCHES, 20}},
    {"all80", &all, {ALL_MATCHES, 80}},         {"all320", &all, {ALL_MATCHES, 320}},
    {"all1280", &all, {ALL_MATCHES, 1280}},     {"first20", &first, {FIRST_MATCH, 20}},
    {"first80", &first, {FIRST_MATCH, 80}},     {"first320", &first, {FIRST_MATCH, 320}},
    {"first1280", &first, {FIRST_MATCH, 1280}}, {"each20", &each, {COLUMN_FIRSTS, 20}},
    {"each80", &each, {COLUMN_FIRSTS, 80}},     {"scan20", &scan, {COLUMN_ALL, 20}},
    {"scan80", &scan, {COLUMN_ALL, 80}},
};
