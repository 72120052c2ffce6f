#include "suffixes.h"

#ifdef HAVE_DIVSUFSORT

#include <divsufsort.h>

/* Common prefixes come from the Phi method, which is quicker than Kasai's. */
struct suffixes suffixes_sort(const uint8_t *text, size_t len)
{
    int32_t *sorted = bench_alloc(len, sizeof *sorted);
    int32_t *shared = bench_alloc(len, sizeof *shared);
    bench_require(divsufsort(text, sorted, (int32_t)len) == 0, "divsufsort failed");
    for (size_t rank = 0; rank < len; rank++) {
        shared[sorted[rank]] = rank == 0 ? (int32_t)len : sorted[rank - 1];
    }
    for (size_t i = 0, common = 0; i < len; i++, common -= common != 0) {
        const size_t before = (size_t)shared[i];
        const size_t room = len - (i > before ? i : before);
        while (common < room && text[i + common] == text[before + common]) {
            common++;
        }
        shared[i] = (int32_t)common;
    }
    return (struct suffixes){sorted, shared};
}

#endif

void suffixes_destroy(struct suffixes *suffixes)
{
    free(suffixes->shared);
    free(suffixes->sorted);
}
