/* The job of bake-groom. It grows strands on a scalp, or reads those of a .hair file, and writes
 * them as .hair or as the lines of an OBJ. */
#include "core/normals.h"
#include "formats/baked/strands.h"
#include "formats/io/file.h"
#include "formats/mesh/model.h"
#include "jobs/job.h"

typedef struct groom_args {
    const char *output, *comb;
    bake_list selection;
    /* A count that is not given is 0, and a real is NaN. */
    uint32_t count, strands, points, seed;
    double length, diameter, curl, droop;
} groom_args;

typedef struct groom_work {
    groom_args args;
    bake_groom_options options;
    bake_strands strands;
    bake_label label;
} groom_work;

static float or_else(double given, float fallback) {
    return isnan(given) ? fallback : (float)given;
}

static bool check_args(bake_job *job, groom_work *work) {
    const groom_args *a = &work->args;
    bake_groom_options *o = &work->options;
    double comb[3] = {0};
    if (job->inputs.count != 1) {
        return BAKE_MISUSE(job, "name one scalp");
    }
    if (!a->output ||
        !(bake_has_extension(a->output, ".hair") || bake_has_extension(a->output, ".obj"))) {
        return BAKE_MISUSE(job, "name an output with -o, that ends in .hair or .obj");
    }
    if (a->comb && bake_read_numbers(comb, 3, a->comb) != 3) {
        return BAKE_MISUSE(job, "--comb takes X,Y,Z, not '%s'", a->comb);
    }
    *o = bake_groom_defaults();
    o->control_count =
        a->count ? a->count : BAKE_MIN(o->control_count, a->strands ? a->strands : UINT32_MAX);
    o->strand_count = a->strands ? a->strands : BAKE_MAX(o->strand_count, o->control_count);
    o->point_count = a->points ? a->points : o->point_count;
    o->seed = a->seed;
    o->length = or_else(a->length, o->length);
    o->thickness = or_else(a->diameter, o->thickness);
    o->curl = or_else(a->curl, o->curl);
    o->droop = or_else(a->droop, o->droop);
    o->run = job->run;
    /* Only the direction counts, so a vector whose square would overflow is first scaled down. */
    const double size = fmax(fabs(comb[0]), fmax(fabs(comb[1]), fabs(comb[2])));
    vec3_store(o->comb, vec3_unit(vec3_scale((vec3){comb[0], comb[1], comb[2]},
                                             size > 1e100 ? 1 / size : 1)));
    return (o->strand_count >= o->control_count ||
            BAKE_MISUSE(job, "--strands includes the control hairs, so it is at least --count")) &&
           bake_job_add_output(job, a->output);
}

static bool convert(bake_job *job, groom_work *work, const char *path) {
    const groom_args *a = &work->args;
    if (a->count || a->strands || a->points || a->seed || a->comb || a->selection.count ||
        !(isnan(a->length) && isnan(a->diameter) && isnan(a->curl) && isnan(a->droop))) {
        return BAKE_MISUSE(job, "%s: it is grown already, and can only be converted", path);
    }
    bake_bytes file = {0};
    const bool ok = bake_job_depend_on(job, path) &&
                    bake_file_read(&file, path, job->files, &job->err) &&
                    (bake_strands_decode(&work->strands, &work->label, &file, &job->err) ||
                     BAKE_FAIL_IN(&job->err, path));
    work->label = work->label.text[0] ? work->label : bake_label_of(BAKE_KIND_GROOM);
    bake_bytes_free(&file);
    return ok;
}

static bool grow(bake_job *job, groom_work *work, const char *path) {
    const bake_groom_options *o = &work->options;
    const bake_list *names = &work->args.selection;
    bake_model model;
    bake_mesh scalp = {0};
    if (!bake_model_read(&model, path, job->files, &job->run, 0, &job->err)) {
        return false;
    }
    bake_job_enter(job, BAKE_COMPUTING);
    const bool ok =
        bake_job_depend_on_all(job, &model.opened_files) &&
        ((bake_mesh_with_normals_on(&job->run, &scalp, &model.mesh,
                                    (float)(BAKE_CREASE_DEGREES * BAKE_PI / 180), &job->err) &&
          bake_model_keep_selected(&scalp, &model, names->items, names->count, &job->err) &&
          bake_groom(&work->strands, &scalp, &model.mesh, o, &job->err)) ||
         BAKE_FAIL_IN(&job->err, path));
    work->label = bake_label_of(BAKE_KIND_GROOM);
    bake_label_add(&work->label, "count=%u seed=%u curl=%g droop=%g", o->control_count, o->seed,
                   (double)o->curl, (double)o->droop);
    if (o->length > 0) {
        bake_label_add(&work->label, "length=%g", (double)o->length);
    }
    if (o->curl > (float)(o->point_count - 1) / 6) {
        bake_job_warn(job, path, "a curl needs about 6 points to a turn; raise --points");
    }
    bake_mesh_free(&scalp);
    bake_model_free(&model);
    return ok;
}

static bool run(bake_job *job, void *state) {
    groom_work *work = state;
    if (!check_args(job, work)) {
        return false;
    }
    const char *path = job->inputs.items[0];
    const char *output = work->args.output;
    bool ok = (bake_has_extension(path, ".hair") ||
                       bake_file_starts_with(path, BAKE_STRANDS_MAGIC, job->files)
                   ? convert
                   : grow)(job, work, path);
    bake_job_enter(job, BAKE_WRITING);
    if (ok) {
        bake_job_count(job, "strands", work->strands.strand_count);
        bake_job_count(job, "points", work->strands.point_count);
        bake_bytes *out = bake_job_output(job, output);
        ok = bake_has_extension(output, ".obj")
                 ? bake_strands_encode_obj(out, &work->strands, &work->label, &job->run, &job->err)
                 : bake_strands_encode(out, &work->strands, &work->label, &job->err);
    }
    bake_strands_free(&work->strands);
    return ok;
}

static void declare(bake_options *options, void *state) {
    const double unset = (double)NAN;
    groom_work *work = state;
    *work =
        (groom_work){.args = {.length = unset, .diameter = unset, .curl = unset, .droop = unset}};
    groom_args *a = &work->args;
    const bake_option_row rows[] = {
        {"output", "FILE", ".hair, or .obj for lines", .text = &a->output},
        {"select", "NAME", "grow only on these parts; may be repeated", .list = &a->selection},
        {"count", "N", "how many control hairs; default: 762", .count = &a->count, .least = 1,
         .most = 65536},
        {"strands", "N", "how many strands in all; default: 4096", .count = &a->strands, .least = 1,
         .most = 4000000},
        {"points", "N", "how many points on a strand; default: 31", .count = &a->points, .least = 2,
         .most = 1024},
        {"length", "L", "default: to suit the scalp", .real = &a->length, .least = 1e-12,
         .most = 1e11},
        {"diameter", "D", "default: enough to cover the scalp", .real = &a->diameter,
         .least = 1e-15, .most = 1e11},
        {"curl", "TURNS", "from root to tip; default: 0", .real = &a->curl, .most = 100},
        {"droop", "D", "0 stands out, and 1 (default) hangs", .real = &a->droop, .most = 1},
        {"comb", "X,Y,Z", "the way that the roots are combed", .text = &a->comb},
        {"seed", "N", "default: 0", .count = &a->seed, .most = UINT32_MAX},
        {0},
    };
    bake_options_add(options, rows);
}

bool bake_job_create_groom(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-groom", sizeof(groom_work), declare, run};
    return bake_job_create(job, &kind, err);
}
