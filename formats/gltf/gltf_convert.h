#ifndef BAKE_FORMATS_GLTF_CONVERT_H
#define BAKE_FORMATS_GLTF_CONVERT_H

#include "formats/mesh/model.h"

/* Makes a model of another format into a glTF's, with the same parts and triangles. Each part is a
 * node. `shaded` is its mesh with normals, and its UVs become set 0. Materials keep their names,
 * their colours, and their PNG or JPEG maps if `with_maps`. Free the model even after a failure. */
bool bake_model_make_gltf(bake_model *model, const bake_mesh *shaded, bool with_maps,
                          bake_error *err);

#endif
