/* Building a rig's nodes and animation tracks from a glTF. The hierarchy is checked to be a forest
 * and listed with parents first, without recursion, so that no file is too deep. Each node's
 * translation, rotation, scale and morph weights go into one array of values, which tracks then
 * address by offset. */
#include "core/error.h"
#include "formats/gltf/gltf.h"

#include <stdlib.h>
#include <string.h>

/* Sets each node's parent from the lists of children. */
static bool link_children(bake_rig *rig, const json_t *nodes, bake_error *err) {
    for (size_t n = 0; n < rig->node_count; n++) {
        rig->nodes[n].parent = BAKE_NO_INDEX;
    }
    for (uint32_t n = 0; n < rig->node_count; n++) {
        const json_t *children = json_object_get(json_array_get(nodes, n), "children");
        for (size_t i = 0; i < json_array_size(children); i++) {
            const size_t child = bake_gltf_whole(json_array_get(children, i), SIZE_MAX);
            if (child >= rig->node_count || rig->nodes[child].parent != BAKE_NO_INDEX) {
                return BAKE_FAIL(err, DAMAGED,
                                 "damaged glTF: a child of node %u is missing, or has two parents",
                                 n);
            }
            rig->nodes[child].parent = n;
        }
    }
    return true;
}

/* Appends to rig->order, breadth first, the descendants of its entries from `first` up to `count`;
 * and returns the new count. */
static uint32_t add_descendants(const bake_rig *rig, const json_t *nodes, uint32_t first,
                                uint32_t count) {
    for (size_t i = first; i < count; i++) {
        const json_t *children = json_object_get(json_array_get(nodes, rig->order[i]), "children");
        for (size_t k = 0; k < json_array_size(children); k++) {
            rig->order[count++] = (uint32_t)bake_gltf_whole(json_array_get(children, k), 0);
        }
    }
    return count;
}

/* Fills rig->order. The default scene's nodes come first, and *shown_count is their number; a
 * document without that scene shows every node. A node that is never reached is in a cycle. */
static bool put_in_order(bake_rig *rig, uint32_t *shown_count, const bake_gltf *gltf,
                         bake_error *err) {
    const json_t *nodes = json_object_get(gltf->json, "nodes");
    const json_t *scene = json_array_get(json_object_get(gltf->json, "scenes"),
                                         bake_gltf_whole(json_object_get(gltf->json, "scene"), 0));
    const json_t *roots = json_object_get(scene, "nodes");
    bool *is_listed = bake_alloc(rig->node_count, sizeof *is_listed, err);
    bool ok = is_listed != NULL;
    uint32_t count = 0;
    for (size_t i = 0; ok && i < json_array_size(roots); i++) {
        const size_t root = bake_gltf_whole(json_array_get(roots, i), SIZE_MAX);
        ok = root < rig->node_count ||
             BAKE_FAIL(err, DAMAGED, "damaged glTF: its scene has a node that is missing");
        if (ok && !is_listed[root] && rig->nodes[root].parent == BAKE_NO_INDEX) {
            is_listed[root] = true;
            rig->order[count++] = (uint32_t)root;
        }
    }
    *shown_count = count = add_descendants(rig, nodes, 0, count);
    for (uint32_t n = 0; ok && n < rig->node_count; n++) {
        if (!is_listed[n] && rig->nodes[n].parent == BAKE_NO_INDEX) {
            rig->order[count++] = n;
        }
    }
    count = add_descendants(rig, nodes, *shown_count, count);
    *shown_count = scene ? *shown_count : count;
    free(is_listed);
    return ok && (count == rig->node_count ||
                  BAKE_FAIL(err, DAMAGED, "damaged glTF: a node lies below itself"));
}

/* Reads a node's translation, rotation and scale into `values`, and any matrix into the node.
 * Returns false if one is not made of the right count of numbers. */
static bool read_place(bake_rig_node *node, double *values, const json_t *source) {
    const struct {
        const char *key;
        double *out;
        size_t count;
    } members[] = {{"translation", values, 3},
                   {"rotation", values + BAKE_ROTATION, 4},
                   {"scale", values + BAKE_SCALE, 3}};
    memcpy(values, (const double[]){0, 0, 0, 0, 0, 0, 1, 1, 1, 1},
           sizeof(double[BAKE_NODE_VALUES]));
    bool ok = true;
    for (size_t i = 0; i < BAKE_COUNT_OF(members); i++) {
        const json_t *value = json_object_get(source, members[i].key);
        ok = ok && (!value || bake_gltf_numbers(members[i].out, members[i].count, value));
    }
    double m[16] = {0};
    node->has_matrix = json_object_get(source, "matrix");
    ok = ok && (!node->has_matrix || bake_gltf_numbers(m, 16, json_object_get(source, "matrix")));
    node->matrix = (bake_affine){{{m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}},
                                 {m[12], m[13], m[14]}};
    return ok;
}

/* Lays out and fills the rig's values: every node's transform, and then every node's morph weights,
 * which default to its mesh's. */
static bool read_values(bake_rig *rig, const bake_gltf *gltf, bake_error *err) {
    const json_t *nodes = json_object_get(gltf->json, "nodes");
    rig->value_count = BAKE_NODE_VALUES * (size_t)rig->node_count;
    for (size_t n = 0; n < rig->node_count; n++) {
        const json_t *mesh =
            bake_gltf_item(gltf, "meshes", json_object_get(json_array_get(nodes, n), "mesh"));
        const json_t *primitives = json_object_get(mesh, "primitives");
        bake_rig_node *node = &rig->nodes[n];
        for (size_t i = 0; i < json_array_size(primitives); i++) {
            node->weight_count = BAKE_MAX(
                node->weight_count,
                json_array_size(json_object_get(json_array_get(primitives, i), "targets")));
        }
        node->first_weight = rig->value_count;
        rig->value_count += node->weight_count;
    }
    rig->values = bake_alloc(rig->value_count, sizeof *rig->values, err);
    for (size_t n = 0; rig->values && n < rig->node_count; n++) {
        const json_t *source = json_array_get(nodes, n);
        const json_t *weights = json_object_get(source, "weights");
        bake_rig_node *node = &rig->nodes[n];
        weights =
            weights
                ? weights
                : json_object_get(bake_gltf_item(gltf, "meshes", json_object_get(source, "mesh")),
                                  "weights");
        (void)bake_gltf_numbers(rig->values + node->first_weight, node->weight_count, weights);
        if (!read_place(node, rig->values + BAKE_NODE_VALUES * n, source)) {
            return BAKE_FAIL(err, DAMAGED,
                             "damaged glTF: the transform of node %zu is not made of numbers", n);
        }
    }
    return rig->values != NULL;
}

bool bake_gltf_rig(bake_rig *rig, uint64_t *skipped_count, const bake_gltf *gltf, bool flattens_all,
                   bake_error *err) {
    const json_t *nodes = json_object_get(gltf->json, "nodes");
    *rig = (bake_rig){.node_count = (uint32_t)json_array_size(nodes)};
    rig->nodes = bake_alloc(rig->node_count, sizeof *rig->nodes, err);
    rig->order = bake_alloc(rig->node_count, sizeof *rig->order, err);
    uint32_t shown_count = 0;
    return rig->nodes && rig->order && link_children(rig, nodes, err) &&
           put_in_order(rig, &shown_count, gltf, err) && read_values(rig, gltf, err) &&
           bake_gltf_parts(rig, skipped_count, gltf, shown_count, flattens_all, err);
}

static bool says(const json_t *value, const char *text) {
    return json_is_string(value) && strcmp(json_string_value(value), text) == 0;
}

/* Returns a track, as yet without keys, for the values that a channel targets. Its width is 0 if
 * the channel moves nothing that the rig has. */
static bake_track aim_track(const bake_rig *rig, const json_t *channel) {
    const size_t node = bake_gltf_whole(bake_gltf_get(channel, "target.node"), SIZE_MAX);
    const json_t *path = bake_gltf_get(channel, "target.path");
    if (node >= rig->node_count) {
        return (bake_track){0};
    }
    if (says(path, "weights")) {
        return (bake_track){0, rig->nodes[node].first_weight, rig->nodes[node].weight_count};
    }
    if (says(path, "rotation")) {
        return (bake_track){0, BAKE_NODE_VALUES * node + BAKE_ROTATION, 4, true};
    }
    return (bake_track){0, BAKE_NODE_VALUES * node + (says(path, "scale") ? BAKE_SCALE : 0),
                        says(path, "scale") || says(path, "translation") ? 3 : 0};
}

bool *bake_gltf_moving_nodes(const bake_rig *rig, const bake_gltf *gltf, bake_error *err) {
    const json_t *animations = json_object_get(gltf->json, "animations");
    bool *moves = bake_alloc(rig->node_count, sizeof *moves, err);
    for (size_t a = 0; moves && a < json_array_size(animations); a++) {
        const json_t *channels = json_object_get(json_array_get(animations, a), "channels");
        for (size_t i = 0; i < json_array_size(channels); i++) {
            const json_t *channel = json_array_get(channels, i);
            if (aim_track(rig, channel).width) {
                moves[bake_gltf_whole(bake_gltf_get(channel, "target.node"), 0)] = true;
            }
        }
    }
    for (size_t i = 0; moves && i < rig->node_count; i++) {
        const uint32_t parent = rig->nodes[rig->order[i]].parent;
        moves[rig->order[i]] |= parent != BAKE_NO_INDEX && moves[parent];
    }
    return moves;
}

/* Reads a sampler's times and keys. Morph weights are stored as scalars (`is_scalar`), and all else
 * as vectors. */
static bool read_keys(bake_track *t, bool is_scalar, const bake_gltf *gltf, const json_t *sampler,
                      bake_error *err) {
    const json_t *easing = json_object_get(sampler, "interpolation");
    t->easing = says(easing, "STEP") ? BAKE_EASE_STEP : BAKE_EASE_LINEAR;
    t->easing = says(easing, "CUBICSPLINE") ? BAKE_EASE_CUBIC : t->easing;
    t->key_count = bake_gltf_count(gltf, json_object_get(sampler, "input"));
    const size_t count = t->key_count * (t->easing == BAKE_EASE_CUBIC ? 3 : 1);
    t->times = bake_gltf_floats(t->key_count, 1, gltf, json_object_get(sampler, "input"), err);
    t->keys = t->times
                  ? bake_gltf_floats(is_scalar ? count * t->width : count, is_scalar ? 1 : t->width,
                                     gltf, json_object_get(sampler, "output"), err)
                  : NULL;
    for (size_t i = 0; t->keys && i < t->key_count; i++) {
        if (!isfinite(t->times[i]) || (i && t->times[i] < t->times[i - 1])) {
            return BAKE_FAIL(err, DAMAGED,
                             "damaged glTF: the times of animation %u are out of order",
                             t->animation);
        }
    }
    return t->keys != NULL;
}

bool bake_gltf_tracks(bake_rig *rig, const bake_gltf *gltf, bake_error *err) {
    const json_t *animations = json_object_get(gltf->json, "animations");
    rig->animation_count = (uint32_t)json_array_size(animations);
    size_t count = 0;
    for (size_t a = 0; a < rig->animation_count; a++) {
        count += json_array_size(json_object_get(json_array_get(animations, a), "channels"));
    }
    rig->tracks = bake_alloc(count, sizeof *rig->tracks, err);
    bool ok = rig->tracks != NULL;
    for (uint32_t a = 0; ok && a < rig->animation_count; a++) {
        const json_t *channels = json_object_get(json_array_get(animations, a), "channels");
        const json_t *samplers = json_object_get(json_array_get(animations, a), "samplers");
        for (size_t i = 0; ok && i < json_array_size(channels); i++) {
            const json_t *channel = json_array_get(channels, i);
            bake_track *track = &rig->tracks[rig->track_count];
            *track = aim_track(rig, channel);
            track->animation = a;
            rig->track_count += track->width > 0;
            ok = !track->width ||
                 read_keys(
                     track, says(bake_gltf_get(channel, "target.path"), "weights"), gltf,
                     json_array_get(samplers,
                                    bake_gltf_whole(json_object_get(channel, "sampler"), SIZE_MAX)),
                     err);
        }
    }
    return ok;
}
