#include "tools/play/scene/cubes.h"

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"
#include "cube/filter.h"
#include "formats/image/sky.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

/* A panorama is not made into a larger cube than a screen can show. */
enum { MAX_CONVERTED_SIZE = 1024 };

bool play_filter_of(bake_filter *filter, const bake_label *label) {
    for (bake_filter f = BAKE_FILTER_GGX; f <= BAKE_FILTER_NONE; f++) {
        if (bake_label_says(label, "kind", bake_filter_kind(f))) {
            *filter = f;
            return true;
        }
    }
    return false;
}

/* Takes the sky's texels. Levels after the first get the size that OpenGL requires of them. */
static bool add_level(play_cube *cube, bake_sky *sky, const bake_run *run, bake_error *err) {
    bake_prepare_options prepare = bake_prepare_defaults();
    bake_repair_counts counts = {0};
    prepare.run = *run;
    bool ok = bake_sky_prepare(sky, &counts, &prepare, err);
    cube->repaired_count += counts.nan_count + counts.infinite_count + counts.negative_count;

    bake_filter_options options = bake_filter_defaults();
    options.filter = BAKE_FILTER_NONE;
    options.level_count = 1;
    options.run = *run;
    options.size = bake_sky_face_size(sky);
    const bool is_ready = sky->layout == BAKE_LAYOUT_VERTICAL_STRIP;
    if (cube->level_count > 0) {
        options.size = cube->levels[0].width >> cube->level_count;
    } else if (!is_ready) {
        options.size = BAKE_MIN(options.size, MAX_CONVERTED_SIZE);
    }
    if (ok && is_ready && options.size == sky->image.width) {
        cube->levels[cube->level_count++] = sky->image;
        sky->image = (bake_image){0};
    } else if (ok && options.size > 0) {
        ok = bake_sky_filter(&cube->levels[cube->level_count], sky, &options, err);
        cube->level_count += ok;
    }
    bake_image_free(&sky->image);
    return ok;
}

static bool take_mips(play_cube *cube, bake_table *table, const bake_run *run, bake_error *err) {
    bool ok = true;
    for (size_t level = 0; ok && level <= table->mip_count; level++) {
        if (level > 0) {
            bake_image_free(&table->values);
            table->values = table->mips[level - 1];
            table->mips[level - 1] = (bake_image){0};
        }
        bake_sky sky;
        ok = bake_sky_take(&sky, table, NULL, err) &&
             (add_level(cube, &sky, run, err) || BAKE_FAIL_IN(err, table->path));
    }
    return ok;
}

/* Recovers the output name that bake-cube was given: that of the first file, less its "_px". */
static bool chain_name(char name[PATH_MAX], const char *path, bool has_faces, bake_error *err) {
    const char *extension = strrchr(path, '.');
    const ptrdiff_t length = extension ? extension - path - (has_faces ? 3 : 0) : -1;
    if (length < 0 || (has_faces && strncmp(path + length, "_px", 3) != 0)) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         "%s: the first of several images, but not named as bake-cube does", path);
    }
    (void)snprintf(name, PATH_MAX, "%.*s%s", (int)length, path, extension);
    return true;
}

static bool read_chain(play_cube *cube, const bake_table *first, uint32_t level_count,
                       bake_bytes *opened, const bake_run *run, bake_error *err) {
    const bool has_faces = bake_label_says(&first->label, "face", "px");
    const size_t count = has_faces ? 6 : 1;
    char chain[PATH_MAX];
    bool ok = chain_name(chain, first->path, has_faces, err);
    for (size_t level = 0; ok && level < level_count; level++) {
        char names[6][PATH_MAX];
        const char *paths[6];
        for (size_t i = 0; i < count; i++) {
            bake_sky_file_name(names[i], PATH_MAX, chain, level, has_faces ? i : 6);
            bake_bytes_add(opened, names[i], strlen(names[i]) + 1);
            paths[i] = names[i];
        }
        bake_sky sky;
        ok = bake_sky_read(&sky, paths, count, NULL, 0, NULL, err) &&
             (add_level(cube, &sky, run, err) || BAKE_FAIL_IN(err, paths[0]));
    }
    return ok;
}

bool play_cube_take(play_cube *cube, bake_table *table, bake_bytes *opened, const bake_run *run,
                    bake_error *err) {
    const bake_label *label = &table->label;
    *cube = (play_cube){.depth = table->is_cube ? table->depth : 32,
                        .filter = BAKE_FILTER_NONE,
                        .curve = bake_label_says(label, "curve", "filament") ? BAKE_CURVE_FILAMENT
                                                                             : BAKE_CURVE_LINEAR,
                        .roughness = bake_label_number(label, "roughness", -1),
                        .exponent = bake_label_number(label, "exponent", 64)};
    (void)play_filter_of(&cube->filter, label);
    const uint32_t level_count =
        (uint32_t)bake_clamp(bake_label_number(label, "levels", 1), 1, BAKE_MAX_LEVELS);
    const bool starts_chain = bake_label_says(label, "level", "0") &&
                              (level_count > 1 || bake_label_says(label, "face", "px"));
    return starts_chain ? read_chain(cube, table, level_count, opened, run, err)
                        : take_mips(cube, table, run, err);
}

bool play_cube_filter(play_cube *cube, const play_cube *source, bake_filter filter, uint32_t size,
                      uint32_t level_count, const bake_run *run, bake_error *err) {
    bake_filter_options options = bake_filter_defaults();
    options.filter = filter;
    options.size = size;
    options.level_count = level_count;
    options.run = *run;
    *cube = (play_cube){.level_count = level_count, .depth = 32, .filter = filter, .roughness = -1};
    const bake_sky sky = {source->levels[0], BAKE_LAYOUT_VERTICAL_STRIP};
    return bake_sky_filter(cube->levels, &sky, &options, err);
}

double play_cube_blur(const play_cube *cube, uint32_t level) {
    bake_filter_options options = bake_filter_defaults();
    options.level_count = cube->level_count;
    options.curve = cube->curve;
    options.perceptual_roughness = (float)cube->roughness;
    const double roughness = (double)bake_level_roughness(&options, level);
    const double radians[] = {[BAKE_FILTER_GGX] = roughness * roughness,
                              [BAKE_FILTER_SHEEN] = roughness * roughness,
                              [BAKE_FILTER_PHONG] = 1 / sqrt(fmax(cube->exponent, 1)),
                              [BAKE_FILTER_DIFFUSE] = 1,
                              [BAKE_FILTER_NONE] = 0};
    return radians[cube->filter] * cube->levels[level].width / 2;
}

void play_cube_free(play_cube *cube) {
    for (size_t i = 0; i < BAKE_MAX_LEVELS; i++) {
        bake_image_free(&cube->levels[i]);
    }
}
