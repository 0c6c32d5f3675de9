#include "jobs/cage/args.h"

#include "formats/io/file.h"
#include "formats/mesh/cage_read.h"

static bool read_point(bake_job *job, vec3 *point, const char *option, const char *text) {
    double n[3] = {0};
    const bool ok = !text || (bake_read_numbers(n, 3, text) == 3 &&
                              fmax(fabs(n[0]), fmax(fabs(n[1]), fabs(n[2]))) <= 1e30);
    *point = (vec3){n[0], n[1], n[2]};
    return ok ||
           BAKE_MISUSE(job, "--%s takes X,Y,Z, each from -1e30 to 1e30, not '%s'", option, text);
}

static double or_else(double given, double fallback) {
    return isnan(given) ? fallback : given;
}

static bool check_camera(bake_job *job, cage_args *a) {
    if (!a->eye) {
        return (!a->target && isnan(a->pixels) && isnan(a->fov_degrees) && !a->size.width &&
                a->cull == BAKE_UNSET) ||
               BAKE_MISUSE(job,
                           "--pixels, --target, --fov, --size and --cull need a camera; add --eye");
    }
    if (!isnan(a->tolerance)) {
        return BAKE_MISUSE(job, "--tolerance is in the model's units; with --eye, give --pixels");
    }
    a->pixels = or_else(a->pixels, (double)bake_tessellation_defaults().tolerance);
    a->fov_degrees = or_else(a->fov_degrees, 45);
    a->size = a->size.width ? a->size : (bake_size){1920, 1080};
    a->cull = a->cull == BAKE_UNSET ? CAGE_CULL_ALL : a->cull;
    return read_point(job, &a->eye_point, "eye", a->eye) &&
           read_point(job, &a->target_point, "target", a->target);
}

static bool check_output(bake_job *job, cage_args *a) {
    if (!a->output) {
        return a->check || BAKE_MISUSE(job, "name an output with -o, or give --check");
    }
    a->writes_cage = bake_has_extension(a->output, ".cage");
    if (!a->writes_cage && !bake_has_extension(a->output, ".obj") &&
        !bake_has_extension(a->output, ".ply") && !bake_has_extension(a->output, ".glb")) {
        return BAKE_MISUSE(job, "%s: the name must end in .obj, .ply, .glb or .cage", a->output);
    }
    if (a->writes_cage && (a->is_adaptive || a->displace || a->frame != BAKE_UNSET)) {
        return BAKE_MISUSE(job, "--tolerance, --eye, --displace and --frame are for a surface");
    }
    if (!a->writes_cage && (job->inputs.count > 1 || !isnan(a->fps))) {
        return BAKE_MISUSE(job, "%s: only a .cage holds several frames, or takes --fps", a->output);
    }
    return bake_job_add_output(job, a->output);
}

bool cage_check_args(bake_job *job, cage_args *args) {
    cage_args *a = args;
    if (job->inputs.count == 0) {
        return BAKE_MISUSE(job, "name a cage");
    }
    if (!a->displace && !(isnan(a->displace_scale) && isnan(a->displace_mid))) {
        return BAKE_MISUSE(job, "--displace-scale and --displace-mid need --displace");
    }
    if ((a->border != BAKE_UNSET || a->uv_linear != BAKE_UNSET || a->uv_set ||
         !isnan(a->crease_degrees)) &&
        bake_is_cage_file(job->inputs.items[0], job->files)) {
        return BAKE_MISUSE(
            job,
            "%s: --border, --uv-linear, --uv-set and --crease-angle were settled when it was made",
            job->inputs.items[0]);
    }
    a->is_adaptive = a->eye || !isnan(a->tolerance);
    a->displace_scale = or_else(a->displace_scale, 1);
    a->displace_mid = or_else(a->displace_mid, 0);
    return check_camera(job, a) && check_output(job, a);
}
