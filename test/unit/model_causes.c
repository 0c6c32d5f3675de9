/* Each kind of bad model, cage, .hair and harmonics file gives the right cause. */
#include "formats/baked/hair_tables.h"
#include "formats/baked/lights.h"
#include "formats/baked/strands.h"
#include "formats/mesh/cage_read.h"
#include "formats/mesh/model.h"
#include "test/unit/support/cages.h"

#include <stdio.h>
#include <time.h>
#include <zlib.h>

#define DAMAGED BAKE_ERROR_DAMAGED
#define UNSUPPORTED BAKE_ERROR_UNSUPPORTED
#define OVER_LIMIT BAKE_ERROR_OVER_LIMIT
#define CANNOT_OPEN BAKE_ERROR_CANNOT_OPEN

#define POINTS "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
#define PLY "ply\nformat ascii 1.0\n"
#define XYZ "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n"
#define FACE "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
#define STL(x)                                                                                     \
    "solid a\nfacet normal 0 0 1\nouter loop\nvertex " x " 0 0\nvertex 1 0 0\nvertex 0 1 0\n"      \
    "endloop\nendfacet\n"

/* In these texts an apostrophe stands for a double quote. An accessor without a view is zeros. */
#define ASSET "{'asset':{'version':'2.0'},"
#define GLTF(nodes, primitive, count)                                                              \
    ASSET "'nodes':[" nodes "],'meshes':[{'primitives':[{'attributes':{'POSITION':0}" primitive    \
          "}]}],'accessors':[{'type':'VEC3','componentType':5126,'count':" count "}]}"
#define COPIES "{'mesh':0,'extensions':{'EXT_mesh_gpu_instancing':{'attributes':{'SCALE':0}}}}"

typedef struct sample {
    const char *path, *text;
    bake_cause cause;
    /* Part of the message, to show that the intended check is the one that failed. */
    const char *words;
} sample;

static const sample models[] = {
    {"a.obj", NULL, CANNOT_OPEN, "No such file"},
    {"a.obj", "", DAMAGED, "empty"},
    {"a.obj", POINTS, UNSUPPORTED, "no faces"},
    {"a.obj", POINTS "f 1 2 5\n", DAMAGED, "number 5"},
    {"a.obj", POINTS "v 1 x 0\n", DAMAGED, "not a number"},
    {"a.obj", POINTS "v nan 0 0\nf 1 2 3\n", DAMAGED, "coordinate"},
    {"a.obj", POINTS "v 1e13 0 0\nf 1 2 3\n", OVER_LIMIT, "coordinate"},
    {"a.ply", "words", UNSUPPORTED, "not a PLY"},
    {"a.ply", PLY XYZ, DAMAGED, "cut short"},
    {"a.ply", PLY "element vertex many\n", DAMAGED, "header line"},
    {"a.ply", PLY "element vertex -1\n", DAMAGED, "header line"},
    {"a.ply", PLY "property float x\n", DAMAGED, "header line"},
    {"a.ply", PLY "element vertex 5000000000\n", OVER_LIMIT, "header line"},
    {"a.ply", PLY XYZ "property int128 w\n", UNSUPPORTED, "header line"},
    {"a.ply", PLY FACE "3 0 1 2\n", UNSUPPORTED, "no vertices"},
    {"a.ply", PLY "element vertex 1\nproperty float ao\nend_header\n1\n", UNSUPPORTED, "no x"},
    {"a.ply", PLY XYZ FACE "0 0 0 1 0 0 0 1 0 3 0 1 3\n", DAMAGED, "out of range"},
    {"a.ply", PLY XYZ FACE "nan 0 0 1 0 0 0 1 0 3 0 1 2\n", DAMAGED, "coordinate"},
    {"a.ply", PLY XYZ FACE "1e13 0 0 1 0 0 0 1 0 3 0 1 2\n", OVER_LIMIT, "coordinate"},
    {"a.stl", NULL, CANNOT_OPEN, "No such file"},
    {"a.stl", STL("0"), DAMAGED, "endsolid"},
    {"a.stl", STL("nan") "endsolid\n", DAMAGED, "coordinate"},
    {"a.stl", STL("1e13") "endsolid\n", OVER_LIMIT, "coordinate"},
    {"a.dae", "<COLLADA><p>1 x</p>", DAMAGED, "Collada"},
    {"a.fbx", "words", DAMAGED, "as a mesh"},
    {"a.unknown", "words", UNSUPPORTED, "as a mesh"},
    {"a.gltf", NULL, CANNOT_OPEN, "No such file"},
    {"a.gltf", ASSET, DAMAGED, "JSON"},
    {"a.glb", "glTF", DAMAGED, "cut short"},
    {"a.gltf", "{'asset':{'version':'1.0'}}", UNSUPPORTED, "version 2"},
    {"a.gltf", ASSET "'nodes':[]}", UNSUPPORTED, "no faces"},
    {"a.gltf", ASSET "'extensionsRequired':['EXT_meshopt_compression']}", UNSUPPORTED,
     "compressed"},
    {"a.gltf", ASSET "'buffers':[{'uri':'b.bin','byteLength':1}]}", CANNOT_OPEN, "b.bin"},
    {"a.gltf", ASSET "'buffers':[{'uri':'data:,!','byteLength':1}]}", DAMAGED, "base64"},
    {"a.gltf", GLTF("{'mesh':0}", ",'extensions':{'KHR_draco_mesh_compression':{}}", "3"),
     UNSUPPORTED, "compressed"},
    {"a.gltf", GLTF("{'mesh':0}", ",'mode':7", "3"), DAMAGED, "no such mode"},
    {"a.gltf", GLTF("{'mesh':0}", "", "1e9"), DAMAGED, "promises more"},
    {"a.gltf", GLTF("{'mesh':1}", "", "3"), DAMAGED, "missing"},
    {"a.gltf", GLTF("{'mesh':0,'children':[0]}", "", "3"), DAMAGED, "below itself"},
    {"a.gltf", GLTF("{'mesh':0,'translation':[1e13,0,0]}", "", "3"), OVER_LIMIT, "coordinate"},
    {"a.gltf", GLTF("{'mesh':0,'rotation':[1e200,1e200,0,0]}", "", "3"), DAMAGED, "coordinate"},
    {"a.gltf", GLTF(COPIES, "", "100000"), OVER_LIMIT, "triangles"},
    {"a.cage", NULL, CANNOT_OPEN, "No such file"},
    {"a.cage", "some other file", UNSUPPORTED, "not a .cage"},
    {"a.cage", "\211CA", DAMAGED, "cut short"},
};

static const sample cages[] = {
    {"a.obj", POINTS "f 1 2 3 4\nt crease 2/1/0 0 9 1\n", DAMAGED, "past the last"},
    {"a.obj", POINTS "f 1 2 3 4\nt crease 2/1/0 0 2 1\n", DAMAGED, "no edge does"},
    {"a.obj", POINTS "f 1 2 3 4\nt hole 1/0/0 1\n", DAMAGED, "no face 1"},
};

static void check_error(const bake_error *err, bake_cause cause, const char *words) {
    if (bake_error_cause(err) != cause || !strstr(err->message, words)) {
        fail_msg("wanted cause %d and '%s'; got %d and '%s'", cause, words, bake_error_cause(err),
                 err->message);
    }
}

static void put_text(const bake_files *files, const char *path, const char *text) {
    char copy[1024];
    CHECK(strlen(text) < sizeof copy);
    for (size_t i = 0; i <= strlen(text); i++) {
        copy[i] = (char)(text[i] == '\'' ? '"' : text[i]);
    }
    CHECK(files->write(files->user, path, copy, strlen(text)) == 0);
}

static bake_files files_with(const char *path, const char *text) {
    bake_files files;
    bake_error err;
    CHECK(bake_memory_files_create(&files, &err));
    if (text) {
        put_text(&files, path, text);
    }
    return files;
}

static void check_as_cage(const sample *s) {
    bake_files files = files_with(s->path, s->text);
    bake_cage_input input;
    bake_error err;
    CHECK(!bake_cage_read(&input, s->path, &files, &(bake_cage_rules){0}, &err));
    check_error(&err, s->cause, s->words);
    check_error(&err, s->cause, s->path);
    bake_cage_input_free(&input);
    bake_memory_files_free(&files);
}

TEST(a_bad_model_gives_its_cause_as_a_mesh_and_as_a_cage) {
    for (const sample *s = models; s < models + BAKE_COUNT_OF(models); s++) {
        bake_files files = files_with(s->path, s->text);
        bake_mesh mesh = {.vertex_count = 1};
        bake_error err;
        CHECK(!bake_mesh_read(&mesh, s->path, &files, &err) && mesh.vertex_count == 0);
        check_error(&err, s->cause, s->words);
        check_error(&err, s->cause, s->path);
        CHECK(!bake_mesh_read(&mesh, s->path, &files, NULL));
        bake_memory_files_free(&files);
        check_as_cage(s);
    }
    for (size_t i = 0; i < BAKE_COUNT_OF(cages); i++) {
        check_as_cage(&cages[i]);
    }
}

TEST(a_frame_or_a_uv_set_that_does_not_fit_is_unsupported) {
    bake_files files = files_with("a.obj", POINTS "f 1 2 3 4\n");
    bake_cage_input input;
    bake_error err;
    put_text(&files, "b.obj", POINTS "f 1 2 3\n");
    CHECK(bake_cage_read(&input, "a.obj", &files, &(bake_cage_rules){0}, &err));
    CHECK(!bake_cage_read_frame(&input, "b.obj", &files, &err));
    check_error(&err, UNSUPPORTED, "first frame");
    bake_cage_input_free(&input);
    CHECK(!bake_cage_read(&input, "a.obj", &files, &(bake_cage_rules){.uv_set = 1}, &err));
    check_error(&err, UNSUPPORTED, "no UV set 1");
    bake_cage_input_free(&input);
    bake_memory_files_free(&files);
}

/* A few hundred bytes place 16 primitives 4 million times. */
TEST(copies_of_a_mesh_without_triangles_are_not_listed_one_by_one) {
    bake_files files =
        files_with("a.gltf", ASSET "'nodes':[" COPIES
                                   ",{'mesh':1}],'meshes':[{'primitives':[{'mode':0,'attributes':"
                                   "{'POSITION':1}},{},{},{},{},{},{},{},{},{},{},{},{},{},{},{}]},"
                                   "{'primitives':[{'attributes':{'POSITION':1}}]}],'accessors':["
                                   "{'type':'VEC3','count':4e6},{'type':'VEC3','count':3}]}");
    bake_model model;
    bake_error err;
    const clock_t start = clock();
    CHECK(bake_model_read(&model, "a.gltf", &files, NULL, 0, &err));
    CHECK(clock() - start < CLOCKS_PER_SEC);
    CHECK(model.skipped_count == 12000000 && model.mesh.triangle_count == 1);
    bake_model_free(&model);
    bake_memory_files_free(&files);
}

static void check_cage_bytes(const void *bytes, size_t size, bake_cause cause, const char *words) {
    bake_cage *cage = NULL;
    bake_error err;
    CHECK(!bake_cage_open(&cage, bytes, size, &err));
    check_error(&err, cause, words);
}

TEST(a_bad_cage_file_gives_its_cause) {
    enum { VERSION_AT = 8, CHECKSUM_AT = 12, CHECKED_FROM = 16, FIRST_EXTENT_AT = 400 };
    draft *d = cube_draft();
    bake_cage *cage = cage_of(d);
    bake_bytes file = {0};
    bake_error err;
    CHECK(bake_cage_make_stencils(cage, 1, true, 1e9, &(bake_run){0}, &err) &&
          bake_cage_encode(&file, cage, &(bake_label){{0}}, &err));
    check_cage_bytes(NULL, file.size, BAKE_ERROR_USAGE, "NULL");
    check_cage_bytes(file.data, file.size - 1, DAMAGED, "bytes of");

    bake_bytes shifted = {0};
    bake_bytes_add_u8(&shifted, 0);
    bake_bytes_add(&shifted, file.data, file.size);
    check_cage_bytes(shifted.data + 1, file.size, BAKE_ERROR_USAGE, "aligned");

    uint64_t points = 0;
    CHECK(bake_bytes_get(&points, sizeof points, &file, FIRST_EXTENT_AT));
    memcpy(file.data + points, &(float){NAN}, sizeof(float));
    check_cage_bytes(file.data, file.size, DAMAGED, "checksum");
    const uint32_t sum = (uint32_t)crc32_z(0, file.data + CHECKED_FROM, file.size - CHECKED_FROM);
    memcpy(file.data + CHECKSUM_AT, &sum, sizeof sum);
    check_cage_bytes(file.data, file.size, DAMAGED, "control point");
    file.data[VERSION_AT] = 2;
    check_cage_bytes(file.data, file.size, UNSUPPORTED, "version 2");
    bake_bytes_free(&shifted);
    bake_bytes_free(&file);
    bake_cage_free(cage);
    free(d);
}

TEST(a_bad_hair_file_gives_its_cause) {
    enum { WHOLE = 128 + 24 };
    const struct {
        size_t size, offset;
        uint32_t word;
        bake_cause cause;
        const char *words;
    } changes[] = {{WHOLE, 0, 0, UNSUPPORTED, "not a .hair"},
                   {100, 4, 1, DAMAGED, "cut short"},
                   {WHOLE - 1, 4, 1, DAMAGED, "bytes of"},
                   {WHOLE, 4, 0, UNSUPPORTED, "no points"},
                   {WHOLE, 4, 3, DAMAGED, "3 strands of 2"},
                   {WHOLE, 16, 5, DAMAGED, "header says"},
                   {WHOLE, 128, (bake_float_bits){NAN}.bits, DAMAGED, "point 0"},
                   {WHOLE, 128, (bake_float_bits){1e13F}.bits, OVER_LIMIT, "point 0"}};
    const bake_strands one = {.strand_count = 1,
                              .point_count = 2,
                              .starts = (uint32_t[]){0, 2},
                              .points = (float[6]){[4] = 1}};
    for (size_t i = 0; i < BAKE_COUNT_OF(changes); i++) {
        bake_bytes file = {0};
        bake_label label = {{0}};
        bake_error err;
        CHECK(bake_strands_encode(&file, &one, &label, &err) && file.size == WHOLE);
        memcpy(file.data + changes[i].offset, &changes[i].word, sizeof(uint32_t));
        bake_bytes_cut(&file, changes[i].size);
        CHECK(!bake_strands_decode(&(bake_strands){0}, &label, &file, &err));
        check_error(&err, changes[i].cause, changes[i].words);
        bake_bytes_free(&file);
    }
}

TEST(bad_harmonics_give_their_cause) {
    const sample samples[] = {{"", "{}", UNSUPPORTED, "neither"},
                              {"", "{\"bake\": \"kind=sun\"}", DAMAGED, "a sun needs"},
                              {"", "{\"bake\": \"\", \"coefficients\": []}", DAMAGED, "nine"}};
    for (size_t i = 0; i < BAKE_COUNT_OF(samples); i++) {
        bake_bytes file = {0};
        bake_table table = {0};
        bake_error err;
        bake_bytes_print(&file, "%s", samples[i].text);
        CHECK(!bake_lights_decode_json(&table, &file, &err));
        check_error(&err, samples[i].cause, samples[i].words);
        bake_table_free(&table);
        bake_bytes_free(&file);
    }
}

/* bake-play labels the fibre that it has read from a file, and %g lengthens these numbers. */
TEST(a_fibre_from_a_foreign_label_can_be_labelled_again) {
#define THREE "-1234567,-1234567,-1234567"
    const bake_label foreign = {"kind=hair ior=-1234567 absorption=" THREE " shift=" THREE
                                " width=" THREE " strength=" THREE
                                " eccentricity=-1234567 glint=-1234567 blur=-1234567"};
    const bake_fibre fibre = bake_fibre_of_label(&foreign);
    const bake_label label = bake_hair_label(&fibre, BAKE_PHI_LINEAR, BAKE_HAIR_TABLES);
    CHECK(bake_label_says(&label, "ior", "-1.23457e+06"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_model_gives_its_cause_as_a_mesh_and_as_a_cage),
        cmocka_unit_test(a_frame_or_a_uv_set_that_does_not_fit_is_unsupported),
        cmocka_unit_test(copies_of_a_mesh_without_triangles_are_not_listed_one_by_one),
        cmocka_unit_test(a_bad_cage_file_gives_its_cause),
        cmocka_unit_test(a_bad_hair_file_gives_its_cause),
        cmocka_unit_test(bad_harmonics_give_their_cause),
        cmocka_unit_test(a_fibre_from_a_foreign_label_can_be_labelled_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
