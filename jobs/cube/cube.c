/* The job of bake-cube. It reads a sky, repairs it, takes out the sun if asked, and then writes its
 * spherical harmonics, its filtered levels, and a preview of those. */
#include "core/maths.h"
#include "cube/filter.h"
#include "formats/baked/lights.h"
#include "formats/image/picture.h"
#include "formats/image/sky.h"
#include "formats/io/file.h"
#include "jobs/cube/outputs.h"

#include <inttypes.h>

static const struct {
    /* The default side of a face, where 0 keeps the source's own. */
    uint32_t size;
    bool has_roughness;
} filters[] = {
    [BAKE_FILTER_GGX] = {256, true}, [BAKE_FILTER_SHEEN] = {64, true}, [BAKE_FILTER_PHONG] = {128},
    [BAKE_FILTER_DIFFUSE] = {32},    [BAKE_FILTER_NONE] = {0},
};

/* The share of the progress for a pass that only reads each texel once. */
#define SHORT_PASS 0.03

typedef struct cube_args {
    const char *output, *preview, *harmonics, *sun;
    uint32_t filter, size, levels, curve, layout, out_layout, depth;
    double roughness, exponent, yaw_degrees, exposure_stops, clamp;
    bool mirror, radiance, no_window;
} cube_args;

typedef struct cube_work {
    cube_args args;
    bake_sky sky;
    bake_filter_options filter;
    cube_output output;
    bake_image levels[BAKE_MAX_LEVELS];
} cube_work;

static bool check_filter_args(bake_job *job, const cube_args *a) {
    if ((isfinite(a->roughness) || a->curve != BAKE_UNSET) && !filters[a->filter].has_roughness) {
        return BAKE_MISUSE(job, "--roughness and --curve are for --filter ggx or sheen");
    }
    if (isfinite(a->roughness) && a->curve != BAKE_UNSET) {
        return BAKE_MISUSE(job, "give --roughness or --curve, not both");
    }
    if (isfinite(a->exponent) && a->filter != BAKE_FILTER_PHONG) {
        return BAKE_MISUSE(job, "--exponent is for --filter phong");
    }
    return true;
}

/* The extension of -o may make it one of the other outputs. */
static bool check_args(bake_job *job, cube_work *work) {
    cube_args *a = &work->args;
    if (job->inputs.count != 1 && (job->inputs.count != 6 || a->layout != BAKE_UNSET)) {
        return BAKE_MISUSE(job, "name one sky; or six faces, +X -X +Y -Y +Z -Z, and no --layout");
    }
    if (a->output && !a->preview && bake_is_web_picture_name(a->output)) {
        a->preview = a->output;
        a->output = NULL;
    } else if (a->output && !a->harmonics && bake_is_harmonics_name(a->output)) {
        a->harmonics = a->output;
        a->output = NULL;
    }
    if (!a->output && !a->preview && !a->harmonics && !a->sun) {
        return BAKE_MISUSE(job, "name an output with -o");
    }
    if ((a->preview && !bake_is_web_picture_name(a->preview)) ||
        (a->sun && !bake_has_extension(a->sun, ".json")) ||
        (a->harmonics && !bake_is_harmonics_name(a->harmonics))) {
        return BAKE_MISUSE(
            job, "--preview writes .png or .jpg, --sun .json, and --sh .json, .h or .glsl");
    }
    if ((a->radiance || a->no_window) && !a->harmonics) {
        return BAKE_MISUSE(job, "--sh-radiance and --sh-no-window need --sh");
    }
    work->output = (cube_output){.path = a->output, .layout = a->out_layout, .encoding = a->depth};
    return check_filter_args(job, a) && cube_output_check(job, &work->output) &&
           bake_job_add_output(job, a->preview) && bake_job_add_output(job, a->harmonics) &&
           bake_job_add_output(job, a->sun);
}

/* Returns a size with about as many texels as the source has, and just as many when only the
 * container changes. */
static uint32_t own_size(const bake_sky *sky, bake_layout layout) {
    const uint32_t face = bake_sky_face_size(sky);
    const bool has_faces = layout != BAKE_LAYOUT_LATLONG && layout != BAKE_LAYOUT_OCTAHEDRAL;
    const uint32_t height = layout == sky->layout ? sky->image.height : 2 * face;
    return (uint32_t)bake_clamp(has_faces ? face : height, 1, BAKE_MAX_SKY_SIZE);
}

static uint32_t usual_level_count(const cube_work *work) {
    const uint32_t all = bake_full_level_count(work->args.size);
    if (filters[work->args.filter].has_roughness && !isfinite(work->args.roughness)) {
        /* The chain goes down to faces of 16 texels. A small cube goes further, to have five
         * levels. */
        return all > 9 ? all - 4 : BAKE_MIN(all, 5);
    }
    return work->args.filter == BAKE_FILTER_NONE && work->output.holds_mips ? all : 1;
}

static bool plan_levels(bake_job *job, cube_work *work) {
    cube_args *a = &work->args;
    bake_filter_options *o = &work->filter;
    *o = bake_filter_defaults();
    o->layout = cube_output_layout(&work->output);
    a->size = a->size ? a->size
                      : (filters[a->filter].size ? filters[a->filter].size
                                                 : own_size(&work->sky, o->layout));
    a->levels = a->levels ? a->levels : usual_level_count(work);
    if (a->levels > bake_full_level_count(a->size)) {
        return BAKE_MISUSE(job, "--levels takes 1 to %u for a size of %u",
                           bake_full_level_count(a->size), a->size);
    }
    o->filter = (bake_filter)a->filter;
    o->size = a->size;
    o->level_count = a->levels;
    o->curve = a->curve == BAKE_UNSET ? o->curve : (bake_curve)a->curve;
    o->perceptual_roughness =
        isfinite(a->roughness) ? (float)a->roughness : o->perceptual_roughness;
    o->exponent = isfinite(a->exponent) ? (float)a->exponent : o->exponent;
    o->run = job->run;
    return cube_output_announce(job, &work->output, a->levels);
}

static bool read_sky(bake_job *job, cube_work *work) {
    const bake_layout layout =
        work->args.layout == BAKE_UNSET ? BAKE_LAYOUT_LATLONG : (bake_layout)work->args.layout;
    bool ok = bake_sky_read(&work->sky, job->inputs.items, job->inputs.count, job->files,
                            job->run.thread_count, work->args.layout == BAKE_UNSET ? NULL : &layout,
                            &job->err) &&
              plan_levels(job, work);
    for (size_t i = 0; ok && i < job->inputs.count; i++) {
        ok = bake_job_depend_on(job, job->inputs.items[i]);
    }
    work->sky.mirrored = work->args.mirror;
    work->sky.yaw_radians = (float)(work->args.yaw_degrees * BAKE_PI / 180);
    bake_job_enter(job, BAKE_COMPUTING);
    return ok;
}

static bool prepare(bake_job *job, cube_work *work) {
    bake_prepare_options options = bake_prepare_defaults();
    options.scale = (float)exp2(work->args.exposure_stops);
    options.clamp = (float)work->args.clamp;
    options.run = job->run;
    bake_repair_counts counts;
    bake_job_begin_pass(job, SHORT_PASS);
    if (!bake_sky_prepare(&work->sky, &counts, &options, &job->err)) {
        return false;
    }
    bake_job_count(job, "nan_texels", counts.nan_count);
    bake_job_count(job, "infinite_texels", counts.infinite_count);
    bake_job_count(job, "negative_texels", counts.negative_count);
    bake_job_count(job, "slightly_negative_texels", counts.slightly_negative_count);
    if (counts.nan_count || counts.infinite_count || counts.negative_count) {
        bake_job_warn(job, job->inputs.items[0],
                      "repaired %" PRIu64 " NaN, %" PRIu64 " infinite and %" PRIu64
                      " negative texels",
                      counts.nan_count, counts.infinite_count, counts.negative_count);
    }
    return true;
}

/* The most telling keys come first, since a DDS has room for few. */
static bake_label label_of(const char *kind, const cube_work *work, bool filtered) {
    const cube_args *a = &work->args;
    bake_label label = bake_label_of(kind);
    if (filtered && isfinite(a->roughness)) {
        bake_label_add(&label, "roughness=%.4g", a->roughness);
    } else if (filtered && filters[a->filter].has_roughness) {
        bake_label_add(&label, "curve=%s",
                       work->filter.curve == BAKE_CURVE_LINEAR ? "linear" : "filament");
    } else if (filtered && a->filter == BAKE_FILTER_PHONG) {
        bake_label_add(&label, "exponent=%g", (double)work->filter.exponent);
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

static bool take_sun(bake_job *job, cube_work *work) {
    bake_sun sun;
    if (!bake_sky_take_sun(&sun, &work->sky, &job->err)) {
        return false;
    }
    if (!sun.found) {
        bake_job_warn(job, job->inputs.items[0], "no sun stands out; the sky is left as it is");
    }
    const bake_label label = label_of("sun", work, false);
    bake_sun_encode(bake_job_output(job, work->args.sun), &sun, &label);
    return true;
}

static bool project(bake_job *job, const cube_work *work) {
    bake_harmonics_options options = bake_harmonics_defaults();
    options.irradiance = !work->args.radiance;
    options.windowed = !work->args.no_window;
    options.run = job->run;
    bake_harmonics harmonics;
    bake_job_begin_pass(job, SHORT_PASS);
    if (!bake_sky_harmonics(&harmonics, &work->sky, &options, &job->err)) {
        return false;
    }
    const bake_label label =
        label_of(options.irradiance ? "irradiance-sh" : "radiance-sh", work, false);
    bake_harmonics_encode(bake_job_output(job, work->args.harmonics), work->args.harmonics,
                          &harmonics, &label);
    return true;
}

static bool filter(bake_job *job, cube_work *work) {
    bake_job_begin_pass(job, 1);
    const bool ok = bake_sky_filter(work->levels, &work->sky, &work->filter, &job->err);
    bake_image_free(&work->sky.image);
    bake_job_enter(job, BAKE_WRITING);
    const bake_label label = label_of(bake_filter_kind(work->filter.filter), work, true);
    return ok && cube_output_write(job, &work->output, work->levels, &label) &&
           (!work->args.preview ||
            cube_write_preview(job, work->args.preview, work->levels, &work->filter));
}

static bool run(bake_job *job, void *state) {
    cube_work *work = state;
    const cube_args *a = &work->args;
    const bool ok = check_args(job, work) && read_sky(job, work) && prepare(job, work) &&
                    (!a->sun || take_sun(job, work)) && (!a->harmonics || project(job, work)) &&
                    (!(a->output || a->preview) || filter(job, work));
    bake_image_free(&work->sky.image);
    for (size_t i = 0; i < BAKE_MAX_LEVELS; i++) {
        bake_image_free(&work->levels[i]);
    }
    return ok;
}

static void declare(bake_options *options, void *state) {
    cube_work *work = state;
    *work = (cube_work){.args = {.curve = BAKE_UNSET,
                                 .layout = BAKE_UNSET,
                                 .out_layout = BAKE_UNSET,
                                 .depth = BAKE_UNSET,
                                 .roughness = HUGE_VAL,
                                 .exponent = HUGE_VAL,
                                 .clamp = HUGE_VAL}};
    cube_args *a = &work->args;
    const bake_option_row rows[] = {
        {"output", "FILE", ".ktx2 .dds .exr .hdr; or as --preview, or as --sh", .text = &a->output},
        {"filter", "NAME", "ggx (default), sheen, phong, diffuse or none", .choice = &a->filter,
         .choices = "ggx|sheen|phong|diffuse|none"},
        {"size", "N", "the side of a face; default: to suit the filter", .count = &a->size,
         .least = 1, .most = BAKE_MAX_SKY_SIZE},
        {"levels", "N", "default: to suit the filter", .count = &a->levels, .least = 1,
         .most = bake_full_level_count(BAKE_MAX_SKY_SIZE)},
        {"curve", "linear|filament", "roughness by level; default: linear", .choice = &a->curve},
        {"roughness", "R", "one roughness, in place of a chain", .real = &a->roughness, .most = 1},
        {"exponent", "E", "of the phong filter; default: 64", .real = &a->exponent, .least = 1,
         .most = 65536},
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
        {"preview", "FILE", "write a .png or .jpg of all levels, to look at", .text = &a->preview},
        {"sh", "FILE", "write irradiance harmonics: .json .h .glsl", .text = &a->harmonics},
        {"sh-radiance", NULL, "make the harmonics of radiance instead", .flag = &a->radiance},
        {"sh-no-window", NULL, "keep them exact, even if they ring below zero",
         .flag = &a->no_window},
        {"sun", "FILE", "take the sun out, and describe it in JSON", .text = &a->sun},
        {0},
    };
    bake_options_add(options, rows);
}

bool bake_job_create_cube(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-cube", sizeof(cube_work), declare, run};
    return bake_job_create(job, &kind, err);
}
