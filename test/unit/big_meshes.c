/* The readers that work in pieces and on several threads. An OBJ must read the same however it is
 * cut, and a binary PLY the same in blocks as through the general decoder. */
#include "formats/mesh/ply.h"
#include "test/unit/support/support.h"

static uint32_t random_below(uint32_t *seed, size_t count) {
    return (uint32_t)random_between(seed, 0, (double)count);
}

static void check_same_runs(const bake_obj *a, const bake_obj *b) {
    const bake_obj_run *x = (const void *)a->runs.data;
    const bake_obj_run *y = (const void *)b->runs.data;
    CHECK(a->runs.size == b->runs.size);
    for (size_t i = 0; i < a->runs.size / sizeof *x; i++) {
        CHECK(x[i].face_count == y[i].face_count && x[i].corner_count == y[i].corner_count);
        CHECK(x[i].has_uvs == y[i].has_uvs && strcmp(x[i].object, y[i].object) == 0);
        CHECK(strcmp(x[i].group, y[i].group) == 0 && strcmp(x[i].material, y[i].material) == 0);
    }
}

static void check_same(const bake_obj *a, const bake_obj *b) {
    CHECK(bake_obj_corner_count(a) == bake_obj_corner_count(b));
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
        CHECK(a->counts[k] == b->counts[k] &&
              bake_bytes_equal(&a->attributes[k], &b->attributes[k]));
        for (size_t c = 0; c < bake_obj_corner_count(a); c++) {
            CHECK(bake_obj_index(a, k, c) == bake_obj_index(b, k, c));
        }
    }
    CHECK(bake_bytes_equal(&a->face_sizes, &b->face_sizes) &&
          bake_bytes_equal(&a->short_faces, &b->short_faces));
    CHECK(a->skipped_count == b->skipped_count && a->tags.size == b->tags.size &&
          a->libraries.size == b->libraries.size);
    check_same_runs(a, b);
}

static bake_bytes random_obj(uint32_t *seed, size_t line_count) {
    const char *const lines[] = {"v 1 2 3 0.5 0.5 0.5",
                                 "  v -1e-2 \\\n 4 5",
                                 "vt 0.25",
                                 "vn 0 1 0",
                                 "f 1 -1 -2",
                                 "f 1/1 2/-1 -1/1 3/1",
                                 "f 1//1 -2//-1 2//1 # x",
                                 "f 1/1/1 2/1/1 \\ \r\n3/1/-1",
                                 "f 1 2",
                                 "g caf\xE9",
                                 "o \xC3\xA9",
                                 "usemtl m",
                                 "mtllib a.mtl",
                                 "t crease 2/1/0 0 1 2",
                                 "l 1 2",
                                 "#MRGB ff808080ff808080",
                                 "# C:\\",
                                 "",
                                 "\xEF\xBB\xBFv 0 0 0"};
    const char *const ends[] = {"\n", "\r\n", "\r", " \n"};
    bake_bytes text = {0};
    bake_bytes_print(&text, "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvn 0 0 1\n");
    for (size_t i = 0; i < line_count; i++) {
        const char *line = lines[random_below(seed, BAKE_COUNT_OF(lines))];
        bake_bytes_print(&text, "%s%s", line, ends[random_below(seed, BAKE_COUNT_OF(ends))]);
    }
    return text;
}

TEST(an_obj_reads_or_fails_alike_however_it_is_cut) {
    const char spoilers[] = "9-/\\\n\r #f\xFF";
    uint32_t seed = 3;
    size_t counts[2] = {0};
    for (size_t trial = 0; trial < 1000; trial++) {
        const bool is_long = trial % 101 == 0;
        bake_bytes text = random_obj(&seed, is_long ? 4000 : 80);
        for (size_t i = 0; i < trial % 4; i++) {
            const size_t at = random_below(&seed, text.size);
            text.data[at] = (uint8_t)spoilers[random_below(&seed, sizeof spoilers)];
        }
        const bake_source source = {text.data, text.size};
        bake_obj whole;
        bake_obj cut;
        bake_error errors[2] = {0};
        const bool ok = bake_obj_parse(&whole, &source, text.size, &(bake_run){1}, &errors[0]);
        CHECK(bake_obj_parse(&cut, &source, is_long ? 500 : 1 + trial % 50, &(bake_run){3},
                             &errors[1]) == ok);
        assert_string_equal(errors[0].message, errors[1].message);
        if (ok) {
            check_same(&whole, &cut);
        }
        counts[ok]++;
        bake_obj_free(&whole);
        bake_obj_free(&cut);
        bake_bytes_free(&text);
    }
    CHECK(counts[0] > 200 && counts[1] > 200);
}

/* A strip of quads, as a sculpting program writes it. Column x has the positions (x, 0, 0) and
 * (x, 1, 0). Every quad has the same four UVs, so each inner position is on a seam. */
TEST(a_long_strip_becomes_the_mesh_that_it_describes) {
    enum { QUADS = 12000 };
    bake_bytes text = {0};
    bake_bytes_print(&text, "vt 0 0\r\nvt 1 0\r\nvt 1 1\r\nvt 0 1\r\nv 0 0 0\r\nv 0 1 0\r\n");
    for (int x = 1; x <= QUADS; x++) {
        bake_bytes_print(&text, "v %d 0 0 1 1 1\r\nv %d 1 0 1 1 1\r\nf -4/1 -2/2 -1/3 -3/4\r\n", x,
                         x);
    }
    const bake_run run = {3};
    bake_obj obj;
    bake_mesh mesh;
    bake_error err;
    CHECK(bake_obj_parse(&obj, &(bake_source){text.data, text.size}, 4000, &run, &err));
    CHECK(bake_obj_take_mesh(&mesh, &obj, true, &run, &err));
    CHECK(mesh.triangle_count == 2 * QUADS && mesh.vertex_count == 4 * QUADS);
    for (size_t c = 0; c < 6 * (size_t)QUADS; c++) {
        const size_t quad = c / 6;
        const size_t u = (size_t[]){0, 1, 1, 0, 1, 0}[c % 6];
        const size_t v = (size_t[]){0, 0, 1, 0, 1, 1}[c % 6];
        const size_t vertex = mesh.indices[c];
        CHECK(vertex == (u || !quad ? 2 * (quad + u) + v : 2 * (QUADS + quad) + v));
        CHECK(mesh.positions[3 * vertex] == (float)(quad + u) &&
              mesh.positions[3 * vertex + 1] == (float)v);
        CHECK(mesh.uvs[2 * vertex] == (float)u && mesh.uvs[2 * vertex + 1] == (float)v);
    }
    bake_mesh_free(&mesh);
    bake_obj_free(&obj);
    bake_bytes_print(&text, "f 1 2 x\r\n");
    CHECK(!bake_obj_parse(&obj, &(bake_source){text.data, text.size}, 4000, &run, &err));
    assert_string_equal(err.message, "line 36007: 'x' is not a corner with indices in range");
    bake_obj_free(&obj);
    bake_bytes_free(&text);
}

static void put(bake_bytes *file, const void *number, size_t size, bool is_big_endian) {
    for (size_t i = 0; i < size; i++) {
        bake_bytes_add_u8(file, ((const uint8_t *)number)[is_big_endian ? size - 1 - i : i]);
    }
}

enum { VERTEX_SIZE = 22 };

/* The bits of `kind` choose the byte order, the size of an index, and whether the faces differ. */
static bake_bytes random_ply(uint32_t *seed, size_t vertex_count, size_t face_count, size_t kind) {
    const bool is_big = kind & 1;
    const size_t index_size = kind & 2 ? 2 : 4;
    bake_bytes file = {0};
    bake_bytes_print(&file,
                     "ply\nformat binary_%s_endian 1.0\nelement vertex %zu\nproperty float z\n"
                     "property double x\nproperty short y\nproperty float u\nproperty float v\n"
                     "element face %zu\nproperty uchar a\nproperty list uchar %s vertex_indices\n"
                     "property uchar b\nelement edge 2\nproperty uchar c\nend_header\n",
                     is_big ? "big" : "little", vertex_count, face_count,
                     index_size == 2 ? "ushort" : "int");
    for (size_t v = 0; v < vertex_count; v++) {
        const double x = random_between(seed, -999, 999);
        put(&file, &(float){(float)(x / 3)}, 4, is_big);
        put(&file, &x, 8, is_big);
        put(&file, &(int16_t){(int16_t)x}, 2, is_big);
        put(&file, (float[]){(float)v, (float)x}, 8, is_big);
    }
    for (size_t f = 0; f < face_count; f++) {
        const uint8_t size = (uint8_t)(kind & 4 ? 3 + random_below(seed, 3) : 4);
        bake_bytes_add(&file, (uint8_t[]){7, size}, 2);
        for (size_t i = 0; i < size; i++) {
            put(&file, &(uint32_t){random_below(seed, vertex_count)}, index_size, is_big);
        }
        bake_bytes_add_u8(&file, 9);
    }
    bake_bytes_add(&file, "ab", 2);
    return file;
}

/* Returns whether the file was read in blocks. */
static bool check_ply(const bake_bytes *file) {
    bake_obj blocks;
    bake_obj general = {0};
    bake_error err;
    bool is_read = false;
    CHECK(bake_ply_read_blocks(&blocks, &is_read, &(bake_source){file->data, file->size},
                               &(bake_run){3}, &err));
    if (is_read) {
        CHECK(bake_ply_parse(&general, file, &err));
        check_same(&blocks, &general);
    }
    bake_obj_free(&blocks);
    bake_obj_free(&general);
    return is_read;
}

TEST(a_binary_ply_reads_in_blocks_as_it_does_value_by_value) {
    uint32_t seed = 4;
    for (size_t kind = 0; kind < 8; kind++) {
        bake_bytes file = random_ply(&seed, 9000, 32768 + kind % 3, kind);
        CHECK(check_ply(&file));
        bake_bytes_free(&file);
    }
}

TEST(a_damaged_ply_is_read_in_blocks_only_if_it_reads_alike) {
    uint32_t seed = 5;
    size_t read_count = 0;
    for (size_t trial = 0; trial < 3000; trial++) {
        bake_bytes file = random_ply(&seed, 4, 9, trial % 8);
        /* The vertices are spared: a denormal among them may be flushed to zero in a task. */
        const size_t header_size =
            (size_t)(strstr((char *)file.data, "end_header") - (char *)file.data) +
            sizeof "end_header";
        const size_t vertices_size = (size_t)4 * VERTEX_SIZE;
        const size_t at = random_below(&seed, file.size - vertices_size);
        file.data[at < header_size ? at : at + vertices_size] =
            (uint8_t)random_below(&seed, trial % 3 ? 6 : 256);
        read_count += check_ply(&file);
        bake_bytes_free(&file);
        file = random_ply(&seed, 4, 9, trial % 8);
        bake_bytes_cut(&file, random_below(&seed, file.size));
        CHECK(!check_ply(&file));
        bake_bytes_free(&file);
    }
    CHECK(read_count > 200 && read_count < 2700);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_obj_reads_or_fails_alike_however_it_is_cut),
        cmocka_unit_test(a_long_strip_becomes_the_mesh_that_it_describes),
        cmocka_unit_test(a_binary_ply_reads_in_blocks_as_it_does_value_by_value),
        cmocka_unit_test(a_damaged_ply_is_read_in_blocks_only_if_it_reads_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
