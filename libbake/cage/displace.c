/* Moving a surface by a height map. */
#include "cage/cage.h"
#include "cage/surface.h"
#include "core/error.h"

#include <stdlib.h>

bool bake_relief_init(bake_relief *relief, const bake_displacement *displacement,
                      const bake_cage *cage, bake_error *err) {
    const bake_image *map = displacement->map;
    *relief = (bake_relief){*displacement, BAKE_WRAP_CLAMP};
    if (!map) {
        return true;
    }
    if (!bake_image_check(map, "the height map", err)) {
        return false;
    }
    if (!isfinite(displacement->scale) || !isfinite(displacement->middle)) {
        return BAKE_FAIL(err, USAGE, "a displacement's scale and middle must be finite");
    }
    if (!cage->uvs) {
        return BAKE_FAIL(err, UNSUPPORTED, "no UVs to lay a height map on");
    }
    for (size_t i = 0; i < 2 * (size_t)cage->chart.vertex_count; i++) {
        relief->wrap = fabsf(cage->uvs[i] - 0.5F) > 0.501F ? BAKE_WRAP_REPEAT : relief->wrap;
    }
    for (size_t i = 0; i < (size_t)map->width * map->height; i++) {
        const double move = fabs((double)displacement->scale *
                                 (double)(*bake_texel(map, i, 0) - displacement->middle));
        if (!(move <= BAKE_MAX_COORDINATE)) {
            bake_error_set(err, bake_cause_of_excess(move),
                           "the height map's texel %zu,%zu would move it by %g", i % map->width,
                           i / map->width, move);
            return false;
        }
        relief->reach = fmax(relief->reach, move);
    }
    return true;
}

double bake_relief_at(const bake_relief *relief, double u, double v) {
    const bake_displacement *d = &relief->displacement;
    return (double)d->scale *
           (bake_image_lookup(d->map, 0, u, 1 - v, relief->wrap) - (double)d->middle);
}

static void renew_normals(const bake_surface *s, float *sums) {
    for (size_t f = 0; f < s->face_count; f++) {
        const uint32_t start = bake_surface_start(s, f);
        const bake_level face = {.face_starts = (uint32_t[]){start, bake_surface_start(s, f + 1)},
                                 .corner_vertices = s->indices};
        const vec3 normal = vec3_unit(bake_face_cross(&face, s->positions, 3, 0));
        for (uint32_t c = start; c < face.face_starts[1]; c++) {
            float *sum = sums + 3 * (size_t)bake_surface_normal_index(s, c);
            vec3_store(sum, vec3_add(vec3_load(sum), normal));
        }
    }
    for (size_t i = 0; i < s->normal_count; i++) {
        vec3_store(s->normals + 3 * i,
                   vec3_unit_or(vec3_load(sums + 3 * i), vec3_load(s->normals + 3 * i)));
    }
}

bool bake_surface_displace(bake_surface *surface, const bake_relief *relief, bake_error *err) {
    const bake_surface *s = surface;
    float *normals = bake_surface_vertex_normals(s, err);
    /* The sum of each vertex's heights, and their number. */
    double(*heights)[2] = bake_alloc(s->vertex_count, sizeof *heights, err);
    bool *is_read = bake_alloc(s->uv_count, sizeof *is_read, err);
    float *sums = bake_alloc(s->normal_count, sizeof(float[3]), err);
    const bool ok = normals && heights && is_read && sums;
    for (size_t c = 0; ok && c < s->corner_count; c++) {
        const size_t uv = s->uv_indices[c];
        if (!is_read[uv]) {
            heights[s->indices[c]][0] +=
                bake_relief_at(relief, (double)s->uvs[2 * uv], (double)s->uvs[2 * uv + 1]);
            heights[s->indices[c]][1]++;
            is_read[uv] = true;
        }
    }
    for (size_t v = 0; ok && v < s->vertex_count; v++) {
        vec3_store(s->positions + 3 * v,
                   vec3_madd(vec3_load(s->positions + 3 * v), vec3_load(normals + 3 * v),
                             heights[v][0] / fmax(heights[v][1], 1)));
    }
    if (ok) {
        renew_normals(s, sums);
    }
    free(normals);
    free(heights);
    free(is_read);
    free(sums);
    return ok;
}
