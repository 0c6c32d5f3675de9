/* Which textures a glTF's materials use, and where the vertices lie on them. No image is decoded
 * here, so the glTF decoder can use this file without depending on the other codecs. */
#ifndef BAKE_FORMATS_GLTF_TEXTURES_H
#define BAKE_FORMATS_GLTF_TEXTURES_H

#include "formats/io/table.h"
#include "formats/mesh/model.h"

/* Returns the textureInfo object in one slot of a part's material, or NULL. The slot is a path for
 * bake_gltf_get, such as "occlusionTexture". The document keeps the object. */
json_t *bake_gltf_texture_info(const bake_gltf *gltf, const bake_rig_part *part, const char *slot);

/* Returns two floats for each of the part's vertices: its place on the texture, from the top left,
 * in the UV set and with the KHR_texture_transform that `info` names. A NULL `info` means set 0,
 * and a set that the part lacks is all zeros. The caller frees the array. Returns NULL if the
 * accessor is damaged or memory runs out. */
float *bake_gltf_texture_uvs(const bake_gltf *gltf, const bake_rig_part *part, const json_t *info,
                             bake_error *err);

/* Copies the occlusion textures that lie in a glTF model's buffers, as baked ones do, without
 * decoding them, and finds each triangle's texture and each vertex's UV. The maps belong to a
 * bake_table: free that table even after a failure. */
bool bake_model_occlusion_maps(bake_face_maps *maps, const bake_model *model, bake_error *err);

#endif
