/* A view is all that decides a picture besides the files and its size: the mode, the camera, the
 * light, the clock and the knobs. Lengths are in the model's radii, as it fills the unit ball. */
#ifndef BAKE_PLAY_VIEW_H
#define BAKE_PLAY_VIEW_H

#include "core/maths.h"
#include "tools/play/scene/mode.h"

#define PLAY_DEGREE (BAKE_PI / 180)

/* The camera's default elevation, at which the model is framed. */
#define PLAY_ELEVATION_DEGREES 20.0

/* Azimuth runs from +z towards +x, and elevation up from the horizon. */
typedef struct play_camera {
    double azimuth_degrees, elevation_degrees;
    /* At 1 the whole model just fits. */
    double zoom;
    /* The point looked at, from the model's centre. */
    vec3 target;
} play_camera;

/* Where a member is NaN, the files decide it. */
typedef struct play_light {
    double azimuth_degrees, elevation_degrees, radius_degrees;
} play_light;

typedef struct play_view {
    const play_mode *mode;
    play_camera camera;
    play_light light;
    /* NaN leaves it to the files. */
    double exposure_stops;
    double time_seconds;
    /* The mip level that is shown. */
    uint32_t level;
    bool without_bake;
    /* Which of several images or cubes is shown. */
    size_t file_index;
    play_knobs knobs;
} play_view;

/* The knobs that every mode has, for the lens and the colours. The last has no name. */
extern const play_knob play_camera_knobs[];

/* Returns a knob with its default value, counting a mode's own and then the camera's; or NULL. */
const play_knob *play_mode_knob(const play_mode *mode, size_t index);

/* These read the values of --camera and --light. A wrong one is a usage error. */
bool play_camera_parse(play_camera *camera, const char *text, bake_error *err);
bool play_light_parse(play_light *light, const char *text, bake_error *err);

/* These wrap the azimuth, and clamp the other members to their ranges. */
void play_camera_limit(play_camera *camera);
void play_light_limit(play_light *light);

/* Appends the command-line options that reproduce the view to `text`. */
void play_view_print(bake_bytes *text, const play_view *view);

/* Returns a knob with its value in the view. The index is one that play_mode_knob has a knob
 * for. */
const play_knob *play_view_setting(const play_view *view, size_t index);

/* Returns the value of a knob, which must exist: a number, or the index of a choice. */
double play_view_knob(const play_view *view, const char *name);

/* These convert from angles to a unit vector, and from a vector to a light's angles. */
vec3 play_direction(double azimuth_degrees, double elevation_degrees);
play_light play_light_towards(vec3 direction, double radius_degrees);

/* Returns where a light has gone after a time, as the sun does in a northern summer day of 24 s. */
play_light play_light_after(play_light light, double seconds);

/* How much room a model needs, from whatever azimuth it is seen. */
typedef struct play_framing {
    /* The distance at which the model fits the picture's height, from the default elevation. */
    double distance;
    /* The model's radius about the y axis. */
    double radius;
} play_framing;

/* Grows a framing, which starts zeroed, to hold a point. */
void play_framing_add(play_framing *framing, vec3 point);

typedef struct play_eye {
    vec3 position, right, up, forward;
    /* The tangents of half the field of view, across and up. */
    double tangents[2];
    /* The distances to the target, to a plane just before the model, and to a very far plane. */
    double distance, near, far;
} play_eye;

/* Returns the camera's place, axes and lens for a picture of this size in pixels. */
play_eye play_eye_of(const play_view *view, play_framing framing, uint32_t width, uint32_t height);

#endif
