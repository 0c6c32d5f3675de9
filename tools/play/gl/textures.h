/* Images on the GPU, in the formats that an engine would give them. */
#ifndef BAKE_PLAY_TEXTURES_H
#define BAKE_PLAY_TEXTURES_H

#include "tools/play/scene/files.h"

#include <epoxy/gl.h>

/* Each uploads its file the first time, and binds it to the active unit. Errors name the file. */
bool play_bind_image(play_file *file, bake_error *err);
bool play_bind_cube(play_cube *cube, const char *path, bake_error *err);

/* A table of floats, clamped at its edges. Uploads it if texture is 0. */
void play_bind_table(GLuint *texture, const bake_image *table);

/* Fails if OpenGL has recorded an error. */
bool play_gl_check(bake_error *err);

#endif
