/* A .cage file as a table, for bake-info and bake-diff. Control points and their occlusion become
 * channels. What is not a number at a vertex, such as creases, holes and UVs, becomes facts: a
 * count and a hash each, which tell whether two files differ. */
#include "formats/baked/cage_file.h"

#include "core/error.h"
#include "core/image.h"

#include <stdio.h>
#include <string.h>

static void add_fact(bake_table *table, const char *name, uint64_t count, uint32_t digest) {
    table->facts[table->fact_count++] = (bake_fact){name, count, digest};
}

/* Adds an index and a value to a hash. Adding zero turns -0 into 0, so that the two hash alike. */
static uint32_t fold(uint32_t digest, size_t index, float value) {
    return bake_hash(bake_hash(digest, (uint32_t)index), (bake_float_bits){value + 0.0F}.bits);
}

/* Adds a fact that counts and hashes the values above 0, but not those of open edges. Each crease
 * appears `copies` times among the values. */
static void add_sharpness(bake_table *table, const char *name, const float *values, size_t count,
                          size_t copies) {
    uint64_t sharp = 0;
    uint32_t digest = 0;
    for (size_t i = 0; i < count; i++) {
        if (values[i] > 0 && values[i] < BAKE_OPEN_EDGE) {
            digest = fold(digest, i, values[i]);
            sharp++;
        }
    }
    add_fact(table, name, sharp / copies, digest);
}

static uint32_t digest_of_uvs(const bake_cage *cage) {
    const bake_level *chart = &cage->chart;
    uint32_t digest = chart->is_linear;
    for (size_t c = 0; c < chart->corner_count; c++) {
        const size_t v = chart->corner_vertices[c];
        digest = fold(fold(fold(digest, 0, cage->uvs[2 * v]), 0, cage->uvs[2 * v + 1]), 0,
                      chart->vertex_sharpness[v]);
    }
    return digest;
}

static void add_facts(bake_table *table, const bake_cage *cage) {
    const bake_level *l = &cage->shape;
    uint64_t hole_count = 0;
    uint32_t holes = 0;
    uint32_t parts = 0;
    for (uint32_t f = 0; f < l->face_count; f++) {
        hole_count += bake_is_hole(cage, f);
        holes = bake_is_hole(cage, f) ? bake_hash(holes, f) : holes;
    }
    for (size_t i = 0; i < cage->name_size; i++) {
        parts = bake_hash(bake_hash(parts, (uint8_t)cage->names[i]),
                          i < cage->part_count ? cage->part_starts[i] : 0);
    }
    add_fact(table, "edges", l->edge_count, 0);
    add_fact(table, "frames", cage->frame_count, 0);
    add_sharpness(table, "creases", l->corner_sharpness, l->corner_count, 2);
    add_sharpness(table, "corners", l->vertex_sharpness, l->vertex_count, 1);
    add_fact(table, "holes", hole_count, holes);
    add_fact(table, "uvs", cage->chart.vertex_count, digest_of_uvs(cage));
    add_fact(table, "parts", cage->part_count, parts);
    add_fact(table, "stencils", cage->stencils.surface.vertex_count,
             2 * cage->stencils.level + cage->stencils.limit);
}

static bool fill(bake_table *table, const bake_cage *cage, bake_error *err) {
    const char *const names[] = {"x", "y", "z", "ao", "bent_x", "bent_y", "bent_z", "aperture"};
    const bake_level *l = &cage->shape;
    const uint32_t width = cage->occlusion ? 8 : 3;
    const size_t count = (size_t)l->vertex_count * cage->frame_count;
    for (size_t c = 0; c < width; c++) {
        (void)snprintf(table->channels[c], sizeof table->channels[c], "%s", names[c]);
    }
    table->values = (bake_image){l->vertex_count, cage->frame_count, width,
                                 bake_alloc(count, width * sizeof(float), err)};
    for (size_t i = 0; table->values.texels && i < count; i++) {
        float *texel = bake_texel(&table->values, i, 0);
        vec3_store(texel, vec3_add(vec3_load(cage->points + 3 * i),
                                   (vec3){cage->origin[0], cage->origin[1], cage->origin[2]}));
        if (cage->occlusion) {
            memcpy(texel + 3, &bake_cage_occlusion(cage, i / l->vertex_count)[i % l->vertex_count],
                   sizeof *cage->occlusion);
        }
    }
    for (size_t f = 0; f < l->face_count; f++) {
        bake_bytes_add_u32(&table->faces, bake_face_size(l, f));
        bake_bytes_add(&table->faces, l->corner_vertices + bake_face_start(l, f),
                       bake_face_size(l, f) * sizeof(uint32_t));
    }
    table->face_count = l->face_count;
    add_facts(table, cage);
    return table->values.texels && bake_bytes_check(&table->faces, err);
}

bool bake_cage_decode_table(bake_table *table, const bake_bytes *file, bake_error *err) {
    bake_cage *cage = NULL;
    table->format = "CAGE";
    table->is_mesh = true;
    const bool ok = bake_cage_open(&cage, file->data, file->size, err) && fill(table, cage, err);
    table->label = ok ? bake_cage_label(file->data) : table->label;
    bake_cage_free(cage);
    return ok;
}
