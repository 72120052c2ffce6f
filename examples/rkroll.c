/* Rolls a hash over a file, and prints it for every window. Exits with 0, or with 2 on an error. */
#include "support.h"

#include <rk/rk.h>

const char program[] = "rkroll";
const char usage[] = "usage: rkroll [-l L] [FILE]\n"
                     "  -l L  the length of the window in bytes; 16 unless given\n"
                     "Prints each window's offset, its hash and its bytes, parted by tabs.\n"
                     "Hashes raw bytes: line ends and the encoding count.\n";

static void roll(rk_hasher *hasher, struct buffer text, size_t width)
{
    rk_hasher_set(hasher, text.bytes, width);
    for (size_t start = 0; !ferror(stdout); start++) {
        printf("%zu\t%016" PRIx64 "\t", start, rk_hasher_value(hasher));
        print_escaped(text.bytes + start, width);
        putchar('\n');
        if (start + width == text.len) {
            break;
        }
        rk_hasher_slide(hasher, text.bytes[start], text.bytes[start + width]);
    }
}

int main(int argc, char **argv)
{
    size_t width = 16;
    while (next_option(argc, argv, "hl:") != -1) {
        width = parse_length(optarg);
    }
    if (argc - optind > 1) {
        exit_misused();
    }

    rk_hasher *hasher = NULL;
    const rk_status status = rk_hasher_new(&hasher, RK_DEFAULT_BASE, RK_DEFAULT_MODULUS);
    if (status < 0) {
        return complain("hasher", "%s", rk_status_string(status));
    }
    struct buffer text = {0};
    const bool complete = read_file(&text, optind < argc ? argv[optind] : "-", SIZE_MAX);
    if (complete && text.len >= width) {
        roll(hasher, text, width);
    }
    free(text.bytes);
    rk_hasher_free(hasher);
    return complete ? finish_output(EXIT_SUCCESS) : TROUBLE;
}
