/* Chunking. The arguments, if any, name the sections to run. */
#include "chunker.h"

int main(int argc, char **argv)
{
    static const struct bench_runner sections[] = {
        {"speed", run_speed},
        {"adversarial", run_adversarial},
        {"versions", run_versions},
        {"edits", run_edits},
    };
    bench_start(argc, argv);
    bench_set_avx2_share(1);
    bench_run_sections(sections, COUNT_OF(sections));
    return EXIT_SUCCESS;
}
