#include "tools/play/scene/lighting.h"

#include "core/error.h"
#include "cube/lookup.h"

enum { MADE_SIZE = 64, SPECULAR_SIZE = 128, SPECULAR_LEVELS = 5, DIFFUSE_SIZE = 16 };

static const play_light default_key = {-35, 30, 10};

static double soft_box(vec3 d, vec3 centre, double radius) {
    const double t = bake_clamp((radius - vec3_angle(d, centre)) / (0.35 * radius), 0, 1);
    return t * t * (3 - 2 * t);
}

/* Returns the studio's radiance: grey and brighter overhead, with a key light and a back light. */
static vec3 studio(vec3 d) {
    const vec3 key = play_direction(default_key.azimuth_degrees, 40);
    const double grey = 0.1 + 0.4 * pow(0.5 + 0.5 * d.y, 2) + 7 * soft_box(d, key, 0.4) +
                        2.5 * soft_box(d, play_direction(125, 45), 0.35);
    return (vec3){grey, grey, grey};
}

/* Makes a sky from the harmonics if a file gives them, or else the studio. */
static bool make_sky(play_lighting *l, bake_error *err) {
    bake_image *image = &l->made_sky.levels[0];
    l->made_sky = (play_cube){.level_count = 1, .depth = 32, .filter = BAKE_FILTER_NONE};
    l->sky = &l->made_sky;
    if (!bake_image_create(image, MADE_SIZE, 6 * MADE_SIZE, 3, err)) {
        return false;
    }
    for (size_t y = 0; y < image->height; y++) {
        for (size_t x = 0; x < MADE_SIZE; x++) {
            const vec3 d = bake_cube_direction(image, y / MADE_SIZE, (double)x + 0.5,
                                               (double)(y % MADE_SIZE) + 0.5);
            const vec3 c = l->uses_harmonics ? bake_harmonics_lookup(&l->harmonics, d) : studio(d);
            vec3_store(bake_texel(image, x, y),
                       (vec3){bake_clamp(c.x, 0, 1e30), bake_clamp(c.y, 0, 1e30),
                              bake_clamp(c.z, 0, 1e30)});
        }
    }
    return true;
}

static void take_harmonics(play_lighting *l, const bake_table *table) {
    const bool is_radiance = bake_label_says(&table->label, "kind", "radiance-sh");
    for (size_t k = 0; k < 9; k++) {
        /* The cosine lobe's weights over pi (Ramamoorthi and Hanrahan 2001) give irradiance. */
        const double band_weight = k < 4 ? 2.0 / 3 : 0.25;
        vec3_store(l->harmonics.coefficients[k],
                   vec3_scale(vec3_load(bake_texel(&table->values, k, 0)),
                              is_radiance && k ? band_weight : 1));
    }
    l->uses_harmonics = true;
}

static play_cube *cube_of(const play_files *files, play_role role) {
    return files->with_role[role] ? &files->with_role[role]->cube : NULL;
}

static double brightness(vec3 rgb) {
    return (rgb.x + rgb.y + rgb.z) / 3;
}

/* Finds the sky's harmonics, and from them the key light's azimuth and the exposure. */
static bool survey_sky(play_lighting *l, const bake_run *run, bake_error *err) {
    bake_harmonics_options options = bake_harmonics_defaults();
    bake_harmonics h;
    options.run = *run;
    options.windowed = false;
    if (!bake_sky_harmonics(&h, &(bake_sky){l->sky->levels[0], BAKE_LAYOUT_VERTICAL_STRIP},
                            &options, err)) {
        return false;
    }
    if (!l->uses_harmonics) {
        l->harmonics = h;
    }
    const double mean = brightness(vec3_load(h.coefficients[0])) / sqrt(4 * BAKE_PI);
    const vec3 brightest_side = {brightness(vec3_load(h.coefficients[3])), 0,
                                 brightness(vec3_load(h.coefficients[2]))};
    if (l->sky != &l->made_sky && vec3_length(brightest_side) > 0.01 * mean) {
        l->key.azimuth_degrees = play_light_towards(brightest_side, 0).azimuth_degrees;
    }
    if (mean > 0 && fabs(log2(mean)) > 4) {
        l->exposure_stops = bake_clamp(-round(log2(mean) + 0.5), -64, 64);
    }
    return true;
}

/* A sun file has the direction in channels 0-2, the irradiance in 3-5, and the radius in 9. */
static void take_sun(play_lighting *l, const float *channels) {
    if (vec3_has_direction(vec3_load(channels))) {
        /* The true sun's sharp shadow would trace the noise in the caps. */
        l->key =
            play_light_towards(vec3_load(channels), fmax((double)channels[9] / PLAY_DEGREE, 6));
        l->sun_irradiance = vec3_load(channels + 3);
        play_light_limit(&l->key);
    }
}

bool play_lighting_init(play_lighting *lighting, const play_files *files, const bake_run *run,
                        bake_error *err) {
    play_lighting *l = lighting;
    *l = (play_lighting){.specular = cube_of(files, PLAY_SPECULAR),
                         .diffuse = cube_of(files, PLAY_DIFFUSE),
                         .key = default_key};
    if (files->with_role[PLAY_HARMONICS]) {
        take_harmonics(l, &files->with_role[PLAY_HARMONICS]->table);
    }
    const play_role by_sharpness[] = {PLAY_SKY, PLAY_SPECULAR, PLAY_SHEEN, PLAY_OTHER_CUBE,
                                      PLAY_DIFFUSE};
    for (size_t i = 0; !l->sky && i < BAKE_COUNT_OF(by_sharpness); i++) {
        l->sky = cube_of(files, by_sharpness[i]);
    }
    const bool ok = (l->sky || make_sky(l, err)) && survey_sky(l, run, err);
    l->uses_harmonics = l->uses_harmonics && !l->diffuse;
    if (files->with_role[PLAY_SUN]) {
        take_sun(l, files->with_role[PLAY_SUN]->table.values.texels);
    }
    return ok;
}

bool play_lighting_filter(play_lighting *lighting, const bake_run *run, bake_error *err) {
    play_lighting *l = lighting;
    if (!l->specular) {
        const uint32_t size = l->sky == &l->made_sky ? MADE_SIZE : SPECULAR_SIZE;
        if (!play_cube_filter(&l->made_specular, l->sky, BAKE_FILTER_GGX, size, SPECULAR_LEVELS,
                              run, err)) {
            return false;
        }
        l->specular = &l->made_specular;
    }
    if (!l->diffuse) {
        if (!play_cube_filter(&l->made_diffuse, l->sky, BAKE_FILTER_DIFFUSE, DIFFUSE_SIZE, 1, run,
                              err)) {
            return false;
        }
        l->diffuse = &l->made_diffuse;
    }
    return true;
}

void play_lighting_free(play_lighting *lighting) {
    play_cube_free(&lighting->made_sky);
    play_cube_free(&lighting->made_specular);
    play_cube_free(&lighting->made_diffuse);
}

play_light play_light_of(const play_view *view, const play_lighting *lighting) {
    play_light light = isnan(view->light.azimuth_degrees) ? lighting->key : view->light;
    if (isnan(light.radius_degrees)) {
        light.radius_degrees = lighting->key.radius_degrees;
    }
    return view->mode->moves_model ? light : play_light_after(light, view->time_seconds);
}
