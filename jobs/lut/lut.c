/* The job of bake-lut. Its one input is not a file but the table's name: dfg, paint, rust or caps.
 */
#include "core/maths.h"
#include "formats/image/texture.h"
#include "formats/io/file.h"
#include "jobs/job.h"
#include "lut/functions.h"

enum { MAX_ITEMS = 64 };

typedef struct lut_args {
    const char *output;
    uint32_t size, depth;
    bool multiscatter;
    bake_list lobes, stops;
    double fade, lead;
} lut_args;

typedef struct lut_work {
    lut_args args;
    bake_lut_options options;
    bake_paint_lobe lobes[MAX_ITEMS];
    bake_paint_stop stops[MAX_ITEMS];
} lut_work;

static bool read_floats(float *out, size_t count, const char *text) {
    double numbers[6] = {0};
    const bool ok = bake_read_numbers(numbers, count, text) == count;
    for (size_t i = 0; i < count; i++) {
        out[i] = (float)bake_clamp(numbers[i], -1e30, 1e30);
    }
    return ok;
}

static bool read_paint(bake_job *job, lut_work *work) {
    const lut_args *a = &work->args;
    float n[6];
    if (a->lobes.count + a->stops.count > MAX_ITEMS) {
        return BAKE_MISUSE(job, "a paint has at most %d lobes or stops", MAX_ITEMS);
    }
    for (size_t i = 0; i < a->lobes.count; i++) {
        if (!read_floats(n, 6, a->lobes.items[i])) {
            return BAKE_MISUSE(job, "--lobe takes CXY,CZ,N,R,G,B, not '%s'", a->lobes.items[i]);
        }
        work->lobes[work->options.lobe_count++] =
            (bake_paint_lobe){n[0], n[1], n[2], {n[3], n[4], n[5]}};
    }
    for (size_t i = 0; i < a->stops.count; i++) {
        if (!read_floats(n, 5, a->stops.items[i])) {
            return BAKE_MISUSE(job, "--stop takes NL,NH,R,G,B, not '%s'", a->stops.items[i]);
        }
        work->stops[work->options.stop_count++] = (bake_paint_stop){n[0], n[1], {n[2], n[3], n[4]}};
    }
    work->options.lobes = work->lobes;
    work->options.stops = work->stops;
    return true;
}

static uint32_t depth_of(const lut_args *a) {
    if (a->depth != BAKE_UNSET) {
        return 8U << a->depth;
    }
    return bake_has_extension(a->output, ".tga") ? 8 : 16;
}

static bool check_args(bake_job *job, lut_work *work) {
    const lut_args *a = &work->args;
    bake_lut_options *o = &work->options;
    uint32_t kind = 0;
    if (job->inputs.count != 1 || !a->output ||
        !bake_choose(&kind, "dfg|paint|rust|caps", job->inputs.items[0], &job->err)) {
        return BAKE_MISUSE(job, "name one of dfg, paint, rust and caps, and an output with -o");
    }
    if ((a->multiscatter && kind != BAKE_LUT_DFG) ||
        (a->lobes.count + a->stops.count && kind != BAKE_LUT_PAINT) ||
        (!(isnan(a->fade) && isnan(a->lead)) && kind != BAKE_LUT_RUST)) {
        return BAKE_MISUSE(job, "an option is for another table than %s", job->inputs.items[0]);
    }
    *o = bake_lut_defaults((bake_lut_kind)kind);
    o->size = a->size ? a->size : o->size;
    o->multiscatter = a->multiscatter;
    o->fade = isnan(a->fade) ? o->fade : (float)a->fade;
    o->lead = isnan(a->lead) ? o->lead : (float)a->lead;
    o->run = job->run;
    if (kind == BAKE_LUT_CAPS && o->size > 128) {
        return BAKE_MISUSE(job, "--size is at most 128 for caps, which has three axes");
    }
    const bool is_sound = read_paint(job, work) && bake_paint_check(o, &job->err) &&
                          bake_texture_check(a->output, depth_of(a), &job->err);
    return bake_job_check_usage(job, is_sound) && bake_job_add_output(job, a->output);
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

static bool run(bake_job *job, void *state) {
    lut_work *work = state;
    const char *path = work->args.output;
    bake_image table;
    if (!check_args(job, work)) {
        return false;
    }
    bake_job_enter(job, BAKE_COMPUTING);
    if (!bake_lut(&table, &work->options, &job->err)) {
        return false;
    }
    bake_job_enter(job, BAKE_WRITING);
    const bake_texture texture = {{&table, work->options.kind == BAKE_LUT_CAPS ? 1 : 3,
                                   depth_of(&work->args),
                                   label_of(job->inputs.items[0], &work->options)},
                                  1};
    size_t clipped = 0;
    const float most = 1.001F * bake_texture_max(&texture, path);
    for (size_t i = 0; i < 3 * (size_t)table.width * table.height; i++) {
        clipped += table.texels[i] > most;
    }
    if (clipped) {
        bake_job_warn(job, path, "%zu values of sheen are cut off at 1; floats would keep them",
                      clipped);
    }
    const bool ok =
        bake_texture_encode(bake_job_output(job, path), &texture, path, &job->run, &job->err);
    bake_image_free(&table);
    return ok;
}

static void declare(bake_options *options, void *state) {
    lut_work *work = state;
    *work = (lut_work){.args = {.depth = BAKE_UNSET, .fade = (double)NAN, .lead = (double)NAN}};
    lut_args *a = &work->args;
    const bake_option_row rows[] = {
        {"output", "FILE", ".exr .ktx2 .dds .png or .tga", .text = &a->output},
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
    bake_options_add(options, rows);
}

bool bake_job_create_lut(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-lut", sizeof(lut_work), declare, run};
    return bake_job_create(job, &kind, err);
}
