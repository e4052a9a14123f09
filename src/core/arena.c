#include "core/arena.h"

#include <string.h>

#include "core/assertion.h"

enum { ALIGNMENT = 8 };

struct gf_arena_block {
    struct gf_arena_block *older;
    _Alignas(ALIGNMENT) char bytes[GF_ARENA_BLOCK_BYTES];
};

static void *take(gf_arena *arena, size_t size)
{
    if (!arena->newest || size > GF_ARENA_BLOCK_BYTES - arena->used) {
        struct gf_arena_block *block = gf_allocate(1, sizeof *block);
        if (!block) {
            return NULL;
        }
        block->older = arena->newest;
        *arena = (gf_arena){block, 0};
    }
    arena->used += size;
    return arena->newest->bytes + arena->used - size;
}

void *gf_arena_copy(gf_arena *arena, const void *item, size_t size)
{
    GF_ASSERT(size <= GF_ARENA_BLOCK_BYTES);
    void *copy = NULL;
#pragma omp critical(gf_arena)
    copy = take(arena, (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT);
    return copy ? memcpy(copy, item, size) : NULL;
}

void gf_arena_free(gf_arena *arena)
{
    while (arena->newest) {
        struct gf_arena_block *block = arena->newest;
        arena->newest = block->older;
        free(block);
    }
    arena->used = 0;
}
