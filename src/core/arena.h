/* Many small items that are freed together. */
#ifndef GF_CORE_ARENA_H
#define GF_CORE_ARENA_H

#include "core/memory.h"

enum { GF_ARENA_BLOCK_BYTES = 1 << 16 };

/* Start from {0}. */
typedef struct gf_arena {
    struct gf_arena_block *newest;
    size_t used; /* bytes of that block */
} gf_arena;

/* A copy that never moves, aligned for doubles and pointers; NULL for want of memory. An item is at
 * most a block long. Threads may call this together. */
void *gf_arena_copy(gf_arena *arena, const void *item, size_t size) GF_CHECKED;

void gf_arena_free(gf_arena *arena);

#endif
