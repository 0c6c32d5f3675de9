/* An OpenGL 3.3 core context, with a window or without. */
#ifndef BAKE_PLAY_CONTEXT_H
#define BAKE_PLAY_CONTEXT_H

#include <bake/core.h>

/* Before GLFW, which would otherwise bring in the system's own header. */
#include <epoxy/egl.h>
#include <epoxy/gl.h>

#include <GLFW/glfw3.h>

/* Start it zeroed, and close it even after a failure. */
typedef struct play_context {
    GLFWwindow *window;

    EGLDisplay display;
    EGLContext egl;
} play_context;

bool play_context_window(play_context *context, uint32_t width, uint32_t height, bake_error *err);

/* Through EGL, which needs no display; or failing that, in a hidden window. */
bool play_context_headless(play_context *context, bake_error *err);

/* Leaves the driver loaded: unloading it would make its globals look like leaks. */
void play_context_close(play_context *context);

#endif
