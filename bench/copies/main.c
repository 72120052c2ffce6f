/* Copies. The arguments, if any, name the sections to run. */
#include "copies.h"

int main(int argc, char **argv)
{
    static const struct bench_runner sections[] = {
        {"building", run_building},
        {"streaming", run_streaming},
        {"versions", run_versions},
        {"page", run_page},
        {"fewest", run_fewest},
        {"files", run_files},
        {"delta", run_delta},
        {"adversarial", run_hard_inputs},
        {"adversarial-memory", run_hard_memory},
    };
    bench_start(argc, argv);
    bench_set_avx2_share(1);
    bench_run_sections(sections, COUNT_OF(sections));
    return EXIT_SUCCESS;
}
