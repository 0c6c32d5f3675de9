/* Vertices on the GPU. */
#ifndef BAKE_PLAY_BUFFERS_H
#define BAKE_PLAY_BUFFERS_H

#include "tools/play/scene/geometry.h"

#include <epoxy/gl.h>

/* A geometry on the GPU. Start it zeroed. */
typedef struct play_buffers {
    GLuint array, buffers[2];
    GLsizei index_count;
} play_buffers;

/* Locations from this one on are free for a mode's own. */
enum { PLAY_ATTRIBUTES = 8 };

/* Replaces what they held. */
void play_buffers_upload(play_buffers *buffers, const play_geometry *geometry);
void play_buffers_draw(const play_buffers *buffers);
void play_buffers_draw_range(const play_buffers *buffers, GLenum primitive, size_t first_index,
                             size_t count);
void play_buffers_free(play_buffers *buffers);

/* Of the bound vertex array and buffer. Stride and offset are in bytes. */
void play_float_attribute(GLuint location, GLint count, size_t stride, size_t offset);

/* Draws vertices that each start with `width` floats, four to a location, and then forgets them. */
void play_draw_once(GLenum primitive, const void *vertices, size_t count, size_t stride,
                    GLint width);
void play_draw_floats(GLenum primitive, const bake_bytes *floats, GLint width);

#endif
