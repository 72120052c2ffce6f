#include "repeats/pass.h"

struct rki_pass *rki_pass_new(const struct rki_corpus *corpus, enum rki_pass_goal goal,
                              uint64_t *pending, uint64_t *marks, uint64_t compare_budget,
                              uint64_t key_mask)
{
    struct rki_pass *pass = rki_alloc_zeroed(1, sizeof *pass);
    if (pass == NULL) {
        return NULL;
    }
    pass->corpus = *corpus;
    pass->goal = goal;
    pass->pending = pending;
    pass->marks = marks;
    pass->compare_budget = compare_budget;
    rki_level_init(&pass->level, key_mask);

    bool ready = true;
    if (rki_has_long_windows(corpus)) {
        rki_secret_polynomial_init(&pass->polynomial);
        pass->space.fingerprints =
            rki_alloc((size_t)RKI_STRETCH_GRAMS << corpus->shift, sizeof(uint64_t));
        ready = pass->space.fingerprints != NULL;
    }
    if (ready && corpus->text_count > 1 && goal != RKI_PASS_KEEP_SHARED) {
        pass->text_starts = rki_bitset_new(corpus->len);
        ready = pass->text_starts != NULL;
    }
    if (!ready) {
        rki_pass_free(pass);
        return NULL;
    }
    if (pass->text_starts != NULL) {
        rki_corpus_add_starts(corpus, pass->text_starts);
    }
    return pass;
}

void rki_pass_free(struct rki_pass *pass)
{
    if (pass != NULL) {
        rki_free(pass->links.items);
        rki_free(pass->heirs);
        rki_free(pass->text_starts);
        rki_free(pass->space.fingerprints);
        rki_free(pass);
    }
}
