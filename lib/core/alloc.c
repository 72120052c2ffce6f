/* A header before each block records whether it came from malloc or is a mapping of its own. */
#include "core/alloc.h"

#include "core/compiler.h"
#include "core/debug.h"
#include "core/os.h"

enum use { USE_FILLED, USE_ZEROED, USE_SPARSE };

#ifdef RKI_SANITIZED

/* A sanitizer watches only malloc's blocks, and a header would hide a stray access before one. */
static void *new_block(size_t bytes, enum use use)
{
    return use == USE_ZEROED ? calloc(1, bytes) : malloc(bytes);
}

void rki_free(void *block)
{
    free(block);
}

#else

struct header {
    _Alignas(max_align_t) size_t mapping_len; /* 0 for a block from malloc */
};

/* A smaller table is within the TLB's reach, and malloc can reuse its pages without faults. */
#define MAPPED_MIN_BYTES (2 * RKI_HUGE_PAGE)

/* Where a block begins in its mapping: past the header, at the start of a cache line. */
enum { MAPPED_OFFSET = RKI_CACHE_LINE };
_Static_assert(sizeof(struct header) <= MAPPED_OFFSET, "the header must fit before the block");

static struct header *header_of(void *block)
{
    return (struct header *)block - 1;
}

static void *map_block(size_t bytes)
{
    size_t len = MAPPED_OFFSET + bytes;
    /* Filling the last huge page spares it hundreds of faults, for at most an eighth more. */
    const size_t slack = -len % RKI_HUGE_PAGE;
    len += slack <= len / 8 ? slack : 0;
    uint8_t *mapping = rki_os_map(len);
    if (mapping == NULL) {
        return NULL;
    }
    header_of(mapping + MAPPED_OFFSET)->mapping_len = len;
    return mapping + MAPPED_OFFSET;
}

static void *new_block(size_t bytes, enum use use)
{
    void *mapped = use != USE_SPARSE && bytes >= MAPPED_MIN_BYTES ? map_block(bytes) : NULL;
    if (mapped != NULL) {
        return mapped;
    }
    const size_t len = sizeof(struct header) + bytes;
    struct header *header = use == USE_ZEROED ? calloc(1, len) : malloc(len);
    if (header == NULL) {
        return NULL;
    }
    header->mapping_len = 0;
    return header + 1;
}

void rki_free(void *block)
{
    if (block == NULL) {
        return;
    }
    struct header *header = header_of(block);
    if (header->mapping_len == 0) {
        free(header);
    } else {
        RKI_ASSERT(header->mapping_len > MAPPED_MIN_BYTES);
        rki_os_unmap((uint8_t *)block - MAPPED_OFFSET, header->mapping_len);
    }
}

#endif

static void *allocate(size_t count, size_t size, enum use use)
{
    size_t bytes;
    /* With its header, the block must still be an object that pointers can span. */
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX - RKI_CACHE_LINE) {
        return NULL;
    }
    return new_block(rki_max(bytes, 1), use);
}

void *rki_alloc(size_t count, size_t size)
{
    return allocate(count, size, USE_FILLED);
}

void *rki_alloc_zeroed(size_t count, size_t size)
{
    return allocate(count, size, USE_ZEROED);
}

void *rki_alloc_sparse(size_t count, size_t size)
{
    return allocate(count, size, USE_SPARSE);
}
