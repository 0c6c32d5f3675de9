#include "tools/play/controls.h"

#include "tools/play/modes/modes.h"

#include <stdio.h>

static const char help[] = "drag\torbit\n"
                           "shift or middle drag\tpan\n"
                           "wheel\tzoom\n"
                           "right drag\tmove the light\n"
                           "< >\tthe light's size\n"
                           "m M\tmode\n"
                           "b\twith or without the bake\n"
                           "- +\texposure\n"
                           "[ ]\tmip level\n"
                           "n\tnext image or cube\n"
                           "arrows\tchoose and change a setting\n"
                           "space\trun or stop the clock\n"
                           "r\treset the view\n"
                           "p\tprint the view's options\n"
                           "h\thide this help\n"
                           "q\tquit\n\n";

/* Fixes the light where the clock has brought it, so that the user can change it from there. */
static play_light *hold_light(play_controls *controls, const play_stage *stage) {
    controls->view.light = play_light_of(&controls->view, &stage->lighting);
    controls->view.time_seconds *= controls->view.mode->moves_model;
    return &controls->view.light;
}

static void print_options(const play_view *view) {
    bake_bytes text = {0};
    play_view_print(&text, view);
    if (!text.failed) {
        (void)puts((const char *)text.data);
        (void)fflush(stdout);
    }
    bake_bytes_free(&text);
}

void play_controls_type(play_controls *controls, const play_stage *stage, uint32_t character) {
    play_view *view = &controls->view;
    const int sign =
        character == 'M' || character == '-' || character == '[' || character == '<' ? -1 : 1;
    const play_mode *mode = view->mode;
    switch (character) {
    case 'm':
    case 'M':
        view->mode = play_mode_after(mode, sign, &stage->files);
        controls->knob_index = 0;
        break;
    case '-':
    case '+':
    case '=':
        view->exposure_stops = bake_clamp(play_exposure_of(view, stage) + 0.5 * sign, -64, 64);
        break;
    case '[':
    case ']':
        view->level = (uint32_t)bake_clamp((double)view->level + sign, 0, BAKE_MAX_LEVELS - 1);
        break;
    case '<':
    case '>':
        hold_light(controls, stage)->radius_degrees *= exp2(0.5 * sign);
        play_light_limit(&view->light);
        break;
    case 'b':
        view->without_bake = !view->without_bake;
        break;
    case 'n':
        view->file_index++;
        break;
    case ' ':
        controls->is_running = !controls->is_running;
        break;
    case 'r':
        *view = controls->first_view;
        view->mode = mode;
        break;
    case 'p':
        print_options(view);
        break;
    case 'h':
    case '?':
        controls->shows_help = !controls->shows_help;
        break;
    default:
        break;
    }
}

void play_controls_arrow(play_controls *controls, int right, int down) {
    play_view *view = &controls->view;
    int count = 1;
    while (play_mode_knob(view->mode, (size_t)count)) {
        count++;
    }
    controls->knob_index = (size_t)(((int)controls->knob_index + down + count) % count);
    const char *name = play_mode_knob(view->mode, controls->knob_index)->name;
    play_knob_turn(&view->knobs.items[play_knobs_find(&view->knobs, name)], right);
}

void play_controls_drag(play_controls *controls, const play_stage *stage, play_drag drag,
                        const double move[2], const int size[2]) {
    play_view *view = &controls->view;
    const play_eye eye =
        play_eye_of(view, stage->geometry.framing, (uint32_t)size[0], (uint32_t)size[1]);
    const double degrees = 180.0 / size[1];
    if (drag == PLAY_MOVE_LIGHT) {
        play_light *light = hold_light(controls, stage);
        light->azimuth_degrees += move[0] * degrees;
        light->elevation_degrees -= move[1] * degrees / 2;
        play_light_limit(light);
        controls->is_running = controls->is_running && view->mode->moves_model;
    } else if (drag == PLAY_PAN || view->mode->eye == PLAY_EYE_FLAT) {
        const double reach = 2 * eye.distance * eye.tangents[1] / size[1];
        view->camera.target = vec3_madd(vec3_madd(view->camera.target, eye.right, -move[0] * reach),
                                        eye.up, move[1] * reach);
    } else {
        /* From inside a sky the rate follows the lens, so that the sky stays under the pointer. */
        const double rate = view->mode->eye == PLAY_EYE_INSIDE
                                ? -degrees * atan(eye.tangents[1]) / (BAKE_PI / 2)
                                : degrees;
        view->camera.azimuth_degrees -= move[0] * rate;
        view->camera.elevation_degrees += move[1] * rate;
    }
    play_camera_limit(&view->camera);
}

void play_controls_scroll(play_controls *controls, double notches) {
    controls->view.camera.zoom *= exp2(notches / 4);
    play_camera_limit(&controls->view.camera);
}

void play_controls_print(bake_bytes *text, const play_controls *controls, const play_stage *stage) {
    const play_view *view = &controls->view;
    const play_mode *mode = view->mode;
    bake_bytes_print(text, "%s", controls->shows_help ? help : "");
    for (size_t i = 0; controls->shows_help && play_mode_knob(mode, i); i++) {
        bake_bytes_print(text, "%s", i == controls->knob_index ? "> " : "   ");
        play_knob_print(text, play_view_setting(view, i));
        bake_bytes_print(text, play_mode_knob(mode, i + 1) ? "\n" : "\n\n");
    }
    bake_bytes_print(text, "%s   exposure %+g   level %u", mode->name,
                     play_exposure_of(view, stage), view->level);
    if (!controls->shows_help) {
        bake_bytes_print(text, "   ");
        play_knob_print(text, play_view_setting(view, controls->knob_index));
    }
    if (stage->drawn_face_count) {
        bake_bytes_print(text, "   %zu faces", stage->drawn_face_count);
    }
    if (mode->shown) {
        const play_file *file = play_files_pick(&stage->files, mode->shown, view->file_index);
        bake_bytes_print(text, "   %s", file ? file->path : "");
    }
    bake_bytes_print(text, "%s%s", view->without_bake ? "   without the bake" : "",
                     controls->shows_help ? "" : "   h: help");
}
