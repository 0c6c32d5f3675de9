/* Indexed triangle meshes. To pass one in, start a bake_mesh from {0} and point it at your own
 * arrays. Lengths are in any unit that you like, and +y is up.
 *
 * Every function that takes a mesh checks it, and fails with:
 * - BAKE_ERROR_USAGE if `positions` or `indices` is NULL although its count is not 0;
 * - BAKE_ERROR_DAMAGED if an index is out of range, or a position is not finite;
 * - BAKE_ERROR_OVER_LIMIT if there are more than BAKE_MAX_TRIANGLES, or a coordinate, with the
 *   origin added, lies beyond +-1e12. */
#ifndef BAKE_MESH_H
#define BAKE_MESH_H

#include <bake/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The most triangles in one mesh. */
#define BAKE_MAX_TRIANGLES (1U << 28)

/* The front of a triangle is the side from which it winds counter-clockwise. The library only reads
 * the arrays of a mesh that it is given. */
typedef struct bake_mesh {
    uint32_t vertex_count;
    uint32_t triangle_count;
    /* xyz for each vertex, relative to origin. */
    float *positions;
    /* xyz for each vertex, of any length; or NULL. A zero vector marks a missing normal. */
    float *normals;
    /* uv for each vertex, or NULL. v = 1 is the top row of a map. */
    float *uvs;
    /* xyzw for each vertex, or NULL. As in glTF, w is the sign of the bitangent; w = 0 marks a
     * missing tangent. */
    float *tangents;
    /* Three vertex numbers for each triangle, counted from 0. */
    uint32_t *indices;
    /* Is added to every position. It lets a model lie far away without its floats losing detail. */
    double origin[3];
    uint64_t reserved[8];
} bake_mesh;

/* Copies `mesh` and fills in its missing normals. Faces that meet at up to `crease_radians` (0 to
 * pi) are smoothed together, also across UV seams. Vertices keep their indices; those that a crease
 * splits are appended.
 *
 * Allocates the arrays of `copy`; free them with bake_mesh_free. Fails as above for a faulty mesh,
 * and with USAGE if `copy` is `mesh` itself or the angle is needed and is not finite. */
bool bake_mesh_with_normals(bake_mesh *copy, const bake_mesh *mesh, float crease_radians,
                            bake_error *err);

/* Frees the arrays of a mesh that the library made, and zeroes the struct. Accepts NULL, and a
 * zeroed mesh. */
void bake_mesh_free(bake_mesh *mesh);

#ifdef __cplusplus
}
#endif

#endif
