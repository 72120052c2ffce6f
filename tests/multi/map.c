#include "multi/verify/map_find.h"
#include "support/support.h"

enum { ENTRIES = 10000 };

/* With no budget the map is as full as it gets; with a crowd, one chain is many buckets long. */
START_TEST(finds_what_was_entered_and_nothing_else)
{
    const uint64_t crowd = _i == 2 ? UINT64_MAX << 52 : 0;
    uint64_t seed = 1;
    struct rki_entries entries;
    struct rki_map map;
    ck_assert(rki_entries_reserve(&entries, ENTRIES));
    for (uint32_t i = 0; i < ENTRIES; i++) {
        rki_entries_add(&entries, random_next(&seed) | (i % 50 == 0 ? crowd : 0), i);
    }
    ck_assert(rki_map_build(&map, &entries, 0, _i == 0 ? SIZE_MAX : 0));
    ck_assert_uint_le(map.memory, (size_t)(_i == 0 ? 22 : 14) * ENTRIES);
    for (size_t i = 0; i < ENTRIES; i++) {
        REQUIRE(rki_map_find(&map, entries.hashes[i]) == i, "entry %zu", i);
        REQUIRE(rki_map_find(&map, entries.hashes[i] ^ UINT64_C(1) << 30) == RKI_NO_VALUE,
                "a stranger");
    }
    rki_map_destroy(&map);
    rki_entries_destroy(&entries);
}
END_TEST

START_TEST(merges_an_entry_that_another_would_hide)
{
    uint64_t hashes[] = {0x123000000000, 0x456000000000, 0x123000000001};
    uint32_t values[] = {0x17, 0x28, 0x49};
    struct rki_map map;
    ck_assert(rki_map_build(&map, &(struct rki_entries){hashes, values, 3}, 0xf0, 0));
    ck_assert_uint_eq(rki_map_find(&map, hashes[2]), 0x57);
    ck_assert_uint_eq(rki_map_find(&map, hashes[1]), 0x28);
    rki_map_destroy(&map);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, finds_what_was_entered_and_nothing_else, 0, 3);
    tcase_add_test(tests, merges_an_entry_that_another_would_hide);
}
