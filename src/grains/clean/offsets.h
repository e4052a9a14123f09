/* Moves from a site to others nearby, alike on square grids, hexagonal grids and volumes. Lengths
 * are in steps, so a grid with unequal steps is treated as if they were equal. */
#ifndef GF_GRAINS_CLEAN_OFFSETS_H
#define GF_GRAINS_CLEAN_OFFSETS_H

#include <stddef.h>

#include "scan/grid.h"

/* x counts half steps, so that one offset serves both kinds of row of a hexagonal grid. */
typedef struct gf_offset {
    int x, row, slice;
} gf_offset;

/* A section has 36 offsets of up to sqrt(10) steps. A volume has more within sqrt(5). */
enum { GF_MAX_NEARBY = 80, GF_NEARBY_STEPS = 3, GF_NEARBY_SLICES = 2 };

/* Nearest first, and each odd one is the opposite of the one before. */
typedef struct gf_nearby {
    gf_offset offsets[GF_MAX_NEARBY];
    int direct_count;   /* the first ones: the neighbours of scan/grid.h */
    int touching_count; /* those and the diagonals, whose cells share only a corner or an edge */
    int count;
    int64_t strides[2][GF_MAX_NEARBY]; /* the offsets in indices, from even and from odd rows */
} gf_nearby;

gf_nearby gf_nearby_of(const gf_grid *grid);

/* The distance between rows, in steps. */
static inline double gf_row_pitch(const gf_grid *grid)
{
    return grid->type == GF_GRID_HEXAGONAL ? sqrt(3) / 2 : 1;
}

static inline double gf_offset_dot(const gf_grid *grid, gf_offset a, gf_offset b)
{
    return a.x * b.x / 4.0 + a.row * b.row * gf_row_pitch(grid) * gf_row_pitch(grid) +
           a.slice * b.slice;
}

static inline double gf_offset_length_squared(const gf_grid *grid, gf_offset offset)
{
    return gf_offset_dot(grid, offset, offset);
}

/* The offset of the site nearest to a place, which is given in steps. */
gf_offset gf_offset_nearest(const gf_grid *grid, double x, double y, double z);

static inline gf_offset gf_offset_times(gf_offset offset, int factor)
{
    return (gf_offset){factor * offset.x, factor * offset.row, factor * offset.slice};
}

/* For two offsets of one step. */
static inline bool gf_offsets_are_parallel(gf_offset a, gf_offset b)
{
    return (a.x == b.x && a.row == b.row && a.slice == b.slice) ||
           (a.x == -b.x && a.row == -b.row && a.slice == -b.slice);
}

/* Moves a site. False if that leaves the scan. */
static inline bool gf_site_move(const gf_grid *grid, gf_site *site, gf_offset offset)
{
    int64_t x = 2 * site->col + gf_grid_row_is_shifted(grid, site->row) + offset.x;
    *site = (gf_site){x / 2, site->row + offset.row, site->slice + offset.slice};
    return x >= 0 && (uint64_t)site->row < (uint64_t)grid->rows &&
           (uint64_t)site->slice < (uint64_t)grid->slices &&
           site->col < gf_grid_row_length(grid, site->row);
}

/* The index of the site at an offset from another, or -1 beyond the scan. */
static inline int64_t gf_index_at(const gf_grid *grid, gf_site site, gf_offset offset)
{
    return gf_site_move(grid, &site, offset) ? gf_grid_index(grid, site) : -1;
}

/* The sites around one. */
typedef struct gf_surroundings {
    const gf_grid *grid;
    const gf_nearby *nearby;
    gf_site site;
    int64_t index;
    const int64_t *strides; /* NULL if an offset may lead beyond the scan */
} gf_surroundings;

static inline gf_surroundings gf_surroundings_of(const gf_grid *grid, const gf_nearby *nearby,
                                                 int64_t index)
{
    gf_site site = gf_grid_site(grid, index);
    /* The last column may be padding. */
    bool is_inside = site.col >= GF_NEARBY_STEPS && site.col < grid->cols - 1 - GF_NEARBY_STEPS &&
                     site.row >= GF_NEARBY_STEPS && site.row < grid->rows - GF_NEARBY_STEPS &&
                     (grid->slices == 1 || (site.slice >= GF_NEARBY_SLICES &&
                                            site.slice < grid->slices - GF_NEARBY_SLICES));
    return (gf_surroundings){grid, nearby, site, index,
                             is_inside ? nearby->strides[site.row & 1] : NULL};
}

/* gf_index_at for the nearby offset of that number. */
static inline int64_t gf_index_nearby(const gf_surroundings *around, int offset)
{
    return around->strides
               ? around->index + around->strides[offset]
               : gf_index_at(around->grid, around->site, around->nearby->offsets[offset]);
}

#endif
