#include "common/ruler.h"

#include "common/runs.h"
#include "core/alloc.h"

/* What each structure costs to build, in bytes compared for each byte of b. */
enum { RUN_ENDS_PRICE = 8, AGREEMENT_PRICE = 128 };

static bool build_what_is_paid_for(struct rki_ruler *ruler)
{
    if (ruler->run_ends == NULL && ruler->recompared > (uint64_t)ruler->b.len * RUN_ENDS_PRICE) {
        ruler->run_ends = rki_run_ends(ruler->b, ruler->fold);
        return ruler->run_ends != NULL;
    }
    if (!ruler->has_agreement && ruler->recompared > (uint64_t)ruler->b.len * AGREEMENT_PRICE) {
        ruler->has_agreement =
            rki_agreement_init(&ruler->agreement, ruler->b, ruler->base, ruler->fold);
        return ruler->has_agreement;
    }
    return true;
}

/* A length that the match is sure to have. If the second half of its first RKI_SHORT_MATCH bytes is
 * in a run in both texts, they share the period, and agree until one of the runs ends. */
static size_t sure_length(struct rki_ruler *ruler, size_t a_start, size_t b_start)
{
    const size_t half = RKI_SHORT_MATCH / 2;
    if (ruler->run_ends == NULL) {
        return RKI_SHORT_MATCH;
    }
    const size_t b_run_end = ruler->run_ends[(b_start + half) / RKI_TEXT_BLOCK];
    if (b_run_end < b_start + RKI_SHORT_MATCH) {
        return RKI_SHORT_MATCH;
    }
    if (ruler->a_run_end < a_start + RKI_SHORT_MATCH) {
        ruler->a_run_end =
            a_start + half + rki_run_length(ruler->a, a_start + half, SIZE_MAX, ruler->fold);
    }
    return rki_max(RKI_SHORT_MATCH, rki_min(ruler->a_run_end - a_start, b_run_end - b_start));
}

/* As far as the farthest match reaches, a is a copy of part of b, so the question is one about b
 * alone. Each byte of a past that is read once. */
bool rki_ruler_measure_long(struct rki_ruler *ruler, rk_common_match *match)
{
    if (!build_what_is_paid_for(ruler)) {
        return false;
    }
    const size_t sure = sure_length(ruler, (size_t)match->a_start, (size_t)match->b_start);
    const size_t a_at = (size_t)match->a_start + sure;
    const size_t b_at = (size_t)match->b_start + sure;
    const rk_common_match farthest = ruler->farthest;
    const size_t farthest_end = (size_t)(farthest.a_start + farthest.length);
    const size_t covered = rki_min(farthest_end - rki_min(a_at, farthest_end), ruler->b.len - b_at);

    size_t more = 0;
    if (ruler->has_agreement && covered != 0) {
        const size_t copy_at = (size_t)(farthest.b_start + (a_at - farthest.a_start));
        more = rki_agreement_between(&ruler->agreement, copy_at, b_at, covered);
    }
    if (!ruler->has_agreement || more == covered) {
        more +=
            rki_agree_after(ruler->a, a_at + more, ruler->b, b_at + more, SIZE_MAX, ruler->fold);
    }
    /* The first few hundred bytes cost no more than asking an agreement would. */
    ruler->recompared += rki_max(rki_min(more, covered), RKI_SHORT_MATCH) - RKI_SHORT_MATCH;
    match->length = sure + more;
    if (a_at + more > farthest_end) {
        ruler->farthest = *match;
    }
    return true;
}

void rki_ruler_rewind(struct rki_ruler *ruler)
{
    ruler->farthest = (rk_common_match){0, 0, 0};
    ruler->a_run_end = 0;
}

void rki_ruler_release(struct rki_ruler *ruler)
{
    free(ruler->run_ends);
    rki_agreement_release(&ruler->agreement);
}
