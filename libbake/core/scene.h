/* Casting packets of rays at a scene. */
#ifndef BAKE_CORE_SCENE_H
#define BAKE_CORE_SCENE_H

#include "core/mesh.h"

#include <bake/scene.h>

/* Origins are in scene space; directions have unit length. */
typedef struct bake_rays {
    alignas(64) float origin[3][BAKE_LANES];
    float direction[3][BAKE_LANES];
    /* In: how far to look, or 0 for an idle lane. Out: see below. */
    float reach[BAKE_LANES];
    /* A hint that the rays run side by side. It makes a fan of rays slower. */
    bool parallel;
} bake_rays;

/* Sets reach to 0 for the rays that hit something. */
void bake_scene_any_hit(const bake_scene *scene, bake_rays *rays);

/* Shortens reach to the nearest hit. */
void bake_scene_nearest_hit(const bake_scene *scene, bake_rays *rays);

/* Where a vertex lies in scene space, rounded just as the scene's own triangles are. */
vec3 bake_scene_position(const bake_scene *scene, const bake_mesh *mesh, size_t vertex);

/* Traces 4, 8 or 16 rays at a time from now on, in place of the width that suits the device. */
void bake_scene_set_packet_width(bake_scene *scene, uint32_t width);

#endif
