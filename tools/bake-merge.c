/* bake-merge: from the parts that bake-ao --shard wrote, the outputs of a single run. */
#include "tools/ao/shards.h"

#include <stdlib.h>
#include <string.h>

typedef struct merge_job {
    const char *paths[AO_PATHS];
    /* As they were named. */
    bake_bytes *files;
    bake_shard *named;
    /* By their numbers. Their results shrink as they are used. */
    bake_shard *parts;
} merge_job;

static bool read_parts(merge_job *job, cli_tool *tool) {
    const size_t count = tool->operands.count;
    job->files = bake_alloc(count, sizeof *job->files, &tool->err);
    job->named = bake_alloc(count, sizeof *job->named, &tool->err);
    bool ok = job->files && job->named;
    for (size_t i = 0; ok && i < count; i++) {
        const char *path = tool->operands.items[i];
        ok = cli_add_input(tool, path) &&
             bake_file_read(&job->files[i], path, tool->files, &tool->err) &&
             (bake_shard_decode(&job->named[i], &job->files[i], &tool->err) ||
              BAKE_FAIL_IN(&tool->err, path));
    }
    return ok;
}

/* One of the bake that more than half of them are from, if there is one (Boyer and Moore 1981). */
static size_t typical_part(const bake_shard *shards, size_t count) {
    size_t typical = 0;
    for (size_t i = 1, lead = 1; i < count; i++) {
        typical = lead ? typical : i;
        lead = bake_shards_match(&shards[i], &shards[typical]) ? lead + 1 : lead - 1;
    }
    return typical;
}

static const char *difference(const bake_shard *a, const bake_shard *b) {
    if (a->count != b->count) {
        return "another number of shards";
    }
    return bake_bytes_equal(&a->words, &b->words) ? "inputs with other contents"
                                                  : "other options or inputs";
}

static bool check_none_missing(const bake_shard *parts, uint32_t count, bake_error *err) {
    enum { MOST_NAMED = 40 };
    size_t missing = 0;
    bake_error_set(err, BAKE_ERROR_DAMAGED, "missing, of %u shards:", count);
    for (uint32_t i = 0; i < count; i++) {
        if (!parts[i].number && missing++ < MOST_NAMED) {
            bake_error_reword(err, "%s %u", err->message, i + 1);
        }
    }
    return missing == 0 ||
           (missing > MOST_NAMED &&
            BAKE_REWORD(err, "%s and %zu more", err->message, missing - MOST_NAMED));
}

static bool sort_parts(merge_job *job, cli_tool *tool) {
    const char *const *paths = tool->operands.items;
    const size_t typical = typical_part(job->named, tool->operands.count);
    const bake_shard *like = &job->named[typical];
    job->parts = bake_alloc(like->count, sizeof *job->parts, &tool->err);
    for (size_t i = 0; job->parts && i < tool->operands.count; i++) {
        const bake_shard *shard = &job->named[i];
        if (!bake_shards_match(shard, like)) {
            return BAKE_FAIL(&tool->err, UNSUPPORTED, "%s: is from another bake than %s, with %s",
                             paths[i], paths[typical], difference(shard, like));
        }
        for (size_t k = 0; job->parts[shard->number - 1].number && k < i; k++) {
            if (job->named[k].number == shard->number) {
                return BAKE_FAIL(&tool->err, UNSUPPORTED, "%s: shard %u is doubled; %s is it too",
                                 paths[i], shard->number, paths[k]);
            }
        }
        job->parts[shard->number - 1] = *shard;
    }
    return job->parts && check_none_missing(job->parts, like->count, &tool->err);
}

static bool take(void *user, uint32_t share, void *data, size_t size) {
    bake_bytes *results = &((bake_shard *)user)[share].results;
    const bool ok = bake_bytes_get(data, size, results, 0);
    if (ok) {
        *results = (bake_bytes){results->data + size, results->size - size};
    }
    return ok;
}

/* The outputs must call for the work that was done. */
static bool name_outputs(ao_args *args, const merge_job *job, cli_tool *tool) {
    for (size_t i = 0; i < AO_PATHS; i++) {
        const char *baked = args->paths[i];
        const char *path = job->paths[i];
        if (!baked != !path) {
            return CLI_MISUSE(tool, "the shards were baked %s --%s, so %s it here",
                              baked ? "with" : "without", ao_path_option(i),
                              baked ? "give" : "omit");
        }
        if (path && strcmp(baked, ao_bare_name(path)) != 0) {
            return CLI_MISUSE(tool,
                              "%s: the shards were baked for another kind of output; name each as "
                              "the output is named, with its number after that",
                              path);
        }
        args->paths[i] = path;
    }
    return true;
}

static bool finish(const merge_job *job, cli_tool *tool) {
    bake_share share = {BAKE_NO_INDEX, job->parts->count, .move = take, .user = job->parts};
    ao_job bake = {ao_default_args(), .tool = tool, .share = &share};
    cli_option options[CLI_MAX_OPTIONS];
    ao_list_options(options, &bake.args);
    bake_list operands = {0};
    bake_files files = {0};
    const size_t input_size = tool->inputs.size;
    bool ok = (ao_parse_words(&operands, options, &job->parts->words, &tool->err) ||
               BAKE_FAIL_IN(&tool->err, tool->operands.items[0])) &&
              name_outputs(&bake.args, job, tool) && ao_check_args(&bake, &operands) &&
              bake_shards_inputs(&files, job->parts, &tool->err);
    if (ok) {
        tool->files = &(bake_files){files.read, NULL, files.user};
        ok = ao_run(&bake);
        tool->files = NULL;
    }
    bake_bytes_cut(&tool->inputs, input_size);
    bake_memory_files_free(&files);
    cli_options_free(options);
    free((void *)operands.items);
    return ok;
}

static bool work(cli_tool *tool, void *context) {
    merge_job *job = context;
    const bool ok = (tool->operands.count > 0 || CLI_MISUSE(tool, "name the shards")) &&
                    (job->paths[AO_OUTPUT] || CLI_MISUSE(tool, "name an output with -o")) &&
                    read_parts(job, tool) && sort_parts(job, tool) && finish(job, tool);
    for (size_t i = 0; job->files && i < tool->operands.count; i++) {
        bake_bytes_free(&job->files[i]);
    }
    free(job->files);
    free(job->named);
    free(job->parts);
    return ok;
}

int main(int argc, char **argv) {
    merge_job job = {{NULL}};
    cli_option options[AO_PATHS + 1] = {
        {"output", "FILE", "as bake-ao's", 'o', .text = &job.paths[AO_OUTPUT]}};
    for (size_t i = 1; i < AO_PATHS; i++) {
        options[i] =
            (cli_option){ao_path_option(i), "FILE", "likewise, if the shards were baked with it",
                         .text = &job.paths[i]};
    }
    cli_tool tool = {.name = "bake-merge",
                     .synopsis = "[OPTION]... SHARD... -o OUTPUT\nJoin the parts from bake-ao "
                                 "--shard into the bytes of a single run.",
                     .example = "ao.png.1 ao.png.2 ao.png.3 -o ao.png",
                     .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
