/* The hair colours that the "preset" option names. */
#ifndef BAKE_HAIR_PRESETS_H
#define BAKE_HAIR_PRESETS_H

#include <bake/hair.h>

#define HAIR_PRESETS "blonde|brown|black|red|grey"

/* Sets the fibre's absorption to that of the preset with this index in HAIR_PRESETS. */
void hair_apply_preset(bake_fibre *fibre, uint32_t preset);

#endif
