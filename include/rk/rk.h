/**
 * @file
 * @brief Search, de-duplication and chunking on Rabin-Karp rolling hashes.
 *
 * librk finds one pattern or millions, in a buffer, a stream or a column of texts. It finds what
 * two texts share, which parts of a corpus are copies and where they came from, and it cuts streams
 * into content-defined chunks. You can also use the rolling hash that all this stands on. The
 * library picks the processor's best vector instructions at run time. Each module has a header of
 * its own, and this one includes them all.
 *
 * This program lists the words of a set that occur in a text. It prints "4 tide" and "16 ebb".
 *
 * @code
 * #include <rk/rk.h>
 * #include <stdio.h>
 *
 * int main(void)
 * {
 *     const char text[] = "Low tide; tidal EBB";
 *     const char *const words[] = {"ebb", "tid", "tide"};
 *     const size_t lengths[] = {3, 3, 4};
 *     const uint32_t flags = RK_IGNORE_CASE | RK_WHOLE_WORDS;
 *     rk_multi *set = NULL;
 *     rk_scan *scan = NULL;
 *     rk_status status = rk_multi_new(&set, words, lengths, 3, flags);
 *     if (status == RK_STATUS_OK)
 *         status = rk_multi_scan(&scan, set);
 *     if (status == RK_STATUS_OK) {
 *         rk_scan_feed(scan, text, sizeof text - 1);
 *         rk_scan_finish(scan);
 *         for (rk_match m; rk_scan_next(scan, &m, 1) == 1;)
 *             printf("%d %s\n", (int)m.start, words[m.pattern]);
 *     } else {
 *         fprintf(stderr, "%s\n", rk_status_string(status));
 *     }
 *     rk_scan_free(scan);
 *     rk_multi_free(set);
 *     return status != RK_STATUS_OK;
 * }
 * @endcode
 */
#ifndef RK_RK_H
#define RK_RK_H

#include <rk/chunker.h>
#include <rk/common.h>
#include <rk/copies.h>
#include <rk/core.h>
#include <rk/hasher.h>
#include <rk/multi.h>
#include <rk/repeats.h>
#include <rk/scan.h>
#include <rk/search.h>

#endif
