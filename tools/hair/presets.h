#ifndef BAKE_HAIR_PRESETS_H
#define BAKE_HAIR_PRESETS_H

#include <bake/hair.h>

#define HAIR_PRESETS "blonde|brown|black|red|grey"

/* Sets the absorption, by the preset's index. */
void hair_apply_preset(bake_fibre *fibre, uint32_t preset);

#endif
