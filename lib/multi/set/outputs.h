/*
 * From the longest match at a start to all the matches there, which are called its outputs: itself,
 * the shorter matches and the duplicates of each, in the order of their indices.
 */
#ifndef RKI_MULTI_OUTPUTS_H
#define RKI_MULTI_OUTPUTS_H

#include <rk/scan.h>

#include "multi/set/patterns.h"

/* So many outputs can be read from the start of any list, whatever its length. */
enum { RKI_OUTPUTS_READ = 4 };

struct rki_output {
    uint32_t len, index;
};

/* Each node's outputs, ready to be copied. */
struct rki_outputs {
    /*
     * NULL if the set is leftmost or no start can have two matches. Otherwise the list of node i
     * runs from starts[i] up to starts[i + 1], and is empty if it was too long to keep.
     */
    uint32_t *starts;
    struct rki_output *lists;
    size_t most_at_one_start;
    size_t memory;
};

/* Takes about `budget` bytes at most, and 4 for each node at least. False: no memory. */
bool rki_outputs_build(struct rki_outputs *outputs, const struct rki_patterns *patterns,
                       size_t budget);

void rki_outputs_destroy(struct rki_outputs *outputs);

/* A node's outputs, in order. */
struct rki_output_list {
    const struct rki_output *outputs;
    size_t count; /* 0 if the list was too long to keep */
};

RKI_INLINE struct rki_output_list rki_outputs_kept(const struct rki_outputs *outputs, uint32_t node)
{
    return (struct rki_output_list){outputs->lists + outputs->starts[node],
                                    outputs->starts[node + 1] - outputs->starts[node]};
}

/* These three follow the links from a node whose list was not kept, in O(1) for each output. */

uint64_t rki_outputs_count(const struct rki_patterns *patterns, uint32_t node);

/* The node of the output with the lowest index. */
uint32_t rki_outputs_first(const struct rki_patterns *patterns, uint32_t node);

/* `room` holds twice the most outputs at one start. */
struct rki_output_list rki_outputs_gather(const struct rki_patterns *patterns, uint32_t node,
                                          struct rki_output *room);

#endif
