/* The images of a model's materials. Each function adds the files that it reads to the model's. */
#ifndef BAKE_FORMATS_LOOKS_H
#define BAKE_FORMATS_LOOKS_H

#include "core/cutouts.h"
#include "formats/io/table.h"
#include "formats/mesh/model.h"

/* A part's colour map, or what has its opacity. Errors name the image. */
bool bake_look_image(bake_table *image, bake_model *model, size_t part, bool for_opacity,
                     bake_error *err);

/* Two parts have one image if these are equal. Returns a new value. */
json_t *bake_look_key(const bake_model *model, size_t part, bool for_opacity);

/* For each of a glTF part's vertices, where it lies on its colour map, from the top left. Returns
 * an array to free(), or NULL. */
float *bake_look_uvs(const bake_model *model, size_t part, bake_error *err);

/* The holes in the model's mesh, which has UV set 0 unless it is a glTF's. A part whose image
 * cannot be read stays solid, and the first such cause goes to `warning`. Free the cutouts even
 * after a failure. */
bool bake_model_cutouts(bake_cutouts *cutouts, bake_model *model, bake_error *warning,
                        bake_error *err);

#endif
