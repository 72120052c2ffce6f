/* Common substrings. The arguments, if any, name the sections to run. */
#include "common.h"

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } sections[] = {
        {"longest", run_longest},
        {"matches", run_matches},
        {"unlike", run_unlike},
        {"lengths", run_lengths},
        {"memory", run_memory},
        {"hard", run_hard},
        {"hard-matches", run_hard_matches},
        {"hard-memory", run_hard_memory},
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
