/* Bright light that bleeds over what is next to it. */
#ifndef BAKE_PLAY_BLOOM_H
#define BAKE_PLAY_BLOOM_H

#include "tools/play/stage.h"
#include "tools/play/target.h"

/* Start it zeroed. */
typedef struct play_bloom {
    play_target picture, bright;
    uint32_t width, height;
} play_bloom;

/* Adds to the bound frame, whose alpha says how much of each pixel is to bloom. */
bool play_bloom_add(play_bloom *bloom, play_stage *stage, const play_shot *shot, bake_error *err);
void play_bloom_free(play_bloom *bloom);

#endif
