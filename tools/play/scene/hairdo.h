/* The strands that mode hair draws, placed with the head in the unit ball. */
#ifndef BAKE_PLAY_HAIRDO_H
#define BAKE_PLAY_HAIRDO_H

#include "tools/play/scene/geometry.h"

#include <bake/hair.h>

typedef struct play_hairdo {
    bake_strands strands;
    /* The geometry's triangles, to collide with. It may have none. */
    bake_mesh head;
} play_hairdo;

/* Reads the files' strands, or grows some if they have only tables; else leaves it empty. Moves the
 * geometry to make room. Errors name the file. Free it even after a failure. */
bool play_hairdo_read(play_hairdo *hairdo, play_geometry *geometry, const play_files *files,
                      const bake_run *run, bake_error *err);
void play_hairdo_free(play_hairdo *hairdo);

#endif
