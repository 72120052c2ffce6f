#include "multi/echo.h"

#include <rk/search.h>

#include "core/compare.h"

enum {
    /* An echo must settle this many starts and `longest` more, to repay looking for it. */
    LEAST_GAIN = 256,
    /* How far back to look, in lengths of the echo. Thue-Morse words recur within 9. */
    REACH = 12,
    /* The longest wait makes looking cost a few per cent of climbing. */
    MOST_FAILURES = 5
};

size_t rki_echo_skip(struct rki_echo *echo, const struct rki_view *view, uint64_t position,
                     size_t longest)
{
    const size_t at = (size_t)(position - view->origin);
    const size_t ahead = view->len - at;
    if (position < echo->next_try || position <= echo->quiet_from || at == 0 ||
        ahead / 2 < longest + LEAST_GAIN) {
        return 0;
    }
    const size_t len = 2 * longest + LEAST_GAIN;
    uint64_t quiet = position - echo->quiet_from;
    quiet = quiet < REACH * (uint64_t)len ? quiet : REACH * (uint64_t)len;
    const size_t back = quiet < at ? (size_t)quiet : at;
    const uint8_t *here = view->bytes + at;
    const size_t source = rk_rfind(here - back, back - 1 + len, here, len);
    if (source == RK_NO_MATCH) {
        echo->next_try = position + ((uint64_t)len << echo->failures);
        echo->failures += echo->failures < MOST_FAILURES;
        return 0;
    }
    echo->failures = 0;
    return rki_common_prefix(here, here - back + source, ahead, false) - longest + 1;
}
