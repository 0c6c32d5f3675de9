#include "tools/play/gl/draw.h"

#include <stdio.h>
#include <string.h>

/* Each map has the texture unit of its role. Samplers of two types may never share a unit. */
enum {
    UNIT_SKY = PLAY_MAP_ROLES,
    UNIT_SPECULAR,
    UNIT_DIFFUSE,
    UNIT_SHEEN,
    UNIT_OLD,
    UNIT_LUTS,
    UNIT_OWN = UNIT_LUTS + PLAY_LUTS
};

static GLint location(const play_stage *stage, const char *name) {
    return play_uniform(&stage->programs, name);
}

void play_set_float(const play_stage *stage, const char *name, double value) {
    glUniform1f(location(stage, name), (float)value);
}

void play_set_vec3(const play_stage *stage, const char *name, vec3 value) {
    glUniform3f(location(stage, name), (float)value.x, (float)value.y, (float)value.z);
}

/* Returns whether the program uses the sampler. */
static bool use_unit(const play_stage *stage, const char *sampler, GLint unit) {
    glActiveTexture((GLenum)(GL_TEXTURE0 + unit));
    glUniform1i(location(stage, sampler), unit);
    return location(stage, sampler) >= 0;
}

void play_use_unit(const play_stage *stage, const char *sampler, GLint unit) {
    (void)use_unit(stage, sampler, UNIT_OWN + unit);
}

void play_use_texture(const play_stage *stage, const char *sampler, GLint unit, GLenum target,
                      GLuint texture) {
    play_use_unit(stage, sampler, unit);
    glBindTexture(target, texture);
}

double play_exposure_of(const play_view *view, const play_stage *stage) {
    const double usual = view->mode->shows_data ? 0 : stage->lighting.exposure_stops;
    return isnan(view->exposure_stops) ? usual : view->exposure_stops;
}

static void set_view(const play_stage *stage, const play_shot *shot) {
    const play_eye eye =
        play_eye_of(shot->view, stage->geometry.framing, shot->width, shot->height);
    play_set_vec3(stage, "u_eye", eye.position);
    play_set_vec3(stage, "u_right", eye.right);
    play_set_vec3(stage, "u_up", eye.up);
    play_set_vec3(stage, "u_forward", eye.forward);
    glUniform4f(location(stage, "u_lens"), (float)eye.tangents[0], (float)eye.tangents[1],
                (float)eye.near, (float)eye.far);
    glUniform2f(location(stage, "u_size"), (float)shot->width, (float)shot->height);
    play_set_float(stage, "u_exposure", exp2(play_exposure_of(shot->view, stage)));
    play_set_float(stage, "u_focus_distance",
                   fmax(eye.distance + play_view_knob(shot->view, "focus"), eye.near));
    play_set_float(stage, "u_level", shot->view->level);
    play_set_float(stage, "u_shows_data", shot->view->mode->shows_data);
}

static void set_knobs(const play_stage *stage, const play_knobs *knobs) {
    for (const play_knob *k = knobs->items; k < knobs->items + knobs->count; k++) {
        char name[64];
        (void)snprintf(name, sizeof name, "u_%s", k->name);
        for (char *dash = strchr(name, '-'); dash; dash = strchr(dash, '-')) {
            *dash = '_';
        }
        if (k->is_colour) {
            play_set_vec3(stage, name, (vec3){k->value[0], k->value[1], k->value[2]});
        } else {
            play_set_float(stage, name, k->value[0]);
        }
    }
}

/* Binds a map, or NULL for none, and tells the shader its form: whether it is there, is packed in
 * integers, is in object space, and has green pointing down. */
static bool set_map(const play_stage *stage, const play_view *view, play_role role, play_file *file,
                    bake_error *err) {
    char name[64];
    (void)snprintf(name, sizeof name, "u_%s_map", play_role_name(role));
    if (!use_unit(stage, name, (GLint)role)) {
        return true;
    }
    const bake_label *label = file ? &file->table.label : &(bake_label){{0}};
    (void)snprintf(name, sizeof name, "u_%s_form", play_role_name(role));
    glUniform4i(location(stage, name), file != NULL, file && file->table.is_integer,
                bake_label_says(label, "space", "object"), bake_label_says(label, "green", "down"));
    if (!file) {
        glBindTexture(GL_TEXTURE_2D, 0);
        return true;
    }
    if (!play_bind_image(file, err)) {
        return false;
    }
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD,
                    view->mode->shows_data ? (float)view->level : 0);
    return true;
}

static bool set_surface(play_stage *stage, const play_view *view, bake_error *err) {
    play_set_float(stage, "u_with_bake", !view->without_bake);
    play_set_float(stage, "u_has_vertex_bake", play_vertex_bake(&stage->files) != NULL);
    bool ok = true;
    for (play_role role = 0; ok && role < (play_role)PLAY_MAP_ROLES; role++) {
        ok = set_map(
            stage, view, role,
            role == PLAY_BENT ? play_bent_map(&stage->files) : stage->files.with_role[role], err);
    }
    return ok;
}

static bool set_cube(const play_stage *stage, const char *sampler, GLint unit, play_cube *cube,
                     bake_error *err) {
    const char *path = "the sky";
    for (size_t i = 0; i < stage->files.count; i++) {
        path = &stage->files.items[i].cube == cube ? stage->files.items[i].path : path;
    }
    return !use_unit(stage, sampler, unit) || play_bind_cube(cube, path, err);
}

static bool set_lighting(play_stage *stage, const play_view *view, bake_error *err) {
    play_lighting *l = &stage->lighting;
    const play_light light = play_light_of(view, l);
    const vec3 towards = play_direction(light.azimuth_degrees, light.elevation_degrees);
    const double turn = (light.azimuth_degrees - l->key.azimuth_degrees) * PLAY_DEGREE;
    glUniform4f(location(stage, "u_light"), (float)towards.x, (float)towards.y, (float)towards.z,
                (float)(light.radius_degrees * PLAY_DEGREE));
    glUniform2f(location(stage, "u_sky_turn"), (float)cos(turn), (float)sin(turn));
    play_set_vec3(stage, "u_sun_irradiance", l->sun_irradiance);
    play_set_float(stage, "u_has_sky", play_has_sky(&stage->files));
    play_set_float(stage, "u_uses_harmonics", l->uses_harmonics);
    glUniform3fv(location(stage, "u_harmonics"), 9, l->harmonics.coefficients[0]);

    const bool is_filtered =
        location(stage, "u_specular") >= 0 || location(stage, "u_diffuse") >= 0;
    if (is_filtered && !play_lighting_filter(l, &stage->run, err)) {
        return false;
    }
    if (is_filtered) {
        play_set_float(stage, "u_specular_levels", l->specular->level_count);
        play_set_float(stage, "u_has_filament_curve", l->specular->curve == BAKE_CURVE_FILAMENT);
    }
    play_file *sheen = stage->files.with_role[PLAY_SHEEN];
    play_file *old = stage->files.with_role[PLAY_OLD];
    glUniform2f(location(stage, "u_sheen_form"), sheen ? (float)sheen->cube.level_count : 0,
                sheen && sheen->cube.curve == BAKE_CURVE_FILAMENT ? 1.0F : 0.0F);
    return set_cube(stage, "u_sheen_chain", UNIT_SHEEN, sheen ? &sheen->cube : l->diffuse, err) &&
           set_cube(stage, "u_old", UNIT_OLD, old ? &old->cube : l->diffuse, err) &&
           set_cube(stage, "u_sky", UNIT_SKY, l->sky, err) &&
           set_cube(stage, "u_specular", UNIT_SPECULAR, l->specular, err) &&
           set_cube(stage, "u_diffuse", UNIT_DIFFUSE, l->diffuse, err);
}

static bool set_luts(play_stage *stage, bake_error *err) {
    play_set_float(stage, "u_has_caps", stage->files.with_role[PLAY_CAPS] != NULL);
    for (bake_lut_kind kind = 0; kind < (bake_lut_kind)PLAY_LUTS; kind++) {
        char name[64];
        (void)snprintf(name, sizeof name, "u_%s", play_role_name(PLAY_DFG + kind));
        play_lut *lut = &stage->luts[kind];
        if (use_unit(stage, name, UNIT_LUTS + (GLint)kind)) {
            if (!play_lut_make(lut, kind, &stage->files, &stage->run, err)) {
                return false;
            }
            play_bind_table(&lut->texture, &lut->table);
        }
    }
    return true;
}

bool play_use(play_stage *stage, const play_shot *shot, play_recipe recipe, bake_error *err) {
    if (!play_programs_use(&stage->programs, recipe, err)) {
        return false;
    }
    set_view(stage, shot);
    set_knobs(stage, &shot->view->knobs);
    return set_surface(stage, shot->view, err) && set_lighting(stage, shot->view, err) &&
           set_luts(stage, err);
}

const play_buffers *play_mesh_of(play_stage *stage) {
    if (!stage->mesh.array) {
        play_buffers_upload(&stage->mesh, &stage->geometry);
    }
    return &stage->mesh;
}

bool play_draw_mesh(play_stage *stage, const play_view *view, bake_error *err) {
    const play_buffers *mesh = play_mesh_of(stage);
    const play_file *file = play_mapped_bake(&stage->files);
    if (!file) {
        play_buffers_draw(mesh);
        return true;
    }
    const uint32_t *maps = file->table.maps.of_faces;
    for (size_t first = 0, end = 0; first < file->table.face_count; first = end) {
        while (end < file->table.face_count && maps[end] == maps[first]) {
            end++;
        }
        play_file *map = maps[first] == BAKE_NO_INDEX ? NULL : &file->maps[maps[first]];
        if (!set_map(stage, view, PLAY_AO, map, err)) {
            return false;
        }
        play_buffers_draw_range(mesh, GL_TRIANGLES, 3 * first, 3 * (end - first));
    }
    return true;
}

bool play_draw_background(play_stage *stage, const play_shot *shot, const char *shader,
                          bake_error *err) {
    if (!play_use(stage, shot, (play_recipe){"screen.vert", shader}, err)) {
        return false;
    }
    play_draw_screen();
    return true;
}

bool play_draw_scene(play_stage *stage, const play_shot *shot, const char *mesh_shader,
                     const char *background_shader, bake_error *err) {
    return play_use(stage, shot, (play_recipe){"mesh.vert", mesh_shader}, err) &&
           play_draw_mesh(stage, shot->view, err) &&
           play_draw_background(stage, shot, background_shader, err);
}
