#include "core/alloc.h"

#include "core/compiler.h"
#include "core/os.h"

static void *allocate(size_t count, size_t size, bool zeroed)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX) {
        return NULL;
    }
    bytes = rki_max(bytes, 1);
    void *memory = zeroed ? calloc(1, bytes) : malloc(bytes);
    if (memory != NULL) {
        rki_os_prefer_huge_pages(memory, bytes);
    }
    return memory;
}

void *rki_alloc(size_t count, size_t size)
{
    return allocate(count, size, false);
}

void *rki_alloc_zeroed(size_t count, size_t size)
{
    return allocate(count, size, true);
}
