/* The readers that bake_model_read chooses from, one for each family of formats. Each
 * bake_model_from_ function fills a model that is zeroed but for `use`, `files` and `run`, and
 * takes the index of the UV set to read. Its errors name the file, and the caller frees the model
 * even after a failure. */
#ifndef BAKE_FORMATS_MODEL_SOURCES_H
#define BAKE_FORMATS_MODEL_SOURCES_H

#include "formats/mesh/model.h"

/* The message for a file that has no polygon. */
#define BAKE_NO_FACES "no faces"

/* Where one of a model's parts comes from. */
typedef struct bake_part_source {
    /* The index of one of the file's meshes; or BAKE_NO_INDEX if the part deforms or moves. */
    uint32_t mesh;
    bake_affine placement;
} bake_part_source;

/* Returns whether the model's use selects every part, so that none can be an instance. */
static inline bool bake_model_flattens_all(const bake_model *model) {
    return !model->use.selects_none && model->use.name_count == 0;
}

/* Given the model's nodes and parts, and a source for each part, decides which parts are instances.
 * It fills model->instances but for their meshes, which the
 * reader then reads. `sources` is overwritten. Fails only for lack of memory. */
bool bake_model_choose_instances(bake_model *model, bake_part_source *sources, size_t mesh_count,
                                 bake_error *err);

/* Reads an OBJ, with its material libraries, or a PLY. */
bool bake_model_from_obj(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);

/* Reads any other format through assimp, and joins the corners that are equal in every
 * attribute. */
bool bake_model_from_assimp(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);

/* Reads a .cage as its limit surface, at the level of its stencils and in its first frame. */
bool bake_model_from_cage(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);

/* Reads the default scene of a .gltf or a GLB, in its rest pose. */
bool bake_model_from_gltf(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);

/* Does the work of bake_model_from_gltf on a file that is already in memory. `path` locates its
 * side files. Errors do not name the main file. */
bool bake_model_of_gltf_bytes(bake_model *model, const bake_bytes *file, const char *path,
                              uint32_t uv_set, bake_error *err);

/* Builds the rig, the mesh, the nodes and the parts from model->gltf. Errors do not name the
 * file. */
bool bake_model_of_document(bake_model *model, uint32_t uv_set, bake_error *err);

/* Reads a .mtl file, and sets the look of each part whose material it defines. A file that cannot
 * be read is passed over, so this fails only for lack of memory. */
bool bake_model_apply_library(const bake_model *model, const char *path, bake_error *err);

/* Reads through assimp without joining corners. If `face_sizes` is NULL, assimp triangulates.
 * Otherwise each polygon becomes a fan from its first corner, and its number of corners is appended
 * to `face_sizes` as a uint32_t, so that the polygon can be recovered. */
bool bake_fans_from_assimp(bake_model *model, bake_bytes *face_sizes, const char *path,
                           uint32_t uv_set, bake_error *err);

#endif
