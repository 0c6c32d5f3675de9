/* Catmull-Clark subdivision, by OpenSubdiv's rules. A cage is a coarse mesh of polygons; its limit
 * surface is the smooth one that endless subdivision would reach.
 *
 * Make a cage from polygons, or open a .cage file from bake-cage(1). Then subdivide it evenly,
 * tessellate it to a tolerance or, if it came from a file, evaluate it for each pose through
 * stencils: stored weights that give each vertex from the control points around it. */
#ifndef BAKE_CAGE_H
#define BAKE_CAGE_H

#include <bake/image.h>
#include <bake/occlusion.h>

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The most steps of subdivision. Each step cuts a quad in four. */
#define BAKE_MAX_CAGE_LEVEL 14

/* bake_cage_tessellate takes no cage with more faces than this at a vertex, or more edges on a
 * face. */
#define BAKE_MAX_TESSELLATED_VALENCE 4096

/* A crease or corner of this sharpness or more stays sharp at every level. */
#define BAKE_INFINITELY_SHARP 10.0F

/* A sharp edge or a sharp vertex. */
typedef struct bake_crease {
    /* The two ends of an edge; or one vertex twice. */
    uint32_t vertices[2];
    /* The number of levels for which it stays sharp, from 0 up. It may have a fraction. */
    float sharpness;
} bake_crease;

/* What becomes of a border vertex that has only one face: it stays in place with EDGE_AND_CORNER,
 * and is rounded off with the border with EDGE_ONLY. */
typedef enum bake_border { BAKE_BORDER_EDGE_AND_CORNER, BAKE_BORDER_EDGE_ONLY } bake_border;

/* Where UVs are interpolated linearly: along the borders of their charts, only at the charts'
 * corners, nowhere, or everywhere. Elsewhere they are smoothed as positions are. */
typedef enum bake_uv_linear {
    BAKE_UV_LINEAR_BORDERS,
    BAKE_UV_LINEAR_CORNERS,
    BAKE_UV_LINEAR_NONE,
    BAKE_UV_LINEAR_ALL
} bake_uv_linear;

/* The polygons that a cage is made from, which need not be manifold. Start it from {0}, which gives
 * the defaults. A "corner" is one face's use of a vertex, and so a place in `indices`. */
typedef struct bake_cage_source {
    uint32_t vertex_count, face_count, crease_count, hole_count;
    /* xyz for each vertex, relative to origin. */
    const float *positions;
    /* The number of corners of each face, at least 3. */
    const uint32_t *face_sizes;
    /* The vertex at each corner, face after face, counter-clockwise from the front. */
    const uint32_t *indices;
    /* uv for each corner, or NULL. There is a seam where the corners of a vertex differ. */
    const float *uvs;
    /* crease_count items; it may be NULL if there are none. */
    const bake_crease *creases;
    /* The numbers of hole_count faces that shape the surface, but are not part of it. */
    const uint32_t *holes;
    /* Is added to every position, as in a bake_mesh. */
    double origin[3];
    bake_border border;
    bake_uv_linear uv_linear;
    /* If above 0, faces that meet at more than this get an infinitely sharp edge. */
    float crease_radians;
    uint64_t reserved[8];
} bake_cage_source;

/* A cage with its adjacency. It never changes once it is made, so threads may share it. */
typedef struct bake_cage bake_cage;

/* Makes a cage from a copy of the polygons.
 *
 * Allocates *cage; free it with bake_cage_free. After a failure *cage is NULL. Fails with USAGE if
 * an array that has a count is NULL or a rule is out of range; with UNSUPPORTED if there are no
 * faces; with DAMAGED for a face of under 3 corners, an index out of range, a position that is not
 * finite, or a crease that is negative or on no edge; and with OVER_LIMIT for more than 2^28
 * corners or vertices, or a coordinate beyond +-2e12. */
bool bake_cage_create(bake_cage **cage, const bake_cage_source *source, bake_error *err);

/* Checks the `size` bytes of a .cage file, and makes a cage that uses them where they lie. It keeps
 * the pointer: the bytes must be aligned to 8, and stay until the cage is freed.
 *
 * Allocates *cage; free it with bake_cage_free. After a failure *cage is NULL. Fails with USAGE if
 * the bytes are not aligned; with UNSUPPORTED if they are no .cage file, or one of a later version;
 * and with DAMAGED if they are cut short or altered. */
bool bake_cage_open(bake_cage **cage, const void *bytes, size_t size, bake_error *err);

/* Frees a cage. Accepts NULL. */
void bake_cage_free(bake_cage *cage);

/* Returns the number of control vertices, or 0 for NULL. */
uint32_t bake_cage_vertex_count(const bake_cage *cage);

/* Returns xyz for each control vertex in a frame of the cage's animation, relative to its origin;
 * or NULL past the last frame, or for NULL. Every cage has frame 0. The array belongs to the cage.
 * Given this very pointer as `points`, the functions below use that frame's baked occlusion; given
 * any other, they use the first frame's. */
const float *bake_cage_frame(const bake_cage *cage, uint32_t frame);

/* A mesh of polygons in which positions, normals and UVs each have their own indices, so that no
 * vertex is repeated at a crease or a seam. An array that it does not have is NULL. */
typedef struct bake_surface {
    uint32_t vertex_count, face_count, corner_count, normal_count, uv_count;
    /* xyz for each vertex, relative to origin. */
    float *positions;
    /* A sample for each vertex, if bake-ao(1) baked the cage. */
    bake_occlusion_sample *occlusion;
    /* The first corner of each face, and then corner_count. NULL if every face has four. */
    uint32_t *face_starts;
    /* The position, the normal and the UV of each corner. If normal_indices is NULL, `indices`
     * gives the normals too. */
    uint32_t *indices, *normal_indices, *uv_indices;
    /* xyz for each normal, of unit length. A vertex has one for each side of its creases. */
    float *normals;
    /* xyzw for each normal, as in glTF. Without UVs it is some direction along the surface. */
    float *tangents;
    /* uv for each of uv_count items. */
    float *uvs;
    /* The first face that comes from each face of the cage, and then face_count. */
    uint32_t *first_faces;
    /* The cage's origin. */
    double origin[3];
    uint64_t reserved[8];
} bake_surface;

/* Frees the arrays of a surface that the library made, and zeroes the struct. Accepts NULL. */
void bake_surface_free(bake_surface *surface);

/* Moves each vertex along its normal by scale * (height - middle). Needs a cage with UVs. */
typedef struct bake_displacement {
    /* Channel 0 is the height, read at the vertex's UV. The default, NULL, is no displacement. */
    const bake_image *map;
    /* How far a height of 1 moves a vertex, in the cage's units; and the height that does not move
     * it. Both are 0 by default, so set the scale with the map. */
    float scale, middle;
} bake_displacement;

typedef struct bake_subdivision_options {
    /* The number of steps, 0 to BAKE_MAX_CAGE_LEVEL. Default: 2. */
    uint32_t level;
    /* Whether to move the vertices onto the limit surface, and give normals. Displacement implies
     * it. Default: false. */
    bool limit;
    /* Whether to give tangents too, if there are normals. Default: false. */
    bool with_tangents;
    bake_displacement displacement;
    bake_run run;
    uint64_t reserved[8];
} bake_subdivision_options;

/* Returns the default options. */
bake_subdivision_options bake_subdivision_defaults(void);

/* Subdivides every face to one level. `points` has xyz for each control vertex: a frame from
 * bake_cage_frame, or a pose of your own. Unless there are holes, vertices and faces come in
 * OpenSubdiv's order.
 *
 * Allocates the arrays of `surface`; free them with bake_surface_free. Fails with USAGE if a
 * displacement's scale or middle is not finite; with UNSUPPORTED for displacement without UVs; with
 * DAMAGED if a point or a height is not finite; and with OVER_LIMIT if the level is too high, there
 * would be more than 2^28 quads, a coordinate lies beyond +-2e12 or a vertex would move by more
 * than 1e12. */
bool bake_cage_subdivide(bake_surface *surface, const bake_cage *cage, const float *points,
                         const bake_subdivision_options *options, bake_error *err);

/* A perspective camera, in the space of the control points: that is, relative to the origin. */
typedef struct bake_camera {
    float position[3];
    /* The direction of view and the picture's up, of unit length and at right angles. */
    float forward[3], up[3];
    /* The angle from the top of the picture to its bottom, between 0 and pi. */
    float field_of_view_radians;
    /* The picture's size in pixels. A height of 0 means that there is no camera. */
    uint32_t width, height;
} bake_camera;

typedef struct bake_tessellation_options {
    /* How far the limit surface may lie from the faces, above 0: in the cage's units, or in pixels
     * if there is a camera. Default: 0.5. */
    float tolerance;
    /* Default: none. */
    bake_camera camera;
    /* Whether to leave out what a camera cannot see. What is off screen and not culled is left
     * coarse, and displaced faces are never culled as back faces. Defaults: true. */
    bool cull_off_screen, cull_back_faces;
    /* Whether to give tangents as well as normals. Default: false. */
    bool with_tangents;
    /* No face is subdivided more often than this, even if it then misses the tolerance. The
     * default, and the most, is BAKE_MAX_CAGE_LEVEL. */
    uint32_t max_level;
    /* The call fails rather than make more faces than about this. Default: 50 million. */
    uint32_t max_face_count;
    bake_displacement displacement;
    bake_run run;
    uint64_t reserved[8];
} bake_tessellation_options;

/* Returns the default options. */
bake_tessellation_options bake_tessellation_defaults(void);

/* Cuts each face as finely as the tolerance needs, into quads and triangles that have their
 * vertices on the limit surface and leave no cracks. `points` has xyz for each control vertex. The
 * surface has normals, and has no faces if all are culled.
 *
 * Allocates the arrays of `surface`; free them with bake_surface_free. Fails as bake_cage_subdivide
 * does for faulty points or displacement; with USAGE if an option or the camera is out of range;
 * and with OVER_LIMIT past max_face_count or BAKE_MAX_TESSELLATED_VALENCE. */
bool bake_cage_tessellate(bake_surface *surface, const bake_cage *cage, const float *points,
                          const bake_tessellation_options *options, bake_error *err);

/* Returns the surface that a .cage file has stencils for, with its counts, faces and UVs but
 * without positions or normals, which bake_cage_evaluate gives. It belongs to the cage. Returns
 * NULL if the cage was not opened from a file, or for NULL. */
const bake_surface *bake_cage_stencil_surface(const bake_cage *cage);

/* Works out the stencil surface for a pose. `points` has xyz for each control vertex, and is not
 * checked. `positions` gets xyz for each of the surface's vertex_count vertices. `normals` gets xyz
 * for each of its normal_count normals, unless it is NULL. `run` gives only the number of threads,
 * and may be NULL for all cores.
 *
 * Allocates nothing, so it suits every frame. Returns false, and writes nothing, if the cage has no
 * stencils or if `positions`, `cage` or `points` is NULL. */
bool bake_cage_evaluate(float *positions, float *normals, const bake_cage *cage,
                        const float *points, const bake_run *run);

#ifdef __cplusplus
}
#endif

#endif
