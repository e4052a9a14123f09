#include "grains/clean/flicker.h"

#include <omp.h>

#include "core/memory.h"
#include "grains/clean/bands.h"
#include "grains/groups.h"

enum {
    MAX_FAMILIES = 12, /* of a host, founded by its largest guests */
    MIN_HOST_POINTS = 10,
    MIN_LONE_POINTS = 4,
    MIN_ISLANDS = 5,
    MIN_HOSTS = 3, /* that flicker alike, for a pseudo-symmetry of the whole scan */
    MAX_PSEUDO_SYMMETRIES = 16,
    ISLAND_POINTS = 16 /* a fragment below this size is an island */
};

/* Flicker comes in patches, so its rate is taken to be at least this. */
static const double min_rate = 0.14;

/* The same for a pseudo-symmetry of the whole scan, which is hardly ever real. */
static const double pseudo_symmetric_rate = 0.3;

static const double misorientation_tolerance = 4 * GF_DEGREE;

/* What is known of a fragment that is not solid. */
typedef struct guest {
    int32_t host, votes; /* by Boyer and Moore's majority vote */
    int32_t lone_points;
    int32_t host_point; /* index of one beside it */
    int32_t founder;    /* of its family; 0 for none */
    int32_t band_points;
    /* Of a founder's family: */
    double rate;     /* of its flicker; 0 if there is none */
    bool is_counted; /* among the scan's misorientations: it flickers, or could be a region */
} guest;

enum fate { UNDECIDED, IN_BAND, BESIDE_BAND, REMOVED };

typedef struct search {
    gf_fragments *fragments;
    guest *guests; /* by fragment */
    gf_groups by_host;
    gf_rays rays;
    uint8_t *fates; /* by doubtful point */
} search;

/* Votes for the fragment's host, and counts the point if it is lone: among others on three sides,
 * with its own on none, and no link in a diagonal line. A neighbour that is a gap gives way to the
 * next, so that holes in a twin do not make its points look lone. */
static void visit_point(search *job, int32_t index, int32_t own)
{
    const gf_fragments *fragments = job->fragments;
    const gf_nearby *nearby = &fragments->nearby;
    const uint8_t *phase = fragments->result->scan.phase;
    guest *self = &job->guests[own];
    gf_site site = gf_grid_site(fragments->grid, index);
    int others = 0, own_direct = 0, own_diagonal = 0;
    for (int k = 0; k < nearby->direct_count; k++) {
        gf_sighting seen = gf_look_along(fragments, site, nearby->offsets[k], 1);
        own_direct += seen.id == own;
        if (!seen.id || seen.id == own || phase[seen.index] != phase[index]) {
            continue;
        }
        others++;
        int32_t size = fragments->list[seen.id].size;
        if (size > fragments->list[own].size && size >= MIN_HOST_POINTS) {
            self->host = self->votes ? self->host : seen.id;
            self->votes += self->host == seen.id ? 1 : -1;
            self->host_point = self->host == seen.id ? (int32_t)seen.index : self->host_point;
        }
    }
    for (int k = nearby->direct_count; k < nearby->touching_count && !own_direct; k++) {
        own_diagonal += gf_look_along(fragments, site, nearby->offsets[k], 2).id == own;
    }
    self->lone_points += others >= 3 && !own_direct && own_diagonal < 2;
}

/* Votes depend on their order, so all the points of a fragment go to one thread. */
static void visit_points(search *job)
{
    enum { IDS_IN_TURN = 512 };
    const gf_fragments *fragments = job->fragments;
#pragma omp parallel
    {
        const uint32_t thread = (uint32_t)omp_get_thread_num(),
                       count = (uint32_t)omp_get_num_threads();
        for (int64_t i = 0; i < fragments->doubtful_count; i++) {
            int32_t id = gf_fragment_at(fragments, fragments->doubtful[i]);
            if ((uint32_t)id / IDS_IN_TURN % count == thread && id &&
                !gf_is_solid(&fragments->list[id])) {
                visit_point(job, fragments->doubtful[i], id);
            }
        }
    }
}

/* The largest guest that has no family yet founds one. Returns it, or 0. */
static int32_t found_family(search *job, const int32_t *ids, int32_t count, int tries)
{
    const gf_fragments *fragments = job->fragments;
    int32_t founder = 0;
    for (int32_t i = 0; i < count; i++) {
        bool is_larger = fragments->list[ids[i]].size > fragments->list[founder].size;
        founder = is_larger && !job->guests[ids[i]].founder ? ids[i] : founder;
    }
    /* Single points are mostly wild, and are not worth many tries. */
    if (!founder || (fragments->list[founder].size == 1 && tries >= 3)) {
        return 0;
    }
    for (int32_t i = 0; i < count; i++) {
        if (!job->guests[ids[i]].founder &&
            gf_points_agree(fragments, fragments->list[founder].first,
                            fragments->list[ids[i]].first, fragments->cosine)) {
            job->guests[ids[i]].founder = founder;
        }
    }
    return founder;
}

static const gf_symmetry *symmetry_of(const search *job, int32_t id)
{
    const gf_fragments *fragments = job->fragments;
    return &fragments->symmetries[fragments->result->scan.phase[fragments->list[id].first]];
}

static double flicker_rate(const search *job, int32_t id)
{
    return job->guests[job->guests[id].founder].rate;
}

static gf_quat rotation_between(const search *job, int64_t from, int64_t to)
{
    const gf_result *result = job->fragments->result;
    return gf_misorientation(&job->fragments->symmetries[result->scan.phase[to]],
                             gf_float_quats_at(result->orientations, from),
                             gf_float_quats_at(result->orientations, to));
}

static gf_quat rotation_from_host(const search *job, int32_t id)
{
    return rotation_between(job, job->guests[id].host_point, job->fragments->list[id].first);
}

/* Independent flicker leaves over 3% of its points alone at any rate up to a half. Flicker that
 * comes only in clumps shows as islands instead. */
static void judge_family(search *job, int32_t host, int32_t founder)
{
    const int32_t *ids = gf_group_members(&job->by_host, host);
    double points = 0;
    double lone_points = 0;
    int64_t islands = 0;
    for (int32_t i = 0; i < gf_group_size(&job->by_host, host); i++) {
        if (job->guests[ids[i]].founder == founder) {
            int32_t size = job->fragments->list[ids[i]].size;
            points += size;
            lone_points += job->guests[ids[i]].lone_points;
            islands += size < ISLAND_POINTS;
        }
    }
    double rate = islands >= MIN_ISLANDS ? min_rate : 0;
    if (lone_points >= MIN_LONE_POINTS && lone_points >= 0.02 * points) {
        rate = fmin(fmax(points / (points + job->fragments->list[host].size), min_rate), 0.5);
    }
    job->guests[founder].rate = rate;
    job->guests[founder].is_counted =
        rate > 0 || job->fragments->list[founder].size >= GF_FEW_POINTS;
}

static void judge_guests(search *job, int32_t host)
{
    const int32_t *ids = gf_group_members(&job->by_host, host);
    int32_t count = gf_group_size(&job->by_host, host);
    int32_t founder = 0;
    for (int tries = 0; tries < MAX_FAMILIES && (founder = found_family(job, ids, count, tries));
         tries++) {
        judge_family(job, host, founder);
    }
}

/* A solid fragment is surely real. It stands in the count of misorientations as a family that does
 * not flicker, with a solid neighbour above its first point for a host. */
static void sample_boundary(search *job, int32_t id)
{
    const gf_fragments *fragments = job->fragments;
    const uint8_t *phase = fragments->result->scan.phase;
    int32_t first = fragments->list[id].first;
    gf_sighting seen = gf_look_along(fragments, gf_grid_site(fragments->grid, first),
                                     gf_offset_nearest(fragments->grid, 0, -1, 0), 3);
    if (seen.id != id && gf_is_solid(&fragments->list[seen.id]) &&
        phase[seen.index] == phase[first]) {
        job->guests[id].host_point = (int32_t)seen.index;
        job->guests[id].is_counted = true;
    }
}

static bool are_alike(const gf_symmetry *symmetry, gf_quat misorientation, gf_quat target)
{
    return fabs(gf_quat_angle(misorientation) - gf_quat_angle(target)) < misorientation_tolerance &&
           gf_quat_dot(gf_misorientation_nearest(symmetry, misorientation, target), target) >
               cos(misorientation_tolerance / 2);
}

/* Makes flicker of each fragment that has this misorientation to a larger neighbour. At the rim of
 * a grain, that need not be its host. */
static void mark_as_flicker(search *job, const gf_symmetry *symmetry, gf_quat target)
{
    const gf_fragments *fragments = job->fragments;
    for (int64_t i = 0; i < fragments->doubtful_count; i++) {
        int32_t index = fragments->doubtful[i];
        int32_t id = gf_fragment_at(fragments, index);
        const gf_fragment *own = &fragments->list[id];
        if (own->size < 2 || gf_is_solid(own) || symmetry_of(job, id) != symmetry ||
            flicker_rate(job, id) >= pseudo_symmetric_rate) {
            continue;
        }
        gf_site site = gf_grid_site(fragments->grid, index);
        for (int k = 0; k < fragments->nearby.direct_count; k++) {
            gf_sighting seen = gf_look_along(fragments, site, fragments->nearby.offsets[k], 1);
            if (fragments->list[seen.id].size > own->size &&
                symmetry_of(job, seen.id) == symmetry &&
                are_alike(symmetry, rotation_between(job, seen.index, index), target)) {
                guest *self = &job->guests[id];
                self->founder = self->founder ? self->founder : id;
                job->guests[self->founder].rate = pseudo_symmetric_rate;
                break;
            }
        }
    }
}

/* Moves the families that lie to their hosts as the first does to the front, and counts them. */
static int32_t gather_alike(const search *job, int32_t *founders, int32_t count)
{
    const gf_symmetry *symmetry = symmetry_of(job, founders[0]);
    gf_quat target = rotation_from_host(job, founders[0]);
    int32_t alike = 1;
    for (int32_t i = 1; i < count; i++) {
        int32_t id = founders[i];
        if (symmetry_of(job, id) == symmetry &&
            are_alike(symmetry, rotation_from_host(job, id), target)) {
            founders[i] = founders[alike];
            founders[alike++] = id;
        }
    }
    return alike;
}

/* A small grain holds too little flicker to show that it recurs. But a misorientation that is
 * flicker in three quarters of the places where it occurs is taken for flicker in the rest. That of
 * a common twin is not. `founders` has room for every fragment. */
static void spread_pseudo_symmetries(search *job, int32_t *founders)
{
    int32_t count = 0;
    for (int32_t id = 1; id < job->fragments->count; id++) {
        founders[count] = id;
        count += job->guests[id].is_counted;
    }
    for (int tries = 0; tries < MAX_PSEUDO_SYMMETRIES; tries++) {
        int32_t first = 0;
        while (first < count && !(job->guests[founders[first]].rate > 0)) {
            first++;
        }
        if (first == count) {
            return;
        }
        int32_t leader = founders[first];
        founders[first] = founders[0];
        founders[0] = leader;
        int32_t alike = gather_alike(job, founders, count);
        int32_t flickering = 0;
        for (int32_t i = 0; i < alike; i++) {
            flickering += job->guests[founders[i]].rate > 0;
        }
        if (flickering >= MIN_HOSTS && 4 * flickering > 3 * alike) {
            mark_as_flicker(job, symmetry_of(job, leader), rotation_from_host(job, leader));
        }
        founders += alike;
        count -= alike;
    }
}

static bool touches_band(const gf_fragments *fragments, int32_t index, int32_t own)
{
    gf_site site = gf_grid_site(fragments->grid, index);
    int count = 0;
    for (int k = 0; k < fragments->nearby.touching_count; k++) {
        count += gf_look_along(fragments, site, fragments->nearby.offsets[k], 0).id == own;
    }
    return count >= 2;
}

/* Of a flickering family, bands stay, and so do the points that touch two of a band's, which a
 * straight ray misses where the band steps sideways or ends. */
static bool remove_points(search *job)
{
    gf_fragments *fragments = job->fragments;
    uint8_t *cleaned = fragments->result->cleaned;
    for (int64_t i = 0; i < fragments->doubtful_count; i++) {
        job->guests[gf_fragment_at(fragments, fragments->doubtful[i])].band_points +=
            job->fates[i] == IN_BAND;
    }
    for (int64_t i = 0; i < fragments->doubtful_count; i++) {
        int32_t id = gf_fragment_at(fragments, fragments->doubtful[i]);
        if (flicker_rate(job, id) > 0 &&
            (job->fates[i] != IN_BAND || job->guests[id].band_points < GF_FEW_POINTS)) {
            cleaned[fragments->doubtful[i]] = GF_CLEANED_FLICKER;
            job->fates[i] = REMOVED;
        }
    }
    bool found = false;
    for (int64_t i = 0; i < fragments->doubtful_count; i++) {
        int32_t index = fragments->doubtful[i];
        int32_t id = fragments->id_of[fragments->result->region_id[index]];
        if (job->fates[i] != REMOVED) {
            continue;
        }
        if (job->guests[id].band_points && touches_band(fragments, index, id)) {
            job->fates[i] = BESIDE_BAND;
        } else {
            fragments->list[id].size--;
            found = true;
        }
    }
    for (int64_t i = 0; i < fragments->doubtful_count; i++) {
        if (job->fates[i] == BESIDE_BAND) {
            cleaned[fragments->doubtful[i]] = GF_CLEANED_UNTOUCHED;
        }
    }
    return found;
}

gf_status gf_remove_flicker(gf_fragments *fragments, bool *found, gf_error *error)
{
    gf_status status = GF_OK;
    search job = {.fragments = fragments};
    int32_t *ids = NULL; /* scratch: hosts, then founders */
    GF_TRY(GF_NEW_ZEROED(job.guests, fragments->count, error));
    GF_TRY(GF_NEW(job.fates, fragments->doubtful_count, error));
    GF_TRY(GF_NEW(ids, fragments->count, error));
    gf_aim_rays(fragments->grid, &job.rays);
    visit_points(&job);
    for (int32_t id = 0; id < fragments->count; id++) {
        ids[id] = job.guests[id].host;
    }
    GF_TRY(gf_groups_sort(&job.by_host, ids, fragments->count, fragments->count, error));
#pragma omp parallel
    {
#pragma omp for schedule(dynamic, 256)
        for (int32_t host = 1; host < fragments->count; host++) {
            judge_guests(&job, host);
            if (gf_is_solid(&fragments->list[host])) {
                sample_boundary(&job, host);
            }
        }
#pragma omp single
        spread_pseudo_symmetries(&job, ids);
#pragma omp for schedule(dynamic, 256)
        for (int64_t i = 0; i < fragments->doubtful_count; i++) {
            int32_t index = fragments->doubtful[i];
            double rate = flicker_rate(&job, gf_fragment_at(fragments, index));
            job.fates[i] = rate > 0 && gf_lies_in_band(fragments, &job.rays, index, rate)
                               ? IN_BAND
                               : UNDECIDED;
        }
    }
    *found = remove_points(&job);
done:
    free(ids);
    free(job.guests);
    free(job.fates);
    gf_groups_free(&job.by_host);
    return status;
}
