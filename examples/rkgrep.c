/*
 * Prints the byte offset of each match in files or standard input, in constant memory.
 * Exits as grep does: 0 if something matched, 1 if nothing did, 2 on an error.
 */
#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <rk/rk.h>

enum { MATCHED = 0, NO_MATCH = 1, TROUBLE = 2 };
enum { CHUNK = 64 * 1024, BATCH = 256 };

static const char USAGE[] = "usage: rkgrep [-i] [-c] PATTERN [FILE...]\n"
                            "       rkgrep [-i] [-c] -f PATTERNS [FILE...]\n"
                            "  -i  ignore the case of ASCII letters\n"
                            "  -c  print only the number of matches\n"
                            "  -f  take a pattern from each line, and print which one matched\n"
                            "Bytes are compared as they are, so spaces and the encoding count.\n";
static const char UTF16[] = "is UTF-16; convert it first, as with iconv -f UTF-16 -t UTF-8";

struct list {
    char *bytes;
    const char **patterns;
    size_t *lengths;
    size_t count;
};

static int complain(const char *subject, const char *cause)
{
    (void)fprintf(stderr, "rkgrep: %s: %s\n", subject, cause);
    return TROUBLE;
}

static void *resize(void *memory, size_t size)
{
    memory = realloc(memory, size);
    if (memory == NULL) {
        exit(complain("patterns", "out of memory"));
    }
    return memory;
}

static FILE *open_input(const char *path)
{
    return strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
}

/* Returns why reading failed, or NULL. */
static const char *close_input(FILE *file)
{
    const char *error = ferror(file) ? strerror(errno) : NULL;
    if (file != stdin) {
        (void)fclose(file);
    }
    return error;
}

/* By its byte-order mark, or by an opening of ASCII text in which every other byte is NUL. */
static bool is_utf16(const char *bytes, size_t len)
{
    if (len >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0)) {
        return true;
    }
    for (size_t i = 0; i < len && i < 32; i++) {
        const char byte = bytes[i];
        const bool text =
            (byte >= ' ' && byte <= '~') || byte == '\t' || byte == '\n' || byte == '\r';
        if (i % 2 == (bytes[0] != '\0') ? byte != '\0' : !text) {
            return false;
        }
    }
    return len >= 4;
}

/* Lines may end in LF, CRLF or CR. Blank ones and a UTF-8 byte-order mark are passed over. */
static void split_lines(struct list *list, size_t len)
{
    char *bytes = list->bytes;
    bytes[len] = '\n';
    size_t room = 0;
    size_t start = len >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    for (size_t end = start; end <= len; end++) {
        if (bytes[end] != '\n' && bytes[end] != '\r') {
            continue;
        }
        bytes[end] = '\0';
        if (strspn(bytes + start, " \t") < end - start) {
            if (list->count == room) {
                room = 2 * room + 1;
                list->patterns = resize(list->patterns, room * sizeof *list->patterns);
                list->lengths = resize(list->lengths, room * sizeof *list->lengths);
            }
            list->patterns[list->count] = bytes + start;
            list->lengths[list->count++] = end - start;
        }
        start = end + 1;
    }
}

/* Returns why the list cannot be used, or NULL. */
static const char *read_list(struct list *list, const char *path)
{
    FILE *file = open_input(path);
    if (file == NULL) {
        return strerror(errno);
    }
    size_t len = 0;
    for (size_t room = CHUNK;; room *= 2) {
        list->bytes = resize(list->bytes, room);
        len += fread(list->bytes + len, 1, room - len, file);
        if (len < room) {
            break;
        }
    }
    const char *error = close_input(file);
    if (error == NULL && is_utf16(list->bytes, len)) {
        return UTF16;
    }
    split_lines(list, len);
    if (error == NULL && list->count == 0) {
        (void)complain(path, "has no patterns, so nothing matches");
    }
    return error;
}

struct grep {
    rk_scan *scan;
    struct list list;
    bool count_only;
    bool name_files;
};

static void print_number(const struct grep *grep, const char *name, uint64_t number)
{
    printf("%s%s%" PRIu64, grep->name_files ? name : "", grep->name_files ? ":" : "", number);
}

/* Takes every match that the scan has, which also releases its chunk. */
static uint64_t drain(const struct grep *grep, const char *name)
{
    rk_match matches[BATCH];
    uint64_t total = 0;
    for (ptrdiff_t count = BATCH; count == BATCH; total += (uint64_t)count) {
        count = rk_scan_next(grep->scan, matches, BATCH);
        for (ptrdiff_t i = 0; i < count && !grep->count_only; i++) {
            print_number(grep, name, matches[i].start);
            if (grep->list.count > 0) {
                putchar(':');
                (void)fwrite(grep->list.patterns[matches[i].pattern], 1, (size_t)matches[i].length,
                             stdout);
            }
            putchar('\n');
        }
    }
    return total;
}

static int grep_file(const struct grep *grep, const char *path)
{
    static char chunk[CHUNK];
    FILE *file = open_input(path);
    const char *name = file == stdin ? "(standard input)" : path;
    if (file == NULL) {
        return complain(name, strerror(errno));
    }
    size_t len = fread(chunk, 1, CHUNK, file);
    const bool utf16 = is_utf16(chunk, len);
    uint64_t count = 0;
    rk_scan_reset(grep->scan);
    for (; len > 0 && !utf16 && !ferror(stdout); len = fread(chunk, 1, CHUNK, file)) {
        rk_scan_feed(grep->scan, chunk, len);
        count += drain(grep, name);
    }
    const char *error = close_input(file);
    if (error != NULL || utf16) {
        return complain(name, utf16 ? UTF16 : error);
    }
    rk_scan_finish(grep->scan);
    count += drain(grep, name);
    if (grep->count_only) {
        print_number(grep, name, count);
        putchar('\n');
    }
    return count > 0 ? MATCHED : NO_MATCH;
}

static int grep_files(struct grep *grep, char **paths, int count)
{
    grep->name_files = count > 1;
    int outcome = count == 0 ? grep_file(grep, "-") : NO_MATCH;
    for (int i = 0; i < count; i++) {
        const int latest = grep_file(grep, paths[i]);
        outcome = outcome == TROUBLE || latest == NO_MATCH ? outcome : latest;
    }
    return fflush(stdout) == 0 && !ferror(stdout) ? outcome : complain("output", strerror(errno));
}

int main(int argc, char **argv)
{
    struct grep grep = {0};
    const char *list_path = NULL;
    uint32_t flags = 0;
    bool misused = false;
    for (int option; (option = getopt(argc, argv, "icf:")) != -1;) {
        misused |= option == '?' || (option == 'f' && list_path != NULL);
        flags |= option == 'i' ? RK_IGNORE_CASE : 0;
        grep.count_only |= option == 'c';
        list_path = option == 'f' ? optarg : list_path;
    }
    if (misused || (list_path == NULL && optind == argc)) {
        (void)fputs(USAGE, stderr);
        return TROUBLE;
    }

    rk_search *search = NULL;
    rk_multi *multi = NULL;
    rk_status status;
    const char *error = NULL;
    if (list_path == NULL) {
        const char *pattern = argv[optind++];
        status = rk_search_new(&search, pattern, strlen(pattern), flags);
        status = status < 0 ? status : rk_search_scan(&grep.scan, search);
    } else {
        error = read_list(&grep.list, list_path);
        status =
            rk_multi_new(&multi, grep.list.patterns, grep.list.lengths, grep.list.count, flags);
        status = status < 0 ? status : rk_multi_scan(&grep.scan, multi);
    }
    error = error == NULL && status < 0 ? rk_status_string(status) : error;
    const int outcome = error != NULL ? complain(list_path != NULL ? list_path : "pattern", error)
                                      : grep_files(&grep, argv + optind, argc - optind);
    rk_scan_free(grep.scan);
    rk_multi_free(multi);
    rk_search_free(search);
    free(grep.list.lengths);
    free(grep.list.patterns);
    free(grep.list.bytes);
    return outcome;
}
