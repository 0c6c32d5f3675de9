/* The job of bake-surround. It reads a height map and any neighbouring tiles, and writes a surround
 * map, which packs each texel's four neighbouring heights, a normal map, or both. */
#include "core/image.h"
#include "core/maths.h"
#include "cube/filter.h"
#include "formats/image/heights.h"
#include "formats/image/texture.h"
#include "formats/io/file.h"
#include "jobs/job.h"

#include <bake/height.h>

#include <float.h>
#include <string.h>

/* Among the inputs, the four neighbouring tiles come first. */
enum { OWN = 4, GROWTH, INPUTS };
enum { SURROUND, NORMAL, OUTPUTS };

typedef struct surround_args {
    const char *inputs[INPUTS], *outputs[OUTPUTS], *channel, *range;
    uint32_t wrap, levels, depth;
    bake_size raw_size;
    double time, height_scale;
    bool overlap, flip_green, big_endian;
} surround_args;

typedef struct surround_work {
    surround_args args;
    /* The heights that become 0 and 1. */
    double range[2];
    bake_table inputs[INPUTS];
    bake_surround_options options;
    bake_image levels[OUTPUTS][BAKE_MAX_LEVELS];
} surround_work;

static bool holds_mips(const surround_args *a) {
    return (a->outputs[SURROUND] && bake_texture_holds_mips(a->outputs[SURROUND])) ||
           (a->outputs[NORMAL] && bake_texture_holds_mips(a->outputs[NORMAL]));
}

static bool check_args(bake_job *job, surround_work *work) {
    surround_args *a = &work->args;
    const bool has_tiles = a->inputs[0] || a->inputs[1] || a->inputs[2] || a->inputs[3];
    const bool is_auto = a->range && strcmp(a->range, "auto") == 0;
    if (job->inputs.count != 1 || !(a->outputs[SURROUND] || a->outputs[NORMAL])) {
        return BAKE_MISUSE(job, "name one height map, and an output with -o or --normal");
    }
    if (!a->inputs[GROWTH] != !!isnan(a->time)) {
        return BAKE_MISUSE(job, "--growth and --time go together");
    }
    if (has_tiles && (a->inputs[GROWTH] || is_auto)) {
        return BAKE_MISUSE(job, "%s would differ from tile to tile, and leave seams",
                           is_auto ? "--range auto" : "--growth");
    }
    if (a->range && !is_auto &&
        (bake_read_numbers(work->range, 2, a->range) != 2 || work->range[0] == work->range[1])) {
        return BAKE_MISUSE(job, "--range takes LOW,HIGH or auto, not '%s'", a->range);
    }
    if (a->levels > 1 && !holds_mips(a)) {
        return BAKE_MISUSE(job, "--levels needs a .ktx2 or a .dds");
    }
    a->inputs[OWN] = job->inputs.items[0];
    for (size_t i = 0; i < OUTPUTS; i++) {
        if (a->outputs[i] &&
            !bake_texture_check(a->outputs[i], a->depth == BAKE_UNSET ? 0 : 8U << a->depth,
                                &job->err)) {
            return bake_job_check_usage(job, false);
        }
    }
    return bake_job_add_output(job, a->outputs[SURROUND]) &&
           bake_job_add_output(job, a->outputs[NORMAL]);
}

static bool read_input(bake_job *job, surround_work *work, size_t which) {
    const surround_args *a = &work->args;
    const char *path = a->inputs[which];
    const bake_heights_source source = {which == GROWTH ? NULL : a->channel, a->raw_size.width,
                                        a->raw_size.height, a->big_endian};
    bool is_coloured = false;
    if (path && !(bake_job_depend_on(job, path) &&
                  bake_heights_read(&work->inputs[which], &is_coloured, path, job->files, &source,
                                    &job->err))) {
        return false;
    }
    if (is_coloured) {
        bake_job_warn(job, path, "it is in colour, and red is used%s",
                      which == GROWTH ? "" : "; --channel chooses");
    }
    return !path || which >= OWN ||
           work->inputs[which].is_integer == work->inputs[OWN].is_integer ||
           BAKE_FAIL(&job->err, UNSUPPORTED, "%s: one tile has integers, and another floats", path);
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

static void apply_range(surround_work *work) {
    double *range = work->range;
    if (range[0] == range[1]) {
        find_range(range, &work->inputs[OWN].values);
    }
    const double span = range[0] == range[1] ? 1 : range[1] - range[0];
    for (const bake_table *t = work->inputs; t <= work->inputs + OWN; t++) {
        for (size_t i = 0; i < (size_t)t->values.width * t->values.height; i++) {
            t->values.texels[i] =
                (float)bake_clamp(((double)t->values.texels[i] - range[0]) / span, 0, 1);
        }
    }
}

/* Without --depth, an output has the input's depth, or the nearest that its format has. */
static uint32_t depth_for(const surround_work *work, const char *path) {
    const surround_args *a = &work->args;
    const bake_table *in = &work->inputs[OWN];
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

/* Refuses a surround map that would lose heights or precision without having been asked to. */
static bool check_fit(bake_job *job, const surround_work *work, const bake_texture *texture) {
    const surround_args *a = &work->args;
    const bake_table *in = &work->inputs[OWN];
    const char *path = a->outputs[SURROUND];
    const double most = (double)bake_texture_max(texture, path);
    if (a->depth == BAKE_UNSET && texture->picture.depth == 8 && in->depth > 8) {
        return BAKE_FAIL(&job->err, UNSUPPORTED,
                         "%s: TGA has 8 bits, and %s more; --depth 8 rounds them", path, in->path);
    }
    for (size_t i = 0; !in->is_integer && i <= OWN; i++) {
        double range[2];
        find_range(range, &work->inputs[i].values);
        if (range[1] > most || range[0] < (most > 1 ? -most : 0)) {
            return BAKE_FAIL(
                &job->err, UNSUPPORTED,
                "%s: heights from %g to %g do not fit %s; use 32 bits, or give --range",
                work->inputs[i].path, range[0], range[1], path);
        }
    }
    if (a->depth == BAKE_UNSET && most == 1 && !texture->prefers_integers) {
        bake_job_warn(job, path, "floats are rounded to 16 bits; an .exr would keep them");
    }
    return true;
}

static bake_label label_of(const surround_work *work, size_t which) {
    const surround_args *a = &work->args;
    bake_label label = bake_label_of(which == NORMAL ? BAKE_KIND_NORMAL : BAKE_KIND_SURROUND);
    if (which == NORMAL) {
        bake_label_add(&label, "green=%s space=tangent height-scale=%g",
                       a->flip_green ? "down" : "up", a->height_scale);
    }
    bake_label_add(&label, "wrap=%s", (const char *[]){"repeat", "clamp", "mirror"}[a->wrap]);
    if (a->range) {
        bake_label_add(&label, "range=%.9g,%.9g", work->range[0], work->range[1]);
    }
    if (a->inputs[GROWTH]) {
        bake_label_add(&label, "time=%g", a->time);
    }
    return label;
}

static void set_options(const bake_job *job, surround_work *work) {
    const surround_args *a = &work->args;
    const bake_image *own = &work->inputs[OWN].values;
    bake_surround_options *o = &work->options;
    for (size_t side = 0; side < OWN; side++) {
        o->tiles[side] = a->inputs[side] ? &work->inputs[side].values : NULL;
    }
    o->wrap = (bake_edge)a->wrap;
    o->overlap = a->overlap;
    if (holds_mips(a)) {
        o->level_count =
            a->levels ? a->levels : bake_full_level_count(BAKE_MAX(own->width, own->height));
    }
    o->growth = a->inputs[GROWTH] ? &work->inputs[GROWTH].values : NULL;
    o->time = o->growth ? (float)a->time : 0;
    o->height_scale = (float)a->height_scale;
    o->flip_green = a->flip_green;
    o->run = job->run;
}

static bool bake(bake_job *job, surround_work *work) {
    const char *const *paths = work->args.outputs;
    bake_texture textures[OUTPUTS];
    bake_job_enter(job, BAKE_COMPUTING);
    set_options(job, work);
    if (work->args.range) {
        apply_range(work);
    }
    for (size_t i = 0; i < OUTPUTS; i++) {
        textures[i] = (bake_texture){{work->levels[i], i == NORMAL ? 3 : 4,
                                      paths[i] ? depth_for(work, paths[i]) : 0, label_of(work, i)},
                                     work->options.level_count,
                                     work->inputs[OWN].is_integer || work->args.range};
    }
    bool ok = (!paths[SURROUND] || check_fit(job, work, &textures[SURROUND])) &&
              (bake_surround(paths[SURROUND] ? work->levels[SURROUND] : NULL,
                             paths[NORMAL] ? work->levels[NORMAL] : NULL, &work->inputs[OWN].values,
                             &work->options, &job->err) ||
               BAKE_FAIL_IN(&job->err, work->args.inputs[OWN]));
    bake_job_enter(job, BAKE_WRITING);
    bake_job_count(job, "levels", work->options.level_count);
    for (size_t i = 0; ok && i < OUTPUTS; i++) {
        ok = !paths[i] || bake_texture_encode(bake_job_output(job, paths[i]), &textures[i],
                                              paths[i], &job->run, &job->err);
    }
    return ok;
}

static bool run(bake_job *job, void *state) {
    surround_work *work = state;
    bool ok = check_args(job, work);
    for (size_t i = 0; ok && i < INPUTS; i++) {
        ok = read_input(job, work, (OWN + i) % INPUTS);
    }
    ok = ok && bake(job, work);
    for (size_t i = 0; i < INPUTS; i++) {
        bake_table_free(&work->inputs[i]);
    }
    for (size_t i = 0; i < (size_t)OUTPUTS * BAKE_MAX_LEVELS; i++) {
        bake_image_free(&work->levels[i % OUTPUTS][i / OUTPUTS]);
    }
    return ok;
}

static void declare(bake_options *options, void *state) {
    surround_work *work = state;
    *work = (surround_work){.args = {.depth = BAKE_UNSET, .time = (double)NAN},
                            .options = bake_surround_defaults()};
    surround_args *a = &work->args;
    a->height_scale = (double)work->options.height_scale;
    const bake_option_row rows[] = {
        {"output", "FILE", ".png .tga .exr, or with mips .ktx2 .dds",
         .text = &a->outputs[SURROUND]},
        {"depth", "8|16|32", "default: the input's", .choice = &a->depth},
        {"levels", "N", "default: all", .count = &a->levels, .least = 1, .most = BAKE_MAX_LEVELS},
        {"channel", "NAME", "the input's channel; default: the first", .text = &a->channel},
        {"range", "LOW,HIGH", "the heights that become 0 and 1; or auto", .text = &a->range},
        {"raw-size", "WxH", "the size of a .r16 or .r32; default: square", .size = &a->raw_size,
         .least = 1, .most = BAKE_MAX_IMAGE_SIZE},
        {"big-endian", NULL, "a raw file has its high bytes first", .flag = &a->big_endian},
        {"wrap", "MODE", "repeat (default), clamp or mirror", .choice = &a->wrap,
         .choices = "repeat|clamp|mirror"},
        {"left", "FILE", "the neighbouring tile to the left", .text = &a->inputs[0]},
        {"right", "FILE", "the neighbouring tile to the right", .text = &a->inputs[1]},
        {"above", "FILE", "the neighbouring tile above", .text = &a->inputs[2]},
        {"below", "FILE", "the neighbouring tile below", .text = &a->inputs[3]},
        {"overlap", NULL, "tiles share their edge texels", .flag = &a->overlap},
        {"normal", "FILE", "write the normal map", .text = &a->outputs[NORMAL]},
        {"height-scale", "S", "a height of 1, in texels; default: 16", .real = &a->height_scale,
         .least = -1e12, .most = 1e12},
        {"flip-green", NULL, "green points down, as DirectX has it", .flag = &a->flip_green},
        {"growth", "MAP", "how fast each bump grows", .text = &a->inputs[GROWTH]},
        {"time", "T", "the moment of --growth to bake", .real = &a->time, .most = 1e12},
        {0},
    };
    bake_options_add(options, rows);
}

bool bake_job_create_surround(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-surround", sizeof(surround_work), declare, run};
    return bake_job_create(job, &kind, err);
}
