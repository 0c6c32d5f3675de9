/* A baked glTF as a table, with the channels of a baked PLY, so that bake-diff and bake-info treat
 * the two alike. The file holds directions in each mesh's own space; the table has them, and the
 * positions, in world space and in the rest pose. */
#include "core/error.h"
#include "core/image.h"
#include "formats/baked/vertex_bake.h"
#include "formats/gltf/gltf_bake.h"
#include "formats/gltf/gltf_textures.h"
#include "formats/mesh/model_sources.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The first channel of the normal, of the bake_occlusion_sample and of the UV. The position comes
 * first, and caps and harmonics last. */
enum { NORMAL = 3, SAMPLE = 6, UV = 11 };

typedef struct filling {
    bake_table *table;
    bake_model model;
    bake_pose pose;
    uint32_t cap_count;
    bool with_harmonics;
} filling;

bool bake_is_baked_gltf(const bake_bytes *file) {
    return bake_gltf_mentions(file, "\"kind=" BAKE_KIND_GLTF " ") ||
           (bake_gltf_mentions(file, "\"kind=surface ") && bake_gltf_mentions(file, "\"_AO\""));
}

/* Returns a part's number of rows: one, and one more for each morph target and each baked frame. */
static size_t row_count(const bake_gltf *gltf, const bake_rig_part *part) {
    size_t count = 1 + (size_t)part->shape_count;
    bake_clip clip;
    for (size_t i = 0; bake_gltf_clip(&clip, gltf, bake_gltf_primitive(gltf, part), i); i++) {
        count += clip.frame_count;
    }
    return count;
}

/* Reads a part's samples, row after row. A vertex that was not baked is unoccluded. A morph target
 * stores differences, so the first row is added to it. */
static bool read_rows(bake_occlusion_sample *rows, const filling *f, const bake_rig_part *part,
                      bake_error *err) {
    const bake_gltf *gltf = &f->model.gltf;
    const json_t *primitive = bake_gltf_primitive(gltf, part);
    const size_t count = part->vertex_count;
    for (size_t v = 0; v < count; v++) {
        rows[v] = (bake_occlusion_sample){1, .aperture_radians = (float)(BAKE_PI / 2)};
    }
    bool ok =
        bake_gltf_get_samples(rows, count, gltf, json_object_get(primitive, "attributes"), err);
    bake_occlusion_sample *row = rows + count;
    for (size_t s = 0; ok && s < part->shape_count; s++, row += count) {
        ok = bake_gltf_get_samples(row, count, gltf,
                                   json_array_get(json_object_get(primitive, "targets"), s), err);
        for (size_t v = 0; v < count; v++) {
            row[v].ao += rows[v].ao;
            row[v].aperture_radians += rows[v].aperture_radians;
            vec3_store(row[v].bent_normal,
                       vec3_add(vec3_load(row[v].bent_normal), vec3_load(rows[v].bent_normal)));
        }
    }
    bake_clip clip;
    for (size_t i = 0; ok && bake_gltf_clip(&clip, gltf, primitive, i);
         i++, row += clip.frame_count * count) {
        ok = bake_gltf_get_samples(row, clip.frame_count * count, gltf,
                                   bake_gltf_clip(&clip, gltf, primitive, i), err);
    }
    return ok;
}

/* Writes a vertex's position, normal, sample and UV. `m` takes its mesh to world space. */
static void fill_texel(float *texel, const filling *f, size_t vertex, const bake_affine *m,
                       bake_occlusion_sample sample) {
    const bake_mesh *mesh = &f->model.mesh;
    const vec3 bent = bake_affine_normal(m, vec3_load(sample.bent_normal));
    const vec3 normal =
        vec3_unit_or(bake_mesh_normal(mesh, vertex), vec3_unit_or(bent, (vec3){0, 1, 0}));
    vec3_store(texel, vec3_add(bake_mesh_origin(mesh), bake_mesh_position(mesh, vertex)));
    vec3_store(texel + NORMAL, normal);
    vec3_store(sample.bent_normal, vec3_unit_or(bent, normal));
    memcpy(texel + SAMPLE, &sample, sizeof sample);
    if (mesh->uvs) {
        memcpy(texel + UV, mesh->uvs + 2 * vertex, sizeof(float[2]));
    }
}

/* Fills every row for a part's vertices. Rows past its own repeat its first. */
static bool fill_part(const filling *f, const bake_rig_part *part, bake_error *err) {
    const bake_image *image = &f->table->values;
    const size_t count = part->vertex_count;
    const size_t own_rows = row_count(&f->model.gltf, part);
    bake_occlusion_sample *rows = bake_alloc(own_rows, count * sizeof *rows, err);
    bake_visibility *seen = bake_alloc(count, sizeof *seen, err);
    const bool ok = rows && seen && read_rows(rows, f, part, err) &&
                    bake_gltf_get_visibility(seen, count, &f->model.gltf,
                                             bake_gltf_primitive(&f->model.gltf, part), err);
    for (size_t v = 0; ok && v < count; v++) {
        const bake_affine m = bake_pose_matrix(&f->pose, part, v);
        float *first = bake_texel(image, part->first_vertex + v, 0);
        float more[BAKE_VISIBILITY_FLOATS];
        if (f->cap_count || f->with_harmonics) {
            const bake_visibility turned = bake_visibility_turned(&seen[v], &m, false);
            memcpy(more, &turned, sizeof more);
            for (size_t i = 0, c = f->model.mesh.uvs ? UV + 2 : UV; i < BAKE_VISIBILITY_FLOATS;
                 i++) {
                if (bake_visibility_channel((char[BAKE_MAX_CHANNEL_NAME]){0}, i, f->cap_count,
                                            f->with_harmonics)) {
                    first[c++] = more[i];
                }
            }
        }
        for (size_t y = 0; y < image->height; y++) {
            float *texel = memmove(bake_texel(image, part->first_vertex + v, y), first,
                                   image->channel_count * sizeof *first);
            fill_texel(texel, f, part->first_vertex + v, &m,
                       rows[(y < own_rows ? y : 0) * count + v]);
        }
    }
    free(rows);
    free(seen);
    return ok;
}

/* Names the table's channels, and returns their count. */
static uint32_t name_channels(const filling *f) {
    const char *const names[] = {"x",      "y",      "z",      "nx",       "ny", "nz", "ao",
                                 "bent_x", "bent_y", "bent_z", "aperture", "s",  "t"};
    uint32_t count = 0;
    for (; count < (f->model.mesh.uvs ? UV + 2 : UV); count++) {
        (void)snprintf(f->table->channels[count], BAKE_MAX_CHANNEL_NAME, "%s", names[count]);
    }
    for (size_t i = 0; i < BAKE_VISIBILITY_FLOATS; i++) {
        count +=
            bake_visibility_channel(f->table->channels[count], i, f->cap_count, f->with_harmonics);
    }
    return count;
}

/* Returns a fact that counts the occlusion textures and hashes how they lie on the mesh. Their
 * texels are not part of it. */
static bake_fact describe_maps(const bake_table *t) {
    bake_fact fact = {"occlusion_maps", t->maps.count};
    for (size_t face = 0; fact.count && face < t->face_count; face++) {
        fact.digest = bake_hash(fact.digest, t->maps.of_faces[face]);
    }
    for (size_t v = 0; fact.count && v < t->values.width; v++) {
        uint32_t bits[2];
        memcpy(bits, t->maps.uvs[v], sizeof bits);
        fact.digest = bake_hash(bake_hash(fact.digest, bits[0]), bits[1]);
    }
    return fact;
}

static bool fill(filling *f, bake_error *err) {
    bake_table *t = f->table;
    const bake_rig *rig = &f->model.rig;
    const bake_mesh *mesh = &f->model.mesh;
    t->label = bake_gltf_label(&f->model.gltf);
    f->cap_count =
        (uint32_t)bake_clamp(bake_label_number(&t->label, "apertures", 0), 0, BAKE_MAX_CAPS);
    f->with_harmonics = bake_label_says(&t->label, "harmonics", "1");
    size_t rows = 1;
    for (size_t i = 0; i < rig->part_count; i++) {
        rows = BAKE_MAX(rows, row_count(&f->model.gltf, &rig->parts[i]));
    }
    if (rows > UINT32_MAX) {
        return BAKE_FAIL(err, DAMAGED, "damaged glTF: it promises %zu baked frames", rows);
    }
    t->values = (bake_image){mesh->vertex_count, (uint32_t)rows, name_channels(f)};
    t->values.texels =
        bake_alloc(rows * mesh->vertex_count, t->values.channel_count * sizeof(float), err);
    bool ok = t->values.texels && bake_pose_create(&f->pose, rig, err);
    for (size_t i = 0; ok && i < rig->part_count; i++) {
        ok = fill_part(f, &rig->parts[i], err);
    }
    for (; t->face_count < mesh->triangle_count; t->face_count++) {
        bake_bytes_add_u32(&t->faces, 3);
        bake_bytes_add(&t->faces, mesh->indices + 3 * t->face_count, sizeof(uint32_t[3]));
    }
    /* Only a bake that made textures names a UV set in its label. In any other file the occlusion
     * textures are the artist's. */
    ok = ok && (bake_label_number(&t->label, "uv-set", -1) < 0 ||
                bake_model_occlusion_maps(&t->maps, &f->model, err));
    t->facts[t->fact_count++] = (bake_fact){"shapes_and_frames", rows - 1};
    t->facts[t->fact_count++] = ok ? describe_maps(t) : (bake_fact){0};
    return ok && bake_bytes_check(&t->faces, err);
}

bool bake_gltf_decode_table(bake_table *table, const bake_bytes *file, bake_error *err) {
    filling f = {table, .model.files = table->files};
    table->format = "glTF";
    table->is_mesh = true;
    const bool ok = bake_model_of_gltf_bytes(&f.model, file, table->path, 0, err) && fill(&f, err);
    bake_pose_free(&f.pose);
    bake_model_free(&f.model);
    return ok;
}
