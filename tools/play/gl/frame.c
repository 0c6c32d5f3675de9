#include "tools/play/gl/frame.h"

#include "core/error.h"
#include "core/image.h"

/* Every OpenGL 3.3 offers this many samples for a pixel. */
enum { SAMPLES = 4 };

static bool check_framebuffer(uint32_t width, uint32_t height, bake_error *err) {
    const bool is_whole = glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
    const bool has_error = !play_gl_check(err);
    if (has_error || !is_whole) {
        bake_error_set(
            err, has_error && bake_lacks_memory(err) ? BAKE_ERROR_NO_MEMORY : BAKE_ERROR_OVER_LIMIT,
            "this GPU cannot draw a picture of %ux%u", width, height);
    }
    return is_whole && !has_error;
}

static bool create_frame(play_frame *f, uint32_t width, uint32_t height, bake_error *err) {
    glGenTextures(1, &f->colour);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, f->colour);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, SAMPLES, GL_RGBA16F, (GLsizei)width,
                            (GLsizei)height, GL_TRUE);
    glGenTextures(1, &f->depth);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, f->depth);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, SAMPLES, GL_DEPTH_COMPONENT24,
                            (GLsizei)width, (GLsizei)height, GL_TRUE);
    glGenFramebuffers(1, &f->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, f->framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, f->colour, 0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, f->depth, 0);
    if (!check_framebuffer(width, height, err)) {
        return false;
    }
    f->width = width;
    f->height = height;
    return true;
}

void play_frame_free(play_frame *frame) {
    glDeleteFramebuffers(1, &frame->framebuffer);
    glDeleteTextures(1, &frame->colour);
    glDeleteTextures(1, &frame->depth);
    play_target_free(&frame->sharp);
    *frame = (play_frame){0};
}

static bool resolve(play_frame *frame, play_stage *stage, const play_shot *shot, GLuint target,
                    bool is_linear, bake_error *err) {
    const bool has_lens = play_view_knob(shot->view, "defocus") > 0;
    if (!play_use(stage, shot, (play_recipe){"screen.vert", "resolve.frag"}, err)) {
        return false;
    }
    play_use_texture(stage, "u_depth", 1, GL_TEXTURE_2D_MULTISAMPLE, frame->depth);
    play_use_texture(stage, "u_frame", 0, GL_TEXTURE_2D_MULTISAMPLE, frame->colour);
    if (has_lens) {
        play_target_begin(&frame->sharp, shot->width, shot->height, GL_CLAMP_TO_EDGE);
        play_set_float(stage, "u_is_linear", is_linear);
        play_draw_screen();
        if (!play_use(stage, shot, (play_recipe){"screen.vert", "defocus.frag"}, err)) {
            return false;
        }
        play_use_unit(stage, "u_picture", 0);
        play_target_end(&frame->sharp);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, target);
    play_set_float(stage, "u_is_linear", is_linear);
    play_draw_screen();
    return true;
}

bool play_frame_draw(play_frame *frame, play_stage *stage, const play_shot *shot, GLuint target,
                     bool is_linear, bake_error *err) {
    if (frame->width != shot->width || frame->height != shot->height) {
        play_frame_free(frame);
        if (!create_frame(frame, shot->width, shot->height, err)) {
            return false;
        }
    }
    glBindFramebuffer(GL_FRAMEBUFFER, frame->framebuffer);
    glViewport(0, 0, (GLsizei)shot->width, (GLsizei)shot->height);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    stage->drawn_face_count = 0;
    const bool drawn = shot->view->mode->draw(stage, shot, err);
    glDisable(GL_DEPTH_TEST);
    return drawn && resolve(frame, stage, shot, target, is_linear, err) && play_gl_check(err);
}

bool play_canvas_create(play_canvas *canvas, uint32_t width, uint32_t height, bake_error *err) {
    *canvas = (play_canvas){.width = width, .height = height};
    glGenRenderbuffers(1, &canvas->colour);
    glBindRenderbuffer(GL_RENDERBUFFER, canvas->colour);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32F, (GLsizei)width, (GLsizei)height);
    glGenFramebuffers(1, &canvas->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                              canvas->colour);
    glViewport(0, 0, (GLsizei)width, (GLsizei)height);
    return check_framebuffer(width, height, err);
}

bool play_canvas_read(bake_image *image, const play_canvas *canvas, bake_error *err) {
    if (!bake_image_create(image, canvas->width, canvas->height, 4, err)) {
        return false;
    }
    glBindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    glReadPixels(0, 0, (GLsizei)canvas->width, (GLsizei)canvas->height, GL_RGBA, GL_FLOAT,
                 image->texels);
    if (!play_gl_check(err)) {
        bake_image_free(image);
        return false;
    }
    return true;
}

void play_canvas_free(play_canvas *canvas) {
    glDeleteFramebuffers(1, &canvas->framebuffer);
    glDeleteRenderbuffers(1, &canvas->colour);
}

static void flip_rows(const bake_image *image) {
    for (size_t y = 0; y < image->height / 2; y++) {
        float *top = bake_texel(image, 0, y);
        float *bottom = bake_texel(image, 0, image->height - 1 - y);
        for (size_t i = 0; i < (size_t)image->width * image->channel_count; i++) {
            const float value = top[i];
            top[i] = bottom[i];
            bottom[i] = value;
        }
    }
}

bool play_screenshot(bake_image *image, play_stage *stage, const play_shot *shot, bool is_linear,
                     bake_error *err) {
    play_canvas canvas;
    play_frame frame = {0};
    const bool ok = play_canvas_create(&canvas, shot->width, shot->height, err) &&
                    play_frame_draw(&frame, stage, shot, canvas.framebuffer, is_linear, err) &&
                    play_canvas_read(image, &canvas, err);
    if (ok) {
        flip_rows(image);
    }
    play_frame_free(&frame);
    play_canvas_free(&canvas);
    return ok;
}
