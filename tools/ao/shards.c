#include "tools/ao/shards.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { OTHER, GLTF, CAGE, ENDINGS };

static int ending_of(const char *path) {
    const struct {
        const char *text;
        int ending;
    } known[] = {{"glb", GLTF},  {"gltf", GLTF}, {"cage", CAGE}, {"ply", OTHER},
                 {"png", OTHER}, {"tga", OTHER}, {"exr", OTHER}};
    int ending = OTHER;
    const char *name = strrchr(path, '/') ? strrchr(path, '/') : path;
    for (const char *dot = strchr(name, '.'); dot; dot = strchr(dot + 1, '.')) {
        for (size_t i = 0; i < BAKE_COUNT_OF(known); i++) {
            const size_t length = strlen(known[i].text);
            if (strcspn(dot + 1, ".") == length &&
                strncasecmp(dot + 1, known[i].text, length) == 0) {
                ending = known[i].ending;
            }
        }
    }
    return ending;
}

const char *ao_bare_name(const char *path) {
    static const char *const splits[] = {"part", "part{material}", "part{udim}",
                                         "part{material}{udim}"};
    const char *const names[ENDINGS] = {splits[ao_split_of(path)], "part.glb", "part.cage"};
    return names[ending_of(path)];
}

void ao_record_words(bake_bytes *words, const ao_args *args, const char *input) {
    ao_args bare = *args;
    cli_option options[CLI_MAX_OPTIONS];
    ao_list_options(options, &bare);
    bare.shard = NULL;
    for (size_t i = 0; i < AO_PATHS; i++) {
        bare.paths[i] = bare.paths[i] ? ao_bare_name(bare.paths[i]) : NULL;
    }
    cli_options_words(words, options);
    bake_bytes_print(words, "--%c%s%c", 0, input, 0);
}

bool ao_parse_words(bake_list *operands, const cli_option *options, const bake_bytes *words,
                    bake_error *err) {
    int argc = 0;
    char **argv = cli_argv_of(&argc, words, err);
    const bool ok = argv && cli_parse(operands, options, argc, argv, err);
    free((void *)argv);
    return ok;
}

static bool append(void *user, uint32_t share, void *data, size_t size) {
    bake_bytes *results = user;
    (void)share;
    bake_bytes_add(results, data, size);
    return !results->failed;
}

static bool read_numbers(bake_shard *shard, const ao_job *job) {
    const char *text = job->args.shard;
    const size_t digits = strspn(text, "0123456789");
    const char *second = text + digits + (text[digits] == '/');
    const double numbers[2] = {strtod(text, NULL), strtod(second, NULL)};
    if (second[strspn(second, "0123456789")] || numbers[0] < 1 || numbers[0] > numbers[1] ||
        numbers[1] > BAKE_MAX_SHARDS) {
        return CLI_MISUSE(job->tool,
                          "--shard takes I/N, with I from 1 to N and N up to %d, not '%s'",
                          BAKE_MAX_SHARDS, text);
    }
    *shard = (bake_shard){(uint32_t)numbers[0], (uint32_t)numbers[1]};
    return true;
}

bool ao_write_shard(ao_job *job) {
    cli_tool *tool = job->tool;
    const char *path = job->args.paths[AO_OUTPUT];
    bake_shard shard;
    if (!read_numbers(&shard, job) || !(path || CLI_MISUSE(tool, "name the part with -o"))) {
        return false;
    }
    bake_share share = {shard.number - 1, shard.count, .move = append, .user = &shard.results};
    job->share = &share;
    ao_record_words(&shard.words, &job->args, tool->operands.count ? tool->operands.items[0] : "");
    job->args.paths[AO_OUTPUT] = ao_bare_name(path);
    bool ok = ao_check_args(job, &tool->operands) && cli_add_output(tool, path) && ao_run(job);
    cli_enter(tool, CLI_WRITE);
    ok = ok &&
         bake_shard_encode(cli_output_bytes(tool, path), shard, &tool->inputs, NULL, &tool->err);
    job->args.paths[AO_OUTPUT] = path;
    job->share = NULL;
    bake_bytes_free(&shard.words);
    bake_bytes_free(&shard.results);
    return ok;
}
