/* bake-lut: lookup tables for shaders. */
#include "core/maths.h"
#include "formats/image/texture.h"
#include "formats/io/file.h"
#include "lut/functions.h"
#include "tools/cli/tool.h"

enum { MAX_ITEMS = 64 };

typedef struct lut_args {
    const char *output;
    uint32_t size, depth;
    bool multiscatter;
    bake_list lobes, stops;
    double fade, lead;
} lut_args;

typedef struct lut_job {
    lut_args args;
    bake_lut_options options;
    bake_paint_lobe lobes[MAX_ITEMS];
    bake_paint_stop stops[MAX_ITEMS];
} lut_job;

static bool read_floats(float *out, size_t count, const char *text) {
    double numbers[6] = {0};
    const bool ok = bake_read_numbers(numbers, count, text) == count;
    for (size_t i = 0; i < count; i++) {
        out[i] = (float)bake_clamp(numbers[i], -1e30, 1e30);
    }
    return ok;
}

static bool read_paint(cli_tool *tool, lut_job *job) {
    const lut_args *a = &job->args;
    float n[6];
    if (a->lobes.count + a->stops.count > MAX_ITEMS) {
        return CLI_MISUSE(tool, "a paint has at most %d lobes or stops", MAX_ITEMS);
    }
    for (size_t i = 0; i < a->lobes.count; i++) {
        if (!read_floats(n, 6, a->lobes.items[i])) {
            return CLI_MISUSE(tool, "--lobe takes CXY,CZ,N,R,G,B, not '%s'", a->lobes.items[i]);
        }
        job->lobes[job->options.lobe_count++] =
            (bake_paint_lobe){n[0], n[1], n[2], {n[3], n[4], n[5]}};
    }
    for (size_t i = 0; i < a->stops.count; i++) {
        if (!read_floats(n, 5, a->stops.items[i])) {
            return CLI_MISUSE(tool, "--stop takes NL,NH,R,G,B, not '%s'", a->stops.items[i]);
        }
        job->stops[job->options.stop_count++] = (bake_paint_stop){n[0], n[1], {n[2], n[3], n[4]}};
    }
    job->options.lobes = job->lobes;
    job->options.stops = job->stops;
    return true;
}

static uint32_t depth_of(const lut_args *a) {
    if (a->depth != BAKE_UNSET) {
        return 8U << a->depth;
    }
    return bake_has_extension(a->output, ".tga") ? 8 : 16;
}

static bool check_args(cli_tool *tool, lut_job *job) {
    const lut_args *a = &job->args;
    bake_lut_options *o = &job->options;
    uint32_t kind = 0;
    if (tool->operands.count != 1 || !a->output ||
        !bake_choose(&kind, "dfg|paint|rust|caps", tool->operands.items[0], &tool->err)) {
        return CLI_MISUSE(tool, "name one of dfg, paint, rust and caps, and an output with -o");
    }
    if ((a->multiscatter && kind != BAKE_LUT_DFG) ||
        (a->lobes.count + a->stops.count && kind != BAKE_LUT_PAINT) ||
        (!(isnan(a->fade) && isnan(a->lead)) && kind != BAKE_LUT_RUST)) {
        return CLI_MISUSE(tool, "an option is for another table than %s", tool->operands.items[0]);
    }
    *o = bake_lut_defaults((bake_lut_kind)kind);
    o->size = a->size ? a->size : o->size;
    o->multiscatter = a->multiscatter;
    o->fade = isnan(a->fade) ? o->fade : (float)a->fade;
    o->lead = isnan(a->lead) ? o->lead : (float)a->lead;
    o->run = tool->run;
    if (kind == BAKE_LUT_CAPS && o->size > 128) {
        return CLI_MISUSE(tool, "--size is at most 128 for caps, which has three axes");
    }
    tool->misused = !read_paint(tool, job) || !bake_paint_check(o, &tool->err) ||
                    !bake_texture_check(a->output, depth_of(a), &tool->err);
    return !tool->misused && cli_add_output(tool, a->output);
}

static bake_label label_of(const char *kind, const bake_lut_options *o) {
    bake_label label = bake_label_of(kind);
    if (o->kind == BAKE_LUT_DFG) {
        bake_label_add(&label, "multiscatter=%d", o->multiscatter);
    } else if (o->kind == BAKE_LUT_PAINT) {
        bake_label_add(&label, "lobes=%u stops=%u", o->lobe_count, o->stop_count);
    } else if (o->kind == BAKE_LUT_RUST) {
        bake_label_add(&label, "fade=%g lead=%g", (double)o->fade, (double)o->lead);
    }
    return label;
}

static bool work(cli_tool *tool, void *context) {
    lut_job *job = context;
    const char *path = job->args.output;
    bake_image table;
    if (!check_args(tool, job)) {
        return false;
    }
    cli_enter(tool, CLI_COMPUTE);
    if (!bake_lut(&table, &job->options, &tool->err)) {
        return false;
    }
    cli_enter(tool, CLI_WRITE);
    const bake_texture texture = {{&table, job->options.kind == BAKE_LUT_CAPS ? 1 : 3,
                                   depth_of(&job->args),
                                   label_of(tool->operands.items[0], &job->options)},
                                  1};
    size_t clipped = 0;
    const float most = 1.001F * bake_texture_max(&texture, path);
    for (size_t i = 0; i < 3 * (size_t)table.width * table.height; i++) {
        clipped += table.texels[i] > most;
    }
    if (clipped) {
        cli_warn(tool, path, "%zu values of sheen are cut off at 1; floats would keep them",
                 clipped);
    }
    const bool ok =
        bake_texture_encode(cli_output_bytes(tool, path), &texture, path, &tool->run, &tool->err);
    bake_image_free(&table);
    return ok;
}

int main(int argc, char **argv) {
    lut_job job = {.args = {.depth = BAKE_UNSET, .fade = (double)NAN, .lead = (double)NAN}};
    lut_args *a = &job.args;
    const cli_option options[] = {
        {"output", "FILE", ".exr .ktx2 .dds .png or .tga", 'o', .text = &a->output},
        {"size", "N", "default: 128; paint 64, caps 32", .count = &a->size, .least = 2,
         .most = 4096},
        {"depth", "8|16|32", "default: 16", .choice = &a->depth},
        {"multiscatter", NULL, "dfg: with Filament's channels", .flag = &a->multiscatter},
        {"lobe", "LOBE", "paint: CXY,CZ,N,R,G,B; may be repeated", .list = &a->lobes},
        {"stop", "STOP", "paint: NL,NH,R,G,B; may be repeated", .list = &a->stops},
        {"fade", "T", "rust: time to come through; default: 0.05", .real = &a->fade, .least = 0.001,
         .most = 1},
        {"lead", "T", "rust: blisters' head start; default: 0.25", .real = &a->lead, .least = 0.001,
         .most = 1},
        {0},
    };
    cli_tool tool = {.name = "bake-lut",
                     .synopsis = "[OPTION]... dfg|paint|rust|caps -o OUTPUT\nBake a lookup table: "
                                 "the split sum, a colour shift, rust, or cap overlap.",
                     .example = "paint --stop 1,1,0,1,0.4 --stop 0.2,0.6,1,0,1 -o paint.exr",
                     .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
