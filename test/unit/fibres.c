/* The hair tables, against a traced cylinder and against what physics allows. */
#include "hair/tables.h"
#include "test/unit/support/support.h"

#define DEGREE (BAKE_PI / 180)

static bake_image tables_of(const bake_fibre *fibre, uint32_t size, bake_phi_axis axis) {
    bake_hair_options options = bake_hair_defaults();
    options.size = size ? size : options.size;
    options.phi_axis = axis;
    bake_image tables;
    bake_error err;
    CHECK(bake_hair_tables(&tables, fibre, &options, &err));
    return tables;
}

static bake_fibre random_fibre(uint32_t *seed) {
    bake_fibre f = bake_fibre_defaults();
    f.ior = (float)random_between(seed, 1.1, 2.2);
    for (size_t i = 0; i < 3; i++) {
        f.absorption[i] = (float)random_between(seed, 0, 1);
        f.shift_radians[i] = (float)random_between(seed, -15 * DEGREE, 15 * DEGREE);
        f.width_radians[i] = (float)random_between(seed, 2 * DEGREE, 25 * DEGREE);
    }
    f.glint_radians = (float)random_between(seed, 2 * DEGREE, 20 * DEGREE);
    f.blur_radians = (float)random_between(seed, 2 * DEGREE, 10 * DEGREE);
    return f;
}

/* Fresnel's equations in their sine and tangent form, for the true angle of incidence. */
static double reflectance(double cosine, double ior) {
    const double in = acos(fmin(cosine, 1 - 1e-12));
    const double out = asin(sin(in) / ior);
    return (pow(sin(in - out) / sin(in + out), 2) + pow(tan(in - out) / tan(in + out), 2)) / 2;
}

/* The normal faces the ray. */
static vec3 refracted(vec3 ray, vec3 normal, double ratio) {
    const vec3 along = vec3_scale(vec3_reject(ray, normal), ratio);
    return vec3_madd(along, normal, -sqrt(1 - vec3_dot(along, along)));
}

static vec3 reflected(vec3 ray, vec3 normal) {
    return vec3_madd(ray, normal, -2 * vec3_dot(ray, normal));
}

typedef struct path {
    double phi, share;
} path;

/* With vectors, through a cylinder about z: no Bravais index, and no formula for phi. */
static path trace(const bake_fibre *f, bake_hair_lobe lobe, double cos_theta, double offset) {
    vec3 ray = {-cos_theta, 0, sqrt(1 - cos_theta * cos_theta)};
    vec3 point = {sqrt(1 - offset * offset), offset, 0};
    double share = reflectance(-vec3_dot(ray, point), f->ior);
    share = lobe == BAKE_LOBE_R ? share : 1 - share;
    ray = lobe == BAKE_LOBE_R ? reflected(ray, point) : refracted(ray, point, 1.0 / f->ior);
    for (bake_hair_lobe crossing = BAKE_LOBE_TT; crossing <= lobe; crossing++) {
        const double length = -2 * vec3_dot(ray, point) / (1 - ray.z * ray.z);
        point = (vec3){point.x + length * ray.x, point.y + length * ray.y, 0};
        const double kept = reflectance(vec3_dot(ray, point), 1.0 / f->ior);
        share *= exp(-length * f->absorption[1]) * (crossing == lobe ? 1 - kept : kept);
        ray = crossing == lobe ? refracted(ray, vec3_scale(point, -1), f->ior)
                               : reflected(ray, point);
    }
    return (path){atan2(ray.y, ray.x), share};
}

enum { SIZE = 128, RAYS = 1000 };

static double green_of(const bake_image *tables, bake_hair_lobe lobe, size_t x, size_t y) {
    return bake_texel(
        tables, x, (lobe == BAKE_LOBE_TRT ? 2 : 1) * (size_t)SIZE + y)[lobe == BAKE_LOBE_R ? 3 : 1];
}

static double phi_at(bake_phi_axis axis, size_t x) {
    const double place = ((double)x + 0.5) / SIZE;
    return axis == BAKE_PHI_COS ? acos(2 * place - 1) : BAKE_PI * (1 - place);
}

static void check_row(const bake_image *tables, const bake_fibre *f, bake_phi_axis axis,
                      bake_hair_lobe lobe, size_t y) {
    const double sigma = lobe == BAKE_LOBE_TRT ? f->glint_radians : f->blur_radians;
    double expected[SIZE] = {0};
    double traced = 0;
    for (int i = 0; i < RAYS; i++) {
        const double angle = BAKE_PI * ((i + 0.5) / RAYS - 0.5);
        const path p = trace(f, lobe, ((double)y + 0.5) / SIZE, sin(angle));
        const double share = p.share * cos(angle) * BAKE_PI / 2 / RAYS;
        traced += share;
        for (size_t x = 0; x < SIZE; x++) {
            const double off = remainder(phi_at(axis, x) - p.phi, 2 * BAKE_PI) / sigma;
            expected[x] += share * exp(-off * off / 2) / (sigma * sqrt(2 * BAKE_PI));
        }
    }
    double peak = 0;
    double integral = 0;
    for (size_t x = 0; x < SIZE; x++) {
        peak = fmax(peak, expected[x]);
        integral += green_of(tables, lobe, x, y) * 2 * BAKE_PI / SIZE;
    }
    for (size_t x = 0; x < SIZE; x++) {
        CHECK_NEAR(green_of(tables, lobe, x, y) / peak, expected[x] / peak, 0.003);
    }
    if (axis == BAKE_PHI_LINEAR) {
        CHECK_NEAR(integral / traced, 1, 0.002);
    }
}

TEST(each_lobe_has_the_shape_and_the_energy_of_a_traced_cylinder) {
    uint32_t seed = 60;
    for (uint32_t i = 0; i < 8; i++) {
        const bake_fibre fibre = i < 2 ? bake_fibre_defaults() : random_fibre(&seed);
        bake_image tables = tables_of(&fibre, SIZE, i % 2);
        for (size_t k = 0; k < 12; k++) {
            check_row(&tables, &fibre, i % 2, k % 3, (const size_t[]){SIZE - 1, 100, 50, 8}[k / 3]);
        }
        bake_image_free(&tables);
    }
}

/* Without the smoothing, R is F(phi / 2) cos(phi / 2) / 4 across the fibre. */
TEST(reflection_has_its_closed_form) {
    const bake_fibre fibre = bake_fibre_defaults();
    const bake_fan fan = bake_fan_of(&fibre, BAKE_LOBE_R, 1, 1);
    for (int degrees = 0; degrees < 160; degrees += 10) {
        const double cosine = cos(degrees * DEGREE / 2);
        CHECK_NEAR(bake_fan_density(&fan, degrees * DEGREE).x /
                       (reflectance(cosine, fibre.ior) * cosine / 4),
                   1, 0.005);
    }
}

TEST(an_ellipse_moves_the_glints_and_keeps_their_energy) {
    bake_fibre round = bake_fibre_defaults();
    round.glint_radians = (float)(3 * DEGREE);
    bake_fibre oval = round;
    oval.eccentricity = 0.85F;
    const bake_fan fans[2] = {bake_fan_of(&round, BAKE_LOBE_TRT, 1, 1),
                              bake_fan_of(&oval, BAKE_LOBE_TRT, 1, 1)};
    CHECK_NEAR(bake_fan_total(&fans[1]).x / bake_fan_total(&fans[0]).x, 1, 1e-6);
    /* The caustic is at the offset h^2 = (4 - n^2) / 3. */
    const double h = sqrt((4 - 1.55 * 1.55) / 3);
    const double caustic = 4 * asin(h / 1.55) - 2 * asin(h);
    CHECK(bake_fan_density(&fans[0], caustic - 2 * DEGREE).x >
          1.5 * bake_fan_density(&fans[1], caustic - 2 * DEGREE).x);
    CHECK(bake_fan_density(&fans[1], caustic + 12 * DEGREE).x >
          3 * bake_fan_density(&fans[0], caustic + 12 * DEGREE).x);
}

/* Of the light from theta_i, by the tables and the shader's factor. */
static double albedo(const bake_image *tables, bake_hair_model model, double theta_i) {
    enum { STEPS = 360 };
    double sum = 0;
    for (size_t i = 0; i < (size_t)BAKE_HAIR_LOBES * STEPS; i++) {
        const double theta_r = BAKE_PI * (((double)(i % STEPS) + 0.5) / STEPS - 0.5);
        const double cosine = cos((theta_r - theta_i) / 2);
        const bake_hair_lobe lobe = (bake_hair_lobe)(i / STEPS);
        double around = 0;
        for (size_t x = 0; x < SIZE; x++) {
            around += bake_hair_lookup_n(tables, BAKE_PHI_LINEAR, lobe, cosine,
                                         phi_at(BAKE_PHI_LINEAR, x))
                          .x;
        }
        sum += bake_hair_lookup_m(tables, lobe, theta_i, theta_r) * around * cos(theta_r) *
               (model == BAKE_HAIR_DEON ? 1 : cos(theta_r) / (cosine * cosine));
    }
    return sum * 2 * BAKE_PI / SIZE * BAKE_PI / STEPS;
}

TEST(a_clear_fibre_returns_nearly_all_that_it_receives_and_no_more) {
    uint32_t seed = 61;
    for (uint32_t i = 0; i < 6; i++) {
        bake_fibre fibre = i < 2 ? bake_fibre_defaults() : random_fibre(&seed);
        memset(fibre.absorption, 0, sizeof fibre.absorption);
        fibre.model = i % 2;
        bake_image tables = tables_of(&fibre, 0, BAKE_PHI_LINEAR);
        for (int degrees = -90; degrees <= 90; degrees += abs(degrees) >= 78 ? 3 : 13) {
            const double returned = albedo(&tables, fibre.model, degrees * DEGREE);
            if (!(returned <= 1)) {
                fail_msg("fibre %u returns %g at %d degrees", i, returned, degrees);
            }
        }
        CHECK(i >= 2 || albedo(&tables, fibre.model, 0) > 0.9);
        bake_image_free(&tables);
    }
}

TEST(the_longitudinal_lobes_have_their_shifts_and_widths) {
    for (bake_hair_model model = 0; model <= BAKE_HAIR_DEON; model++) {
        bake_fibre fibre = bake_fibre_defaults();
        fibre.model = model;
        fibre.strength[1] = 0.5F;
        fibre.width_radians[2] = (float)(6 * DEGREE);
        bake_image tables = tables_of(&fibre, 0, BAKE_PHI_COS);
        for (bake_hair_lobe lobe = 0; lobe < BAKE_HAIR_LOBES; lobe++) {
            double moments[3] = {0};
            for (int degrees = -90; degrees <= 90; degrees++) {
                const double half = degrees * DEGREE / 2;
                const double m = bake_hair_lookup_m(&tables, lobe, 0, 2 * half) * DEGREE *
                                 (model == BAKE_HAIR_DEON ? cos(2 * half) : 1);
                moments[0] += m;
                moments[1] += m * half;
                moments[2] += m * pow(half - fibre.shift_radians[lobe], 2);
            }
            CHECK_NEAR(moments[0] / fibre.strength[lobe], 1, 0.02);
            CHECK_NEAR(moments[1] / moments[0] / fibre.shift_radians[lobe], 1, 0.04);
            CHECK_NEAR(sqrt(moments[2] / moments[0]) / fibre.width_radians[lobe], 1, 0.02);
        }
        bake_image_free(&tables);
    }
}

TEST(the_ends_of_every_range_give_finite_tables_and_past_them_is_an_error) {
    for (uint32_t bits = 0; bits < 64; bits++) {
        bake_fibre f = bake_fibre_defaults();
        f.model = bits & 1;
        f.ior = bits & 2 ? 1.001F : 3;
        f.eccentricity = bits & 4 ? 0.75F : 1;
        f.absorption[0] = 99;
        f.absorption[1] = 0;
        f.glint_radians = f.blur_radians = (float)((bits & 8 ? 0.25 : 60) * DEGREE);
        for (size_t i = 0; i < 3; i++) {
            f.width_radians[i] = (float)((bits & 16 ? 0.5 : 60) * DEGREE);
            f.shift_radians[i] = (float)((bits & 32 ? -30 : 30) * DEGREE);
        }
        bake_image tables = tables_of(&f, 2 + bits % 5, BAKE_PHI_COS);
        for (size_t i = 0; i < 4 * (size_t)tables.width * tables.height; i++) {
            CHECK(tables.texels[i] >= 0 && tables.texels[i] < 1e4);
        }
        bake_image_free(&tables);
    }
    const bake_hair_options options = bake_hair_defaults();
    bake_fibre f = bake_fibre_defaults();
    bake_image tables;
    bake_error err;
    f.width_radians[1] = 0;
    CHECK(!bake_hair_tables(&tables, &f, &options, &err) && strstr(err.message, "width must be"));
    f.ior = NAN;
    CHECK(!bake_hair_tables(&tables, &f, &options, &err) && strstr(err.message, "ior must be"));
}

TEST(a_colour_is_what_passes_through) {
    bake_fibre clear = bake_fibre_defaults();
    bake_fibre dyed = clear;
    clear.absorption[1] = 0;
    bake_fibre_set_color(&dyed, (const float[]){1, 0.3F, 0});
    double sums[2] = {0};
    for (int i = 0; i < 2 * RAYS; i++) {
        sums[i % 2] +=
            trace(i % 2 ? &dyed : &clear, BAKE_LOBE_TT, 1, (i - i % 2 + 1.0) / 2 / RAYS).share;
    }
    CHECK_NEAR(sums[1] / sums[0], 0.3, 1e-3);
    CHECK(dyed.absorption[0] < 1e-5 && bake_fibre_check(&dyed, &(bake_error){{0}}));
}

/* The reported error shares the fast rows with the tables; this one does not. */
TEST(the_reported_error_is_what_random_lookups_find) {
    const bake_fibre fibre = bake_fibre_defaults();
    bake_error err;
    bake_hair_reference *reference = bake_hair_reference_of(&fibre, &(bake_run){0}, &err);
    bake_image tables = tables_of(&fibre, 32, BAKE_PHI_COS);
    const bake_hair_errors errors = bake_hair_errors_of(&tables, BAKE_PHI_COS, reference);
    uint32_t seed = 62;
    for (bake_hair_lobe lobe = 0; lobe < BAKE_HAIR_LOBES; lobe++) {
        double squares = 0;
        double peak = 0;
        for (int i = 0; i < 10000; i++) {
            const double cosine = cos(random_between(&seed, 0, BAKE_PI / 2));
            const double phi = random_between(&seed, 0, BAKE_PI);
            const bake_fan fan = bake_fan_of(&fibre, lobe, cosine, 1);
            const double exact = bake_fan_density(&fan, phi).x;
            squares +=
                pow(bake_hair_lookup_n(&tables, BAKE_PHI_COS, lobe, cosine, phi).x - exact, 2);
            peak = fmax(peak, exact);
        }
        CHECK_NEAR(sqrt(squares / 10000) / peak / errors.rms[1][lobe], 1, 0.2);
    }
    bake_image_free(&tables);
    free(reference);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_lobe_has_the_shape_and_the_energy_of_a_traced_cylinder),
        cmocka_unit_test(reflection_has_its_closed_form),
        cmocka_unit_test(an_ellipse_moves_the_glints_and_keeps_their_energy),
        cmocka_unit_test(a_clear_fibre_returns_nearly_all_that_it_receives_and_no_more),
        cmocka_unit_test(the_longitudinal_lobes_have_their_shifts_and_widths),
        cmocka_unit_test(the_ends_of_every_range_give_finite_tables_and_past_them_is_an_error),
        cmocka_unit_test(a_colour_is_what_passes_through),
        cmocka_unit_test(the_reported_error_is_what_random_lookups_find),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
