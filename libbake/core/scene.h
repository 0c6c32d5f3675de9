/* Building a scene and casting rays at it. This hides Embree from the rest of the library.
 *
 * Rays are traced in "scene space": the meshes' own space less bake_scene_origin, which lies near
 * the first mesh so that floats keep their detail far from zero. They go BAKE_LANES at a time, one
 * in each lane of a vector. */
#ifndef BAKE_CORE_SCENE_H
#define BAKE_CORE_SCENE_H

#include "core/cutouts.h"
#include "core/instances.h"
#include "core/mesh.h"
#include "core/terrain.h"

#include <bake/scene.h>

/* What a scene is built from. It can hold more than bake_scene_create offers. */
typedef struct bake_scene_contents {
    const bake_mesh *meshes;
    uint32_t mesh_count;
    /* The alpha-tested holes of each mesh, or NULL. The scene keeps this pointer. */
    const bake_cutouts *cutouts;
    /* A height field, or NULL. With one, scene space is the terrain's, and no mesh is needed. */
    const bake_terrain *terrain;
    /* The instances that go with each mesh, or NULL. They are copied, and never move. In that
     * mesh's cut-outs, the shared meshes' triangles follow its own. */
    const bake_instances *instances;
    /* Whether bake_scene_refit will be called. The BVH is then quicker to build, and slower to
     * trace. */
    bool moves;
    /* Whether the first mesh's arrays outlive the scene unchanged, so that it can use them in place
     * of copies. That mesh must then have been through bake_scene_pad_mesh, and cannot move. */
    bool lends_first;
    /* Whether so few rays will be traced that a BVH which is quick to build is the faster one. */
    bool has_few_rays;
} bake_scene_contents;

/* Makes room after the last position of a mesh that the library made, since Embree reads each
 * vertex as four floats. The positions may move. Fails only for lack of memory. */
bool bake_scene_pad_mesh(bake_mesh *mesh, bake_error *err);

/* Builds a scene from `contents`. It allocates, reports progress and fails as bake_scene_create
 * does. */
bool bake_scene_build(bake_scene **scene, const bake_scene_contents *contents,
                      const bake_scene_options *options, bake_error *err);

/* Gives the scene's first mesh the positions of `mesh`, which must have the same vertices and
 * triangles, and refits the BVH to them. Fails for a faulty mesh, or for lack of memory. */
bool bake_scene_refit(bake_scene *scene, const bake_mesh *mesh, bake_error *err);

/* A packet of rays, by axis and then by lane. Origins are in scene space, and directions have unit
 * length. */
typedef struct bake_rays {
    alignas(64) float origin[3][BAKE_LANES];
    float direction[3][BAKE_LANES];
    /* How far to look, or 0 for an idle lane. Tracing overwrites it with the result. */
    float reach[BAKE_LANES];

    /* A hint that the rays run side by side. It makes a fan of rays slower. */
    bool parallel;
} bake_rays;

/* Sets reach to 0 for each ray that hits a triangle or the ground, and leaves the others. */
void bake_scene_any_hit(const bake_scene *scene, bake_rays *rays);

/* Shortens each ray's reach to the distance of its nearest hit, if it has one. */
void bake_scene_nearest_hit(const bake_scene *scene, bake_rays *rays);

/* One ray in scene space, which looks from the distance `near` to `far`. */
typedef struct bake_probe {
    vec3 origin, direction;
    float near, far;
} bake_probe;

typedef struct bake_hit {
    /* The mesh's place in the scene's contents, and the triangle's in that mesh. For an instance
     * or a terrain, `mesh` is the number of meshes. */
    uint32_t mesh, triangle;
    /* The distance along the ray, and the barycentric weights of the triangle's second and third
     * corners. */
    float distance, second, third;
} bake_hit;

/* Finds the nearest triangle that the probe hits, and returns whether there is one. The ground does
 * not stop a probe. */
bool bake_scene_probe(bake_hit *hit, const bake_scene *scene, const bake_probe *probe);

/* Returns where the origin of scene space lies in the meshes' own space. */
vec3 bake_scene_origin(const bake_scene *scene);

/* Returns where a vertex lies in scene space, rounded just as the scene's own triangles are. */
vec3 bake_scene_position(const bake_scene *scene, const bake_mesh *mesh, size_t vertex);

/* Makes the scene pass Embree 4, 8 or 16 rays at a time, in place of the width that suits the
 * processor. Tests use it to cover every width on one machine. */
void bake_scene_set_packet_width(bake_scene *scene, uint32_t width);

#endif
