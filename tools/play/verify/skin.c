/* Checks that skin.vert poses a model and its occlusion as libbake does, by drawing each vertex to
 * a pixel of its own at several moments; and checks each term of skin.glsl. */
#include "core/error.h"
#include "core/image.h"
#include "tools/play/effects/character.h"
#include "tools/play/gl/frame.h"
#include "tools/play/verify/checks.h"

#include <stdlib.h>
#include <string.h>

/* posed.frag gives three outputs in turn: the position, the normal with ao, and the cap. */
enum { MOMENTS = 4, OUTPUTS = 3 };

typedef struct checking {
    play_verifier *verifier;
    play_character *character;
    play_moment moment;
    /* The mesh as libbake poses it. */
    bake_mesh mesh;
    /* The largest errors so far: of the positions, the normals, and the occlusion. */
    double errors[OUTPUTS];
} checking;

/* Returns a vertex's channel at the moment. The table has rows for the rest pose, then for each
 * blend shape, and then for each baked frame. */
static double baked_value(const checking *k, size_t index, size_t vertex, const char *name) {
    const bake_table *table = &play_vertex_bake(&k->verifier->stage->files)->table;
    const bake_rig *rig = &k->character->model.rig;
    const bake_rig_part *part = &rig->parts[index];
    const int channel = bake_table_find(table, name);
    size_t frames[2];
    double blend = 0;
    if (play_character_frames(frames, &blend, k->character, index, &k->moment)) {
        const size_t first = 1 + (size_t)part->shape_count;
        return (1 - blend) *
                   (double)bake_texel(&table->values, vertex, first + frames[0])[channel] +
               blend * (double)bake_texel(&table->values, vertex, first + frames[1])[channel];
    }
    const double plain = (double)bake_texel(&table->values, vertex, 0)[channel];
    double sum = plain;
    for (size_t s = 0; s < part->shape_count; s++) {
        sum += k->character->pose.values[rig->nodes[part->node].first_weight + s] *
               ((double)bake_texel(&table->values, vertex, 1 + s)[channel] - plain);
    }
    return sum;
}

static void compare(checking *k, size_t index, const bake_image *results, size_t output) {
    const play_stage *stage = k->verifier->stage;
    const play_limb *limb = &k->character->limbs[index];
    const bake_model *model = &k->character->model;
    for (size_t i = 0; i < limb->corner_count; i++) {
        const size_t v = model->mesh.indices[3 * (size_t)model->parts[index].first_triangle + i];
        const float *result =
            bake_texel(results, stage->geometry.indices[limb->first_corner + i], 0);
        const vec3 expected =
            output ? bake_mesh_normal(&k->mesh, v)
                   : play_into_ball(&stage->geometry, bake_mesh_position(&k->mesh, v));
        if (output == 0 || (output == 1 && model->parts[index].has_normals)) {
            k->errors[output] =
                play_worse(k->errors[output], vec3_length(vec3_sub(vec3_load(result), expected)));
        }
        if (output > 0 && play_vertex_bake(&stage->files)) {
            const double value = baked_value(k, index, v, output == 1 ? "ao" : "aperture");
            k->errors[2] =
                play_worse(k->errors[2], fabs((double)result[3] -
                                              bake_clamp(value, 0, output == 1 ? 1 : BAKE_PI / 2)));
        }
    }
}

static bool check_output(checking *k, const play_shot *shot, const play_canvas *canvas,
                         size_t output) {
    play_stage *stage = k->verifier->stage;
    const play_character *c = k->character;
    bake_image results = {0};
    bool ok = true;
    glClearBufferfv(GL_COLOR, 0, (const float[]){NAN, NAN, NAN, NAN});
    for (size_t i = 0; ok && i < c->model.part_count; i++) {
        ok = play_character_use(c, i, &k->moment, stage, shot, "posed.frag", k->verifier->err);
        if (ok) {
            play_set_float(stage, "u_is_probed", true);
            glUniform1i(play_uniform(&stage->programs, "u_third"), (GLint)output);
            play_character_draw(c, i, GL_POINTS);
        }
    }
    ok = ok && play_canvas_read(&results, canvas, k->verifier->err);
    for (size_t i = 0; ok && i < c->model.part_count; i++) {
        compare(k, i, &results, output);
    }
    bake_image_free(&results);
    return ok;
}

static bool verify_posing(play_verifier *verifier, play_character *character) {
    const play_stage *stage = verifier->stage;
    const play_geometry *g = &stage->geometry;
    const uint32_t side = (uint32_t)ceil(sqrt((double)g->vertex_count));
    checking k = {verifier, character};
    play_view view = *verifier->view;
    play_canvas canvas = {0};
    bool ok = bake_mesh_copy(&k.mesh, &character->model.rig.rest, verifier->err) &&
              play_canvas_create(&canvas, side, side, verifier->err);
    memcpy(k.mesh.origin, &g->origin, sizeof k.mesh.origin);
    for (size_t i = 0; ok && i < MOMENTS; i++) {
        ok = play_character_pose(&k.moment, character, stage, &view, verifier->err);
        bake_pose_mesh(&k.mesh, &character->pose);
        for (size_t output = 0; ok && output < OUTPUTS; output++) {
            ok = check_output(&k, &(play_shot){&view, side, side}, &canvas, output);
        }
        view.time_seconds +=
            BAKE_GOLDEN_TURNS * bake_rig_duration(&character->model.rig, k.moment.animation);
    }
    const char *const checks[OUTPUTS] = {"posed positions, in the model's radii", "posed normals",
                                         "posed ao and aperture"};
    /* Floats lose what lies far from the origin. */
    const double limits[OUTPUTS] = {
        1e-4 + 1e-6 * vec3_length(vec3_add(g->origin, g->centre)) / g->radius, 1e-3, 1e-4};
    for (size_t i = 0; ok && i < OUTPUTS - !play_vertex_bake(&stage->files); i++) {
        play_record(verifier, play_mesh_file(&stage->files)->path, checks[i], k.errors[i],
                    limits[i]);
    }
    play_canvas_free(&canvas);
    bake_mesh_free(&k.mesh);
    return ok;
}

/* Red gets only the diffuse light, green the light from behind, and blue both reflections. */
static void fill_skin(play_probe *probe) {
    for (size_t i = 0; i < 8; i++) {
        probe->in[i / 4][i % 4] = (float)play_random(probe, 0, i == 2 || i == 3 ? 0.5 : 1);
    }
    const vec3 colours = {(double)probe->in[0][0], (double)probe->in[0][1]};
    const double ao = (double)probe->in[1][0];
    const double edge = 1 - (double)probe->in[1][1];
    const double front = (double)probe->in[0][2] * (1 - pow(edge, 2));
    const double side = (double)probe->in[0][3] * pow(edge, 4);
    const double body = ao * colours.x * (1 - front - side);
    const double through = colours.y * pow(edge, 3);
    play_expect(probe,
                (vec3){body * (1 + colours.y * (1 - ao)), body * through, ao * (front + 2 * side)});
    probe->expected[3] = ao * edge;
}

bool play_verify_skin(play_verifier *verifier) {
    play_stage *stage = verifier->stage;
    if (play_mode_skin.fit(&stage->files) == PLAY_UNFIT) {
        return true;
    }
    const play_probing probing = {
        "skin.glsl", "each term",
        PLAY_PROBE(bake_skin(
            BakeSkin(a.xxx, a.yyy, a.z, a.w, b.x),
            BakeSkinLight(vec3(1, 0, 0), vec3(0, 0, 1), vec3(0, 0, 2), vec3(0, 1, 0)), b.y)),
        1e-5, fill_skin};
    play_character *character = play_character_of(stage, verifier->err);
    return character && play_probe_run(verifier, &probing) && verify_posing(verifier, character);
}
