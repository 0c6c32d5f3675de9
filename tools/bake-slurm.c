/* bake-slurm: one bake as a Slurm job array, and a merge that waits for it. */
#include "tools/ao/shards.h"
#include "tools/cli/depfile.h"
#include "tools/cli/process.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct slurm_job {
    uint32_t shard_count;
    const char *folder;
    bake_list sbatch_options;
    bool wait;

    cli_tool *tool;
    ao_args args;
    /* bake-ao's arguments, as the shards record them; and the path of a part, up to its number. */
    bake_bytes words, stem;
    /* Of its jobs. It follows from the folder, so that a later run finds them. */
    char name[16];
} slurm_job;

static const char *text_of(const bake_bytes *bytes) {
    return bytes->failed || !bytes->data ? "" : (const char *)bytes->data;
}

/* The bake's options are checked here, and not an hour later on the farm. */
static bool check_bake(slurm_job *job, const bake_list *operands) {
    cli_tool *tool = job->tool;
    ao_job bake = {job->args, .tool = tool};
    bool ok = ao_check_args(&bake, operands) &&
              (job->args.paths[AO_OUTPUT] || CLI_MISUSE(tool, "name an output with -o")) &&
              (!job->args.shard || CLI_MISUSE(tool, "omit --shard, which each task is given")) &&
              (bake_file_exists(bake.args.input, tool->files) ||
               BAKE_FAIL(&tool->err, CANNOT_OPEN, "%s: %s", bake.args.input, strerror(errno))) &&
              cli_add_input(tool, bake.args.input);
    for (size_t i = 0; ok && i < AO_PATHS; i++) {
        const char *path = job->args.paths[i];
        ok = !path || ao_split_of(path) || bake_file_check_writable(path, tool->files, &tool->err);
    }
    if (ok) {
        ao_record_words(&job->words, &job->args, bake.args.input);
    }
    return ok && bake_bytes_check(&job->words, &tool->err);
}

static bool make_folder(slurm_job *job) {
    const char *output = job->args.paths[AO_OUTPUT];
    bake_error *err = &job->tool->err;
    bake_bytes_print(&job->stem, "%s%s", job->folder ? job->folder : output,
                     job->folder ? "" : ".shards");
    const char *folder = text_of(&job->stem);
    const bool ok =
        (!strchr(folder, '\\') ||
         BAKE_FAIL(err, UNSUPPORTED,
                   "%s: Slurm cannot log to a folder with a backslash in its path", folder)) &&
        (mkdir(folder, 0777) == 0 || errno == EEXIST ||
         BAKE_FAIL(err, CANNOT_OPEN, "%s: %s", folder, strerror(errno)));
    bake_bytes_print(&job->stem, "/%s.", ao_bare_name(output));
    return ok && bake_bytes_check(&job->stem, err);
}

/* Two submissions would write over each other's parts. */
static bool check_idle(slurm_job *job) {
    bake_error *err = &job->tool->err;
    const char *stem = text_of(&job->stem);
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
    (void)snprintf(job->name, sizeof job->name, "bake-%08x", hash);
    bake_bytes words = {0};
    bake_bytes answer = {0};
    bake_bytes_print(&words, "squeue%c--noheader%c--all%c--format=%%F%c--name=%s%c", 0, 0, 0, 0,
                     job->name, 0);
    bake_bytes_print(&words, "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED%c", 0);
    const bool ok =
        bake_bytes_check(&words, err) && cli_run(&answer, &words, err) &&
        bake_bytes_check(&answer, err) &&
        (answer.size == 0 ||
         BAKE_FAIL(
             err, UNSUPPORTED,
             "%s: earlier jobs are still baking there; wait, or end them with 'scancel --name=%s'",
             folder, job->name));
    bake_bytes_free(&words);
    bake_bytes_free(&answer);
    return ok;
}

/* `known` keeps the last listing that was found current, so that the inputs are read only once. */
static bool is_done(const slurm_job *job, uint32_t number, bake_bytes *known) {
    bake_bytes path = {0};
    bake_bytes file = {0};
    bake_shard shard;
    bake_error ignored;
    bake_bytes_print(&path, "%s%u", text_of(&job->stem), number);
    const bool done = bake_file_read(&file, text_of(&path), NULL, &ignored) &&
                      bake_shard_decode(&shard, &file, &ignored) && shard.number == number &&
                      shard.count == job->shard_count &&
                      bake_bytes_equal(&shard.words, &job->words) &&
                      (bake_bytes_equal(&shard.listing, known) || bake_shard_is_current(&shard));
    if (done) {
        bake_bytes_cut(known, 0);
        bake_bytes_add(known, shard.listing.data, shard.listing.size);
    }
    bake_bytes_free(&file);
    bake_bytes_free(&path);
    return done;
}

/* As --array takes them. Returns how many. */
static uint32_t list_missing(bake_bytes *ranges, const slurm_job *job) {
    bake_bytes known = {0};
    uint32_t count = 0;
    for (uint32_t number = 1, run = 0; number <= job->shard_count + 1; number++) {
        if (number <= job->shard_count && !is_done(job, number, &known)) {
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

static void start_command(bake_bytes *command, const char *tool) {
    bake_bytes_print(command, "exec ");
    cli_quote_sibling(command, tool);
    bake_bytes_print(command, " -j \"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}\"");
}

static void shard_command(bake_bytes *command, const slurm_job *job) {
    start_command(command, "bake-ao");
    bake_bytes_print(command, " --shard \"$SLURM_ARRAY_TASK_ID/%u\"", job->shard_count);
    BAKE_EACH_TEXT(word, &job->words) {
        if (strncmp(word, "--output=", strlen("--output=")) == 0) {
            cli_quote(command, " --output=", text_of(&job->stem));
            bake_bytes_print(command, "\"$SLURM_ARRAY_TASK_ID\"");
        } else {
            cli_quote(command, " ", word);
        }
    }
}

/* It is given the parts that are there, so that it names all those that are not. */
static void merge_command(bake_bytes *command, const slurm_job *job) {
    cli_quote(command, "stem=", text_of(&job->stem));
    bake_bytes_print(
        command,
        "; for i in $(seq %u); do [ ! -e \"$stem$i\" ] || set -- \"$@\" \"$stem$i\"; done; "
        "[ $# != 0 ] || { echo 'every shard is missing'; exit 1; }; ",
        job->shard_count);
    start_command(command, "bake-merge");
    for (size_t i = 0; i < AO_PATHS; i++) {
        if (job->args.paths[i]) {
            bake_bytes_print(command, " --%s", ao_path_option(i));
            cli_quote(command, "=", job->args.paths[i]);
        }
    }
    bake_bytes_print(command, " -- \"$@\"");
}

/* `words` has those that are this job's own. Gives the job's number, or 0 if none was submitted. */
static bool submit(unsigned long *id, const slurm_job *job, const bake_bytes *words,
                   const char *log, const bake_bytes *command) {
    bake_bytes all = {0};
    bake_bytes answer = {0};
    bake_bytes_print(&all, "sbatch%c--parsable%c--job-name=%s%c--output=", 0, 0, job->name, 0);
    for (const char *at = text_of(&job->stem); *at; at++) {
        bake_bytes_add(&all, *at == '%' ? "%%" : at, 1U + (*at == '%'));
    }
    bake_bytes_print(&all, "%s.log%c", log, 0);
    if (job->tool->run.thread_count) {
        bake_bytes_print(&all, "--cpus-per-task=%u%c", job->tool->run.thread_count, 0);
    }
    for (size_t i = 0; i < job->sbatch_options.count; i++) {
        bake_bytes_print(&all, "%s%c", job->sbatch_options.items[i], 0);
    }
    bake_bytes_add(&all, words->data, words->size);
    bake_bytes_print(&all, "--wrap=%s%c", text_of(command), 0);
    bake_error *err = &job->tool->err;
    const bool ok = bake_bytes_check(words, err) && bake_bytes_check(command, err) &&
                    bake_bytes_check(&all, err) && cli_run(&answer, &all, err);
    *id = strtoul(text_of(&answer), NULL, 10);
    bake_bytes_free(&all);
    bake_bytes_free(&answer);
    return ok && (*id || BAKE_FAIL(err, UNSUPPORTED, "sbatch gave no job's number"));
}

/* The merge runs however the tasks end, so that no job is left waiting for ever. */
static bool submit_all(const slurm_job *job) {
    bake_bytes words[2] = {{0}};
    bake_bytes commands[2] = {{0}};
    unsigned long ids[2] = {0};
    bake_bytes_print(&words[0], "--array=");
    const uint32_t count = list_missing(&words[0], job);
    bake_bytes_add_u8(&words[0], 0);
    shard_command(&commands[0], job);
    merge_command(&commands[1], job);
    bool ok = count == 0 || submit(&ids[0], job, &words[0], "%a", &commands[0]);
    if (count) {
        bake_bytes_print(&words[1], "--dependency=afterany:%lu%c", ids[0], 0);
    }
    if (job->wait) {
        bake_bytes_print(&words[1], "--wait%c", 0);
    }
    ok = ok && submit(&ids[1], job, &words[1], "merge", &commands[1]);
    if (!ok && ids[1]) {
        bake_bytes log = {0};
        bake_bytes text = {0};
        bake_bytes_print(&log, "%smerge.log", text_of(&job->stem));
        (void)bake_file_read(&text, text_of(&log), NULL, &job->tool->err);
        bake_error_set(&job->tool->err, BAKE_ERROR_UNSUPPORTED,
                       "%s: the merge failed; run this again to do what is missing\n%s",
                       text_of(&log), text_of(&text));
        bake_bytes_free(&log);
        bake_bytes_free(&text);
    }
    if (ok && !job->wait && !job->tool->quiet) {
        printf("%lu\n", ids[1]);
    }
    cli_count(job->tool, "submitted_shards", count);
    cli_count(job->tool, "array_job", ids[0]);
    cli_count(job->tool, "merge_job", ids[1]);
    for (size_t i = 0; i < 2; i++) {
        bake_bytes_free(&words[i]);
        bake_bytes_free(&commands[i]);
    }
    return ok;
}

static bool work(cli_tool *tool, void *context) {
    slurm_job *job = context;
    const bake_list *given = &tool->operands;
    if (!job->shard_count || given->count < 2 || strcmp(given->items[0], "bake-ao") != 0) {
        return CLI_MISUSE(tool, "give --shards N, then --, and then a command of bake-ao");
    }
    job->tool = tool;
    job->args = ao_default_args();
    cli_option options[CLI_MAX_OPTIONS];
    ao_list_options(options, &job->args);
    bake_bytes words = {0};
    bake_list operands = {0};
    for (size_t i = 1; i < given->count; i++) {
        bake_bytes_add(&words, given->items[i], strlen(given->items[i]) + 1);
    }
    const bool ok = bake_bytes_check(&words, &tool->err) &&
                    (ao_parse_words(&operands, options, &words, &tool->err) ||
                     CLI_MISUSE(tool, "bake-ao: %s%s", tool->err.message,
                                strstr(tool->err.message, "unknown")
                                    ? "; those that every tool takes go before the --"
                                    : "")) &&
                    check_bake(job, &operands) && make_folder(job) && check_idle(job) &&
                    submit_all(job);
    cli_options_free(options);
    free((void *)operands.items);
    bake_bytes_free(&words);
    bake_bytes_free(&job->words);
    bake_bytes_free(&job->stem);
    return ok;
}

int main(int argc, char **argv) {
    slurm_job job = {0};
    const cli_option options[] = {
        {"shards", "N", "cut the bake into so many tasks", .count = &job.shard_count, .least = 1,
         .most = BAKE_MAX_SHARDS},
        {"folder", "FOLDER", "for the parts and logs; default: OUTPUT.shards", .text = &job.folder},
        {"sbatch", "OPTION", "pass this to sbatch; may be repeated", .list = &job.sbatch_options},
        {"wait", NULL, "return when the outputs are there", .flag = &job.wait},
        {0},
    };
    cli_tool tool = {.name = "bake-slurm",
                     .synopsis = "--shards N [OPTION]... -- bake-ao ARGUMENT...\nSubmit a bake to "
                                 "Slurm. Run again, it does only the missing shards.",
                     .example = "--shards 50 -- bake-ao city.glb --size 8192 -o ao.png",
                     .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
