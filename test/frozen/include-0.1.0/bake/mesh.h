/* Indexed triangle meshes. */
#ifndef BAKE_MESH_H
#define BAKE_MESH_H

#include <bake/core.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BAKE_MAX_TRIANGLES (1U << 28)

/* Front faces wind counter-clockwise. Bakers only read the arrays. */
typedef struct bake_mesh {
    uint32_t vertex_count;
    uint32_t triangle_count;
    /* xyz for each vertex, relative to origin. */
    float *positions;
    /* xyz for each vertex, or NULL. A zero vector marks a missing normal. */
    float *normals;
    /* uv for each vertex, or NULL. v = 1 is the top row of a map. */
    float *uvs;
    /* xyzw for each vertex as in glTF, or NULL. w = 0 marks a missing tangent. */
    float *tangents;
    /* Three for each triangle. */
    uint32_t *indices;
    /* Lets a model lie far away without its floats losing detail. */
    double origin[3];
    uint64_t reserved[8];
} bake_mesh;

/* Copies mesh and fills in its missing normals. Faces that meet at up to crease_radians are
 * smoothed, also across UV seams. Vertices keep their indices; those that a crease splits are
 * appended. Free the copy with bake_mesh_free. */
bool bake_mesh_with_normals(bake_mesh *copy, const bake_mesh *mesh, float crease_radians,
                            bake_error *err);

/* Frees a mesh that libbake made, and zeroes it. */
void bake_mesh_free(bake_mesh *mesh);

#ifdef __cplusplus
}
#endif

#endif
