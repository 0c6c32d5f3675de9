/* The job of bake-hair. It makes a fibre from a preset and the options, bakes the tables of how
 * that scatters light, measures their error if anyone will see it, and plots the lobes if asked. */
#include "formats/baked/hair_tables.h"
#include "formats/image/picture.h"
#include "formats/io/file.h"
#include "jobs/hair/plot.h"
#include "jobs/hair/presets.h"
#include "jobs/job.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEGREE (BAKE_PI / 180)

typedef struct hair_args {
    const char *output, *plot, *absorption, *melanin, *color, *shift, *width, *strength;
    uint32_t preset, model, table, phi_axis, size, depth;
    double ior, eccentricity, glint_degrees, blur_degrees, tolerance;
} hair_args;

typedef struct hair_work {
    hair_args args;
    bake_fibre fibre;
    bake_label label;
    bake_hair_options options;
    bake_image tables;
} hair_work;

/* Reads three numbers, or one that stands for three in these ratios. Any other text gives NaN,
 * which no range holds. A NULL text leaves the defaults. */
static void read_three(float out[3], const char *text, const double ratios[3], double unit) {
    double n[3];
    const size_t count = text ? bake_read_numbers(n, 3, text) : 0;
    for (size_t i = 0; text && i < 3; i++) {
        out[i] = count == 1 || count == 3
                     ? (float)(bake_clamp(count == 1 ? n[0] * ratios[i] : n[i], -1e9, 1e9) * unit)
                     : NAN;
    }
}

/* The library's message starts with the member's name, which is its option's too. */
static bool check_fibre(bake_job *job, const bake_fibre *fibre) {
    if (bake_fibre_check(fibre, &job->err)) {
        return true;
    }
    const bool is_malformed = isnan(fibre->absorption[0] + fibre->shift_radians[0] +
                                    fibre->width_radians[0] + fibre->strength[0]);
    return BAKE_REWORD(&job->err, "each --%s%s", job->err.message,
                       is_malformed ? "; give one number or three" : "");
}

static bool choose_colour(bake_job *job, bake_fibre *fibre, const hair_args *a) {
    const double alike[3] = {1, 1, 1};
    if (!!a->absorption + !!a->melanin + !!a->color > 1) {
        return BAKE_FAIL(&job->err, USAGE, "give one of --absorption, --melanin and --color");
    }
    hair_apply_preset(fibre, a->preset);
    double melanins[2] = {0, 0};
    if (a->melanin) {
        if (!bake_read_numbers(melanins, 2, a->melanin) || fmin(melanins[0], melanins[1]) < 0 ||
            melanins[0] + melanins[1] > 50) {
            return BAKE_FAIL(&job->err, USAGE,
                             "--melanin takes EU[,PHEO], from 0 to 50 in all, not '%s'",
                             a->melanin);
        }
        bake_fibre_set_melanin(fibre, (float)melanins[0], (float)melanins[1]);
    }
    float c[3] = {1, 1, 1};
    read_three(c, a->color, alike, 1);
    if (isnan(c[0]) || fminf(c[0], fminf(c[1], c[2])) < 0 || fmaxf(c[0], fmaxf(c[1], c[2])) > 1) {
        return BAKE_FAIL(&job->err, USAGE, "--color takes R,G,B from 0 to 1, not '%s'", a->color);
    }
    if (a->color) {
        bake_fibre_set_color(fibre, c);
    }
    read_three(fibre->absorption, a->absorption, alike, 1);
    return true;
}

/* The fibre is read back from its label, so that the label is exactly what was baked. */
static bool make_fibre(bake_job *job, hair_work *work) {
    const hair_args *a = &work->args;
    bake_fibre *f = &work->fibre;
    f->model = (bake_hair_model)a->model;
    f->ior = (float)a->ior;
    f->eccentricity = (float)a->eccentricity;
    f->glint_radians = (float)(a->glint_degrees * DEGREE);
    f->blur_radians = (float)(a->blur_degrees * DEGREE);
    read_three(f->shift_radians, a->shift, (const double[]){1, -0.5, -1.5}, DEGREE);
    read_three(f->width_radians, a->width, (const double[]){1, 0.5, 2}, DEGREE);
    read_three(f->strength, a->strength, (const double[]){1, 1, 1}, 1);
    if (!choose_colour(job, f, a) || !check_fibre(job, f)) {
        return false;
    }
    work->label = bake_hair_label(f, (bake_phi_axis)a->phi_axis, (bake_hair_table)a->table);
    *f = bake_fibre_of_label(&work->label);
    return true;
}

static uint32_t depth_bits(const hair_args *a) {
    return a->depth == BAKE_UNSET ? 0 : 8U << a->depth;
}

static bool check_args(bake_job *job, hair_work *work) {
    const hair_args *a = &work->args;
    if (job->inputs.count) {
        return BAKE_MISUSE(job, "%s: it takes no input; name an output with -o",
                           job->inputs.items[0]);
    }
    if (!a->output && !a->plot) {
        return BAKE_MISUSE(job, "name an output with -o");
    }
    if (a->size && !isnan(a->tolerance)) {
        return BAKE_MISUSE(job, "give --size or --tolerance, not both");
    }
    if (a->plot && !bake_is_web_picture_name(a->plot)) {
        return BAKE_MISUSE(job, "%s: --plot writes .png or .jpg", a->plot);
    }
    const bool is_sound =
        make_fibre(job, work) &&
        (!a->output || bake_hair_check_output(a->output, depth_bits(a), &job->err));
    return bake_job_check_usage(job, is_sound) && bake_job_add_output(job, a->output) &&
           bake_job_add_output(job, a->plot);
}

static void report_errors(bake_job *job, const bake_hair_errors *errors) {
    for (size_t i = 0; i < 4 * (size_t)BAKE_HAIR_LOBES; i++) {
        const size_t factor = i / 2 / BAKE_HAIR_LOBES;
        const size_t lobe = i / 2 % BAKE_HAIR_LOBES;
        char name[32];
        (void)snprintf(
            name, sizeof name, "%c_%s_%s_error", "mn" [factor],
            (const char *[]) { "r", "tt", "trt" }[lobe], i % 2 ? "max" : "rms");
        bake_job_measure(job, name, (i % 2 ? errors->max : errors->rms)[factor][lobe]);
    }
}

/* Measuring takes longer than baking, so it is done only if someone will see the result. */
static bool bake(bake_job *job, hair_work *work) {
    hair_args *a = &work->args;
    bake_hair_options *o = &work->options;
    *o = bake_hair_defaults();
    o->size = a->size ? a->size : o->size;
    o->phi_axis = (bake_phi_axis)a->phi_axis;
    o->run = job->run;
    bake_job_enter(job, BAKE_COMPUTING);
    const bool measures = job->verbose || job->report || !isnan(a->tolerance);
    bake_job_begin_pass(job, measures ? 0.8 : 0);
    bake_hair_reference *reference =
        measures ? bake_hair_reference_of(&work->fibre, &o->run, &job->err) : NULL;
    bake_job_begin_pass(job, 1);
    const bool ok =
        (reference || !measures) &&
        (isnan(a->tolerance) ? bake_hair_tables(&work->tables, &work->fibre, o, &job->err)
                             : bake_hair_tables_within(&work->tables, a->tolerance, &work->fibre, o,
                                                       reference, &job->err));
    a->size = work->tables.width;
    if (ok && reference) {
        const bake_hair_errors errors = bake_hair_errors_of(&work->tables, o->phi_axis, reference);
        bake_job_count(job, "size", a->size);
        report_errors(job, &errors);
    }
    free(reference);
    bake_job_enter(job, BAKE_WRITING);
    return ok;
}

static bool write_plot(bake_job *job, const hair_work *work) {
    const char *path = work->args.plot;
    bake_image image = {0};
    const bool ok = hair_plot(&image, &work->fibre, &work->tables, &work->options, &job->err) &&
                    bake_picture_encode(bake_job_output(job, path),
                                        &(bake_picture){&image, 3, 8, bake_label_of("preview")},
                                        path, &job->run, &job->err);
    bake_image_free(&image);
    return ok;
}

static bool run(bake_job *job, void *state) {
    hair_work *work = state;
    const hair_args *a = &work->args;
    const bool ok =
        check_args(job, work) && bake(job, work) &&
        (!a->output || bake_hair_encode(bake_job_output(job, a->output), &work->tables, work->label,
                                        a->output, depth_bits(a), &job->run, &job->err)) &&
        (!a->plot || write_plot(job, work));
    bake_image_free(&work->tables);
    return ok;
}

static void declare(bake_options *options, void *state) {
    const bake_fibre usual = bake_fibre_defaults();
    hair_work *work = state;
    *work = (hair_work){.args = {.table = BAKE_HAIR_TABLES,
                                 .depth = BAKE_UNSET,
                                 .ior = (double)usual.ior,
                                 .eccentricity = (double)usual.eccentricity,
                                 .glint_degrees = (double)usual.glint_radians / DEGREE,
                                 .blur_degrees = (double)usual.blur_radians / DEGREE,
                                 .tolerance = (double)NAN},
                        .fibre = usual};
    hair_args *a = &work->args;
    const bake_option_row rows[] = {
        {"output", "FILE", ".exr, .ktx2 or .png", .text = &a->output},
        {"preset", "NAME", "blonde (default), brown, black, red or grey", .choice = &a->preset,
         .choices = HAIR_PRESETS},
        {"absorption", "R,G,B", "the absorption over one radius of the fibre",
         .text = &a->absorption},
        {"melanin", "EU[,PHEO]", "set the colour by pigments; brown is 1.3", .text = &a->melanin},
        {"color", "R,G,B", "set it by the light that passes through", .text = &a->color},
        {"ior", "X", "default: 1.55", .real = &a->ior, .least = 1.001, .most = 3},
        {"shift", "R[,TT,TRT]", "degrees; default: -7.5,3.75,11.25", .text = &a->shift},
        {"width", "R[,TT,TRT]", "degrees; default: 7.5,3.75,15", .text = &a->width},
        {"strength", "R,TT,TRT", "default: 1,1,1", .text = &a->strength},
        {"eccentricity", "A", "short axis over long; default: 1", .real = &a->eccentricity,
         .least = 0.75, .most = 1},
        {"glint", "DEG", "TRT's smoothing in phi; default: 10", .real = &a->glint_degrees,
         .least = 0.25, .most = 60},
        {"blur", "DEG", "R's and TT's smoothing in phi; default: 2", .real = &a->blur_degrees,
         .least = 0.25, .most = 60},
        {"model", "NAME", "marschner (default) or deon", .choice = &a->model,
         .choices = BAKE_HAIR_MODELS},
        {"table", "NAME", "m, n or n-trt; default: all, stacked", .choice = &a->table,
         .choices = BAKE_HAIR_TABLE_NAMES},
        {"phi", BAKE_PHI_AXES, "the axis around the fibre; default: cos", .choice = &a->phi_axis},
        {"size", "N", "the side of each table; default: 512", .count = &a->size, .least = 2,
         .most = BAKE_MAX_HAIR_SIZE},
        {"tolerance", "E", "the least size with rms error E of the peak", .real = &a->tolerance,
         .least = 1e-5, .most = 1},
        {"depth", "8|16|32", "default: 32, and 16 for PNG", .choice = &a->depth},
        {"plot", "FILE", "draw the lobes to a .png or .jpg", .text = &a->plot},
        {0},
    };
    bake_options_add(options, rows);
}

bool bake_job_create_hair(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-hair", sizeof(hair_work), declare, run};
    return bake_job_create(job, &kind, err);
}
