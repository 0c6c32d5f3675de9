/* Turning a model of another format into a glTF's, so that any input can be baked into a glTF by
 * the code that adds a bake to a document. */
#ifndef BAKE_FORMATS_GLTF_CONVERT_H
#define BAKE_FORMATS_GLTF_CONVERT_H

#include "formats/mesh/model.h"

/* Builds a document with a node for each part, and replaces the model with that document's. Parts
 * and triangles keep their order; vertices are renumbered. `shaded` is the model's mesh with
 * normals, and its UVs become set 0. Instances stay instances, and their meshes get any missing
 * normals by `crease_radians`; the model must have been read with `becomes_gltf`. Materials keep
 * their names and colours, and their PNG or JPEG colour maps if `with_maps`. Free the model even
 * after a failure. */
bool bake_model_make_gltf(bake_model *model, const bake_mesh *shaded, float crease_radians,
                          bool with_maps, bake_error *err);

#endif
