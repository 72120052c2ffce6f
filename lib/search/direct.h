/* The direct path: the calls of a search, with no set-up, for as long as a text is short and easy.
 */
#ifndef RKI_SEARCH_DIRECT_H
#define RKI_SEARCH_DIRECT_H

#include "scan/scan.h"
#include "search/pattern.h"

typedef size_t rki_text_call(const struct rki_pattern *pattern, const uint8_t *text, size_t len);

/* Each gives the whole answer, since it hands what it cannot do to the adaptive search. */
struct rki_direct_calls {
    rki_text_call *find;
    rki_text_call *rfind;
    rki_text_call *count;
    /* rki_engine's, on an rki_search_state. */
    size_t (*list)(void *state, const struct rki_view *view, rk_match *matches, size_t capacity);
};

struct rki_direct_kernels {
    /* By whether case is ignored, and then for patterns of 1 byte, of 2, and of more. */
    struct rki_direct_calls calls[2][3];
    /* rk_find() of one byte. */
    size_t (*find_byte)(const uint8_t *text, size_t len, const uint8_t *byte);
};

RKI_DECLARE_KERNELS(rki_direct_kernels)

static inline const struct rki_direct_calls *rki_direct_calls_for(const struct rki_pattern *pattern)
{
    return &rki_direct_kernels()->calls[pattern->fold][rki_min(pattern->len, 3) - 1];
}

#endif
