/* The geometry that stops rays. */
#ifndef BAKE_SCENE_H
#define BAKE_SCENE_H

#include <bake/mesh.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bake_scene bake_scene;

typedef struct bake_scene_options {
    /* Everything below this y is solid. The default, -INFINITY, is no ground. */
    double ground_height;
    /* Rays pass through triangles that face away from them. */
    bool ignore_back_faces;
    bake_run run;
    uint64_t reserved[8];
} bake_scene_options;

bake_scene_options bake_scene_defaults(void);

/* Builds a scene from one or more meshes, most precise near the first. Keeps no pointer. */
bool bake_scene_create(bake_scene **scene, const bake_mesh *meshes, uint32_t mesh_count,
                       const bake_scene_options *options, bake_error *err);

/* Accepts NULL. */
void bake_scene_free(bake_scene *scene);

#ifdef __cplusplus
}
#endif

#endif
