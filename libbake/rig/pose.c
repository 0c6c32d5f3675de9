/* From a time to the values, and from those to the matrices. */
#include "core/error.h"
#include "rig/rig.h"

#include <stdlib.h>
#include <string.h>

void bake_rig_free(bake_rig *rig) {
    for (size_t i = 0; i < rig->part_count; i++) {
        free((void *)rig->parts[i].shapes);
        free(rig->parts[i].influences);
    }
    for (size_t i = 0; i < rig->track_count; i++) {
        free(rig->tracks[i].times);
        free(rig->tracks[i].keys);
    }
    void *const arrays[] = {rig->nodes, rig->order,  rig->bones,
                            rig->parts, rig->tracks, rig->values};
    for (size_t i = 0; i < BAKE_COUNT_OF(arrays); i++) {
        free(arrays[i]);
    }
    bake_mesh_free(&rig->rest);
    *rig = (bake_rig){0};
}

double bake_rig_duration(const bake_rig *rig, uint32_t animation) {
    double end = 0;
    for (size_t i = 0; i < rig->track_count; i++) {
        const bake_track *t = &rig->tracks[i];
        end = t->animation == animation ? fmax(end, (double)t->times[t->key_count - 1]) : end;
    }
    return end;
}

/* The quaternion need not have unit length. */
bake_affine bake_affine_of_values(const double values[BAKE_NODE_VALUES]) {
    const double *q = values + BAKE_ROTATION;
    const vec3 axis = {q[0], q[1], q[2]};
    const double twice = 2 / fmax(vec3_dot(axis, axis) + q[3] * q[3], 1e-300);
    bake_affine t = BAKE_IDENTITY;
    for (size_t i = 0; i < 3; i++) {
        const vec3 bent = vec3_madd(vec3_cross(axis, t.axes[i]), t.axes[i], q[3]);
        t.axes[i] =
            vec3_scale(vec3_madd(t.axes[i], vec3_cross(axis, bent), twice), values[BAKE_SCALE + i]);
    }
    t.translation = (vec3){values[0], values[1], values[2]};
    return t;
}

/* Shepperd 1978, Quaternion from Rotation Matrix: each row of `products` is the quaternion times
 * four times one of its own components, and the row with the largest of those is the most exact. */
void bake_values_of_affine(double values[BAKE_NODE_VALUES], const bake_affine *t) {
    vec3 a[3];
    for (size_t i = 0; i < 3; i++) {
        values[BAKE_SCALE + i] =
            vec3_length(t->axes[i]) * (i == 0 && bake_affine_mirrors(t) ? -1 : 1);
        a[i] = vec3_scale(t->axes[i], 1 / values[BAKE_SCALE + i]);
    }
    const double products[4][4] = {
        {1 + a[0].x - a[1].y - a[2].z, a[0].y + a[1].x, a[0].z + a[2].x, a[1].z - a[2].y},
        {a[0].y + a[1].x, 1 - a[0].x + a[1].y - a[2].z, a[1].z + a[2].y, a[2].x - a[0].z},
        {a[0].z + a[2].x, a[1].z + a[2].y, 1 - a[0].x - a[1].y + a[2].z, a[0].y - a[1].x},
        {a[1].z - a[2].y, a[2].x - a[0].z, a[0].y - a[1].x, 1 + a[0].x + a[1].y + a[2].z}};
    size_t best = 0;
    for (size_t i = 1; i < 4; i++) {
        best = products[i][i] > products[best][best] ? i : best;
    }
    const double *q = products[best];
    const double length = sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
    for (size_t i = 0; i < 4; i++) {
        values[BAKE_ROTATION + i] = q[i] / length;
    }
    values[0] = t->translation.x;
    values[1] = t->translation.y;
    values[2] = t->translation.z;
}

/* What two quaternions are weighed by, to turn evenly and the shorter way round. */
static void slerp_weights(double weights[2], const float *a, const float *b) {
    const double cosine = vec3_dot(vec3_load(a), vec3_load(b)) + (double)a[3] * (double)b[3];
    const double angle = acos(fmin(fabs(cosine), 1));
    for (size_t i = 0; i < 2 && angle > 1e-4; i++) {
        weights[i] = sin(weights[i] * angle) / sin(angle);
    }
    weights[1] *= cosine < 0 ? -1 : 1;
}

static void play_track(double *out, const bake_track *track, double seconds) {
    size_t key = 0;
    for (size_t end = track->key_count; end - key > 1;) {
        const size_t middle = (key + end) / 2;
        *((double)track->times[middle] <= seconds ? &key : &end) = middle;
    }
    const size_t next = BAKE_MIN(key + 1, track->key_count - 1);
    const double span = (double)track->times[next] - (double)track->times[key];
    const double t = span > 0 && track->easing != BAKE_EASE_STEP
                         ? bake_clamp((seconds - (double)track->times[key]) / span, 0, 1)
                         : 0;
    const size_t width = track->width;
    const bool is_cubic = track->easing == BAKE_EASE_CUBIC;
    const float *a = track->keys + (is_cubic ? 3 * key + 1 : key) * width;
    const float *b = track->keys + (is_cubic ? 3 * next + 1 : next) * width;
    const double later = is_cubic ? t * t * (3 - 2 * t) : t;
    double weights[2] = {1 - later, later};
    if (track->is_rotation && !is_cubic) {
        slerp_weights(weights, a, b);
    }
    for (size_t i = 0; i < width; i++) {
        out[i] = weights[0] * (double)a[i] + weights[1] * (double)b[i];
        if (is_cubic) {
            out[i] +=
                span * t * (1 - t) * ((1 - t) * (double)a[width + i] - t * (double)(b - width)[i]);
        }
    }
}

void bake_pose_set(const bake_pose *pose, uint32_t animation, double seconds) {
    const bake_rig *rig = pose->rig;
    memcpy(pose->values, rig->values, rig->value_count * sizeof *pose->values);
    for (size_t i = 0; i < rig->track_count; i++) {
        if (rig->tracks[i].animation == animation) {
            play_track(pose->values + rig->tracks[i].first_value, &rig->tracks[i], seconds);
        }
    }
    for (size_t i = 0; i < rig->node_count; i++) {
        const size_t n = rig->order[i];
        const bake_rig_node *node = &rig->nodes[n];
        const bake_affine own = node->has_matrix
                                    ? node->matrix
                                    : bake_affine_of_values(pose->values + BAKE_NODE_VALUES * n);
        pose->matrices[n] = node->parent == BAKE_NO_INDEX
                                ? own
                                : bake_affine_compose(&pose->matrices[node->parent], &own);
    }
    for (size_t i = 0; i < rig->bone_count; i++) {
        pose->matrices[rig->node_count + i] =
            bake_affine_compose(&pose->matrices[rig->bones[i].node], &rig->bones[i].inverse_bind);
    }
}

bool bake_pose_create(bake_pose *pose, const bake_rig *rig, bake_error *err) {
    *pose = (bake_pose){
        rig, bake_alloc(rig->value_count, sizeof *pose->values, err),
        bake_alloc((size_t)rig->node_count + rig->bone_count, sizeof(bake_affine), err)};
    if (!pose->values || !pose->matrices) {
        return false;
    }
    bake_pose_set(pose, BAKE_NO_INDEX, 0);
    return true;
}

void bake_pose_free(bake_pose *pose) {
    free(pose->values);
    free(pose->matrices);
    *pose = (bake_pose){0};
}
