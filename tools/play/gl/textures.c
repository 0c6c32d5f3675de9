#include "tools/play/gl/textures.h"

#include "core/colour.h"
#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"

#include <assert.h>

bool play_gl_check(bake_error *err) {
    const GLenum code = glGetError();
    return code == GL_NO_ERROR ||
           (code == GL_OUT_OF_MEMORY ? BAKE_FAIL(err, NO_MEMORY, "the GPU is out of memory")
                                     : BAKE_FAIL(err, UNSUPPORTED, "OpenGL error 0x%04X", code));
}

static bool check_size(uint32_t size, GLenum limit, bake_error *err) {
    GLint most = 0;
    glGetIntegerv(limit, &most);
    return size <= (uint32_t)most ||
           BAKE_FAIL(err, OVER_LIMIT, "%u texels across, and this GPU takes at most %d", size,
                     most);
}

bool play_bind_texture(GLuint *texture, GLenum target, GLint wrap, GLint minifier) {
    const bool is_new = *texture == 0;
    if (is_new) {
        glGenTextures(1, texture);
    }
    glBindTexture(target, *texture);
    if (is_new) {
        glTexParameteri(target, GL_TEXTURE_WRAP_S, wrap);
        glTexParameteri(target, GL_TEXTURE_WRAP_T, wrap);
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, minifier);
    }
    return is_new;
}

/* The top row goes first, so t = 0 is the top. */
static void upload(GLenum target, GLint level, GLint format, const bake_image *image) {
    const GLenum layouts[] = {GL_RED, GL_RG, GL_RGB, GL_RGBA};
    glTexImage2D(target, level, format, (GLsizei)image->width, (GLsizei)image->height, 0,
                 layouts[image->channel_count - 1], GL_FLOAT, image->texels);
}

static GLint format_of(bool is_integer, uint32_t depth, uint32_t channel_count) {
    const GLint formats[4][4] = {{GL_R8, GL_RG8, GL_RGB8, GL_RGBA8},
                                 {GL_R16, GL_RG16, GL_RGB16, GL_RGBA16},
                                 {GL_R16F, GL_RG16F, GL_RGB16F, GL_RGBA16F},
                                 {GL_R32F, GL_RG32F, GL_RGB32F, GL_RGBA32F}};
    return formats[is_integer ? depth > 8 : 2 + (depth != 16)][channel_count - 1];
}

/* Copies up to four channels, and makes sRGB colours linear. */
static bool copy_for_upload(bake_image *copy, const bake_image *image, bool is_srgb,
                            bake_error *err) {
    if (!bake_image_create(copy, image->width, image->height, BAKE_MIN(image->channel_count, 4),
                           err)) {
        return false;
    }
    const size_t colours = copy->channel_count < 3 ? 1 : 3;
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        for (size_t c = 0; c < copy->channel_count; c++) {
            const float value = bake_texel(image, i, 0)[c];
            bake_texel(copy, i, 0)[c] = is_srgb && c < colours ? bake_from_srgb(value) : value;
        }
    }
    return true;
}

static bool upload_image(const play_file *file, bake_error *err) {
    const bake_table *table = &file->table;
    const bool is_srgb = play_is_srgb(file);
    const bool needs_copy = is_srgb || table->values.channel_count > 4;
    bake_image copy = {0};
    if (!check_size(BAKE_MAX(table->values.width, table->values.height), GL_MAX_TEXTURE_SIZE,
                    err) ||
        (needs_copy && !copy_for_upload(&copy, &table->values, is_srgb, err))) {
        return false;
    }
    const bake_image *image = needs_copy ? &copy : &table->values;
    assert(image->channel_count >= 1 && image->channel_count <= 4);
    const GLint format =
        format_of(table->is_integer, is_srgb ? 16 : table->depth, image->channel_count);
    upload(GL_TEXTURE_2D, 0, format, image);
    if (needs_copy || table->mip_count == 0) {
        glGenerateMipmap(GL_TEXTURE_2D);
    } else {
        for (uint32_t level = 1; level <= table->mip_count; level++) {
            upload(GL_TEXTURE_2D, (GLint)level, format, bake_table_level(table, level));
        }
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, (GLint)table->mip_count);
    }
    if (bake_table_find(table, "Y") == 0 || image->channel_count == 1) {
        const GLint grey[4] = {GL_RED, GL_RED, GL_RED,
                               image->channel_count > 1 ? GL_GREEN : GL_ONE};
        glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, grey);
    }
    bake_image_free(&copy);
    return play_gl_check(err);
}

static bool upload_cube(const play_cube *cube, bake_error *err) {
    if (!check_size(cube->levels[0].width, GL_MAX_CUBE_MAP_TEXTURE_SIZE, err)) {
        return false;
    }
    const GLint format = cube->depth < 16 ? GL_RGB9_E5 : format_of(false, cube->depth, 4);
    for (uint32_t level = 0; level < cube->level_count; level++) {
        const uint32_t size = cube->levels[level].width;
        for (uint32_t face = 0; face < 6; face++) {
            upload(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, (GLint)level, format,
                   &(bake_image){size, size, 3,
                                 bake_texel(&cube->levels[level], 0, (size_t)face * size)});
        }
    }
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MAX_LEVEL, (GLint)cube->level_count - 1);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    return play_gl_check(err);
}

/* Deletes a texture that could not be filled, so that its next use fails too. Returns false. */
static bool discard(GLuint *texture, const char *path, bake_error *err) {
    glDeleteTextures(1, texture);
    *texture = 0;
    return BAKE_FAIL_IN(err, path);
}

bool play_bind_image(play_file *file, bake_error *err) {
    return !play_bind_texture(&file->texture, GL_TEXTURE_2D, GL_REPEAT, GL_LINEAR_MIPMAP_LINEAR) ||
           upload_image(file, err) || discard(&file->texture, file->path, err);
}

bool play_bind_cube(play_cube *cube, const char *path, bake_error *err) {
    return !play_bind_texture(&cube->texture, GL_TEXTURE_CUBE_MAP, GL_CLAMP_TO_EDGE,
                              GL_LINEAR_MIPMAP_LINEAR) ||
           upload_cube(cube, err) || discard(&cube->texture, path, err);
}

void play_bind_table(GLuint *texture, const bake_image *table) {
    if (play_bind_texture(texture, GL_TEXTURE_2D, GL_CLAMP_TO_EDGE, GL_LINEAR)) {
        upload(GL_TEXTURE_2D, 0, format_of(false, 32, table->channel_count), table);
    }
}
