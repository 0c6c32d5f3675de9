/* bake-slurm: one bake as a Slurm job array, and a merge that waits for it. It checks the bake as
 * bake-ao would, finds which shards are missing or stale, and submits only those. */

#include "core/memory.h"
#include "jobs/ao/shards.h"
#include "tools/cli/options.h"
#include "tools/cli/tool.h"
#include "tools/slurm/process.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct slurm_work {
    uint32_t shard_count;
    const char *folder;
    bake_list sbatch_options;
    bool wait;

    bake_job *job;
    /* The bake, as a job that is checked but never run here; and its options as they were given. */
    bake_job *bake;
    ao_args args;
    bake_output_plan plan;
    /* The bake as its shards record it. */
    bake_bytes record;
    /* The path of a shard, up to its number. */
    bake_bytes stem;
    /* The name of the Slurm jobs. It follows from the folder, so that a later run finds them. */
    char name[16];
} slurm_work;

static const char *text_of(const bake_bytes *bytes) {
    return bytes->failed || !bytes->data ? "" : (const char *)bytes->data;
}

/* The bake's options are checked here, and not an hour later on the farm. */
static bool check_bake(slurm_work *work) {
    bake_job *job = work->job;
    ao_work bake = {work->args, .job = job};
    if (work->args.shard) {
        return BAKE_MISUSE(job, "omit --shard, which each task is given");
    }
    if (!ao_check_args(&bake, &work->bake->inputs)) {
        return false;
    }
    if (!work->args.paths[BAKE_MAP_AO]) {
        return BAKE_MISUSE(job, "name an output with -o");
    }
    if (!bake_file_exists(bake.args.input, NULL)) {
        return bake_fail_errno(&job->err, bake.args.input, errno);
    }
    work->plan = bake.plan;
    const bool is_split = bake.plan.by_material || bake.plan.by_tile;
    bool ok = bake_job_depend_on(job, bake.args.input);
    for (size_t i = 0; ok && !is_split && i < bake_map_kind_count; i++) {
        ok = !work->args.paths[i] || bake_file_check_writable(work->args.paths[i], NULL, &job->err);
    }
    ao_record_job(&work->record, &work->args, &bake);
    return ok && bake_bytes_check(&work->record, &job->err);
}

/* A shard's name tells bake-ao what the output's name would. */
static void add_shard_name(bake_bytes *stem, const bake_output_plan *plan) {
    const char *const endings[BAKE_PRODUCTS] = {
        [BAKE_PRODUCT_CAGE] = ".cage", [BAKE_PRODUCT_GLTF] = ".glb"};
    bake_bytes_print(stem, "/part%s%s%s.", plan->by_material ? "{material}" : "",
                     plan->by_tile ? "{udim}" : "",
                     endings[plan->product] ? endings[plan->product] : "");
}

static bool make_folder(slurm_work *work) {
    const char *output = work->args.paths[BAKE_MAP_AO];
    bake_error *err = &work->job->err;
    bake_bytes_print(&work->stem, "%s%s", work->folder ? work->folder : output,
                     work->folder ? "" : ".shards");
    const char *folder = text_of(&work->stem);
    const bool ok =
        (!strchr(folder, '\\') ||
         BAKE_FAIL(err, UNSUPPORTED,
                   "%s: Slurm cannot log to a folder with a backslash in its path", folder)) &&
        (mkdir(folder, 0777) == 0 || errno == EEXIST ||
         BAKE_FAIL(err, CANNOT_OPEN, "%s: %s", folder, strerror(errno)));
    add_shard_name(&work->stem, &work->plan);
    return ok && bake_bytes_check(&work->stem, err);
}

/* Two submissions would write over each other's parts. */
static bool check_idle(slurm_work *work) {
    bake_error *err = &work->job->err;
    const char *stem = text_of(&work->stem);
    char folder[PATH_MAX];
    char whole[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s", (int)(strrchr(stem, '/') - stem), stem);
    if (!realpath(folder, whole)) {
        return BAKE_FAIL(err, CANNOT_OPEN, "%s: %s", folder, strerror(errno));
    }
    uint32_t hash = 0;
    for (const char *at = whole; *at; at++) {
        hash = bake_hash(hash, (uint8_t)*at);
    }
    (void)snprintf(work->name, sizeof work->name, "bake-%08x", hash);
    bake_bytes words = {0};
    bake_bytes answer = {0};
    bake_bytes_print(&words, "squeue%c--noheader%c--all%c--format=%%F%c--name=%s%c", 0, 0, 0, 0,
                     work->name, 0);
    bake_bytes_print(&words, "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED%c", 0);
    const bool ok =
        bake_bytes_check(&words, err) && slurm_run(&answer, &words, err) &&
        bake_bytes_check(&answer, err) &&
        (answer.size == 0 ||
         BAKE_FAIL(
             err, UNSUPPORTED,
             "%s: earlier jobs are still baking there; wait, or end them with 'scancel --name=%s'",
             folder, work->name));
    bake_bytes_free(&words);
    bake_bytes_free(&answer);
    return ok;
}

/* `known` keeps the last listing that was found current, so that the inputs are read only once. */
static bool is_done(const slurm_work *work, uint32_t number, bake_bytes *known) {
    bake_bytes path = {0};
    bake_bytes file = {0};
    bake_shard shard = {0};
    bake_error ignored;
    bake_bytes_print(&path, "%s%u", text_of(&work->stem), number);
    const bool done = bake_file_read(&file, text_of(&path), NULL, &ignored) &&
                      bake_shard_decode(&shard, &file, &ignored) && shard.number == number &&
                      shard.count == work->shard_count &&
                      bake_bytes_equal(&shard.job, &work->record) &&
                      (bake_bytes_equal(&shard.listing, known) || bake_shard_is_current(&shard));
    if (done) {
        bake_bytes_cut(known, 0);
        bake_bytes_add(known, shard.listing.data, shard.listing.size);
    }
    bake_bytes_free(&shard.job);
    bake_bytes_free(&file);
    bake_bytes_free(&path);
    return done;
}

/* Appends the numbers of the missing shards as sbatch's --array takes them, and returns how many.
 */
static uint32_t list_missing(bake_bytes *ranges, const slurm_work *work) {
    bake_bytes known = {0};
    uint32_t count = 0;
    for (uint32_t number = 1, run = 0; number <= work->shard_count + 1; number++) {
        if (number <= work->shard_count && !is_done(work, number, &known)) {
            run++;
        } else if (run) {
            bake_bytes_print(ranges, "%s%u-%u", count ? "," : "", number - run, number - 1);
            count += run;
            run = 0;
        }
    }
    bake_bytes_free(&known);
    return count;
}

static void start_command(bake_bytes *command, const char *job) {
    bake_bytes_print(command, "exec ");
    slurm_quote_sibling(command, job);
    bake_bytes_print(command, " -j \"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}\"");
}

static void shard_command(bake_bytes *command, const slurm_work *work) {
    start_command(command, "bake-ao");
    bake_bytes_print(command, " --shard \"$SLURM_ARRAY_TASK_ID/%u\"", work->shard_count);
    BAKE_EACH_TEXT(setting, &work->bake->given_settings) {
        slurm_quote(command, " --", setting);
    }
    /* This comes later than the bake's own output, and so replaces it. */
    slurm_quote(command, " --output=", text_of(&work->stem));
    bake_bytes_print(command, "\"$SLURM_ARRAY_TASK_ID\"");
    slurm_quote(command, " -- ", work->bake->inputs.items[0]);
}

/* The merge is given the shards that are there, so that it names all those that are not. */
static void merge_command(bake_bytes *command, const slurm_work *work) {
    slurm_quote(command, "stem=", text_of(&work->stem));
    bake_bytes_print(
        command,
        "; for i in $(seq %u); do [ ! -e \"$stem$i\" ] || set -- \"$@\" \"$stem$i\"; done; "
        "[ $# != 0 ] || { echo 'every shard is missing'; exit 1; }; ",
        work->shard_count);
    start_command(command, "bake-merge");
    for (size_t i = 0; i < bake_map_kind_count; i++) {
        if (work->args.paths[i]) {
            bake_bytes_print(command, " --%s", bake_map_kinds[i].option);
            slurm_quote(command, "=", work->args.paths[i]);
        }
    }
    bake_bytes_print(command, " -- \"$@\"");
}

/* `words` has those that are this job's own. Gives the job's number, or 0 if none was submitted. */
static bool submit(unsigned long *id, const slurm_work *work, const bake_bytes *words,
                   const char *log, const bake_bytes *command) {
    bake_bytes all = {0};
    bake_bytes answer = {0};
    bake_bytes_print(&all, "sbatch%c--parsable%c--job-name=%s%c--output=", 0, 0, work->name, 0);
    for (const char *at = text_of(&work->stem); *at; at++) {
        bake_bytes_add(&all, *at == '%' ? "%%" : at, 1U + (*at == '%'));
    }
    bake_bytes_print(&all, "%s.log%c", log, 0);
    if (work->job->run.thread_count) {
        bake_bytes_print(&all, "--cpus-per-task=%u%c", work->job->run.thread_count, 0);
    }
    for (size_t i = 0; i < work->sbatch_options.count; i++) {
        bake_bytes_print(&all, "%s%c", work->sbatch_options.items[i], 0);
    }
    bake_bytes_add(&all, words->data, words->size);
    bake_bytes_print(&all, "--wrap=%s%c", text_of(command), 0);
    bake_error *err = &work->job->err;
    const bool ok = bake_bytes_check(words, err) && bake_bytes_check(command, err) &&
                    bake_bytes_check(&all, err) && slurm_run(&answer, &all, err);
    *id = strtoul(text_of(&answer), NULL, 10);
    bake_bytes_free(&all);
    bake_bytes_free(&answer);
    return ok && (*id || BAKE_FAIL(err, UNSUPPORTED, "sbatch gave no job's number"));
}

/* The merge runs however the tasks end, so that no job is left waiting for ever. */
static bool submit_all(const slurm_work *work) {
    bake_bytes words[2] = {{0}};
    bake_bytes commands[2] = {{0}};
    unsigned long ids[2] = {0};
    bake_bytes_print(&words[0], "--array=");
    const uint32_t count = list_missing(&words[0], work);
    bake_bytes_add_u8(&words[0], 0);
    shard_command(&commands[0], work);
    merge_command(&commands[1], work);
    bool ok = count == 0 || submit(&ids[0], work, &words[0], "%a", &commands[0]);
    if (count) {
        bake_bytes_print(&words[1], "--dependency=afterany:%lu%c", ids[0], 0);
    }
    if (work->wait) {
        bake_bytes_print(&words[1], "--wait%c", 0);
    }
    ok = ok && submit(&ids[1], work, &words[1], "merge", &commands[1]);
    if (!ok && ids[1]) {
        bake_bytes log = {0};
        bake_bytes text = {0};
        bake_bytes_print(&log, "%smerge.log", text_of(&work->stem));
        (void)bake_file_read(&text, text_of(&log), NULL, &work->job->err);
        bake_error_set(&work->job->err, BAKE_ERROR_CANNOT_OPEN,
                       "%s: the merge failed; run this again to do what is missing\n%s",
                       text_of(&log), text_of(&text));
        bake_bytes_free(&log);
        bake_bytes_free(&text);
    }
    if (ok && !work->wait && !work->job->quiet) {
        bake_job_print(work->job, "%lu\n", ids[1]);
    }
    bake_job_count(work->job, "submitted_shards", count);
    bake_job_count(work->job, "array_job", ids[0]);
    bake_job_count(work->job, "merge_job", ids[1]);
    for (size_t i = 0; i < 2; i++) {
        bake_bytes_free(&words[i]);
        bake_bytes_free(&commands[i]);
    }
    return ok;
}

/* The words from "bake-ao" on are that tool's command line. */
static bool parse_bake(slurm_work *work) {
    bake_job *job = work->job;
    const bake_list *words = &job->inputs;
    /* getopt_long reorders this array, but does not change the words. */
    char **argv = bake_duplicate((const void *)words->items, words->count, sizeof *argv, &job->err);
    if (!argv || !bake_job_create_ao(&work->bake, &job->err)) {
        free((void *)argv);
        return false;
    }
    bake_job *bake = work->bake;
    cli_requests requests;
    cli_fault fault = {{{0}}};
    const bool is_parsed = cli_parse(&requests, bake, (int)words->count, argv, &fault) &&
                           bake_job_prepare(bake, &fault.err);
    free((void *)argv);
    if (!is_parsed) {
        bake_error_set(&job->err, cli_fault_cause(&fault), "bake-ao: %s", fault.err.message);
        return bake_job_check_usage(job, false);
    }
    if (requests.help || requests.version || bake->depfile || bake->report ||
        bake->run.thread_count || bake->quiet || bake->verbose) {
        return BAKE_MISUSE(job, "bake-ao: the options that every tool takes go before the --");
    }
    work->args = ((const ao_work *)bake->state)->args;
    return true;
}

static bool run(bake_job *job, void *state) {
    slurm_work *work = state;
    const bake_list *given = &job->inputs;
    if (!work->shard_count || given->count < 2 || strcmp(given->items[0], "bake-ao") != 0) {
        return BAKE_MISUSE(job, "give --shards N, then --, and then a command of bake-ao");
    }
    work->job = job;
    const bool ok = parse_bake(work) && check_bake(work) && make_folder(work) && check_idle(work) &&
                    submit_all(work);
    bake_job_free(work->bake);
    bake_bytes_free(&work->record);
    bake_bytes_free(&work->stem);
    return ok;
}

static void declare(bake_options *options, void *state) {
    slurm_work *work = state;
    const bake_option_row rows[] = {
        {"shards", "N", "cut the bake into so many tasks", .count = &work->shard_count, .least = 1,
         .most = BAKE_MAX_SHARDS},
        {"folder", "FOLDER", "for the parts and logs; default: OUTPUT.shards",
         .text = &work->folder},
        {"sbatch", "OPTION", "pass this to sbatch; may be repeated", .list = &work->sbatch_options},
        {"wait", NULL, "return when the outputs are there", .flag = &work->wait},
        {0},
    };
    bake_options_add(options, rows);
}

static bool create_job(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-slurm", sizeof(slurm_work), declare, run};
    return bake_job_create(job, &kind, err);
}

int main(int argc, char **argv) {
    const cli_tool tool = {.name = "bake-slurm",
                           .synopsis =
                               "--shards N [OPTION]... -- bake-ao ARGUMENT...\nSubmit a bake to "
                               "Slurm. Run again, it does only the missing shards.",
                           .example = "--shards 50 -- bake-ao city.glb --size 8192 -o ao.png",
                           .create_job = create_job};
    return cli_main(&tool, argc, argv);
}
