#include "tools/play/gl/target.h"

#include "tools/play/gl/textures.h"

void play_target_enter(play_target *target, uint32_t width, uint32_t height) {
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &target->previous);
    glGetIntegerv(GL_VIEWPORT, target->viewport);
    if (!target->framebuffer) {
        glGenFramebuffers(1, &target->framebuffer);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glViewport(0, 0, (GLsizei)width, (GLsizei)height);
}

void play_target_leave(const play_target *target) {
    const GLint *v = target->viewport;
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)target->previous);
    glViewport(v[0], v[1], v[2], v[3]);
}

void play_target_begin(play_target *target, uint32_t width, uint32_t height, GLint wrap) {
    play_target_enter(target, width, height);
    if (!target->texture) {
        (void)play_bind_texture(&target->texture, GL_TEXTURE_2D, wrap, GL_LINEAR_MIPMAP_LINEAR);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16F, (GLsizei)width, (GLsizei)height, 0, GL_RGBA,
                     GL_FLOAT, NULL);
    }
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, target->texture, 0);
    glClear(GL_COLOR_BUFFER_BIT);
}

void play_target_end(const play_target *target) {
    play_target_leave(target);
    glBindTexture(GL_TEXTURE_2D, target->texture);
    glGenerateMipmap(GL_TEXTURE_2D);
}

void play_target_free(play_target *target) {
    glDeleteFramebuffers(1, &target->framebuffer);
    glDeleteTextures(1, &target->texture);
}
