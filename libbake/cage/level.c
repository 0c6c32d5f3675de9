#include "cage/level.h"

#include "core/memory.h"

#include <stdlib.h>

static bool allocate(uint32_t **array, size_t count, bake_error *err) {
    *array = bake_alloc_dense(count, sizeof **array, err);
    return *array != NULL;
}

bool bake_level_allocate(bake_level *level, bake_detail detail, bool all_quads, bake_error *err) {
    bake_level *l = level;
    if (!allocate(&l->corner_vertices, l->corner_count, err) ||
        !(all_quads || (allocate(&l->face_starts, (size_t)l->face_count + 1, err) &&
                        allocate(&l->corner_faces, l->corner_count, err)))) {
        return false;
    }
    if (detail == BAKE_DETAIL_FACES) {
        return true;
    }
    l->corner_sharpness = bake_alloc(l->corner_count, sizeof(float), err);
    l->vertex_sharpness = bake_alloc(l->vertex_count, sizeof(float), err);
    l->is_feature = bake_alloc(l->vertex_count, 1, err);
    return l->corner_sharpness && l->vertex_sharpness && l->is_feature &&
           allocate(&l->ring, l->corner_count, err) &&
           allocate(&l->vertex_corners, l->vertex_count, err) &&
           (detail == BAKE_DETAIL_RINGS || (allocate(&l->corner_edges, l->corner_count, err) &&
                                            allocate(&l->radial, l->corner_count, err) &&
                                            allocate(&l->edge_corners, l->edge_count, err)));
}

void bake_level_free(bake_level *level) {
    void *const arrays[] = {level->face_starts,      level->corner_faces, level->corner_vertices,
                            level->corner_edges,     level->radial,       level->ring,
                            level->corner_sharpness, level->edge_corners, level->vertex_corners,
                            level->vertex_sharpness, level->is_feature};
    for (size_t i = 0; i < BAKE_COUNT_OF(arrays); i++) {
        free(arrays[i]);
    }
    *level = (bake_level){0};
}

void bake_level_mark_features(bake_level *level) {
    for (size_t v = 0; v < level->vertex_count; v++) {
        level->is_feature[v] =
            level->vertex_sharpness[v] > 0 || level->vertex_corners[v] == BAKE_NO_INDEX;
    }
    for (uint32_t c = 0; c < level->corner_count; c++) {
        if (level->corner_sharpness[c] > 0) {
            level->is_feature[level->corner_vertices[c]] = 1;
            level->is_feature[bake_far_vertex(level, c)] = 1;
        }
    }
}

vec3 bake_face_cross(const bake_level *level, const float *values, size_t width, size_t face) {
    const uint32_t *vertices = level->corner_vertices + bake_face_start(level, face);
    const vec3 first = vec3_load(values + width * vertices[0]);
    vec3 sum = {0, 0, 0};
    for (size_t i = 2; i < bake_face_size(level, face); i++) {
        sum = vec3_add(sum, vec3_cross(vec3_sub(vec3_load(values + width * vertices[i - 1]), first),
                                       vec3_sub(vec3_load(values + width * vertices[i]), first)));
    }
    return sum;
}
