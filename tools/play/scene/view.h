/* All that decides a picture, besides the files and its size. */
#ifndef BAKE_PLAY_VIEW_H
#define BAKE_PLAY_VIEW_H

#include "core/maths.h"
#include "tools/play/scene/mode.h"

#define PLAY_DEGREE (BAKE_PI / 180)
#define PLAY_ELEVATION_DEGREES 20.0

/* Azimuth runs from +z towards +x, and elevation up from the horizon. */
typedef struct play_camera {
    double azimuth_degrees, elevation_degrees;
    /* At 1 the whole model just fits. */
    double zoom;
    /* From the model's centre, in its radii. */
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
    uint32_t level;
    bool without_bake;
    /* Which of several images or cubes is shown. */
    size_t file_index;
    play_knobs knobs;
} play_view;

/* The knobs of every mode, for the lens and the colours. */
extern const play_knob play_camera_knobs[];

/* A mode's own knobs and then those; NULL past the last. */
const play_knob *play_mode_knob(const play_mode *mode, size_t index);

/* From the values of --camera and --light. */
bool play_camera_parse(play_camera *camera, const char *text, bake_error *err);
bool play_light_parse(play_light *light, const char *text, bake_error *err);

/* Each brings what is out of range to its nearest end. */
void play_camera_limit(play_camera *camera);
void play_light_limit(play_light *light);

/* The options that give this view. */
void play_view_print(bake_bytes *text, const play_view *view);

double play_view_knob(const play_view *view, const char *name);

vec3 play_direction(double azimuth_degrees, double elevation_degrees);
play_light play_light_towards(vec3 direction, double radius_degrees);

/* Where a light has gone after a time. A day is 24 seconds of a northern summer. */
play_light play_light_after(play_light light, double seconds);

/* How much room a model needs, from whatever azimuth it is seen. */
typedef struct play_framing {
    /* From its centre, for it to fit the picture's height at the default elevation. */
    double distance;
    /* About the y axis. */
    double radius;
} play_framing;

/* Start the framing zeroed. */
void play_framing_add(play_framing *framing, vec3 point);

typedef struct play_eye {
    vec3 position, right, up, forward;
    /* The tangents of half the field of view, across and up. */
    double tangents[2];
    /* To the target, to a plane just before the model, and to one as good as endlessly far. */
    double distance, near, far;
} play_eye;

play_eye play_eye_of(const play_view *view, play_framing framing, uint32_t width, uint32_t height);

#endif
