/* The strands that mode hair draws. They are read from a file, or grown on the mesh if only hair
 * tables were given; then they and the head are placed together in the unit ball. */
#ifndef BAKE_PLAY_HAIRDO_H
#define BAKE_PLAY_HAIRDO_H

#include "tools/play/scene/geometry.h"

#include <bake/hair.h>

typedef struct play_hairdo {
    bake_strands strands;
    /* The geometry's triangles, for the strands to collide with. It may have none. */
    bake_mesh head;
} play_hairdo;

/* Reads or grows the strands, and moves the geometry to make room. Does nothing if no file is about
 * hair. Errors name the file. Free the hairdo even after a failure. */
bool play_hairdo_read(play_hairdo *hairdo, play_geometry *geometry, const play_files *files,
                      const bake_run *run, bake_error *err);
void play_hairdo_free(play_hairdo *hairdo);

#endif
