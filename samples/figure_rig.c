/* The figure as a GLB: its parts, their bones, and one animation that loops. */
#include "core/error.h"
#include "formats/gltf/gltf.h"
#include "samples/figure.h"

#include <stdlib.h>
#include <string.h>

enum { SECONDS = 4, KEYS = 12 * SECONDS + 1 };

/* A glTF is in metres. */
#define SCALE 0.01

typedef struct vertex {
    float position[3], normal[3], uv[2], weights[4];
    uint16_t joints[4];
    /* What each shape adds to the position and to the normal. */
    float shapes[SHAPES][2][3];
} vertex;

static vec3 joint_at(size_t bone) {
    if (bone < FIRST_BRAID_BONE) {
        return bone == NECK_BONE ? (vec3){0, -20, -1.5} : (vec3){0, -7, -0.5};
    }
    const size_t braid = (bone - FIRST_BRAID_BONE) / BRAID_BONES;
    return braid_line((double)braid,
                      (double)((bone - FIRST_BRAID_BONE) % BRAID_BONES) / BRAID_BONES);
}

static size_t parent_of(size_t bone) {
    return bone >= FIRST_BRAID_BONE && (bone - FIRST_BRAID_BONE) % BRAID_BONES == 0 ? HEAD_BONE
                                                                                    : bone - 1;
}

static vec3 normal_at(const patch *p, double u, double v) {
    const double du = 0.5 / p->columns;
    const double dv = 0.5 / p->rows;
    const double inside = bake_clamp(v, dv, 1 - dv);
    return vec3_unit(vec3_cross(vec3_sub(p->at(p, u + du, inside), p->at(p, u - du, inside)),
                                vec3_sub(p->at(p, u, inside + dv), p->at(p, u, inside - dv))));
}

/* Each vertex hangs between a bone and its parent. */
static void bind(vertex *out, const patch *p, double v) {
    size_t bone = HEAD_BONE;
    double own = p->at == figure_neck ? smooth_step(0.35, 0.8, v) : 1;
    if (p->at == figure_braid) {
        const double place = fmin(v * BRAID_BONES + 0.5, BRAID_BONES - 1e-9);
        bone = FIRST_BRAID_BONE + (size_t)p->b * BRAID_BONES + (size_t)place;
        own = place - floor(place);
    }
    out->weights[0] = (float)own;
    out->weights[1] = 1 - out->weights[0];
    out->joints[0] = (uint16_t)(out->weights[0] > 0 ? bone : 0);
    out->joints[1] = (uint16_t)(out->weights[1] > 0 ? parent_of(bone) : 0);
}

static vertex vertex_at(patch p, double u, double v) {
    vertex out = {.uv = {(float)u, (float)(1 - v)}};
    p.a = NO_SHAPE;
    const vec3 position = p.at(&p, u, v);
    const vec3 normal = normal_at(&p, u, v);
    vec3_store(out.position, vec3_scale(position, SCALE));
    vec3_store(out.normal, normal);
    bind(&out, &p, v);
    for (size_t s = 0; p.at == figure_head && s < SHAPES; s++) {
        p.a = (double)s;
        vec3_store(out.shapes[s][0], vec3_scale(vec3_sub(p.at(&p, u, v), position), SCALE));
        vec3_store(out.shapes[s][1], vec3_sub(normal_at(&p, u, v), normal));
    }
    return out;
}

static json_t *add_column(bake_gltf *g, const void *first, size_t count, size_t width,
                          bake_gltf_use use) {
    return bake_gltf_add(g, (bake_gltf_array){first, count, width, sizeof(vertex), use});
}

static json_t *add_indices(bake_gltf *g, const patch *p) {
    bake_bytes indices = {0};
    for (uint32_t quad = 0; quad < p->rows * p->columns; quad++) {
        const uint32_t a = quad + quad / p->columns;
        const uint32_t b = a + p->columns + 1;
        bake_bytes_add(&indices, (const uint32_t[]){a, a + 1, b + 1, a, b + 1, b},
                       sizeof(uint32_t[6]));
    }
    json_t *accessor =
        bake_gltf_add(g, (bake_gltf_array){indices.data, indices.size / sizeof(uint32_t), 1,
                                           .use = BAKE_GLTF_INDICES});
    g->binary.failed |= indices.failed;
    bake_bytes_free(&indices);
    return accessor;
}

static json_t *primitive_of(bake_gltf *g, patch p, int material) {
    const size_t count = (size_t)(p.columns + 1) * (p.rows + 1);
    vertex *v = calloc(count, sizeof *v);
    if (!v) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        const size_t row = i / (p.columns + 1);
        v[i] = vertex_at(p, (double)(i % (p.columns + 1)) / p.columns, (double)row / p.rows);
    }
    json_t *attributes = json_object();
    json_object_set_new(attributes, "POSITION",
                        add_column(g, v->position, count, 3, BAKE_GLTF_POSITIONS));
    json_object_set_new(attributes, "NORMAL",
                        add_column(g, v->normal, count, 3, BAKE_GLTF_VERTICES));
    json_object_set_new(attributes, "TEXCOORD_0",
                        add_column(g, v->uv, count, 2, BAKE_GLTF_VERTICES));
    json_object_set_new(attributes, "JOINTS_0",
                        add_column(g, v->joints, count, 4, BAKE_GLTF_JOINTS));
    json_object_set_new(attributes, "WEIGHTS_0",
                        add_column(g, v->weights, count, 4, BAKE_GLTF_VERTICES));
    json_t *targets = p.at == figure_head ? json_array() : NULL;
    for (size_t s = 0; targets && s < SHAPES; s++) {
        json_t *positions = add_column(g, v->shapes[s][0], count, 3, BAKE_GLTF_POSITIONS);
        json_array_append_new(
            targets, json_pack("{so so}", "POSITION", positions, "NORMAL",
                               add_column(g, v->shapes[s][1], count, 3, BAKE_GLTF_VERTICES)));
    }
    free(v);
    return json_pack("{so so si so*}", "attributes", attributes, "indices", add_indices(g, &p),
                     "material", material, "targets", targets);
}

/* Its node comes after the bones'. */
static void add_mesh(bake_gltf *g, const char *name, json_t *primitives) {
    json_t *mesh =
        bake_gltf_append(g, "meshes", json_pack("{ss so}", "name", name, "primitives", primitives));
    json_array_append_new(
        json_object_get(json_array_get(json_object_get(g->json, "scenes"), 0), "nodes"),
        bake_gltf_append(g, "nodes",
                         json_pack("{ss so si}", "name", name, "mesh", mesh, "skin", 0)));
}

static void add_meshes(bake_gltf *g) {
    enum { FACE, BODY, HAIR };
    add_mesh(g, "head",
             json_pack("[o]", primitive_of(g, (patch){"", figure_head, 160, 150}, FACE)));
    json_t *body = json_pack("[o]", primitive_of(g, (patch){"", figure_neck, 48, 40}, BODY));
    for (int side = -1; side < 2; side += 2) {
        json_array_append_new(body,
                              primitive_of(g, (patch){"", figure_ear, 24, 36, .b = side}, BODY));
    }
    add_mesh(g, "body", body);
    json_t *braids = json_array();
    for (int i = 0; i < BRAIDS; i++) {
        json_array_append_new(braids,
                              primitive_of(g, (patch){"", figure_braid, 15, 72, .b = i}, HAIR));
    }
    add_mesh(g, "braids", braids);
}

static void add_material(bake_gltf *g, const char *name, vec3 colour, json_t *texture) {
    json_decref(bake_gltf_append(g, "materials",
                                 json_pack("{ss s{s[ffff] sf sf so*}}", "name", name,
                                           "pbrMetallicRoughness", "baseColorFactor", colour.x,
                                           colour.y, colour.z, 1.0, "metallicFactor", 0.0,
                                           "roughnessFactor", 0.5, "baseColorTexture",
                                           texture ? json_pack("{so}", "index", texture) : NULL)));
}

static void add_bones(bake_gltf *g) {
    float binds[FIGURE_BONES][16];
    json_t *joints = json_array();
    for (size_t i = 0; i < FIGURE_BONES; i++) {
        const vec3 step =
            vec3_scale(i ? vec3_sub(joint_at(i), joint_at(parent_of(i))) : joint_at(i), SCALE);
        json_t *children = json_array();
        for (size_t k = i + 1; k < FIGURE_BONES; k++) {
            (void)(parent_of(k) == i &&
                   json_array_append_new(children, json_integer((json_int_t)k)));
        }
        json_array_append_new(
            joints,
            bake_gltf_append(g, "nodes",
                             json_pack("{s[fff] sO*}", "translation", step.x, step.y, step.z,
                                       "children", json_array_size(children) ? children : NULL)));
        json_decref(children);
        memcpy(binds[i], (const float[16]){[0] = 1, [5] = 1, [10] = 1, [15] = 1}, sizeof binds[i]);
        vec3_store(binds[i] + 12, vec3_scale(joint_at(i), -SCALE));
    }
    json_decref(bake_gltf_append(
        g, "skins",
        json_pack(
            "{so so}", "joints", joints, "inverseBindMatrices",
            bake_gltf_add(g, (bake_gltf_array){binds, FIGURE_BONES, 16, .use = BAKE_GLTF_OTHER}))));
}

/* About each axis, in radians. The head looks about, and the braids swing after it. */
static vec3 turn_of(size_t bone, double phase) {
    if (bone < FIRST_BRAID_BONE) {
        return bone == HEAD_BONE
                   ? (vec3){0.06 * sin(2 * phase), 0.38 * sin(phase), 0.09 * cos(phase)}
                   : (vec3){0, 0, 0};
    }
    const double late = phase - 0.4 * (double)((bone - FIRST_BRAID_BONE) % BRAID_BONES);
    const double own = 0.07 * (double)bone / BRAID_BONES;
    return (vec3){0.02 + 0.02 * sin(2 * late + own), 0, -0.045 * cos(late + own)};
}

static void add_track(json_t *animation, const json_t *times, json_t *keys, size_t node,
                      const char *path) {
    json_t *samplers = json_object_get(animation, "samplers");
    json_array_append_new(json_object_get(animation, "channels"),
                          json_pack("{si s{si ss}}", "sampler", (int)json_array_size(samplers),
                                    "target", "node", (int)node, "path", path));
    json_array_append_new(samplers, json_pack("{sO so}", "input", times, "output", keys));
}

static void add_animation(bake_gltf *g) {
    float seconds[KEYS];
    float weights[KEYS][SHAPES];
    for (size_t k = 0; k < KEYS; k++) {
        const double t = (double)k / (KEYS - 1);
        seconds[k] = (float)(SECONDS * t);
        weights[k][SMILE] = (float)(smooth_step(0, 0.15, t) * smooth_step(0.5, 0.35, t));
        weights[k][BROWS] = (float)(smooth_step(0.3, 0.45, t) * smooth_step(0.75, 0.6, t));
        weights[k][PUCKER] = (float)(smooth_step(0.55, 0.7, t) * smooth_step(1, 0.85, t));
    }
    json_t *animation = json_pack("{ss s[] s[]}", "name", "glance", "samplers", "channels");
    json_t *times = bake_gltf_add(g, (bake_gltf_array){seconds, KEYS, 1, .use = BAKE_GLTF_TIMES});
    add_track(animation, times,
              bake_gltf_add(
                  g, (bake_gltf_array){weights, (size_t)KEYS * SHAPES, 1, .use = BAKE_GLTF_OTHER}),
              FIGURE_BONES, "weights");
    for (size_t bone = HEAD_BONE; bone < FIGURE_BONES; bone++) {
        float turns[KEYS][4];
        for (size_t k = 0; k < KEYS; k++) {
            const vec3 half = vec3_scale(turn_of(bone, 2 * BAKE_PI * (double)k / (KEYS - 1)), 0.5);
            vec3_store(turns[k], half);
            turns[k][3] = (float)sqrt(1 - vec3_dot(half, half));
        }
        add_track(animation, times,
                  bake_gltf_add(g, (bake_gltf_array){turns, KEYS, 4, .use = BAKE_GLTF_OTHER}), bone,
                  "rotation");
    }
    json_decref(times);
    json_decref(bake_gltf_append(g, "animations", animation));
}

bool write_figure(FILE *file) {
    bake_gltf g = {json_pack("{s{ss} si s[{s[i]}]}", "asset", "version", "2.0", "scene", 0,
                             "scenes", "nodes", NECK_BONE)};
    bake_bytes image = {0};
    bake_bytes bytes = {0};
    bool ok = encode_painting(&image, (painting){figure_albedo, 1024});
    if (ok) {
        add_material(&g, "face", (vec3){1, 1, 1}, bake_gltf_add_texture(&g, &image));
        add_material(&g, "skin", FIGURE_SKIN, NULL);
        add_material(&g, "hair", FIGURE_HAIR, NULL);
        add_bones(&g);
        add_meshes(&g);
        add_animation(&g);
    }
    ok = ok && bake_gltf_encode(&bytes, &g, NULL, &(bake_error){{0}}) &&
         fwrite(bytes.data, 1, bytes.size, file) == bytes.size;
    bake_bytes_free(&bytes);
    bake_bytes_free(&image);
    bake_gltf_free(&g);
    return ok;
}
