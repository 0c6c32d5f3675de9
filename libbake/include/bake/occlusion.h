/* Ambient occlusion, bent normals and aperture caps, at a mesh's vertices or in maps over its UVs.
 * All three come from one pass of rays, cast over the hemisphere above each point at a scene from
 * scene.h. A direction is "open" if its ray hits nothing. */
#ifndef BAKE_OCCLUSION_H
#define BAKE_OCCLUSION_H

#include <bake/image.h>
#include <bake/mesh.h>
#include <bake/scene.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The greatest ray_count. */
#define BAKE_MAX_RAYS 65536

typedef struct bake_occlusion_options {
    /* The number of directions for each point and side, 1 to BAKE_MAX_RAYS. Default: 256. */
    uint32_t ray_count;
    /* Geometry further away than this does not occlude. In the mesh's units, above 0. Default:
     * INFINITY. */
    float max_distance;
    /* A hit at distance t blocks (1 - t / max_distance)^falloff_exponent of its ray. An exponent
     * above 0 needs a finite max_distance. The default, 0, lets every hit block all of its ray. */
    float falloff_exponent;
    /* Whether to average both sides of the surface, the back one mirrored to the front, as suits
     * leaves and cloth. Default: false. */
    bool two_sided;
    bake_run run;
    uint64_t reserved[8];
} bake_occlusion_options;

/* Returns the default options. */
bake_occlusion_options bake_occlusion_defaults(void);

/* What one point sees. */
typedef struct bake_occlusion_sample {
    /* Cosine-weighted visibility: 1 is open, 0 enclosed. */
    float ao;
    /* The mean open direction in the mesh's space, of unit length. Where nothing is open, it is the
     * normal. */
    float bent_normal[3];
    /* The angular radius of the spherical cap that has the same solid angle as the open directions:
     * 0 to pi/2. */
    float aperture_radians;
} bake_occlusion_sample;

/* What a bake did, for reports and warnings. */
typedef struct bake_occlusion_stats {
    /* The number of rays that were traced. */
    uint64_t ray_count;
    /* The number of distinct vertices that were traced, or of texels that lie on the surface. */
    uint64_t point_count;
    /* The number of texels that were traced in full, not reconstructed from their neighbours. */
    uint64_t traced_texel_count;
    /* Triangles whose UVs overlap another's. The first triangle gets a texel that several cover. */
    uint32_t overlapping_triangle_count;
    /* Triangles that have no area in the map. They are left out. */
    uint32_t collapsed_triangle_count;
    /* Triangles with UVs outside [0, 1]. They wrap round, and give way to those in range. */
    uint32_t out_of_range_triangle_count;
    uint64_t reserved[8];
} bake_occlusion_stats;

/* Bakes each vertex of `mesh` into `samples`, your array of mesh->vertex_count items. The mesh
 * shades itself only if it is in the scene. A vertex that no triangle with area uses is wholly
 * open. `stats` may be NULL.
 *
 * Leaves nothing to free. Fails as mesh.h says for a faulty mesh; with USAGE if an option is out of
 * range; and with UNSUPPORTED if the mesh has no triangles or no normals (see
 * bake_mesh_with_normals). */
bool bake_occlusion_vertices(bake_occlusion_sample *samples, bake_occlusion_stats *stats,
                             const bake_mesh *mesh, const bake_scene *scene,
                             const bake_occlusion_options *options, bake_error *err);

/* The space of the directions in a map. Tangent space has x along the tangent and z along the
 * normal; tangents that the mesh lacks are made from its UVs. Object space is the mesh's own. */
typedef enum bake_space { BAKE_SPACE_TANGENT, BAKE_SPACE_OBJECT } bake_space;

/* The padding that fills every texel that lies on no chart. */
#define BAKE_PADDING_ALL UINT32_MAX

typedef struct bake_occlusion_map_options {
    /* The size of the maps in texels, 1 to BAKE_MAX_IMAGE_SIZE. Default: 1024 by 1024. */
    uint32_t width;
    uint32_t height;
    /* How many texels each UV chart is extended by, so that filtering reads nothing from off the
     * surface. Texels beyond are wholly open. Default: BAKE_PADDING_ALL. */
    uint32_t padding;
    /* Whether to make the `cap` image. Default: false. */
    bool with_cap;
    /* The space of the bent normals in `cap`. Default: BAKE_SPACE_TANGENT. */
    bake_space space;
    /* Whether to negate tangent-space y, as DirectX has it. Default: false. */
    bool flip_green;
    /* Whether to trace ray_count rays from every texel. With the default, false, texels in smooth
     * light trace a quarter of them and share results with their neighbours. */
    bool exhaustive;
    uint64_t reserved[8];
} bake_occlusion_map_options;

/* Returns the default map options. */
bake_occlusion_map_options bake_occlusion_map_defaults(void);

/* The members of a bake_occlusion_sample, for each texel. */
typedef struct bake_occlusion_maps {
    /* One channel: 1 is open, 0 enclosed. */
    bake_image ao;
    /* Four channels: the bent normal's xyz, each from -1 to 1, then the aperture in radians. It is
     * zeroed unless with_cap was set. */
    bake_image cap;
    uint64_t reserved[16];
} bake_occlusion_maps;

/* Bakes maps over the UVs of `mesh`. The mesh shades itself only if it is in the scene. `stats` may
 * be NULL.
 *
 * Allocates the images in `maps`; free them with bake_occlusion_maps_free. Fails as mesh.h says for
 * a faulty mesh; with USAGE if an option is out of range; with OVER_LIMIT if a side is above
 * BAKE_MAX_IMAGE_SIZE; and with UNSUPPORTED if the mesh has no triangles, no normals or no UVs. */
bool bake_occlusion_texels(bake_occlusion_maps *maps, bake_occlusion_stats *stats,
                           const bake_mesh *mesh, const bake_scene *scene,
                           const bake_occlusion_map_options *map_options,
                           const bake_occlusion_options *options, bake_error *err);

/* Frees and zeroes both images. Accepts NULL. */
void bake_occlusion_maps_free(bake_occlusion_maps *maps);

#ifdef __cplusplus
}
#endif

#endif
