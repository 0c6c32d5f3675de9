/* bake-cage: Catmull-Clark control cages, to surfaces and to .cage files. */
#include "formats/baked/surface_write.h"
#include "formats/codecs.h"
#include "formats/io/file.h"
#include "tools/cage/args.h"
#include "tools/cage/check.h"
#include "tools/cli/memory.h"

#include <inttypes.h>

/* What a face takes in an output, and while it is tessellated: about, and at most. */
enum { PLY_BYTES = 30, OBJ_BYTES = 70, CAGE_BYTES = 60, ADAPTIVE_BYTES = 600 };

typedef struct cage_job {
    cage_args args;
    bake_cage_input input;
    bake_table heights;
    bake_surface surface;
    /* The parameters so far. */
    bake_label label;
} cage_job;

static const char *path_of(const cli_tool *tool) {
    return tool->operands.items[0];
}

static void add_choice(bake_label *label, const char *key, const char *choices, uint32_t index) {
    size_t length = 0;
    const char *choice = bake_choice_at(&length, choices, index);
    bake_label_add(label, "%s=%.*s", key, (int)length, choice);
}

/* A .cage hands on its own. */
static void label_rules(cage_job *job, const bake_cage_rules *rules) {
    const cage_args *a = &job->args;
    job->label = bake_label_of(a->writes_cage ? BAKE_KIND_CAGE : BAKE_KIND_SURFACE);
    if (job->input.cage->borrowed) {
        bake_label_copy(&job->label, &job->input.label, "border uv-linear crease-angle rays");
        return;
    }
    add_choice(&job->label, "border", BAKE_BORDERS, (uint32_t)rules->border);
    if (job->input.cage->uvs) {
        add_choice(&job->label, "uv-linear", BAKE_UV_LINEARS, (uint32_t)rules->uv_linear);
    }
    if (!isnan(a->crease_degrees)) {
        bake_label_add(&job->label, "crease-angle=%.4g", a->crease_degrees);
    }
}

static bool read_cage(cli_tool *tool, cage_job *job) {
    const cage_args *a = &job->args;
    const bake_polygons *p = &job->input.polygons;
    bake_cage_rules rules = {
        .border = a->border == BAKE_UNSET ? -1 : (int)a->border,
        .uv_linear = a->uv_linear == BAKE_UNSET ? -1 : (int)a->uv_linear,
        .crease_radians =
            isnan(a->crease_degrees) ? 0 : (float)fmax(a->crease_degrees * BAKE_PI / 180, 1e-9),
        .uv_set = a->uv_set};
    bool ok = bake_cage_read(&job->input, path_of(tool), tool->files, &rules, &tool->err);
    for (size_t i = 1; ok && i < tool->operands.count; i++) {
        ok = bake_cage_read_frame(&job->input, tool->operands.items[i], tool->files, &tool->err);
    }
    if (!ok || !cli_add_inputs(tool, &p->opened_files)) {
        return false;
    }
    if (p->skipped_count) {
        cli_warn(tool, path_of(tool), "left out %" PRIu64 " points and lines", p->skipped_count);
    }
    if (p->ignored.message[0]) {
        cli_warn(tool, path_of(tool), "%s", p->ignored.message);
    }
    label_rules(job, &rules);
    cli_count(tool, "control_vertices", job->input.cage->shape.vertex_count);
    cli_count(tool, "control_faces", job->input.cage->shape.face_count);
    return true;
}

static bool read_heights(cli_tool *tool, cage_job *job) {
    const char *path = job->args.displace;
    return !path || (cli_add_input(tool, path) &&
                     bake_table_read(&job->heights, path, tool->files, &tool->err) &&
                     (!(job->heights.is_mesh || job->heights.is_cube) ||
                      BAKE_FAIL(&tool->err, UNSUPPORTED, "%s: not a flat image", path)));
}

static bake_displacement displacement_of(const cage_job *job) {
    const cage_args *a = &job->args;
    return (bake_displacement){a->displace ? &job->heights.values : NULL, (float)a->displace_scale,
                               (float)a->displace_mid};
}

/* Without --level, a .cage keeps the level of its stencils. Fails if memory would not do. */
static bool plan_uniform(bake_subdivision_options *options, cli_tool *tool, cage_job *job) {
    cage_args *a = &job->args;
    const bake_cage *cage = job->input.cage;
    *options = bake_subdivision_defaults();
    if (a->level == BAKE_UNSET) {
        a->level = cage->borrowed ? cage->stencils.level : options->level;
        a->limit = a->limit || cage->stencils.limit;
    }
    options->level = a->level;
    options->limit = a->limit || a->displace;
    options->with_tangents = bake_has_extension(a->output, ".ply");
    options->displacement = displacement_of(job);
    options->run = tool->run;
    bake_label_add(&job->label, "level=%u limit=%d", a->level, options->limit);
    const double faces = bake_cage_face_count(cage, a->level);
    const double plain =
        a->writes_cage ? CAGE_BYTES : (options->with_tangents ? PLY_BYTES : OBJ_BYTES);
    const double bytes = bake_subdivision_bytes(cage, options) +
                         faces * plain * (1 + options->limit + (cage->uvs != NULL));
    return (bytes <= cli_memory_limit() && a->level <= BAKE_MAX_CAGE_LEVEL) ||
           BAKE_FAIL(
               &tool->err, UNSUPPORTED,
               "level %u makes %.0f faces and needs about %.1f GB of memory; there are %.1f GB",
               a->level, faces, bytes / 1e9, cli_memory_limit() / 1e9);
}

static bake_bounds bounds_of(const bake_cage *cage, const float *points) {
    bake_bounds bounds = bake_bounds_empty();
    for (size_t c = 0; c < cage->shape.corner_count; c++) {
        bake_bounds_add(&bounds, vec3_load(points + 3 * (size_t)cage->shape.corner_vertices[c]));
    }
    return bounds;
}

static bool aim_camera(bake_camera *camera, cli_tool *tool, const cage_job *job,
                       const bake_bounds *bounds) {
    const cage_args *a = &job->args;
    const double *o = job->input.cage->origin;
    const vec3 eye = vec3_sub(a->eye_point, (vec3){o[0], o[1], o[2]});
    const vec3 forward =
        vec3_unit(a->target ? vec3_sub(a->target_point, a->eye_point)
                            : vec3_sub(vec3_scale(vec3_add(bounds->low, bounds->high), 0.5), eye));
    *camera = (bake_camera){.field_of_view_radians = (float)(a->fov_degrees * BAKE_PI / 180),
                            .width = a->size.width,
                            .height = a->size.height};
    vec3_store(camera->position, eye);
    vec3_store(camera->forward, forward);
    vec3_store(camera->up,
               vec3_unit(vec3_reject(
                   fabs(forward.y) < 1 - 1e-9 ? (vec3){0, 1, 0} : (vec3){0, 0, -1}, forward)));
    return vec3_has_direction(forward) ||
           BAKE_FAIL(&tool->err, UNSUPPORTED,
                     "the eye is at the point that it looks at; give another --target");
}

static bool tessellate(cli_tool *tool, cage_job *job, const float *points) {
    const cage_args *a = &job->args;
    const bake_bounds bounds = bounds_of(job->input.cage, points);
    const double finest = 1e-6 * fmax(vec3_length(bounds.low), vec3_length(bounds.high));
    if (a->tolerance < finest) {
        return BAKE_FAIL(
            &tool->err, UNSUPPORTED,
            "--tolerance must be at least %.2g for floats to hold it on a model of this size",
            1.05 * finest);
    }
    bake_tessellation_options options = bake_tessellation_defaults();
    options.tolerance = (float)(a->eye ? a->pixels : a->tolerance);
    options.cull_off_screen = a->cull != CAGE_CULL_NONE;
    options.cull_back_faces = a->cull == CAGE_CULL_ALL;
    options.with_tangents = bake_has_extension(a->output, ".ply");
    options.max_level = BAKE_MIN(a->level, options.max_level);
    options.max_face_count =
        (uint32_t)fmin(cli_memory_limit() / ADAPTIVE_BYTES, options.max_face_count);
    options.displacement = displacement_of(job);
    options.run = tool->run;
    bake_label_add(&job->label, "%s=%g", a->eye ? "pixels" : "tolerance",
                   (double)options.tolerance);
    return (!a->eye || aim_camera(&options.camera, tool, job, &bounds)) &&
           bake_cage_tessellate(&job->surface, job->input.cage, points, &options, &tool->err);
}

static bool write_surface(cli_tool *tool, cage_job *job) {
    const cage_args *a = &job->args;
    const bake_cage *cage = job->input.cage;
    const float *points = bake_cage_frame(cage, a->frame == BAKE_UNSET ? 0 : a->frame);
    bake_subdivision_options options;
    if (!points) {
        return BAKE_FAIL(&tool->err, UNSUPPORTED,
                         "no frame %u; it has %u, and --frame counts from 0", a->frame,
                         cage->frame_count);
    }
    if (!(a->is_adaptive
              ? tessellate(tool, job, points)
              : plan_uniform(&options, tool, job) &&
                    bake_cage_subdivide(&job->surface, cage, points, &options, &tool->err))) {
        return false;
    }
    cli_enter(tool, CLI_WRITE);
    cli_count(tool, "vertices", job->surface.vertex_count);
    cli_count(tool, "faces", job->surface.face_count);
    if (job->surface.face_count == 0) {
        cli_warn(tool, a->output, "no faces: all are holes, or culled");
    }
    if (a->displace) {
        bake_label_add(&job->label, "displace-scale=%g displace-mid=%g", a->displace_scale,
                       a->displace_mid);
    }
    bake_bytes *out = cli_output_bytes(tool, a->output);
    if (bake_has_extension(a->output, ".glb")) {
        return bake_surface_encode_glb(out, &job->surface, &job->label, &tool->err);
    }
    return bake_has_extension(a->output, ".ply")
               ? bake_surface_encode_ply(out, &job->surface, &job->label, &tool->run, &tool->err)
               : bake_surface_encode_obj(out, &job->surface, cage, &job->label, &tool->run,
                                         &tool->err);
}

static bool write_cage(cli_tool *tool, cage_job *job) {
    const cage_args *a = &job->args;
    bake_cage *cage = job->input.cage;
    bake_subdivision_options options;
    if (!plan_uniform(&options, tool, job) ||
        !bake_cage_make_stencils(cage, options.level, options.limit, cli_memory_limit() / 4,
                                 &tool->run, &tool->err)) {
        return false;
    }
    cli_enter(tool, CLI_WRITE);
    cli_count(tool, "stencils", cage->stencils.surface.vertex_count);
    if (cage->frame_count > 1) {
        bake_label_add(&job->label, "fps=%g",
                       isnan(a->fps) ? bake_label_number(&job->input.label, "fps", 24) : a->fps);
    }
    return bake_cage_encode(cli_output_bytes(tool, a->output), cage, &job->label, &tool->err);
}

static bool work(cli_tool *tool, void *context) {
    cage_job *job = context;
    const cage_args *a = &job->args;
    bool ok = cage_check_args(tool, &job->args) && read_cage(tool, job) && read_heights(tool, job);
    cli_enter(tool, CLI_COMPUTE);
    ok = ok && (((!a->check || cage_check(tool, &job->input)) &&
                 (!a->output || (a->writes_cage ? write_cage : write_surface)(tool, job))) ||
                BAKE_FAIL_IN(&tool->err, path_of(tool)));
    bake_surface_free(&job->surface);
    bake_table_free(&job->heights);
    bake_cage_input_free(&job->input);
    return ok;
}

int main(int argc, char **argv) {
    const double unset = (double)NAN;
    cage_job job = {.args = {.level = BAKE_UNSET,
                             .border = BAKE_UNSET,
                             .uv_linear = BAKE_UNSET,
                             .frame = BAKE_UNSET,
                             .cull = BAKE_UNSET,
                             .tolerance = unset,
                             .pixels = unset,
                             .fov_degrees = unset,
                             .displace_scale = unset,
                             .displace_mid = unset,
                             .crease_degrees = unset,
                             .fps = unset}};
    cage_args *a = &job.args;
    const cli_option options[] = {
        {"output", "FILE", "a surface, .obj .ply .glb; or a .cage", 'o', .text = &a->output},
        {"level", "N", "default: 2; if adaptive, the finest allowed", .count = &a->level,
         .most = 30},
        {"limit", NULL, "limit positions, normals and tangents", .flag = &a->limit},
        {"tolerance", "D", "tessellate to within D of the limit surface", .real = &a->tolerance,
         .least = 1e-30, .most = 1e30},
        {"eye", "X,Y,Z", "tessellate for a camera that is here", .text = &a->eye},
        {"target", "X,Y,Z", "and looks here; default: the model's centre", .text = &a->target},
        {"pixels", "P", "to within P pixels; default: 0.5", .real = &a->pixels, .least = 0.01,
         .most = 1e4},
        {"fov", "DEG", "from top to bottom; default: 45", .real = &a->fov_degrees, .least = 0.01,
         .most = 170},
        {"size", "N|WxH", "of its picture; default: 1920x1080", .size = &a->size, .least = 1,
         .most = BAKE_MAX_IMAGE_SIZE},
        {"cull", "WHAT", "all (default), off-screen or none", .choice = &a->cull,
         .choices = CAGE_CULLS},
        {"displace", "MAP", "move along the normal by S * (height - M)", .text = &a->displace},
        {"displace-scale", "S", "default: 1", .real = &a->displace_scale, .least = -1e12,
         .most = 1e12},
        {"displace-mid", "M", "default: 0", .real = &a->displace_mid, .least = -1e12, .most = 1e12},
        {"border", "RULE", "edge-and-corner (default) or edge-only", .choice = &a->border,
         .choices = BAKE_BORDERS},
        {"crease-angle", "DEG", "make sharp the edges that bend more", .real = &a->crease_degrees,
         .most = 180},
        {"uv-linear", "WHERE", "borders (default), corners, none or all", .choice = &a->uv_linear,
         .choices = BAKE_UV_LINEARS},
        {"uv-set", "N", "counting from 0", .count = &a->uv_set, .most = 7},
        {"frame", "N", "of a .cage, counting from 0", .count = &a->frame, .most = 1e9},
        {"fps", "F", "of several cages, as frames; default: 24", .real = &a->fps, .least = 0.001,
         .most = 1000},
        {"check", NULL, "list poles, borders and faulty parts", .flag = &a->check},
        {0},
    };
    cli_tool tool = {.name = "bake-cage",
                     .synopsis = "[OPTION]... CAGE... -o OUTPUT\nSubdivide a Catmull-Clark control "
                                 "cage, or prepare it for a runtime.",
                     .example = "ogre.obj --level 3 --limit -o smooth.ply",
                     .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
