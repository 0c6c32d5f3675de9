/* The light on the model: a sky, its filtered cubes or harmonics, and one key light. Whatever the
 * files do not give is made from what they do, or from a built-in studio sky. */
#ifndef BAKE_PLAY_LIGHTING_H
#define BAKE_PLAY_LIGHTING_H

#include "tools/play/scene/files.h"
#include "tools/play/scene/view.h"

typedef struct play_lighting {
    /* The sharpest of the files' cubes, or else one made from their harmonics or the studio. */
    play_cube *sky;
    /* NULL until play_lighting_filter, unless a file gives them. */
    play_cube *specular, *diffuse;
    /* Irradiance over pi. The harmonics light the model if a file gives them and no diffuse
     * cube. */
    bake_harmonics harmonics;
    bool uses_harmonics;

    /* The light of a sun file, or else one on the brightest side of the sky. */
    play_light key;
    /* Zero without a sun file. */
    vec3 sun_irradiance;
    /* 0, unless the sky is so bright or so dark that nothing would be seen. */
    double exposure_stops;

    /* What the pointers above point at when no file gives a cube. */
    play_cube made_sky, made_specular, made_diffuse;

} play_lighting;

/* Chooses the sky and the key light. The lighting points into the files and into itself, so neither
 * may move. Free it even after a failure. */
bool play_lighting_init(play_lighting *lighting, const play_files *files, const bake_run *run,
                        bake_error *err);

/* Filters the sky into the specular and diffuse cubes, if they are still missing. */
bool play_lighting_filter(play_lighting *lighting, const bake_run *run, bake_error *err);

/* Frees the cubes that were made, but not their textures. */
void play_lighting_free(play_lighting *lighting);

/* Returns the view's light at the view's time. The key light fills in what the view leaves open. */
play_light play_light_of(const play_view *view, const play_lighting *lighting);

#endif
