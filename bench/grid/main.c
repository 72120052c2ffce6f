/* A grid of real lists and texts, in a half to tune on and a half that is held out. */
#include "halves.h"

int main(int argc, char **argv)
{
    static const struct rival peers = {
        .columns = grid_columns,
        .cell_seconds = 0.01,
        /* There daachorse, which Debian lacks, is at least this far ahead of Debian's peers. */
        .dictionary_target = 1.5,
        .measure = measure_cell,
    };
    bench_start(argc, argv);
    run_halves(&peers);
    return EXIT_SUCCESS;
}
