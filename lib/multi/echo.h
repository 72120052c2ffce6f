/*
 * A text that keeps the ladder busy is a repetitive one. Where it echoes an earlier stretch in
 * which no pattern starts, none can start again, and one comparison settles thousands of starts.
 */
#ifndef RKI_MULTI_ECHO_H
#define RKI_MULTI_ECHO_H

#include "scan/scan.h"

struct rki_echo {
    uint64_t quiet_from; /* no pattern starts between here and the cursor */
    uint64_t next_try;
    uint32_t failures; /* in a row; each doubles the wait */
};

/* How many starts from `position` on are settled so, for patterns of up to `longest` bytes. */
size_t rki_echo_skip(struct rki_echo *echo, const struct rki_view *view, uint64_t position,
                     size_t longest);

#endif
