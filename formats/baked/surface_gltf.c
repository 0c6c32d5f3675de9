#include "cage/surface.h"
#include "core/error.h"
#include "formats/baked/surface_write.h"
#include "formats/gltf/gltf_bake.h"

#include <stdlib.h>

static void put(bake_gltf *gltf, json_t *attributes, const char *name, bake_gltf_array array) {
    if (array.data) {
        json_object_set_new(attributes, name, bake_gltf_add(gltf, array));
    }
}

static bool put_occlusion(bake_gltf *gltf, json_t *attributes, const bake_surface *surface,
                          const uint32_t *origins, size_t count, bake_error *err) {
    bake_occlusion_sample *samples = bake_alloc(count, sizeof *samples, err);
    for (size_t v = 0; samples && v < count; v++) {
        samples[v] = surface->occlusion[origins[v]];
    }
    const bool ok = samples != NULL;
    if (ok) {
        bake_gltf_put_samples(gltf, attributes, samples, count);
    }
    free(samples);
    return ok;
}

/* Changes the mesh to glTF's conventions. */
static json_t *add_mesh(bake_gltf *gltf, const bake_mesh *m, bool with_normals) {
    const size_t count = m->vertex_count;
    for (size_t v = 0; v < count; v++) {
        if (with_normals) {
            vec3_store(m->normals + 3 * v, vec3_unit_or(bake_mesh_normal(m, v), (vec3){0, 1, 0}));
        }
        if (m->uvs) {
            m->uvs[2 * v + 1] = 1 - m->uvs[2 * v + 1];
        }
    }
    json_t *attributes = json_object();
    put(gltf, attributes, "POSITION",
        (bake_gltf_array){m->positions, count, 3, .use = BAKE_GLTF_POSITIONS});
    put(gltf, attributes, "NORMAL", (bake_gltf_array){with_normals ? m->normals : NULL, count, 3});
    put(gltf, attributes, "TEXCOORD_0", (bake_gltf_array){m->uvs, count, 2});
    json_t *indices =
        bake_gltf_add(gltf, (bake_gltf_array){m->indices, 3 * (size_t)m->triangle_count, 1,
                                              .use = BAKE_GLTF_INDICES});
    json_object_set_new(
        gltf->json, "meshes",
        json_pack("[{s[{so so}]}]", "primitives", "attributes", attributes, "indices", indices));
    return attributes;
}

bool bake_surface_encode_glb(bake_bytes *file, const bake_surface *surface, const bake_label *label,
                             bake_error *err) {
    const double *origin = surface->origin;
    bake_gltf gltf = {json_pack("{s{ss ss} si s[{s[i]}] s[{si s[fff]}]}", "asset", "version", "2.0",
                                "generator", "bake", "scene", 0, "scenes", "nodes", 0, "nodes",
                                "mesh", 0, "translation", origin[0], origin[1], origin[2])};
    bake_mesh mesh = {0};
    uint32_t *origins = NULL;
    bool ok =
        (surface->face_count > 0 || BAKE_FAIL(err, DAMAGED, "no faces, and a glTF needs some")) &&
        bake_surface_mesh(&mesh, &origins, surface, true, err);
    if (ok) {
        json_t *attributes = add_mesh(&gltf, &mesh, surface->normals != NULL);
        bake_gltf_put_label(&gltf, label);
        ok = (!surface->occlusion ||
              put_occlusion(&gltf, attributes, surface, origins, mesh.vertex_count, err)) &&
             bake_gltf_encode(file, &gltf, NULL, err);
    }
    free(origins);
    bake_mesh_free(&mesh);
    bake_gltf_free(&gltf);
    return ok;
}
