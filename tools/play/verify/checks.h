/* The groups of checks that verify.c runs. Each records its results in the verifier, and skips what
 * the files do not use. False means that a check could not run, not that it was past its limit. */
#ifndef BAKE_PLAY_CHECKS_H
#define BAKE_PLAY_CHECKS_H

#include "tools/play/verify/probes.h"

/* These check one file: the first two its values on the CPU, and the others what the GPU reads. */
void play_verify_data(play_verifier *verifier, const play_file *file);
bool play_verify_lut(play_verifier *verifier, const play_file *file);
bool play_verify_cube(play_verifier *verifier, play_file *file);
bool play_verify_image(play_verifier *verifier, play_file *file);

/* These check shader functions against libbake or a closed form. Each is in the file of its
 * name. */
bool play_verify_aging(play_verifier *verifier);
bool play_verify_layers(play_verifier *verifier);
bool play_verify_camera(play_verifier *verifier);
bool play_verify_aperture(play_verifier *verifier);
bool play_verify_ibl(play_verifier *verifier);
bool play_verify_skin(play_verifier *verifier);
bool play_verify_hair(play_verifier *verifier);
bool play_verify_opacity(play_verifier *verifier);
bool play_verify_subdiv(play_verifier *verifier);
bool play_verify_surface(play_verifier *verifier);

#endif
