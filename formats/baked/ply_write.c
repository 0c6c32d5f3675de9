/* Writing a vertex bake as a binary little-endian PLY, with the properties that bake-formats(5)
 * lists. The occlusion is repeated as a grey colour, so that any viewer shows it. */
#include "formats/mesh/ply.h"

#include "core/mesh.h"

#include <string.h>

/* Appends the header, and sets has[i] if the file has float i of a bake_visibility. */
static void add_header(bake_bytes *file, bool has[BAKE_VISIBILITY_FLOATS], const bake_mesh *mesh,
                       const bake_ply_values *values, const bake_label *label) {
    const char *const floats[] = {"x",  "y",      "z",      "nx",     "ny",      "nz",
                                  "ao", "bent_x", "bent_y", "bent_z", "aperture"};
    bake_bytes_print(file, "ply\nformat binary_little_endian 1.0\ncomment bake %s\n", label->text);
    bake_bytes_print(file, "element vertex %u\n", mesh->vertex_count);
    for (size_t i = 0; i < BAKE_COUNT_OF(floats); i++) {
        bake_bytes_print(file, "property float %s\n", floats[i]);
    }
    bake_bytes_print(file, "property uchar red\nproperty uchar green\nproperty uchar blue\n");
    if (mesh->uvs) {
        bake_bytes_print(file, "property float s\nproperty float t\n");
    }
    for (size_t i = 0; i < BAKE_VISIBILITY_FLOATS; i++) {
        char name[BAKE_MAX_CHANNEL_NAME];
        has[i] = bake_visibility_channel(name, i, values->cap_count, values->with_harmonics);
        if (has[i]) {
            bake_bytes_print(file, "property float %s\n", name);
        }
    }
    bake_bytes_print(file, "element face %u\nproperty list uchar int vertex_indices\nend_header\n",
                     mesh->triangle_count);
}

static void add_vertex(bake_bytes *file, const bake_mesh *mesh, size_t vertex,
                       const bake_occlusion_sample *sample) {
    float values[11] = {[6] = sample->ao, [10] = sample->aperture_radians};
    vec3_store(values, vec3_add(bake_mesh_origin(mesh), bake_mesh_position(mesh, vertex)));
    vec3_store(values + 3, bake_mesh_normal(mesh, vertex));
    memcpy(values + 7, sample->bent_normal, sizeof sample->bent_normal);
    bake_bytes_add(file, values, sizeof values);
    const uint8_t grey = (uint8_t)lrintf(sample->ao * UINT8_MAX);
    bake_bytes_add(file, (const uint8_t[]){grey, grey, grey}, 3);
    for (size_t axis = 0; mesh->uvs && axis < 2; axis++) {
        const float coordinate = mesh->uvs[2 * vertex + axis];
        bake_bytes_add(file, &(float){isfinite(coordinate) ? coordinate : 0}, sizeof coordinate);
    }
}

bool bake_ply_encode(bake_bytes *file, const bake_mesh *mesh, const bake_ply_values *values,
                     const bake_label *label, bake_error *err) {
    bool has[BAKE_VISIBILITY_FLOATS];
    add_header(file, has, mesh, values, label);
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        add_vertex(file, mesh, v, &values->samples[v]);
        for (size_t i = 0; values->visibilities && i < BAKE_VISIBILITY_FLOATS; i++) {
            bake_bytes_add(file, (const uint8_t *)&values->visibilities[v] + i * sizeof(float),
                           has[i] ? sizeof(float) : 0);
        }
    }
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        bake_bytes_add_u8(file, 3);
        bake_bytes_add(file, mesh->indices + 3 * t, 3 * sizeof *mesh->indices);
    }
    return bake_bytes_check(file, err);
}
