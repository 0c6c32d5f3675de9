/* The patches of each layout. */
#include "cube/sphere.h"

#include "core/error.h"

/* An axis is named by its letter; a small letter is the negative one. */
typedef struct patch_plan {
    uint8_t column, row;
    /* Right, down and ahead. */
    const char *axes;
} patch_plan;

typedef struct layout_plan {
    /* In words, for errors. */
    const char *shape;
    bake_projection projection;
    uint32_t columns, rows;
    float inset;
    patch_plan patches[6];
} layout_plan;

/* Faces are as in table 8.19 of the OpenGL 4.6 specification; OpenEXR's as in its ImfEnvmap.h. */
static const layout_plan plans[] = {
    [BAKE_LAYOUT_LATLONG] = {"latitude-longitude map", BAKE_CYLINDER, 1, 1, 0, {{0, 0, "ZyX"}}},
    [BAKE_LAYOUT_CROSS] = {"cross of 4 by 3 squares",
                           BAKE_PLANE,
                           4,
                           3,
                           0,
                           {{2, 1, "zyX"},
                            {0, 1, "Zyx"},
                            {1, 0, "XZY"},
                            {1, 2, "Xzy"},
                            {1, 1, "XyZ"},
                            {3, 1, "xyz"}}},
    [BAKE_LAYOUT_VERTICAL_CROSS] = {"cross of 3 by 4 squares",
                                    BAKE_PLANE,
                                    3,
                                    4,
                                    0,
                                    {{2, 1, "zyX"},
                                     {0, 1, "Zyx"},
                                     {1, 0, "XZY"},
                                     {1, 2, "Xzy"},
                                     {1, 1, "XyZ"},
                                     {1, 3, "XYz"}}},
    [BAKE_LAYOUT_STRIP] = {"row of six squares",
                           BAKE_PLANE,
                           6,
                           1,
                           0,
                           {{0, 0, "zyX"},
                            {1, 0, "Zyx"},
                            {2, 0, "XZY"},
                            {3, 0, "Xzy"},
                            {4, 0, "XyZ"},
                            {5, 0, "xyz"}}},
    [BAKE_LAYOUT_VERTICAL_STRIP] = {"column of six squares",
                                    BAKE_PLANE,
                                    1,
                                    6,
                                    0,
                                    {{0, 0, "zyX"},
                                     {0, 1, "Zyx"},
                                     {0, 2, "XZY"},
                                     {0, 3, "Xzy"},
                                     {0, 4, "XyZ"},
                                     {0, 5, "xyz"}}},
    [BAKE_LAYOUT_OCTAHEDRAL] = {"square", BAKE_OCTAHEDRON, 1, 1, 0, {{0, 0, "XZY"}}},
    [BAKE_LAYOUT_ANGULAR] = {"square of at least 4x4", BAKE_DISC, 1, 1, 0, {{0, 0, "Xyz"}}},
    [BAKE_LAYOUT_FISHEYES] =
        {"pair of squares of at least 4x4", BAKE_DISC, 2, 1, 0, {{0, 0, "Xyz"}, {1, 0, "xyZ"}}},
    [BAKE_LAYOUT_OPENEXR_LATLONG] =
        {"map of at least 2x2", BAKE_CYLINDER, 1, 1, 0.5F, {{0, 0, "xyZ"}}},
    [BAKE_LAYOUT_OPENEXR_CUBE] = {"column of six squares of at least 2x2",
                                  BAKE_PLANE,
                                  1,
                                  6,
                                  0.5F,
                                  {{0, 0, "ZyX"},
                                   {0, 1, "zyx"},
                                   {0, 2, "XzY"},
                                   {0, 3, "XZy"},
                                   {0, 4, "xyZ"},
                                   {0, 5, "Xyz"}}},
};

static void set_axis(float axis[3], char letter, const bake_sky *sky) {
    const vec3 plain = {(letter == 'X') - (letter == 'x'), (letter == 'Y') - (letter == 'y'),
                        (letter == 'Z') - (letter == 'z')};
    const double x = sky->mirrored ? -plain.x : plain.x;
    const double cosine = cos((double)sky->yaw_radians);
    const double sine = sin((double)sky->yaw_radians);
    vec3_store(axis, (vec3){cosine * x + sine * plain.z, plain.y, cosine * plain.z - sine * x});
}

bool bake_sphere_of(bake_sphere *sphere, const bake_sky *sky, bake_error *err) {
    if ((size_t)sky->layout >= BAKE_COUNT_OF(plans) || !isfinite(sky->yaw_radians)) {
        return BAKE_FAIL(err, USAGE, "the sky's layout or yaw is out of range");
    }
    const layout_plan *plan = &plans[sky->layout];
    const bake_image *image = &sky->image;
    *sphere = (bake_sphere){*image, plan->projection, image->width / plan->columns,
                            image->height / plan->rows, plan->inset};
    const uint32_t least = plan->projection == BAKE_DISC ? 4 : (plan->inset > 0 ? 2 : 1);
    if (image->width % plan->columns || image->height % plan->rows ||
        BAKE_MIN(sphere->width, sphere->height) < least ||
        (plan->projection != BAKE_CYLINDER && sphere->width != sphere->height)) {
        return BAKE_FAIL(err, UNSUPPORTED, "%ux%u is no %s", image->width, image->height,
                         plan->shape);
    }
    for (const patch_plan *p = plan->patches; p < plan->patches + 6 && p->axes; p++) {
        bake_patch *patch = &sphere->patches[sphere->patch_count++];
        patch->left = p->column * sphere->width;
        patch->top = p->row * sphere->height;
        for (size_t k = 0; k < 3; k++) {
            set_axis(patch->axes[k], p->axes[k], sky);
        }
    }
    return true;
}

bool bake_sphere_of_rgb(bake_sphere *sphere, const bake_sky *sky, bake_error *err) {
    return BAKE_GIVEN(sky, err) && bake_image_check(&sky->image, "the sky", err) &&
           bake_sphere_of(sphere, sky, err) &&
           (sky->image.channel_count == 3 ||
            BAKE_FAIL(err, UNSUPPORTED, "a sky needs 3 channels, not %u",
                      sky->image.channel_count));
}

bool bake_sky_create(bake_sky *sky, bake_layout layout, uint32_t size, bake_error *err) {
    const layout_plan *plan = &plans[layout];
    const uint32_t columns = plan->projection == BAKE_CYLINDER ? 2 : plan->columns;
    *sky = (bake_sky){.layout = layout};
    return bake_image_create(&sky->image, columns * size, plan->rows * size, 3, err);
}

float bake_sphere_texel_size(const bake_sphere *sphere) {
    return (float)sqrt(4 * BAKE_PI /
                       ((double)sphere->patch_count * sphere->width * sphere->height));
}

size_t bake_sphere_square_count(const bake_sphere *sphere, uint32_t side) {
    return (size_t)sphere->patch_count * bake_ceil_div(sphere->width, side) *
           bake_ceil_div(sphere->height, side);
}

bake_block bake_sphere_square(const bake_sphere *sphere, size_t item, uint32_t side) {
    const size_t columns = bake_ceil_div(sphere->width, side);
    const size_t rows = bake_ceil_div(sphere->height, side);
    return (bake_block){item / columns / rows, (uint32_t)(item % columns) * side,
                        (uint32_t)(item / columns % rows) * side, 2};
}

bool bake_sky_solid_angles(bake_image *angles, const bake_sky *sky, bake_error *err) {
    bake_sphere sphere;
    if (!bake_sphere_of(&sphere, sky, err) ||
        !bake_image_create(angles, sky->image.width, sky->image.height, 1, err)) {
        return false;
    }
    sphere.image = *angles;
    for (size_t item = 0; item < bake_sphere_square_count(&sphere, 4); item++) {
        const bake_block block = bake_sphere_square(&sphere, item, 4);
        bake_spots spots;
        bake_sphere_texels(&spots, &sphere, block);
        for (size_t i = 0; i < BAKE_LANES; i++) {
            if (spots.solid_angle[i] > 0) {
                *bake_sphere_texel(&sphere, block.patch, block.x + i % 4, block.y + i / 4) =
                    spots.solid_angle[i];
            }
        }
    }
    return true;
}
