/* The peak heap of each call. */
#include "common.h"

#include "support/heap.h"

size_t peak_heap(call function, struct pair pair, size_t length)
{
    heap_watch();
    (void)function(pair, length);
    return heap_peak();
}

static size_t greater(size_t x, size_t y)
{
    return x > y ? x : y;
}

void report_peak_heap(struct pair pair, size_t min_cursor_length, const char *work)
{
    static const size_t lengths[] = {1, 4, 12, 13, 14, 16, 20, 100, 2000};
    size_t most =
        greater(peak_heap(call_longest, pair, 0), peak_heap(call_matches, pair, min_cursor_length));
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        most = greater(most, peak_heap(call_find, pair, lengths[i]));
        if (lengths[i] > min_cursor_length) {
            most = greater(most, peak_heap(call_matches, pair, lengths[i]));
        }
    }
    const double allowed = 24.0 * (double)(pair.a.len + pair.b.len) + 256 * 1024;
    bench_report((struct bench_row){"MB", (double)most * 1e-6, "allowed",
                                    most != 0 ? allowed * 1e-6 : 0, true, 1},
                 "peak heap, %s", work);
}
