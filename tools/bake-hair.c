/* bake-hair: tables of how a hair fibre scatters light. */
#include "formats/baked/hair_tables.h"
#include "formats/image/picture.h"
#include "formats/io/file.h"
#include "tools/cli/tool.h"
#include "tools/hair/plot.h"
#include "tools/hair/presets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEGREE (BAKE_PI / 180)

typedef struct hair_args {
    const char *output, *plot, *absorption, *melanin, *color, *shift, *width, *strength;
    uint32_t preset, model, table, phi_axis, size, depth;
    double ior, eccentricity, glint_degrees, blur_degrees, tolerance;
} hair_args;

typedef struct hair_job {
    hair_args args;
    bake_fibre fibre;
    bake_label label;
    bake_hair_options options;
    bake_image tables;
} hair_job;

/* One number stands for three, in these ratios. What is neither gives NaN, which no range holds. */
static void read_three(float out[3], const char *text, const double ratios[3], double unit) {
    double n[3];
    const size_t count = text ? bake_read_numbers(n, 3, text) : 0;
    for (size_t i = 0; text && i < 3; i++) {
        out[i] = count == 1 || count == 3
                     ? (float)(bake_clamp(count == 1 ? n[0] * ratios[i] : n[i], -1e9, 1e9) * unit)
                     : NAN;
    }
}

/* The library's message starts with the member's name, which is its option's. */
static bool check_fibre(cli_tool *tool, const bake_fibre *fibre) {
    if (bake_fibre_check(fibre, &tool->err)) {
        return true;
    }
    const char *message = tool->err.message;
    const char *not_read = strstr(message, ", not nan");
    return not_read ? BAKE_FAIL(&tool->err, UNSUPPORTED, "each --%.*s; give one number or three",
                                (int)(not_read - message), message)
                    : BAKE_FAIL(&tool->err, UNSUPPORTED, "each --%s", message);
}

static bool choose_colour(cli_tool *tool, bake_fibre *fibre, const hair_args *a) {
    const double alike[3] = {1, 1, 1};
    if (!!a->absorption + !!a->melanin + !!a->color > 1) {
        return BAKE_FAIL(&tool->err, UNSUPPORTED,
                         "give one of --absorption, --melanin and --color");
    }
    hair_apply_preset(fibre, a->preset);
    double melanins[2] = {0, 0};
    if (a->melanin) {
        if (!bake_read_numbers(melanins, 2, a->melanin) || fmin(melanins[0], melanins[1]) < 0 ||
            melanins[0] + melanins[1] > 50) {
            return BAKE_FAIL(&tool->err, UNSUPPORTED,
                             "--melanin takes EU[,PHEO], from 0 to 50 in all, not '%s'",
                             a->melanin);
        }
        bake_fibre_set_melanin(fibre, (float)melanins[0], (float)melanins[1]);
    }
    float c[3] = {1, 1, 1};
    read_three(c, a->color, alike, 1);
    if (isnan(c[0]) || fminf(c[0], fminf(c[1], c[2])) < 0 || fmaxf(c[0], fmaxf(c[1], c[2])) > 1) {
        return BAKE_FAIL(&tool->err, UNSUPPORTED, "--color takes R,G,B from 0 to 1, not '%s'",
                         a->color);
    }
    if (a->color) {
        bake_fibre_set_color(fibre, c);
    }
    read_three(fibre->absorption, a->absorption, alike, 1);
    return true;
}

/* The fibre is read back from its label, so that the label is exactly what was baked. */
static bool make_fibre(cli_tool *tool, hair_job *job) {
    const hair_args *a = &job->args;
    bake_fibre *f = &job->fibre;
    f->model = (bake_hair_model)a->model;
    f->ior = (float)a->ior;
    f->eccentricity = (float)a->eccentricity;
    f->glint_radians = (float)(a->glint_degrees * DEGREE);
    f->blur_radians = (float)(a->blur_degrees * DEGREE);
    read_three(f->shift_radians, a->shift, (const double[]){1, -0.5, -1.5}, DEGREE);
    read_three(f->width_radians, a->width, (const double[]){1, 0.5, 2}, DEGREE);
    read_three(f->strength, a->strength, (const double[]){1, 1, 1}, 1);
    if (!choose_colour(tool, f, a) || !check_fibre(tool, f)) {
        return false;
    }
    job->label = bake_hair_label(f, (bake_phi_axis)a->phi_axis, (bake_hair_table)a->table);
    *f = bake_fibre_of_label(&job->label);
    return true;
}

static uint32_t depth_bits(const hair_args *a) {
    return a->depth == BAKE_UNSET ? 0 : 8U << a->depth;
}

static bool check_args(cli_tool *tool, hair_job *job) {
    const hair_args *a = &job->args;
    if (tool->operands.count) {
        return CLI_MISUSE(tool, "%s: it takes no input; name an output with -o",
                          tool->operands.items[0]);
    }
    if (!a->output && !a->plot) {
        return CLI_MISUSE(tool, "name an output with -o");
    }
    if (a->size && !isnan(a->tolerance)) {
        return CLI_MISUSE(tool, "give --size or --tolerance, not both");
    }
    if (a->plot && !bake_has_extension(a->plot, ".png")) {
        return CLI_MISUSE(tool, "%s: --plot writes .png", a->plot);
    }
    tool->misused = !make_fibre(tool, job) ||
                    (a->output && !bake_hair_check_output(a->output, depth_bits(a), &tool->err));
    return !tool->misused && cli_add_output(tool, a->output) && cli_add_output(tool, a->plot);
}

static void report_errors(cli_tool *tool, const bake_hair_errors *errors) {
    for (size_t i = 0; i < 4 * (size_t)BAKE_HAIR_LOBES; i++) {
        const size_t factor = i / 2 / BAKE_HAIR_LOBES;
        const size_t lobe = i / 2 % BAKE_HAIR_LOBES;
        char name[32];
        (void)snprintf(
            name, sizeof name, "%c_%s_%s_error", "mn" [factor],
            (const char *[]) { "r", "tt", "trt" }[lobe], i % 2 ? "max" : "rms");
        cli_measure(tool, name, (i % 2 ? errors->max : errors->rms)[factor][lobe]);
    }
}

/* Measuring takes longer than baking, so it is done only if someone will see the result. */
static bool bake(cli_tool *tool, hair_job *job) {
    hair_args *a = &job->args;
    bake_hair_options *o = &job->options;
    *o = bake_hair_defaults();
    o->size = a->size ? a->size : o->size;
    o->phi_axis = (bake_phi_axis)a->phi_axis;
    o->run = tool->run;
    cli_enter(tool, CLI_COMPUTE);
    const bool measures = tool->verbose || tool->report || !isnan(a->tolerance);
    bake_hair_reference *reference =
        measures ? bake_hair_reference_of(&job->fibre, &o->run, &tool->err) : NULL;
    const bool ok =
        (reference || !measures) &&
        (isnan(a->tolerance) ? bake_hair_tables(&job->tables, &job->fibre, o, &tool->err)
                             : bake_hair_tables_within(&job->tables, a->tolerance, &job->fibre, o,
                                                       reference, &tool->err));
    a->size = job->tables.width;
    if (ok && reference) {
        const bake_hair_errors errors = bake_hair_errors_of(&job->tables, o->phi_axis, reference);
        cli_count(tool, "size", a->size);
        report_errors(tool, &errors);
    }
    free(reference);
    cli_enter(tool, CLI_WRITE);
    return ok;
}

static bool write_plot(cli_tool *tool, const hair_job *job) {
    const char *path = job->args.plot;
    bake_image image = {0};
    const bool ok = hair_plot(&image, &job->fibre, &job->tables, &job->options, &tool->err) &&
                    bake_picture_encode(cli_output_bytes(tool, path),
                                        &(bake_picture){&image, 3, 8, bake_label_of("preview")},
                                        path, &tool->run, &tool->err);
    bake_image_free(&image);
    return ok;
}

static bool work(cli_tool *tool, void *context) {
    hair_job *job = context;
    const hair_args *a = &job->args;
    const bool ok =
        check_args(tool, job) && bake(tool, job) &&
        (!a->output || bake_hair_encode(cli_output_bytes(tool, a->output), &job->tables, job->label,
                                        a->output, depth_bits(a), &tool->run, &tool->err)) &&
        (!a->plot || write_plot(tool, job));
    bake_image_free(&job->tables);
    return ok;
}

int main(int argc, char **argv) {
    const bake_fibre usual = bake_fibre_defaults();
    hair_job job = {.args = {.table = BAKE_HAIR_TABLES,
                             .depth = BAKE_UNSET,
                             .ior = (double)usual.ior,
                             .eccentricity = (double)usual.eccentricity,
                             .glint_degrees = (double)usual.glint_radians / DEGREE,
                             .blur_degrees = (double)usual.blur_radians / DEGREE,
                             .tolerance = (double)NAN},
                    .fibre = usual};
    hair_args *a = &job.args;
    const cli_option options[] = {
        {"output", "FILE", ".exr, .ktx2 or .png", 'o', .text = &a->output},
        {"preset", "NAME", "blonde (default), brown, black, red or grey", .choice = &a->preset,
         .choices = HAIR_PRESETS},
        {"absorption", "R,G,B", "for each radius of the fibre", .text = &a->absorption},
        {"melanin", "EU[,PHEO]", "or by its pigments; brown is 1.3", .text = &a->melanin},
        {"color", "R,G,B", "or by the light that passes through", .text = &a->color},
        {"ior", "X", "default: 1.55", .real = &a->ior, .least = 1.001, .most = 3},
        {"shift", "R[,TT,TRT]", "degrees; default: -7.5,3.75,11.25", .text = &a->shift},
        {"width", "R[,TT,TRT]", "degrees; default: 7.5,3.75,15", .text = &a->width},
        {"strength", "R,TT,TRT", "default: 1,1,1", .text = &a->strength},
        {"eccentricity", "A", "short axis over long; default: 1", .real = &a->eccentricity,
         .least = 0.75, .most = 1},
        {"glint", "DEG", "TRT's smoothing in phi; default: 10", .real = &a->glint_degrees,
         .least = 0.25, .most = 60},
        {"blur", "DEG", "R's and TT's; default: 2", .real = &a->blur_degrees, .least = 0.25,
         .most = 60},
        {"model", "NAME", "marschner (default) or deon", .choice = &a->model,
         .choices = BAKE_HAIR_MODELS},
        {"table", "NAME", "m, n or n-trt; default: all, stacked", .choice = &a->table,
         .choices = BAKE_HAIR_TABLE_NAMES},
        {"phi", BAKE_PHI_AXES, "the axis around the fibre; default: cos", .choice = &a->phi_axis},
        {"size", "N", "of each table; default: 512", .count = &a->size, .least = 2,
         .most = BAKE_MAX_HAIR_SIZE},
        {"tolerance", "E", "the least size with rms error E of the peak", .real = &a->tolerance,
         .least = 1e-5, .most = 1},
        {"depth", "8|16|32", "default: 32, and 16 for PNG", .choice = &a->depth},
        {"plot", "FILE", "draw the lobes to a PNG", .text = &a->plot},
        {0},
    };
    cli_tool tool = {.name = "bake-hair",
                     .synopsis = "[OPTION]... -o OUTPUT\nBake tables of how a hair fibre scatters "
                                 "light. -v prints their error.",
                     .example = "--preset red -o hair.exr --plot lobes.png",
                     .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
