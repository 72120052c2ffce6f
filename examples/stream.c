/*
 * Prints the offset of each match of one pattern in standard input, in constant memory.
 *
 *     printf 'low tide, high tide' | stream tide
 */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include <rk/rk.h>

enum { BATCH = 256 };

/* Takes every match that the scan has, after which the chunk may be overwritten. */
static void print_matches(rk_scan *scan)
{
    rk_match matches[BATCH];
    for (ptrdiff_t count = BATCH; count == BATCH;) {
        count = rk_scan_next(scan, matches, BATCH);
        for (ptrdiff_t i = 0; i < count; i++) {
            printf("%" PRIu64 "\n", matches[i].start);
        }
    }
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        (void)fputs("usage: stream PATTERN <FILE\n", stderr);
        return 2;
    }
    rk_search *search = NULL;
    rk_scan *scan = NULL;
    rk_status status = rk_search_new(&search, argv[1], strlen(argv[1]), 0);
    status = status < 0 ? status : rk_search_scan(&scan, search);
    if (status == RK_STATUS_OK) {
        static char chunk[64 * 1024];
        for (size_t len; (len = fread(chunk, 1, sizeof chunk, stdin)) > 0;) {
            rk_scan_feed(scan, chunk, len);
            print_matches(scan);
        }
        rk_scan_finish(scan);
        print_matches(scan);
    }
    rk_scan_free(scan);
    rk_search_free(search);
    if (status < 0 || ferror(stdin) || fflush(stdout) != 0 || ferror(stdout)) {
        (void)fprintf(stderr, "stream: %s\n",
                      status < 0 ? rk_status_string(status) : "cannot read or write");
        return 2;
    }
    return 0;
}
