/* The caps and harmonics that a bake per vertex may have, for visibility.vert. */
#ifndef BAKE_PLAY_VISIBILITY_H
#define BAKE_PLAY_VISIBILITY_H

#include "tools/play/gl/draw.h"

bool play_has_caps(const play_files *files);
bool play_has_visibility_harmonics(const play_files *files);

/* Adds them to the stage's mesh, in a new buffer. What the bake lacks is 0. */
bool play_visibility_upload(GLuint *buffer, play_stage *stage, bake_error *err);

#endif
