/* Multi-search. The arguments, if any, name the sections to run. */
#include "sections.h"

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } sections[] = {
        {"words", run_words},
        {"signatures", run_signatures},
        {"kmers", run_kmers},
        {"million", run_million},
        {"mixed", run_mixed},
        {"modes", run_modes},
        {"sizes", run_sizes},
        {"other-data", run_other_data},
        {"adversarial", run_adversarial},
        {"bytewise", run_bytewise},
        {"growth", run_growth},
        {"utf8", run_utf8},
        {"whole-words", run_whole_words},
        {"flush", run_flush},
        {"adversarial-flags", run_adversarial_flags},
        {"fillers", run_fillers},
        {"near-misses", run_near_misses},
        {"collisions", run_collisions},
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
