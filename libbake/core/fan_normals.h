/* The normals of the smooth fans around vertices. */
#ifndef BAKE_CORE_FAN_NORMALS_H
#define BAKE_CORE_FAN_NORMALS_H

#include "core/weld.h"

/* Some consecutive corners of a mesh's bake_corner_lists, with what is known of each. */
typedef struct bake_fan_batch {
    const bake_mesh *mesh;
    const uint32_t *welded;
    /* Two faces on an edge join if the cosine between their normals is at least this. */
    double min_cosine;
    /* The mesh's corners. The arrays below have an item for each. */
    const uint32_t *corners;
    /* The x, y and z of the triangle's normal; zeros if it has no area or needs no normal. */
    double *face_normals[3];
    /* An estimate of the triangle's angle at the corner; or -1 where the normal is zero. */
    double *angles;
    /* The triangle's other two welded vertices. */
    uint32_t (*neighbours)[2];
    /* The results for the latest vertex, which count from its first corner: each corner's fan, as
     * the lowest corner in it; and at that corner the fan's unit normal. */
    uint32_t *fans;
    float (*fan_normals)[3];
    uint64_t *keys;
} bake_fan_batch;

static inline bool bake_lacks_normal(const bake_mesh *mesh, size_t vertex) {
    return !mesh->normals || !vec3_has_direction(vec3_load(mesh->normals + 3 * vertex));
}

/* Makes room for `capacity` corners in a batch whose first three members are set. */
bool bake_fan_batch_allocate(bake_fan_batch *batch, size_t capacity, bake_error *err);
void bake_fan_batch_free(bake_fan_batch *batch);

/* Fills the batch with the faces at these corners. It borrows the list. */
void bake_fan_batch_load(bake_fan_batch *batch, const uint32_t *corners, size_t count);

/* Finds the fans and their normals at one vertex, whose corners start at `first` in the batch. */
void bake_fan_batch_solve(const bake_fan_batch *batch, size_t first, size_t count);

#endif
