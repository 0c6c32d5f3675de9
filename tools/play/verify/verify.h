/* --verify checks the values in the files, and that the shaders compute on this GPU what libbake
 * does on the CPU. It prints a line for each check, with the error and its limit. */
#ifndef BAKE_PLAY_VERIFY_H
#define BAKE_PLAY_VERIFY_H

#include "tools/play/verify/probes.h"

/* Runs every check that the files allow, in the current OpenGL context. If any is past its limit,
 * it fails after the last, and names the first. */
bool play_verify(play_verifier *verifier);

#endif
