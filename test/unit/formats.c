/* Numbers and files, in memory. test/cli reads the same formats with other programs. */
#include "formats/codecs.h"
#include "formats/image/packed.h"
#include "formats/image/picture.h"
#include "formats/io/file.h"
#include "formats/io/half.h"
#include "formats/io/number.h"
#include "formats/io/table.h"
#include "formats/mesh/obj.h"
#include "test/unit/support/support.h"

#include <stdio.h>

static float half_value(uint32_t bits) {
    return bits < 0x400 ? ldexpf((float)bits, -24)
                        : ldexpf((float)(bits % 0x400 + 0x400), (int)(bits >> 10) - 25);
}

TEST(halves_round_to_nearest_even) {
    for (uint32_t bits = 0; bits < 0x7BFF; bits++) {
        const float middle = (half_value(bits) + half_value(bits + 1)) / 2;
        CHECK(bake_to_half(half_value(bits)) == bits &&
              bake_to_half(-half_value(bits)) == (bits | 0x8000));
        CHECK(bake_to_half(nextafterf(middle, 0)) == bits &&
              bake_to_half(nextafterf(middle, 1e9F)) == bits + 1);
        CHECK(bake_to_half(middle) == bits + bits % 2);
        CHECK(bake_from_half(bits) == half_value(bits) &&
              bake_from_half(bits | 0x8000) == -half_value(bits));
    }
    CHECK(isinf(bake_from_half(0x7C00)) && isnan(bake_from_half(0x7E00)));
    CHECK(bake_to_half(1e9F) == 0x7BFF && bake_to_half(INFINITY) == 0x7BFF);
}

TEST(shared_exponents_round_to_nearest_and_never_overflow) {
    uint32_t seed = 12;
    for (int trial = 0; trial < 20000; trial++) {
        const double largest = trial % 2 ? exp2(random_between(&seed, -30, 15))
                                         : ldexp(random_between(&seed, 0.995, 1), trial % 30 - 15);
        const float rgb[3] = {(float)largest, (float)random_between(&seed, 0, largest), 0};
        uint32_t mantissas[3];
        const int exponent = bake_share_exponent(mantissas, rgb, 9, -15);
        CHECK(mantissas[0] < 512 && (mantissas[0] >= 256 || exponent == -15));
        for (size_t c = 0; c < 3; c++) {
            CHECK_NEAR(ldexp(rgb[c], 9 - exponent), mantissas[c], 0.5);
        }
    }
}

TEST(decimals_agree_with_strtod) {
    uint32_t seed = 9;
    for (int trial = 0; trial < 20000; trial++) {
        char text[128];
        const double number =
            random_between(&seed, -1, 1) * pow(10, random_between(&seed, -30, 30));
        (void)snprintf(text, sizeof text, trial % 2 ? "%.*e" : "%+.*f", trial / 2 % 25, number);
        double value = 0;
        CHECK(bake_read_decimal(&value, text) == text + strlen(text));
        CHECK_NEAR(value, strtod(text, NULL), 5e-16 * fabs(number));
    }
    double value = 0;
    CHECK(bake_read_decimal(&value, "-.5") && value == -0.5);
    CHECK(bake_read_decimal(&value, "1,25") && value == 1.25);
    CHECK(bake_read_decimal(&value, "0e999") && value == 0);
    CHECK(bake_read_decimal(&value, "-1.#IND00") && isnan(value));
    CHECK(!bake_read_decimal(&value, "-") && !bake_read_decimal(&value, ".e1") &&
          !bake_read_decimal(&value, ""));
}

static void check_round_trip(const bake_picture *picture, const char *name, double tolerance) {
    bake_bytes file = {0};
    bake_table table;
    bake_error err;
    CHECK(bake_picture_encode(&file, picture, name, &(bake_run){0}, &err));
    CHECK(bake_table_decode(&table, &file, name, NULL, &err));
    assert_string_equal(table.label.text, picture->label.text);
    CHECK(table.values.width == picture->image->width &&
          table.values.height == picture->image->height);
    CHECK(table.values.channel_count == picture->channel_count && table.depth == picture->depth);
    bake_table_unpack(&table);
    for (size_t i = 0; i < (size_t)table.values.width * table.values.height; i++) {
        for (size_t c = 0; c < picture->channel_count; c++) {
            CHECK_NEAR(bake_texel(&table.values, i, 0)[c], bake_texel(picture->image, i, 0)[c],
                       tolerance);
        }
    }
    bake_table_free(&table);
    bake_bytes_free(&file);
}

TEST(images_come_back_to_half_a_step) {
    const uint32_t sizes[][2] = {{1, 1}, {1, 40}, {33, 17}, {300, 250}};
    const uint32_t channel_counts[] = {1, 3, 4};
    uint32_t seed = 10;
    for (size_t i = 0; i < 3 * BAKE_COUNT_OF(sizes); i++) {
        bake_image image;
        bake_error err;
        CHECK(bake_image_create(&image, sizes[i / 3][0], sizes[i / 3][1], 4, &err));
        for (size_t k = 0; k < 4 * (size_t)image.width * image.height; k++) {
            image.texels[k] =
                (float)(k % 4 == 3 ? random_between(&seed, 0, BAKE_PI / 2) : sin((double)k / 999));
        }
        bake_picture picture = {&image, channel_counts[i % 3], 8,
                                bake_label_of(BAKE_KIND_APERTURE)};
        check_round_trip(&picture, "a.png", 1.001 / 255);
        check_round_trip(&picture, "a.TGA", 1.001 / 255);
        picture.depth = 16;
        check_round_trip(&picture, "a.png", 1.02 / 65535);
        check_round_trip(&picture, "a.exr", 1.0 / 2048);
        picture.depth = 32;
        check_round_trip(&picture, "a.exr", 0);
        bake_image_free(&image);
    }
}

static bake_bytes first_bytes(const void *data, size_t size) {
    bake_bytes bytes = {0};
    bake_bytes_add(&bytes, data, size);
    return bytes;
}

TEST(frozen_files_cut_short_at_any_length_are_refused) {
    const char *const paths[] = {"test/frozen/v1/aperture.png", "test/frozen/v1/aperture.tga",
                                 "test/frozen/v1/aperture.exr", "test/frozen/v1/vertices.ply",
                                 "test/frozen/v1/ggx.ktx2",     "test/frozen/v1/ggx.dds",
                                 "test/frozen/v1/sky.hdr",      "test/frozen/v1/hair.ktx2",
                                 "test/frozen/v1/strands.hair", "test/frozen/v1/surround.ktx2",
                                 "test/frozen/v1/normal.dds"};
    for (size_t i = 0; i < BAKE_COUNT_OF(paths); i++) {
        bake_bytes whole;
        bake_error err;
        CHECK(bake_file_read(&whole, paths[i], NULL, &err));
        for (size_t size = 0; size <= whole.size; size++) {
            bake_bytes cut = first_bytes(whole.data, size);
            bake_table table;
            const bool read = bake_table_decode(&table, &cut, paths[i], NULL, &err);
            CHECK(read == (size == whole.size));
            CHECK(read || strstr(err.message, paths[i]));
            bake_table_free(&table);
            bake_bytes_free(&cut);
        }
        bake_bytes_free(&whole);
    }
}

TEST(a_damaged_obj_is_refused_or_has_its_indices_in_range) {
    const char text[] =
        "mtllib a b\no one\nv 0 0 0\nv 1e0 0 0\r\nv 0 1.5 \\\n0\nvt 0 1\nvn 0 0 1\ng two\n"
        "f 1/1/1 2/1/1 -1/-1/-1\nusemtl m # x\nf 1//1 2//1 3//1 1//1\nl 1 2\n";
    const char spoilers[] = "0123456789-/\\\n\r #.ef\xFF";
    uint32_t seed = 11;
    size_t accepted = 0;
    for (int trial = 0; trial < 5000; trial++) {
        bake_bytes damaged = first_bytes(text, (size_t)random_between(&seed, 1, sizeof text));
        damaged.data[(size_t)random_between(&seed, 0, (double)damaged.size)] =
            spoilers[trial % sizeof spoilers];
        bake_obj obj;
        bake_error err;
        if (bake_obj_parse(&obj, &(bake_source){damaged.data, damaged.size}, 16, NULL, &err)) {
            for (size_t i = 0; i < 3 * bake_obj_corner_count(&obj); i++, accepted++) {
                const uint32_t index = bake_obj_index(&obj, i % 3, i / 3);
                CHECK(index <= obj.counts[i % 3] && (i % 3 || index > 0));
            }
        }
        bake_obj_free(&obj);
        bake_bytes_free(&damaged);
    }
    CHECK(accepted > 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(halves_round_to_nearest_even),
        cmocka_unit_test(shared_exponents_round_to_nearest_and_never_overflow),
        cmocka_unit_test(decimals_agree_with_strtod),
        cmocka_unit_test(images_come_back_to_half_a_step),
        cmocka_unit_test(frozen_files_cut_short_at_any_length_are_refused),
        cmocka_unit_test(a_damaged_obj_is_refused_or_has_its_indices_in_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
