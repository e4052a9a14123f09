#include "study/study_tables.h"

#include <stdlib.h>

#include "core/file.h"
#include "study/comparison.h"

/* Each of these appends a cell with the comma before it. */

static void add_number(gf_text *line, double value)
{
    gf_text_append(line, ",");
    if (isfinite(value)) {
        gf_text_printf(line, "%.9g", value);
    }
}

static void add_words(gf_text *line, const char *words)
{
    gf_text_append(line, ",");
    gf_text_append_csv(line, words);
}

static void add_estimate(gf_text *line, gf_estimate estimate)
{
    add_number(line, estimate.value);
    add_number(line, estimate.interval.low);
    add_number(line, estimate.interval.high);
}

static void start_line(gf_text *line, const char *group, const gf_study_phase *phase,
                       gf_level level)
{
    gf_text_append_csv(line, group);
    add_words(line, phase->label);
    add_words(line, gf_level_names[level]);
}

static void end_line(gf_text *line, gf_file *file)
{
    gf_text_append(line, "\n");
    gf_file_write_text(file, line);
}

static void add_pooled_headings(const gf_study *study, int first, int end, gf_text *line)
{
    for (int i = first; i < end; i++) {
        const char *name = study->measures.items[i].name;
        gf_text_printf(line, ",%s,%s_low,%s_high", name, name, name);
    }
}

static void add_pooled_values(const gf_study *study, const gf_pool *pool, int first, int end,
                              gf_text *line)
{
    for (int i = first; i < end; i++) {
        add_estimate(line, gf_study_estimate(&study->measures.items[i], pool->values[i]));
    }
}

static void append_pool(const gf_study *study, const gf_pool *pool, gf_text *line)
{
    const gf_specimen *specimen = pool->specimen;
    start_line(line, specimen->name, &study->phases[pool->phase], pool->level);
    add_number(line, (double)specimen->field_count);
    add_number(line, (double)pool->n_grains);
    add_number(line, pool->n_counted);
    add_number(line, specimen->is_volume ? NAN : pool->total_size);
    add_number(line, specimen->is_volume ? pool->total_size : NAN);
    add_pooled_values(study, pool, 0, GF_RELEASED_MEASURE_COUNT, line);
    add_words(line, gf_text_string(&pool->caution));
    add_words(line, specimen->group ? specimen->group->name : "");
    add_number(line, (double)specimen->replicate_count);
    add_pooled_values(study, pool, GF_RELEASED_MEASURE_COUNT, study->measures.count, line);
}

gf_status gf_write_pooled_table(const gf_study *study, const char *folder, const char *name,
                                gf_error *error)
{
    gf_status status = GF_OK;
    gf_file file = {0};
    gf_text line = {0};
    GF_TRY(gf_file_create(&file, folder, name, error));
    gf_text_printf(&line, "%sgroup,phase_name,level,n_scans,n_grains,n_counted,area,volume",
                   GF_BYTE_ORDER_MARK);
    add_pooled_headings(study, 0, GF_RELEASED_MEASURE_COUNT, &line);
    gf_text_append(&line, ",caution,treatment,n_independent");
    add_pooled_headings(study, GF_RELEASED_MEASURE_COUNT, study->measures.count, &line);
    end_line(&line, &file);
    for (int64_t i = 0; i < study->specimen_count; i++) {
        for (int64_t k = 0; k < study->specimens[i].pool_count; k++) {
            append_pool(study, &study->specimens[i].pools[k], &line);
            end_line(&line, &file);
        }
    }
done:
    gf_text_free(&line);
    return gf_file_close(&file, status, error);
}

static const char comparison_headings[] =
    "group,phase_name,level,measure,reference,value,value_low,value_high,difference,difference_low,"
    "difference_high,ratio,ratio_low,ratio_high,p_value,p_adjusted,unit_of_replication,caution,"
    "reference_value,reference_low,reference_high,units,n_specimens,n_fields,more_needed";

static void append_comparison(const gf_study *study, const gf_comparison *row, gf_text *line)
{
    const gf_study_measure *measure = &study->measures.items[row->measure];
    start_line(line, row->group->name, &study->phases[row->phase], row->level);
    add_words(line, measure->name);
    add_words(line, study->groups[0].name);
    add_estimate(line, gf_study_estimate(measure, row->own));
    add_estimate(line, row->test.difference);
    add_estimate(line, row->test.ratio);
    add_number(line, row->test.p_value);
    add_number(line, row->p_adjusted);
    add_words(line, gf_replicate_unit_names[gf_comparison_unit(row)]);
    gf_text caution = {0};
    gf_append_comparison_caution(row, &caution);
    add_words(line, gf_text_string(&caution));
    line->failed |= caution.failed;
    gf_text_free(&caution);
    add_estimate(line, gf_study_estimate(measure, row->of_reference));
    add_words(line, measure->column.value->units);
    add_number(line, (double)row->group->specimen_count);
    add_number(line, (double)row->group->field_count);
    add_number(line, gf_more_needed(measure, row->own));
}

gf_status gf_write_comparison_table(const gf_study *study, const char *folder, const char *name,
                                    gf_error *error)
{
    gf_status status = GF_OK;
    gf_file file = {0};
    gf_text line = {0};
    GF_TRY(gf_file_create(&file, folder, name, error));
    gf_text_printf(&line, "%s%s", GF_BYTE_ORDER_MARK, comparison_headings);
    end_line(&line, &file);
    /* The reference goes last, so that the table opens with a comparison. */
    for (int64_t i = 1; i <= study->group_count; i++) {
        const gf_study_group *group = &study->groups[i % study->group_count];
        for (int64_t k = 0; k < group->row_count; k++) {
            append_comparison(study, &group->rows[k], &line);
            end_line(&line, &file);
        }
    }
done:
    gf_text_free(&line);
    return gf_file_close(&file, status, error);
}

static gf_status write_histogram(const gf_study *study, const gf_study_group *group, int phase,
                                 gf_level level, gf_file *file, gf_error *error)
{
    gf_size_histogram fractions = {0};
    gf_text line = {0};
    gf_status status = gf_group_histogram(group, phase, level, &fractions, error);
    for (int i = 0; i < fractions.count; i++) {
        start_line(&line, group->name, &study->phases[phase], level);
        add_number(&line, gf_size_bin_edge(fractions.first + i));
        add_number(&line, gf_size_bin_edge(fractions.first + i + 1));
        add_number(&line, fractions.bins[i].number);
        add_number(&line, fractions.bins[i].size);
        end_line(&line, file);
    }
    gf_text_free(&line);
    free(fractions.bins);
    return status;
}

gf_status gf_write_histogram_table(const gf_study *study, const char *folder, const char *name,
                                   gf_error *error)
{
    gf_status status = GF_OK;
    gf_file file = {0};
    gf_text line = {0};
    GF_TRY(gf_file_create(&file, folder, name, error));
    gf_text_printf(&line,
                   "%sgroup,phase_name,level,diameter_from,diameter_to,number_share,size_share",
                   GF_BYTE_ORDER_MARK);
    end_line(&line, &file);
    for (int64_t i = 0; i < study->group_count; i++) {
        for (int64_t rank = 0; rank < study->phase_count; rank++) {
            for (gf_level level = 0; level < GF_LEVEL_COUNT; level++) {
                GF_TRY(write_histogram(study, &study->groups[i], study->phase_order[rank], level,
                                       &file, error));
            }
        }
    }
done:
    gf_text_free(&line);
    return gf_file_close(&file, status, error);
}
