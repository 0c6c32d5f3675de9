/* The geometry that stops rays: triangle meshes in a bounding volume hierarchy (BVH), and
 * optionally an endless ground. Build a scene once, and pass it to any number of the bakes in
 * occlusion.h. */
#ifndef BAKE_SCENE_H
#define BAKE_SCENE_H

#include <bake/mesh.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A scene never changes once it is built, so threads may share it. */
typedef struct bake_scene bake_scene;

typedef struct bake_scene_options {
    /* Everything below this y is solid. It is in the meshes' units, with their origins added. The
     * default, -INFINITY, is no ground. */
    double ground_height;
    /* Whether rays pass through triangles that face away from them. Default: false. */
    bool ignore_back_faces;
    /* Progress is reported, and cancelling takes effect, while the BVH is being built. */
    bake_run run;
    uint64_t reserved[8];
} bake_scene_options;

/* Returns the default options. */
bake_scene_options bake_scene_defaults(void);

/* Builds a scene from an array of `mesh_count` meshes, whose positions and indices it copies. It
 * holds them as floats measured from near the first mesh, so put the mesh that you will bake first.
 * A mesh may have no triangles.
 *
 * Allocates *scene; free it with bake_scene_free. After a failure *scene is NULL. Fails as mesh.h
 * says for a faulty mesh; with USAGE if `mesh_count` is 0 or `ground_height` is NaN; and with
 * UNSUPPORTED if the Embree library cannot run here, or was built without a feature that is
 * needed. */
bool bake_scene_create(bake_scene **scene, const bake_mesh *meshes, uint32_t mesh_count,
                       const bake_scene_options *options, bake_error *err);

/* Frees a scene. Accepts NULL. */
void bake_scene_free(bake_scene *scene);

#ifdef __cplusplus
}
#endif

#endif
