/* Images and cubes on the GPU, in the formats that an engine would give them, so that a picture
 * shows what a file's depth loses. Each function binds its texture to the active unit. */
#ifndef BAKE_PLAY_TEXTURES_H
#define BAKE_PLAY_TEXTURES_H

#include "tools/play/scene/files.h"

#include <epoxy/gl.h>

/* Binds a texture. If it is 0, makes it with this wrap and filter, and returns true. */
bool play_bind_texture(GLuint *texture, GLenum target, GLint wrap, GLint minifier);

/* These upload a file the first time. They fail, naming it, if it is too large for the GPU. */
bool play_bind_image(play_file *file, bake_error *err);
bool play_bind_cube(play_cube *cube, const char *path, bake_error *err);

/* Binds a table of floats that is clamped at its edges. Uploads it if the texture is 0. */
void play_bind_table(GLuint *texture, const bake_image *table);

/* Fails if OpenGL has recorded an error. */
bool play_gl_check(bake_error *err);

#endif
