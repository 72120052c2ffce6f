/* The compiled base of librk.Matcher. */
#ifndef EXTENSION_MATCHER_H
#define EXTENSION_MATCHER_H

#include "matches.h"
#include "text.h"

struct matcher {
    PyObject head;
    rk_multi *multi;
    uint32_t flags;
    enum text_type type; /* undecided if there is no pattern */
    PyObject *patterns;  /* a tuple of plain `str` or `bytes` */
    uint32_t *lengths;   /* of the patterns, as len() gives them */
    PyObject *indices;   /* see match_to_object() */
    rk_scan *spare_scan; /* kept between calls, since making one costs more than a short search */
};

extern PyTypeObject matcher_type;

/* A scan for the caller alone, in any state, or NULL with an exception. Both calls need the lock.
 */
rk_scan *matcher_take_scan(struct matcher *matcher);
void matcher_return_scan(struct matcher *matcher, rk_scan *scan);

#endif
