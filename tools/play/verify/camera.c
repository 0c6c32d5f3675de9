/* Checks the shaders that finish a picture: that depth of field is a thin lens's and averages over
 * its circle, and that the colour matrix equals its four steps done in turn. */
#include "tools/play/verify/checks.h"

/* A point out of focus has its image off the film. Expects the radius of its cone at the film. */
static void fill_confusion(play_probe *probe) {
    const double aperture = play_random(probe, 0.01, 0.1);
    const double focal_length = play_random(probe, 0.02, 0.2);
    const double near = play_random(probe, 0.3, 1);
    const double far = play_random(probe, 20, 1000);
    const double focus = play_random(probe, near, 20);
    const double distance = play_random(probe, near, 20);
    const double film = 1 / (1 / focal_length - 1 / focus);
    const double image = 1 / (1 / focal_length - 1 / distance);
    const double film_height = focal_length * play_random(probe, 0.3, 1.5);
    play_put(probe, 0, (vec3){aperture, focus, near}, far);
    probe->in[1][0] = (float)(film_height / 2 / film);
    probe->in[1][1] = (float)(far * (distance - near) / (distance * (far - near)));
    probe->expected[0] = aperture / 2 * (film - image) / image / film_height;
}

static void fill_defocus(play_probe *probe) {
    play_expect(probe, play_put_disc(probe, PLAY_PATTERN_ALPHA));
    probe->in[1][0] = (float)play_random(probe, 0, 1);
}

static void fill_matrix(play_probe *probe) {
    double n[4];
    for (size_t i = 0; i < 4; i++) {
        n[i] = i ? play_random(probe, 0, 2) : play_random(probe, -BAKE_PI, BAKE_PI);
        probe->in[1][i] = (float)n[i];
        probe->in[0][i] = (float)play_random(probe, 0, 1);
    }
    const vec3 white = {1, 1, 1};
    const vec3 given = vec3_load(probe->in[0]);
    const vec3 chroma = vec3_reject(given, vec3_unit(white));
    vec3 c = vec3_madd(vec3_madd(given, chroma, cos(n[0]) - 1),
                       vec3_cross(vec3_unit(white), chroma), sin(n[0]));
    /* The weights are Rec. 709's for luminance. */
    const vec3 grey = vec3_scale(white, vec3_dot(c, (vec3){0.2126, 0.7152, 0.0722}));
    c = vec3_scale(vec3_madd(grey, vec3_sub(c, grey), n[1]), n[2]);
    const vec3 middle = vec3_scale(white, (double)probe->in[0][3]);
    play_expect(probe, vec3_madd(middle, vec3_sub(c, middle), n[3]));
}

bool play_verify_camera(play_verifier *verifier) {
    const GLuint pattern = play_pattern_create();
    const play_probing probings[] = {
        {"depth_of_field.glsl", "the circle of confusion",
         PLAY_PROBE_FLOAT(dot(bake_confusion_terms(a.x, a.y, a.z, a.w, b.x), vec2(b.y, 1.0))), 1e-5,
         fill_confusion},
        {"depth_of_field.glsl", "the mean over it",
         PLAY_PROBE_VEC3(bake_defocus(u_image, a.xy, b.x)), PLAY_DISC_LIMIT, fill_defocus,
         .texture = pattern},
        {"color_matrix.glsl", "the four steps",
         PLAY_PROBE_VEC3(bake_color_matrix(b.x, b.y, b.z, b.w, a.w) * vec4(a.xyz, 1.0)), 1e-3,
         fill_matrix}};
    const bool ok = play_probe_all(verifier, probings, BAKE_COUNT_OF(probings));
    glDeleteTextures(1, &pattern);
    return ok;
}
