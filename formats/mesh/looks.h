/* Loading the images of a model's materials (see bake_look), for previews and for the cut-outs that
 * let rays pass through leaves and fences. A glTF's images are found through its document, and
 * other formats' by path. Each file that is read is added to the model's opened_files. */
#ifndef BAKE_FORMATS_LOOKS_H
#define BAKE_FORMATS_LOOKS_H

#include "core/cutouts.h"
#include "formats/io/table.h"
#include "formats/mesh/model.h"

/* Decodes a part's colour map; or, with `for_opacity`, its opacity map if it has one. The caller
 * frees the image with bake_table_free. Fails if the image is missing or cannot be decoded; errors
 * name it. */
bool bake_look_image(bake_table *image, bake_model *model, size_t part, bool for_opacity,
                     bake_error *err);

/* Returns a new JSON string that identifies the image that bake_look_image would decode, so that
 * parts can share it; or NULL for lack of memory. */
json_t *bake_look_key(const bake_model *model, size_t part, bool for_opacity);

/* Returns two floats for each vertex of a glTF's part: its place on the colour map, from the top
 * left. The caller frees the array. Returns NULL if the UVs are damaged or memory runs out. */
float *bake_look_uvs(const bake_model *model, size_t part, bake_error *err);

/* Builds an opacity mask for each part that has an alpha test. The triangles are those of the
 * model's mesh, and then those of each shared mesh. Unless the model is a glTF's, it must have been
 * read with UV set 0. A part whose image cannot be read stays solid, and the first such failure is
 * copied to `warning`, which the caller zeroes first. Free the cutouts even after a failure. */
bool bake_model_cutouts(bake_cutouts *cutouts, bake_model *model, bake_error *warning,
                        bake_error *err);

#endif
