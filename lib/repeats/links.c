#include "repeats/links.h"

#include "core/debug.h"

/* The end of the ascending stretch that starts at `first`. */
static size_t ascent_end(const struct rki_link *links, size_t first, size_t count)
{
    size_t end = rki_min(first + 1, count);
    while (end < count && links[end].windows.first >= links[end - 1].windows.first) {
        end++;
    }
    return end;
}

/* Merges each two neighbouring ascents, which halves their number. */
static void merge_pairs(struct rki_link *to, const struct rki_link *from, size_t count)
{
    for (size_t left = 0; left < count;) {
        const size_t middle = ascent_end(from, left, count);
        const size_t end = ascent_end(from, middle, count);
        for (size_t right = middle; left < middle || right < end;) {
            const bool take_left = right == end || (left < middle && from[left].windows.first <=
                                                                         from[right].windows.first);
            *to++ = from[take_left ? left++ : right++];
        }
        left = end;
    }
}

/* A link may overlap its source. Its marks then have a period, and are read from the first one. */
static void copy_marks(uint64_t *marks, struct rki_link link)
{
    RKI_ASSERT(link.distance != 0 && link.distance <= link.windows.first);
    const size_t source = link.windows.first - link.distance;
    const size_t len = link.windows.end - link.windows.first;
    for (size_t done = 0, phase = 0; done < len;) {
        const size_t known = link.distance + done - phase;
        const size_t count = rki_min(rki_min(len - done, known), RKI_WORD_BITS);
        rki_bitset_add_bits(marks, link.windows.first + done,
                            rki_bitset_read(marks, source + phase) & rki_low_bits(count));
        done += count;
        phase = done % link.distance;
    }
}

bool rki_links_resolve(const struct rki_links *links, uint64_t *marks)
{
    struct rki_link *const spare = rki_alloc(links->count, sizeof *spare);
    if (spare == NULL) {
        return false;
    }
    /* Taken in order, every source has its marks before they are read. Each pass added one
     * ascending stretch, so a few merges sort them all. */
    struct rki_link *sorted = links->items;
    while (ascent_end(sorted, 0, links->count) < links->count) {
        struct rki_link *const to = sorted == spare ? links->items : spare;
        merge_pairs(to, sorted, links->count);
        sorted = to;
    }
    for (size_t i = 0; i < links->count; i++) {
        copy_marks(marks, sorted[i]);
    }
    rki_free(spare);
    return true;
}
