#if defined(__linux__) && !defined(_GNU_SOURCE)
#define _GNU_SOURCE
#endif

#include "core/os.h"

#include <errno.h>
#include <stdlib.h>
#include <time.h>

#if defined(_WIN32)
#include <windows.h>

#include <bcrypt.h>
#elif defined(__linux__)
#include <sys/mman.h>
#include <sys/random.h>
#include <unistd.h>
#endif

#if defined(_WIN32)

static bool draw(uint64_t *bits)
{
    return BCRYPT_SUCCESS(
        BCryptGenRandom(NULL, (PUCHAR)bits, sizeof *bits, BCRYPT_USE_SYSTEM_PREFERRED_RNG));
}

#elif defined(__linux__)

static bool draw(uint64_t *bits)
{
    return getrandom(bits, sizeof *bits, GRND_NONBLOCK) == (ssize_t)sizeof *bits;
}

#elif defined(__APPLE__) || defined(__FreeBSD__) || defined(__NetBSD__) || defined(__OpenBSD__) || \
    defined(__DragonFly__)

/* Strict C11 hides this declaration behind a different macro on each of these systems. */
void arc4random_buf(void *buffer, size_t len);

static bool draw(uint64_t *bits)
{
    arc4random_buf(bits, sizeof *bits);
    return true;
}

#else

static bool draw(uint64_t *bits)
{
    (void)bits;
    return false;
}

#endif

bool rki_os_entropy(uint64_t *bits)
{
    const int saved_errno = errno;
    const bool drawn = draw(bits);
    errno = saved_errno;
    return drawn;
}

uint64_t rki_os_weak_entropy(void)
{
    static const uint8_t in_library = 0;
    const int saved_errno = errno;
    const uint64_t sources[] = {(uint64_t)time(NULL), (uint64_t)clock(), (uintptr_t)&in_library,
                                (uintptr_t)&saved_errno};
    uint64_t mixed = 0;
    for (size_t i = 0; i < RKI_COUNT_OF(sources); i++) {
        mixed = (mixed ^ sources[i]) * UINT64_C(0x9e3779b97f4a7c15);
        mixed ^= mixed >> 29;
    }
    errno = saved_errno;
    return mixed;
}

#if defined(__linux__)

void *rki_os_map(size_t len)
{
    const int saved_errno = errno;
    len += -len % (size_t)sysconf(_SC_PAGESIZE);
    uint8_t *mapping =
        mmap(NULL, len + RKI_HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) {
        errno = saved_errno;
        return NULL;
    }
    const size_t lead = -(uintptr_t)mapping % RKI_HUGE_PAGE;
    if (lead > 0) {
        (void)munmap(mapping, lead);
    }
    mapping += lead;
    (void)munmap(mapping + len, RKI_HUGE_PAGE - lead);
    (void)madvise(mapping, len, MADV_HUGEPAGE);
    errno = saved_errno;
    return mapping;
}

void rki_os_unmap(void *mapping, size_t len)
{
    const int saved_errno = errno;
    (void)munmap(mapping, len);
    errno = saved_errno;
}

#else

void *rki_os_map(size_t len)
{
    (void)len;
    return NULL;
}

void rki_os_unmap(void *mapping, size_t len)
{
    (void)mapping;
    (void)len;
}

#endif

const char *rki_os_environment(const char *name)
{
    return getenv(name);
}
