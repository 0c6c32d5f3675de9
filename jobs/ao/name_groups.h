/* Matching the parts of a low model to those of a high one by name, as artists do with "bolt_low"
 * and "bolt_high". A matched part takes its maps only from its namesakes, so parts that touch do
 * not print onto each other, and the model need not be pulled apart for the bake. */
#ifndef BAKE_AO_NAME_GROUPS_H
#define BAKE_AO_NAME_GROUPS_H

#include "formats/mesh/model.h"

/* Gives two arrays with a group for each triangle, as bake_projection takes them. A name that both
 * models have is a group, and every other part is in group 0. Free both even after a failure. */
bool ao_group_by_names(uint32_t **low_groups, uint32_t **high_groups, const bake_model *low,
                       const bake_model *high, bake_error *err);

#endif
