/* Very many live objects of each kind must not use up the process's mappings, about 65,000. */
#include "support/support.h"

#include "core/compiler.h"

/* A sanitizer's allocator is slow, and makes mappings of its own. */
#ifdef RKI_SANITIZED
enum { SCALE_DOWN = 200 };
#else
enum { SCALE_DOWN = 1 };
#endif

/* What the C library may add as its heap grows. */
enum { MAX_NEW_MAPPINGS = 50 };

static const char TEXT[] = "the tide and the ebb and the tide";
static const uint64_t OFFSETS[] = {0, sizeof TEXT};
static const size_t LENGTHS[] = {4, 5};

static struct {
    rk_search *search;
    rk_multi *multi, *folded;
    rk_common *common;
    rk_sources *sources;
} parents;

/* Defines new_NAME() and free_NAME(). `call` stores its result in `object`. */
#define KIND(name, type, call)                                           \
    static void *new_##name(void)                                        \
    {                                                                    \
        struct type *object = NULL;                                      \
        const rk_status status = (call);                                 \
        REQUIRE(status == RK_STATUS_OK, "%s", rk_status_string(status)); \
        return object;                                                   \
    }                                                                    \
    static void free_##name(void *object)                                \
    {                                                                    \
        type##_free(object);                                             \
    }

KIND(hasher, rk_hasher, rk_hasher_new(&object, RK_DEFAULT_BASE, RK_DEFAULT_MODULUS))
KIND(search, rk_search, rk_search_new(&object, "tide", 4, 0))
KIND(search_scan, rk_scan, rk_search_scan(&object, parents.search))
KIND(multi, rk_multi, rk_multi_new_packed(&object, TEXT, LENGTHS, 2, 0))
KIND(multi_scan, rk_scan, rk_multi_scan(&object, parents.multi))
KIND(folded_scan, rk_scan, rk_multi_scan(&object, parents.folded))
KIND(common, rk_common, rk_common_new(&object, TEXT, sizeof TEXT, 4, 0))
KIND(cursor, rk_common_cursor, rk_common_cursor_new(&object, parents.common, TEXT, sizeof TEXT))
KIND(repeats, rk_repeats, rk_repeats_new(&object, TEXT, OFFSETS, 1, 4, 0))
KIND(sources, rk_sources, rk_sources_new(&object, TEXT, OFFSETS, 1, 4, 0))
KIND(copies, rk_copies, rk_copies_new(&object, parents.sources, TEXT, OFFSETS, 1))
KIND(chunker, rk_chunker, rk_chunker_new(&object, 64, 0))
KIND(fastcdc, rk_chunker, rk_chunker_new_fastcdc(&object, 64, 256, 1024, 1, 0))

static const struct kind {
    void *(*make)(void);
    void (*dispose)(void *object);
    size_t count;
} KINDS[] = {
    {new_hasher, free_hasher, 100000},
    {new_search, free_search, 2000000},
    {new_search_scan, free_search_scan, 200000},
    {new_multi, free_multi, 20000},
    {new_multi_scan, free_multi_scan, 200000},
    {new_folded_scan, free_folded_scan, 20000},
    {new_common, free_common, 100000},
    {new_cursor, free_cursor, 200000},
    {new_repeats, free_repeats, 100000},
    {new_sources, free_sources, 20000},
    {new_copies, free_copies, 20000},
    {new_chunker, free_chunker, 100000},
    {new_fastcdc, free_fastcdc, 100000},
};

/* 0 on a system that does not list them. */
static size_t count_mappings(void)
{
    size_t count = 0;
    FILE *mappings = fopen("/proc/self/maps", "r");
    if (mappings != NULL) {
        for (int byte; (byte = fgetc(mappings)) != EOF;) {
            count += byte == '\n';
        }
        (void)fclose(mappings);
    }
    return count;
}

static void make_parents(void)
{
    parents.search = new_search();
    parents.multi = new_multi();
    parents.common = new_common();
    parents.sources = new_sources();
    ck_assert_int_eq(
        rk_multi_new_packed(&parents.folded, "seaskelps", LENGTHS, 2, RK_UTF8 | RK_IGNORE_CASE),
        RK_STATUS_OK);
}

static void free_parents(void)
{
    rk_search_free(parents.search);
    rk_multi_free(parents.multi);
    rk_multi_free(parents.folded);
    rk_common_free(parents.common);
    rk_sources_free(parents.sources);
}

START_TEST(many_live_objects_take_few_mappings)
{
    const struct kind *kind = &KINDS[_i];
    /* Their addresses would not fit in 32 bits. */
    const size_t count = kind->count / (sizeof(void *) < 8 ? 200 : SCALE_DOWN);
    void **objects = calloc(count, sizeof *objects);
    ck_assert_ptr_nonnull(objects);
    make_parents();
    const size_t before = count_mappings();
    for (size_t i = 0; i < count; i++) {
        objects[i] = kind->make();
    }
    const size_t after = count_mappings();
    for (size_t i = 0; i < count; i++) {
        kind->dispose(objects[i]);
    }
    free_parents();
    free(objects);
    ck_assert_uint_le(after, before + MAX_NEW_MAPPINGS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, many_live_objects_take_few_mappings, 0, COUNT_OF(KINDS));
}
