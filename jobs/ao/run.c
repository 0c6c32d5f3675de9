/* One run of an occlusion job, from choosing its product's code to its counts and warnings. */
#include "jobs/ao/work.h"

#include <inttypes.h>
#include <stdlib.h>

static void report_uvs(const ao_work *work) {
    const bake_occlusion_stats *stats = &work->total;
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
        bake_job_count(work->job, faults[i].name, faults[i].count);
        if (faults[i].count) {
            bake_job_warn(work->job, work->args.input, "%u %s %s", faults[i].count,
                          faults[i].count == 1 ? "triangle has" : "triangles have",
                          faults[i].warning);
        }
    }
}

static void report(const ao_work *work) {
    bake_job *job = work->job;
    if (!ao_is_terrain(work)) {
        bake_job_count(job, "vertices", work->shaded.vertex_count);
        bake_job_count(job, "triangles", work->shaded.triangle_count);
    }
    bake_job_count(job, "points", work->total.point_count);
    bake_job_count(job, "rays", work->total.ray_count);
    if (work->args.size.width || ao_is_terrain(work)) {
        bake_job_count(job, "traced_texels", work->total.traced_texel_count);
    }
    if (work->args.size.width) {
        report_uvs(work);
    }
    if (work->args.high) {
        bake_job_count(job, "missed_texels", work->missed_count);
    }
    if (work->missed_count) {
        bake_job_warn(job, work->args.high,
                      "%" PRIu64
                      " %s not find it within %g, so the low mesh stands in; raise --high-distance",
                      work->missed_count, work->missed_count == 1 ? "texel did" : "texels did",
                      work->args.high_distance);
    }
}

static void release(ao_work *work) {
    bake_scene_free(work->scene);
    bake_scene_free(work->inside);
    bake_scene_free(work->high.low_fronts);
    for (size_t i = 0; work->cutouts && i <= work->args.occluders.count; i++) {
        bake_cutouts_free(&work->cutouts[i]);
    }
    void *const arrays[] = {work->cutouts, work->is_selected, work->high.low_groups,
                            work->high.high_groups, work->high.cage};
    for (size_t i = 0; i < BAKE_COUNT_OF(arrays); i++) {
        free(arrays[i]);
    }
    bake_model_free(&work->high.model);
    bake_mesh_free(&work->high.shaded);
    bake_cage_input_free(&work->cage);
    bake_table_free(&work->heights);
    bake_mesh_free(&work->shaded);
    bake_model_free(&work->model);
    if (!work->args.shard) {
        bake_bytes_free(&work->merge_inputs);
    }
}

bool ao_add_output(const ao_work *work, const char *path) {
    return !bake_share_finishes(work->share) || bake_job_add_output(work->job, path);
}

void ao_count(ao_work *work, const bake_occlusion_stats *stats) {
    bake_occlusion_stats *total = &work->total;
    total->ray_count += stats->ray_count;
    total->point_count += stats->point_count;
    total->traced_texel_count += stats->traced_texel_count;
    total->overlapping_triangle_count += stats->overlapping_triangle_count;
    total->collapsed_triangle_count += stats->collapsed_triangle_count;
    total->out_of_range_triangle_count += stats->out_of_range_triangle_count;
}

void ao_begin_pass(ao_work *work) {
    bake_job_begin_pass(work->job, 1 / (double)BAKE_MAX(work->passes_left, 1));
    work->passes_left -= work->passes_left > 0;
}

bool ao_run(ao_work *work) {
    bool (*const writers[])(ao_work *) = {[BAKE_PRODUCT_VERTICES] = ao_write_ply,
                                          [BAKE_PRODUCT_CAGE] = ao_write_cage,
                                          [BAKE_PRODUCT_GLTF] = ao_write_gltf,
                                          [BAKE_PRODUCT_MESH_MAPS] = ao_write_maps,
                                          [BAKE_PRODUCT_TERRAIN_MAPS] = ao_write_maps};
    const bool ok = writers[work->plan.product](work);
    if (ok) {
        report(work);
    }
    release(work);
    return ok;
}
