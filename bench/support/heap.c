/* Peak heap, watched by standing in for glibc's allocator and mapping functions. */
#include "support/heap.h"

static int64_t held;
static int64_t peak;

#if defined(__GLIBC__) && defined(__LP64__) && !defined(__SANITIZE_ADDRESS__)

#include <malloc.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void __libc_free(void *memory);
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void *note(void *memory)
{
    held += (int64_t)malloc_usable_size(memory);
    peak = held > peak ? held : peak;
    return memory;
}

void *malloc(size_t size)
{
    return note(__libc_malloc(size));
}

void *calloc(size_t nmemb, size_t size)
{
    return note(__libc_calloc(nmemb, size));
}

void free(void *ptr)
{
    held -= (int64_t)malloc_usable_size(ptr);
    __libc_free(ptr);
}

/* A mapping is trimmed before it is used, so it counts towards the peak only from the advice that
 * follows. Under _FILE_OFFSET_BITS=64, this defines mmap64, which is what librk calls. */
void *mmap(void *addr, size_t len, int prot, int flags, int fd, off_t offset)
{
    void *mapping = (void *)syscall(SYS_mmap, addr, len, prot, flags, fd, offset);
    held += mapping != MAP_FAILED ? (int64_t)len : 0;
    return mapping;
}

int madvise(void *addr, size_t len, int advice)
{
    (void)note(NULL);
    return (int)syscall(SYS_madvise, addr, len, advice);
}

int munmap(void *addr, size_t len)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    held -= (int64_t)(len + -len % page);
    return (int)syscall(SYS_munmap, addr, len);
}

#endif

void heap_watch(void)
{
    held = peak = 0;
}

size_t heap_peak(void)
{
    bench_require(held == 0, "librk leaked memory");
    return (size_t)peak;
}
