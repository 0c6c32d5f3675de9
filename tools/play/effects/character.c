/* Loads a character: reads the glTF with its rig, takes the stage's vertices back to their rest
 * pose, and packs u_rig as character.h describes it. */
#include "tools/play/effects/character.h"

#include "core/error.h"
#include "formats/mesh/looks.h"

#include <stdlib.h>
#include <string.h>

/* The attributes that skin.vert has beyond a play_vertex. `number` counts within the part. */
typedef struct extra {
    int32_t number;
    float colour_uv[2];
} extra;

typedef struct loading {
    play_character *character;
    const play_stage *stage;
    /* The stage's geometry, but with each vertex in its part's space and without any shape. */
    play_geometry geometry;
    extra *extras;
    bake_bytes rig;
} loading;

static size_t texel_count(const loading *l) {
    return l->rig.size / sizeof(float[4]);
}

static void add_sample(loading *l, const bake_occlusion_sample *sample, const float normal[3]) {
    bake_bytes_add(&l->rig, sample->bent_normal, sizeof sample->bent_normal);
    bake_bytes_add(&l->rig, (const float[]){sample->aperture_radians, sample->ao},
                   sizeof(float[2]));
    bake_bytes_add(&l->rig, normal, sizeof(float[3]));
}

static void add_influences(loading *l, const bake_rig_part *part) {
    for (size_t i = 0; i < (size_t)part->vertex_count * part->influence_count; i += 4) {
        float texels[PLAY_INFLUENCE_TEXELS][4];
        for (size_t k = 0; k < 4; k++) {
            texels[0][k] = (float)part->influences[i + k].bone;
            texels[1][k] = part->influences[i + k].weight;
        }
        bake_bytes_add(&l->rig, texels, sizeof texels);
    }
}

/* Appends baked frames to u_rig; or one blend shape, if `shape` gives its positions and normals. */
static bool add_samples(loading *l, const json_t *owner, size_t count, float (*shape)[2][3],
                        bake_error *err) {
    bake_occlusion_sample *samples = bake_alloc(count, sizeof *samples, err);
    const bool ok =
        samples && bake_gltf_get_samples(samples, count, &l->character->model.gltf, owner, err);
    for (size_t v = 0; ok && v < count; v++) {
        add_sample(l, &samples[v], shape ? shape[v][1] : (const float[3]){0});
        if (shape) {
            bake_bytes_add(&l->rig,
                           (const float[4]){shape[v][0][0], shape[v][0][1], shape[v][0][2]},
                           sizeof(float[4]));
        }
    }
    free(samples);
    return ok;
}

static bool add_motion(loading *l, play_limb *limb, const bake_rig_part *part, bake_error *err) {
    const bake_gltf *gltf = &l->character->model.gltf;
    const json_t *primitive = bake_gltf_primitive(gltf, part);
    const size_t count = part->vertex_count;
    limb->first_influence = texel_count(l);
    add_influences(l, part);
    limb->first_shape = texel_count(l);
    bool ok = true;
    for (size_t s = 0; ok && s < part->shape_count; s++) {
        ok = add_samples(l, json_array_get(json_object_get(primitive, "targets"), s), count,
                         part->shapes + s * count, err);
    }
    limb->first_frame = texel_count(l);
    bake_clip clip;
    for (size_t i = 0; ok && bake_gltf_clip(&clip, gltf, primitive, i); i++) {
        const json_t *owner = bake_gltf_clip(&clip, gltf, primitive, i);
        ok = add_samples(l, owner, clip.frame_count * count, NULL, err);
    }
    return ok;
}

/* Takes a tangent through the inverse of a matrix, whose rows are crosses of its columns. */
static void turn_back(float tangent[4], const bake_affine *m) {
    const vec3 t = vec3_scale(vec3_load(tangent), bake_affine_mirrors(m) ? -1 : 1);
    const vec3 *a = m->axes;
    vec3_store(tangent, vec3_unit((vec3){vec3_dot(t, vec3_cross(a[1], a[2])),
                                         vec3_dot(t, vec3_cross(a[2], a[0])),
                                         vec3_dot(t, vec3_cross(a[0], a[1]))}));
}

/* Returns a vertex at rest. A part without normals keeps those that the stage made for it. */
static play_vertex unplaced(play_vertex v, const play_character *c, const bake_rig_part *part,
                            size_t number, const bake_occlusion_sample *sample) {
    const bake_mesh *rest = &c->model.rig.rest;
    const size_t source = part->first_vertex + number;
    const bake_affine m = bake_pose_matrix(&c->pose, part, number);
    vec3_store(v.position, bake_mesh_position(rest, source));
    vec3_store(v.normal, vec3_has_direction(bake_mesh_normal(rest, source))
                             ? bake_mesh_normal(rest, source)
                             : bake_affine_normal_back(&m, vec3_load(v.normal)));
    turn_back(v.baked.tangent, &m);
    turn_back(v.painted.tangent, &m);
    memcpy(v.cap, sample->bent_normal, sizeof sample->bent_normal);
    v.cap[3] = sample->aperture_radians;
    v.ao = sample->ao;
    return v;
}

/* The stage has the file's triangles in their order, but it may have split their vertices. */
static bool add_vertices(const loading *l, size_t index, bake_error *err) {
    const play_character *c = l->character;
    const bake_rig_part *part = &c->model.rig.parts[index];
    const play_limb *limb = &c->limbs[index];
    const json_t *primitive = bake_gltf_primitive(&c->model.gltf, part);
    bake_occlusion_sample *samples = bake_alloc(part->vertex_count, sizeof *samples, err);
    float *uvs = samples ? bake_look_uvs(&c->model, index, err) : NULL;
    for (size_t v = 0; uvs && v < part->vertex_count; v++) {
        samples[v] = (bake_occlusion_sample){1, .aperture_radians = (float)(BAKE_PI / 2)};
    }
    const bool ok = uvs && bake_gltf_get_samples(samples, part->vertex_count, &c->model.gltf,
                                                 json_object_get(primitive, "attributes"), err);
    for (size_t i = 0; ok && i < limb->corner_count; i++) {
        const size_t v = l->geometry.indices[limb->first_corner + i];
        const size_t number =
            c->model.mesh.indices[3 * (size_t)part->first_triangle + i] - part->first_vertex;
        l->geometry.vertices[v] =
            unplaced(l->stage->geometry.vertices[v], c, part, number, &samples[number]);
        l->extras[v] = (extra){(int32_t)number, {uvs[2 * number], uvs[2 * number + 1]}};
    }
    free(uvs);
    free(samples);
    return ok;
}

/* Finds a part's colour map. One that cannot be read leaves the part in its plain colour. */
static bool find_map(play_character *c, size_t index, const char *path, bake_error *err) {
    json_t *key = bake_look_key(&c->model, index, false);
    play_limb *limb = &c->limbs[index];
    for (size_t i = 0; i < index && !limb->map; i++) {
        json_t *other = c->limbs[i].map ? bake_look_key(&c->model, i, false) : NULL;
        limb->map = json_equal(key, other) ? c->limbs[i].map : NULL;
        json_decref(other);
    }
    json_decref(key);
    c->maps[index] = (play_file){path, PLAY_ALBEDO};
    if (!limb->map && bake_look_image(&c->maps[index].table, &c->model, index, false, err)) {
        limb->map = &c->maps[index];
    }
    return limb->map || !bake_lacks_memory(err);
}

static bool add_parts(loading *l, const char *path, bake_error *err) {
    play_character *c = l->character;
    const bake_list *selection = &l->stage->selection;
    size_t corner = 0;
    for (size_t i = 0; i < c->model.part_count; i++) {
        const bake_part *part = &c->model.parts[i];
        if (bake_part_is_selected(&c->model, part, selection->items, selection->count)) {
            c->limbs[i] = (play_limb){corner, 3 * (size_t)part->triangle_count};
            corner += c->limbs[i].corner_count;
        }
    }
    bool ok = corner == l->geometry.index_count ||
              BAKE_FAIL(err, CANNOT_OPEN, "it changed while it was read");
    for (size_t i = 0; ok && i < c->model.part_count; i++) {
        if (c->limbs[i].corner_count) {
            ok = add_vertices(l, i, err) &&
                 add_motion(l, &c->limbs[i], &c->model.rig.parts[i], err) &&
                 (!c->model.parts[i].look.has_texture || find_map(c, i, path, err));
        }
    }
    return ok && bake_bytes_check(&l->rig, err);
}

static bool upload(const loading *l, bake_error *err) {
    play_character *c = l->character;
    GLint most[2] = {0};
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &most[0]);
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &most[1]);
    if (texel_count(l) > (size_t)most[0] || c->model.rig.bone_count > (size_t)most[1]) {
        return BAKE_FAIL(err, OVER_LIMIT,
                         "it has more shapes, frames or bones than this GPU takes");
    }
    play_buffers_upload(&c->mesh, &l->geometry);
    play_buffer_fill(&c->extras, GL_ARRAY_BUFFER, l->extras,
                     l->geometry.vertex_count * sizeof(extra), GL_STATIC_DRAW);
    glEnableVertexAttribArray(PLAY_ATTRIBUTES);
    glVertexAttribIPointer(PLAY_ATTRIBUTES, 1, GL_INT, sizeof(extra), NULL);
    play_float_attribute(PLAY_ATTRIBUTES + 1, 2, sizeof(extra), offsetof(extra, colour_uv));

    play_buffer_fill(&c->rig_buffer, GL_TEXTURE_BUFFER, l->rig.data, l->rig.size, GL_STATIC_DRAW);
    glGenTextures(1, &c->rig);
    glBindTexture(GL_TEXTURE_BUFFER, c->rig);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, c->rig_buffer);
    glGenTextures(1, &c->bones);
    return play_gl_check(err);
}

static bool prepare(play_character *c, const play_stage *stage, const char *path, bake_error *err) {
    const size_t count = stage->geometry.vertex_count;
    loading l = {c, stage, stage->geometry, bake_alloc(count, sizeof(extra), err)};
    l.geometry.vertices = bake_alloc(count, sizeof(play_vertex), err);
    c->limbs = bake_alloc(c->model.part_count, sizeof *c->limbs, err);
    c->maps = bake_alloc(c->model.part_count, sizeof *c->maps, err);
    const bool ok =
        l.extras && l.geometry.vertices && c->limbs && c->maps &&
        (c->model.gltf.json || BAKE_FAIL(err, CANNOT_OPEN, "it changed while it was read")) &&
        bake_gltf_tracks(&c->model.rig, &c->model.gltf, err) &&
        bake_pose_create(&c->pose, &c->model.rig, err) && add_parts(&l, path, err) &&
        upload(&l, err);
    bake_bytes_free(&l.rig);
    free(l.geometry.vertices);
    free(l.extras);
    return ok || BAKE_FAIL_IN(err, path);
}

static void release(void *character) {
    play_character *c = character;
    for (size_t i = 0; c->maps && i < c->model.part_count; i++) {
        glDeleteTextures(1, &c->maps[i].texture);
        bake_table_free(&c->maps[i].table);
    }
    glDeleteTextures(2, (const GLuint[]){c->rig, c->bones});
    glDeleteBuffers(2, (const GLuint[]){c->extras, c->rig_buffer});
    play_buffers_free(&c->mesh);
    free(c->maps);
    free(c->limbs);
    bake_pose_free(&c->pose);
    bake_model_free(&c->model);
    *c = (play_character){0};
}

play_character *play_character_of(play_stage *stage, bake_error *err) {
    const char *path = play_mesh_file(&stage->files)->path;
    play_character *c = play_stage_state(stage, sizeof *c, release, err);
    if (!c || c->limbs) {
        return c;
    }
    if (!bake_model_read(&c->model, path, NULL, NULL, 0, err)) {
        return NULL;
    }
    if (!prepare(c, stage, path, err)) {
        release(c);
        return NULL;
    }
    return c;
}
