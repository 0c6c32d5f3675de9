/* Poses a character for a picture: turns the view's clock and knobs into the bones, shape weights
 * and baked frames that skin.vert takes. */
#include "core/error.h"
#include "tools/play/effects/character.h"

#include <stdlib.h>

/* The length of skin.vert's arrays of shapes. */
enum { MAX_SHAPES_AT_ONCE = 128 };

static bake_affine into_ball(const play_geometry *g, const bake_affine *m) {
    const double scale = 1 / g->radius;
    return (bake_affine){{vec3_scale(m->axes[0], scale), vec3_scale(m->axes[1], scale),
                          vec3_scale(m->axes[2], scale)},
                         play_into_ball(g, vec3_sub(m->translation, g->origin))};
}

static void store_rows(float rows[3][4], bake_affine m) {
    for (size_t column = 0; column < 4; column++) {
        const vec3 v = column < 3 ? m.axes[column] : m.translation;
        rows[0][column] = (float)v.x;
        rows[1][column] = (float)v.y;
        rows[2][column] = (float)v.z;
    }
}

static bool upload_bones(const play_character *c, const play_stage *stage, bake_error *err) {
    const bake_rig *rig = &c->model.rig;
    float(*rows)[3][4] = bake_alloc(rig->bone_count, sizeof *rows, err);
    if (!rows) {
        return false;
    }
    for (size_t i = 0; i < rig->bone_count; i++) {
        store_rows(rows[i], into_ball(&stage->geometry, &c->pose.matrices[rig->node_count + i]));
    }
    glBindTexture(GL_TEXTURE_2D, c->bones);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 3, (GLsizei)rig->bone_count, 0, GL_RGBA, GL_FLOAT,
                 (const void *)rows);
    free((void *)rows);
    return true;
}

/* Animation 0 is the default, so a file without animations may be asked for it. */
static bool choose(play_moment *moment, const bake_rig *rig, const play_view *view,
                   bake_error *err) {
    const double animation = play_view_knob(view, "animation");
    const double shape = play_view_knob(view, "shape");
    uint32_t shape_count = 0;
    for (size_t i = 0; i < rig->part_count; i++) {
        shape_count = BAKE_MAX(shape_count, rig->parts[i].shape_count);
    }
    *moment = (play_moment){
        animation < 0 || animation >= rig->animation_count ? BAKE_NO_INDEX : (uint32_t)animation,
        shape < 0 ? BAKE_NO_INDEX : (uint32_t)shape};
    const double duration = bake_rig_duration(rig, moment->animation);
    const double turns = duration > 0 ? view->time_seconds / duration : 0;
    moment->seconds = (turns - floor(turns)) * duration;
    if (animation >= fmax(rig->animation_count, 1)) {
        return BAKE_FAIL(err, UNSUPPORTED, "no animation %g; it has %u, which count from 0",
                         animation, rig->animation_count);
    }
    return shape < shape_count ||
           BAKE_FAIL(err, UNSUPPORTED, "no shape %g; it has %u, which count from 0", shape,
                     shape_count);
}

bool play_character_pose(play_moment *moment, play_character *character, const play_stage *stage,
                         const play_view *view, bake_error *err) {
    const bake_rig *rig = &character->model.rig;
    if (!choose(moment, rig, view, err)) {
        return BAKE_FAIL_IN(err, play_mesh_file(&stage->files)->path);
    }
    bake_pose_set(&character->pose, moment->animation, moment->seconds);
    for (size_t i = 0; moment->shape != BAKE_NO_INDEX && i < rig->node_count; i++) {
        for (size_t s = 0; s < rig->nodes[i].weight_count; s++) {
            character->pose.values[rig->nodes[i].first_weight + s] =
                s == moment->shape ? play_view_knob(view, "weight") : 0;
        }
    }
    return upload_bones(character, stage, err);
}

bool play_character_frames(size_t frames[2], double *blend, const play_character *character,
                           size_t part, const play_moment *moment) {
    const bake_gltf *gltf = &character->model.gltf;
    const json_t *primitive = bake_gltf_primitive(gltf, &character->model.rig.parts[part]);
    bake_clip clip;
    for (size_t i = 0, first = 0;
         moment->shape == BAKE_NO_INDEX && bake_gltf_clip(&clip, gltf, primitive, i);
         i++, first += clip.frame_count) {
        if (clip.animation == moment->animation) {
            const double place = bake_clamp(moment->seconds * clip.fps, 0, clip.frame_count - 1);
            frames[0] = first + (size_t)floor(place);
            frames[1] = first + (size_t)ceil(place);
            *blend = place - floor(place);
            return true;
        }
    }
    return false;
}

static const char *defines_for(bool has_shapes, bool has_frames, bool has_bones) {
    static const char *const defines[8] = {NULL,
                                           "#define SHAPES",
                                           "#define FRAMES",
                                           "#define SHAPES\n#define FRAMES",
                                           "#define BONES",
                                           "#define SHAPES\n#define BONES",
                                           "#define FRAMES\n#define BONES",
                                           "#define SHAPES\n#define FRAMES\n#define BONES"};
    return defines[has_shapes + 2 * has_frames + 4 * has_bones];
}

static bool set_shapes(const play_character *c, size_t index, const play_stage *stage,
                       bake_error *err) {
    const bake_rig_part *part = &c->model.rig.parts[index];
    const double *all = c->pose.values + c->model.rig.nodes[part->node].first_weight;
    GLint starts[MAX_SHAPES_AT_ONCE];
    float weights[MAX_SHAPES_AT_ONCE];
    GLint count = 0;
    for (size_t s = 0; s < part->shape_count; s++) {
        if (all[s] != 0 && count == MAX_SHAPES_AT_ONCE) {
            return BAKE_FAIL(err, OVER_LIMIT, "%s: blends more than %d shapes at once",
                             play_mesh_file(&stage->files)->path, count);
        }
        if (all[s] != 0) {
            starts[count] =
                (GLint)(c->limbs[index].first_shape + PLAY_SHAPE_TEXELS * s * part->vertex_count);
            weights[count++] = (float)all[s];
        }
    }
    glUniform1i(play_uniform(&stage->programs, "u_shape_count"), count);
    glUniform1iv(play_uniform(&stage->programs, "u_shape_starts"), count, starts);
    glUniform1fv(play_uniform(&stage->programs, "u_shape_weights"), count, weights);
    return true;
}

bool play_character_use(const play_character *character, size_t part, const play_moment *moment,
                        play_stage *stage, const play_shot *shot, const char *fragment_shader,
                        bake_error *err) {
    const play_character *c = character;
    const bake_rig_part *p = &c->model.rig.parts[part];
    const play_limb *limb = &c->limbs[part];
    const play_programs *programs = &stage->programs;
    size_t frames[2] = {0};
    double blend = 0;
    const bool has_frames = play_character_frames(frames, &blend, c, part, moment);
    const char *defines = defines_for(p->shape_count > 0, has_frames, p->influence_count > 0);
    if (!play_use(stage, shot, (play_recipe){"skin.vert", fragment_shader, defines}, err)) {
        return false;
    }
    play_use_texture(stage, "u_rig", 2, GL_TEXTURE_BUFFER, c->rig);
    play_use_texture(stage, "u_bones", 3, GL_TEXTURE_2D, c->bones);

    const bake_affine placement = bake_pose_matrix(&c->pose, p, 0);
    float rows[3][4];
    store_rows(rows, into_ball(&stage->geometry, &placement));
    glUniformMatrix4x3fv(play_uniform(programs, "u_placement"), 1, GL_TRUE, rows[0]);
    glUniform1i(play_uniform(programs, "u_first_influence"), (GLint)limb->first_influence);
    glUniform1i(play_uniform(programs, "u_influence_sets"), (GLint)p->influence_count / 4);
    const size_t frame_size = (size_t)PLAY_FRAME_TEXELS * p->vertex_count;
    glUniform2i(play_uniform(programs, "u_frame_starts"),
                (GLint)(limb->first_frame + frames[0] * frame_size),
                (GLint)(limb->first_frame + frames[1] * frame_size));
    play_set_float(stage, "u_frame_blend", blend);
    return set_shapes(c, part, stage, err);
}

void play_character_draw(const play_character *character, size_t part, GLenum primitive) {
    const play_limb *limb = &character->limbs[part];
    play_buffers_draw_range(&character->mesh, primitive, limb->first_corner, limb->corner_count);
}
