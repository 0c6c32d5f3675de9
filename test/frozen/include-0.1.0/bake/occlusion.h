/* Ambient occlusion, bent normals and aperture caps, from one pass of rays. */
#ifndef BAKE_OCCLUSION_H
#define BAKE_OCCLUSION_H

#include <bake/image.h>
#include <bake/mesh.h>
#include <bake/scene.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BAKE_MAX_RAYS 65536

typedef struct bake_occlusion_options {
    /* Directions for each point and side, 1 to BAKE_MAX_RAYS. */
    uint32_t ray_count;
    /* Geometry further away than this does not occlude. Default: INFINITY. */
    float max_distance;
    /* A hit at t blocks (1 - t / max_distance)^falloff_exponent of its ray. Default: 0. */
    float falloff_exponent;
    /* Averages both sides of the surface, the back one mirrored to the front. */
    bool two_sided;
    bake_run run;
    uint64_t reserved[8];
} bake_occlusion_options;

bake_occlusion_options bake_occlusion_defaults(void);

typedef struct bake_occlusion_sample {
    /* Cosine-weighted visibility: 1 is open, 0 enclosed. */
    float ao;
    /* The mean open direction, of unit length; the normal where nothing is open. */
    float bent_normal[3];
    /* The radius of the spherical cap whose area is the open one: 0 to pi/2. */
    float aperture_radians;
} bake_occlusion_sample;

typedef struct bake_occlusion_stats {
    uint64_t ray_count;
    /* Vertices or texels that lie on the surface. */
    uint64_t point_count;
    /* Texels that were traced in full, not reconstructed. */
    uint64_t traced_texel_count;
    /* Triangles with faulty UVs; bake-ao(1) says what becomes of them. */
    uint32_t overlapping_triangle_count;
    uint32_t collapsed_triangle_count;
    uint32_t out_of_range_triangle_count;
    uint64_t reserved[8];
} bake_occlusion_stats;

/* Fills one sample for each vertex of mesh, which needs normals. The mesh shades itself only if
 * it is in the scene. stats may be NULL. Keeps no pointer. */
bool bake_occlusion_vertices(bake_occlusion_sample *samples, bake_occlusion_stats *stats,
                             const bake_mesh *mesh, const bake_scene *scene,
                             const bake_occlusion_options *options, bake_error *err);

typedef enum bake_space { BAKE_SPACE_TANGENT, BAKE_SPACE_OBJECT } bake_space;

#define BAKE_PADDING_ALL UINT32_MAX

typedef struct bake_occlusion_map_options {
    uint32_t width;
    uint32_t height;
    /* How many texels each chart is extended by. Default: BAKE_PADDING_ALL. */
    uint32_t padding;
    /* Whether to make the `cap` image. */
    bool with_cap;
    bake_space space;
    /* Negates tangent-space y, as DirectX has it. */
    bool flip_green;
    /* Traces ray_count rays from every texel. By default, texels in smooth light trace a quarter
     * of them and share results with their neighbours. */
    bool exhaustive;
    uint64_t reserved[8];
} bake_occlusion_map_options;

bake_occlusion_map_options bake_occlusion_map_defaults(void);

typedef struct bake_occlusion_maps {
    /* One channel. */
    bake_image ao;
    /* Four channels: the bent normal, then the aperture in radians. */
    bake_image cap;
    uint64_t reserved[16];
} bake_occlusion_maps;

/* Bakes maps over the UVs of mesh, which needs normals. stats may be NULL. Keeps no pointer. */
bool bake_occlusion_texels(bake_occlusion_maps *maps, bake_occlusion_stats *stats,
                           const bake_mesh *mesh, const bake_scene *scene,
                           const bake_occlusion_map_options *map_options,
                           const bake_occlusion_options *options, bake_error *err);

void bake_occlusion_maps_free(bake_occlusion_maps *maps);

#ifdef __cplusplus
}
#endif

#endif
