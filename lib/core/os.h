/* Every call to the operating system. None blocks or changes errno. */
#ifndef RKI_CORE_OS_H
#define RKI_CORE_OS_H

#include "core/compiler.h"

/* False when the OS has no random bytes to give right now. */
bool rki_os_entropy(uint64_t *bits);

/*
 * A stand-in for when rki_os_entropy() fails: the clock, addresses and, on Linux, the 16 random
 * bytes that every process is started with. The C library takes its stack and pointer guards from
 * those bytes, so mix them before use.
 */
struct rki_os_noise {
    uint64_t words[6];
};
struct rki_os_noise rki_os_noise(void);

#define RKI_HUGE_PAGE ((size_t)2 << 20)

/*
 * Maps `len` zero bytes at a multiple of RKI_HUGE_PAGE, or returns NULL. It asks for huge pages,
 * which spare a large table most of its page faults and TLB misses.
 */
void *rki_os_map(size_t len);
void rki_os_unmap(void *mapping, size_t len);

/* The environment variable's value, or NULL. */
const char *rki_os_environment(const char *name);

#endif
