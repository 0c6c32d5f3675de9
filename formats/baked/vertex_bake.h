/* The channel names of the caps and harmonics that are baked at a vertex. The PLY writer and the
 * glTF decoder both take them from here, so that their files can be compared channel by channel. */
#ifndef BAKE_FORMATS_VERTEX_BAKE_H
#define BAKE_FORMATS_VERTEX_BAKE_H

#include "formats/io/table.h"
#include "shading/visibility.h"

/* The number of floats in a bake_visibility. */
enum { BAKE_VISIBILITY_FLOATS = sizeof(bake_visibility) / sizeof(float) };

/* Names the float of this index in a bake_visibility, such as "cap0_radius" or "sh4". Returns
 * whether a bake with these options has it. */
bool bake_visibility_channel(char name[BAKE_MAX_CHANNEL_NAME], size_t index, uint32_t cap_count,
                             bool with_harmonics);

#endif
