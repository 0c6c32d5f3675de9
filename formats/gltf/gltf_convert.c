#include "formats/gltf/gltf_convert.h"

#include "core/error.h"
#include "formats/io/file.h"
#include "formats/mesh/model_sources.h"

#include <stdlib.h>
#include <string.h>

typedef struct conversion {
    bake_model *model;
    const bake_mesh *shaded;
    bool with_maps;
    bake_gltf gltf;
    /* The index of each material that has been added, by its name: under "mapped" for parts with
     * UVs, and under "plain" for those without, which cannot have a texture. */
    json_t *materials;
    /* For each vertex: the last part that used it, plus 1, and its index there. */
    uint32_t (*numbers)[2];
    /* For each shared mesh, its index in the document. */
    uint32_t *shared_indices;
    float crease_radians;
} conversion;

/* Embeds the look's colour map, and returns a new textureInfo; or NULL if there is no map that can
 * be embedded. */
static json_t *add_map(conversion *c, const bake_look *look) {
    bake_bytes image = {0};
    bake_error cause = {{0}};
    json_t *texture = look->image && c->with_maps &&
                              bake_side_file_read(&image, "", look->image, c->model->files,
                                                  &c->model->opened_files, &cause)
                          ? bake_gltf_add_texture(&c->gltf, &image)
                          : NULL;
    c->gltf.binary.failed |= bake_lacks_memory(&cause);
    bake_bytes_free(&image);
    if (!texture) {
        return NULL;
    }
    json_t *info = json_pack("{so}", "index", texture);
    c->gltf.binary.failed |= !info;
    return info;
}

/* Returns the index of the part's material, which is added on first use; or NULL if the part has
 * none. */
static json_t *material_of(conversion *c, const bake_part *part) {
    const bake_look *look = &part->look;
    json_t *known = bake_gltf_object_in(c->materials, part->has_uvs ? "mapped" : "plain");
    if (*part->material_name && !json_object_get(known, part->material_name)) {
        json_t *map = part->has_uvs ? add_map(c, look) : NULL;
        const bool has_holes = map && look->mask && strcmp(look->mask, look->image) == 0;
        /* A map replaces the colour, where in glTF it would be multiplied by it. */
        const double *colour = map ? (const double[]){1, 1, 1} : look->colour;
        json_t *material = json_pack(
            "{so s{s[ffff] sf so*} ss*}", "name", bake_json_text(part->material_name),
            "pbrMetallicRoughness", "baseColorFactor", colour[0], colour[1], colour[2], 1.0,
            "metallicFactor", 0.0, "baseColorTexture", map, "alphaMode", has_holes ? "MASK" : NULL);
        bake_gltf_set(&c->gltf, known, part->material_name,
                      bake_gltf_append(&c->gltf, "materials", material));
    }
    return json_object_get(known, part->material_name);
}

/* Copies one part into a new mesh, with its vertices in the order of their first use. */
static bool cut_part(bake_mesh *mesh, const conversion *c, uint32_t index, bake_error *err) {
    const bake_part *part = &c->model->parts[index];
    const size_t corner_count = 3 * (size_t)part->triangle_count;
    if (!bake_mesh_create(mesh, BAKE_MIN(corner_count, c->shaded->vertex_count),
                          part->triangle_count, bake_mesh_attributes(c->shaded), err)) {
        return false;
    }
    mesh->vertex_count = 0;
    for (size_t i = 0; i < corner_count; i++) {
        const uint32_t source = c->shaded->indices[3 * (size_t)part->first_triangle + i];
        if (c->numbers[source][0] != index + 1) {
            c->numbers[source][0] = index + 1;
            c->numbers[source][1] = mesh->vertex_count;
            bake_mesh_copy_vertex(mesh, mesh->vertex_count++, c->shaded, source);
        }
        mesh->indices[i] = c->numbers[source][1];
    }
    return true;
}

/* Gives a part's mesh glTF's conventions: unit normals and tangents, and finite UVs whose v counts
 * from the top. */
static void follow_conventions(const bake_mesh *mesh, const bake_part *part) {
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        vec3_store(mesh->normals + 3 * v, vec3_unit_or(bake_mesh_normal(mesh, v), (vec3){0, 1, 0}));
        for (size_t axis = 0; mesh->uvs && axis < 2; axis++) {
            float *uv = mesh->uvs + 2 * v + axis;
            *uv = isfinite(*uv) ? *uv + (float)axis * (1 - 2 * *uv) : 0;
        }
        if (part->has_tangents) {
            float *tangent = mesh->tangents + 4 * v;
            vec3_store(tangent, vec3_unit_or(vec3_load(tangent),
                                             vec3_perpendicular(bake_mesh_normal(mesh, v))));
        }
    }
}

/* Adds a mesh for one part, and returns its index as a new value; or NULL on failure. */
static json_t *add_mesh(conversion *c, uint32_t index, bake_error *err) {
    const bake_part *part = &c->model->parts[index];
    bake_gltf *g = &c->gltf;
    bake_mesh m;
    if (part->shared ? !bake_mesh_with_normals(&m, &part->shared->mesh, c->crease_radians, err)
                     : !cut_part(&m, c, index, err)) {
        return NULL;
    }
    follow_conventions(&m, part);
    const size_t count = m.vertex_count;
    json_t *attributes = json_pack(
        "{so}", "POSITION",
        bake_gltf_add(g, (bake_gltf_array){m.positions, count, 3, .use = BAKE_GLTF_POSITIONS}));
    bake_gltf_set(g, attributes, "NORMAL",
                  bake_gltf_add(g, (bake_gltf_array){m.normals, count, 3}));
    if (part->has_uvs) {
        bake_gltf_set(g, attributes, "TEXCOORD_0",
                      bake_gltf_add(g, (bake_gltf_array){m.uvs, count, 2}));
    }
    if (part->has_tangents) {
        bake_gltf_set(g, attributes, "TANGENT",
                      bake_gltf_add(g, (bake_gltf_array){m.tangents, count, 4}));
    }
    json_t *indices = bake_gltf_add(
        g, (bake_gltf_array){m.indices, 3 * (size_t)m.triangle_count, 1, .use = BAKE_GLTF_INDICES});
    json_t *material = material_of(c, part);
    json_t *mesh =
        json_pack("{so s[{so so sO*}]}", "name", bake_json_text(part->mesh_name), "primitives",
                  "attributes", attributes, "indices", indices, "material", material);
    bake_mesh_free(&m);
    json_t *added = bake_gltf_append(g, "meshes", mesh);
    if (!added) {
        (void)BAKE_FAIL_MEMORY(err);
    }
    return added;
}

/* Adds a node for one part, and its mesh unless an earlier instance has. Appends the node to the
 * scene's `roots`. */
static bool add_part(conversion *c, json_t *roots, uint32_t index, bake_error *err) {
    const bake_part *part = &c->model->parts[index];
    bake_gltf *g = &c->gltf;
    const bool is_new = !part->shared || bake_is_first_instance(part);
    json_t *mesh = is_new ? add_mesh(c, index, err) : NULL;
    if (is_new && !mesh) {
        return false;
    }
    double v[BAKE_NODE_VALUES];
    memcpy(v, c->shaded->origin, sizeof c->shaded->origin);
    if (part->shared) {
        uint32_t *known = &c->shared_indices[part->shared - c->model->instances.meshes];
        *known = (uint32_t)bake_gltf_whole(mesh, *known);
        mesh = mesh ? mesh : json_integer(*known);
        bake_values_of_affine(v, &part->shared->placements[part->placement]);
    }
    json_t *node =
        json_pack("{so so s[fff]}", "name", bake_json_text(c->model->nodes[part->node].name),
                  "mesh", mesh, "translation", v[0], v[1], v[2]);
    if (part->shared) {
        const double *q = v + BAKE_ROTATION;
        const double *s = v + BAKE_SCALE;
        bake_gltf_set(g, node, "rotation", json_pack("[ffff]", q[0], q[1], q[2], q[3]));
        bake_gltf_set(g, node, "scale", json_pack("[fff]", s[0], s[1], s[2]));
    }
    return json_array_append_new(roots, bake_gltf_append(g, "nodes", node)) == 0 ||
           BAKE_FAIL_MEMORY(err);
}

bool bake_model_make_gltf(bake_model *model, const bake_mesh *shaded, float crease_radians,
                          bool with_maps, bake_error *err) {
    json_t *roots = json_array();
    conversion c = {model,
                    shaded,
                    with_maps,
                    {json_pack("{s{ss ss} si s[{sO}]}", "asset", "version", "2.0", "generator",
                               "bake", "scene", 0, "scenes", "nodes", roots),
                     .files = model->files},
                    json_object(),
                    bake_alloc(shaded->vertex_count, sizeof *c.numbers, err),
                    bake_alloc(model->instances.mesh_count, sizeof *c.shared_indices, err),
                    crease_radians};
    bool ok = c.numbers && c.shared_indices;
    for (uint32_t i = 0; ok && i < model->part_count; i++) {
        ok = add_part(&c, roots, i, err);
    }
    json_decref(roots);
    json_decref(c.materials);
    free((void *)c.numbers);
    free(c.shared_indices);
    const bake_bytes opened = model->opened_files;
    model->opened_files = (bake_bytes){0};
    bake_model_free(model);
    /* Only the instances share a mesh in the document, so just those stay instances. */
    *model = (bake_model){
        .use.selects_none = true, .opened_files = opened, .files = c.gltf.files, .gltf = c.gltf};
    return ok && bake_bytes_check(&model->gltf.binary, err) &&
           bake_model_of_document(model, 0, err);
}
