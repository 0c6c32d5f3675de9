/* Building a rig's vertices, morph targets ("shapes") and skins from a glTF. A first pass lists a
 * part for each placement of each triangle primitive. The caller may then take out the parts that
 * stay instances. A second pass reads the others' accessors into one mesh, each in its own space.
 */
#include "core/error.h"
#include "core/instances.h"
#include "formats/gltf/gltf.h"

#include <stdlib.h>
#include <string.h>

/* The values of a primitive's `mode`. */
enum { POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN };

/* JOINTS_n and WEIGHTS_n beyond these are not read. */
enum { MOST_INFLUENCE_SETS = 8 };

/* The state of the first pass. */
typedef struct listing {
    const bake_gltf *gltf;
    bool flattens_all;
    /* An array of bake_rig_part, and the size of the mesh that must hold the last of them. */
    bake_bytes parts;
    size_t vertex_count, triangle_count;
    uint64_t skipped_count;
} listing;

/* The state of the second pass. */
typedef struct reading {
    const bake_gltf *gltf;
    const bake_mesh *mesh;
    uint32_t uv_set;
    bake_rig *rig;
    /* For each skin, the index of its first bone in the rig; and then the count of all bones. */
    uint32_t *first_bones;
} reading;

static json_t *node_at(const bake_gltf *gltf, size_t index) {
    return json_array_get(json_object_get(gltf->json, "nodes"), index);
}

/* Returns the number of a primitive's indices, or of its vertices if it has none. */
static size_t index_count(const bake_gltf *gltf, const json_t *primitive) {
    const json_t *indices = json_object_get(primitive, "indices");
    return bake_gltf_count(gltf,
                           indices ? indices : bake_gltf_get(primitive, "attributes.POSITION"));
}

/* Fails if there would be too many parts after `count` more copies that each take `size` bytes of
 * the list. */
static bool check_room(const listing *r, size_t count, size_t size, bake_error *err) {
    return (r->parts.size + count * size) / sizeof(bake_rig_part) <= BAKE_MAX_PLACEMENTS ||
           BAKE_FAIL(err, OVER_LIMIT, "too many placements of meshes; the limit is %u",
                     BAKE_MAX_PLACEMENTS);
}

/* Appends the part with its counts filled in; or, if it has no triangles, counts its points or
 * lines as skipped. */
static bool list_part(listing *r, bake_rig_part part, bake_error *err) {
    const json_t *primitive = bake_gltf_primitive(r->gltf, &part);
    const json_t *positions = bake_gltf_get(primitive, "attributes.POSITION");
    const size_t mode = bake_gltf_whole(json_object_get(primitive, "mode"), TRIANGLES);
    const size_t corners = index_count(r->gltf, primitive);
    const size_t vertices = bake_gltf_count(r->gltf, positions);
    const size_t triangles = mode == TRIANGLES ? corners / 3 : BAKE_MAX(corners, 2) - 2;
    if (bake_gltf_get(primitive, "extensions.KHR_draco_mesh_compression") &&
        !json_object_get(bake_gltf_item(r->gltf, "accessors", positions), "bufferView")) {
        return BAKE_FAIL(
            err, UNSUPPORTED,
            "its geometry is compressed by KHR_draco_mesh_compression; export it without that");
    }
    if (positions && (!vertices || !corners || mode > TRIANGLE_FAN)) {
        return BAKE_FAIL(
            err, DAMAGED,
            "damaged glTF: mesh %u has no such mode, or promises more than the file holds",
            part.mesh);
    }
    if (!positions || mode < TRIANGLES || !triangles) {
        r->skipped_count += mode == LINES ? corners / 2 : corners - (mode == LINE_STRIP && corners);
        return true;
    }
    part.vertex_count = (uint32_t)vertices;
    part.triangle_count = (uint32_t)triangles;
    r->vertex_count = vertices + (r->flattens_all ? r->vertex_count : 0);
    r->triangle_count = triangles + (r->flattens_all ? r->triangle_count : 0);
    bake_bytes_add(&r->parts, &part, sizeof part);
    return bake_mesh_check_counts(r->vertex_count, r->triangle_count, err) &&
           check_room(r, 0, 0, err) && bake_bytes_check(&r->parts, err);
}

/* Lists the primitives of a node's mesh: once, or once for each of the copies that
 * EXT_mesh_gpu_instancing places. */
static bool list_node(listing *r, uint32_t index, bake_error *err) {
    const json_t *node = node_at(r->gltf, index);
    const json_t *mesh = bake_gltf_item(r->gltf, "meshes", json_object_get(node, "mesh"));
    const json_t *copies = bake_gltf_get(node, "extensions.EXT_mesh_gpu_instancing.attributes");
    const struct {
        const char *name;
        size_t first_value, width;
    } members[3] = {
        {"TRANSLATION", 0, 3}, {"ROTATION", BAKE_ROTATION, 4}, {"SCALE", BAKE_SCALE, 3}};
    float *arrays[3] = {NULL};
    size_t count = 0;
    bool ok = mesh || !json_object_get(node, "mesh") ||
              BAKE_FAIL(err, DAMAGED, "damaged glTF: the mesh of node %u is missing", index);
    for (size_t k = 0; ok && k < 3; k++) {
        const json_t *accessor = json_object_get(copies, members[k].name);
        count = count ? count : bake_gltf_count(r->gltf, accessor);
        arrays[k] =
            accessor ? bake_gltf_floats(count, members[k].width, r->gltf, accessor, err) : NULL;
        ok = arrays[k] || !accessor;
    }
    const size_t parts_before = r->parts.size;
    const uint64_t skipped_before = r->skipped_count;
    count = BAKE_MAX(count, 1);
    for (size_t copy = 0; ok && mesh && copy < count; copy++) {
        /* No limit on triangles would stop millions of copies of a mesh that has none. */
        if (copy == 1 && r->parts.size == parts_before) {
            r->skipped_count += (count - 1) * (r->skipped_count - skipped_before);
            break;
        }
        ok = copy != 1 || check_room(r, count - 1, r->parts.size - parts_before, err);

        double values[BAKE_NODE_VALUES] = {0, 0, 0, 0, 0, 0, 1, 1, 1, 1};
        for (size_t k = 0; k < 3; k++) {
            for (size_t i = 0; arrays[k] && i < members[k].width; i++) {
                values[members[k].first_value + i] = (double)arrays[k][copy * members[k].width + i];
            }
        }
        for (uint32_t p = 0; ok && p < json_array_size(json_object_get(mesh, "primitives")); p++) {
            ok = list_part(
                r,
                (bake_rig_part){index, (uint32_t)bake_gltf_whole(json_object_get(node, "mesh"), 0),
                                p, bake_affine_of_values(values)},
                err);
        }
    }
    for (size_t k = 0; k < 3; k++) {
        free(arrays[k]);
    }
    return ok;
}

static bool read_triangles(const reading *r, const bake_rig_part *part, const json_t *primitive,
                           bake_error *err) {
    const size_t mode = bake_gltf_whole(json_object_get(primitive, "mode"), TRIANGLES);
    const size_t count = index_count(r->gltf, primitive);
    const json_t *accessor = json_object_get(primitive, "indices");
    uint32_t *listed = bake_alloc(accessor ? count : 0, sizeof *listed, err);
    bool ok =
        listed && (!accessor || bake_gltf_read_indices(listed, count, 1, r->gltf, accessor, err));
    for (size_t c = 0; ok && c < 3 * (size_t)part->triangle_count; c++) {
        const size_t t = c / 3;
        /* Where triangle t's corners lie among the indices: in a list, a strip and a fan. */
        const size_t places[3][3] = {
            {c, c, c}, {t, t + 1 + t % 2, t + 2 - t % 2}, {t + 1, t + 2, 0}};
        const size_t place = places[mode - TRIANGLES][c % 3];
        const uint32_t vertex = accessor ? listed[place] : (uint32_t)place;
        ok = vertex < part->vertex_count ||
             BAKE_FAIL(err, DAMAGED, "damaged glTF: mesh %u uses vertex %u of %u", part->mesh,
                       vertex, part->vertex_count);
        r->mesh->indices[3 * (size_t)part->first_triangle + c] = part->first_vertex + vertex;
    }
    free(listed);
    return ok;
}

/* Tangents without normals are ignored, as glTF requires. UVs are flipped, since glTF's v counts
 * from the top. */
static bool read_vertices(const reading *r, const bake_rig_part *part, const json_t *primitive,
                          bake_error *err) {
    const bake_mesh *m = r->mesh;
    const struct {
        float *array;
        size_t width;
        const json_t *accessor;
    } members[] = {{m->positions, 3, bake_gltf_get(primitive, "attributes.POSITION")},
                   {m->normals, 3, bake_gltf_get(primitive, "attributes.NORMAL")},
                   {m->tangents, 4,
                    bake_gltf_get(primitive, "attributes.NORMAL")
                        ? bake_gltf_get(primitive, "attributes.TANGENT")
                        : NULL},
                   {m->uvs, 2, bake_gltf_attribute(primitive, "TEXCOORD", r->uv_set)}};
    bool ok = true;
    for (size_t i = 0; ok && i < BAKE_COUNT_OF(members); i++) {
        ok =
            !members[i].array || !members[i].accessor ||
            bake_gltf_read(members[i].array + members[i].width * part->first_vertex,
                           part->vertex_count, members[i].width, r->gltf, members[i].accessor, err);
    }
    if (ok && m->uvs && members[3].accessor) {
        float *uvs = m->uvs + 2 * (size_t)part->first_vertex;
        bake_gltf_transform_uvs(uvs, part->vertex_count,
                                bake_gltf_dequantiser(r->gltf, primitive, r->uv_set));
        for (size_t v = 0; v < part->vertex_count; v++) {
            uvs[2 * v + 1] = 1 - uvs[2 * v + 1];
        }
    }
    return ok;
}

/* Reads what each morph target adds to the positions and the normals. */
static bool read_shapes(const reading *r, bake_rig_part *part, const json_t *primitive,
                        bake_error *err) {
    const json_t *targets = json_object_get(primitive, "targets");
    part->shape_count = (uint32_t)json_array_size(targets);
    part->shapes = bake_alloc(part->shape_count, part->vertex_count * sizeof *part->shapes, err);
    for (size_t i = 0; part->shapes && i < 2 * (size_t)part->shape_count; i++) {
        const json_t *accessor =
            json_object_get(json_array_get(targets, i / 2), i % 2 ? "NORMAL" : "POSITION");
        float *moves =
            accessor ? bake_gltf_floats(part->vertex_count, 3, r->gltf, accessor, err) : NULL;
        if (accessor && !moves) {
            return false;
        }
        for (size_t v = 0; moves && v < part->vertex_count; v++) {
            memcpy(part->shapes[i / 2 * part->vertex_count + v][i % 2], moves + 3 * v,
                   sizeof(float[3]));
        }
        free(moves);
    }
    return part->shapes != NULL;
}

/* Reads JOINTS_n and WEIGHTS_n, for n of `set`. A joint without weight may hold any index. */
static bool read_influence_set(const reading *r, const bake_rig_part *part, size_t skin, size_t set,
                               bake_error *err) {
    const json_t *primitive = bake_gltf_primitive(r->gltf, part);
    const size_t count = part->vertex_count;
    float *joints =
        bake_gltf_floats(count, 4, r->gltf, bake_gltf_attribute(primitive, "JOINTS", set), err);
    float *weights = joints ? bake_gltf_floats(count, 4, r->gltf,
                                               bake_gltf_attribute(primitive, "WEIGHTS", set), err)
                            : NULL;
    bool ok = weights != NULL;
    for (size_t i = 0; ok && i < 4 * count; i++) {
        const float joint = weights[i] > 0 ? joints[i] : 0;
        ok =
            (joint >= 0 && joint < (float)(r->first_bones[skin + 1] - r->first_bones[skin])) ||
            BAKE_FAIL(err, DAMAGED,
                      "damaged glTF: mesh %u uses a joint that its skin does not have", part->mesh);
        part->influences[i / 4 * part->influence_count + 4 * set + i % 4] = (bake_influence){
            r->first_bones[skin] + (ok ? (uint32_t)joint : 0), weights[i] > 0 ? weights[i] : 0};
    }
    free(joints);
    free(weights);
    return ok;
}

/* Reads the joints and weights of a skinned part, and scales each vertex's weights to sum to 1. */
static bool read_influences(const reading *r, bake_rig_part *part, const json_t *primitive,
                            bake_error *err) {
    const json_t *skin = json_object_get(node_at(r->gltf, part->node), "skin");
    uint32_t set_count = 0;
    while (skin && set_count < MOST_INFLUENCE_SETS &&
           bake_gltf_attribute(primitive, "JOINTS", set_count)) {
        set_count++;
    }
    part->influence_count = 4 * set_count;
    part->influences =
        bake_alloc(part->influence_count, part->vertex_count * sizeof *part->influences, err);
    bool ok = part->influences &&
              (!skin || bake_gltf_item(r->gltf, "skins", skin) ||
               BAKE_FAIL(err, DAMAGED, "damaged glTF: the skin of node %u is missing", part->node));
    for (size_t set = 0; ok && set < set_count; set++) {
        ok = read_influence_set(r, part, bake_gltf_whole(skin, 0), set, err);
    }
    for (size_t v = 0; ok && set_count && v < part->vertex_count; v++) {
        bake_influence *own = part->influences + v * part->influence_count;
        float sum = 0;
        for (size_t i = 0; i < part->influence_count; i++) {
            sum += own[i].weight;
        }
        for (size_t i = 0; i < part->influence_count; i++) {
            own[i].weight = sum > 0 ? own[i].weight / sum : (float)(i == 0);
        }
    }
    return ok;
}

static bool read_skin(const reading *r, const json_t *skin, bake_bone *bones, bake_error *err) {
    const json_t *joints = json_object_get(skin, "joints");
    const json_t *accessor = json_object_get(skin, "inverseBindMatrices");
    float *matrices = accessor ? bake_gltf_floats(BAKE_MAX(bake_gltf_count(r->gltf, accessor),
                                                           json_array_size(joints)),
                                                  16, r->gltf, accessor, err)
                               : NULL;
    bool ok = matrices || !accessor;
    for (size_t i = 0; ok && i < json_array_size(joints); i++) {
        const size_t node = bake_gltf_whole(json_array_get(joints, i), SIZE_MAX);
        bones[i] = (bake_bone){(uint32_t)node, BAKE_IDENTITY};
        if (matrices) {
            const float *m = matrices + 16 * i;
            bones[i].inverse_bind = (bake_affine){
                {vec3_load(m), vec3_load(m + 4), vec3_load(m + 8)}, vec3_load(m + 12)};
        }
        ok = node < r->rig->node_count ||
             BAKE_FAIL(err, DAMAGED, "damaged glTF: a skin has a joint that is missing");
    }
    free(matrices);
    return ok;
}

static bool read_skins(reading *r, bake_error *err) {
    const json_t *skins = json_object_get(r->gltf->json, "skins");
    const size_t count = json_array_size(skins);
    r->first_bones = bake_alloc(count + 1, sizeof *r->first_bones, err);
    for (size_t i = 0; r->first_bones && i < count; i++) {
        r->rig->bone_count +=
            (uint32_t)json_array_size(json_object_get(json_array_get(skins, i), "joints"));
        r->first_bones[i + 1] = r->rig->bone_count;
    }
    r->rig->bones = bake_alloc(r->rig->bone_count, sizeof *r->rig->bones, err);
    bool ok = r->first_bones && r->rig->bones;
    for (size_t i = 0; ok && i < count; i++) {
        ok = read_skin(r, json_array_get(skins, i), r->rig->bones + r->first_bones[i], err);
    }
    return ok;
}

bool bake_gltf_parts(bake_rig *rig, uint64_t *skipped_count, const bake_gltf *gltf,
                     uint32_t shown_count, bool flattens_all, bake_error *err) {
    listing r = {gltf, flattens_all};
    bool ok = true;
    for (size_t i = 0; ok && i < shown_count; i++) {
        ok = list_node(&r, rig->order[i], err);
    }
    rig->parts = (void *)r.parts.data;
    rig->part_count = (uint32_t)(r.parts.size / sizeof *rig->parts);
    *skipped_count = r.skipped_count;
    return ok && (rig->part_count || BAKE_FAIL(err, UNSUPPORTED, "no faces"));
}

static unsigned attributes_of(const json_t *primitive, uint32_t uv_set) {
    return (bake_gltf_get(primitive, "attributes.NORMAL") ? BAKE_MESH_NORMALS : 0U) |
           (bake_gltf_get(primitive, "attributes.TANGENT") ? BAKE_MESH_TANGENTS : 0U) |
           (bake_gltf_attribute(primitive, "TEXCOORD", uv_set) ? BAKE_MESH_UVS : 0U);
}

/* Gives each part its place in the rig's mesh, and makes that mesh. */
static bool lay_out(const reading *r, unsigned wanted, bake_error *err) {
    size_t vertex_count = 0;
    size_t triangle_count = 0;
    unsigned attributes = 0;
    for (size_t i = 0; i < r->rig->part_count; i++) {
        bake_rig_part *part = &r->rig->parts[i];
        part->first_vertex = (uint32_t)vertex_count;
        part->first_triangle = (uint32_t)triangle_count;
        vertex_count += part->vertex_count;
        triangle_count += part->triangle_count;
        if (part->triangle_count) {
            attributes |= attributes_of(bake_gltf_primitive(r->gltf, part), r->uv_set);
        }
    }
    return bake_mesh_create(&r->rig->rest, vertex_count, triangle_count, attributes & wanted, err);
}

bool bake_gltf_vertices(bake_rig *rig, const bake_gltf *gltf, unsigned wanted, uint32_t uv_set,
                        bake_error *err) {
    reading r = {gltf, &rig->rest, uv_set, rig};
    bool ok = read_skins(&r, err) && lay_out(&r, wanted, err);
    for (size_t i = 0; ok && i < rig->part_count; i++) {
        bake_rig_part *part = &rig->parts[i];
        if (part->triangle_count) {
            const json_t *primitive = bake_gltf_primitive(gltf, part);
            ok = read_vertices(&r, part, primitive, err) &&
                 read_triangles(&r, part, primitive, err) &&
                 read_shapes(&r, part, primitive, err) && read_influences(&r, part, primitive, err);
        }
    }
    free(r.first_bones);
    return ok;
}

bool bake_gltf_part_mesh(bake_mesh *mesh, const bake_gltf *gltf, const bake_rig_part *part,
                         bake_error *err) {
    const reading r = {gltf, mesh};
    const json_t *primitive = bake_gltf_primitive(gltf, part);
    bake_rig_part alone = *part;
    alone.first_vertex = alone.first_triangle = 0;
    return bake_mesh_create(mesh, part->vertex_count, part->triangle_count, 0, err) &&
           read_vertices(&r, &alone, primitive, err) && read_triangles(&r, &alone, primitive, err);
}
