#include "tools/play/window.h"

#include "tools/cli/progress.h"
#include "tools/play/gl/frame.h"
#include "tools/play/modes/modes.h"
#include "tools/play/overlay.h"

#include <stdio.h>
#include <string.h>

#define POLL_SECONDS 0.2

typedef struct viewer {
    play_player *player;
    play_frame frame;
    double pointer[2];
    play_drag drag;
    bool is_dragging, needs_drawing;
    /* The latest errors, or zeroed when all is well. */
    bake_error load_trouble, draw_trouble;
} viewer;

bool play_load(play_player *player, bake_error *err) {
    const play_mode *mode = player->controls.view.mode;
    play_stage *stage = NULL;
    play_watch_begin(&player->watch);
    const bool ok = play_stage_load(&stage, &player->sources, &player->watch.paths, err) &&
                    (!mode || play_mode_check(mode, &stage->files, err));
    play_watch_end(&player->watch);
    play_stage_free(ok ? player->stage : stage);
    player->stage = ok ? stage : player->stage;
    return ok;
}

/* Returns the window's viewer, and marks it as needing a new picture. */
static viewer *touch(GLFWwindow *window) {
    viewer *s = glfwGetWindowUserPointer(window);
    s->needs_drawing = true;
    return s;
}

static void on_refresh(GLFWwindow *window) {
    (void)touch(window);
}

static void on_resize(GLFWwindow *window, int width, int height) {
    (void)width;
    (void)height;
    (void)touch(window);
}

static void on_character(GLFWwindow *window, unsigned character) {
    play_player *player = touch(window)->player;
    if (character == 'q') {
        glfwSetWindowShouldClose(window, GLFW_TRUE);
    }
    play_controls_type(&player->controls, player->stage, character);
}

static void on_key(GLFWwindow *window, int key, int scancode, int action, int modifiers) {
    (void)scancode;
    (void)modifiers;
    const int right = (key == GLFW_KEY_RIGHT) - (key == GLFW_KEY_LEFT);
    const int down = (key == GLFW_KEY_DOWN) - (key == GLFW_KEY_UP);
    if (action != GLFW_RELEASE && (right || down)) {
        play_controls_arrow(&touch(window)->player->controls, right, down);
    }
    if (key == GLFW_KEY_ESCAPE) {
        glfwSetWindowShouldClose(window, GLFW_TRUE);
    }
}

static void on_button(GLFWwindow *window, int button, int action, int modifiers) {
    viewer *s = glfwGetWindowUserPointer(window);
    const bool pans = button == GLFW_MOUSE_BUTTON_MIDDLE || (modifiers & GLFW_MOD_SHIFT);
    s->is_dragging = action == GLFW_PRESS;
    s->drag = button == GLFW_MOUSE_BUTTON_RIGHT ? PLAY_MOVE_LIGHT : (pans ? PLAY_PAN : PLAY_ORBIT);
}

static void on_move(GLFWwindow *window, double x, double y) {
    viewer *s = glfwGetWindowUserPointer(window);
    int size[2];
    glfwGetWindowSize(window, &size[0], &size[1]);
    if (s->is_dragging && size[0] > 0 && size[1] > 0) {
        play_controls_drag(&touch(window)->player->controls, s->player->stage, s->drag,
                           (const double[]){x - s->pointer[0], y - s->pointer[1]}, size);
    }
    s->pointer[0] = x;
    s->pointer[1] = y;
}

static void on_scroll(GLFWwindow *window, double x, double y) {
    (void)x;
    play_controls_scroll(&touch(window)->player->controls, y);
}

static void listen(GLFWwindow *window, viewer *s) {
    glfwSetWindowUserPointer(window, s);
    glfwGetCursorPos(window, &s->pointer[0], &s->pointer[1]);
    glfwSetWindowRefreshCallback(window, on_refresh);
    glfwSetFramebufferSizeCallback(window, on_resize);
    glfwSetCharCallback(window, on_character);
    glfwSetKeyCallback(window, on_key);
    glfwSetMouseButtonCallback(window, on_button);
    glfwSetCursorPosCallback(window, on_move);
    glfwSetScrollCallback(window, on_scroll);
    glfwSwapInterval(1);
}

/* Keeps an error, and prints it unless it repeats the last one, as a failing draw would. */
static void note(bake_error *trouble, bool ok, const bake_error *err) {
    if (!ok && strcmp(trouble->message, err->message) != 0) {
        (void)fprintf(stderr, "bake-play: %s\n", err->message);
    }
    *trouble = ok ? (bake_error){""} : *err;
}

static bool draw(viewer *s, GLFWwindow *window, bake_error *err) {
    const play_player *p = s->player;
    int size[2];
    glfwGetFramebufferSize(window, &size[0], &size[1]);
    const play_shot shot = {&p->controls.view, (uint32_t)BAKE_MAX(size[0], 1),
                            (uint32_t)BAKE_MAX(size[1], 1)};
    const bool drawn = play_frame_draw(&s->frame, p->stage, &shot, 0, false, err);
    bake_bytes text = {0};
    if (!drawn) {
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        glClear(GL_COLOR_BUFFER_BIT);
    }
    if (!drawn || bake_error_cause(&s->load_trouble) != BAKE_ERROR_NONE) {
        bake_bytes_print(&text, "%s\n\n", drawn ? s->load_trouble.message : err->message);
    }
    play_controls_print(&text, &p->controls, p->stage);
    const bool ok = bake_bytes_check(&text, err) &&
                    play_overlay_draw(p->stage, &shot, (const char *)text.data, err) && drawn;
    bake_bytes_free(&text);
    glfwSwapBuffers(window);
    s->needs_drawing = false;
    return ok;
}

bool play_window_run(play_player *player, GLFWwindow *window, bake_error *err) {
    viewer s = {.player = player};
    play_controls *controls = &player->controls;
    controls->first_view = controls->view;
    listen(window, &s);
    const bool ok = draw(&s, window, err);
    double last_seconds = cli_seconds();
    double polled_seconds = last_seconds;
    while (ok && !glfwWindowShouldClose(window)) {
        const bool was_running = controls->is_running;
        glfwWaitEventsTimeout(was_running ? 0.001 : POLL_SECONDS);
        const double now = cli_seconds();
        if (was_running && controls->is_running) {
            controls->view.time_seconds += now - last_seconds;
            s.needs_drawing = true;
        }
        last_seconds = now;
        bake_error trouble;
        if (now >= polled_seconds + POLL_SECONDS) {
            polled_seconds = now;
            if (play_watch_poll(&player->watch)) {
                note(&s.load_trouble, play_load(player, &trouble), &trouble);
                s.needs_drawing = true;
            }
        }
        if (s.needs_drawing) {
            note(&s.draw_trouble, draw(&s, window, &trouble), &trouble);
        }
    }
    play_frame_free(&s.frame);
    return ok;
}
