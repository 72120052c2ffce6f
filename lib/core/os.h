/* Every call to the operating system. None blocks or changes errno. */
#ifndef RKI_CORE_OS_H
#define RKI_CORE_OS_H

#include "core/compiler.h"

/* False when the OS has no random bytes to give right now. */
bool rki_os_entropy(uint64_t *bits);

/* A value that differs between runs, from the clock and addresses. It is no secret. */
uint64_t rki_os_weak_entropy(void);

/* A hint that spares a large table most of its page faults and TLB misses. */
void rki_os_prefer_huge_pages(void *memory, size_t len);

/* The environment variable's value, or NULL. */
const char *rki_os_environment(const char *name);

#endif
