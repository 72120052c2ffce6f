/* Repeats. The arguments, if any, name the sections to run; "linux-all" runs only if named. */
#include "repeats.h"

int main(int argc, char **argv)
{
    static const struct bench_runner sections[] = {
        {"corpora", run_corpora},
        {"short", run_short},
        {"modes", run_modes},
        {"adversarial", run_adversarial},
        {"adversarial-memory", run_adversarial_memory},
        {"growth", run_growth},
    };
    bench_start(argc, argv);
    bench_run_sections(sections, COUNT_OF(sections));
    if (argc > 1 && bench_section("linux-all")) {
        run_linux_all();
    }
    return EXIT_SUCCESS;
}
