#include "repeats/corpus.h"

#include "hasher/rolling.h"

#define SYMBOL_FLAGS (RK_UTF8 | RK_SYMBOLS_16 | RK_SYMBOLS_32)

static rk_status check_texts(const void *symbols, const uint64_t *offsets, size_t count,
                             uint32_t shift)
{
    if (count >= PTRDIFF_MAX / sizeof *offsets) {
        return RK_STATUS_TOO_LARGE;
    }
    for (size_t i = 0; i < count; i++) {
        if (rki_offset_at(offsets, i + 1) < rki_offset_at(offsets, i)) {
            return RK_STATUS_BAD_OFFSETS;
        }
    }
    const uint64_t end = rki_offset_at(offsets, count);
    const uint64_t len = end - rki_offset_at(offsets, 0);
    if (end > (uint64_t)PTRDIFF_MAX >> shift || len > UINT64_C(1) << RKI_POSITION_BITS >> shift) {
        return RK_STATUS_TOO_LARGE;
    }
    return symbols == NULL && len != 0 ? RK_STATUS_NULL_ARGUMENT : RK_STATUS_OK;
}

rk_status rki_corpus_init(struct rki_corpus *corpus, const void *symbols, const uint64_t *offsets,
                          size_t count, size_t window_len, uint32_t flags, uint32_t allowed_flags)
{
    if (offsets == NULL && count != 0) {
        return RK_STATUS_NULL_ARGUMENT;
    }
    if ((flags & ~allowed_flags) != 0 || rki_count_bits(flags & SYMBOL_FLAGS) > 1) {
        return RK_STATUS_BAD_FLAGS;
    }
    if (window_len == 0) {
        return RK_STATUS_ZERO_LENGTH;
    }
    const uint32_t shift = flags & RK_SYMBOLS_32 ? 2 : flags & RK_SYMBOLS_16 ? 1 : 0;
    const rk_status status =
        count == 0 ? RK_STATUS_OK : check_texts(symbols, offsets, count, shift);
    if (status != RK_STATUS_OK) {
        return status;
    }
    *corpus = (struct rki_corpus){.shift = shift,
                                  .window_len = window_len,
                                  .all_copies = (flags & RK_ALL_COPIES) != 0,
                                  .other_texts = (flags & RK_OTHER_TEXTS) != 0,
                                  .offsets = offsets,
                                  .text_count = count};
    corpus->len = count == 0 ? 0 : rki_corpus_text_start(corpus, count);
    if (corpus->len != 0) {
        corpus->bytes = (const uint8_t *)symbols + ((size_t)rki_offset_at(offsets, 0) << shift);
    }
    return RK_STATUS_OK;
}

void rki_corpus_add_windows(const struct rki_corpus *corpus, uint64_t *set)
{
    for (size_t i = 0; i < corpus->text_count; i++) {
        const size_t start = rki_corpus_text_start(corpus, i);
        const size_t end = rki_corpus_text_start(corpus, i + 1);
        if (end - start >= corpus->window_len) {
            rki_bitset_assign(set, (struct rki_range){start, end - corpus->window_len + 1}, true);
        }
    }
}

void rki_corpus_add_starts(const struct rki_corpus *corpus, uint64_t *set)
{
    for (size_t i = 0; i < corpus->text_count; i++) {
        rki_bitset_add(set, rki_corpus_text_start(corpus, i));
    }
}

void rki_secret_polynomial_init(struct rki_polynomial *polynomial)
{
    rki_polynomial_init(polynomial, rki_modulus_for(RKI_M61), rki_secret_base());
    rki_polynomial_weigh(polynomial);
}

void rki_corpus_fingerprint(const struct rki_corpus *corpus, struct rki_gram_roller *roller,
                            struct rki_range grams, size_t overlap, uint64_t *fingerprints)
{
    const uint32_t shift = corpus->shift;
    const size_t count = grams.end - grams.first;
    const size_t gram_len = roller->grams.width >> shift;
    RKI_ASSERT(overlap < count && grams.first + gram_len <= corpus->len);
    const size_t real = rki_min(count, corpus->len - gram_len + 1 - grams.first);
    rki_roll_grams(roller, grams.first << shift, ((real - 1) << shift) + 1, fingerprints);
    /* The grams that start inside a wide symbol are dropped. */
    for (size_t i = 1; shift != 0 && i < real; i++) {
        fingerprints[i] = fingerprints[i << shift];
    }
    memset(fingerprints + real, 0, (count - real) * sizeof *fingerprints);

    const size_t remembered = rki_min(count - overlap, real) - 1;
    roller->position = (grams.first + remembered) << shift;
    roller->fingerprint = fingerprints[remembered];
}
