/* A run, from its first step to its report. */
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
                 " %s not find it within %g, so the low mesh stands in; raise --high-distance",
                 job->missed_count, job->missed_count == 1 ? "texel did" : "texels did",
                 job->args.high_distance);
    }
}

static void release(ao_job *job) {
    bake_scene_free(job->scene);
    bake_scene_free(job->inside);
    bake_scene_free(job->high.low_fronts);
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

bool ao_add_output(const ao_job *job, const char *path) {
    return !bake_share_finishes(job->share) || cli_add_output(job->tool, path);
}

bool ao_run(ao_job *job) {
    bool (*const writers[])(ao_job *) = {[AO_TO_PLY] = ao_write_ply,
                                         [AO_TO_CAGE] = ao_write_cage,
                                         [AO_TO_GLTF] = ao_write_gltf,
                                         [AO_TO_MAPS] = ao_write_maps,
                                         [AO_OF_TERRAIN] = ao_write_maps};
    const bool ok = writers[job->kind](job);
    if (ok) {
        report(job);
    }
    release(job);
    return ok;
}
