/*
 * Prints the stretches of some files that are copies, and their share of all the bytes.
 * Exits as grep does: 0 if something repeats, 1 if nothing does, 2 on an error.
 */
#include "support.h"

#include <rk/rk.h>

enum { BATCH = 256, DEFAULT_LENGTH = 50, EXCERPT = 40 };

const char program[] = "rkrepeats";
const char usage[] =
    "usage: rkrepeats [-l LENGTH] [-a] [-o] FILE...\n"
    "  -l LENGTH  the shortest repeat, in bytes; 50 unless given\n"
    "  -a         print all copies, the first too\n"
    "  -o         count only the copies in other files: earlier ones, or any with -a\n"
    "Prints each repeated span's file, offset, length and first bytes, parted by tabs, and then\n"
    "the share of the bytes that repeat. Compares raw bytes: line ends and the encoding count.\n"
    "A file may be - for standard input.\n";

/* The files back to back, as librk takes them. */
struct corpus {
    char **paths;
    size_t count;
    struct buffer all;
    uint64_t *offsets;
};

static bool read_corpus(struct corpus *corpus)
{
    uint64_t *offsets = corpus->offsets = resize(NULL, corpus->count + 1, sizeof *offsets);
    offsets[0] = 0;
    struct saved_form first = {0};
    bool warned = false;
    for (size_t i = 0; i != corpus->count; i++) {
        if (!read_file(&corpus->all, corpus->paths[i], PTRDIFF_MAX)) {
            return false;
        }
        offsets[i + 1] = corpus->all.len;
        const char *name = input_name(corpus->paths[i]);
        const size_t len = (size_t)(offsets[i + 1] - offsets[i]);
        if (i == 0) {
            first =
                saved_form_of(name, corpus->all.bytes, len < SURVEY_SAMPLE ? len : SURVEY_SAMPLE);
        } else if (!warned) {
            warned = warn_if_saved_differently(
                first, saved_form_of(name, corpus->all.bytes + offsets[i], len));
        }
    }
    return true;
}

static void print_span(const struct corpus *corpus, rk_span span)
{
    printf("%s\t%" PRIu64 "\t%" PRIu64 "\t", input_name(corpus->paths[span.text]), span.start,
           span.length);
    print_escaped(corpus->all.bytes + corpus->offsets[span.text] + span.start,
                  span.length < EXCERPT ? (size_t)span.length : EXCERPT);
    puts(span.length > EXCERPT ? "..." : "");
}

static int print_repeats(const struct corpus *corpus, size_t min_length, uint32_t flags)
{
    rk_repeats *repeats = NULL;
    const rk_status status = rk_repeats_new(&repeats, corpus->all.bytes, corpus->offsets,
                                            corpus->count, min_length, flags);
    if (status < 0) {
        return complain("finding repeats", "%s", rk_status_string(status));
    }
    uint64_t repeated = 0;
    rk_span spans[BATCH];
    for (ptrdiff_t count;
         !ferror(stdout) && (count = rk_repeats_next(repeats, spans, BATCH)) > 0;) {
        for (ptrdiff_t i = 0; i < count; i++) {
            print_span(corpus, spans[i]);
            repeated += spans[i].length;
        }
    }
    rk_repeats_free(repeats);
    printf("%" PRIu64 " of %zu bytes repeat (%.1f%%)\n", repeated, corpus->all.len,
           repeated == 0 ? 0 : 100 * (double)repeated / (double)corpus->all.len);
    return finish_output(repeated != 0 ? MATCHED : NO_MATCH);
}

int main(int argc, char **argv)
{
    uint32_t flags = 0;
    size_t min_length = DEFAULT_LENGTH;
    for (int option; (option = next_option(argc, argv, "hl:ao")) != -1;) {
        flags |= option == 'a' ? RK_ALL_COPIES : option == 'o' ? RK_OTHER_TEXTS : 0;
        min_length = option == 'l' ? parse_length(optarg) : min_length;
    }
    struct corpus corpus = {.paths = argv + optind, .count = (size_t)(argc - optind)};
    if (corpus.count == 0) {
        exit_misused();
    }
    if (corpus.count == 1 && (flags & RK_OTHER_TEXTS)) {
        (void)complain("warning", "-o compares files with each other, and there is only one");
    }
    const int outcome = read_corpus(&corpus) ? print_repeats(&corpus, min_length, flags) : TROUBLE;
    free(corpus.all.bytes);
    free(corpus.offsets);
    return outcome;
}
