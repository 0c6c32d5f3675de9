/* Cuts of a sky's tree that go down to single texels, with every size of leaf. */
#include "test/unit/support/skies.h"

enum { EXPONENT = 1500, SUNS = 3 };

/* Over a sky of 2, a sun adds its energy times c^e, over that weight's integral 2 pi / (e + 1). The
 * suns are of different colours and share a leaf or its parent, so no one light stands for them.
 * Every texel is held to the sum, so a seam between tiles fails too. */
static void check_suns(uint32_t height, bake_layout layout, uint32_t size) {
    bake_sky sky = sloped_sky(BAKE_LAYOUT_LATLONG, height, 0);
    const size_t width = sky.image.width;
    const size_t corner = (size_t)(height / 24) * 8 * width + 80;
    const size_t suns[SUNS] = {corner, corner + 3, corner + 3 * width + 1};
    const double energy = 10;
    vec3 directions[SUNS];
    for (size_t c = 0; c < SUNS; c++) {
        sky.image.texels[3 * suns[c] + c] += (float)(energy / texel_solid_angle(&sky, suns[c]));
        directions[c] = texel_direction(&sky, suns[c]);
    }
    bake_filter_options options = bake_filter_defaults();
    options.filter = BAKE_FILTER_PHONG;
    options.exponent = EXPONENT;
    options.layout = layout;
    options.size = size;
    options.level_count = 1;
    bake_sky result;
    filter_sky(&result, &sky, &options);
    for (size_t i = 0; i < texel_count(&result.image); i++) {
        const vec3 normal = texel_direction(&result, i);
        for (size_t c = 0; c < SUNS; c++) {
            const double weight = pow(fmax(vec3_dot(normal, directions[c]), 0), EXPONENT);
            const double expected = 2 + energy * weight * (EXPONENT + 1) / (2 * BAKE_PI);
            CHECK_NEAR(result.image.texels[3 * i + c] / expected, 1, 0.01);
        }
    }
    free_skies(&result, 1);
    free_skies(&sky, 1);
}

TEST(suns_are_told_apart_in_leaves_of_two) {
    check_suns(301, BAKE_LAYOUT_OCTAHEDRAL, 101);
}

TEST(suns_are_told_apart_in_leaves_of_four) {
    check_suns(701, BAKE_LAYOUT_STRIP, 43);
}

TEST(suns_are_told_apart_in_leaves_of_eight) {
    check_suns(2201, BAKE_LAYOUT_LATLONG, 64);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(suns_are_told_apart_in_leaves_of_two),
        cmocka_unit_test(suns_are_told_apart_in_leaves_of_four),
        cmocka_unit_test(suns_are_told_apart_in_leaves_of_eight),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
