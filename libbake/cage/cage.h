/* What a cage holds. A .cage file is these arrays, as they lie in memory. */
#ifndef BAKE_CAGE_CAGE_H
#define BAKE_CAGE_CAGE_H

#include "cage/layer.h"

/* The vertices that one face of the cage becomes, as a matrix times the control points around it.
 * Faces whose neighbourhoods are alike share a matrix. */
typedef struct bake_stencil_block {
    /* Where its part of each of the stencils' arrays starts. */
    uint32_t first_support, first_row, first_weight;
    uint32_t support_count, row_count;
} bake_stencil_block;

typedef struct bake_stencils {
    uint32_t level;
    bool limit;
    uint32_t block_count, support_count, row_count, weight_count;
    bake_stencil_block *blocks;
    /* Control vertices. */
    uint32_t *supports;
    /* For each row, the vertex and the normal that it gives; BAKE_NO_INDEX where another does. */
    uint32_t *vertex_targets, *normal_targets;
    /* For each 16 rows: the position's weights and, at the limit, those of two tangents. Each is 16
     * floats for every support. */
    float *weights;
    bake_surface surface;
} bake_stencils;

struct bake_cage {
    bake_level shape;
    /* Without vertices if there are no UVs. */
    bake_level chart;
    uint32_t frame_count;
    /* xyz for each vertex of the shape, frame after frame. */
    float *points;
    float *uvs;
    /* For each vertex: in the first frame, and in each one after that. Either may be NULL. */
    bake_occlusion_sample *occlusion, *later_occlusion;
    /* For each face, or NULL. */
    uint8_t *is_hole;
    double origin[3];
    bake_stencils stencils;

    /* Runs of faces: the first of each, and the OBJ statements that name it, each with a closing
     * zero. */
    uint32_t part_count, name_size;
    uint32_t *part_starts;
    char *names;

    /* The arrays that lie in here are not freed; `file` is, if it is not NULL. */
    const uint8_t *borrowed;
    size_t borrowed_size;
    void *file;
};

/* A frame's own, or else the first one's; or NULL. */
BAKE_INLINE const bake_occlusion_sample *bake_cage_occlusion(const bake_cage *cage, size_t frame) {
    return frame && cage->later_occlusion
               ? cage->later_occlusion + (frame - 1) * cage->shape.vertex_count
               : cage->occlusion;
}

/* Frees an array of the cage, unless it is borrowed. */
void bake_cage_release(const bake_cage *cage, void *array);

/* Replaces the stencils. Fails, before it has them, if they would take more than max_bytes. */
bool bake_cage_make_stencils(bake_cage *cage, uint32_t level, bool limit, double max_bytes,
                             const bake_run *run, bake_error *err);
void bake_cage_free_stencils(bake_cage *cage);

/* Sets each max_valence, and fails unless the arrays can be used without leaving them. */
bool bake_cage_validate(bake_cage *cage, bake_error *err);

/* The shape has xyz and then any occlusion. Free both even after a failure. */
bool bake_cage_layers(bake_layer *shape, bake_layer *chart, const bake_cage *cage,
                      const float *points, bake_error *err);

BAKE_INLINE bool bake_is_hole(const bake_cage *cage, size_t face) {
    return cage->is_hole && cage->is_hole[face];
}

/* Of a uniform level, holes included. */
double bake_cage_face_count(const bake_cage *cage, uint32_t level);

/* About the most memory that bake_cage_subdivide takes. */
double bake_subdivision_bytes(const bake_cage *cage, const bake_subdivision_options *options);

/* The limit surface at a level, to cast rays at. It is exact, also where sharpness is left; and its
 * first vertices are those of the cage, since holes are kept. */
bool bake_cage_exact_surface(bake_surface *surface, const bake_cage *cage, uint32_t frame,
                             uint32_t level, const bake_run *run, bake_error *err);

/* The finest level, from 1 to 4, at which the cage has at most so many faces. */
uint32_t bake_cage_level_for(const bake_cage *cage, double face_count);

#endif
