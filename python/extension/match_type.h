/* librk.Match, the named tuple (start, end, index). */
#ifndef EXTENSION_MATCH_TYPE_H
#define EXTENSION_MATCH_TYPE_H

#include "support.h"

bool match_type_add(PyObject *module);

/* `index` is a plain `int`, to which it adds a reference. No Python code runs during the call. */
PyObject *match_new(uint64_t start, uint64_t end, PyObject *index);

#endif
