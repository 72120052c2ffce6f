/* Sorting byte strings. */
#ifndef RKI_MULTI_SORT_H
#define RKI_MULTI_SORT_H

#include "core/compiler.h"

struct rki_strings {
    const char *const *starts;
    const size_t *lengths;
    size_t count;
    bool fold;
};

/* Their indices, which the caller frees, in lexicographic and then index order. NULL: no memory. */
uint32_t *rki_sort_strings(const struct rki_strings *strings);

#endif
