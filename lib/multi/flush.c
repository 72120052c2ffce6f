#include "multi/flush.h"

/* How far back to look for a byte that no pattern has; each flush may look again. */
enum { LOOK_BACK = 64 };

static bool is_pattern(const rk_multi *multi, const uint8_t *text, size_t len)
{
    uint64_t cycles = 0;
    const uint32_t node = rki_trie_walk(&multi->trie, &multi->patterns, text, len, 0,
                                        multi->patterns.fold, false, &cycles);
    return node != RKI_NO_NODE && multi->patterns.nodes[node].len == len;
}

size_t rki_first_open(const rk_multi *multi, const uint8_t *text, size_t len, size_t at)
{
    /* A whole word that ends here has yet to show the character after it. */
    const size_t whole =
        len - (multi->words == RKI_WORDS_UNICODE ? rki_utf8_cut_short(text, len) : 0);
    /* Such a byte, as a line's end mostly is, closes every start up to its own. */
    for (size_t after = whole; after > at && whole - after < LOOK_BACK; after--) {
        at = multi->in_patterns[text[after - 1]] ? at : after;
    }
    for (; at < len; at++) {
        if (multi->first_bytes.has[text[at]] &&
            (rki_trie_extends(&multi->trie, &multi->patterns, text + at, len - at) ||
             (multi->words != RKI_WORDS_OFF && at < whole &&
              is_pattern(multi, text + at, whole - at)))) {
            break;
        }
    }
    return at;
}
