/* Making a whole picture. A mode draws linear light into a multisampled frame, which is then
 * resolved for a screen, with optional depth of field. A canvas brings results back to the CPU. */
#ifndef BAKE_PLAY_FRAME_H
#define BAKE_PLAY_FRAME_H

#include "tools/play/gl/draw.h"
#include "tools/play/gl/target.h"

/* Start it zeroed. It grows and shrinks with the shots. */
typedef struct play_frame {
    GLuint framebuffer, colour, depth;
    uint32_t width, height;
    /* The picture before depth of field blurs it. */
    play_target sharp;
} play_frame;

/* Draws a shot into a framebuffer of its size: tone-mapped as sRGB, or as linear light. Fails if
 * the mode does, or if the GPU cannot draw a picture so large. */
bool play_frame_draw(play_frame *frame, play_stage *stage, const play_shot *shot, GLuint target,
                     bool is_linear, bake_error *err);
void play_frame_free(play_frame *frame);

/* A framebuffer of floats, to read results back from. */
typedef struct play_canvas {
    GLuint framebuffer, colour;
    uint32_t width, height;
} play_canvas;

/* Makes a canvas and binds it. Fails if the GPU has no room. Free the canvas even then. */
bool play_canvas_create(play_canvas *canvas, uint32_t width, uint32_t height, bake_error *err);

/* Allocates an RGBA image of the canvas, with the bottom row first. */
bool play_canvas_read(bake_image *image, const play_canvas *canvas, bake_error *err);
void play_canvas_free(play_canvas *canvas);

/* Allocates an RGBA image of a shot, with the top row first. Fails as play_frame_draw does. */
bool play_screenshot(bake_image *image, play_stage *stage, const play_shot *shot, bool is_linear,
                     bake_error *err);

#endif
