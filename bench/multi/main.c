/* Multi-search. The arguments, if any, name the sections to run; "million" runs only if named. */
#include "sections.h"

int main(int argc, char **argv)
{
    static const struct bench_runner sections[] = {
        {"words", run_words},
        {"signatures", run_signatures},
        {"kmers", run_kmers},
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
    static const struct bench_runner held_to_full_targets[] = {
        {"awkward", run_awkward},
        {"cliffs", run_cliffs},
    };
    bench_start(argc, argv);
    bench_run_sections(sections, COUNT_OF(sections));
    if (argc > 1 && bench_section("million")) {
        run_million();
    }
    bench_set_avx2_share(1);
    bench_run_sections(held_to_full_targets, COUNT_OF(held_to_full_targets));
    return EXIT_SUCCESS;
}
