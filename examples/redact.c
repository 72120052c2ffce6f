/*
 * Copies standard input to standard output, with *** in place of each of the given secrets. It
 * holds back only the bytes that could still begin one.
 *
 *     echo 'user ann, password hunter2' | redact ann hunter2
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <rk/rk.h>

enum { CHUNK = 64 * 1024, MOST_SECRETS = 64 };

/* `held` has the text from the offset `from` on. Returns the offset up to which it is written. */
static uint64_t write_settled(rk_scan *scan, const char *held, uint64_t from)
{
    uint64_t done = from;
    for (rk_match match; rk_scan_next(scan, &match, 1) == 1; done = match.start + match.length) {
        (void)fwrite(held + (done - from), 1, (size_t)(match.start - done), stdout);
        (void)fputs("***", stdout);
    }
    const uint64_t settled = rk_scan_settled(scan);
    (void)fwrite(held + (done - from), 1, (size_t)(settled - done), stdout);
    return settled;
}

static rk_status redact(rk_scan *scan, size_t longest)
{
    char *held = malloc(longest + CHUNK);
    if (held == NULL) {
        return RK_STATUS_NO_MEMORY;
    }
    uint64_t from = 0;
    size_t held_len = 0;
    for (size_t len; (len = fread(held + held_len, 1, CHUNK, stdin)) > 0;) {
        rk_scan_feed(scan, held + held_len, len);
        rk_scan_flush(scan);
        const size_t written = (size_t)(write_settled(scan, held, from) - from);
        held_len = held_len + len - written;
        memmove(held, held + written, held_len);
        from += written;
    }
    rk_scan_finish(scan);
    write_settled(scan, held, from);
    free(held);
    return RK_STATUS_OK;
}

int main(int argc, char **argv)
{
    if (argc < 2 || argc > MOST_SECRETS + 1) {
        (void)fprintf(stderr, "usage: redact SECRET... <FILE, with up to %d\n", MOST_SECRETS);
        return 2;
    }
    const size_t count = (size_t)argc - 1;
    size_t lengths[MOST_SECRETS];
    size_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        lengths[i] = strlen(argv[i + 1]);
        longest = lengths[i] > longest ? lengths[i] : longest;
    }

    /* Leftmost matches never overlap, so each can be replaced as it comes. */
    rk_multi *secrets = NULL;
    rk_scan *scan = NULL;
    rk_status status =
        rk_multi_new(&secrets, (const char *const *)argv + 1, lengths, count, RK_LEFTMOST_LONGEST);
    status = status < 0 ? status : rk_multi_scan(&scan, secrets);
    status = status < 0 ? status : redact(scan, longest);
    rk_scan_free(scan);
    rk_multi_free(secrets);
    if (status < 0 || ferror(stdin) || fflush(stdout) != 0 || ferror(stdout)) {
        (void)fprintf(stderr, "redact: %s\n",
                      status < 0 ? rk_status_string(status) : "cannot read or write");
        return 2;
    }
    return 0;
}
