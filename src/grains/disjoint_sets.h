/* Union-find over an array of parents, in which each item starts as its own. A set's root is its
 * lowest item, so numbering the roots in order does not depend on the order of the joins. */
#ifndef GF_GRAINS_DISJOINT_SETS_H
#define GF_GRAINS_DISJOINT_SETS_H

#include <stdint.h>

static inline void gf_sets_reset(int32_t *parent, int64_t count)
{
    for (int32_t i = 0; i < count; i++) {
        parent[i] = i;
    }
}

static inline int32_t gf_sets_root(int32_t *parent, int32_t item)
{
    while (parent[item] != item) {
        parent[item] = parent[parent[item]];
        item = parent[item];
    }
    return item;
}

static inline void gf_sets_join(int32_t *parent, int32_t a, int32_t b)
{
    a = gf_sets_root(parent, a);
    b = gf_sets_root(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
}

/* Replaces each parent by the number of its set, from 0, and returns how many there are. An item
 * with a negative parent is in no set and keeps it. */
static inline int32_t gf_sets_number(int32_t *parent, int64_t count)
{
    int32_t set_count = 0;
    for (int32_t i = 0; i < count; i++) {
        if (parent[i] >= 0) {
            parent[i] = parent[i] == i ? set_count++ : parent[parent[i]];
        }
    }
    return set_count;
}

#endif
