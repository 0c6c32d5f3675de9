/* Writing a surface or a mesh as a GLB of one node with one primitive. The origin becomes the
 * node's translation, which JSON holds as doubles, so that the floats of a far model keep their
 * detail. */
#include "cage/surface.h"
#include "core/error.h"
#include "formats/baked/surface_write.h"
#include "formats/gltf/gltf_bake.h"

#include <stdlib.h>

/* Adds the array as an attribute, unless its data is NULL. */
static void put(bake_gltf *gltf, json_t *attributes, const char *name, bake_gltf_array array) {
    if (array.data) {
        bake_gltf_set(gltf, attributes, name, bake_gltf_add(gltf, array));
    }
}

/* Adds the baked samples. `origins` gives the surface's vertex for each of the mesh's `count`. */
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

/* Makes a document of one node with one primitive, and returns that primitive's attributes, or
 * NULL for lack of memory. The mesh's UVs must already count from the top. */
static json_t *make_document(bake_gltf *gltf, const bake_mesh *m, const double origin[3],
                             const bake_label *label) {
    *gltf =
        (bake_gltf){json_pack("{s{ss ss} si s[{s[i]}] s[{si s[fff]}]}", "asset", "version", "2.0",
                              "generator", "bake", "scene", 0, "scenes", "nodes", 0, "nodes",
                              "mesh", 0, "translation", origin[0], origin[1], origin[2])};
    const size_t count = m->vertex_count;
    json_t *attributes = json_object();
    put(gltf, attributes, "POSITION",
        (bake_gltf_array){m->positions, count, 3, .use = BAKE_GLTF_POSITIONS});
    put(gltf, attributes, "NORMAL", (bake_gltf_array){m->normals, count, 3});
    put(gltf, attributes, "TEXCOORD_0", (bake_gltf_array){m->uvs, count, 2});
    put(gltf, attributes, "TANGENT", (bake_gltf_array){m->tangents, count, 4});
    json_t *indices =
        bake_gltf_add(gltf, (bake_gltf_array){m->indices, 3 * (size_t)m->triangle_count, 1,
                                              .use = BAKE_GLTF_INDICES});
    bake_gltf_set(
        gltf, gltf->json, "meshes",
        json_pack("[{s[{so so}]}]", "primitives", "attributes", attributes, "indices", indices));
    bake_gltf_put_label(gltf, label);
    return gltf->binary.failed ? NULL : attributes;
}

/* glTF's v counts from the top of a map, and libbake's from the bottom. */
static void flip_uvs(const bake_mesh *m) {
    for (size_t v = 0; m->uvs && v < m->vertex_count; v++) {
        m->uvs[2 * v + 1] = 1 - m->uvs[2 * v + 1];
    }
}

bool bake_surface_encode_glb(bake_bytes *file, const bake_surface *surface, const bake_label *label,
                             bake_error *err) {
    if (surface->face_count == 0) {
        return BAKE_FAIL(err, UNSUPPORTED, "no faces, and a glTF needs some");
    }
    bake_gltf gltf = {0};
    bake_mesh mesh = {0};
    uint32_t *origins = NULL;
    bool ok = bake_surface_mesh(&mesh, &origins, surface, true, err);
    if (ok) {
        bake_mesh written = mesh;
        written.normals = surface->normals ? mesh.normals : NULL;
        for (size_t v = 0; written.normals && v < mesh.vertex_count; v++) {
            vec3_store(mesh.normals + 3 * v,
                       vec3_unit_or(bake_mesh_normal(&mesh, v), (vec3){0, 1, 0}));
        }
        flip_uvs(&written);
        json_t *attributes = make_document(&gltf, &written, surface->origin, label);
        ok = !surface->occlusion ||
             put_occlusion(&gltf, attributes, surface, origins, mesh.vertex_count, err);
    }
    ok = ok && bake_gltf_encode(file, &gltf, NULL, err);
    free(origins);
    bake_mesh_free(&mesh);
    bake_gltf_free(&gltf);
    return ok;
}

/* glTF requires unit vectors. A zero vector stays, since it marks a missing one. */
static void normalise(float *vectors, size_t count, size_t stride) {
    for (size_t i = 0; vectors && i < count; i++) {
        vec3_store(vectors + i * stride, vec3_unit(vec3_load(vectors + i * stride)));
    }
}

bool bake_mesh_encode_glb(bake_bytes *file, const bake_mesh *mesh, const bake_label *label,
                          bake_error *err) {
    bake_mesh source = *mesh;
    source.tangents = mesh->normals ? mesh->tangents : NULL;
    bake_mesh copy;
    if (!bake_mesh_copy(&copy, &source, err)) {
        return false;
    }
    normalise(copy.normals, copy.vertex_count, 3);
    normalise(copy.tangents, copy.vertex_count, 4);
    flip_uvs(&copy);
    bake_gltf gltf;
    (void)make_document(&gltf, &copy, copy.origin, label);
    bake_mesh_free(&copy);
    const bool ok = bake_gltf_encode(file, &gltf, NULL, err);
    bake_gltf_free(&gltf);
    return ok;
}
