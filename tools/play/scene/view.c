#include "tools/play/scene/view.h"

#include "core/error.h"
#include "jobs/values.h"

/* The tangent of half the field of view, on the picture's shorter side. */
#define LENS 0.36
#define LEAST_ZOOM 0.05
#define MOST_ZOOM 1000.0
#define MOST_OFFSET 100.0
#define LEAST_RADIUS_DEGREES 0.1

const play_knob play_camera_knobs[] = {{"defocus", {0}, 0, 1},
                                       {"focus", {0}, -2, 2},
                                       {"hue", {0}, -180, 180},
                                       {"saturation", {1}, 0, 2},
                                       {"brightness", {1}, 0, 2},
                                       {"contrast", {1}, 0, 2},
                                       {0}};

const play_knob *play_mode_knob(const play_mode *mode, size_t index) {
    size_t own = 0;
    while (mode->knobs && mode->knobs[own].name) {
        own++;
    }
    if (index < own) {
        return &mode->knobs[index];
    }
    return index - own + 1 < BAKE_COUNT_OF(play_camera_knobs) ? &play_camera_knobs[index - own]
                                                              : NULL;
}

void play_camera_limit(play_camera *c) {
    const vec3 t = c->target;
    *c = (play_camera){remainder(c->azimuth_degrees, 360),
                       bake_clamp(c->elevation_degrees, -90, 90),
                       bake_clamp(c->zoom, LEAST_ZOOM, MOST_ZOOM),
                       {bake_clamp(t.x, -MOST_OFFSET, MOST_OFFSET),
                        bake_clamp(t.y, -MOST_OFFSET, MOST_OFFSET),
                        bake_clamp(t.z, -MOST_OFFSET, MOST_OFFSET)}};
}

void play_light_limit(play_light *light) {
    *light = (play_light){remainder(light->azimuth_degrees, 360),
                          bake_clamp(light->elevation_degrees, -90, 90),
                          bake_clamp(light->radius_degrees, LEAST_RADIUS_DEGREES, 90)};
}

bool play_camera_parse(play_camera *camera, const char *text, bake_error *err) {
    double n[6] = {0, 0, 1};
    const size_t count = bake_read_numbers(n, 6, text);
    *camera = (play_camera){n[0], n[1], n[2], {n[3], n[4], n[5]}};
    play_camera_limit(camera);
    return ((count == 2 || count == 3 || count == 6) && camera->elevation_degrees == n[1] &&
            camera->zoom == n[2] &&
            fmax(fabs(n[3]), fmax(fabs(n[4]), fabs(n[5]))) <= MOST_OFFSET) ||
           BAKE_FAIL(err, USAGE,
                     "--camera takes AZ,EL[,ZOOM[,X,Y,Z]] with EL from -90 to 90, ZOOM from %g to "
                     "%g and X, Y and Z from -%g to %g, not '%s'",
                     LEAST_ZOOM, MOST_ZOOM, MOST_OFFSET, MOST_OFFSET, text);
}

bool play_light_parse(play_light *light, const char *text, bake_error *err) {
    double n[3] = {0, 0, (double)NAN};
    const size_t count = bake_read_numbers(n, 3, text);
    *light = (play_light){remainder(n[0], 360), n[1], n[2]};
    return (count >= 2 && fabs(n[1]) <= 90 &&
            (count == 2 || (n[2] >= LEAST_RADIUS_DEGREES && n[2] <= 90))) ||
           BAKE_FAIL(err, USAGE,
                     "--light takes AZ,EL[,RADIUS] with EL from -90 to 90 and RADIUS from %g to "
                     "90, not '%s'",
                     LEAST_RADIUS_DEGREES, text);
}

const play_knob *play_view_setting(const play_view *view, size_t index) {
    return &view->knobs
                .items[play_knobs_find(&view->knobs, play_mode_knob(view->mode, index)->name)];
}

double play_view_knob(const play_view *view, const char *name) {
    return view->knobs.items[play_knobs_find(&view->knobs, name)].value[0];
}

/* Rounds away the noise of arithmetic, and turns a negative zero into zero, for printing. */
static double tidy(double x) {
    return round(x * 1e6) / 1e6 + 0.0;
}

void play_view_print(bake_bytes *text, const play_view *view) {
    const play_camera *c = &view->camera;
    const play_light *l = &view->light;
    bake_bytes_print(text, "--mode %s --camera %g,%g,%g,%g,%g,%g", view->mode->name,
                     tidy(c->azimuth_degrees), tidy(c->elevation_degrees), c->zoom,
                     tidy(c->target.x), tidy(c->target.y), tidy(c->target.z));
    if (!isnan(l->azimuth_degrees)) {
        bake_bytes_print(text, " --light %g,%g", l->azimuth_degrees, l->elevation_degrees);
    }
    if (!isnan(l->radius_degrees)) {
        bake_bytes_print(text, ",%g", l->radius_degrees);
    }
    if (!isnan(view->exposure_stops)) {
        bake_bytes_print(text, " --exposure %g", view->exposure_stops);
    }
    bake_bytes_print(text, " --time %g --level %u%s", view->time_seconds, view->level,
                     view->without_bake ? " --no-bake" : "");
    for (size_t i = 0; play_mode_knob(view->mode, i); i++) {
        const play_knob *k = play_mode_knob(view->mode, i);
        const play_knob *now = play_view_setting(view, i);
        if (now->value[0] != k->value[0] ||
            (k->is_colour && (now->value[1] != k->value[1] || now->value[2] != k->value[2]))) {
            bake_bytes_print(text, " --set ");
            play_knob_print(text, now);
        }
    }
}

vec3 play_direction(double azimuth_degrees, double elevation_degrees) {
    const double azimuth = azimuth_degrees * PLAY_DEGREE;
    const double elevation = elevation_degrees * PLAY_DEGREE;
    return (vec3){cos(elevation) * sin(azimuth), sin(elevation), cos(elevation) * cos(azimuth)};
}

play_light play_light_towards(vec3 d, double radius_degrees) {
    return (play_light){atan2(d.x, d.z) / PLAY_DEGREE, atan2(d.y, hypot(d.x, d.z)) / PLAY_DEGREE,
                        radius_degrees};
}

/* The light turns about a celestial pole 62 degrees high. The pole is placed so that the light
 * starts in the east and rises first. */
play_light play_light_after(play_light light, double seconds) {
    const vec3 pole = play_direction(light.azimuth_degrees + 90, 62);
    const vec3 start = play_direction(light.azimuth_degrees, light.elevation_degrees);
    const vec3 arm = vec3_reject(start, pole);
    const double angle = 2 * BAKE_PI * remainder(seconds / 24, 1);
    const vec3 moved =
        vec3_madd(vec3_madd(start, arm, cos(angle) - 1), vec3_cross(arm, pole), sin(angle));
    return angle == 0 ? light : play_light_towards(moved, light.radius_degrees);
}

void play_framing_add(play_framing *framing, vec3 point) {
    const double radius = hypot(point.x, point.z);
    const vec3 back = play_direction(0, PLAY_ELEVATION_DEGREES);
    for (int side = -1; side <= 1; side += 2) {
        const vec3 turned = {0, point.y, side * radius};
        framing->distance =
            fmax(framing->distance,
                 vec3_dot(turned, back) + vec3_length(vec3_reject(turned, back)) / LENS);
    }
    framing->radius = fmax(framing->radius, radius);
}

play_eye play_eye_of(const play_view *view, play_framing framing, uint32_t width, uint32_t height) {
    const play_camera *c = &view->camera;
    const bool is_flat = view->mode->eye == PLAY_EYE_FLAT;
    const vec3 back =
        is_flat ? (vec3){0, 0, 1} : play_direction(c->azimuth_degrees, c->elevation_degrees);
    const vec3 right = play_direction((is_flat ? 0 : c->azimuth_degrees) + 90, 0);
    /* Inside a sky, zooming narrows the lens. */
    const double lens = view->mode->eye == PLAY_EYE_INSIDE ? 2 * LENS / c->zoom : LENS;
    const double across = lens * width / BAKE_MIN(width, height);
    const double fitting =
        fmax(fmax(framing.distance, framing.radius * hypot(1, across) / across), 1);
    const double distance = (is_flat ? 1 / lens : 1.05 * fitting) / c->zoom;
    const vec3 position = vec3_madd(c->target, back, distance);
    const double depth = vec3_dot(position, back);
    const double near = fmax(depth - 1.5, 0.01 * distance);
    return (play_eye){position,
                      right,
                      vec3_cross(back, right),
                      vec3_scale(back, -1),
                      {across, across * height / width},
                      distance,
                      near,
                      1000 * fmax(depth, distance)};
}
