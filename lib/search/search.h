/* What the multi module needs beyond the public calls. */
#ifndef RKI_SEARCH_SEARCH_H
#define RKI_SEARCH_SEARCH_H

#include <rk/search.h>

/* The heap bytes that the search holds. */
size_t rki_search_memory(const rk_search *search);

#endif
