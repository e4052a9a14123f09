#include <inttypes.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "cli/batch/failures.h"
#include "cli/batch/inputs.h"
#include "cli/batch/label_patterns.h"
#include "cli/batch/messages.h"
#include "cli/batch/names.h"
#include "cli/batch/schedule.h"
#include "cli/batch/summary.h"
#include "cli/console.h"
#include "cli/threads.h"
#include "core/number.h"
#include "draw/choices.h"
#include "grains/analyse.h"
#include "output/outputs.h"
#include "platform/process.h"

static gf_status parse_shard(const cli_arguments *arguments, cli_batch *batch, gf_error *error)
{
    const char *value = cli_value(arguments, "shard");
    if (!value) {
        return GF_OK;
    }
    const char *slash = strchr(value, '/');
    char number[32] = "";
    if (slash) {
        (void)snprintf(number, sizeof number, "%.*s", (int)(slash - value), value);
    }
    if (!slash || !gf_parse_integer(number, &batch->shard) ||
        !gf_parse_integer(slash + 1, &batch->shard_count) || batch->shard < 1 ||
        batch->shard > batch->shard_count) {
        return CLI_BAD_VALUE(arguments, "shard", "K/N with K from 1 to N, such as 2/8", error);
    }
    return GF_OK;
}

static gf_status configure(const cli_arguments *arguments, cli_batch *batch, gf_error *error)
{
    gf_status status = GF_OK;
    batch->output = cli_value(arguments, "output");
    batch->force = cli_switch(arguments, "force");
    batch->dry_run = cli_switch(arguments, "dry-run");
    batch->quiet = cli_switch(arguments, "quiet");
    batch->timings = cli_switch(arguments, "timings");
    gf_settings_init(&batch->settings);
    GF_TRY(cli_apply_settings(arguments, &batch->settings, error));
    batch->settings.outputs = gf_complete_outputs(batch->settings.outputs);
    GF_TRY(cli_check_reading(&batch->settings, error));
    GF_TRY(gf_check_picture_settings(&batch->settings, NULL, error));
    GF_TRY(gf_check_analysis_settings(&batch->settings, error));
    if (batch->settings.export_orientations == GF_EXPORT_DENOISED && !batch->settings.deformation) {
        return GF_FAIL(error, GF_ERROR_ARGUMENT,
                       "`export-orientations=denoised` needs `deformation`");
    }
    GF_TRY(cli_use_threads(arguments, error));
    batch->threads = omp_get_max_threads();
    GF_TRY(cli_real(arguments, "time-limit", 0, 1e9, &batch->time_limit, error));
    GF_TRY(parse_shard(arguments, batch, error));
    if (!batch->output || !*batch->output) {
        status = GF_FAIL(error, GF_ERROR_ARGUMENT, "the output folder is missing: give -o DIR");
    }
done:
    return status;
}

static gf_status plan(const cli_arguments *arguments, cli_batch *batch, gf_error *error)
{
    gf_status status = GF_OK;
    GF_TRY(cli_find_jobs(batch, arguments->operands, arguments->operand_count, error));
    GF_TRY(cli_tell_passed_over(batch, error));
    if (!batch->job_count) {
        return GF_FAIL(error, GF_ERROR_INPUT,
                       "no scans found in %s%s; name a file to learn why it is passed over",
                       arguments->operands[0],
                       arguments->operand_count > 1 ? " or the other folders" : "");
    }
    GF_TRY(cli_name_jobs(batch, error));
    if (!batch->dry_run) {
        GF_TRY(gf_path_make_folders(batch->output, error));
        GF_TRY(gf_may_write(batch->output) ? GF_OK
                                           : GF_PATH_FAIL(error, "write in", batch->output));
        GF_TRY(cli_forget_old_failures(batch, error));
        GF_TRY(cli_note_pending(batch, error));
    }
    cli_batch_keep_shard(batch);
done:
    return status;
}

static void tell_tally(const cli_batch *batch, const cli_tally *tally, double seconds)
{
    if (batch->quiet || (batch->job_count == 1 && !batch->shard_count && !batch->dry_run)) {
        return;
    }
    gf_text line = {0};
    if (batch->shard_count) {
        gf_text_printf(&line, "shard %" PRId64 "/%" PRId64 ", ", batch->shard, batch->shard_count);
    }
    gf_text_printf(&line, "%" PRId64 " scan%s: ", batch->job_count, cli_plural(batch->job_count));
    gf_text_printf(&line, "%" PRId64 " %s, %" PRId64 " %s, %" PRId64 " failed", tally->done,
                   batch->dry_run ? "to run" : "ok", tally->skipped,
                   batch->dry_run ? "to skip" : "skipped", tally->failed);
    int64_t unfinished = batch->job_count - tally->done - tally->skipped - tally->failed;
    if (unfinished) {
        gf_text_printf(&line, ", %" PRId64 " not finished", unfinished);
    }
    if (batch->dry_run) {
        gf_text_append(&line, "; nothing was written");
    } else {
        gf_text_printf(&line, ", in %.1f s", seconds);
    }
    cli_say(CLI_PLAIN, "", "%s", gf_text_string(&line));
    gf_text_free(&line);
}

static gf_status run(const cli_arguments *arguments, gf_error *error)
{
    gf_status status = GF_OK;
    double began = omp_get_wtime();
    cli_batch batch = {0};
    cli_tally tally = {0};
    GF_TRY(configure(arguments, &batch, error));
    if (!batch.dry_run) {
        gf_outlive_readers(); /* the work goes on if the log's reader goes away */
    }
    GF_TRY(plan(arguments, &batch, error));
    status = cli_do_jobs(&batch, &tally, error);
    tell_tally(&batch, &tally, omp_get_wtime() - began);
    if (status == GF_ERROR_CANCELLED) {
        gf_error_set(error, "interrupted; the same command will carry on from here");
    }
    if (!batch.dry_run && !batch.shard_count) {
        cli_summary_counts counts = {0};
        gf_status summary =
            cli_rebuild_summary(batch.output, NULL, batch.quiet ? CLI_TELL_NOTHING : CLI_TELL_STUDY,
                                &counts, status == GF_OK ? error : NULL);
        status = status == GF_OK ? summary : status;
    }
    if (status == GF_OK && tally.failed) {
        status = CLI_ALREADY_TOLD(error);
    }
done:
    cli_batch_clear(&batch);
    return status;
}

static bool takes_any(const gf_setting *setting)
{
    (void)setting;
    return true;
}

const cli_command cli_run_command = {
    .name = "run",
    .summary = "Find the grains of scans, and write results and maps",
    .usage = "INPUT... -o DIR [OPTION...]",
    .description =
        "Finds the grains of each scan and writes its results and maps to DIR/<file stem>/, with "
        "a row in DIR/summary.csv. An INPUT is a file, or a folder or archive that is searched for "
        "scans. A "
        "bad file fails alone, and scans whose results are up to date are skipped.",
    .examples = "  grainfit run scan.ang -o out\n"
                "  grainfit run scans/ -o results/ --config lab.ini\n"
                "  grainfit run scan.ctf -o out --model watson --outputs h5,maps,ctf\n"
                "  grainfit run scans/ -o results/ --labels '{dir}/{stem}_labels.h5:/labels'\n"
                "  grainfit run plain.h5 -o out --euler-dataset /euler --angle-unit degrees \\\n"
                "      --symmetry m-3m --label-dataset /labels\n",
    .options =
        (const cli_option[]){
            {"output", "DIR", "Folder for the results", 'o'},
            CLI_CONFIG_OPTION,
            CLI_THREADS_OPTION,
            {"force", NULL, "Redo scans that are up to date"},
            {"dry-run", NULL, "List what would be done or passed over, and write nothing"},
            {"shard", "K/N", "Take part K of N, counted from 1. Merge them with 'summarize'"},
            {"time-limit", "SECONDS",
             "Fail a scan that takes longer, and go on. 0, the default: no limit"},
            {"timings", NULL, "Print the seconds of each stage on standard output"},
            CLI_QUIET_OPTION,
            {0},
        },
    .takes_setting = takes_any,
    .operand = "INPUT",
    .many_operands = true,
    .run = run,
};
