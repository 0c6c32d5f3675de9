/* libFuzzer's way into each parser that we wrote. FUZZ_FORMAT names one, by its extension. */
#include "cage/cage.h"
#include "core/error.h"
#include "core/mesh.h"
#include "formats/baked/shard.h"
#include "formats/codecs.h"
#include "formats/gltf/gltf_bake.h"
#include "formats/image/exr_layout.h"
#include "formats/mesh/cage_read.h"
#include "formats/mesh/looks.h"
#include "formats/mesh/stl.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static const bake_run one_thread = {1};
static bake_error err;
static bake_files files;

static void try_table(const bake_bytes *file, const char *path) {
    bake_table table;
    if (bake_table_decode(&table, file, path, &files, &err)) {
        bake_table_unpack(&table);
        bake_table_free(&table);
    }
}

static void try_motion(bake_model *model) {
    bake_pose pose = {0};
    if (bake_gltf_tracks(&model->rig, &model->gltf, &err) &&
        bake_pose_create(&pose, &model->rig, &err)) {
        bake_pose_set(&pose, 0, 0.4);
        bake_pose_mesh(&model->mesh, &pose);
    }
    bake_pose_free(&pose);
    bake_bytes out = {0};
    for (size_t i = 0; i < model->part_count; i++) {
        free(bake_look_uvs(model, i, &err));
    }
    (void)bake_gltf_gather_images(&model->gltf, "out.glb", &model->opened_files, &err);
    (void)bake_gltf_encode(&out, &model->gltf, NULL, &err);
    bake_bytes_free(&out);
}

static void try_model(const char *path) {
    bake_model model;
    bake_mesh shaded;
    if (bake_model_read(&model, path, &files, NULL, 0, &err)) {
        if (bake_mesh_with_normals(&shaded, &model.mesh, 1, &err)) {
            bake_mesh_free(&shaded);
        }
        if (model.gltf.json) {
            try_motion(&model);
        }
        bake_model_free(&model);
    }
}

static void try_cage(const char *path) {
    bake_cage_input input = {0};
    bake_surface surface;
    if (bake_cage_read(&input, path, &files, &(bake_cage_rules){-1, -1}, &err)) {
        const bake_cage *cage = input.cage;
        const bake_subdivision_options options = {.level = 1, .limit = true, .run = one_thread};
        if (bake_cage_subdivide(&surface, cage, bake_cage_frame(cage, 0), &options, &err)) {
            bake_surface_free(&surface);
        }
        const bake_surface *s = bake_cage_stencil_surface(cage);
        float *values =
            s ? bake_alloc((size_t)s->vertex_count + s->normal_count, sizeof(float[3]), &err)
              : NULL;
        if (values) {
            bake_cage_evaluate(values, values + 3 * (size_t)s->vertex_count, cage,
                               bake_cage_frame(cage, 0), &one_thread);
        }
        free(values);
    }
    bake_cage_input_free(&input);
}

static void try_shard(const bake_bytes *file) {
    bake_shard shard;
    bake_files inputs = {0};
    if (bake_shard_decode(&shard, file, &err) && shard.count <= 2) {
        (void)bake_shards_inputs(&inputs, (const bake_shard[]){shard, shard}, &err);
    }
    bake_bytes_free(&shard.job);
    bake_memory_files_free(&inputs);
}

/* Else hardly any change would get past it. Cages and shards have it in one place. */
static void mend_checksum(const bake_bytes *file) {
    if (file->size >= 16) {
        memcpy(file->data + 12, &(uint32_t){(uint32_t)crc32_z(0, file->data + 16, file->size - 16)},
               4);
    }
}

/* These are for other projects' decoders. */
static bool is_foreign(const bake_bytes *file) {
    const char *const magics[] = {"\x89PNG", "\x76\x2F\x31", "\xFF\xD8", "II", "MM"};
    bool found = false;
    for (size_t i = 0; i < BAKE_COUNT_OF(magics); i++) {
        found |= bake_bytes_start_with(file, magics[i]);
    }
    return found;
}

static bool is_among(const char *path, const char *extensions) {
    return strstr(extensions, strrchr(path, '.'));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char path[32];
    (void)snprintf(path, sizeof path, "in.%s", getenv("FUZZ_FORMAT"));
    bake_bytes file = {0};
    (void)bake_bytes_extend(&file, 1);
    bake_bytes_cut(&file, 0);
    bake_bytes_add(&file, data, size);
    if (is_among(path, ".cage .shard")) {
        mend_checksum(&file);
    }
    /* An OBJ is its own library of materials. */
    if (!bake_memory_files_create(&files, &err) || files.write(files.user, path, file.data, size) ||
        files.write(files.user, "in.mtl", file.data, size)) {
        abort();
    }
    if (is_among(path, ".exr")) {
        bake_exr_layout layout;
        (void)bake_exr_survey(&layout, &file, &err);
        bake_bytes_free(&layout.plain);
    } else if (is_among(path, ".stl")) {
        (void)bake_stl_tidy(&file, &err);
    } else if (is_among(path, ".shard")) {
        try_shard(&file);
    } else if (!is_foreign(&file)) {
        try_table(&file, path);
    }
    if (is_among(path, ".obj .ply .gltf")) {
        try_model(path);
    }
    if (is_among(path, ".obj .ply .cage")) {
        try_cage(path);
    }
    bake_memory_files_free(&files);
    bake_bytes_free(&file);
    return 0;
}
