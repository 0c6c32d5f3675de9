/* --verify: checks of the files' data, and of the shaders against libbake. */
#ifndef BAKE_PLAY_VERIFY_H
#define BAKE_PLAY_VERIFY_H

#include "tools/play/verify/probes.h"

/* Runs every check that the files allow. Fails if one does. */
bool play_verify(play_verifier *verifier);

#endif
