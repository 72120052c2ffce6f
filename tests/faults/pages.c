/* Large blocks, which the library maps. The linker's --wrap sends its calls here. */
#include "support/support.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/alloc.h"
#include "core/os.h"

#ifdef RKI_SANITIZED
enum { LARGE_BLOCKS_ARE_MAPPED = false };
#else
enum { LARGE_BLOCKS_ARE_MAPPED = true };
#endif

static const size_t SIZES[] = {2 * RKI_HUGE_PAGE, 2 * RKI_HUGE_PAGE + 1, 3 * RKI_HUGE_PAGE - 64,
                               3 * RKI_HUGE_PAGE - 63, 5 * RKI_HUGE_PAGE - 5000};

static volatile struct {
    size_t pages_mapped;
    bool cannot_map;
    void *next_block; /* what malloc gives, until it is freed */
} os;

static size_t pages_in(size_t len)
{
    return (len - 1) / (size_t)sysconf(_SC_PAGESIZE) + 1;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_mmap64(void *at, size_t len, int protection, int flags, int file, int64_t offset);
void *__wrap_mmap64(void *at, size_t len, int protection, int flags, int file, int64_t offset);
int __real_munmap(void *at, size_t len);
int __wrap_munmap(void *at, size_t len);
void *__real_malloc(size_t size);
void *__wrap_malloc(size_t size);
void __real_free(void *block);
void __wrap_free(void *block);

__attribute__((used)) void *__wrap_mmap64(void *at, size_t len, int protection, int flags, int file,
                                          int64_t offset)
{
    if (os.cannot_map) {
        errno = ENOMEM;
        return MAP_FAILED;
    }
    os.pages_mapped += pages_in(len);
    return __real_mmap64(at, len, protection, flags, file, offset);
}

__attribute__((used)) int __wrap_munmap(void *at, size_t len)
{
    os.pages_mapped -= pages_in(len);
    REQUIRE(__real_munmap(at, len) == 0, "munmap failed");
    return 0;
}

__attribute__((used)) void *__wrap_malloc(size_t size)
{
    return os.next_block != NULL ? os.next_block : __real_malloc(size);
}

__attribute__((used)) void __wrap_free(void *block)
{
    if (block == os.next_block) {
        os.next_block = NULL;
    } else {
        __real_free(block);
    }
}
/* NOLINTEND(bugprone-reserved-identifier) */

START_TEST(a_large_block_is_zeros_and_is_given_back_whole)
{
    const size_t size = SIZES[_i / 2];
    os.cannot_map = _i % 2;
    errno = EDOM;
    uint8_t *block = rki_alloc_zeroed(size, 1);
    REQUIRE(block != NULL && errno == EDOM, "no block, or errno changed");
    REQUIRE((os.pages_mapped >= pages_in(size)) == (LARGE_BLOCKS_ARE_MAPPED && !os.cannot_map) &&
                os.pages_mapped <= pages_in(size + size / 7),
            "%zu pages are mapped", os.pages_mapped);
    REQUIRE(block[0] == 0 && block[size / 2] == 0 && block[size - 1] == 0, "not zeros");
    block[0] = block[size - 1] = 1;
    rki_free(block);
    os.cannot_map = false;
    REQUIRE(os.pages_mapped == 0, "%zu pages are left", os.pages_mapped);
}
END_TEST

START_TEST(a_block_from_malloc_is_kept_whatever_its_address)
{
    uint8_t *arena = aligned_alloc(RKI_HUGE_PAGE, RKI_HUGE_PAGE);
    ck_assert_ptr_nonnull(arena);
    for (size_t offset = 0; offset <= 4096; offset += _Alignof(max_align_t)) {
        os.next_block = arena + offset;
        uint8_t *block = rki_alloc(100, 1);
        REQUIRE(block != NULL && os.pages_mapped == 0, "no block from malloc at offset %zu",
                offset);
        memset(block, 0xff, 100);
        rki_free(block);
        REQUIRE(os.next_block == NULL && os.pages_mapped == 0, "a leak at offset %zu", offset);
    }
    __real_free(arena);
}
END_TEST

static size_t mappings_with_page_advice(void)
{
    FILE *mappings = fopen("/proc/self/smaps", "r");
    size_t count = 0;
    for (char line[512]; mappings != NULL && fgets(line, sizeof line, mappings) != NULL;) {
        count += strncmp(line, "VmFlags:", 8) == 0 && (strstr(line, " hg") || strstr(line, " nh"));
    }
    if (mappings != NULL) {
        (void)fclose(mappings);
    }
    return count;
}

/* After its first large block, glibc serves the next from a heap that it keeps. */
START_TEST(no_advice_outlives_a_block)
{
    const size_t before = mappings_with_page_advice();
    void *later[2];
    for (size_t i = 0; i < COUNT_OF(later); i++) {
        void *block = rki_alloc(6, RKI_HUGE_PAGE);
        later[i] = rki_alloc(100000, 1);
        rki_free(block);
    }
    REQUIRE(!LARGE_BLOCKS_ARE_MAPPED || mappings_with_page_advice() == before, "advice is left");
    rki_free(later[0]);
    rki_free(later[1]);
}
END_TEST

START_TEST(a_sparse_block_is_never_mapped)
{
    void *block = rki_alloc_sparse(6, RKI_HUGE_PAGE);
    REQUIRE(block != NULL && os.pages_mapped == 0, "%zu pages are mapped", os.pages_mapped);
    rki_free(block);
}
END_TEST

/* Its buffers have room for several times the pattern, and a packet touches little of them. */
START_TEST(a_scan_for_a_long_pattern_asks_for_no_huge_pages)
{
    static const uint32_t flags[] = {0, RK_WHOLE_WORDS, RK_UTF8 | RK_IGNORE_CASE};
    enum { LONG = 2 << 20, PACKET = 1500 };
    const size_t lengths[] = {LONG, 5};
    uint64_t seed = 1;
    uint8_t *bytes = malloc(LONG + 5);
    text_fill(bytes, LONG + 5, TEXT_DNA, &seed);
    bytes[0] = 'k'; /* folds beyond ASCII */
    rk_multi *multi;
    ck_assert_int_eq(rk_multi_new_packed(&multi, bytes, lengths, 1 + (size_t)_i % 2, flags[_i / 2]),
                     RK_STATUS_OK);
    const size_t pages_of_set = os.pages_mapped;
    rk_scan *scan;
    ck_assert_int_eq(rk_multi_scan(&scan, multi), RK_STATUS_OK);
    ck_assert_int_eq(rk_scan_feed(scan, bytes, PACKET), RK_STATUS_OK);
    for (rk_match match; rk_scan_next(scan, &match, 1) > 0;) {
    }
    ck_assert_uint_eq(os.pages_mapped, pages_of_set);
    rk_scan_free(scan);
    rk_multi_free(multi);
    free(bytes);
}
END_TEST

START_TEST(a_size_that_overflows_is_refused)
{
    ck_assert_ptr_null(rki_alloc(SIZE_MAX / 2 + 1, 2));
    ck_assert_ptr_null(rki_alloc_zeroed(SIZE_MAX, 1));
    ck_assert_ptr_null(rki_alloc_sparse(PTRDIFF_MAX, 1));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_large_block_is_zeros_and_is_given_back_whole, 0,
                        2 * COUNT_OF(SIZES));
    tcase_add_test(tests, a_block_from_malloc_is_kept_whatever_its_address);
    tcase_add_test(tests, no_advice_outlives_a_block);
    tcase_add_test(tests, a_sparse_block_is_never_mapped);
    tcase_add_loop_test(tests, a_scan_for_a_long_pattern_asks_for_no_huge_pages, 0, 6);
    tcase_add_test(tests, a_size_that_overflows_is_refused);
}
