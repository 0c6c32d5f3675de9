/* A model that moves, as glTF has it: nodes, blend shapes, skins, and tracks of keys. */
#ifndef BAKE_RIG_RIG_H
#define BAKE_RIG_RIG_H

#include "core/affine.h"
#include "core/mesh.h"

/* Each node has so many values: a translation, a quaternion xyzw, and a scale. */
enum { BAKE_ROTATION = 3, BAKE_SCALE = 7, BAKE_NODE_VALUES = 10 };

typedef struct bake_rig_node {
    uint32_t parent;
    /* In place of its values. */
    bool has_matrix;
    bake_affine matrix;
    /* Where the weights of its blend shapes lie among the values. */
    size_t first_weight, weight_count;
} bake_rig_node;

typedef struct bake_bone {
    uint32_t node;
    bake_affine inverse_bind;
} bake_bone;

typedef struct bake_influence {
    /* Among all the rig's bones. */
    uint32_t bone;
    float weight;
} bake_influence;

/* One placement of one of the file's primitives. One that stays an instance has no vertices here.
 */
typedef struct bake_rig_part {
    uint32_t node, mesh, primitive;
    /* Between the node and the vertices. */
    bake_affine local;
    uint32_t first_vertex, vertex_count, first_triangle, triangle_count;
    /* For each shape and then each vertex, what it adds to the position and to the normal. */
    uint32_t shape_count;
    float (*shapes)[2][3];
    /* So many for each vertex, in fours; none without a skin. They sum to 1. */
    uint32_t influence_count;
    bake_influence *influences;
} bake_rig_part;

typedef enum bake_easing { BAKE_EASE_LINEAR, BAKE_EASE_STEP, BAKE_EASE_CUBIC } bake_easing;

typedef struct bake_track {
    uint32_t animation;
    /* The values that it sets. */
    size_t first_value, width;
    bool is_rotation;
    bake_easing easing;
    size_t key_count;
    /* A cubic key has its in-tangent before its value, and its out-tangent after. */
    float *times, *keys;
} bake_track;

typedef struct bake_rig {
    uint32_t node_count, bone_count, part_count, track_count, animation_count;
    bake_rig_node *nodes;
    /* The nodes, each after its parent. */
    uint32_t *order;
    bake_bone *bones;
    bake_rig_part *parts;
    bake_track *tracks;
    /* Where no track sets them. */
    size_t value_count;
    double *values;
    /* Every part's vertices, each in its own space. */
    bake_mesh rest;
} bake_rig;

void bake_rig_free(bake_rig *rig);

/* The time of an animation's last key. */
double bake_rig_duration(const bake_rig *rig, uint32_t animation);

bake_affine bake_affine_of_values(const double values[BAKE_NODE_VALUES]);

/* Undoes that, for a transform whose axes are perpendicular and not zero. A mirror becomes a
 * negative scale along x. */
void bake_values_of_affine(double values[BAKE_NODE_VALUES], const bake_affine *t);

typedef struct bake_pose {
    const bake_rig *rig;
    double *values;
    /* For each node, and then each bone. */
    bake_affine *matrices;
} bake_pose;

/* Gives the rig's own values. Free it even after a failure. */
bool bake_pose_create(bake_pose *pose, const bake_rig *rig, bake_error *err);
void bake_pose_free(bake_pose *pose);

/* At a time of an animation; for BAKE_NO_INDEX, the rig's own values. */
void bake_pose_set(const bake_pose *pose, uint32_t animation, double seconds);

/* For a vertex of a part, counted from its first: the sum of its bones' matrices, or its node's. */
bake_affine bake_pose_matrix(const bake_pose *pose, const bake_rig_part *part, size_t vertex);

/* Fills a mesh of the shape of the rig's own, about that mesh's origin. A mirror turns the winding
 * round, so it is turned back. */
void bake_pose_mesh(const bake_mesh *mesh, const bake_pose *pose);
bake_bounds bake_pose_bounds(const bake_pose *pose);

#endif
