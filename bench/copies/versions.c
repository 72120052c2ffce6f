/* Old and new versions of a text, and the files of an archive. */
#include "copies.h"

struct column unpack_files(struct bench_text archive)
{
    enum { RECORD = 512, SIZE_FIELD = 124, SIZE_DIGITS = 11, TYPE_FIELD = 156 };
    uint64_t *offsets = bench_alloc(archive.len / RECORD + 1, sizeof *offsets);
    size_t count = 0;
    for (size_t at = 0; at + RECORD <= archive.len;) {
        char digits[SIZE_DIGITS + 1] = {0};
        memcpy(digits, archive.bytes + at + SIZE_FIELD, SIZE_DIGITS);
        const size_t size = strtoul(digits, NULL, 8);
        const bool regular = archive.bytes[at + TYPE_FIELD] == '0';
        at += RECORD;
        if (regular && size >= LONGER_WINDOW && size <= archive.len - at) {
            memmove(archive.bytes + offsets[count], archive.bytes + at, size);
            offsets[count + 1] = offsets[count] + size;
            count++;
        }
        at += (size + RECORD - 1) / RECORD * RECORD;
    }
    return (struct column){archive.bytes, offsets, count};
}

struct bench_text edited(struct bench_text text)
{
    enum { MEAN_GAP = 10000, MAX_EDIT = 40, MAX_PASTE = 1000 };
    const size_t room = text.len + text.len / 8;
    struct bench_text later = {bench_alloc(room, 1), 0};
    uint64_t seed = 1;
    for (size_t at = 0; at < text.len && room - later.len > 2 * MEAN_GAP + MAX_PASTE;) {
        const size_t gap = (size_t)(bench_random(&seed) % (2 * MEAN_GAP));
        const size_t kept = gap < text.len - at ? gap : text.len - at;
        memcpy(later.bytes + later.len, text.bytes + at, kept);
        later.len += kept;
        const uint64_t kind = bench_random(&seed) % 4;
        const size_t len = 1 + (size_t)(bench_random(&seed) % (kind == 3 ? MAX_PASTE : MAX_EDIT));
        const size_t pasted = (size_t)(bench_random(&seed) % (text.len - MAX_PASTE));
        /* The kinds are: cut, change, add and paste. New bytes are drawn from the text. */
        for (size_t i = 0; kind != 0 && i < len; i++) {
            later.bytes[later.len++] =
                text.bytes[pasted + (kind == 3 ? i : bench_random(&seed) % MAX_PASTE)];
        }
        at += kept + (kind < 2 ? len : 0);
    }
    return later;
}

static void (*pair_measure)(const char *name, struct bench_text old, struct bench_text new);

static void measure_edited(struct corpus *corpus)
{
    const struct bench_text later = edited(corpus->text);
    pair_measure(bench_name("%s, edited", corpus->name.text).text, corpus->text, later);
    free(later.bytes);
}

void for_each_pair(void (*measure)(const char *name, struct bench_text old, struct bench_text new))
{
    pair_measure = measure;
    for_each_corpus(measure_edited);
    if (!bench_wanted(TWO_RELEASES)) {
        return;
    }
    const struct bench_text old = bench_load("linux-old");
    const struct bench_text new = old.bytes != NULL ? bench_load("linux") : old;
    if (new.bytes != NULL) {
        measure(TWO_RELEASES, old, new);
    }
    free(new.bytes);
    free(old.bytes);
}
