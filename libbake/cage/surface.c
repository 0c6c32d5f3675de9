#include "cage/surface.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

void bake_surface_free(bake_surface *surface) {
    if (!surface) {
        return;
    }
    void *const arrays[] = {surface->positions,  surface->occlusion,      surface->face_starts,
                            surface->indices,    surface->normal_indices, surface->uv_indices,
                            surface->normals,    surface->tangents,       surface->uvs,
                            surface->first_faces};
    for (size_t i = 0; i < BAKE_COUNT_OF(arrays); i++) {
        free(arrays[i]);
    }
    *surface = (bake_surface){0};
}

bool bake_surface_take_values(bake_surface *surface, float *values, size_t width, bake_error *err) {
    surface->positions = values;
    if (width == 3) {
        return true;
    }
    surface->occlusion = bake_alloc_dense(surface->vertex_count, sizeof *surface->occlusion, err);
    for (size_t v = 0; surface->occlusion && v < surface->vertex_count; v++) {
        const float *value = values + width * v;
        bake_occlusion_sample *sample = &surface->occlusion[v];
        sample->ao = (float)bake_clamp((double)value[3], 0, 1);
        vec3_store(sample->bent_normal, vec3_unit_or(vec3_load(value + 4), (vec3){0, 1, 0}));
        sample->aperture_radians = (float)bake_clamp((double)value[7], 0, BAKE_PI / 2);
        memmove(values + 3 * v, value, sizeof(float[3]));
    }
    return surface->occlusion != NULL;
}

typedef struct column {
    void *items;
    size_t size;
} column;

/* Columns without items are skipped. */
static bool compact(uint32_t *count, uint32_t *indices, size_t corner_count, const column *columns,
                    size_t column_count, bake_error *err) {
    uint32_t *places = bake_alloc(*count, sizeof *places, err);
    if (!places) {
        return false;
    }
    for (size_t c = 0; c < corner_count; c++) {
        places[indices[c]] = 1;
    }
    uint32_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        for (const column *k = columns; places[i] && k < columns + column_count; k++) {
            if (k->items) {
                memmove((char *)k->items + kept * k->size, (char *)k->items + i * k->size, k->size);
            }
        }
        places[i] = places[i] ? kept++ : 0;
    }
    for (size_t c = 0; c < corner_count; c++) {
        indices[c] = places[indices[c]];
    }
    *count = kept;
    free(places);
    return true;
}

bool bake_surface_compact(bake_surface *surface, bake_error *err) {
    bake_surface *s = surface;
    const column columns[] = {{s->positions, sizeof(float[3])},
                              {s->occlusion, sizeof *s->occlusion},
                              {s->normals, sizeof(float[3])},
                              {s->tangents, sizeof(float[4])},
                              {s->uvs, sizeof(float[2])}};
    const bool ok =
        compact(&s->vertex_count, s->indices, s->corner_count, columns, s->normal_indices ? 2 : 4,
                err) &&
        (!s->normal_indices ||
         compact(&s->normal_count, s->normal_indices, s->corner_count, columns + 2, 2, err)) &&
        (!s->uvs || compact(&s->uv_count, s->uv_indices, s->corner_count, columns + 4, 1, err));
    if (s->normals && !s->normal_indices) {
        s->normal_count = s->vertex_count;
    }
    return ok;
}

float *bake_surface_vertex_normals(const bake_surface *surface, bake_error *err) {
    const bake_surface *s = surface;
    if (!s->normal_indices) {
        return bake_duplicate(s->normals, s->vertex_count, sizeof(float[3]), err);
    }
    float *means = bake_alloc(s->vertex_count, sizeof(float[3]), err);
    bool *is_added = means ? bake_alloc(s->normal_count, sizeof *is_added, err) : NULL;
    for (size_t c = 0; is_added && c < s->corner_count; c++) {
        const size_t normal = s->normal_indices[c];
        float *mean = means + 3 * (size_t)s->indices[c];
        if (!is_added[normal]) {
            vec3_store(mean, vec3_add(vec3_load(mean), vec3_load(s->normals + 3 * normal)));
            is_added[normal] = true;
        }
    }
    for (size_t v = 0; is_added && v < s->vertex_count; v++) {
        vec3_store(means + 3 * v, vec3_unit_or(vec3_load(means + 3 * v), (vec3){0, 1, 0}));
    }
    if (!is_added) {
        free(means);
        return NULL;
    }
    free(is_added);
    return means;
}

/* Of the two edges at a corner, the blend along which only u grows. */
static void add_tangent(const bake_surface *s, const uint32_t corners[3]) {
    vec3 edges[2];
    double du[2];
    double dv[2];
    for (size_t i = 0; i < 2; i++) {
        const float *uv = s->uvs + 2 * (size_t)s->uv_indices[corners[0]];
        const float *far = s->uvs + 2 * (size_t)s->uv_indices[corners[1 + i]];
        edges[i] = vec3_sub(vec3_load(s->positions + 3 * (size_t)s->indices[corners[1 + i]]),
                            vec3_load(s->positions + 3 * (size_t)s->indices[corners[0]]));
        du[i] = (double)(far[0] - uv[0]);
        dv[i] = (double)(far[1] - uv[1]);
    }
    const double area = du[0] * dv[1] - du[1] * dv[0];
    const float sign = area < 0 ? -1.0F : 1.0F;
    float *sum = s->tangents + 4 * (size_t)bake_surface_normal_index(s, corners[0]);
    const vec3 along = vec3_unit(vec3_madd(vec3_scale(edges[0], dv[1]), edges[1], -dv[0]));
    /* At a seam, the side that comes first decides. */
    if (area != 0 &&
        (sum[3] == 0 || (sum[3] == sign && (double)sign * vec3_dot(along, vec3_load(sum)) > 0))) {
        vec3_store(sum, vec3_madd(vec3_load(sum), along, (double)sign));
        sum[3] = sign;
    }
}

bool bake_surface_align_tangents(bake_surface *surface, bake_error *err) {
    bake_surface *s = surface;
    free(s->tangents);
    s->tangents = bake_alloc(s->normal_count, sizeof(float[4]), err);
    for (size_t f = 0; s->tangents && s->uvs && f < s->face_count; f++) {
        const uint32_t start = bake_surface_start(s, f);
        const uint32_t end = bake_surface_start(s, f + 1);
        for (uint32_t c = start; c < end; c++) {
            add_tangent(
                s, (const uint32_t[]){c, c + 1 < end ? c + 1 : start, (c > start ? c : end) - 1});
        }
    }
    for (size_t i = 0; s->tangents && i < s->normal_count; i++) {
        float *tangent = s->tangents + 4 * i;
        const vec3 normal = vec3_load(s->normals + 3 * i);
        const vec3 flat = vec3_reject(vec3_load(tangent), normal);
        vec3_store(tangent,
                   vec3_dot(flat, flat) > 1e-6 ? vec3_unit(flat) : vec3_perpendicular(normal));
        tangent[3] = tangent[3] < 0 ? -1.0F : 1.0F;
    }
    return s->tangents != NULL;
}
