#include "support.h"

#include <sys/mman.h>
#include <unistd.h>

struct guarded guarded_copy(const void *bytes, size_t len, enum guard_side side)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t usable = (len / page + 1) * page;
    struct guarded buffer = {.mapping_len = usable + 2 * page};
    buffer.mapping = mmap(NULL, buffer.mapping_len, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    REQUIRE(buffer.mapping != MAP_FAILED, "mmap failed");
    uint8_t *first = (uint8_t *)buffer.mapping + page;
    REQUIRE(mprotect(first, usable, PROT_READ | PROT_WRITE) == 0, "mprotect failed");
    buffer.bytes = side == GUARD_BEFORE ? first : first + usable - len;
    if (bytes != NULL) {
        memcpy(buffer.bytes, bytes, len);
    }
    return buffer;
}

void guarded_free(struct guarded *buffer)
{
    REQUIRE(munmap(buffer->mapping, buffer->mapping_len) == 0, "munmap failed");
    buffer->bytes = NULL;
}
