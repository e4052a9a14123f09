/* Merging goes in rounds. In each, the half of the patches with the cheapest borders may join
 * across them. That is close to the order of a priority queue, and since the patches dwindle
 * geometrically the time is linear. */
#include "grains/verify/merge.h"

#include <gsl/gsl_statistics_float.h>

#include "core/memory.h"
#include "grains/disjoint_sets.h"

/* Where three sub-grains meet, one border may be too short to give evidence. It is kept if both
 * sides have other boundaries and its jump is this many times both the least jump and the noise, or
 * merging would undo those. */
static const float junction_jumps = 1.5F;

enum { LEAST_STRETCH = 1 << 14, BAND_PATCH_POINTS = 32 };

/* The rules of one merging. */
typedef struct rules {
    const gf_mesh *mesh;
    float strictness;
    bool from_points;   /* so the gaps between the means are known */
    int32_t first, end; /* the points that take part */
} rules;

void gf_merger_free(gf_merger *merger)
{
    free(merger->patches);
    free(merger->borders);
    free(merger->spare_borders);
    free(merger->merged_into);
    free(merger->places);
    free(merger->keys);
    gf_groups_free(&merger->by_patch);
    *merger = (gf_merger){0};
}

/* Turns every border to have a < b, and adds up those between the same two patches. */
static gf_status combine_borders(gf_merger *merger, gf_error *error)
{
    gf_status status = GF_OK;
    GF_TRY(GF_RESERVE(merger->keys, merger->key_capacity, merger->border_count, error));
    GF_TRY(GF_RESERVE(merger->spare_borders, merger->spare_capacity, merger->border_count, error));
    for (int64_t k = 0; k < merger->border_count; k++) {
        gf_border *border = &merger->borders[k];
        if (border->a > border->b) {
            *border = gf_border_reversed(*border);
        }
        merger->keys[k] = border->a;
    }
    GF_TRY(gf_groups_sort(&merger->by_patch, merger->keys, merger->border_count,
                          merger->patch_count, error));
    int32_t *place_of = merger->places; /* by b: its border with the latest a that had one */
    for (int32_t p = 0; p < merger->patch_count; p++) {
        place_of[p] = -1;
    }
    gf_border *combined = merger->spare_borders;
    int32_t count = 0;
    for (int64_t k = 0; k < merger->border_count; k++) {
        const gf_border *border = &merger->borders[merger->by_patch.members[k]];
        int32_t place = place_of[border->b];
        if (place >= 0 && combined[place].a == border->a) {
            gf_border_add(&combined[place], border);
        } else {
            place_of[border->b] = count;
            combined[count++] = *border;
        }
    }
    int64_t capacity = merger->spare_capacity;
    merger->spare_borders = merger->borders;
    merger->spare_capacity = merger->border_capacity;
    merger->borders = combined;
    merger->border_capacity = capacity;
    merger->border_count = count;
done:
    return status;
}

static void add_point(gf_merger *merger, const rules *rule, const int32_t *part, int32_t point)
{
    const gf_mesh *mesh = rule->mesh;
    merger->patches[part[point]].size++;
    merger->patches[part[point]].good += mesh->source[point] == point;
    for (int direction = 0; direction < mesh->forward_count; direction++) {
        int32_t other = gf_mesh_neighbours(mesh, point)[direction];
        if (other >= 0 && other < rule->end && part[other] != part[point]) {
            gf_border *border = &merger->borders[merger->border_count++];
            *border = gf_border_of_edge(mesh, point, direction);
            border->a = part[point];
            border->b = part[other];
        }
    }
}

/* Files the borders of each edge between two parts, adding them up whenever they have doubled, so
 * that a large region of few parts takes little memory. */
static gf_status start_patches(gf_merger *merger, const rules *rule, const int32_t *part,
                               int32_t count, gf_error *error)
{
    gf_status status = GF_OK;
    const gf_mesh *mesh = rule->mesh;
    merger->patch_count = count;
    GF_TRY(GF_RESERVE(merger->patches, merger->patch_capacity, count, error));
    GF_TRY(GF_RESERVE(merger->places, merger->place_capacity, count, error));
    GF_TRY(GF_RESERVE(merger->merged_into, merger->merged_capacity, count, error));
    gf_sets_reset(merger->merged_into, count);
    for (int32_t p = 0; p < count; p++) {
        merger->patches[p] = (gf_patch){.part = p};
    }
    merger->border_count = 0;
    for (int32_t i = rule->first; i < rule->end;) {
        int64_t stretch = LEAST_STRETCH + merger->border_count / mesh->forward_count;
        int32_t end = rule->end - i < stretch ? rule->end : i + (int32_t)stretch;
        GF_TRY(GF_RESERVE(merger->borders, merger->border_capacity,
                          merger->border_count + (int64_t)(end - i) * mesh->forward_count, error));
        for (; i < end; i++) {
            add_point(merger, rule, part, i);
        }
        if (!rule->from_points) {
            GF_TRY(combine_borders(merger, error));
        }
    }
done:
    return status;
}

/* How unlike two patches are, in square degrees. The first term is the squared mean step, weighted
 * by the border's length up to about three edges: a long weak border must not outweigh a short
 * strong one. The second is Ward's criterion on the means, which keeps small patches from creeping
 * across a boundary. It fades beyond a dozen points, where means differ by bending alone. */
static float merging_cost(const rules *rule, const gf_border *border, float size_a, float size_b)
{
    float square = gf_turn_dot(border->step, border->step) + border->steep_deg * border->steep_deg;
    float cost = square / (border->length * (1 + 0.3F * border->length));
    if (rule->from_points) {
        float weight = size_a * size_b / (size_a + size_b);
        cost += 1.5F * gf_turn_dot(border->gap, border->gap) * weight /
                (border->length * border->length * (1 + weight * weight / 36));
    }
    return cost;
}

static bool stands(const rules *rule, const gf_patch *patches, const gf_border *border)
{
    int64_t least = rule->mesh->region.result->settings.min_subgrain;
    return patches[border->a].good >= least && patches[border->b].good >= least &&
           gf_cut_stands(rule->mesh, gf_border_measure(rule->mesh, border), rule->strictness);
}

static bool may_go(const rules *rule, const gf_patch *patches, const gf_border *border)
{
    if (!patches[border->a].bounded || !patches[border->b].bounded) {
        return true;
    }
    gf_cut cut = gf_border_measure(rule->mesh, border);
    double least_jump = rule->strictness * rule->mesh->region.result->settings.min_jump_deg;
    return !gf_cut_stands(rule->mesh, cut, rule->strictness) &&
           cut.jump_deg < junction_jumps * fmax(least_jump, rule->mesh->noise_deg);
}

/* Finds each patch's cheapest border that may go, and returns how many patches have one. */
static int32_t choose_borders(gf_merger *merger, const rules *rule)
{
    gf_patch *patches = merger->patches;
    for (int32_t p = 0; p < merger->patch_count; p++) {
        patches[p] = (gf_patch){.size = patches[p].size,
                                .good = patches[p].good,
                                .part = patches[p].part,
                                .best = -1,
                                .cost = INFINITY,
                                .target = -1};
    }
    for (int32_t k = 0; k < merger->border_count; k++) {
        const gf_border *border = &merger->borders[k];
        if (stands(rule, patches, border)) {
            patches[border->a].bounded = patches[border->b].bounded = true;
        }
    }
    int32_t count = 0;
    for (int32_t k = 0; k < merger->border_count; k++) {
        const gf_border *border = &merger->borders[k];
        if (!may_go(rule, patches, border)) {
            continue;
        }
        gf_patch *ends[2] = {&patches[border->a], &patches[border->b]};
        float cost = merging_cost(rule, border, (float)ends[0]->size, (float)ends[1]->size);
        for (int end = 0; end < 2; end++) {
            bool cheaper = cost < ends[end]->cost;
            count += cheaper & (ends[end]->best < 0);
            ends[end]->best = cheaper ? k : ends[end]->best;
            ends[end]->cost = cheaper ? cost : ends[end]->cost;
        }
    }
    return count;
}

/* Of an even draw from the `count` patches that have a border that may go. */
static float median_cost(const gf_merger *merger, int32_t count)
{
    enum { MOST_DRAWN = 64 };
    float drawn[MOST_DRAWN];
    size_t drawn_count = 0;
    int32_t interval = (count + MOST_DRAWN - 1) / MOST_DRAWN;
    for (int32_t p = 0, wait = 0; p < merger->patch_count; p++) {
        if (merger->patches[p].best >= 0 && wait-- == 0) {
            drawn[drawn_count++] = merger->patches[p].cost;
            wait = interval - 1;
        }
    }
    return gsl_stats_float_select(drawn, 1, drawn_count, (drawn_count - 1) / 2);
}

/* A patch joins across its cheapest border if that is cheap enough and leads to a patch no smaller
 * that stays. So no patch draws together the two sides of a boundary that it straddles. The
 * cheapest border of all is that of both its patches, so every round makes progress. */
static void choose_targets(gf_merger *merger, float most_cost)
{
    gf_patch *patches = merger->patches;
    for (int32_t p = 0; p < merger->patch_count; p++) {
        if (patches[p].cost > most_cost || patches[p].target >= 0) {
            continue;
        }
        const gf_border *border = &merger->borders[patches[p].best];
        int32_t target = border->a == p ? border->b : border->a;
        if (patches[p].size > patches[target].size ||
            (patches[target].target >= 0 && patches[target].target != target)) {
            continue;
        }
        patches[p].target = patches[target].target = target;
        patches[p].shift = border->gap / (border->a == p ? border->length : -border->length);
    }
}

static bool is_joining(const gf_patch *patches, int32_t patch)
{
    return patches[patch].target >= 0 && patches[patch].target != patch;
}

/* Carries out the joins: moves the means, renumbers the patches and drops the borders within. */
static void join_patches(gf_merger *merger)
{
    gf_patch *patches = merger->patches;
    int32_t count = 0;
    for (int32_t p = 0; p < merger->patch_count; p++) {
        if (!is_joining(patches, p)) {
            patches[p].number = count++;
            continue;
        }
        gf_patch *target = &patches[patches[p].target];
        target->size += patches[p].size;
        target->good += patches[p].good;
        target->shift -=
            (patches[p].shift + target->shift) * ((float)patches[p].size / (float)target->size);
        merger->merged_into[patches[p].part] = target->part;
    }
    for (int32_t p = 0; p < merger->patch_count; p++) {
        if (is_joining(patches, p)) {
            patches[p].number = patches[patches[p].target].number;
            patches[p].shift += patches[patches[p].target].shift;
        }
    }
    int64_t kept = 0;
    for (int64_t k = 0; k < merger->border_count; k++) {
        gf_border border = merger->borders[k];
        border.gap += (patches[border.b].shift - patches[border.a].shift) * border.length;
        border.a = patches[border.a].number;
        border.b = patches[border.b].number;
        merger->borders[kept] = border;
        kept += border.a != border.b;
    }
    for (int32_t p = 0; p < merger->patch_count; p++) {
        if (!is_joining(patches, p)) {
            patches[patches[p].number] = patches[p];
        }
    }
    merger->border_count = kept;
    merger->patch_count = count;
}

/* Merges until no border may go or `enough` patches are left, and renumbers `part` by patch. */
static gf_status merge(gf_merger *merger, const rules *rule, int32_t *part, int32_t part_count,
                       int32_t enough, gf_error *error)
{
    gf_status status = GF_OK;
    GF_TRY(start_patches(merger, rule, part, part_count, error));
    for (int32_t count; merger->patch_count > enough && (count = choose_borders(merger, rule));) {
        choose_targets(merger, median_cost(merger, count));
        join_patches(merger);
        GF_TRY(combine_borders(merger, error));
    }
    for (int32_t p = 0; p < merger->patch_count; p++) {
        merger->places[merger->patches[p].part] = p;
    }
    for (int32_t i = rule->first; i < rule->end; i++) {
        part[i] = merger->places[gf_sets_root(merger->merged_into, part[i])];
    }
done:
    return status;
}

gf_status gf_merge_band(gf_merger *merger, const gf_mesh *mesh, float strictness, int32_t first,
                        int32_t end, int32_t *part, gf_error *error)
{
    const rules rule = {mesh, strictness, true, first, end};
    gf_sets_reset(part + first, end - first);
    return merge(merger, &rule, part, end - first, (end - first) / BAND_PATCH_POINTS, error);
}

gf_status gf_merge_parts(gf_merger *merger, const gf_mesh *mesh, float strictness,
                         gf_partition *partition, gf_error *error)
{
    gf_status status = GF_OK;
    const rules rule = {mesh, strictness, partition->part_count == mesh->count, 0, mesh->count};
    GF_TRY(merge(merger, &rule, partition->part, partition->part_count, 1, error));
    partition->part_count = merger->patch_count;
    GF_TRY(GF_RESERVE(partition->cuts, partition->cut_capacity, merger->border_count, error));
    partition->cut_count = merger->border_count;
    for (int64_t k = 0; k < merger->border_count; k++) {
        partition->cuts[k] = gf_border_measure(mesh, &merger->borders[k]);
    }
done:
    return status;
}
