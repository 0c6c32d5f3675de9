/* The names of what is baked at a vertex, as a PLY and a table have them. */
#ifndef BAKE_FORMATS_VERTEX_BAKE_H
#define BAKE_FORMATS_VERTEX_BAKE_H

#include "formats/io/table.h"
#include "shading/visibility.h"

/* A bake_visibility is so many floats. */
enum { BAKE_VISIBILITY_FLOATS = sizeof(bake_visibility) / sizeof(float) };

/* Names one of them, and returns whether a bake with these options has it. */
bool bake_visibility_channel(char name[BAKE_MAX_CHANNEL_NAME], size_t index, uint32_t cap_count,
                             bool with_harmonics);

#endif
