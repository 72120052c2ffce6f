/* Single-pattern search. The arguments, if any, name the sections to run. */
#include "sections.h"

int main(int argc, char **argv)
{
    static const struct bench_runner sections[] = {
        {"cells", run_cells},
        {"baselines", run_baselines},
        {"lines", run_lines},
        {"modes", run_modes},
        {"lengths", run_lengths},
        {"other-data", run_other_data},
        {"adversarial", run_adversarial},
        {"adversarial-peers", run_adversarial_peers},
        {"bytewise", run_bytewise},
        {"growth", run_growth},
    };
    bench_start(argc, argv);
    bench_run_sections(sections, COUNT_OF(sections));
    return EXIT_SUCCESS;
}
