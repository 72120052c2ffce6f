/*
 * A mapped block begins HEADER bytes past the start of a huge page, where the mapping's length is
 * kept. No block from malloc is let out at such an address, so the address tells the two apart.
 */
#include "core/alloc.h"

#include <string.h>

#include "core/compiler.h"
#include "core/os.h"

/* A cache line, so that the block starts one too. */
enum { HEADER = 64 };

/* A smaller table is within the TLB's reach, and malloc can reuse its pages without faults. A
 * sanitizer watches only malloc's blocks. */
#ifdef RKI_SANITIZED
#define MAPPED_MIN_BYTES SIZE_MAX
#else
#define MAPPED_MIN_BYTES (2 * RKI_HUGE_PAGE)
#endif

static bool is_mapped(const void *block)
{
    return RKI_OS_MAPS && (uintptr_t)block % RKI_HUGE_PAGE == HEADER;
}

static void *map_block(size_t bytes)
{
    size_t len = HEADER + bytes;
    /* Filling the last huge page spares it hundreds of faults, for at most an eighth more. */
    const size_t slack = -len % RKI_HUGE_PAGE;
    len += slack <= len / 8 ? slack : 0;
    uint8_t *mapping = rki_os_map(len);
    if (mapping == NULL) {
        return NULL;
    }
    memcpy(mapping, &len, sizeof len);
    return mapping + HEADER;
}

static void *allocate(size_t count, size_t size, bool zeroed)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX) {
        return NULL;
    }
    bytes = rki_max(bytes, 1);
    void *block = bytes >= MAPPED_MIN_BYTES ? map_block(bytes) : NULL;
    if (block != NULL) {
        return block;
    }
    block = zeroed ? calloc(1, bytes) : malloc(bytes);
    if (RKI_UNLIKELY(is_mapped(block))) {
        free(block);
        return map_block(bytes);
    }
    return block;
}

void *rki_alloc(size_t count, size_t size)
{
    return allocate(count, size, false);
}

void *rki_alloc_zeroed(size_t count, size_t size)
{
    return allocate(count, size, true);
}

void rki_free(void *block)
{
    if (!is_mapped(block)) {
        free(block);
        return;
    }
    uint8_t *mapping = (uint8_t *)block - HEADER;
    size_t len;
    memcpy(&len, mapping, sizeof len);
    rki_os_unmap(mapping, len);
}
