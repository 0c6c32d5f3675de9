/* bake_image_read and bake_image_write, as a host program uses them. */
#include "test/unit/support/support.h"

#include <bake/files.h>

#include <errno.h>
#include <float.h>
#include <locale.h>
#include <stdio.h>

#define FROZEN "test/frozen/v1/"

static bake_image read_with(const char *path, bake_image_read_options options) {
    bake_image image;
    bake_error err;
    if (!bake_image_read(&image, path, &options, &err)) {
        fail_msg("%s", err.message);
    }
    return image;
}

/* Returns the cause with which the read fails. */
static bake_cause read_failure(const char *path, bake_image_read_options options) {
    bake_image image = {1, 1, 1};
    bake_error err;
    CHECK(!bake_image_read(&image, path, &options, &err) && !image.width && !image.texels);
    return bake_error_cause(&err);
}

static bake_image round_trip(const char *path, const bake_image *image, uint32_t depth) {
    bake_files files;
    bake_error err;
    CHECK(bake_memory_files_create(&files, &err));
    CHECK(bake_image_write(path, image, depth, &files, &err));
    const bake_image back = read_with(path, (bake_image_read_options){&files});
    bake_memory_files_free(&files);
    CHECK(back.width == image->width && back.height == image->height);
    return back;
}

static size_t byte_count(const bake_image *image) {
    return sizeof(float) * image->width * image->height * image->channel_count;
}

TEST(every_format_and_depth_reads_back_to_half_a_step) {
    const struct {
        const char *path;
        uint32_t depth;
        double step;
    } cases[] = {{"a.png", 8, 1 / 255.0}, {"a.png", 0, 1 / 65535.0}, {"a.TGA", 0, 1 / 255.0},
                 {"a.exr", 16, 0x1p-11},  {"a.exr", 0, 0},           {"a.ktx2", 8, 1 / 255.0},
                 {"a.ktx2", 16, 0x1p-11}, {"a.ktx2", 0, 0},          {"a.dds", 0, 0},
                 {"a.hdr", 0, 1.0 / 128}};
    uint32_t seed = 1;
    float texels[9 * 5 * 4];
    for (size_t i = 0; i < BAKE_COUNT_OF(texels); i++) {
        texels[i] = (float)random_between(&seed, 0, 1);
    }
    for (size_t i = 0; i < 3 * BAKE_COUNT_OF(cases); i++) {
        const bake_image image = {9, 5, (const uint32_t[]){1, 3, 4}[i % 3], texels};
        if (image.channel_count == 4 && strstr(cases[i / 3].path, ".hdr")) {
            continue;
        }
        bake_image back = round_trip(cases[i / 3].path, &image, cases[i / 3].depth);
        CHECK(back.channel_count >= image.channel_count);
        for (size_t k = 0; k < byte_count(&back) / sizeof(float); k++) {
            const size_t c = k % back.channel_count;
            const float *texel = bake_texel(&image, k / back.channel_count, 0);
            const float absent = c == 3 ? 1 : texel[0];
            CHECK_NEAR(back.texels[k], c < image.channel_count ? texel[c] : absent,
                       0.505 * cases[i / 3].step);
        }
        bake_image_free(&back);
    }
}

TEST(a_float_exr_keeps_every_bit) {
    const uint32_t shapes[][3] = {{1, 1, 1}, {1, 17, 3}, {33, 16, 4}, {64, 49, 1}};
    static float texels[64 * 49];
    uint32_t seed = 2;
    /* The first half is noise, which is stored as it is, and the rest is compressed. */
    for (size_t i = 0; i < BAKE_COUNT_OF(texels); i++) {
        const uint32_t bits = (uint32_t)random_between(&seed, 0, UINT32_MAX);
        texels[i] =
            i < BAKE_COUNT_OF(texels) / 2 ? (bake_float_bits){.bits = bits}.value : (float)i;
    }
    const float odd[] = {-0.0F, NAN, INFINITY, -INFINITY, FLT_MAX, FLT_TRUE_MIN};
    memcpy(texels, odd, sizeof odd);
    for (size_t i = 0; i < BAKE_COUNT_OF(shapes); i++) {
        const bake_image image = {shapes[i][0], shapes[i][1], shapes[i][2], texels};
        bake_image back = round_trip("a.exr", &image, 32);
        CHECK(back.channel_count == image.channel_count);
        assert_memory_equal(back.texels, texels, byte_count(&image));
        bake_image_free(&back);
    }
}

TEST(values_out_of_range_are_clamped) {
    const bake_image image = {4, 1, 1, (float[]){-3, NAN, 2, INFINITY}};
    bake_image png = round_trip("a.png", &image, 8);
    bake_image hdr = round_trip("a.hdr", &image, 0);
    assert_memory_equal(png.texels, ((float[]){0, 0, 1, 1}), byte_count(&image));
    CHECK(hdr.texels[0] == 0 && hdr.texels[3] == 0 && hdr.texels[6] == 2);
    CHECK_NEAR(hdr.texels[9], 1.7e38, 1e36);
    bake_image_free(&png);
    bake_image_free(&hdr);
}

TEST(integers_become_the_values_that_they_stand_for) {
    bake_image png;
    bake_error err;
    CHECK(bake_image_read(&png, FROZEN "bent.png", NULL, &err));
    bake_image exr = read_with(FROZEN "bent.exr", (bake_image_read_options){0});
    CHECK(byte_count(&png) == byte_count(&exr) && exr.texels[0] < -0.5F);
    for (size_t i = 0; i < byte_count(&png) / sizeof(float); i++) {
        CHECK_NEAR(png.texels[i], exr.texels[i], 0.005);
    }
    bake_image_free(&png);
    bake_image_free(&exr);
}

TEST(channels_of_vertices_and_levels_of_cubes_can_be_picked) {
    bake_image image =
        read_with(FROZEN "vertices.ply", (bake_image_read_options){.channels = "bent_x,ao,bent_x"});
    CHECK(image.width == 4 && image.height == 1 && image.channel_count == 3);
    for (size_t v = 0; v < 4; v++) {
        CHECK_NEAR(image.texels[3 * v], -sqrt(1 / 3.0), 0.002);
        CHECK_NEAR(image.texels[3 * v + 1], 0.25, 0.002);
        CHECK(image.texels[3 * v + 2] == image.texels[3 * v]);
    }
    bake_image_free(&image);
    image = read_with(FROZEN "frames.cage", (bake_image_read_options){.channels = "y"});
    CHECK(image.width == 4 && image.height == 2 && image.texels[0] == 0 && image.texels[4] == 0.5F);
    bake_image_free(&image);
    bake_image top = read_with(FROZEN "ggx.ktx2", (bake_image_read_options){0});
    image = read_with(FROZEN "ggx.ktx2", (bake_image_read_options){.level = 1});
    CHECK(top.height == 6 * top.width && image.width == top.width / 2 &&
          image.height == 6 * image.width && image.channel_count == 4);
    bake_image_free(&top);
    bake_image_free(&image);
}

TEST(a_bad_read_has_its_cause) {
    const char *ply = FROZEN "vertices.ply";
    CHECK(read_failure(NULL, (bake_image_read_options){0}) == BAKE_ERROR_USAGE);
    CHECK(read_failure(ply, (bake_image_read_options){.channels = ""}) == BAKE_ERROR_USAGE);
    CHECK(read_failure(ply, (bake_image_read_options){.channels = "ao,"}) == BAKE_ERROR_USAGE);
    char many[2 * 65] = "x";
    for (size_t i = 1; i < 65; i++) {
        memcpy(many + 2 * i - 1, ",x", 3);
    }
    CHECK(read_failure(ply, (bake_image_read_options){.channels = many}) == BAKE_ERROR_USAGE);
    CHECK(read_failure(ply, (bake_image_read_options){.channels = "a"}) == BAKE_ERROR_UNSUPPORTED);
    CHECK(read_failure(ply, (bake_image_read_options){.level = 1}) == BAKE_ERROR_UNSUPPORTED);
    CHECK(read_failure("absent.png", (bake_image_read_options){0}) == BAKE_ERROR_CANNOT_OPEN);
    CHECK(read_failure("Makefile", (bake_image_read_options){0}) == BAKE_ERROR_UNSUPPORTED);
}

static int refuse(void *calls, const char *path, const void *bytes, size_t size) {
    (void)path;
    (void)bytes;
    (void)size;
    ++*(int *)calls;
    return ENOSPC;
}

TEST(a_bad_write_has_its_cause_and_writes_nothing) {
    float texels[4] = {0};
    const struct {
        const char *path;
        bake_image image;
        uint32_t depth;
        bake_cause cause;
    } cases[] = {{NULL, {1, 1, 1, texels}, 0, BAKE_ERROR_USAGE},
                 {"a.jpg", {1, 1, 3, texels}, 0, BAKE_ERROR_USAGE},
                 {"a", {1, 1, 3, texels}, 0, BAKE_ERROR_USAGE},
                 {"a.png", {1, 1, 2, texels}, 0, BAKE_ERROR_USAGE},
                 {"a.png", {0, 1, 1, texels}, 0, BAKE_ERROR_USAGE},
                 {"a.png", {1, 1, 1, NULL}, 0, BAKE_ERROR_USAGE},
                 {"a.exr", {1, 1, 1, texels}, 8, BAKE_ERROR_USAGE},
                 {"a.dds", {1, 1, 1, texels}, 12, BAKE_ERROR_USAGE},
                 {"a.hdr", {1, 1, 4, texels}, 0, BAKE_ERROR_USAGE},
                 {"a.tga", {BAKE_MAX_IMAGE_SIZE + 1, 1, 1, texels}, 0, BAKE_ERROR_OVER_LIMIT},
                 {"a.png", {1, 1, 1, texels}, 0, BAKE_ERROR_CANNOT_OPEN}};
    for (size_t i = 0; i < BAKE_COUNT_OF(cases); i++) {
        int calls = 0;
        const bake_files files = {.write = refuse, .user = &calls};
        bake_error err;
        CHECK(!bake_image_write(cases[i].path, &cases[i].image, cases[i].depth, &files, &err));
        assert_int_equal(bake_error_cause(&err), cases[i].cause);
        CHECK(calls == (cases[i].cause == BAKE_ERROR_CANNOT_OPEN));
    }
}

/* Turkish has a decimal comma, and its lower case of I is not i. */
TEST(the_hosts_locale_changes_nothing_and_is_kept) {
    char folder[] = "/tmp/bake-locale-XXXXXX";
    char command[128];
    CHECK(mkdtemp(folder) && setenv("LOCPATH", folder, 1) == 0);
    (void)snprintf(command, sizeof command, "localedef -i tr_TR -f ISO-8859-9 %s/tr_TR", folder);
    CHECK(system(command) == 0); /* NOLINT(cert-env33-c) */
    const char *const paths[] = {FROZEN "sh.json", FROZEN "sh.glsl", FROZEN "hair.png",
                                 FROZEN "moving.glb"};
    for (size_t i = 0; i < BAKE_COUNT_OF(paths); i++) {
        bake_image plain = read_with(paths[i], (bake_image_read_options){0});
        CHECK(setlocale(LC_ALL, "tr_TR"));
        bake_image turkish = read_with(paths[i], (bake_image_read_options){0});
        CHECK(*localeconv()->decimal_point == ',' && setlocale(LC_ALL, "C"));
        CHECK(byte_count(&plain) == byte_count(&turkish));
        assert_memory_equal(plain.texels, turkish.texels, byte_count(&plain));
        bake_image_free(&plain);
        bake_image_free(&turkish);
    }
    /* Only its name leads this file to the reader of strands. */
    bake_files files;
    bake_error err;
    CHECK(bake_memory_files_create(&files, &err) && files.write(files.user, "A.HAIR", "?", 1) == 0);
    bake_image image;
    bake_error in_turkish;
    CHECK(!bake_image_read(&image, "A.HAIR", &(bake_image_read_options){&files}, &err));
    CHECK(setlocale(LC_ALL, "tr_TR"));
    CHECK(!bake_image_read(&image, "A.HAIR", &(bake_image_read_options){&files}, &in_turkish));
    CHECK(setlocale(LC_ALL, "C"));
    assert_string_equal(in_turkish.message, err.message);
    bake_memory_files_free(&files);
    (void)snprintf(command, sizeof command, "rm -r %s", folder);
    CHECK(system(command) == 0); /* NOLINT(cert-env33-c) */
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_and_depth_reads_back_to_half_a_step),
        cmocka_unit_test(a_float_exr_keeps_every_bit),
        cmocka_unit_test(values_out_of_range_are_clamped),
        cmocka_unit_test(integers_become_the_values_that_they_stand_for),
        cmocka_unit_test(channels_of_vertices_and_levels_of_cubes_can_be_picked),
        cmocka_unit_test(a_bad_read_has_its_cause),
        cmocka_unit_test(a_bad_write_has_its_cause_and_writes_nothing),
        cmocka_unit_test(the_hosts_locale_changes_nothing_and_is_kept)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
