#if defined(__linux__) && !defined(_GNU_SOURCE)
#define _GNU_SOURCE
#endif

#include "core/os.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#if defined(_WIN32)
#include <windows.h>

#include <bcrypt.h>
#elif defined(__linux__)
#include <fcntl.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

#if defined(_WIN32)

static bool draw(uint64_t *bits)
{
    return BCRYPT_SUCCESS(
        BCryptGenRandom(NULL, (PUCHAR)bits, sizeof *bits, BCRYPT_USE_SYSTEM_PREFERRED_RNG));
}

#elif defined(__linux__)

static bool draw_from_device(uint64_t *bits)
{
    const int device = open("/dev/urandom", O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (device < 0) {
        return false;
    }
    /* A chroot may hold a plain file of that name. */
    struct stat status;
    const bool drawn = fstat(device, &status) == 0 && S_ISCHR(status.st_mode) &&
                       read(device, bits, sizeof *bits) == (ssize_t)sizeof *bits;
    (void)close(device);
    return drawn;
}

/* The system call is made directly, since glibc has getrandom() only from 2.25 on. */
static ssize_t draw_from_kernel(uint64_t *bits)
{
    *bits = 0;                   /* a memory checker may not know that the call writes here */
#ifdef SYS_getrandom
    const unsigned nonblock = 1; /* GRND_NONBLOCK */
    return syscall(SYS_getrandom, bits, sizeof *bits, nonblock);
#else
    errno = ENOSYS;
    return -1;
#endif
}

static bool draw(uint64_t *bits)
{
    const ssize_t len = draw_from_kernel(bits);
    /*
     * EAGAIN means that the kernel's pool is not ready, which reading /dev/urandom would hide. Any
     * other failure comes from an old kernel or a sandbox, so the device is tried.
     */
    return len == (ssize_t)sizeof *bits ||
           (!(len < 0 && errno == EAGAIN) && draw_from_device(bits));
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

struct rki_os_noise rki_os_noise(void)
{
    static const uint8_t in_library = 0;
    const int saved_errno = errno;
    struct rki_os_noise noise = {{0, 0, (uint64_t)time(NULL), (uint64_t)clock(),
                                  (uintptr_t)&in_library, (uintptr_t)&saved_errno}};
#if defined(__linux__)
    const void *start_bytes = (const void *)getauxval(AT_RANDOM);
    if (start_bytes != NULL) {
        memcpy(noise.words, start_bytes, 2 * sizeof *noise.words);
    }
#endif
    errno = saved_errno;
    return noise;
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
    RKI_ASSERT((uintptr_t)mapping % RKI_HUGE_PAGE == 0);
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
