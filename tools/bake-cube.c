/* bake-cube: converts and convolves environment maps. */
#include "core/maths.h"
#include "cube/filter.h"
#include "formats/baked/lights.h"
#include "formats/image/sky.h"
#include "formats/io/file.h"
#include "tools/cube/outputs.h"

#include <inttypes.h>

static const struct {
    /* 0 is the source's own. */
    uint32_t size;
    bool has_roughness;
} filters[] = {
    [BAKE_FILTER_GGX] = {256, true}, [BAKE_FILTER_SHEEN] = {64, true}, [BAKE_FILTER_PHONG] = {128},
    [BAKE_FILTER_DIFFUSE] = {32},    [BAKE_FILTER_NONE] = {0},
};

typedef struct cube_args {
    const char *output, *preview, *harmonics, *sun;
    uint32_t filter, size, levels, curve, layout, out_layout, depth;
    double roughness, exponent, yaw_degrees, exposure_stops, clamp;
    bool mirror, radiance, no_window;
} cube_args;

typedef struct cube_job {
    cube_args args;
    bake_sky sky;
    bake_filter_options filter;
    cube_output output;
    bake_image levels[BAKE_MAX_LEVELS];
} cube_job;

static bool check_filter_args(cli_tool *tool, const cube_args *a) {
    if ((isfinite(a->roughness) || a->curve != BAKE_UNSET) && !filters[a->filter].has_roughness) {
        return CLI_MISUSE(tool, "--roughness and --curve are for --filter ggx or sheen");
    }
    if (isfinite(a->roughness) && a->curve != BAKE_UNSET) {
        return CLI_MISUSE(tool, "give --roughness or --curve, not both");
    }
    if (isfinite(a->exponent) && a->filter != BAKE_FILTER_PHONG) {
        return CLI_MISUSE(tool, "--exponent is for --filter phong");
    }
    return true;
}

/* The extension of -o may make it one of the other outputs. */
static bool check_args(cli_tool *tool, cube_job *job) {
    cube_args *a = &job->args;
    if (tool->operands.count != 1 && (tool->operands.count != 6 || a->layout != BAKE_UNSET)) {
        return CLI_MISUSE(tool, "name one sky; or six faces, +X -X +Y -Y +Z -Z, and no --layout");
    }
    if (a->output && !a->preview && bake_has_extension(a->output, ".png")) {
        a->preview = a->output;
        a->output = NULL;
    } else if (a->output && !a->harmonics && bake_is_harmonics_name(a->output)) {
        a->harmonics = a->output;
        a->output = NULL;
    }
    if (!a->output && !a->preview && !a->harmonics && !a->sun) {
        return CLI_MISUSE(tool, "name an output with -o");
    }
    if ((a->preview && !bake_has_extension(a->preview, ".png")) ||
        (a->sun && !bake_has_extension(a->sun, ".json")) ||
        (a->harmonics && !bake_is_harmonics_name(a->harmonics))) {
        return CLI_MISUSE(tool, "--preview writes .png, --sun .json, and --sh .json, .h or .glsl");
    }
    if ((a->radiance || a->no_window) && !a->harmonics) {
        return CLI_MISUSE(tool, "--sh-radiance and --sh-no-window need --sh");
    }
    job->output = (cube_output){.path = a->output, .layout = a->out_layout, .encoding = a->depth};
    return check_filter_args(tool, a) && cube_output_check(tool, &job->output) &&
           cli_add_output(tool, a->preview) && cli_add_output(tool, a->harmonics) &&
           cli_add_output(tool, a->sun);
}

/* About as many texels as the source has, and just as many when only the container changes. */
static uint32_t own_size(const bake_sky *sky, bake_layout layout) {
    const uint32_t face = bake_sky_face_size(sky);
    const bool has_faces = layout != BAKE_LAYOUT_LATLONG && layout != BAKE_LAYOUT_OCTAHEDRAL;
    const uint32_t height = layout == sky->layout ? sky->image.height : 2 * face;
    return (uint32_t)bake_clamp(has_faces ? face : height, 1, BAKE_MAX_SKY_SIZE);
}

static uint32_t usual_level_count(const cube_job *job) {
    const uint32_t all = bake_full_level_count(job->args.size);
    if (filters[job->args.filter].has_roughness && !isfinite(job->args.roughness)) {
        /* Down to 16 texels; a small cube goes further, so that it too has five. */
        return all > 9 ? all - 4 : BAKE_MIN(all, 5);
    }
    return job->args.filter == BAKE_FILTER_NONE && job->output.holds_mips ? all : 1;
}

static bool plan_levels(cli_tool *tool, cube_job *job) {
    cube_args *a = &job->args;
    bake_filter_options *o = &job->filter;
    *o = bake_filter_defaults();
    o->layout = cube_output_layout(&job->output);
    a->size = a->size ? a->size
                      : (filters[a->filter].size ? filters[a->filter].size
                                                 : own_size(&job->sky, o->layout));
    a->levels = a->levels ? a->levels : usual_level_count(job);
    if (a->levels > bake_full_level_count(a->size)) {
        return CLI_MISUSE(tool, "--levels takes 1 to %u for a size of %u",
                          bake_full_level_count(a->size), a->size);
    }
    o->filter = (bake_filter)a->filter;
    o->size = a->size;
    o->level_count = a->levels;
    o->curve = a->curve == BAKE_UNSET ? o->curve : (bake_curve)a->curve;
    o->perceptual_roughness =
        isfinite(a->roughness) ? (float)a->roughness : o->perceptual_roughness;
    o->exponent = isfinite(a->exponent) ? (float)a->exponent : o->exponent;
    o->run = tool->run;
    return cube_output_announce(tool, &job->output, a->levels);
}

static bool read_sky(cli_tool *tool, cube_job *job) {
    const bake_layout layout =
        job->args.layout == BAKE_UNSET ? BAKE_LAYOUT_LATLONG : (bake_layout)job->args.layout;
    bool ok = bake_sky_read(&job->sky, tool->operands.items, tool->operands.count, tool->files,
                            job->args.layout == BAKE_UNSET ? NULL : &layout, &tool->err) &&
              plan_levels(tool, job);
    for (size_t i = 0; ok && i < tool->operands.count; i++) {
        ok = cli_add_input(tool, tool->operands.items[i]);
    }
    job->sky.mirrored = job->args.mirror;
    job->sky.yaw_radians = (float)(job->args.yaw_degrees * BAKE_PI / 180);
    cli_enter(tool, CLI_COMPUTE);
    return ok;
}

static bool prepare(cli_tool *tool, cube_job *job) {
    bake_prepare_options options = bake_prepare_defaults();
    options.scale = (float)exp2(job->args.exposure_stops);
    options.clamp = (float)job->args.clamp;
    options.run = tool->run;
    bake_repair_counts counts;
    if (!bake_sky_prepare(&job->sky, &counts, &options, &tool->err)) {
        return false;
    }
    cli_count(tool, "nan_texels", counts.nan_count);
    cli_count(tool, "infinite_texels", counts.infinite_count);
    cli_count(tool, "negative_texels", counts.negative_count);
    cli_count(tool, "slightly_negative_texels", counts.slightly_negative_count);
    if (counts.nan_count || counts.infinite_count || counts.negative_count) {
        cli_warn(tool, tool->operands.items[0],
                 "repaired %" PRIu64 " NaN, %" PRIu64 " infinite and %" PRIu64 " negative texels",
                 counts.nan_count, counts.infinite_count, counts.negative_count);
    }
    return true;
}

/* The most telling keys come first, since a DDS has room for few. */
static bake_label label_of(const char *kind, const cube_job *job, bool filtered) {
    const cube_args *a = &job->args;
    bake_label label = bake_label_of(kind);
    if (filtered && isfinite(a->roughness)) {
        bake_label_add(&label, "roughness=%.4g", a->roughness);
    } else if (filtered && filters[a->filter].has_roughness) {
        bake_label_add(&label, "curve=%s",
                       job->filter.curve == BAKE_CURVE_LINEAR ? "linear" : "filament");
    } else if (filtered && a->filter == BAKE_FILTER_PHONG) {
        bake_label_add(&label, "exponent=%g", (double)job->filter.exponent);
    }
    bake_label_add(&label, "yaw=%g mirror=%d exposure=%g", a->yaw_degrees, a->mirror,
                   a->exposure_stops);
    if (isfinite(a->clamp)) {
        bake_label_add(&label, "clamp=%g", a->clamp);
    }
    if (a->sun) {
        bake_label_add(&label, "sun=taken");
    }
    return label;
}

static bool take_sun(cli_tool *tool, cube_job *job) {
    bake_sun sun;
    if (!bake_sky_take_sun(&sun, &job->sky, &tool->err)) {
        return false;
    }
    if (!sun.found) {
        cli_warn(tool, tool->operands.items[0], "no sun stands out; the sky is left as it is");
    }
    const bake_label label = label_of("sun", job, false);
    bake_sun_encode(cli_output_bytes(tool, job->args.sun), &sun, &label);
    return true;
}

static bool project(cli_tool *tool, const cube_job *job) {
    bake_harmonics_options options = bake_harmonics_defaults();
    options.irradiance = !job->args.radiance;
    options.windowed = !job->args.no_window;
    options.run = tool->run;
    bake_harmonics harmonics;
    if (!bake_sky_harmonics(&harmonics, &job->sky, &options, &tool->err)) {
        return false;
    }
    const bake_label label =
        label_of(options.irradiance ? "irradiance-sh" : "radiance-sh", job, false);
    bake_harmonics_encode(cli_output_bytes(tool, job->args.harmonics), job->args.harmonics,
                          &harmonics, &label);
    return true;
}

static bool filter(cli_tool *tool, cube_job *job) {
    const bool ok = bake_sky_filter(job->levels, &job->sky, &job->filter, &tool->err);
    bake_image_free(&job->sky.image);
    cli_enter(tool, CLI_WRITE);
    const bake_label label = label_of(bake_filter_kind(job->filter.filter), job, true);
    return ok && cube_output_write(tool, &job->output, job->levels, &label) &&
           (!job->args.preview ||
            cube_write_preview(tool, job->args.preview, job->levels, &job->filter));
}

static bool work(cli_tool *tool, void *context) {
    cube_job *job = context;
    const cube_args *a = &job->args;
    const bool ok = check_args(tool, job) && read_sky(tool, job) && prepare(tool, job) &&
                    (!a->sun || take_sun(tool, job)) && (!a->harmonics || project(tool, job)) &&
                    (!(a->output || a->preview) || filter(tool, job));
    bake_image_free(&job->sky.image);
    for (size_t i = 0; i < BAKE_MAX_LEVELS; i++) {
        bake_image_free(&job->levels[i]);
    }
    return ok;
}

int main(int argc, char **argv) {
    cube_job job = {.args = {.curve = BAKE_UNSET,
                             .layout = BAKE_UNSET,
                             .out_layout = BAKE_UNSET,
                             .depth = BAKE_UNSET,
                             .roughness = HUGE_VAL,
                             .exponent = HUGE_VAL,
                             .clamp = HUGE_VAL}};
    cube_args *a = &job.args;
    const cli_option options[] = {
        {"output", "FILE", ".ktx2 .dds .exr .hdr; or as --preview, or as --sh", 'o',
         .text = &a->output},
        {"filter", "NAME", "ggx (default), sheen, phong, diffuse or none", .choice = &a->filter,
         .choices = "ggx|sheen|phong|diffuse|none"},
        {"size", "N", "of a face; default: to suit the filter", .count = &a->size, .least = 1,
         .most = BAKE_MAX_SKY_SIZE},
        {"levels", "N", "default: to suit the filter", .count = &a->levels, .least = 1,
         .most = bake_full_level_count(BAKE_MAX_SKY_SIZE)},
        {"curve", "linear|filament", "roughness by level; default: linear", .choice = &a->curve},
        {"roughness", "R", "one roughness, in place of a chain", .real = &a->roughness, .most = 1},
        {"exponent", "E", "Phong's; default: 64", .real = &a->exponent, .least = 1, .most = 65536},
        {"layout", "NAME", "the input's, where its shape does not tell", .choice = &a->layout,
         .choices = BAKE_LAYOUTS},
        {"out-layout", "NAME", "EXR, HDR: cross (default), faces, latlong, ...",
         .choice = &a->out_layout, .choices = BAKE_MADE_LAYOUTS "|faces"},
        {"depth", "16|32|9e5", "half (default), float or shared exponent", .choice = &a->depth},
        {"yaw", "DEG", "turn the sky about +Y", .real = &a->yaw_degrees, .least = -360,
         .most = 360},
        {"mirror", NULL, "negate X first", .flag = &a->mirror},
        {"exposure", "STOPS", "multiply by 2^STOPS", .real = &a->exposure_stops, .least = -64,
         .most = 64},
        {"clamp", "X", "then dim what is brighter than X", .real = &a->clamp, .most = 1e30},
        {"preview", "FILE", "write a PNG of all levels, to look at", .text = &a->preview},
        {"sh", "FILE", "write irradiance harmonics: .json .h .glsl", .text = &a->harmonics},
        {"sh-radiance", NULL, "of radiance instead", .flag = &a->radiance},
        {"sh-no-window", NULL, "exact, even where they ring below zero", .flag = &a->no_window},
        {"sun", "FILE", "take the sun out, and describe it in JSON", .text = &a->sun},
        {0},
    };
    cli_tool tool = {.name = "bake-cube",
                     .synopsis = "[OPTION]... SKY -o OUTPUT\nConvert and convolve an environment "
                                 "map, given as one file or six faces.",
                     .example = "sky.exr --filter ggx --size 256 -o sky.ktx2 --sh sky.json",
                     .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
