/*
 * Prints the longest substring that two files share, or every maximal match of some length.
 * Exits as grep does: 0 if something matched, 1 if nothing did, 2 on an error.
 */
#include "support.h"

#include <rk/rk.h>

enum { BATCH = 256 };

const char program[] = "rkcommon";
const char usage[] =
    "usage: rkcommon [-i] [-l L] A B\n"
    "  -i    ignore the case of ASCII letters\n"
    "  -l L  print every maximal match of at least L bytes, not just the longest\n"
    "Prints a match's offset in A, its offset in B, its length and its bytes, parted by tabs.\n"
    "Compares raw bytes: line ends, the encoding and FASTA headers all count.\n"
    "One file may be - for standard input.\n";

static void print_match(rk_common_match match, struct buffer a)
{
    printf("%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\t", match.a_start, match.b_start, match.length);
    print_escaped(a.bytes + match.a_start, (size_t)match.length);
    putchar('\n');
}

static rk_status print_longest(struct buffer a, struct buffer b, uint32_t flags)
{
    rk_common_match match;
    const rk_status status = rk_common_longest(a.bytes, a.len, b.bytes, b.len, flags, &match);
    if (status == RK_STATUS_OK) {
        print_match(match, a);
    }
    return status;
}

static rk_status print_all(struct buffer a, struct buffer b, size_t min_length, uint32_t flags)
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

int main(int argc, char **argv)
{
    uint32_t flags = 0;
    size_t min_length = 0;
    for (int option; (option = next_option(argc, argv, "hil:")) != -1;) {
        flags |= option == 'i' ? RK_IGNORE_CASE : 0;
        min_length = option == 'l' ? parse_length(optarg) : min_length;
    }
    char **paths = argv + optind;
    if (argc - optind != 2 || (strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0)) {
        exit_misused();
    }

    struct buffer a = {0};
    struct buffer b = {0};
    int outcome = TROUBLE;
    if (read_file(&a, paths[0], UINT32_MAX) && read_file(&b, paths[1], UINT32_MAX)) {
        (void)warn_if_saved_differently(saved_form_of(input_name(paths[0]), a.bytes, a.len),
                                        saved_form_of(input_name(paths[1]), b.bytes, b.len));
        const rk_status status =
            min_length == 0 ? print_longest(a, b, flags) : print_all(a, b, min_length, flags);
        outcome = status < 0 ? complain("comparing", "%s", rk_status_string(status))
                             : finish_output(status == RK_STATUS_OK ? MATCHED : NO_MATCH);
    }
    free(a.bytes);
    free(b.bytes);
    return outcome;
}
