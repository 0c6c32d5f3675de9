/* A model from an assimp scene, for the formats that have no reader of ours (FBX, Collada, STL and
 * others). The nodes' transforms are applied here, in doubles, so that a model far from the origin
 * keeps its detail. One pass lists the parts. Then each shared mesh is copied once, and the parts
 * that are not instances are bounded and copied. */
#include "core/error.h"
#include "core/weld.h"
#include "formats/io/file.h"
#include "formats/mesh/import.h"
#include "formats/mesh/model_sources.h"

#include <assimp/cimport.h>
#include <assimp/material.h>
#include <assimp/scene.h>

#include <stdlib.h>
#include <string.h>

typedef struct placed_node {
    const struct aiNode *source;
    uint32_t parent;
    bake_affine to_world;
} placed_node;

/* The state of turning the scene's hierarchy into one mesh. */
typedef struct flattening {
    const bake_assimp *assimp;
    const struct aiScene *scene;
    const char *path;
    uint32_t uv_set;
    /* An STL's normals are its facets', often stale, and say nothing of smoothness. */
    bool trusts_normals;
    /* NULL if assimp has made triangles of the polygons. */
    bake_bytes *face_sizes;
    placed_node *nodes;
    /* The mesh of each of the model's parts, and where it is placed. */
    const struct aiMesh **meshes;
    bake_part_source *sources;
    /* For each of the scene's meshes, the last part that was made from it, or NULL. */
    const bake_part **known;
    /* The BAKE_MESH_ attributes that are worth reading. */
    unsigned wanted;
} flattening;

static vec3 from_assimp(struct aiVector3D v) {
    return (vec3){(double)v.x, (double)v.y, (double)v.z};
}

/* Returns a node's transform to world space, given its parent's and its own matrix. */
static bake_affine compose(const bake_affine *parent, const struct aiMatrix4x4 *m) {
    const bake_affine own = {{from_assimp((struct aiVector3D){m->a1, m->b1, m->c1}),
                              from_assimp((struct aiVector3D){m->a2, m->b2, m->c2}),
                              from_assimp((struct aiVector3D){m->a3, m->b3, m->c3})},
                             from_assimp((struct aiVector3D){m->a4, m->b4, m->c4})};
    return bake_affine_compose(parent, &own);
}

/* Lists the nodes breadth first and without recursion, so that no hierarchy is too deep. */
static bool list_nodes(bake_model *model, flattening *f, bake_error *err) {
    const struct aiNode *root = f->scene->mRootNode;
    bake_bytes list = {0};
    placed_node node = {root, BAKE_NO_INDEX, compose(&BAKE_IDENTITY, &root->mTransformation)};
    bake_bytes_add(&list, &node, sizeof node);
    for (uint32_t i = 0; i < list.size / sizeof node; i++) {
        memcpy(&node, list.data + i * sizeof node, sizeof node);
        for (unsigned c = 0; c < node.source->mNumChildren; c++) {
            const struct aiNode *source = node.source->mChildren[c];
            const placed_node child = {source, i,
                                       compose(&node.to_world, &source->mTransformation)};
            bake_bytes_add(&list, &child, sizeof child);
        }
    }
    f->nodes = (void *)list.data;
    const size_t count = list.size / sizeof node;
    model->nodes =
        bake_bytes_check(&list, err) ? bake_alloc(count, sizeof *model->nodes, err) : NULL;
    for (size_t i = 0; model->nodes && i < count; i++) {
        char *name = bake_copy_text(f->nodes[i].source->mName.data, err);
        model->nodes[model->node_count++] = (bake_node){name, f->nodes[i].parent};
        if (!name) {
            return false;
        }
    }
    return model->nodes != NULL;
}

static bake_part describe(const flattening *f, const struct aiMesh *mesh) {
    bake_part part = {.look = BAKE_PLAIN_LOOK,
                      .has_normals = f->trusts_normals && mesh->mNormals,
                      .has_tangents = mesh->mNormals && mesh->mTangents && mesh->mBitangents,
                      .has_uvs = f->uv_set < AI_MAX_NUMBER_OF_TEXTURECOORDS &&
                                 mesh->mTextureCoords[f->uv_set]};
    for (unsigned i = 0; i < mesh->mNumFaces; i++) {
        part.triangle_count += BAKE_MAX(mesh->mFaces[i].mNumIndices, 2) - 2;
    }
    for (size_t set = 0; set < AI_MAX_NUMBER_OF_TEXTURECOORDS; set++) {
        part.uv_set_count += mesh->mTextureCoords[set] != NULL;
    }
    return part;
}

/* Sets *map to the path of the material's first texture of this type, to be freed; or to NULL. An
 * embedded texture, whose name starts with '*', counts as none. */
static bool find_map(char **map, const flattening *f, const struct aiMaterial *material,
                     enum aiTextureType type, bake_error *err) {
    struct aiString name = {0};
    bake_bytes path = {0};
    if (f->assimp->aiGetMaterialString(material, AI_MATKEY_TEXTURE(type, 0), &name) ==
            aiReturn_SUCCESS &&
        name.data[0] != '*') {
        bake_side_path(&path, f->path, name.data);
    }
    *map = (char *)path.data;
    return bake_bytes_check(&path, err);
}

static bool read_look(bake_look *look, const flattening *f, const struct aiMaterial *material,
                      bake_error *err) {
    struct aiColor4D c = {1, 1, 1, 1};
    (void)f->assimp->aiGetMaterialColor(material, AI_MATKEY_COLOR_DIFFUSE, &c);
    *look = (bake_look){.colour = {bake_clamp((double)c.r, 0, 1), bake_clamp((double)c.g, 0, 1),
                                   bake_clamp((double)c.b, 0, 1), 1}};
    const bool ok = find_map(&look->image, f, material, aiTextureType_DIFFUSE, err) &&
                    find_map(&look->mask, f, material, aiTextureType_OPACITY, err);
    look->has_texture = look->image != NULL;
    look->cutoff = look->mask ? BAKE_DEFAULT_CUTOFF : 0;
    return ok;
}

/* Counts a mesh's points and lines as skipped, and records the sizes of its polygons. */
static void count_faces(bake_model *model, const flattening *f, const struct aiMesh *mesh) {
    const bool is_plain = !f->face_sizes && mesh->mPrimitiveTypes &&
                          !(mesh->mPrimitiveTypes & (aiPrimitiveType_POINT | aiPrimitiveType_LINE));
    for (size_t i = 0; !is_plain && i < mesh->mNumFaces; i++) {
        const unsigned size = mesh->mFaces[i].mNumIndices;
        model->skipped_count += size < 3;
        if (f->face_sizes && size >= 3) {
            bake_bytes_add_u32(f->face_sizes, size);
        }
    }
}

/* Appends a part for the scene's mesh of this index, unless it has only points and lines. */
static bool add_part(bake_model *model, const flattening *f, uint32_t node, uint32_t index,
                     bake_error *err) {
    const struct aiMesh *mesh = f->scene->mMeshes[index];
    bake_part part = f->known[index] ? *f->known[index] : describe(f, mesh);
    count_faces(model, f, mesh);
    if (part.triangle_count == 0) {
        return true;
    }
    struct aiString material = {0};
    bool ok = true;
    if (mesh->mMaterialIndex < f->scene->mNumMaterials) {
        f->assimp->aiGetMaterialString(f->scene->mMaterials[mesh->mMaterialIndex], AI_MATKEY_NAME,
                                       &material);
        ok = read_look(&part.look, f, f->scene->mMaterials[mesh->mMaterialIndex], err);
    }
    part.node = node;
    part.mesh_name = bake_copy_text(mesh->mName.data, err);
    part.material_name = bake_copy_text(material.data, err);
    f->meshes[model->part_count] = mesh;
    f->sources[model->part_count] = (bake_part_source){index, f->nodes[node].to_world};
    f->known[index] = &model->parts[model->part_count];
    model->parts[model->part_count++] = part;
    return ok && part.mesh_name && part.material_name;
}

static bool list_parts(bake_model *model, flattening *f, bake_error *err) {
    size_t count = 0;
    for (uint32_t n = 0; n < model->node_count; n++) {
        count += f->nodes[n].source->mNumMeshes;
    }
    model->parts = bake_alloc(count, sizeof *model->parts, err);
    f->meshes = bake_alloc(count, sizeof(const struct aiMesh *), err);
    f->sources = bake_alloc(count, sizeof *f->sources, err);
    f->known = bake_alloc(f->scene->mNumMeshes, sizeof(const bake_part *), err);
    bool ok = model->parts && f->meshes && f->sources && f->known;
    for (uint32_t n = 0; ok && n < model->node_count; n++) {
        const struct aiNode *node = f->nodes[n].source;
        for (unsigned m = 0; ok && m < node->mNumMeshes; m++) {
            ok = add_part(model, f, n, node->mMeshes[m], err);
        }
    }
    return ok && (model->part_count > 0 || BAKE_FAIL(err, UNSUPPORTED, BAKE_NO_FACES));
}

static unsigned attributes_of(const flattening *f, const bake_part *part) {
    return f->wanted &
           ((part->has_normals ? BAKE_MESH_NORMALS : 0U) | (part->has_uvs ? BAKE_MESH_UVS : 0U) |
            (part->has_tangents ? BAKE_MESH_TANGENTS : 0U));
}

static void copy_vertices(bake_mesh *out, size_t first, const flattening *f, const bake_part *part,
                          const struct aiMesh *mesh, const bake_affine *t) {
    const unsigned attributes = attributes_of(f, part);
    for (size_t v = 0, to = first; v < mesh->mNumVertices; v++, to++) {
        vec3_store(
            out->positions + 3 * to,
            vec3_sub(bake_affine_place(t, from_assimp(mesh->mVertices[v])), bake_mesh_origin(out)));
        if (attributes & BAKE_MESH_NORMALS) {
            vec3_store(out->normals + 3 * to,
                       bake_affine_normal(t, from_assimp(mesh->mNormals[v])));
        }
        if (attributes & BAKE_MESH_UVS) {
            out->uvs[2 * to] = mesh->mTextureCoords[f->uv_set][v].x;
            out->uvs[2 * to + 1] = mesh->mTextureCoords[f->uv_set][v].y;
        }
        if (attributes & BAKE_MESH_TANGENTS) {
            const vec3 tangent = from_assimp(mesh->mTangents[v]);
            const bool left_handed = vec3_dot(vec3_cross(from_assimp(mesh->mNormals[v]), tangent),
                                              from_assimp(mesh->mBitangents[v])) < 0;
            vec3_store(out->tangents + 4 * to, vec3_unit(bake_affine_turn(t, tangent)));
            out->tangents[4 * to + 3] = left_handed != bake_affine_mirrors(t) ? -1.0F : 1.0F;
        }
    }
}

/* Writes each polygon as a fan from its first corner. A mirroring transform reverses the winding,
 * so the corners are then taken backwards. */
static void copy_triangles(uint32_t *out, uint32_t first_vertex, const struct aiMesh *mesh,
                           bool mirrored) {
    for (const struct aiFace *face = mesh->mFaces; face < mesh->mFaces + mesh->mNumFaces; face++) {
        const unsigned size = face->mNumIndices;
        for (unsigned i = 2; i < size; i++) {
            *out++ = first_vertex + face->mIndices[0];
            *out++ = first_vertex + face->mIndices[mirrored ? size + 1 - i : i - 1];
            *out++ = first_vertex + face->mIndices[mirrored ? size - i : i];
        }
    }
}

/* Copies each shared mesh once, in its own space. */
static bool copy_shared_meshes(const bake_model *model, const flattening *f, bake_error *err) {
    for (uint32_t i = 0; i < model->part_count; i++) {
        const bake_part *part = &model->parts[i];
        if (!bake_is_first_instance(part)) {
            continue;
        }
        bake_mesh *mesh = &part->shared->mesh;
        if (!bake_mesh_create(mesh, f->meshes[i]->mNumVertices,
                              describe(f, f->meshes[i]).triangle_count, attributes_of(f, part),
                              err)) {
            return false;
        }
        copy_vertices(mesh, 0, f, part, f->meshes[i], &BAKE_IDENTITY);
        copy_triangles(mesh->indices, 0, f->meshes[i], false);
    }
    return bake_instances_check(&model->instances, err);
}

/* Makes the model's mesh, with room for the parts that are not instances and an origin near
 * them. */
static bool lay_out(bake_model *model, const flattening *f, bake_error *err) {
    size_t vertex_count = 0;
    size_t triangle_count = 0;
    unsigned attributes = 0;
    bake_bounds bounds = bake_bounds_empty();
    for (uint32_t i = 0; i < model->part_count; i++) {
        bake_part *part = &model->parts[i];
        const struct aiMesh *mesh = f->meshes[i];
        part->first_triangle = (uint32_t)triangle_count;
        if (part->shared) {
            continue;
        }
        vertex_count += mesh->mNumVertices;
        triangle_count += part->triangle_count;
        attributes |= attributes_of(f, part);
        for (unsigned v = 0; v < mesh->mNumVertices && triangle_count <= BAKE_MAX_TRIANGLES; v++) {
            bake_bounds_add(&bounds, bake_affine_place(&f->sources[i].placement,
                                                       from_assimp(mesh->mVertices[v])));
        }
    }
    if (!bake_mesh_create(&model->mesh, vertex_count, triangle_count, attributes, err)) {
        return false;
    }
    const vec3 origin = bake_bounds_origin(&bounds);
    memcpy(model->mesh.origin, &origin, sizeof model->mesh.origin);
    return true;
}

static bool flatten(bake_model *model, const flattening *f, bake_error *err) {
    bake_mesh *mesh = &model->mesh;
    if (!lay_out(model, f, err)) {
        return false;
    }
    uint32_t first_vertex = 0;
    for (uint32_t i = 0; i < model->part_count; i++) {
        const bake_part *part = &model->parts[i];
        const bake_affine *placement = &f->sources[i].placement;
        if (!part->shared) {
            copy_vertices(mesh, first_vertex, f, part, f->meshes[i], placement);
            copy_triangles(mesh->indices + 3 * (size_t)part->first_triangle, first_vertex,
                           f->meshes[i], bake_affine_mirrors(placement));
            first_vertex += f->meshes[i]->mNumVertices;
        }
    }
    return bake_mesh_check(mesh, err);
}

/* Many of assimp's importers give each corner a vertex of its own. This merges those that are equal
 * in every attribute. */
static bool join_equal_corners(bake_mesh *mesh, bake_error *err) {
    uint32_t *welded = bake_weld(mesh, bake_mesh_attributes(mesh), err);
    if (!welded) {
        return false;
    }
    for (size_t c = 0; c < 3 * (size_t)mesh->triangle_count; c++) {
        mesh->indices[c] = welded[mesh->indices[c]];
    }
    free(welded);
    bake_mesh joined = {0};
    const bool ok = bake_mesh_subset(&joined, mesh, NULL, err);
    bake_mesh_free(mesh);
    *mesh = joined;
    return ok;
}

bool bake_fans_from_assimp(bake_model *model, bake_bytes *face_sizes, const char *path,
                           uint32_t uv_set, bake_error *err) {
    bake_assimp assimp;
    flattening f = {
        .assimp = &assimp,
        .scene = bake_import(&assimp, &model->opened_files, path, model->files, !face_sizes, err),
        .path = path,
        .uv_set = uv_set,
        .trusts_normals = !bake_has_extension(path, ".stl"),
        .face_sizes = face_sizes,
        .wanted = model->use.only_casts_shade ? BAKE_MESH_UVS : ~0U};
    if (!f.scene) {
        return false;
    }
    const bool ok = bake_bytes_check(&model->opened_files, err) && list_nodes(model, &f, err) &&
                    list_parts(model, &f, err) &&
                    (!face_sizes || bake_bytes_check(face_sizes, err)) &&
                    bake_model_choose_instances(model, f.sources, f.scene->mNumMeshes, err) &&
                    copy_shared_meshes(model, &f, err) && flatten(model, &f, err);
    assimp.aiReleaseImport(f.scene);
    free(f.nodes);
    free((void *)f.meshes);
    free(f.sources);
    free((void *)f.known);
    return ok || BAKE_FAIL_IN(err, path);
}

bool bake_model_from_assimp(bake_model *model, const char *path, uint32_t uv_set, bake_error *err) {
    if (!bake_fans_from_assimp(model, NULL, path, uv_set, err)) {
        return false;
    }
    bool ok = join_equal_corners(&model->mesh, err);
    for (size_t i = 0; ok && i < model->instances.mesh_count; i++) {
        ok = join_equal_corners(&model->instances.meshes[i].mesh, err);
    }
    return ok || BAKE_FAIL_IN(err, path);
}
