#include "multi/map_find.h"
#include "support/support.h"

enum { ENTRIES = 40 * RKI_LOOKUPS };

/* With no budget the map is as full as it gets; with a crowd, entries spill past its end too. */
START_TEST(finds_what_was_entered_and_nothing_else)
{
    const size_t budget = _i == 0 ? SIZE_MAX : 0;
    const uint64_t crowd = _i == 2 ? UINT64_MAX << 54 : 0;
    uint64_t seed = 1;
    struct rki_entries entries;
    struct rki_map map;
    ck_assert(rki_entries_reserve(&entries, ENTRIES));
    for (uint32_t i = 0; i < ENTRIES; i++) {
        rki_entries_add(&entries, random_next(&seed) | (i % 50 == 0 ? crowd : 0), i);
    }
    ck_assert(rki_map_init(&map, ENTRIES, budget));
    ck_assert_uint_eq(rki_map_fill(&map, &entries, 0), 0);
    for (size_t first = 0; first < ENTRIES; first += RKI_LOOKUPS) {
        uint32_t values[RKI_LOOKUPS];
        rki_map_find_all(&map, entries.hashes + first, RKI_LOOKUPS, values);
        for (size_t i = 0; i < RKI_LOOKUPS; i++) {
            REQUIRE(values[i] == first + i, "entry %zu", first + i);
            REQUIRE(rki_map_find(&map, entries.hashes[first + i] ^ 2) == RKI_NO_VALUE,
                    "a stranger");
        }
    }
    rki_map_destroy(&map);
    rki_entries_destroy(&entries);
}
END_TEST

START_TEST(counts_an_entry_that_another_would_hide)
{
    uint64_t hashes[] = {0x1230, 0x4560, 0x1231};
    uint32_t values[] = {0x17, 0x28, 0x49};
    struct rki_map map;
    ck_assert(rki_map_init(&map, 3, 0));
    ck_assert_uint_eq(rki_map_fill(&map, &(struct rki_entries){hashes, values, 3}, 0xf0), 1);
    ck_assert_uint_eq(rki_map_find(&map, 0x1231), 0x57);
    rki_map_destroy(&map);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, finds_what_was_entered_and_nothing_else, 0, 3);
    tcase_add_test(tests, counts_an_entry_that_another_would_hide);
}
