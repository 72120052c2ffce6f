/* The engine behind a plain set's scan. */
#ifndef RKI_MULTI_STREAM_H
#define RKI_MULTI_STREAM_H

#include "multi/set/set.h"

rk_status rki_stream_scan(rk_scan **out, const rk_multi *multi);

#endif
