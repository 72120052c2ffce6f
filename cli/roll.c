/* rk roll: rolls a hash over a file, and prints it for every window. */
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include <rk/hasher.h>

#include "commands.h"
#include "support/input.h"
#include "support/output.h"
#include "support/quoting.h"

enum { DEFAULT_WIDTH = 16 };

static void roll(rk_hasher *hasher, struct input *input, size_t width)
{
    struct buffer held = {0}; /* the last window, and the bytes after it */
    uint64_t offset = 0;      /* of the next window */
    show_progress_unless_live(input, "hashing");
    while (read_bytes(input, &held) > 0) {
        size_t start = offset > 0;
        for (; held.len - start >= width; start++, offset++) {
            if (offset == 0) {
                rk_hasher_set(hasher, held.bytes, width);
            } else {
                rk_hasher_slide(hasher, held.bytes[start - 1], held.bytes[start - 1 + width]);
            }
            put_format("%" PRIu64 "\t%016" PRIx64 "\t", offset, rk_hasher_value(hasher));
            put_escaped(held.bytes + start, width);
            put_char('\n');
        }
        drop_front(&held, start > 0 ? start - 1 : 0);
    }
    free(held.bytes);
}

static int run(int argc, char **argv)
{
    size_t width = DEFAULT_WIDTH;
    while (next_option(argc, argv) != -1) {
        width = parse_count("-l", optarg, 1);
    }
    if (argc - optind > 1) {
        exit_misused("it takes one file");
    }
    rk_hasher *hasher = NULL;
    require_ok(rk_hasher_new(&hasher, RK_DEFAULT_BASE, RK_DEFAULT_MODULUS), "hasher");
    struct input input = open_input(optind < argc ? argv[optind] : "-");
    roll(hasher, &input, width);
    rk_hasher_free(hasher);
    return close_input(&input) ? EXIT_SUCCESS : TROUBLE;
}

static const struct option_spec options[] = {
    {'l', "length", "=N", "the length of the window in bytes; 16 unless given"},
    {0},
};

const struct command roll_command = {
    .name = "roll",
    .example_name = "rkroll",
    .summary = "Print the rolling hash of every window of a file",
    .operands = {"[FILE]"},
    .options = options,
    .notes = "Prints each window's offset, its hash and its bytes, parted by tabs.\n"
             "Hashes raw bytes: line ends and the encoding count.\n",
    .run = run,
};
