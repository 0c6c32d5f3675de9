/* Checks that the shaders turn a bake back into what was baked. At random points on the mesh, their
 * ao, bent normal and aperture must match what the CPU unpacks from the same maps or vertices. */
#include "core/lookup.h"
#include "tools/play/verify/checks.h"

#include <string.h>

/* Interpolates at a random place on a random triangle, as a GPU would. */
static play_vertex put_point(play_probe *probe, const play_geometry *g) {
    const size_t triangle = (size_t)play_random(probe, 0, (double)g->index_count / 3);
    const double root = sqrt(play_random(probe, 0, 1));
    const double across = play_random(probe, 0, 1);
    const double weights[3] = {1 - root, root * across, root * (1 - across)};
    enum { FLOATS = sizeof(play_vertex) / sizeof(float) };
    float sum[FLOATS] = {0};
    for (size_t corner = 0; corner < 3; corner++) {
        float values[FLOATS];
        memcpy(values, &g->vertices[g->indices[3 * triangle + corner]], sizeof values);
        for (size_t i = 0; i < FLOATS; i++) {
            sum[i] += (float)weights[corner] * values[i];
        }
    }
    play_vertex v;
    memcpy(&v, sum, sizeof v);
    memcpy(probe->in[0], v.normal, sizeof v.normal);
    memcpy(probe->in[1], v.baked.tangent, sizeof v.baked.tangent);
    memcpy(probe->in[2], (const float[]){v.baked.uv[0], v.baked.uv[1], v.ao}, sizeof(float[3]));
    memcpy(probe->in[3], v.cap, sizeof v.cap);
    return v;
}

static double look_up(const play_file *map, const play_vertex *v, uint32_t channel) {
    const bake_label label =
        bake_label_of(map->role == PLAY_AO ? BAKE_KIND_AO : BAKE_KIND_APERTURE);
    const bake_packing packing =
        map->table.is_integer ? bake_label_packing(&label, channel) : (bake_packing){1, 0};
    const double stored = bake_image_lookup(&map->table.values, channel, (double)v->baked.uv[0],
                                            (double)v->baked.uv[1], BAKE_WRAP_REPEAT);
    return (stored - (double)packing.bias) / (double)packing.scale;
}

static void fill_ao(play_probe *probe) {
    const play_stage *stage = probe->context;
    const play_vertex v = put_point(probe, &stage->geometry);
    const play_file *map = stage->files.with_role[PLAY_AO];
    probe->expected[0] = map ? look_up(map, &v, 0) : (double)v.ao;
}

static void fill_aperture(play_probe *probe) {
    const play_stage *stage = probe->context;
    const play_vertex v = put_point(probe, &stage->geometry);
    const play_file *map = stage->files.with_role[PLAY_APERTURE];
    probe->expected[0] = map ? look_up(map, &v, 3) : (double)v.cap[3];
    probe->scale = BAKE_PI / 2;
}

/* Takes a vector out of tangent space as bake-formats(5) defines it, but does not normalise it. */
static vec3 from_tangent_space(vec3 stored, const play_vertex *v) {
    const vec3 normal = vec3_load(v->normal);
    const vec3 tangent = vec3_load(v->baked.tangent);
    const vec3 axes[3] = {
        tangent, vec3_scale(vec3_cross(normal, tangent), (double)v->baked.tangent[3]), normal};
    return vec3_mix(axes, (const double[]){stored.x, stored.y, stored.z});
}

static void fill_bent(play_probe *probe) {
    const play_stage *stage = probe->context;
    const play_vertex v = put_point(probe, &stage->geometry);
    const play_file *map = play_bent_map(&stage->files);
    vec3 bent = map ? (vec3){look_up(map, &v, 0), look_up(map, &v, 1), look_up(map, &v, 2)}
                    : vec3_load(v.cap);
    if (map && !bake_label_says(&map->table.label, "space", "object")) {
        bent.y *= bake_label_says(&map->table.label, "green", "down") ? -1 : 1;
        bent = from_tangent_space(bent, &v);
    }
    play_expect(probe, vec3_unit(bent));
    /* Where opposite directions blend to nearly nothing, what is left has no sure direction. */
    probe->scale = vec3_length(bent) < 0.1 ? HUGE_VAL : 2 / vec3_length(bent);
}

bool play_verify_surface(play_verifier *verifier) {
    const play_files *files = &verifier->stage->files;
    const struct {
        const play_file *map;
        play_probing probing;
    } checks[] = {{files->with_role[PLAY_AO],
                   {NULL, "ao on the mesh", PLAY_PROBE_FLOAT(PROBED_BAKE.ao), .fill = fill_ao}},
                  {play_bent_map(files),
                   {NULL, "bent normal on the mesh, by bent_normal.glsl",
                    PLAY_PROBE_VEC3(PROBED_BAKE.cap.xyz), .fill = fill_bent}},
                  {files->with_role[PLAY_APERTURE],
                   {NULL, "aperture on the mesh", PLAY_PROBE_FLOAT(PROBED_BAKE.cap.w),
                    .fill = fill_aperture}}};
    bool ok = true;
    for (size_t i = 0; ok && i < BAKE_COUNT_OF(checks); i++) {
        const play_file *file = checks[i].map ? checks[i].map : play_vertex_bake(files);
        play_probing probing = checks[i].probing;
        probing.subject = file ? file->path : NULL;
        probing.limit = checks[i].map ? PLAY_LOOKUP_LIMIT : 1e-4;
        probing.context = verifier->stage;
        ok = !file || play_probe_run(verifier, &probing);
    }
    return ok;
}
