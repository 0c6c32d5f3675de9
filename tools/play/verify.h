/* --verify: checks of the files' data, and of the shaders against libbake. */
#ifndef BAKE_PLAY_VERIFY_H
#define BAKE_PLAY_VERIFY_H

#include "tools/play/stage.h"

typedef struct play_verifier {
    play_stage *stage;
    const play_view *view;
    /* Passes are printed unless quiet; failures always. */
    bool quiet;
    size_t check_count, failure_count;
    bake_error first_failure;
    bake_error *err;
} play_verifier;

/* Runs every check that the files allow. Fails if one does. */
bool play_verify(play_verifier *verifier);

/* Prints one check. NaN is past every limit. */
void play_record(play_verifier *verifier, const char *subject, const char *check, double error,
                 double limit);

/* Those that need no GPU. */
void play_verify_data(play_verifier *verifier, const play_file *file);

/* These fail only on trouble, such as a shader that does not compile. */
bool play_verify_aging(play_verifier *verifier);
bool play_verify_layers(play_verifier *verifier);
bool play_verify_camera(play_verifier *verifier);
bool play_verify_lut(play_verifier *verifier, const play_file *file);
bool play_verify_hair(play_verifier *verifier);
bool play_verify_opacity(play_verifier *verifier);
bool play_verify_subdiv(play_verifier *verifier);
bool play_verify_surface(play_verifier *verifier);
bool play_verify_cube(play_verifier *verifier, play_file *file);
bool play_verify_image(play_verifier *verifier, play_file *file);

#endif
