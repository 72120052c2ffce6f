#include "walk.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "system.h"

struct name_rule {
    int key;
    const char *glob;
};

struct walk walk_for_comparing(void (*visit)(void *context, struct input *input), void *context)
{
    return (struct walk){.visit = visit,
                         .context = context,
                         .recursive = true,
                         .sorted = true,
                         .skips_output = true};
}

void take_walk_option(struct walk *walk, int key, char *argument)
{
    if (key != OPTION_INCLUDE && key != OPTION_EXCLUDE && key != OPTION_EXCLUDE_DIR) {
        return;
    }
    for (size_t len = strlen(argument);
         key == OPTION_EXCLUDE_DIR && len > 1 && argument[len - 1] == '/';) {
        argument[--len] = '\0';
    }
    walk->rules = resize(walk->rules, walk->rule_count + 1, sizeof *walk->rules);
    walk->rules[walk->rule_count++] = (struct name_rule){key, argument};
}

void free_walk(struct walk *walk)
{
    free(walk->rules);
}

/* Whether the glob matches the path, or what follows one of its slashes. */
static bool matches_a_tail(const char *glob, const char *path)
{
    for (const char *tail = path; *tail != '\0'; tail++) {
        if ((tail == path || (tail[-1] == '/' && tail[0] != '/')) && matches_glob(glob, tail)) {
            return true;
        }
    }
    return false;
}

/* As in GNU grep, the last rule that matches decides. If none does, a file is skipped only if the
 * first rule for files is an --include. */
static bool is_skipped(const struct walk *walk, const char *name, bool folder)
{
    bool skipped = false;
    for (size_t i = walk->rule_count; i-- > 0;) {
        const struct name_rule rule = walk->rules[i];
        if ((rule.key == OPTION_EXCLUDE_DIR) == folder) {
            if (matches_a_tail(rule.glob, name)) {
                return rule.key != OPTION_INCLUDE;
            }
            skipped = rule.key == OPTION_INCLUDE;
        }
    }
    return skipped;
}

static void visit_and_close(struct walk *walk, struct input *input)
{
    if (!input->failed && !(walk->skips_output && walk->depth > 0 && is_also_output(input))) {
        walk->visit(walk->context, input);
    }
    walk->failed |= !close_input(input);
}

struct entry {
    char *name;
    enum file_kind kind;
};

static int compare_entries(const void *a, const void *b)
{
    return strcmp(((const struct entry *)a)->name, ((const struct entry *)b)->name);
}

/* The folder is closed before any entry is opened, so depth does not use up descriptors. */
static struct entry *list_folder(struct walk *walk, const char *path, size_t *count)
{
    struct entry *entries = NULL;
    size_t room = 0;
    DIR *folder = opendir(path);
    while (folder != NULL) {
        errno = 0;
        const struct dirent *next = readdir(folder);
        if (next == NULL) {
            break;
        }
        if (strcmp(next->d_name, ".") != 0 && strcmp(next->d_name, "..") != 0) {
            entries = make_room(entries, &room, *count, sizeof *entries);
            entries[(*count)++] = (struct entry){copy_string(next->d_name), listed_kind(next)};
        }
    }
    if (errno != 0) {
        report_unreadable(path, strerror(errno));
        walk->failed = true;
    }
    if (folder != NULL) {
        (void)closedir(folder);
    }
    if (walk->sorted && entries != NULL) {
        qsort(entries, *count, sizeof *entries, compare_entries);
    }
    return entries;
}

/* The names of the folder's files begin with the first `prefix_len` bytes of its path. */
static void walk_folder(struct walk *walk, const char *path, size_t prefix_len)
{
    size_t count = 0;
    struct entry *entries = list_folder(walk, path, &count);
    struct buffer inner = {0};
    append(&inner, path, prefix_len);
    append(&inner, "/", prefix_len > 0 && path[prefix_len - 1] != '/');
    prefix_len = inner.len;
    walk->depth++;
    for (size_t i = 0; i < count; i++) {
        const struct entry entry = entries[i];
        inner.len = prefix_len;
        append(&inner, entry.name, strlen(entry.name) + 1);
        const char *inner_path = (const char *)inner.bytes;
        const enum file_kind kind =
            entry.kind != UNKNOWN_KIND ? entry.kind : examined_kind(inner_path);
        const bool wanted =
            !walk->stopped && kind != SPECIAL_FILE && !is_skipped(walk, entry.name, kind == FOLDER);
        if (wanted && kind == FOLDER) {
            walk_folder(walk, inner_path, inner.len - 1);
        } else if (wanted) {
            struct input input = open_file(inner_path);
            visit_and_close(walk, &input);
        }
        free(entry.name);
    }
    walk->depth--;
    free(inner.bytes);
    free(entries);
}

void walk_operand(struct walk *walk, const char *path)
{
    struct stat status;
    const bool exists = strcmp(path, "-") != 0 && stat(path, &status) == 0;
    const bool folder = exists && S_ISDIR(status.st_mode);
    if (walk->stopped || (exists && is_skipped(walk, path, folder))) {
        return;
    }
    if (folder && walk->recursive) {
        size_t len = strlen(path);
        while (len > 1 && path[len - 1] == '/') {
            len--;
        }
        walk_folder(walk, path, len);
    } else {
        struct input input = open_input(path);
        visit_and_close(walk, &input);
    }
}

void walk_working_folder(struct walk *walk)
{
    walk_folder(walk, ".", 0);
}
