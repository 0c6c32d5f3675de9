/* The light on the model: what the files give, and the rest made from them or from a default. */
#ifndef BAKE_PLAY_LIGHTING_H
#define BAKE_PLAY_LIGHTING_H

#include "tools/play/scene/files.h"
#include "tools/play/scene/view.h"

typedef struct play_lighting {
    /* The sharpest of the files' skies, or a studio if there is none. */
    play_cube *sky;
    /* NULL until play_lighting_filter, unless a file gives them. */
    play_cube *specular, *diffuse;
    /* Irradiance over pi. They light the model if a file gives them and no diffuse cube. */
    bake_harmonics harmonics;
    bool uses_harmonics;

    /* The sun's file, or else the brightest side of the sky. */
    play_light key;
    /* Zero without a sun's file. */
    vec3 sun_irradiance;
    /* 0, unless the sky is so bright or so dark that nothing would be seen. */
    double exposure_stops;

    /* For the pointers above, where no file gives them. */
    play_cube made_sky, made_specular, made_diffuse;

} play_lighting;

/* Keeps pointers into the files, and must not be moved. Free it even after a failure. */
bool play_lighting_init(play_lighting *lighting, const play_files *files, const bake_run *run,
                        bake_error *err);

/* Makes the filtered cubes that are still missing. */
bool play_lighting_filter(play_lighting *lighting, const bake_run *run, bake_error *err);

/* Frees its images. The textures are the caller's. */
void play_lighting_free(play_lighting *lighting);

/* The view's light at the view's time, with the key light for what it leaves open. */
play_light play_light_of(const play_view *view, const play_lighting *lighting);

#endif
