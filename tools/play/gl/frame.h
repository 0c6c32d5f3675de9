/* One picture: drawn with several samples a pixel in linear light, then made fit for a screen. */
#ifndef BAKE_PLAY_FRAME_H
#define BAKE_PLAY_FRAME_H

#include "tools/play/gl/draw.h"
#include "tools/play/gl/target.h"

/* Start it zeroed. It grows and shrinks with the shots. */
typedef struct play_frame {
    GLuint framebuffer, colour, depth;
    uint32_t width, height;
    /* For depth of field. */
    play_target sharp;
} play_frame;

/* Into a framebuffer of the shot's size: as sRGB, or as linear light that is not tone-mapped. */
bool play_frame_draw(play_frame *frame, play_stage *stage, const play_shot *shot, GLuint target,
                     bool is_linear, bake_error *err);
void play_frame_free(play_frame *frame);

/* A framebuffer of floats, to read results back from. */
typedef struct play_canvas {
    GLuint framebuffer, colour;
    uint32_t width, height;
} play_canvas;

/* Leaves it bound. Free it even after a failure. */
bool play_canvas_create(play_canvas *canvas, uint32_t width, uint32_t height, bake_error *err);

/* Makes an RGBA image, with the bottom row first. */
bool play_canvas_read(bake_image *image, const play_canvas *canvas, bake_error *err);
void play_canvas_free(play_canvas *canvas);

/* Makes an RGBA image of a shot, with the top row first. */
bool play_screenshot(bake_image *image, play_stage *stage, const play_shot *shot, bool is_linear,
                     bake_error *err);

#endif
