/* bake-ao: ambient occlusion, bent normals and aperture caps. */
#include "core/mesh.h"
#include "formats/file.h"
#include "formats/model.h"
#include "formats/picture.h"
#include "formats/ply.h"
#include "occlusion/vertices.h"
#include "tools/cage/occlusion.h"

#include <bake/occlusion.h>

#include <inttypes.h>
#include <stdlib.h>

/* Vertices have no neighbours to share rays with, and are few. */
enum { VERTEX_RAYS = 1024 };

typedef struct ao_args {
    const char *input, *output, *bent, *aperture;
    cli_size size;
    cli_list selection, occluders;
    uint32_t rays, uv_set, padding, depth, space;
    double distance, falloff, ground_height, crease_degrees;
    bool ground, two_sided, ignore_back_faces, flip_green, exhaustive;
} ao_args;

typedef struct ao_job {
    ao_args args;
    bake_model model;
    /* Only if the output is one too. */
    bake_cage_input cage;
    /* What is baked: the selected parts, with normals. */
    bake_mesh target;
    bake_scene *scene;
    bake_occlusion_options occlusion;
} ao_job;

static uint32_t depth_bits(const ao_args *a) {
    return a->depth == CLI_UNSET ? 0 : 8U << a->depth;
}

static bool check_map_args(cli_tool *tool, ao_args *a) {
    const char *const maps[] = {a->output, a->bent, a->aperture};
    for (size_t i = 0; i < BAKE_COUNT_OF(maps); i++) {
        if (maps[i] && bake_has_extension(maps[i], ".ply")) {
            return CLI_MISUSE(
                tool, "%s: PLY holds a bake per vertex; omit --size, or name an image", maps[i]);
        }
        if (maps[i] && !bake_picture_check(maps[i], depth_bits(a), &tool->err)) {
            return CLI_MISUSE(tool, "%s", tool->err.message);
        }
    }
    a->space = a->space == CLI_UNSET ? BAKE_SPACE_TANGENT : a->space;
    a->rays = a->rays ? a->rays : bake_occlusion_defaults().ray_count;
    return !a->flip_green || a->space == BAKE_SPACE_TANGENT ||
           CLI_MISUSE(tool, "--flip-green is for tangent space");
}

static bool writes_cage(const ao_args *a) {
    return a->output && bake_has_extension(a->output, ".cage");
}

static bool check_vertex_args(cli_tool *tool, ao_args *a) {
    if (a->bent || a->aperture || a->padding != CLI_UNSET || a->depth != CLI_UNSET ||
        a->space != CLI_UNSET || a->flip_green || a->exhaustive) {
        return CLI_MISUSE(tool, "--bent, --aperture, --space, --flip-green, --depth, --padding and "
                                "--exhaustive are for maps; add --size");
    }
    a->rays = a->rays ? a->rays : VERTEX_RAYS;
    if (writes_cage(a)) {
        return (bake_is_cage_file(a->input) && a->selection.count == 0) ||
               CLI_MISUSE(tool,
                          "%s: a .cage is baked from the whole of a .cage, which bake-cage makes",
                          a->output);
    }
    return bake_has_extension(a->output, ".ply") ||
           CLI_MISUSE(tool,
                      "%s: a bake per vertex goes to .ply; add --size for a .png, .tga or .exr map",
                      a->output);
}

static bool check_args(cli_tool *tool, ao_args *a) {
    if (tool->operands.count != 1) {
        return CLI_MISUSE(tool, "name one mesh%s",
                          tool->operands.count ? "; others go after --occluder" : "");
    }
    a->input = tool->operands.items[0];
    if (!a->output && !a->bent && !a->aperture) {
        return CLI_MISUSE(tool, "name an output with -o");
    }
    if (a->falloff > 0 && isinf(a->distance)) {
        return CLI_MISUSE(tool, "--falloff needs --distance");
    }
    return (a->size.width ? check_map_args(tool, a) : check_vertex_args(tool, a)) &&
           cli_add_output(tool, a->output) && cli_add_output(tool, a->bent) &&
           cli_add_output(tool, a->aperture);
}

static bool read_model(cli_tool *tool, bake_model *model, const char *path, uint32_t uv_set) {
    if (!bake_model_read(model, path, uv_set, &tool->err) ||
        !cli_add_inputs(tool, &model->opened_files)) {
        return false;
    }
    if (model->skipped_count) {
        cli_warn(tool, path, "left out %" PRIu64 " points and lines", model->skipped_count);
    }
    return true;
}

/* Marks the triangles to bake, and returns how many there are; 0 is an error. */
static size_t mark_triangles(bool *keep, cli_tool *tool, const ao_job *job) {
    const ao_args *a = &job->args;
    size_t kept = 0;
    size_t unmapped = 0;
    uint32_t uv_set_count = 0;
    for (const bake_part *p = job->model.parts; p < job->model.parts + job->model.part_count; p++) {
        if (!bake_part_is_selected(&job->model, p, a->selection.items, a->selection.count)) {
            continue;
        }
        uv_set_count = BAKE_MAX(uv_set_count, p->uv_set_count);
        if (a->size.width && !p->has_uvs) {
            unmapped += p->triangle_count;
            continue;
        }
        for (size_t t = 0; t < p->triangle_count; t++, kept++) {
            keep[p->first_triangle + t] = true;
        }
    }
    if (a->uv_set >= BAKE_MAX(uv_set_count, 1)) {
        bake_error_set(&tool->err, "no UV set %u; it has %u, and --uv-set counts from 0", a->uv_set,
                       uv_set_count);
        return 0;
    }
    if (kept == 0) {
        bake_error_set(&tool->err, "no UVs; omit --size to bake per vertex");
    } else if (unmapped) {
        cli_warn(tool, a->input,
                 "%zu triangles have no UVs; they cast shade but are not in the map", unmapped);
    }
    return kept;
}

static bool choose_target(cli_tool *tool, ao_job *job) {
    const bake_mesh *mesh = &job->model.mesh;
    const float crease_radians = (float)(job->args.crease_degrees * BAKE_PI / 180);
    bool *keep = bake_alloc(mesh->triangle_count, sizeof *keep, &tool->err);
    const cli_list *names = &job->args.selection;
    const size_t kept =
        keep && bake_model_check_names(&job->model, names->items, names->count, &tool->err)
            ? mark_triangles(keep, tool, job)
            : 0;
    bool ok = kept && bake_mesh_with_normals(&job->target, mesh, crease_radians, &tool->err);
    if (ok && kept < mesh->triangle_count) {
        bake_mesh whole = job->target;
        job->target = (bake_mesh){0};
        ok = bake_mesh_subset(&job->target, &whole, keep, &tool->err);
        bake_mesh_free(&whole);
    }
    free(keep);
    return ok || BAKE_FAIL_IN(&tool->err, job->args.input);
}

/* Takes the model's mesh. */
static bool build_scene(cli_tool *tool, ao_job *job) {
    ao_args *a = &job->args;
    const size_t count = a->occluders.count + 1;
    bake_mesh *meshes = bake_alloc(count, sizeof *meshes, &tool->err);
    if (!meshes) {
        return false;
    }
    meshes[0] = job->model.mesh;
    job->model.mesh = (bake_mesh){0};
    bool ok = true;
    for (size_t i = 1; ok && i < count; i++) {
        bake_model occluder;
        ok = read_model(tool, &occluder, a->occluders.items[i - 1], 0);
        meshes[i] = occluder.mesh;
        occluder.mesh = (bake_mesh){0};
        bake_model_free(&occluder);
    }
    cli_enter(tool, CLI_COMPUTE);
    if (a->ground && isinf(a->ground_height)) {
        a->ground_height = bake_mesh_bounds(&meshes[0]).low.y;
    }
    bake_scene_options options = bake_scene_defaults();
    options.ground_height = a->ground_height;
    options.ignore_back_faces = a->ignore_back_faces;
    options.run = tool->run;
    ok = ok && (bake_scene_create(&job->scene, meshes, (uint32_t)count, &options, &tool->err) ||
                BAKE_FAIL_IN(&tool->err, a->input));
    for (size_t i = 0; i < count; i++) {
        bake_mesh_free(&meshes[i]);
    }
    free(meshes);
    return ok;
}

static bake_label label_of(const char *kind, const ao_args *a) {
    bake_label label = bake_label_of(kind);
    bake_label_add(&label, "rays=%u", a->rays);
    if (isfinite(a->distance)) {
        bake_label_add(&label, "distance=%g falloff=%g", a->distance, a->falloff);
    }
    if (isfinite(a->ground_height)) {
        bake_label_add(&label, "ground-height=%g", a->ground_height);
    }
    if (a->two_sided) {
        bake_label_add(&label, "two-sided=1");
    }
    if (a->ignore_back_faces) {
        bake_label_add(&label, "ignore-back-faces=1");
    }
    bake_label_add(&label, "crease-angle=%.4g", a->crease_degrees);
    if (a->size.width) {
        bake_label_add(&label, "uv-set=%u", a->uv_set);
    }
    if (a->padding != CLI_UNSET) {
        bake_label_add(&label, "padding=%u", a->padding);
    }
    if (a->exhaustive) {
        bake_label_add(&label, "exhaustive=1");
    }
    if (bake_label_has_direction(&label)) {
        bake_label_add(&label, a->space == BAKE_SPACE_OBJECT ? "space=object"
                               : a->flip_green               ? "space=tangent green=down"
                                                             : "space=tangent green=up");
    }
    return label;
}

static void count_work(cli_tool *tool, const ao_job *job, const bake_occlusion_stats *stats) {
    cli_enter(tool, CLI_WRITE);
    cli_count(tool, "vertices", job->target.vertex_count);
    cli_count(tool, "triangles", job->target.triangle_count);
    cli_count(tool, "points", stats->point_count);
    cli_count(tool, "rays", stats->ray_count);
}

static bool bake_vertices(cli_tool *tool, const ao_job *job) {
    const bake_label label = label_of(BAKE_KIND_VERTEX_OCCLUSION, &job->args);
    bake_occlusion_stats stats;
    bake_occlusion_sample *samples =
        bake_alloc(job->target.vertex_count, sizeof *samples, &tool->err);
    bool ok = samples && bake_occlusion_vertices(samples, &stats, &job->target, job->scene,
                                                 &job->occlusion, &tool->err);
    if (ok) {
        count_work(tool, job, &stats);
        ok = bake_ply_encode(cli_output_bytes(tool, job->args.output), &job->target, samples,
                             &label, &tool->err);
    }
    free(samples);
    return ok || BAKE_FAIL_IN(&tool->err, job->args.input);
}

static bool bake_control_vertices(cli_tool *tool, const ao_job *job) {
    const bake_label label = label_of(BAKE_KIND_CAGE, &job->args);
    const uint32_t count = bake_cage_vertex_count(job->cage.cage);
    bake_occlusion_stats stats;
    bake_occlusion_sample *samples = bake_alloc(count, sizeof *samples, &tool->err);
    if (!samples || !bake_occlusion_first_vertices(samples, count, &stats, &job->target, job->scene,
                                                   &job->occlusion, &tool->err)) {
        free(samples);
        return BAKE_FAIL_IN(&tool->err, job->args.input);
    }
    count_work(tool, job, &stats);
    return cage_write_occlusion(tool, &job->cage, samples, &label, job->args.output);
}

static void report_uvs(cli_tool *tool, const char *path, const bake_occlusion_stats *stats) {
    const struct {
        const char *name;
        uint32_t count;
        const char *warning;
    } faults[] = {
        {"overlapping_triangles", stats->overlapping_triangle_count,
         "overlapping UVs; the first triangle on a texel gets it"},
        {"collapsed_triangles", stats->collapsed_triangle_count,
         "collapsed UVs; they are not in the map"},
        {"out_of_range_triangles", stats->out_of_range_triangle_count,
         "out-of-range UVs; they wrap round, under the others"},
    };
    cli_count(tool, "traced_texels", stats->traced_texel_count);
    for (size_t i = 0; i < BAKE_COUNT_OF(faults); i++) {
        cli_count(tool, faults[i].name, faults[i].count);
        if (faults[i].count) {
            cli_warn(tool, path, "%u %s %s", faults[i].count,
                     faults[i].count == 1 ? "triangle has" : "triangles have", faults[i].warning);
        }
    }
}

static bool encode_map(cli_tool *tool, const char *path, const bake_picture *picture) {
    return !path ||
           bake_picture_encode(cli_output_bytes(tool, path), picture, path, &tool->run, &tool->err);
}

static bool bake_maps(cli_tool *tool, const ao_job *job) {
    const ao_args *a = &job->args;
    bake_occlusion_map_options options = bake_occlusion_map_defaults();
    options.width = a->size.width;
    options.height = a->size.height;
    options.padding = a->padding == CLI_UNSET ? BAKE_PADDING_ALL : a->padding;
    options.with_cap = a->bent || a->aperture;
    options.space = (bake_space)a->space;
    options.flip_green = a->flip_green;
    options.exhaustive = a->exhaustive;

    bake_occlusion_maps maps;
    bake_occlusion_stats stats;
    if (!bake_occlusion_texels(&maps, &stats, &job->target, job->scene, &options, &job->occlusion,
                               &tool->err)) {
        return BAKE_FAIL_IN(&tool->err, a->input);
    }
    count_work(tool, job, &stats);
    report_uvs(tool, a->input, &stats);
    const bake_picture ao = {&maps.ao, 1, depth_bits(a), label_of(BAKE_KIND_AO, a)};
    const bake_picture bent = {&maps.cap, 3, depth_bits(a), label_of(BAKE_KIND_BENT_NORMAL, a)};
    const bake_picture aperture = {&maps.cap, 4, depth_bits(a), label_of(BAKE_KIND_APERTURE, a)};
    const bool ok = encode_map(tool, a->output, &ao) && encode_map(tool, a->bent, &bent) &&
                    encode_map(tool, a->aperture, &aperture);
    bake_occlusion_maps_free(&maps);
    return ok;
}

static bool work(cli_tool *tool, void *context) {
    ao_job *job = context;
    ao_args *a = &job->args;
    bool ok =
        check_args(tool, a) &&
        (writes_cage(a)
             ? cage_read_for_occlusion(tool, &job->cage, &job->target, &job->model.mesh, a->input)
             : read_model(tool, &job->model, a->input, a->uv_set) && choose_target(tool, job)) &&
        build_scene(tool, job);
    job->occlusion = bake_occlusion_defaults();
    job->occlusion.ray_count = a->rays;
    job->occlusion.max_distance = (float)a->distance;
    job->occlusion.falloff_exponent = (float)a->falloff;
    job->occlusion.two_sided = a->two_sided;
    job->occlusion.run = tool->run;
    if (writes_cage(a)) {
        ok = ok && bake_control_vertices(tool, job);
    } else {
        ok = ok && (a->size.width ? bake_maps(tool, job) : bake_vertices(tool, job));
    }
    bake_cage_input_free(&job->cage);
    bake_scene_free(job->scene);
    bake_mesh_free(&job->target);
    bake_model_free(&job->model);
    return ok;
}

int main(int argc, char **argv) {
    ao_job job = {.args = {.padding = CLI_UNSET,
                           .depth = CLI_UNSET,
                           .space = CLI_UNSET,
                           .distance = HUGE_VAL,
                           .ground_height = -HUGE_VAL,
                           .crease_degrees = BAKE_CREASE_DEGREES}};
    ao_args *a = &job.args;
    const cli_option options[] = {
        {"output", "FILE", ".ply or .cage; with --size, ao in .png .tga .exr", 'o',
         .text = &a->output},
        {"size", "N|WxH", "bake maps of this size, not vertices", .size = &a->size, .least = 1,
         .most = BAKE_MAX_IMAGE_SIZE},
        {"rays", "N", "default: 256 for maps, 1024 for vertices", .count = &a->rays, .least = 1,
         .most = BAKE_MAX_RAYS},
        {"distance", "D", "ignore what is further away", .real = &a->distance, .least = 1e-30,
         .most = 1e30},
        {"falloff", "E", "a hit at t blocks (1 - t/D)^E; default: 0", .real = &a->falloff,
         .most = 100},
        {"select", "NAME", "bake only these parts; may be repeated", .list = &a->selection},
        {"occluder", "FILE", "a mesh that casts shade; may be repeated", .list = &a->occluders},
        {"ground", NULL, "stand the mesh on endless ground", .flag = &a->ground},
        {"ground-height", "Y", "put the ground here instead", .real = &a->ground_height,
         .least = -BAKE_MAX_COORDINATE, .most = BAKE_MAX_COORDINATE},
        {"two-sided", NULL, "average both sides of each surface", .flag = &a->two_sided},
        {"ignore-back-faces", NULL, "let rays through faces from behind",
         .flag = &a->ignore_back_faces},
        {"crease-angle", "DEG", "for missing normals; default: 80", .real = &a->crease_degrees,
         .most = 180},
        {"bent", "FILE", "write the bent normal map", .text = &a->bent},
        {"aperture", "FILE", "write the aperture map: direction and radius", .text = &a->aperture},
        {"space", "tangent|object", "of those directions; default: tangent", .choice = &a->space},
        {"flip-green", NULL, "green is down, as in DirectX", .flag = &a->flip_green},
        {"depth", "8|16|32", "bits a channel; default: 8, and 16 for EXR", .choice = &a->depth},
        {"uv-set", "N", "default: 0, the first", .count = &a->uv_set, .most = 7},
        {"padding", "N", "extend charts by N texels; default: fill the map", .count = &a->padding,
         .most = BAKE_MAX_IMAGE_SIZE},
        {"exhaustive", NULL, "trace every ray from every texel", .flag = &a->exhaustive},
        {0},
    };
    cli_tool tool = {
        .name = "bake-ao",
        .synopsis =
            "[OPTION]... MESH -o OUTPUT\nBake ambient occlusion, bent normals and aperture caps.",
        .example = "chair.obj --size 1024 -o ao.png --bent bent.png",
        .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
