#include "tools/play/gl/buffers.h"

static const void *as_pointer(size_t offset) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes an offset as a pointer. */
    return (const void *)offset;
}

void play_float_attribute(GLuint location, GLint count, size_t stride, size_t offset) {
    glEnableVertexAttribArray(location);
    glVertexAttribPointer(location, count, GL_FLOAT, GL_FALSE, (GLsizei)stride, as_pointer(offset));
}

void play_buffer_fill(GLuint *buffer, GLenum target, const void *data, size_t size, GLenum usage) {
    if (!*buffer) {
        glGenBuffers(1, buffer);
    }
    glBindBuffer(target, *buffer);
    glBufferData(target, (GLsizeiptr)size, data, usage);
}

void play_buffers_fill(play_buffers *buffers, const void *vertices, size_t size, GLenum usage) {
    if (!buffers->array) {
        glGenVertexArrays(1, &buffers->array);
    }
    glBindVertexArray(buffers->array);
    play_buffer_fill(&buffers->vertices, GL_ARRAY_BUFFER, vertices, size, usage);
}

void play_buffers_upload(play_buffers *buffers, const play_geometry *geometry) {
    /* The attributes are in the order of their locations in vertex.glsl. */
    const struct {
        GLint size;
        size_t offset;
    } attributes[PLAY_ATTRIBUTES] = {
        {3, offsetof(play_vertex, position)},   {3, offsetof(play_vertex, normal)},
        {4, offsetof(play_vertex, cap)},        {1, offsetof(play_vertex, ao)},
        {2, offsetof(play_vertex, baked.uv)},   {4, offsetof(play_vertex, baked.tangent)},
        {2, offsetof(play_vertex, painted.uv)}, {4, offsetof(play_vertex, painted.tangent)}};
    play_buffers_fill(buffers, geometry->vertices, geometry->vertex_count * sizeof(play_vertex),
                      GL_STATIC_DRAW);
    play_buffer_fill(&buffers->indices, GL_ELEMENT_ARRAY_BUFFER, geometry->indices,
                     geometry->index_count * sizeof(uint32_t), GL_STATIC_DRAW);
    for (GLuint i = 0; i < BAKE_COUNT_OF(attributes); i++) {
        play_float_attribute(i, attributes[i].size, sizeof(play_vertex), attributes[i].offset);
    }
    buffers->count = geometry->index_count;
}

void play_buffers_draw_range(const play_buffers *buffers, GLenum primitive, size_t first_index,
                             size_t count) {
    glBindVertexArray(buffers->array);
    glDrawElements(primitive, (GLsizei)count, GL_UNSIGNED_INT,
                   as_pointer(first_index * sizeof(uint32_t)));
}

void play_buffers_draw(const play_buffers *buffers) {
    play_buffers_draw_range(buffers, GL_TRIANGLES, 0, buffers->count);
}

void play_buffers_free(play_buffers *buffers) {
    if (buffers->array) {
        glDeleteVertexArrays(1, &buffers->array);
        glDeleteBuffers(2, (const GLuint[]){buffers->vertices, buffers->indices});
    }
}

void play_draw_once(GLenum primitive, const void *vertices, size_t count, size_t stride,
                    GLint width) {
    play_buffers buffers = {0};
    play_buffers_fill(&buffers, vertices, count * stride, GL_STREAM_DRAW);
    for (GLint i = 0; i < width; i += 4) {
        play_float_attribute((GLuint)i / 4, BAKE_MIN(width - i, 4), stride,
                             (size_t)i * sizeof(float));
    }
    glDrawArrays(primitive, 0, (GLsizei)count);
    play_buffers_free(&buffers);
}

void play_draw_floats(GLenum primitive, const bake_bytes *floats, GLint width) {
    const size_t stride = (size_t)width * sizeof(float);
    play_draw_once(primitive, floats->data, floats->size / stride, stride, width);
}

void play_draw_screen(void) {
    play_draw_once(GL_TRIANGLES, NULL, 3, 0, 0);
}
