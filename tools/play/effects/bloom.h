/* Bright light that bleeds over what is next to it. */
#ifndef BAKE_PLAY_BLOOM_H
#define BAKE_PLAY_BLOOM_H

#include "tools/play/gl/draw.h"
#include "tools/play/gl/target.h"

/* Adds to the bound frame, whose alpha says how much of each pixel is to bloom. */
bool play_bloom_add(play_stage *stage, const play_shot *shot, bake_error *err);

#endif
