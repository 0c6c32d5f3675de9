/* bake-ao: ambient occlusion, bent normals and aperture caps. */
#include "tools/ao/job.h"

#include <inttypes.h>
#include <stdlib.h>

static void report_uvs(const ao_job *job) {
    const bake_occlusion_stats *stats = &job->total;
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
    for (size_t i = 0; i < BAKE_COUNT_OF(faults); i++) {
        cli_count(job->tool, faults[i].name, faults[i].count);
        if (faults[i].count) {
            cli_warn(job->tool, job->args.input, "%u %s %s", faults[i].count,
                     faults[i].count == 1 ? "triangle has" : "triangles have", faults[i].warning);
        }
    }
}

static void report(const ao_job *job) {
    cli_tool *tool = job->tool;
    if (job->kind != AO_OF_TERRAIN) {
        cli_count(tool, "vertices", job->shaded.vertex_count);
        cli_count(tool, "triangles", job->shaded.triangle_count);
    }
    cli_count(tool, "points", job->total.point_count);
    cli_count(tool, "rays", job->total.ray_count);
    if (job->args.size.width || job->kind == AO_OF_TERRAIN) {
        cli_count(tool, "traced_texels", job->total.traced_texel_count);
    }
    if (job->args.size.width) {
        report_uvs(job);
    }
    if (job->args.high) {
        cli_count(tool, "missed_texels", job->missed_count);
    }
    if (job->missed_count) {
        cli_warn(tool, job->args.high,
                 "%" PRIu64
                 " texels did not find it within %g, and show the low mesh; raise --high-distance",
                 job->missed_count, job->args.high_distance);
    }
}

static void release(ao_job *job) {
    bake_scene_free(job->scene);
    bake_scene_free(job->inside);
    for (size_t i = 0; job->cutouts && i <= job->args.occluders.count; i++) {
        bake_cutouts_free(&job->cutouts[i]);
    }
    void *const arrays[] = {job->cutouts, job->is_selected, job->high.low_groups,
                            job->high.high_groups, job->high.cage};
    for (size_t i = 0; i < BAKE_COUNT_OF(arrays); i++) {
        free(arrays[i]);
    }
    bake_model_free(&job->high.model);
    bake_mesh_free(&job->high.shaded);
    bake_cage_input_free(&job->cage);
    bake_table_free(&job->heights);
    bake_mesh_free(&job->shaded);
    bake_model_free(&job->model);
}

static bool work(cli_tool *tool, void *context) {
    bool (*const writers[])(ao_job *) = {[AO_TO_PLY] = ao_write_ply,
                                         [AO_TO_CAGE] = ao_write_cage,
                                         [AO_TO_GLTF] = ao_write_gltf,
                                         [AO_TO_MAPS] = ao_write_maps,
                                         [AO_OF_TERRAIN] = ao_write_maps};
    ao_job *job = context;
    job->tool = tool;
    const bool ok = ao_check_args(job) && writers[job->kind](job);
    if (ok) {
        report(job);
    }
    release(job);
    return ok;
}

int main(int argc, char **argv) {
    ao_job job = {.args = {.padding = CLI_UNSET,
                           .depth = CLI_UNSET,
                           .space = CLI_UNSET,
                           .distance = HUGE_VAL,
                           .ground_height = -HUGE_VAL,
                           .crease_degrees = BAKE_CREASE_DEGREES,
                           .height_scale = (double)NAN}};
    ao_args *a = &job.args;
    const cli_option options[] = {
        {"output", "FILE", ".ply .glb .gltf .cage; or ao in .png .tga .exr", 'o',
         .text = &a->paths[AO_OUTPUT]},
        {"size", "N|WxH", "bake maps of this size, not vertices", .size = &a->size, .least = 1,
         .most = BAKE_MAX_IMAGE_SIZE},
        {"rays", "N", "default: 256 for maps, 1024 for vertices", .count = &a->rays, .least = 1,
         .most = BAKE_MAX_RAYS},
        {"distance", "D", "ignore what is further away", .real = &a->distance, .least = 1e-30,
         .most = 1e30},
        {"select", "NAME", "bake only these parts; may be repeated", .list = &a->selection},
        {"occluder", "FILE", "a mesh that casts shade; may be repeated", .list = &a->occluders},
        {"ground", NULL, "stand the mesh on endless ground", .flag = &a->ground},
        {"bent", "FILE", "write the bent normal map", .text = &a->paths[AO_BENT]},
        {"aperture", "FILE", "write the aperture map: direction and radius",
         .text = &a->paths[AO_APERTURE]},
        {"thickness", "FILE", "write the thickness map", .text = &a->paths[AO_THICKNESS]},
        {"high", "MESH", "take the maps from this detailed mesh", .text = &a->high},
        {"normal", "FILE", "with that, write the normal map", .text = &a->paths[AO_NORMAL]},
        {"height", "FILE", "and the height map", .text = &a->paths[AO_HEIGHT]},
        {"height-scale", "S", "of a height map as input, in texels", .real = &a->height_scale,
         .least = -1e12, .most = 1e12},
        {"fit", NULL, "fit a coarse mesh's vertices to its faces", .flag = &a->fit},
        {"apertures", "N", "add up to 4 caps for each vertex", .count = &a->apertures, .least = 1,
         .most = BAKE_MAX_CAPS},
        {"sh", NULL, "add its visibility as 9 harmonics", .flag = &a->sh},
        {"animation", "NAME", "glTF: bake each frame; may be repeated", .list = &a->animations},
        {"colors", NULL, "glTF: multiply COLOR_0 by ao", .flag = &a->colors},
        {"falloff", "E", .real = &a->falloff, .most = 100},
        {"ground-height", "Y", .real = &a->ground_height, .least = -BAKE_MAX_COORDINATE,
         .most = BAKE_MAX_COORDINATE},
        {"two-sided", .flag = &a->two_sided},
        {"ignore-back-faces", .flag = &a->ignore_back_faces},
        {"opaque", .flag = &a->opaque},
        {"crease-angle", "DEG", .real = &a->crease_degrees, .most = 180},
        {"space", "tangent|object", .choice = &a->space},
        {"flip-green", .flag = &a->flip_green},
        {"depth", "8|16|32", .choice = &a->depth},
        {"uv-set", "N", .count = &a->uv_set, .most = 7},
        {"padding", "N", .count = &a->padding, .most = BAKE_MAX_IMAGE_SIZE},
        {"exhaustive", .flag = &a->exhaustive},
        {"high-distance", "D", .real = &a->high_distance, .least = 1e-30,
         .most = BAKE_MAX_COORDINATE},
        {"high-cage", "MESH", .text = &a->high_cage},
        {"fps", "F", .real = &a->fps, .least = 0.01, .most = 1000},
        {"keep-instances", .flag = &a->keep_instances},
        {"channel", "NAME", .text = &a->channel},
        {"raw-size", "WxH", .size = &a->raw_size, .least = 1, .most = BAKE_MAX_IMAGE_SIZE},
        {"big-endian", .flag = &a->big_endian},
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
