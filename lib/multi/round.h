/* A search goes in rounds: each finds the longest match at every start of a short stretch. */
#ifndef RKI_MULTI_ROUND_H
#define RKI_MULTI_ROUND_H

#include "core/compiler.h"

/* Its buffers stay in the first cache level, and one word can summarise its bitmap. */
enum { RKI_ROUND_WORDS = 64, RKI_ROUND_STARTS = 64 * RKI_ROUND_WORDS };

/* The text from a round's first start to the end of the view. */
struct rki_round {
    const uint8_t *text;
    size_t len;
    size_t starts;
};

struct rki_findings {
    uint64_t summary;                   /* which words of `matched` are valid; those are not 0 */
    uint64_t matched[RKI_ROUND_WORDS];  /* which starts have a match */
    uint32_t longest[RKI_ROUND_STARTS]; /* its node, for those */
};

/* Of two patterns that match at one start, the longer has the higher node. */
RKI_INLINE void rki_findings_add(struct rki_findings *findings, size_t start, uint32_t node)
{
    const size_t word = start / 64;
    const uint64_t bits = findings->matched[word] & -(findings->summary >> word & 1);
    const uint32_t earlier = findings->longest[start] & -(uint32_t)(bits >> start % 64 & 1);
    findings->longest[start] = node > earlier ? node : earlier;
    findings->matched[word] = bits | UINT64_C(1) << start % 64;
    findings->summary |= UINT64_C(1) << word;
}

/* Removes the lowest start that has a match, of which there must be one, and returns it. */
RKI_INLINE size_t rki_findings_take(struct rki_findings *findings)
{
    const size_t word = rki_lowest_bit(findings->summary);
    const uint64_t bits = findings->matched[word];
    findings->matched[word] = bits & (bits - 1);
    findings->summary &= findings->summary - (findings->matched[word] == 0);
    return 64 * word + rki_lowest_bit(bits);
}

#endif
