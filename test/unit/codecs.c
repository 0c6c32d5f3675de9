/* The table of codecs: which one reads a file, what each name is accepted for, JPEG previews, and
 * libraries that are loaded on first use. */
#include "formats/codecs.h"
#include "formats/image/heights.h"
#include "formats/image/texture.h"
#include "formats/io/lazy.h"
#include "test/unit/support/support.h"

#include <stb/stb_image.h>
#include <stb/stb_image_write.h>

#define SWITCHES(F) F(stbi_flip_vertically_on_write) F(stbi_set_flip_vertically_on_load)
BAKE_LAZY_LIBRARY(stb_switches, BAKE_SONAME_STB, SWITCHES)

#define BYTES(text) text, sizeof(text) - 1
#define GREY_TGA "\0\0\3\0\0\0\0\0\0\0\0\0\1\0\1\0\10\0"

TEST(the_surest_codec_reads_a_file) {
    const struct {
        const char *path, *content;
        size_t size;
        /* The table's format; or, after a failure, how the message goes on. */
        const char *outcome;
    } cases[] = {
        {"a.json", BYTES("P5 1 1 255\nx"), "PGM"},
        {"a.stl", BYTES("P2 1 1 9 3\n"), "PGM"},
        {"a.cage", BYTES("\xEF\xBB\xBF P2 1 1 9 3\n"), "PGM"},
        {"a.stl", BYTES(" P2 1 1 9 3\n"), "not a PNG"},
        {"a.bin", BYTES(GREY_TGA "x"), "TGA"},
        {"a.stl", BYTES(GREY_TGA "x"), "not a PNG"},
        {"a.hair", BYTES(GREY_TGA "x"), ".hair"},
        {"a.tga", BYTES("ply\n"), "PLY"},
        {"a.cage", BYTES("ply\n"), ".cage"},
        {"a.TGA", BYTES("junk"), "damaged TGA"},
        {"a.png", BYTES("junk"),
         "not a PNG, TGA, JPEG, TIFF, PGM, EXR, HDR, KTX2, DDS, PLY, .cage, .hair or baked glTF"},
    };
    for (size_t i = 0; i < BAKE_COUNT_OF(cases); i++) {
        bake_bytes file = {0};
        bake_table table;
        bake_error err;
        bake_bytes_add(&file, cases[i].content, cases[i].size);
        const bool ok = bake_table_decode(&table, &file, cases[i].path, NULL, &err);
        const char *outcome = ok ? table.format : err.message + strlen(cases[i].path);
        if (!strstr(outcome, cases[i].outcome)) {
            fail_msg("case %zu: %s", i, outcome);
        }
        bake_table_free(&table);
        bake_bytes_free(&file);
    }
}

TEST(jpeg_is_for_previews_and_never_for_baked_values) {
    bake_error err;
    CHECK(bake_preview_check("a.jpg", &err) && bake_preview_check("a.JPEG", &err) &&
          bake_preview_check("a.exr", &err) && !bake_preview_check("a.hdr", &err));
    assert_string_equal(err.message, "a.hdr: an image's name must end in .png, .tga, .jpg or .exr");
    CHECK(!bake_picture_check("a.jpg", 0, &err) && bake_error_cause(&err) == BAKE_ERROR_USAGE);
    assert_string_equal(err.message, "a.jpg: an image's name must end in .png, .tga or .exr");
    CHECK(!bake_texture_check("a.jpg", 0, &err));
    assert_string_equal(err.message, "a.jpg: the name must end in .png, .tga, .exr, .ktx2 or .dds");
    CHECK(!bake_picture_check("a.png", 32, &err));
    assert_string_equal(err.message, "a.png: PNG has 8 or 16 bits a channel, not 32");
    CHECK(bake_is_heights_name("a.jpeg") && bake_is_heights_name("a.r32") &&
          !bake_is_heights_name("a.hdr"));
    const bake_image image = {1, 1, 3, (float[]){0, 0, 0}};
    bake_bytes file = {0};
    CHECK(!bake_texture_encode(&file, &(bake_texture){{&image, 3, 8}, 1}, "a.jpg", &(bake_run){0},
                               &err));
}

/* Each channel is a different ramp, and all of them rise downwards. */
static bake_image ramps(uint32_t width, uint32_t height, uint32_t channel_count) {
    bake_image image;
    bake_error err;
    CHECK(bake_image_create(&image, width, height, channel_count, &err));
    for (size_t y = 0; y < height; y++) {
        for (size_t i = 0; i < (size_t)width * channel_count; i++) {
            const size_t x = i / channel_count;
            bake_texel(&image, 0, y)[i] = 0.5F * (float)y / (float)height +
                                          0.15F * (float)(i % channel_count * x) / (float)width;
        }
    }
    return image;
}

static bake_bytes jpeg_of(const bake_image *image) {
    bake_bytes file = {0};
    bake_error err;
    const bake_picture picture = {image, image->channel_count, 0, bake_label_of("preview")};
    CHECK(bake_picture_encode(&file, &picture, "a.jpg", &(bake_run){0}, &err));
    return file;
}

static void check_jpeg(const bake_bytes *file, const bake_image *image) {
    bake_table table;
    bake_error err;
    CHECK(bake_table_decode(&table, file, "a.jpg", NULL, &err));
    assert_string_equal(table.label.text, "kind=preview version=1");
    CHECK(table.values.width == image->width && table.values.height == image->height &&
          table.values.channel_count == 3);
    for (size_t i = 0; i < 3 * (size_t)image->width * image->height; i++) {
        const size_t channel = image->channel_count == 1 ? 0 : i % 3;
        CHECK_NEAR(table.values.texels[i], bake_texel(image, i / 3, 0)[channel], 0.02);
    }
    bake_table_free(&table);
}

TEST(a_jpeg_keeps_its_picture_and_label_and_is_refused_when_cut) {
    const uint32_t channel_counts[] = {1, 3, 4};
    for (size_t i = 0; i < BAKE_COUNT_OF(channel_counts); i++) {
        bake_image image = ramps(37, 21, channel_counts[i]);
        bake_bytes file = jpeg_of(&image);
        check_jpeg(&file, &image);
        while (file.size > 3) {
            bake_table table;
            bake_error err;
            bake_bytes_cut(&file, file.size - 1);
            CHECK(!bake_table_decode(&table, &file, "a.jpg", NULL, &err) &&
                  bake_error_cause(&err) == BAKE_ERROR_DAMAGED);
        }
        bake_bytes_free(&file);
        bake_image_free(&image);
    }
}

TEST(a_host_that_flips_images_in_stb_does_not_flip_ours) {
    stb_switches stb;
    bake_error err;
    CHECK(stb_switches_load(&stb, &err));
    bake_image image = ramps(37, 21, 3);
    bake_bytes plain = jpeg_of(&image);
    stb.stbi_flip_vertically_on_write(1);
    stb.stbi_set_flip_vertically_on_load(1);
    bake_bytes flipped = jpeg_of(&image);
    CHECK(bake_bytes_equal(&plain, &flipped));
    check_jpeg(&plain, &image);
    stb.stbi_flip_vertically_on_write(0);
    stb.stbi_set_flip_vertically_on_load(0);
    bake_bytes_free(&plain);
    bake_bytes_free(&flipped);
    bake_image_free(&image);
}

TEST(a_sky_goes_to_the_container_that_its_name_asks_for) {
    const struct {
        const char *path, *format;
        bake_encoding encoding;
        uint32_t depth;
        bool is_cube;
    } cases[] = {{"a.ktx2", "KTX2", BAKE_RGB9E5, 9, true},
                 {"a.dds", "DDS", BAKE_RGBA16F, 16, true},
                 {"a.exr", "EXR", BAKE_RGBA16F, 16},
                 {"a.exr", "EXR", BAKE_RGBA32F, 32},
                 {"a.hdr", "HDR", BAKE_RGBA32F, 8}};
    bake_image levels[] = {ramps(2, 12, 3), ramps(1, 6, 3)};
    for (size_t i = 0; i < BAKE_COUNT_OF(cases); i++) {
        const bake_packed_texture sky = {levels, 2, cases[i].encoding, bake_label_of("ggx"), 6};
        bake_bytes file = {0};
        bake_table table;
        bake_error err;
        CHECK(!bake_sky_encode(&file, &sky, "a.png", &(bake_run){0}, &err));
        CHECK(bake_sky_encode(&file, &sky, cases[i].path, &(bake_run){0}, &err));
        CHECK(bake_table_decode(&table, &file, cases[i].path, NULL, &err));
        assert_string_equal(table.format, cases[i].format);
        assert_string_equal(table.label.text, sky.label.text);
        CHECK(table.depth == cases[i].depth && table.is_cube == cases[i].is_cube &&
              table.mip_count == (cases[i].is_cube ? 1 : 0));
        CHECK_NEAR(bake_texel(&table.values, 1, 11)[2], bake_texel(levels, 1, 11)[2], 0.005);
        bake_table_free(&table);
        bake_bytes_free(&file);
    }
    bake_image_free(&levels[0]);
    bake_image_free(&levels[1]);
}

TEST(a_missing_library_or_function_is_an_error) {
    void (*functions[2])(void);
    const char *const names[] = {"stbi_image_free", "stbi_no_such_function"};
    bake_error err;
    CHECK(!bake_lazy_bind(functions, BAKE_SONAME_STB, names, 2, &err));
    CHECK(bake_error_cause(&err) == BAKE_ERROR_UNSUPPORTED && strstr(err.message, names[1]));
    CHECK(!bake_lazy_bind(functions, "libbake-absent.so.0", names, 1, &err));
    CHECK(bake_error_cause(&err) == BAKE_ERROR_UNSUPPORTED &&
          strstr(err.message, "libbake-absent"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_surest_codec_reads_a_file),
        cmocka_unit_test(jpeg_is_for_previews_and_never_for_baked_values),
        cmocka_unit_test(a_jpeg_keeps_its_picture_and_label_and_is_refused_when_cut),
        cmocka_unit_test(a_host_that_flips_images_in_stb_does_not_flip_ours),
        cmocka_unit_test(a_sky_goes_to_the_container_that_its_name_asks_for),
        cmocka_unit_test(a_missing_library_or_function_is_an_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
