/* The maps, tables and columns that `deformation` and `load` add to a result. */
#include "result/topics.h"

const char *const gf_slip_family_names[GF_SLIP_FAMILY_COUNT] = {
    "111",         "110",          "112",     "123",     "basal",   "prismatic",
    "pyramidal_a", "pyramidal_ca", "other_1", "other_2", "other_3", "other_4"};

static const char *const measure_names[GF_BINNED_COUNT] = {
    "gnd_density", "denoised_gos_deg", "schmid_factor", "taylor_factor", "slip_transfer"};

#define MAP(member) #member, GF_H5_FLOAT, offsetof(gf_result, deformation.member)

static const gf_map maps[] = {
    {MAP(denoised_euler), "radian", "Bunge angles without the noise, over the filled map", 3},
    {MAP(gnd_density), "m^-2", "Density of geometrically necessary dislocations"},
    {MAP(gnd_screw_density), "m^-2", "The part of it that is screw; the rest is edge"},
    {MAP(gnd_ca_density), "m^-2", "The part of it that is <c+a>; the rest is <a>"},
};

#define SYSTEM(member, type) GF_COLUMN(gf_slip_system_row, member, type)

static const gf_column system_columns[] = {
    {SYSTEM(id, INT32), "1", "Its row, from 1"},
    {SYSTEM(phase, INT32), "1", "Row of /phases, from 1"},
    {SYSTEM(family, WORD), "", "As in the names of the columns of Schmid factors",
     GF_SLIP_FAMILY_COUNT, gf_slip_family_names},
    {SYSTEM(plane, TEXT), "", "Miller indices of the slip plane", GF_INDICES_SIZE},
    {SYSTEM(direction, TEXT), "", "Those of the slip direction", GF_INDICES_SIZE},
    {SYSTEM(burgers_length, REAL), "angstrom", "Length of the Burgers vector; NaN if unknown"},
};

#define BIN(member, type) GF_COLUMN(gf_deformation_bin, member, type)

static const gf_column bin_columns[] = {
    {BIN(phase, INT32), "1", "Row of /phases, from 1"},
    {BIN(measure, WORD), "", "The map or column that is counted", GF_BINNED_COUNT, measure_names},
    {BIN(from, REAL), "", "Where the bin starts, in that measure's unit"},
    {BIN(to, REAL), "", "Where it ends"},
    {BIN(size, REAL), "", "Area or volume in it; for slip_transfer, boundary length or area"},
    {BIN(share, REAL), "1", "Its fraction of all that has a value"},
};

static const gf_table_kind tables[] = {
    {"slip_systems", "The slip systems that were used for each phase", GF_TABLE_OPTIONAL,
     GF_ROWS(deformation.systems, deformation.system_count, system_columns)},
    {"deformation_histograms", "Distributions of the measures of deformation", GF_TABLE_OPTIONAL,
     GF_ROWS(deformation.bins, deformation.bin_count, bin_columns)},
};

#define REGION(name, member) name, GF_COLUMN_FLOAT, offsetof(gf_region, deformation.member)
#define STATISTIC(name, member)                                                                    \
    name, GF_COLUMN_REAL, offsetof(gf_statistics_row, deformation.member)
#define BOUNDARY(member) #member, GF_COLUMN_FLOAT, offsetof(gf_boundary, deformation.member)

/* NOLINTBEGIN(bugprone-macro-parentheses): a member's name cannot be bracketed */
/* clang-format off */
#define HEADLINE(member, units, description, words) \
    {STATISTIC(#member, member.value), units, description, .title = (words)}, \
    GF_INTERVAL_COLUMNS(gf_statistics_row, #member, deformation.member.interval, units)

#define FAMILY(row, name, family, slip) \
    {row("schmid_" name, family_schmid[GF_SLIP_##family]), "1", "Schmid factor of " slip}
#define FCC_FAMILIES(row) FAMILY(row, "111", 111, "{111}<110>")
#define BCC_FAMILIES(row) \
    FAMILY(row, "110", 110, "{110}<111>"), \
    FAMILY(row, "112", 112, "{112}<111>"), \
    FAMILY(row, "123", 123, "{123}<111>")
#define HCP_FAMILIES(row) \
    FAMILY(row, "basal", BASAL, "{0001}<11-20>"), \
    FAMILY(row, "prismatic", PRISMATIC, "{10-10}<11-20>"), \
    FAMILY(row, "pyramidal_a", PYRAMIDAL_A, "{10-11}<11-20>"), \
    FAMILY(row, "pyramidal_ca", PYRAMIDAL_CA, "{11-22}<11-23>")
#define OTHER_FAMILIES(row) \
    FAMILY(row, "other_1", OTHER_1, "the first family given by its indices"), \
    FAMILY(row, "other_2", OTHER_2, "the second"), \
    FAMILY(row, "other_3", OTHER_3, "the third"), \
    FAMILY(row, "other_4", OTHER_4, "the fourth")
/* clang-format on */
/* NOLINTEND(bugprone-macro-parentheses) */

static const gf_column region_densities[] = {
    {REGION("gnd_density", gnd.total), "m^-2", "Mean of the map gnd_density"},
    {REGION("gnd_edge_density", gnd.edge), "m^-2", "The part of it that is edge"},
    {REGION("gnd_screw_density", gnd.screw), "m^-2", "The part that is screw"},
    {REGION("gnd_floor", gnd_floor), "m^-2", "The least density that shows above its noise"},
    {REGION("denoised_gos_deg", denoised_gos_deg), "degree", "GOS without the noise"},
};
static const gf_column region_ca_densities[] = {
    {REGION("gnd_a_density", gnd.a), "m^-2", "The part of gnd_density that is <a>"},
    {REGION("gnd_ca_density", gnd.ca), "m^-2", "The part that is <c+a>"},
};
static const gf_column region_factors[] = {
    {REGION("schmid_factor", schmid_factor), "1",
     "The largest over all systems of a cubic phase, or else over the first family"},
    {"slip_system", GF_COLUMN_INT32, offsetof(gf_region, deformation.slip_system), "1",
     "The row of /slip_systems that has it, from 1; 0 is none"},
    {REGION("taylor_factor", taylor_factor), "1", "Of a cubic phase, stretched along the load"},
};
static const gf_column region_fcc[] = {FCC_FAMILIES(REGION)};
static const gf_column region_bcc[] = {BCC_FAMILIES(REGION)};
static const gf_column region_hcp[] = {HCP_FAMILIES(REGION)};
static const gf_column region_others[] = {OTHER_FAMILIES(REGION)};

static const gf_column transfer[] = {
    {BOUNDARY(slip_transfer), "1", "Luster and Morris's m' of the best aligned pair of systems"},
};
static const gf_column loaded_transfer[] = {
    {BOUNDARY(loaded_slip_transfer), "1", "That of the two with the largest Schmid factors"},
};

static const gf_column phase_densities[] = {
    HEADLINE(gnd_density, "m^-2", "Mean of the map gnd_density", "GND density"),
    {STATISTIC("gnd_floor", gnd_floor), "m^-2", "The least density that this scan can show"},
    {STATISTIC("gnd_edge_density", gnd_edge_density), "m^-2", "The part of it that is edge"},
    {STATISTIC("gnd_screw_density", gnd_screw_density), "m^-2", "The part that is screw"},
    HEADLINE(gnd_from_kam, "m^-2", "2 KAM / (step b), noise included", "GND from KAM"),
    HEADLINE(recrystallised_share, "1", "Fraction in regions whose denoised GOS is under the limit",
             "Recrystallised fraction by area"),
    HEADLINE(denoised_gos_deg, "degree", "Mean GOS of the regions without the noise, by area",
             "Mean denoised GOS by area"),
    {STATISTIC("noise_deg", noise_deg), "degree", "The noise of a point, about each axis"},
    {STATISTIC("noise_correlation", noise_correlation), "1", "Its correlation between neighbours"},
};
static const gf_column phase_ca_densities[] = {
    {STATISTIC("gnd_a_density", gnd_a_density), "m^-2", "The part of gnd_density that is <a>"},
    {STATISTIC("gnd_ca_density", gnd_ca_density), "m^-2", "The part that is <c+a>"},
};
static const gf_column phase_factors[] = {
    HEADLINE(schmid_factor, "1", "Mean over the regions, by area", "Mean Schmid factor by area"),
    HEADLINE(taylor_factor, "1", "Mean over the regions, by area", "Mean Taylor factor by area"),
};
static const gf_column phase_fcc[] = {FCC_FAMILIES(STATISTIC)};
static const gf_column phase_bcc[] = {BCC_FAMILIES(STATISTIC)};
static const gf_column phase_hcp[] = {HCP_FAMILIES(STATISTIC)};
static const gf_column phase_others[] = {OTHER_FAMILIES(STATISTIC)};

static bool has_densities(const gf_result *result)
{
    return result->settings.deformation;
}

static bool has_ca_densities(const gf_result *result)
{
    return result->deformation.gnd_ca_density;
}

static bool has_load(const gf_result *result)
{
    return result->settings.load[0];
}

static bool has_systems(const gf_result *result)
{
    return has_densities(result) || has_load(result);
}

static bool loads_family(const gf_result *result, gf_slip_family first, gf_slip_family last)
{
    bool found = false;
    for (int64_t i = 0; i < result->deformation.system_count; i++) {
        found |= gf_is_within(result->deformation.systems[i].family, first, last);
    }
    return found && has_load(result);
}

static bool loads_fcc(const gf_result *result)
{
    return loads_family(result, GF_SLIP_111, GF_SLIP_111);
}

static bool loads_bcc(const gf_result *result)
{
    return loads_family(result, GF_SLIP_110, GF_SLIP_123);
}

static bool loads_hcp(const gf_result *result)
{
    return loads_family(result, GF_SLIP_BASAL, GF_SLIP_PYRAMIDAL_CA);
}

static bool loads_others(const gf_result *result)
{
    return loads_family(result, GF_SLIP_OTHER_1, GF_SLIP_OTHER_4);
}

#define COLUMNS(array) (array), GF_COUNT_OF(array)

static const gf_added_columns added[] = {
    {"regions", COLUMNS(region_densities), has_densities},
    {"regions", COLUMNS(region_ca_densities), has_ca_densities},
    {"regions", COLUMNS(region_factors), has_load},
    {"regions", COLUMNS(region_fcc), loads_fcc},
    {"regions", COLUMNS(region_bcc), loads_bcc},
    {"regions", COLUMNS(region_hcp), loads_hcp},
    {"regions", COLUMNS(region_others), loads_others},
    {"boundaries", COLUMNS(transfer), has_systems},
    {"boundaries", COLUMNS(loaded_transfer), has_load},
    {"statistics", COLUMNS(phase_densities), has_densities},
    {"statistics", COLUMNS(phase_ca_densities), has_ca_densities},
    {"statistics", COLUMNS(phase_factors), has_load},
    {"statistics", COLUMNS(phase_fcc), loads_fcc},
    {"statistics", COLUMNS(phase_bcc), loads_bcc},
    {"statistics", COLUMNS(phase_hcp), loads_hcp},
    {"statistics", COLUMNS(phase_others), loads_others},
};

static const char *find_damage(const gf_result *result)
{
    const gf_deformation_findings *found = &result->deformation;
    for (int64_t i = 0; i < found->system_count; i++) {
        if (!gf_is_within(found->systems[i].phase, 1, result->scan.phase_count)) {
            return "/slip_systems";
        }
    }
    for (int64_t i = 0; i < found->bin_count; i++) {
        if (!gf_is_within(found->bins[i].phase, 1, result->scan.phase_count)) {
            return "/deformation_histograms";
        }
    }
    for (int64_t i = 0; i < result->region_count; i++) {
        if (!gf_is_within(result->regions[i].deformation.slip_system, 0, found->system_count)) {
            return "/regions";
        }
    }
    return NULL;
}

const gf_topic gf_deformation_topic = {GF_TOPIC_MAPS(maps), GF_TOPIC_TABLES(tables),
                                       GF_TOPIC_ADDED(added), .find_damage = find_damage};
