/* bake-surround: packs each texel's four neighbouring heights, and makes normal maps. */
#include "core/image.h"
#include "core/maths.h"
#include "cube/filter.h"
#include "formats/image/heights.h"
#include "formats/image/texture.h"
#include "formats/io/file.h"
#include "tools/cli/tool.h"

#include <bake/height.h>

#include <float.h>
#include <string.h>

/* The four tiles come first. */
enum { OWN = 4, GROWTH, INPUTS };
enum { SURROUND, NORMAL, OUTPUTS };

typedef struct surround_args {
    const char *inputs[INPUTS], *outputs[OUTPUTS], *channel, *range;
    uint32_t wrap, levels, depth;
    bake_size raw_size;
    double time, height_scale;
    bool overlap, flip_green, big_endian;
} surround_args;

typedef struct surround_job {
    surround_args args;
    /* The heights that become 0 and 1. */
    double range[2];
    bake_table inputs[INPUTS];
    bake_surround_options options;
    bake_image levels[OUTPUTS][BAKE_MAX_LEVELS];
} surround_job;

static bool holds_mips(const surround_args *a) {
    return (a->outputs[SURROUND] && bake_texture_holds_mips(a->outputs[SURROUND])) ||
           (a->outputs[NORMAL] && bake_texture_holds_mips(a->outputs[NORMAL]));
}

static bool check_args(cli_tool *tool, surround_job *job) {
    surround_args *a = &job->args;
    const bool has_tiles = a->inputs[0] || a->inputs[1] || a->inputs[2] || a->inputs[3];
    const bool is_auto = a->range && strcmp(a->range, "auto") == 0;
    if (tool->operands.count != 1 || !(a->outputs[SURROUND] || a->outputs[NORMAL])) {
        return CLI_MISUSE(tool, "name one height map, and an output with -o or --normal");
    }
    if (!a->inputs[GROWTH] != !!isnan(a->time)) {
        return CLI_MISUSE(tool, "--growth and --time go together");
    }
    if (has_tiles && (a->inputs[GROWTH] || is_auto)) {
        return CLI_MISUSE(tool, "%s would differ from tile to tile, and leave seams",
                          is_auto ? "--range auto" : "--growth");
    }
    if (a->range && !is_auto &&
        (bake_read_numbers(job->range, 2, a->range) != 2 || job->range[0] == job->range[1])) {
        return CLI_MISUSE(tool, "--range takes LOW,HIGH or auto, not '%s'", a->range);
    }
    if (a->levels > 1 && !holds_mips(a)) {
        return CLI_MISUSE(tool, "--levels needs a .ktx2 or a .dds");
    }
    a->inputs[OWN] = tool->operands.items[0];
    for (size_t i = 0; i < OUTPUTS; i++) {
        tool->misused |=
            a->outputs[i] &&
            !bake_texture_check(a->outputs[i], a->depth == BAKE_UNSET ? 0 : 8U << a->depth,
                                &tool->err);
    }
    return !tool->misused && cli_add_output(tool, a->outputs[SURROUND]) &&
           cli_add_output(tool, a->outputs[NORMAL]);
}

static bool read_input(cli_tool *tool, surround_job *job, size_t which) {
    const surround_args *a = &job->args;
    const char *path = a->inputs[which];
    const bake_heights_source source = {which == GROWTH ? NULL : a->channel, a->raw_size.width,
                                        a->raw_size.height, a->big_endian};
    bool is_coloured = false;
    if (path &&
        !(cli_add_input(tool, path) && bake_heights_read(&job->inputs[which], &is_coloured, path,
                                                         tool->files, &source, &tool->err))) {
        return false;
    }
    if (is_coloured) {
        cli_warn(tool, path, "it is in colour, and red is used%s",
                 which == GROWTH ? "" : "; --channel chooses");
    }
    return !path || which >= OWN || job->inputs[which].is_integer == job->inputs[OWN].is_integer ||
           BAKE_FAIL(&tool->err, UNSUPPORTED, "%s: one tile has integers, and another floats",
                     path);
}

static void find_range(double range[2], const bake_image *image) {
    float low = FLT_MAX;
    float high = -FLT_MAX;
    for (size_t i = 0; i < (size_t)image->width * image->height * image->channel_count; i++) {
        low = BAKE_MIN(low, image->texels[i]);
        high = BAKE_MAX(high, image->texels[i]);
    }
    range[0] = (double)low;
    range[1] = (double)high;
}

static void apply_range(surround_job *job) {
    double *range = job->range;
    if (range[0] == range[1]) {
        find_range(range, &job->inputs[OWN].values);
    }
    const double span = range[0] == range[1] ? 1 : range[1] - range[0];
    for (const bake_table *t = job->inputs; t <= job->inputs + OWN; t++) {
        for (size_t i = 0; i < (size_t)t->values.width * t->values.height; i++) {
            t->values.texels[i] =
                (float)bake_clamp(((double)t->values.texels[i] - range[0]) / span, 0, 1);
        }
    }
}

/* The input's, where the format has it. */
static uint32_t depth_for(const surround_job *job, const char *path) {
    const surround_args *a = &job->args;
    const bake_table *in = &job->inputs[OWN];
    const uint32_t own = in->is_integer || in->depth == 16 ? in->depth : 32;
    if (a->depth != BAKE_UNSET) {
        return 8U << a->depth;
    }
    if (bake_has_extension(path, ".exr")) {
        return in->is_integer || a->range ? 32 : own;
    }
    if (bake_has_extension(path, ".tga")) {
        return 8;
    }
    return bake_has_extension(path, ".png") ? BAKE_MIN(own, 16) : own;
}

/* That the surround map loses nothing unasked. */
static bool check_fit(cli_tool *tool, const surround_job *job, const bake_texture *texture) {
    const surround_args *a = &job->args;
    const bake_table *in = &job->inputs[OWN];
    const char *path = a->outputs[SURROUND];
    const double most = (double)bake_texture_max(texture, path);
    if (a->depth == BAKE_UNSET && texture->picture.depth == 8 && in->depth > 8) {
        return BAKE_FAIL(&tool->err, UNSUPPORTED,
                         "%s: TGA has 8 bits, and %s more; --depth 8 rounds them", path, in->path);
    }
    for (size_t i = 0; !in->is_integer && i <= OWN; i++) {
        double range[2];
        find_range(range, &job->inputs[i].values);
        if (range[1] > most || range[0] < (most > 1 ? -most : 0)) {
            return BAKE_FAIL(
                &tool->err, UNSUPPORTED,
                "%s: heights from %g to %g do not fit %s; use 32 bits, or give --range",
                job->inputs[i].path, range[0], range[1], path);
        }
    }
    if (a->depth == BAKE_UNSET && most == 1 && !texture->prefers_integers) {
        cli_warn(tool, path, "floats are rounded to 16 bits; an .exr would keep them");
    }
    return true;
}

static bake_label label_of(const surround_job *job, size_t which) {
    const surround_args *a = &job->args;
    bake_label label = bake_label_of(which == NORMAL ? BAKE_KIND_NORMAL : BAKE_KIND_SURROUND);
    if (which == NORMAL) {
        bake_label_add(&label, "green=%s space=tangent height-scale=%g",
                       a->flip_green ? "down" : "up", a->height_scale);
    }
    bake_label_add(&label, "wrap=%s", (const char *[]){"repeat", "clamp", "mirror"}[a->wrap]);
    if (a->range) {
        bake_label_add(&label, "range=%.9g,%.9g", job->range[0], job->range[1]);
    }
    if (a->inputs[GROWTH]) {
        bake_label_add(&label, "time=%g", a->time);
    }
    return label;
}

static void set_options(const cli_tool *tool, surround_job *job) {
    const surround_args *a = &job->args;
    const bake_image *own = &job->inputs[OWN].values;
    bake_surround_options *o = &job->options;
    for (size_t side = 0; side < OWN; side++) {
        o->tiles[side] = a->inputs[side] ? &job->inputs[side].values : NULL;
    }
    o->wrap = (bake_edge)a->wrap;
    o->overlap = a->overlap;
    if (holds_mips(a)) {
        o->level_count =
            a->levels ? a->levels : bake_full_level_count(BAKE_MAX(own->width, own->height));
    }
    o->growth = a->inputs[GROWTH] ? &job->inputs[GROWTH].values : NULL;
    o->time = o->growth ? (float)a->time : 0;
    o->height_scale = (float)a->height_scale;
    o->flip_green = a->flip_green;
    o->run = tool->run;
}

static bool bake(cli_tool *tool, surround_job *job) {
    const char *const *paths = job->args.outputs;
    bake_texture textures[OUTPUTS];
    cli_enter(tool, CLI_COMPUTE);
    set_options(tool, job);
    if (job->args.range) {
        apply_range(job);
    }
    for (size_t i = 0; i < OUTPUTS; i++) {
        textures[i] = (bake_texture){{job->levels[i], i == NORMAL ? 3 : 4,
                                      paths[i] ? depth_for(job, paths[i]) : 0, label_of(job, i)},
                                     job->options.level_count,
                                     job->inputs[OWN].is_integer || job->args.range};
    }
    bool ok = (!paths[SURROUND] || check_fit(tool, job, &textures[SURROUND])) &&
              (bake_surround(paths[SURROUND] ? job->levels[SURROUND] : NULL,
                             paths[NORMAL] ? job->levels[NORMAL] : NULL, &job->inputs[OWN].values,
                             &job->options, &tool->err) ||
               BAKE_FAIL_IN(&tool->err, job->args.inputs[OWN]));
    cli_enter(tool, CLI_WRITE);
    cli_count(tool, "levels", job->options.level_count);
    for (size_t i = 0; ok && i < OUTPUTS; i++) {

        ok = !paths[i] || bake_texture_encode(cli_output_bytes(tool, paths[i]), &textures[i],
                                              paths[i], &tool->run, &tool->err);
    }
    return ok;
}

static bool work(cli_tool *tool, void *context) {
    surround_job *job = context;
    bool ok = check_args(tool, job);
    for (size_t i = 0; ok && i < INPUTS; i++) {
        ok = read_input(tool, job, (OWN + i) % INPUTS);
    }
    ok = ok && bake(tool, job);
    for (size_t i = 0; i < INPUTS; i++) {
        bake_table_free(&job->inputs[i]);
    }
    for (size_t i = 0; i < (size_t)OUTPUTS * BAKE_MAX_LEVELS; i++) {
        bake_image_free(&job->levels[i % OUTPUTS][i / OUTPUTS]);
    }
    return ok;
}

int main(int argc, char **argv) {
    surround_job job = {.args = {.depth = BAKE_UNSET, .time = (double)NAN},
                        .options = bake_surround_defaults()};
    surround_args *a = &job.args;
    a->height_scale = (double)job.options.height_scale;
    const cli_option options[] = {
        {"output", "FILE", ".png .tga .exr, or with mips .ktx2 .dds", 'o',
         .text = &a->outputs[SURROUND]},
        {"depth", "8|16|32", "default: the input's", .choice = &a->depth},
        {"levels", "N", "default: all", .count = &a->levels, .least = 1, .most = BAKE_MAX_LEVELS},
        {"channel", "NAME", "of the input; default: the first", .text = &a->channel},
        {"range", "LOW,HIGH", "the heights that become 0 and 1; or auto", .text = &a->range},
        {"raw-size", "WxH", "of a .r16 or .r32; default: square", .size = &a->raw_size, .least = 1,
         .most = BAKE_MAX_IMAGE_SIZE},
        {"big-endian", NULL, "such a file has its high bytes first", .flag = &a->big_endian},
        {"wrap", "MODE", "repeat (default), clamp or mirror", .choice = &a->wrap,
         .choices = "repeat|clamp|mirror"},
        {"left", "FILE", "the neighbouring tile on this side", .text = &a->inputs[0]},
        {"right", "FILE", "likewise", .text = &a->inputs[1]},
        {"above", "FILE", "likewise", .text = &a->inputs[2]},
        {"below", "FILE", "likewise", .text = &a->inputs[3]},
        {"overlap", NULL, "tiles share their edge texels", .flag = &a->overlap},
        {"normal", "FILE", "write the normal map", .text = &a->outputs[NORMAL]},
        {"height-scale", "S", "a height of 1, in texels; default: 16", .real = &a->height_scale,
         .least = -1e12, .most = 1e12},
        {"flip-green", NULL, "green points down, as DirectX has it", .flag = &a->flip_green},
        {"growth", "MAP", "how fast each bump grows", .text = &a->inputs[GROWTH]},
        {"time", "T", "the moment to bake it at", .real = &a->time, .most = 1e12},
        {0},
    };
    cli_tool tool = {.name = "bake-surround",
                     .synopsis = "[OPTION]... HEIGHTS -o OUTPUT\nPack each texel's four "
                                 "neighbouring heights into RGBA.",
                     .example = "height.png -o surround.png --normal normal.png",
                     .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
