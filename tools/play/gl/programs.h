/* Shader programs, assembled from the files of shaders/, which are built into the player. GLSL has
 * no #include, so this module expands it. Each program is compiled when it is first used. */
#ifndef BAKE_PLAY_PROGRAMS_H
#define BAKE_PLAY_PROGRAMS_H

#include "formats/io/bytes.h"

#include <epoxy/gl.h>

enum { PLAY_MAX_SHADERS = 96, PLAY_MAX_PROGRAMS = 128 };

typedef struct play_shader {
    /* The file's path in shaders/. */
    const char *name;
    const unsigned char *text;
} play_shader;

/* mk/embed.sh generates this list. Its last shader has no name. */
extern const play_shader play_shaders[];

/* What a program is built from. The strings must last as long as the programs do. */
typedef struct play_recipe {
    /* The names of files in shaders/play/. */
    const char *vertex, *fragment;
    /* Lines to put before both shaders, or NULL. */
    const char *defines;
} play_recipe;

/* Start it zeroed. */
typedef struct play_programs {
    const char *folder;
    /* The text from `folder` for each of play_shaders; empty if the folder lacks it. */
    bake_bytes replacements[PLAY_MAX_SHADERS];
    struct {
        play_recipe recipe;
        GLuint id;
    } built[PLAY_MAX_PROGRAMS];
    size_t built_count;
    GLuint current;
} play_programs;

/* Reads the shaders that a folder has, to use in place of the built-in ones, and adds their paths
 * to `opened`. Fails if one cannot be read, or if there is none. */
bool play_programs_replace(play_programs *programs, const char *folder, bake_bytes *opened,
                           bake_error *err);

/* Makes a program current, building it the first time. Errors name the shader and the line. */
bool play_programs_use(play_programs *programs, play_recipe recipe, bake_error *err);

void play_programs_free(play_programs *programs);

/* Returns a uniform's location in the current program; or -1, which OpenGL ignores, if unused. */
GLint play_uniform(const play_programs *programs, const char *name);

#endif
