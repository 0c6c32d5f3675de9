/* Casting packets of rays at a scene. */
#ifndef BAKE_CORE_SCENE_H
#define BAKE_CORE_SCENE_H

#include "core/cutouts.h"
#include "core/mesh.h"
#include "core/terrain.h"

#include <bake/scene.h>

typedef struct bake_scene_contents {
    const bake_mesh *meshes;
    uint32_t mesh_count;
    /* For each mesh, or NULL. They must outlast the scene. */
    const bake_cutouts *cutouts;
    /* May be NULL. With one, the scene's space is the terrain's, and it needs no mesh. */
    const bake_terrain *terrain;
    /* Whether bake_scene_refit will be called. */
    bool moves;
} bake_scene_contents;

/* As bake_scene_create. */
bool bake_scene_build(bake_scene **scene, const bake_scene_contents *contents,
                      const bake_scene_options *options, bake_error *err);

/* Gives the first mesh the positions of this one, and fits the boxes around them anew. */
bool bake_scene_refit(bake_scene *scene, const bake_mesh *mesh, bake_error *err);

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

/* One ray, which the ground does not stop. */
typedef struct bake_probe {
    vec3 origin, direction;
    float near, far;
} bake_probe;

typedef struct bake_hit {
    uint32_t mesh, triangle;
    /* The weights are those of the second and the third corner. */
    float distance, second, third;
} bake_hit;

/* Returns whether it hits anything. */
bool bake_scene_probe(bake_hit *hit, const bake_scene *scene, const bake_probe *probe);

/* Of scene space, in the files'. */
vec3 bake_scene_origin(const bake_scene *scene);

/* Where a vertex lies in scene space, rounded just as the scene's own triangles are. */
vec3 bake_scene_position(const bake_scene *scene, const bake_mesh *mesh, size_t vertex);

/* Traces 4, 8 or 16 rays at a time from now on, in place of the width that suits the device. */
void bake_scene_set_packet_width(bake_scene *scene, uint32_t width);

#endif
