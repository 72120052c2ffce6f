/* Multi-search. The arguments, if any, name the sections to run. */
#include "sections.h"

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } sections[] = {
        {"words", run_words},       {"signatures", run_signatures}, {"kmers", run_kmers},
        {"million", run_million},   {"mixed", run_mixed},           {"modes", run_modes},
        {"sizes", run_sizes},       {"unlike", run_unlike},         {"hard", run_hard},
        {"bytewise", run_bytewise}, {"growth", run_growth},
    };
    bench_start(argc, argv);
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        const bool only_if_named = sections[i].run == run_million;
        if ((argc > 1 || !only_if_named) && bench_section(sections[i].name)) {
            sections[i].run();
        }
    }
    return EXIT_SUCCESS;
}
