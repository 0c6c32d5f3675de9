#include "tools/play/gl/target.h"

void play_target_begin(play_target *target, uint32_t width, uint32_t height, GLint wrap) {
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &target->previous);
    glGetIntegerv(GL_VIEWPORT, target->viewport);
    if (!target->texture) {
        glGenTextures(1, &target->texture);
        glBindTexture(GL_TEXTURE_2D, target->texture);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16F, (GLsizei)width, (GLsizei)height, 0, GL_RGBA,
                     GL_FLOAT, NULL);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wrap);
        glGenFramebuffers(1, &target->framebuffer);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, target->texture, 0);
    glViewport(0, 0, (GLsizei)width, (GLsizei)height);
    glClear(GL_COLOR_BUFFER_BIT);
}

void play_target_end(const play_target *target) {
    const GLint *v = target->viewport;
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)target->previous);
    glViewport(v[0], v[1], v[2], v[3]);
    glBindTexture(GL_TEXTURE_2D, target->texture);
    glGenerateMipmap(GL_TEXTURE_2D);
}

void play_target_free(play_target *target) {
    if (target->texture) {
        glDeleteFramebuffers(1, &target->framebuffer);
        glDeleteTextures(1, &target->texture);
    }
}
