#include "tools/play/gl/context.h"

#include "core/error.h"

static bool open_window(play_context *context, uint32_t width, uint32_t height, bool visible,
                        bake_error *err) {
    if (glfwInit()) {
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
        glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
        glfwWindowHint(GLFW_VISIBLE, visible);
        context->window = glfwCreateWindow((int)width, (int)height, "bake-play", NULL, NULL);
    }
    if (!context->window) {
        const char *cause = NULL;
        glfwGetError(&cause);
        return BAKE_FAIL(err, UNSUPPORTED, "%s", cause ? cause : "no OpenGL 3.3");
    }
    glfwMakeContextCurrent(context->window);
    return true;
}

bool play_context_window(play_context *context, uint32_t width, uint32_t height, bake_error *err) {
    return open_window(context, width, height, true, err) ||
           BAKE_REWORD(err, "cannot open a window (%s); --screenshot and --verify need none",
                       err->message);
}

static bool open_surfaceless(play_context *context) {
    const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                                 3,
                                 EGL_CONTEXT_MINOR_VERSION,
                                 3,
                                 EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                 EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                 EGL_NONE};
    if (!epoxy_has_egl() ||
        !epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless")) {
        return false;
    }
    context->display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (!context->display || !eglInitialize(context->display, NULL, NULL) ||
        !eglBindAPI(EGL_OPENGL_API)) {
        return false;
    }
    context->egl =
        eglCreateContext(context->display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
    return context->egl &&
           eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, context->egl);
}

bool play_context_headless(play_context *context, bake_error *err) {
    return open_surfaceless(context) || open_window(context, 1, 1, false, err) ||
           BAKE_REWORD(err,
                       "no OpenGL 3.3 from surfaceless EGL, nor from a window (%s); Mesa gives it "
                       "without a GPU, in Debian's libegl-mesa0 and libgl1-mesa-dri",
                       err->message);
}

void play_context_close(play_context *context) {
    if (context->egl) {
        eglMakeCurrent(context->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(context->display, context->egl);
    }
    if (context->window) {
        glfwDestroyWindow(context->window);
    }
}
