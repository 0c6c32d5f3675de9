/* The job of bake-cage. It reads a Catmull-Clark control cage, with any further frames, and writes
 * either its surface, subdivided uniformly or adaptively, or a .cage with stencils for a runtime.
 */
#include "formats/baked/surface_write.h"
#include "formats/codecs.h"
#include "formats/io/file.h"
#include "jobs/cage/args.h"
#include "jobs/cage/check.h"
#include "jobs/memory_limit.h"

#include <inttypes.h>

/* The bytes that one face takes in each kind of output, roughly; and at most while it is being
 * tessellated. */
enum { PLY_BYTES = 30, OBJ_BYTES = 70, CAGE_BYTES = 60, ADAPTIVE_BYTES = 600 };

typedef struct cage_work {
    cage_args args;
    bake_cage_input input;
    bake_table heights;
    bake_surface surface;
    /* Each step adds its parameters to the output's label. */
    bake_label label;
} cage_work;

static const char *path_of(const bake_job *job) {
    return job->inputs.items[0];
}

static void add_choice(bake_label *label, const char *key, const char *choices, uint32_t index) {
    size_t length = 0;
    const char *choice = bake_choice_at(&length, choices, index);
    bake_label_add(label, "%s=%.*s", key, (int)length, choice);
}

/* Starts the label with the subdivision rules. An input that is a .cage hands on its own. */
static void label_rules(cage_work *work, const bake_cage_rules *rules) {
    const cage_args *a = &work->args;
    work->label = bake_label_of(a->writes_cage ? BAKE_KIND_CAGE : BAKE_KIND_SURFACE);
    if (work->input.cage->borrowed) {
        bake_label_copy(&work->label, &work->input.label, "border uv-linear crease-angle rays");
        return;
    }
    add_choice(&work->label, "border", BAKE_BORDERS, (uint32_t)rules->border);
    if (work->input.cage->uvs) {
        add_choice(&work->label, "uv-linear", BAKE_UV_LINEARS, (uint32_t)rules->uv_linear);
    }
    if (!isnan(a->crease_degrees)) {
        bake_label_add(&work->label, "crease-angle=%.4g", a->crease_degrees);
    }
}

static bool read_cage(bake_job *job, cage_work *work) {
    const cage_args *a = &work->args;
    const bake_polygons *p = &work->input.polygons;
    bake_cage_rules rules = {
        .border = a->border == BAKE_UNSET ? -1 : (int)a->border,
        .uv_linear = a->uv_linear == BAKE_UNSET ? -1 : (int)a->uv_linear,
        .crease_radians =
            isnan(a->crease_degrees) ? 0 : (float)fmax(a->crease_degrees * BAKE_PI / 180, 1e-9),
        .uv_set = a->uv_set};
    bool ok = bake_cage_read(&work->input, path_of(job), job->files, &rules, &job->err);
    for (size_t i = 1; ok && i < job->inputs.count; i++) {
        ok = bake_cage_read_frame(&work->input, job->inputs.items[i], job->files, &job->err);
    }
    if (!ok || !bake_job_depend_on_all(job, &p->opened_files)) {
        return false;
    }
    if (p->skipped_count) {
        bake_job_warn(job, path_of(job), "left out %" PRIu64 " points and lines", p->skipped_count);
    }
    if (p->ignored.message[0]) {
        bake_job_warn(job, path_of(job), "%s", p->ignored.message);
    }
    label_rules(work, &rules);
    bake_job_count(job, "control_vertices", work->input.cage->shape.vertex_count);
    bake_job_count(job, "control_faces", work->input.cage->shape.face_count);
    return true;
}

static bool read_heights(bake_job *job, cage_work *work) {
    const char *path = work->args.displace;
    return !path ||
           (bake_job_depend_on(job, path) &&
            bake_table_read(&work->heights, path, job->files, job->run.thread_count, &job->err) &&
            (!(work->heights.is_mesh || work->heights.is_cube) ||
             BAKE_FAIL(&job->err, UNSUPPORTED, "%s: not a flat image", path)));
}

static bake_displacement displacement_of(const cage_work *work) {
    const cage_args *a = &work->args;
    return (bake_displacement){a->displace ? &work->heights.values : NULL, (float)a->displace_scale,
                               (float)a->displace_mid};
}

/* Without --level, a .cage keeps the level of its stencils. Each level takes four times the memory,
 * so one that cannot fit is refused before the work starts. */
static bool plan_uniform(bake_subdivision_options *options, bake_job *job, cage_work *work) {
    cage_args *a = &work->args;
    const bake_cage *cage = work->input.cage;
    *options = bake_subdivision_defaults();
    if (a->level == BAKE_UNSET) {
        a->level = cage->borrowed ? cage->stencils.level : options->level;
        a->limit = a->limit || cage->stencils.limit;
    }
    options->level = a->level;
    options->limit = a->limit || a->displace;
    options->with_tangents = bake_has_extension(a->output, ".ply");
    options->displacement = displacement_of(work);
    options->run = job->run;
    bake_label_add(&work->label, "level=%u limit=%d", a->level, options->limit);
    const double faces = bake_cage_face_count(cage, a->level);
    const double plain =
        a->writes_cage ? CAGE_BYTES : (options->with_tangents ? PLY_BYTES : OBJ_BYTES);
    const double bytes = bake_subdivision_bytes(cage, options) +
                         faces * plain * (1 + options->limit + (cage->uvs != NULL));
    return (bytes <= bake_memory_limit() && a->level <= BAKE_MAX_CAGE_LEVEL) ||
           BAKE_FAIL(
               &job->err, NO_MEMORY,
               "level %u makes %.0f faces and needs about %.1f GB of memory; there are %.1f GB",
               a->level, faces, bytes / 1e9, bake_memory_limit() / 1e9);
}

static bake_bounds bounds_of(const bake_cage *cage, const float *points) {
    bake_bounds bounds = bake_bounds_empty();
    for (size_t c = 0; c < cage->shape.corner_count; c++) {
        bake_bounds_add(&bounds, vec3_load(points + 3 * (size_t)cage->shape.corner_vertices[c]));
    }
    return bounds;
}

static bool aim_camera(bake_camera *camera, bake_job *job, const cage_work *work,
                       const bake_bounds *bounds) {
    const cage_args *a = &work->args;
    const double *o = work->input.cage->origin;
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
           BAKE_FAIL(&job->err, UNSUPPORTED,
                     "the eye is at the point that it looks at; give another --target");
}

static bool tessellate(bake_job *job, cage_work *work, const float *points) {
    const cage_args *a = &work->args;
    const bake_bounds bounds = bounds_of(work->input.cage, points);
    const double finest = 1e-6 * fmax(vec3_length(bounds.low), vec3_length(bounds.high));
    if (a->tolerance < finest) {
        return BAKE_FAIL(
            &job->err, OVER_LIMIT,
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
        (uint32_t)fmin(bake_memory_limit() / ADAPTIVE_BYTES, options.max_face_count);
    options.displacement = displacement_of(work);
    options.run = job->run;
    bake_label_add(&work->label, "%s=%g", a->eye ? "pixels" : "tolerance",
                   (double)options.tolerance);
    return (!a->eye || aim_camera(&options.camera, job, work, &bounds)) &&
           bake_cage_tessellate(&work->surface, work->input.cage, points, &options, &job->err);
}

static bool subdivide(bake_job *job, cage_work *work, const float *points) {
    bake_subdivision_options options;
    return plan_uniform(&options, job, work) &&
           bake_cage_subdivide(&work->surface, work->input.cage, points, &options, &job->err);
}

static bool write_surface(bake_job *job, cage_work *work) {
    const cage_args *a = &work->args;
    const bake_cage *cage = work->input.cage;
    const float *points = bake_cage_frame(cage, a->frame == BAKE_UNSET ? 0 : a->frame);
    if (!points) {
        return BAKE_FAIL(&job->err, UNSUPPORTED,
                         "no frame %u; it has %u, and --frame counts from 0", a->frame,
                         cage->frame_count);
    }
    if (!(a->is_adaptive ? tessellate : subdivide)(job, work, points)) {
        return false;
    }
    bake_job_enter(job, BAKE_WRITING);
    bake_job_count(job, "vertices", work->surface.vertex_count);
    bake_job_count(job, "faces", work->surface.face_count);
    if (work->surface.face_count == 0) {
        bake_job_warn(job, a->output, "no faces: all are holes, or culled");
    }
    if (a->displace) {
        bake_label_add(&work->label, "displace-scale=%g displace-mid=%g", a->displace_scale,
                       a->displace_mid);
    }
    bake_bytes *out = bake_job_output(job, a->output);
    if (bake_has_extension(a->output, ".glb")) {
        return bake_surface_encode_glb(out, &work->surface, &work->label, &job->err);
    }
    return bake_has_extension(a->output, ".ply")
               ? bake_surface_encode_ply(out, &work->surface, &work->label, &job->run, &job->err)
               : bake_surface_encode_obj(out, &work->surface, cage, &work->label, &job->run,
                                         &job->err);
}

static bool write_cage(bake_job *job, cage_work *work) {
    const cage_args *a = &work->args;
    bake_cage *cage = work->input.cage;
    bake_subdivision_options options;
    if (!plan_uniform(&options, job, work) ||
        !bake_cage_make_stencils(cage, options.level, options.limit, bake_memory_limit() / 4,
                                 &job->run, &job->err)) {
        return false;
    }
    bake_job_enter(job, BAKE_WRITING);
    bake_job_count(job, "stencils", cage->stencils.surface.vertex_count);
    if (cage->frame_count > 1) {
        bake_label_add(&work->label, "fps=%g",
                       isnan(a->fps) ? bake_label_number(&work->input.label, "fps", 24) : a->fps);
    }
    return bake_cage_encode(bake_job_output(job, a->output), cage, &work->label, &job->err);
}

static bool use_cage(bake_job *job, cage_work *work) {
    const cage_args *a = &work->args;
    if (a->check && !cage_check(job, &work->input)) {
        return false;
    }
    return !a->output || (a->writes_cage ? write_cage : write_surface)(job, work);
}

static bool run(bake_job *job, void *state) {
    cage_work *work = state;
    bool ok = cage_check_args(job, &work->args) && read_cage(job, work) && read_heights(job, work);
    bake_job_enter(job, BAKE_COMPUTING);
    ok = ok && (use_cage(job, work) || BAKE_FAIL_IN(&job->err, path_of(job)));
    bake_surface_free(&work->surface);
    bake_table_free(&work->heights);
    bake_cage_input_free(&work->input);
    return ok;
}

static void declare(bake_options *options, void *state) {
    const double unset = (double)NAN;
    cage_work *work = state;
    *work = (cage_work){.args = {.level = BAKE_UNSET,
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
    cage_args *a = &work->args;
    const bake_option_row rows[] = {
        {"output", "FILE", "a surface, .obj .ply .glb; or a .cage", .text = &a->output},
        {"level", "N", "default: 2; if adaptive, the finest allowed", .count = &a->level,
         .most = 30},
        {"limit", NULL, "limit positions, normals and tangents", .flag = &a->limit},
        {"tolerance", "D", "tessellate to within D of the limit surface", .real = &a->tolerance,
         .least = 1e-30, .most = 1e30},
        {"eye", "X,Y,Z", "tessellate for a camera that is here", .text = &a->eye},
        {"target", "X,Y,Z", "where the camera looks; default: the centre", .text = &a->target},
        {"pixels", "P", "the camera's tolerance; default: 0.5", .real = &a->pixels, .least = 0.01,
         .most = 1e4},
        {"fov", "DEG", "the camera's vertical angle; default: 45", .real = &a->fov_degrees,
         .least = 0.01, .most = 170},
        {"size", "N|WxH", "the camera's pixels; default: 1920x1080", .size = &a->size, .least = 1,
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
        {"uv-set", "N", "the UV set to use, counting from 0", .count = &a->uv_set, .most = 7},
        {"frame", "N", "the frame of a .cage to use, counting from 0", .count = &a->frame,
         .most = 1e9},
        {"fps", "F", "the frame rate of several cages; default: 24", .real = &a->fps,
         .least = 0.001, .most = 1000},
        {"check", NULL, "list poles, borders and faulty parts", .flag = &a->check},
        {0},
    };
    bake_options_add(options, rows);
}

bool bake_job_create_cage(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-cage", sizeof(cage_work), declare, run};
    return bake_job_create(job, &kind, err);
}
