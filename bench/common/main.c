/* Common substrings. The arguments, if any, name the sections to run. */
#include "common.h"

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } sections[] = {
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
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        if (bench_section(sections[i].name)) {
            sections[i].run();
        }
    }
    return EXIT_SUCCESS;
}
