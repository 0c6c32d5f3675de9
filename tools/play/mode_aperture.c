/* Ambient aperture lighting: a moving sun of any size, and the sky, through each point's cap. */
#include "core/error.h"
#include "tools/play/mode.h"
#include "tools/play/probes.h"
#include "tools/play/visibility.h"

/* The choices of the knob. */
typedef enum visibility { FINEST, ONE_CAP, CAPS, HARMONICS } visibility;

static visibility finest(const play_files *files) {
    if (play_has_caps(files)) {
        return CAPS;
    }
    return play_has_visibility_harmonics(files) ? HARMONICS : ONE_CAP;
}

static play_fit fit(const play_files *files) {
    const bool has_map = files->with_role[PLAY_APERTURE] != NULL;
    if (!has_map && !play_vertex_bake(files)) {
        return PLAY_UNFIT;
    }
    return play_mesh_file(files) &&
                   (has_map || files->with_role[PLAY_SUN] || finest(files) != ONE_CAP)
               ? PLAY_CALLED_FOR
               : PLAY_POSSIBLE;
}

static bool draw_per_vertex(play_stage *stage, const play_shot *shot, visibility kind,
                            bake_error *err) {
    const play_files *files = &stage->files;
    if (kind == CAPS ? !play_has_caps(files) : !play_has_visibility_harmonics(files)) {
        return BAKE_FAIL(err, UNSUPPORTED, "that visibility needs vertices from bake-ao %s",
                         kind == CAPS ? "--apertures" : "--harmonics");
    }
    GLuint *buffer = play_mode_state(stage, &play_mode_aperture, sizeof *buffer, err);
    const play_recipe recipe = {"visibility.vert", "aperture.frag",
                                kind == CAPS ? "#define PER_VERTEX"
                                             : "#define PER_VERTEX\n#define HARMONICS"};
    if (!buffer || (!*buffer && !play_visibility_upload(buffer, stage, err)) ||
        !play_use(stage, shot, recipe, err)) {
        return false;
    }
    return play_draw_mesh(stage, shot->view, err) &&
           play_draw_background(stage, shot, "day.frag", err);
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    const visibility chosen = (visibility)play_view_knob(shot->view, "visibility");
    const visibility kind = chosen == FINEST ? finest(&stage->files) : chosen;
    return kind == ONE_CAP || shot->view->without_bake
               ? play_draw_scene(stage, shot, "aperture.frag", "day.frag", err)
               : draw_per_vertex(stage, shot, kind, err);
}

static void release(void *buffer) {
    glDeleteBuffers(1, buffer);
}

/* Lights from the sun's size to a hemisphere, most of them on the aperture's rim. */
static void fill_light(play_probe *probe, const void *context) {
    const bake_overlap method = *(const bake_overlap *)context;
    const vec3 axis = play_random_direction(probe, 1);
    const vec3 side = vec3_unit(vec3_cross(axis, play_random_direction(probe, 2)));
    const vec3 tilted = vec3_unit(vec3_madd(axis, play_random_direction(probe, 0), 0.7));
    const double open = play_random(probe, 0.01, BAKE_PI / 2);
    const double size = BAKE_PI / 2 * exp2(play_random(probe, -8.4, 0));
    const double apart = fmax(open, size) + fmin(open, size) * play_random(probe, -1.5, 1.5);
    const vec3 normal = play_put_cap(probe, 0, (bake_cap){tilted, 0}).axis;
    const bake_cap aperture = play_put_cap(probe, 1, (bake_cap){axis, open});
    const bake_cap light = play_put_cap(
        probe, 2, (bake_cap){vec3_madd(vec3_scale(axis, cos(apart)), side, sin(apart)), size});
    const bake_aperture_weights weights = bake_aperture_light(method, normal, aperture, light);
    const double area = bake_cap_area(fmin(open, size));
    probe->in[3][0] = (float)area;
    probe->expected[0] = bake_cap_overlap(method, aperture.radius_radians, light.radius_radians,
                                          vec3_angle(aperture.axis, light.axis)) /
                         area;
    probe->expected[1] = weights.light * BAKE_PI / area;
    probe->expected[2] = weights.sky;
}

static void fill_ball(play_probe *probe, const void *context) {
    (void)context;
    const vec3 direction = play_random_direction(probe, 0);
    const double distance = play_random(probe, 0.1, 100);
    const double radius = play_random(probe, 0, 1.5);
    (void)play_put_cap(probe, 0,
                       (bake_cap){vec3_scale(direction, distance), distance * sin(radius)});
    play_expect(probe, direction);
    probe->expected[3] = radius;
}

/* A GPU may have angles wrong by 1e-5, and the sun is only 0.005 across. */
#define LIMIT 0.01

static bool verify(play_verifier *verifier) {
    static const bake_overlap methods[] = {BAKE_OVERLAP_EXACT, BAKE_OVERLAP_SMOOTHSTEP};
    const play_file *caps = verifier->stage->files.with_role[PLAY_CAPS];
    const play_probing probings[] = {
        {"aperture.glsl", "exact overlap and its light, as a part of the smaller cap",
         PLAY_PROBE(probed_light(bake_cap_overlap(b, c))), LIMIT, fill_light, &methods[0]},
        {"aperture.glsl", "smoothstep overlap and its light, likewise",
         PLAY_PROBE(probed_light(bake_cap_overlap_smoothstep(b, c))), LIMIT, fill_light,
         &methods[1]},
        {"aperture.glsl", "the table's overlap and its light, likewise",
         PLAY_PROBE(probed_light(bake_cap_overlap_table(u_caps, b, c))),
         LIMIT + (caps ? 2 / pow(caps->table.values.width - 1, 2) + exp2(-(double)caps->table.depth)
                       : 0),
         fill_light, &methods[0]},
        {"aperture.glsl", "a ball's cap", PLAY_PROBE(bake_ball_cap(a.xyz, a.w)), 0.001, fill_ball}};
    bool ok = true;
    for (size_t i = 0; ok && i < BAKE_COUNT_OF(probings); i++) {
        ok = play_probe_run(verifier, &probings[i]);
    }
    return ok && play_verify_visibility(verifier);
}

const play_mode play_mode_aperture = {
    .name = "aperture",
    .needs = "a map from bake-ao --aperture, or a bake per vertex",
    .is_animated = true,
    .knobs = (const play_knob[]){{"overlap", .choices = "exact|smoothstep"},
                                 {"visibility", .choices = "finest|cap|caps|harmonics"},
                                 PLAY_ALBEDO_KNOB,
                                 {0}},
    .fit = fit,
    .draw = draw,
    .verify = verify,
    .release = release};
