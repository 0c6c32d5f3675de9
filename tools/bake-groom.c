/* bake-groom: grows hair on a scalp, or converts a .hair file. */
#include "core/mesh.h"
#include "formats/baked/strands.h"
#include "formats/io/file.h"
#include "formats/mesh/model.h"
#include "tools/cli/tool.h"

typedef struct groom_args {
    const char *output, *comb;
    bake_list selection;
    /* 0 or NaN where they are not given. */
    uint32_t count, strands, points, seed;
    double length, diameter, curl, droop;
} groom_args;

typedef struct groom_job {
    groom_args args;
    bake_groom_options options;
    bake_strands strands;
    bake_label label;
} groom_job;

static float or_else(double given, float fallback) {
    return isnan(given) ? fallback : (float)given;
}

static bool check_args(cli_tool *tool, groom_job *job) {
    const groom_args *a = &job->args;
    bake_groom_options *o = &job->options;
    double comb[3] = {0};
    if (tool->operands.count != 1) {
        return CLI_MISUSE(tool, "name one scalp");
    }
    if (!a->output ||
        !(bake_has_extension(a->output, ".hair") || bake_has_extension(a->output, ".obj"))) {
        return CLI_MISUSE(tool, "name an output with -o, that ends in .hair or .obj");
    }
    if (a->comb && bake_read_numbers(comb, 3, a->comb) != 3) {
        return CLI_MISUSE(tool, "--comb takes X,Y,Z, not '%s'", a->comb);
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
    o->run = tool->run;
    vec3_store(o->comb, vec3_unit((vec3){comb[0], comb[1], comb[2]}));
    return (o->strand_count >= o->control_count ||
            CLI_MISUSE(tool, "--strands includes the control hairs, so it is at least --count")) &&
           cli_add_output(tool, a->output);
}

static bool convert(cli_tool *tool, groom_job *job, const char *path) {
    const groom_args *a = &job->args;
    if (a->count || a->strands || a->points || a->seed || a->comb || a->selection.count ||
        !(isnan(a->length) && isnan(a->diameter) && isnan(a->curl) && isnan(a->droop))) {
        return CLI_MISUSE(tool, "%s: it is grown already, and can only be converted", path);
    }
    bake_bytes file = {0};
    const bool ok = cli_add_input(tool, path) &&
                    bake_file_read(&file, path, tool->files, &tool->err) &&
                    (bake_strands_decode(&job->strands, &job->label, &file, &tool->err) ||
                     BAKE_FAIL_IN(&tool->err, path));
    job->label = job->label.text[0] ? job->label : bake_label_of(BAKE_KIND_GROOM);
    bake_bytes_free(&file);
    return ok;
}

static bool grow(cli_tool *tool, groom_job *job, const char *path) {
    const bake_groom_options *o = &job->options;
    const bake_list *names = &job->args.selection;
    bake_model model;
    bake_mesh scalp = {0};
    if (!bake_model_read(&model, path, tool->files, 0, &tool->err)) {
        return false;
    }
    cli_enter(tool, CLI_COMPUTE);
    const bool ok =
        cli_add_inputs(tool, &model.opened_files) &&
        ((bake_mesh_with_normals(&scalp, &model.mesh, (float)(BAKE_CREASE_DEGREES * BAKE_PI / 180),
                                 &tool->err) &&
          bake_model_keep_selected(&scalp, &model, names->items, names->count, &tool->err) &&
          bake_groom(&job->strands, &scalp, &model.mesh, o, &tool->err)) ||
         BAKE_FAIL_IN(&tool->err, path));
    job->label = bake_label_of(BAKE_KIND_GROOM);
    bake_label_add(&job->label, "count=%u seed=%u curl=%g droop=%g", o->control_count, o->seed,
                   (double)o->curl, (double)o->droop);
    if (o->length > 0) {
        bake_label_add(&job->label, "length=%g", (double)o->length);
    }
    if (o->curl > (float)(o->point_count - 1) / 6) {
        cli_warn(tool, path, "a curl needs about 6 points to a turn; raise --points");
    }
    bake_mesh_free(&scalp);
    bake_model_free(&model);
    return ok;
}

static bool work(cli_tool *tool, void *context) {
    groom_job *job = context;
    if (!check_args(tool, job)) {
        return false;
    }
    const char *path = tool->operands.items[0];
    const char *output = job->args.output;
    bool ok = (bake_has_extension(path, ".hair") ||
                       bake_file_starts_with(path, BAKE_STRANDS_MAGIC, tool->files)
                   ? convert
                   : grow)(tool, job, path);
    cli_enter(tool, CLI_WRITE);
    if (ok) {
        cli_count(tool, "strands", job->strands.strand_count);
        cli_count(tool, "points", job->strands.point_count);
        bake_bytes *out = cli_output_bytes(tool, output);
        ok = bake_has_extension(output, ".obj")
                 ? bake_strands_encode_obj(out, &job->strands, &job->label, &tool->run, &tool->err)
                 : bake_strands_encode(out, &job->strands, &job->label, &tool->err);
    }
    bake_strands_free(&job->strands);
    return ok;
}

int main(int argc, char **argv) {
    const double unset = (double)NAN;
    groom_job job = {.args = {.length = unset, .diameter = unset, .curl = unset, .droop = unset}};
    groom_args *a = &job.args;
    const cli_option options[] = {
        {"output", "FILE", ".hair, or .obj for lines", 'o', .text = &a->output},
        {"select", "NAME", "grow only on these parts; may be repeated", .list = &a->selection},
        {"count", "N", "of control hairs; default: 762", .count = &a->count, .least = 1,
         .most = 65536},
        {"strands", "N", "in all, blended from those; default: 4096", .count = &a->strands,
         .least = 1, .most = 4000000},
        {"points", "N", "on each; default: 31", .count = &a->points, .least = 2, .most = 1024},
        {"length", "L", "default: to suit the scalp", .real = &a->length, .least = 1e-12,
         .most = 1e11},
        {"diameter", "D", "default: enough to cover it", .real = &a->diameter, .least = 1e-15,
         .most = 1e11},
        {"curl", "TURNS", "from root to tip; default: 0", .real = &a->curl, .most = 100},
        {"droop", "D", "0 stands out, and 1 (default) hangs", .real = &a->droop, .most = 1},
        {"comb", "X,Y,Z", "the way that the roots are combed", .text = &a->comb},
        {"seed", "N", "default: 0", .count = &a->seed, .most = UINT32_MAX},
        {0},
    };
    cli_tool tool = {
        .name = "bake-groom",
        .synopsis = "[OPTION]... SCALP -o OUTPUT\nGrow hair on a mesh, or convert a .hair file.",
        .example = "head.obj --select scalp --curl 2 -o strands.hair",
        .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
