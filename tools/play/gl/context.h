/* An OpenGL 3.3 core context, in a GLFW window or without a display. The second kind lets
 * screenshots and --verify run on a server, with Mesa's software renderer if there is no GPU. */
#ifndef BAKE_PLAY_CONTEXT_H
#define BAKE_PLAY_CONTEXT_H

#include <bake/core.h>

/* Epoxy must come before GLFW, which would otherwise include the system's own OpenGL header. */
#include <epoxy/egl.h>
#include <epoxy/gl.h>

#include <GLFW/glfw3.h>

/* Start it zeroed, and close it even after a failure. */
typedef struct play_context {
    GLFWwindow *window;

    EGLDisplay display;
    EGLContext egl;
} play_context;

/* Opens a window of this size, and makes its context current. The error gives GLFW's reason. */
bool play_context_window(play_context *context, uint32_t width, uint32_t height, bake_error *err);

/* Makes a context current through surfaceless EGL, or failing that in a hidden window. */
bool play_context_headless(play_context *context, bake_error *err);

/* Destroys the context. The driver stays loaded, or its globals would look like leaks. */
void play_context_close(play_context *context);

#endif
