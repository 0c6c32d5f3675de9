/* The groups of checks. */
#ifndef BAKE_PLAY_CHECKS_H
#define BAKE_PLAY_CHECKS_H

#include "tools/play/verify/probes.h"

/* Those that need no GPU. */
void play_verify_data(play_verifier *verifier, const play_file *file);

/* These fail only on trouble, such as a shader that does not compile. */
bool play_verify_aging(play_verifier *verifier);
bool play_verify_layers(play_verifier *verifier);
bool play_verify_camera(play_verifier *verifier);
bool play_verify_lut(play_verifier *verifier, const play_file *file);
bool play_verify_aperture(play_verifier *verifier);
bool play_verify_ibl(play_verifier *verifier);
bool play_verify_skin(play_verifier *verifier);
bool play_verify_hair(play_verifier *verifier);
bool play_verify_opacity(play_verifier *verifier);
bool play_verify_subdiv(play_verifier *verifier);
bool play_verify_surface(play_verifier *verifier);
bool play_verify_cube(play_verifier *verifier, play_file *file);
bool play_verify_image(play_verifier *verifier, play_file *file);

#endif
