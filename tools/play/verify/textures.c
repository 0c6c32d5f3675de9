/* Checks that the GPU reads from each image and cube what libbake means it to hold. This catches a
 * wrong format, channel order or face orientation in the upload. */
#include "core/colour.h"
#include "cube/lookup.h"
#include "tools/play/verify/checks.h"

/* Every other probe is at a texel's centre, in the direction that libbake gives that texel. */
static void fill_cube(play_probe *probe) {
    const play_cube *cube = probe->context;
    vec3 direction = play_random_direction(probe, 0);
    double level = play_random(probe, 0, cube->level_count - 1);
    if (probe->index % 2) {
        level = floor(play_random(probe, 0, cube->level_count));
        const bake_image *image = &cube->levels[(size_t)level];
        const double x = floor(play_random(probe, 0, image->width)) + 0.5;
        const double y = floor(play_random(probe, 0, image->width)) + 0.5;
        direction = bake_cube_direction(image, probe->index / 2 % 6, x, y);
    }
    play_put(probe, 0, direction, level);
    play_expect_cube(probe, cube, direction, level);
}

bool play_verify_cube(play_verifier *verifier, play_file *file) {
    return play_probe_run(verifier,
                          &(play_probing){file->path, "lookups, as a part of the brightest texel",
                                          PLAY_PROBE_VEC3(bake_ggx_radiance(u_cube, a.xyz, a.w)),
                                          PLAY_LOOKUP_LIMIT, fill_cube, &file->cube, file});
}

static void fill_image(play_probe *probe) {
    const play_file *file = probe->context;
    const bake_image *image = &file->table.values;
    const size_t x = (size_t)play_random(probe, 0, image->width);
    const size_t y = (size_t)play_random(probe, 0, image->height);
    const bool is_grey = bake_table_find(&file->table, "Y") == 0 || image->channel_count == 1;
    probe->in[0][0] = (float)x;
    probe->in[0][1] = (float)y;
    probe->expected[3] = 1;
    for (size_t c = 0; c < 4; c++) {
        const size_t channel = is_grey ? c / 3 : c;
        if (channel < image->channel_count) {
            const float value = bake_texel(image, x, y)[channel];
            const bool is_srgb = play_is_srgb(file) && c < 3;
            probe->expected[c] = (double)(is_srgb ? bake_from_srgb(value) : value);
            probe->scale = fmax(probe->scale, fabs(probe->expected[c]));
        }
    }
}

bool play_verify_image(play_verifier *verifier, play_file *file) {
    return play_probe_run(verifier, &(play_probing){file->path, "texels",
                                                    PLAY_PROBE(texelFetch(u_image, ivec2(a.xy), 0)),
                                                    1e-4, fill_image, file, file});
}
