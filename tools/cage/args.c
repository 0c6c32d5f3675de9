#include "tools/cage/args.h"

#include "formats/io/file.h"
#include "formats/mesh/cage_read.h"

static bool read_point(cli_tool *tool, vec3 *point, const char *option, const char *text) {
    double n[3] = {0};
    const bool ok = !text || (bake_read_numbers(n, 3, text) == 3 &&
                              fmax(fabs(n[0]), fmax(fabs(n[1]), fabs(n[2]))) <= 1e30);
    *point = (vec3){n[0], n[1], n[2]};
    return ok ||
           CLI_MISUSE(tool, "--%s takes X,Y,Z, each from -1e30 to 1e30, not '%s'", option, text);
}

static double or_else(double given, double fallback) {
    return isnan(given) ? fallback : given;
}

static bool check_camera(cli_tool *tool, cage_args *a) {
    if (!a->eye) {
        return (!a->target && isnan(a->pixels) && isnan(a->fov_degrees) && !a->size.width &&
                a->cull == BAKE_UNSET) ||
               CLI_MISUSE(tool,
                          "--pixels, --target, --fov, --size and --cull need a camera; add --eye");
    }
    if (!isnan(a->tolerance)) {
        return CLI_MISUSE(tool, "--tolerance is in the model's units; with --eye, give --pixels");
    }
    a->pixels = or_else(a->pixels, (double)bake_tessellation_defaults().tolerance);
    a->fov_degrees = or_else(a->fov_degrees, 45);
    a->size = a->size.width ? a->size : (bake_size){1920, 1080};
    a->cull = a->cull == BAKE_UNSET ? CAGE_CULL_ALL : a->cull;
    return read_point(tool, &a->eye_point, "eye", a->eye) &&
           read_point(tool, &a->target_point, "target", a->target);
}

static bool check_output(cli_tool *tool, cage_args *a) {
    if (!a->output) {
        return a->check || CLI_MISUSE(tool, "name an output with -o, or give --check");
    }
    a->writes_cage = bake_has_extension(a->output, ".cage");
    if (!a->writes_cage && !bake_has_extension(a->output, ".obj") &&
        !bake_has_extension(a->output, ".ply") && !bake_has_extension(a->output, ".glb")) {
        return CLI_MISUSE(tool, "%s: the name must end in .obj, .ply, .glb or .cage", a->output);
    }
    if (a->writes_cage && (a->is_adaptive || a->displace || a->frame != BAKE_UNSET)) {
        return CLI_MISUSE(tool, "--tolerance, --eye, --displace and --frame are for a surface");
    }
    if (!a->writes_cage && (tool->operands.count > 1 || !isnan(a->fps))) {
        return CLI_MISUSE(tool, "%s: only a .cage holds several frames, or takes --fps", a->output);
    }
    return cli_add_output(tool, a->output);
}

bool cage_check_args(cli_tool *tool, cage_args *args) {
    cage_args *a = args;
    if (tool->operands.count == 0) {
        return CLI_MISUSE(tool, "name a cage");
    }
    if (!a->displace && !(isnan(a->displace_scale) && isnan(a->displace_mid))) {
        return CLI_MISUSE(tool, "--displace-scale and --displace-mid need --displace");
    }
    if ((a->border != BAKE_UNSET || a->uv_linear != BAKE_UNSET || a->uv_set ||
         !isnan(a->crease_degrees)) &&
        bake_is_cage_file(tool->operands.items[0], tool->files)) {
        return CLI_MISUSE(
            tool,
            "%s: --border, --uv-linear, --uv-set and --crease-angle were settled when it was made",
            tool->operands.items[0]);
    }
    a->is_adaptive = a->eye || !isnan(a->tolerance);
    a->displace_scale = or_else(a->displace_scale, 1);
    a->displace_mid = or_else(a->displace_mid, 0);
    return check_camera(tool, a) && check_output(tool, a);
}
