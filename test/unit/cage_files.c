/* Stencils, and the .cage file that holds them. */
#include "formats/baked/cage_file.h"
#include "formats/io/file.h"
#include "test/unit/support/cages.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

static bake_bytes file_of(const draft *d, uint32_t level, bool limit) {
    bake_cage *cage = cage_of(d);
    const bake_label label = bake_label_of(BAKE_KIND_CAGE);
    bake_bytes file = {0};
    bake_error err;
    CHECK(bake_cage_make_stencils(cage, level, limit, 1e9, &(bake_run){0}, &err) &&
          bake_cage_encode(&file, cage, &label, &err));
    bake_cage_free(cage);
    return file;
}

static void check_stencils(const bake_cage *cage, const float *points, bool check_normals) {
    const bake_surface *faces = bake_cage_stencil_surface(cage);
    const bake_subdivision_options options = {.level = cage->stencils.level,
                                              .limit = cage->stencils.limit};
    bake_surface s;
    bake_error err;
    CHECK(faces && bake_cage_subdivide(&s, cage, points, &options, &err) &&
          s.corner_count == faces->corner_count);
    float *positions = calloc(faces->vertex_count + 1, sizeof(float[3]));
    float *normals = calloc(faces->normal_count + 1, sizeof(float[3]));
    CHECK(positions && normals);
    bake_cage_evaluate(positions, normals, cage, points, &options.run);
    for (size_t c = 0; c < s.corner_count; c++) {
        CHECK_NEAR(vec3_length(vec3_sub(vec3_load(positions + 3 * (size_t)faces->indices[c]),
                                        surface_point(&s, s.indices[c]))),
                   0, 4e-6);
        CHECK(!s.uvs ||
              s.uvs[2 * (size_t)s.uv_indices[c]] == faces->uvs[2 * (size_t)faces->uv_indices[c]]);
        if (s.normals && check_normals) {
            const vec3 normal =
                vec3_load(normals + 3 * (size_t)bake_surface_normal_index(faces, c));
            CHECK_NEAR(
                vec3_length(vec3_sub(
                    normal, vec3_load(s.normals + 3 * (size_t)bake_surface_normal_index(&s, c)))),
                0, 2e-3);
        }
    }
    free(positions);
    free(normals);
    bake_surface_free(&s);
}

TEST(stencils_give_what_subdivision_gives_for_a_deformed_cage) {
    uint32_t seed = 80;
    for (uint32_t i = 0; i < 80; i++) {
        const bool is_soup = i % 5 == 4;
        draft *d = is_soup
                       ? soup_draft(&seed)
                       : (i == 3 ? spindle_draft(100, false) : closed_draft(&seed, (int)i % 13));
        add_creases(d, &seed, i % 3 * 0.3, 5);
        add_uvs(d, &seed);
        d->source.hole_count = i % 7 == 0;
        bake_bytes file = file_of(d, i % 4, i / 4 % 2);
        bake_cage *cage = NULL;
        bake_error err = {""};
        const bool ok = bake_cage_open(&cage, file.data, file.size, &err);
        check_that(ok, err.message, __FILE__, __LINE__);
        for (size_t v = 0; v < d->source.vertex_count; v++) {
            vec3_store(d->positions[v],
                       vec3_madd(vec3_load(d->positions[v]), random_direction(&seed), 0.05));
        }
        check_stencils(cage, d->positions[0], !is_soup);
        bake_cage_free(cage);
        bake_bytes_free(&file);
        free(d);
    }
}

TEST(like_neighbourhoods_share_one_matrix) {
    draft *d = new_draft();
    enum { SIDE = 12 };
    for (uint32_t v = 0; v < SIDE * SIDE; v++) {
        const uint32_t x = v % SIDE;
        const uint32_t y = v / SIDE;
        const uint32_t torus[4] = {v, y * SIDE + (x + 1) % SIDE,
                                   (y + 1) % SIDE * SIDE + (x + 1) % SIDE,
                                   (y + 1) % SIDE * SIDE + x};
        const uint32_t turn = bake_hash(0, v) % 4;
        add_point(d, (vec3){x, y, 0});
        add_face(d, 4,
                 (const uint32_t[]){torus[turn], torus[(turn + 1) % 4], torus[(turn + 2) % 4],
                                    torus[(turn + 3) % 4]});
    }
    bake_cage *cage = cage_of(d);
    bake_error err;
    CHECK(bake_cage_make_stencils(cage, 3, false, 1e9, &(bake_run){0}, &err));
    /* 81 rows, in sixteens, of 16 weights. */
    CHECK(cage->stencils.weight_count == 96 * 16);
    CHECK(!bake_cage_make_stencils(cage, 3, false, 1e3, &(bake_run){0}, &err) &&
          !bake_cage_stencil_surface(cage));
    bake_cage_free(cage);
    free(d);
}

TEST(the_frozen_file_works_from_a_read_only_mapping) {
    const int descriptor = open("test/frozen/v1/box.cage", O_RDONLY | O_CLOEXEC);
    CHECK(descriptor >= 0);
    const size_t size = (size_t)lseek(descriptor, 0, SEEK_END);
    void *mapping = mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    bake_cage *cage = NULL;
    bake_error err;
    CHECK(bake_cage_open(&cage, mapping, size, &err));
    const float *second = bake_cage_frame(cage, 1);
    CHECK((uintptr_t)second - (uintptr_t)mapping < size && !bake_cage_frame(cage, 2));
    CHECK(bake_cage_vertex_count(cage) == 9 && second[1] == -2 && cage->occlusion &&
          cage->is_hole[0]);
    check_stencils(cage, second, true);
    bake_cage_free(cage);
    munmap(mapping, size);
    close(descriptor);
}

/* Whatever opens must be safe to use; the sanitizers are the judges of that. */
static bool opens(const uint8_t *bytes, size_t size) {
    uint8_t *exact = malloc(size + 1);
    bake_cage *cage = NULL;
    bake_error err;
    CHECK(exact != NULL);
    const bool ok = bake_cage_open(&cage, memcpy(exact, bytes, size), size, &err);
    if (ok) {
        const bake_tessellation_options options = {
            .tolerance = 0.1F, .max_level = 2, .max_face_count = 10000, .run.thread_count = 1};
        const bake_surface *faces = bake_cage_stencil_surface(cage);
        float *out =
            calloc((size_t)faces->vertex_count + faces->normal_count + 1, sizeof(float[3]));
        bake_surface s;
        CHECK(out && bake_cage_tessellate(&s, cage, cage->points, &options, &err));
        bake_surface_free(&s);
        s = subdivided(cage, 1, true);
        bake_surface_free(&s);
        bake_cage_evaluate(out, out + 3 * (size_t)faces->vertex_count, cage, cage->points,
                           &options.run);
        free(out);
    }
    bake_cage_free(cage);
    free(exact);
    return ok;
}

TEST(a_file_that_is_cut_short_or_changed_is_refused) {
    bake_bytes file;
    bake_error err;
    CHECK(bake_file_read(&file, "test/frozen/v1/box.cage", NULL, &err) &&
          opens(file.data, file.size));
    for (size_t i = 0; i < file.size; i++) {
        CHECK(!opens(file.data, i));
        file.data[i] ^= 4;
        CHECK(!opens(file.data, file.size));
        file.data[i] ^= 4;
    }
    bake_bytes_free(&file);
}

TEST(a_faulty_file_with_a_right_checksum_does_no_harm) {
    uint32_t seed = 81;
    draft *d = closed_draft(&seed, 1);
    add_creases(d, &seed, 0.3, 3);
    add_uvs(d, &seed);
    bake_bytes file = file_of(d, 0, false);
    size_t refused = 0;
    for (size_t offset = 16; offset + 4 <= file.size; offset += 4) {
        uint32_t word = 0;
        memcpy(&word, file.data + offset, sizeof word);
        const uint32_t faults[] = {word + 1, 0, UINT32_MAX, word};
        for (size_t i = 0; word && i < BAKE_COUNT_OF(faults); i++) {
            memcpy(file.data + offset, &faults[i], sizeof word);
            memcpy(file.data + 12,
                   &(uint32_t){(uint32_t)crc32_z(0, file.data + 16, file.size - 16)}, sizeof word);
            refused += faults[i] != word && !opens(file.data, file.size);
        }
    }
    CHECK(refused > 1000 && opens(file.data, file.size));
    bake_bytes_free(&file);
    free(d);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stencils_give_what_subdivision_gives_for_a_deformed_cage),
        cmocka_unit_test(like_neighbourhoods_share_one_matrix),
        cmocka_unit_test(the_frozen_file_works_from_a_read_only_mapping),
        cmocka_unit_test(a_file_that_is_cut_short_or_changed_is_refused),
        cmocka_unit_test(a_faulty_file_with_a_right_checksum_does_no_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
