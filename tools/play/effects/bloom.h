/* Bloom: bright light that bleeds over what is next to it. One pass copies the bright part of the
 * frame, and a second adds that copy's blurred mips back. */
#ifndef BAKE_PLAY_BLOOM_H
#define BAKE_PLAY_BLOOM_H

#include "tools/play/gl/draw.h"

/* Adds bloom to the bound frame, as much as its alpha asks for. Fails as play_use does. */
bool play_bloom_add(play_stage *stage, const play_shot *shot, bake_error *err);

#endif
