#include "common/extender.h"

#include "common/runs.h"
#include "core/alloc.h"

/* What each structure costs to build, in bytes compared for each byte of b. */
enum { RUN_ENDS_PRICE = 8, LCE_PRICE = 128 };

/* Builds a structure once comparing without it has cost its price. False for lack of memory. */
static bool build_if_worthwhile(struct rki_extender *extender)
{
    if (extender->run_ends == NULL &&
        extender->recompared > (uint64_t)extender->b.len * RUN_ENDS_PRICE) {
        extender->run_ends = rki_run_ends(extender->b, extender->fold);
        return extender->run_ends != NULL;
    }
    if (!extender->has_lce && extender->recompared > (uint64_t)extender->b.len * LCE_PRICE) {
        extender->has_lce =
            rki_lce_init(&extender->lce, extender->b, extender->base, extender->fold);
        return extender->has_lce;
    }
    return true;
}

/* A length that the match is sure to have. If the second half of its first RKI_SHORT_MATCH bytes is
 * in a run in both texts, they share the period, and agree until one of the runs ends. */
static size_t sure_length(struct rki_extender *extender, size_t a_start, size_t b_start)
{
    const size_t half = RKI_SHORT_MATCH / 2;
    if (extender->run_ends == NULL) {
        return RKI_SHORT_MATCH;
    }
    const size_t b_run_end = extender->run_ends[(b_start + half) / RKI_TEXT_BLOCK];
    if (b_run_end < b_start + RKI_SHORT_MATCH) {
        return RKI_SHORT_MATCH;
    }
    if (extender->a_run_end < a_start + RKI_SHORT_MATCH) {
        extender->a_run_end =
            a_start + half + rki_run_length(extender->a, a_start + half, SIZE_MAX, extender->fold);
    }
    return rki_max(RKI_SHORT_MATCH, rki_min(extender->a_run_end - a_start, b_run_end - b_start));
}

/* As far as the farthest match reaches, a is a copy of part of b, so the LCE index of b can
 * answer for it. Each byte of a past that is read once. */
bool rki_extend_long_match(struct rki_extender *extender, rk_common_match *match)
{
    if (!build_if_worthwhile(extender)) {
        return false;
    }
    const size_t sure = sure_length(extender, (size_t)match->a_start, (size_t)match->b_start);
    const size_t a_at = (size_t)match->a_start + sure;
    const size_t b_at = (size_t)match->b_start + sure;
    const rk_common_match farthest = extender->farthest;
    RKI_ASSERT(farthest.a_start <= match->a_start);
    const size_t farthest_end = (size_t)(farthest.a_start + farthest.length);
    const size_t covered =
        rki_min(farthest_end - rki_min(a_at, farthest_end), extender->b.len - b_at);

    size_t more = 0;
    if (extender->has_lce && covered != 0) {
        const size_t copy_at = (size_t)(farthest.b_start + (a_at - farthest.a_start));
        more = rki_lce_query(&extender->lce, copy_at, b_at, covered);
    }
    if (!extender->has_lce || more == covered) {
        more += rki_agree_after(extender->a, a_at + more, extender->b, b_at + more, SIZE_MAX,
                                extender->fold);
    }
    /* The first few hundred bytes cost no more than asking an LCE index would. */
    extender->recompared += rki_max(rki_min(more, covered), RKI_SHORT_MATCH) - RKI_SHORT_MATCH;
    match->length = sure + more;
    if (a_at + more > farthest_end) {
        extender->farthest = *match;
    }
    return true;
}

void rki_extender_rewind(struct rki_extender *extender)
{
    extender->farthest = (rk_common_match){0, 0, 0};
    extender->a_run_end = 0;
}

void rki_extender_destroy(struct rki_extender *extender)
{
    rki_free(extender->run_ends);
    rki_lce_destroy(&extender->lce);
}
