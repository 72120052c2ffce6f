/*
 * Prints the longest substring that two files share, or every maximal match of some length.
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
enum { FIRST_READ = 64 * 1024, BATCH = 256 };

static const char USAGE[] =
    "usage: rkcommon [-i] [-l L] A B\n"
    "  -i    ignore the case of ASCII letters\n"
    "  -l L  print every maximal match of at least L bytes, not just the longest\n"
    "Prints a match's offset in A, its offset in B, its length and its bytes, parted by tabs.\n"
    "Compares raw bytes: line ends, the encoding and FASTA headers all count.\n"
    "One file may be - for standard input.\n";

struct text {
    uint8_t *bytes;
    size_t len;
};

static int complain(const char *subject, const char *cause)
{
    (void)fprintf(stderr, "rkcommon: %s: %s\n", subject, cause);
    return TROUBLE;
}

/* The caller frees the bytes, also after a failure. */
static bool read_text(struct text *text, const char *path)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    const char *error = file == NULL ? strerror(errno) : NULL;
    for (size_t room = FIRST_READ; error == NULL; room *= 2) {
        uint8_t *bytes = room != 0 ? realloc(text->bytes, room) : NULL;
        if (bytes == NULL) {
            error = "out of memory";
            break;
        }
        text->bytes = bytes;
        text->len += fread(bytes + text->len, 1, room - text->len, file);
        error = ferror(file) ? strerror(errno) : NULL;
        if (text->len > UINT32_MAX) {
            error = rk_status_string(RK_STATUS_TOO_LARGE);
        }
        if (text->len < room) {
            break;
        }
    }
    if (file != NULL && file != stdin) {
        (void)fclose(file);
    }
    if (error != NULL) {
        (void)complain(path, error);
    }
    return error == NULL;
}

/* Only printable ASCII goes out as it is, so that no file can send commands to a terminal. */
static void print_match(rk_common_match match, struct text a)
{
    printf("%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\t", match.a_start, match.b_start, match.length);
    for (uint64_t i = 0; i < match.length; i++) {
        const uint8_t byte = a.bytes[match.a_start + i];
        if (byte == '\\' || byte == '\n' || byte == '\t') {
            printf("\\%c", byte == '\n' ? 'n' : byte == '\t' ? 't' : '\\');
        } else if (byte < ' ' || byte > '~') {
            printf("\\x%02x", byte);
        } else {
            putchar(byte);
        }
    }
    putchar('\n');
}

static rk_status print_longest(struct text a, struct text b, uint32_t flags)
{
    rk_common_match match;
    const rk_status status = rk_common_longest(a.bytes, a.len, b.bytes, b.len, flags, &match);
    if (status == RK_STATUS_OK) {
        print_match(match, a);
    }
    return status;
}

static rk_status print_all(struct text a, struct text b, size_t min_length, uint32_t flags)
{
    rk_common *index = NULL;
    rk_common_cursor *cursor = NULL;
    rk_status status = rk_common_new(&index, b.bytes, b.len, min_length, flags);
    status = status < 0 ? status : rk_common_cursor_new(&cursor, index, a.bytes, a.len);
    bool matched = false;
    for (ptrdiff_t count = BATCH; status == RK_STATUS_OK && count == BATCH && !ferror(stdout);) {
        rk_common_match matches[BATCH];
        count = rk_common_cursor_next(cursor, matches, BATCH);
        status = count < 0 ? (rk_status)count : RK_STATUS_OK;
        for (ptrdiff_t i = 0; i < count; i++) {
            print_match(matches[i], a);
            matched = true;
        }
    }
    rk_common_cursor_free(cursor);
    rk_common_free(index);
    return status == RK_STATUS_OK && !matched ? RK_STATUS_NOT_FOUND : status;
}

/* 0 unless the argument is all digits. A number too large to hold is longer than any match too. */
static size_t parse_length(const char *argument)
{
    const bool digits = argument[strspn(argument, "0123456789")] == '\0';
    const uintmax_t length = digits ? strtoumax(argument, NULL, 10) : 0;
    return length < SIZE_MAX ? (size_t)length : SIZE_MAX;
}

int main(int argc, char **argv)
{
    uint32_t flags = 0;
    size_t min_length = 0;
    bool misused = false;
    for (int option; (option = getopt(argc, argv, "il:")) != -1;) {
        misused |= option == '?';
        flags |= option == 'i' ? RK_IGNORE_CASE : 0;
        min_length = option == 'l' ? parse_length(optarg) : min_length;
        if (option == 'l' && min_length == 0) {
            return complain("-l", "the length must be a whole number from 1 up");
        }
    }
    if (misused || argc - optind != 2 ||
        (strcmp(argv[optind], "-") == 0 && strcmp(argv[optind + 1], "-") == 0)) {
        (void)fputs(USAGE, stderr);
        return TROUBLE;
    }

    struct text a = {NULL, 0};
    struct text b = {NULL, 0};
    int outcome = TROUBLE;
    if (read_text(&a, argv[optind]) && read_text(&b, argv[optind + 1])) {
        const rk_status status =
            min_length == 0 ? print_longest(a, b, flags) : print_all(a, b, min_length, flags);
        if (status < 0) {
            (void)complain("comparing", rk_status_string(status));
        } else if (fflush(stdout) != 0 || ferror(stdout)) {
            (void)complain("output", strerror(errno));
        } else {
            outcome = status == RK_STATUS_OK ? MATCHED : NO_MATCH;
        }
    }
    free(a.bytes);
    free(b.bytes);
    return outcome;
}
