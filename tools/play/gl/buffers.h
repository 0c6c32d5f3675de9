/* Vertices on the GPU: buffers that last from picture to picture, and vertices that are drawn once.
 * Sizes, strides and offsets are in bytes. Errors are left for play_gl_check to find. */
#ifndef BAKE_PLAY_BUFFERS_H
#define BAKE_PLAY_BUFFERS_H

#include "tools/play/scene/geometry.h"

#include <epoxy/gl.h>

/* A vertex array, its buffers, and how many indices or vertices to draw. Start it zeroed. */
typedef struct play_buffers {
    GLuint array, vertices, indices;
    size_t count;
} play_buffers;

/* A play_vertex takes this many attribute locations. Those after them are free for a mode's own. */
enum { PLAY_ATTRIBUTES = 8 };

/* Binds a buffer to `target` and replaces its data. Makes the buffer first if it is 0. */
void play_buffer_fill(GLuint *buffer, GLenum target, const void *data, size_t size, GLenum usage);

/* Binds the vertex array and replaces its vertices. The caller then describes the attributes. */
void play_buffers_fill(play_buffers *buffers, const void *vertices, size_t size, GLenum usage);

/* Replaces what the buffers held with a geometry. The next two draw all its indices, or a range. */
void play_buffers_upload(play_buffers *buffers, const play_geometry *geometry);
void play_buffers_draw(const play_buffers *buffers);
void play_buffers_draw_range(const play_buffers *buffers, GLenum primitive, size_t first_index,
                             size_t count);
void play_buffers_free(play_buffers *buffers);

/* Feeds an attribute of the bound vertex array with `count` floats from the bound buffer. */
void play_float_attribute(GLuint location, GLint count, size_t stride, size_t offset);

/* These draw vertices that each start with `width` floats, four to a location, and keep nothing. */
void play_draw_once(GLenum primitive, const void *vertices, size_t count, size_t stride,
                    GLint width);
void play_draw_floats(GLenum primitive, const bake_bytes *floats, GLint width);

/* Draws the one triangle with which screen.vert covers the picture, behind all else. */
void play_draw_screen(void);

#endif
