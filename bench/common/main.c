/* Common substrings. The arguments, if any, name the sections to run. */
#include "common.h"

int main(int argc, char **argv)
{
    static const struct bench_runner sections[] = {
        {"longest", run_longest},
        {"short", run_short},
        {"matches", run_matches},
        {"other-data", run_other_data},
        {"lengths", run_lengths},
        {"memory", run_memory},
        {"adversarial", run_adversarial},
        {"adversarial-matches", run_adversarial_matches},
        {"adversarial-memory", run_adversarial_memory},
        {"growth", run_growth},
    };
    bench_start(argc, argv);
    bench_run_sections(sections, COUNT_OF(sections));
    return EXIT_SUCCESS;
}
