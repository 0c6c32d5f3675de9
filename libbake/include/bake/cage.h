/* Catmull-Clark control cages, and the surfaces that they stand for. */
#ifndef BAKE_CAGE_H
#define BAKE_CAGE_H

#include <bake/image.h>
#include <bake/occlusion.h>

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BAKE_MAX_CAGE_LEVEL 14

/* A crease or corner of this sharpness or more stays sharp at every level. */
#define BAKE_INFINITELY_SHARP 10.0F

/* An edge, by its ends; or a corner, where both are the same vertex. */
typedef struct bake_crease {
    uint32_t vertices[2];
    float sharpness;
} bake_crease;

/* Whether the vertex of a lone face stays in place, or is rounded off with the border. */
typedef enum bake_border { BAKE_BORDER_EDGE_AND_CORNER, BAKE_BORDER_EDGE_ONLY } bake_border;

/* Where UVs are interpolated linearly; elsewhere they are smoothed as positions are. */
typedef enum bake_uv_linear {
    BAKE_UV_LINEAR_BORDERS,
    BAKE_UV_LINEAR_CORNERS,
    BAKE_UV_LINEAR_NONE,
    BAKE_UV_LINEAR_ALL
} bake_uv_linear;

/* Start it from {0}. A "corner" is a place in indices. */
typedef struct bake_cage_source {
    uint32_t vertex_count, face_count, crease_count, hole_count;
    /* xyz for each vertex, relative to origin. */
    const float *positions;
    /* Each at least 3. */
    const uint32_t *face_sizes;
    const uint32_t *indices;
    /* uv for each corner, or NULL. There is a seam where the corners of a vertex differ. */
    const float *uvs;
    const bake_crease *creases;
    /* Faces that shape the surface, but are not part of it. */
    const uint32_t *holes;
    double origin[3];
    bake_border border;
    bake_uv_linear uv_linear;
    /* If above 0, faces that meet at more than this get an infinitely sharp edge. */
    float crease_radians;
    uint64_t reserved[8];
} bake_cage_source;

typedef struct bake_cage bake_cage;

/* Keeps no pointer. */
bool bake_cage_create(bake_cage **cage, const bake_cage_source *source, bake_error *err);

/* Checks the bytes of a .cage file, and uses them where they lie. They must be aligned to 8, and
 * stay until the cage is freed. */
bool bake_cage_open(bake_cage **cage, const void *bytes, size_t size, bake_error *err);

/* Accepts NULL. */
void bake_cage_free(bake_cage *cage);

uint32_t bake_cage_vertex_count(const bake_cage *cage);

/* xyz for each control vertex, in a frame; or NULL past the last. Every cage has frame 0. Given
 * this very pointer, the functions below use that frame's baked occlusion, and else the first's. */
const float *bake_cage_frame(const bake_cage *cage, uint32_t frame);

/* A welded mesh of polygons. What it does not have is NULL. */
typedef struct bake_surface {
    uint32_t vertex_count, face_count, corner_count, normal_count, uv_count;
    /* xyz for each vertex, relative to origin. */
    float *positions;
    /* For each vertex, if the cage was baked. */
    bake_occlusion_sample *occlusion;
    /* The first corner of each face, and then corner_count. NULL if every face has four. */
    uint32_t *face_starts;
    /* For each corner. Without normal_indices, normals go by indices. */
    uint32_t *indices, *normal_indices, *uv_indices;
    /* xyz of unit length. A vertex has one for each side of its creases. */
    float *normals;
    /* xyzw for each normal, as in glTF. Without UVs it is some direction along the surface. */
    float *tangents;
    float *uvs;
    /* The first face that comes from each face of the cage, and then face_count. */
    uint32_t *first_faces;
    double origin[3];
    uint64_t reserved[8];
} bake_surface;

/* Frees a surface that libbake made, and zeroes it. */
void bake_surface_free(bake_surface *surface);

/* Moves each vertex along its normal by scale * (height - middle). Needs a cage with UVs. */
typedef struct bake_displacement {
    /* Channel 0 is the height. NULL is no displacement. */
    const bake_image *map;
    float scale, middle;
} bake_displacement;

typedef struct bake_subdivision_options {
    /* Up to BAKE_MAX_CAGE_LEVEL. Default: 2. */
    uint32_t level;
    /* Moves the vertices onto the limit surface, and gives normals. Displacement implies it. */
    bool limit;
    /* Gives tangents too, if there are normals. */
    bool with_tangents;
    bake_displacement displacement;
    bake_run run;
    uint64_t reserved[8];
} bake_subdivision_options;

bake_subdivision_options bake_subdivision_defaults(void);

/* Subdivides every face alike. `points` are the control vertices' positions: a frame, or your own.
 * Unless there are holes, vertices and faces come in OpenSubdiv's order. Keeps no pointer. */
bool bake_cage_subdivide(bake_surface *surface, const bake_cage *cage, const float *points,
                         const bake_subdivision_options *options, bake_error *err);

/* In the space of the control points. */
typedef struct bake_camera {
    float position[3];
    /* Of unit length, and at right angles. */
    float forward[3], up[3];
    /* From the top of the picture to its bottom. */
    float field_of_view_radians;
    /* In pixels. A height of 0 is no camera. */
    uint32_t width, height;
} bake_camera;

typedef struct bake_tessellation_options {
    /* How far the limit surface may lie from the faces: in its own units, or in a camera's pixels.
     * Default: 0.5. */
    float tolerance;
    bake_camera camera;
    /* With a camera. What is off screen and not culled is left coarse. Default: true. */
    bool cull_off_screen, cull_back_faces;
    bool with_tangents;
    /* No face is cut finer than this. Default: BAKE_MAX_CAGE_LEVEL. */
    uint32_t max_level;
    /* It fails rather than make more faces than about this. Default: 50 million. */
    uint32_t max_face_count;
    bake_displacement displacement;
    bake_run run;
    uint64_t reserved[8];
} bake_tessellation_options;

bake_tessellation_options bake_tessellation_defaults(void);

/* Cuts each face as finely as it needs, into quads and triangles that have their vertices on the
 * limit surface and leave no cracks. Otherwise as bake_cage_subdivide. */
bool bake_cage_tessellate(bake_surface *surface, const bake_cage *cage, const float *points,
                          const bake_tessellation_options *options, bake_error *err);

/* The faces and UVs of the surface that a .cage file has stencils for, with its counts but without
 * positions or normals. It belongs to the cage. NULL if the cage was not opened from a file. */
const bake_surface *bake_cage_stencil_surface(const bake_cage *cage);

/* Fills that surface's positions for new control points, and its normals unless they are NULL or it
 * has none. It neither allocates nor fails. */
bool bake_cage_evaluate(float *positions, float *normals, const bake_cage *cage,
                        const float *points, const bake_run *run);

#ifdef __cplusplus
}
#endif

#endif
