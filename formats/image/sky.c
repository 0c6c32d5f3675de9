#include "formats/image/sky.h"

#include "core/colour.h"
#include "core/error.h"
#include "cube/sphere.h"
#include "formats/codecs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const layout_names[] = {
    "latlong",    "cross",   "vertical-cross", "strip",           "vertical-strip",
    "octahedral", "angular", "fisheyes",       "openexr-latlong", "openexr-cube"};

const char *bake_layout_name(bake_layout layout) {
    return layout_names[layout];
}

const char *bake_filter_kind(bake_filter filter) {
    return (const char *const[]){"ggx", "sheen", "phong", "diffuse", "sky"}[filter];
}

const char *bake_face_name(size_t face) {
    return (const char *const[]){"px", "nx", "py", "ny", "pz", "nz"}[face];
}

void bake_sky_file_name(char *name, size_t size, const char *path, size_t level, size_t face) {
    const char *extension = strrchr(path, '.');
    (void)snprintf(name, size, "%.*s%s%.0zu%s%s%s", (int)(extension - path), path,
                   level ? "_m" : "", level, face < 6 ? "_" : "",
                   face < 6 ? bake_face_name(face) : "", extension);
}

uint32_t bake_sky_face_size(const bake_sky *sky) {
    const uint32_t faces_across[] = {
        [BAKE_LAYOUT_LATLONG] = 4,         [BAKE_LAYOUT_CROSS] = 4,
        [BAKE_LAYOUT_VERTICAL_CROSS] = 3,  [BAKE_LAYOUT_STRIP] = 6,
        [BAKE_LAYOUT_VERTICAL_STRIP] = 1,  [BAKE_LAYOUT_OCTAHEDRAL] = 2,
        [BAKE_LAYOUT_ANGULAR] = 4,         [BAKE_LAYOUT_FISHEYES] = 4,
        [BAKE_LAYOUT_OPENEXR_LATLONG] = 4, [BAKE_LAYOUT_OPENEXR_CUBE] = 1};
    return BAKE_MAX(sky->image.width / faces_across[sky->layout], 1);
}

bool bake_table_layout(bake_layout *layout, const bake_table *table) {
    if (table->is_cube || table->envmap) {
        const bake_layout by_envmap[] = {BAKE_LAYOUT_VERTICAL_STRIP, BAKE_LAYOUT_OPENEXR_LATLONG,
                                         BAKE_LAYOUT_OPENEXR_CUBE};
        *layout = by_envmap[table->envmap];
        return true;
    }
    for (size_t i = 0; i < BAKE_COUNT_OF(layout_names); i++) {
        /* An editor may have kept the label of an image that it cropped. */
        bake_sphere sphere;
        bake_error misfit;
        if (bake_label_says(&table->label, "layout", layout_names[i]) &&
            bake_sphere_of(&sphere, &(bake_sky){table->values, (bake_layout)i}, &misfit)) {
            *layout = (bake_layout)i;
            return true;
        }
    }
    return false;
}

bool bake_table_weights(bake_image *weights, const bake_table *table, size_t level,
                        bake_error *err) {
    bake_sky sky = {.image = *bake_table_level(table, level)};
    *weights = (bake_image){0};
    return !bake_table_layout(&sky.layout, table) || bake_sky_solid_angles(weights, &sky, err) ||
           BAKE_FAIL_IN(err, table->path);
}

bool bake_layout_by_shape(bake_layout *layout, const bake_image *image, bake_error *err) {
    const uint32_t shapes[][2] = {[BAKE_LAYOUT_LATLONG] = {2, 1},
                                  [BAKE_LAYOUT_CROSS] = {4, 3},
                                  [BAKE_LAYOUT_VERTICAL_CROSS] = {3, 4},
                                  [BAKE_LAYOUT_STRIP] = {6, 1},
                                  [BAKE_LAYOUT_VERTICAL_STRIP] = {1, 6}};
    for (size_t i = 0; i < BAKE_COUNT_OF(shapes); i++) {
        if (image->width * shapes[i][1] == image->height * shapes[i][0]) {
            *layout = (bake_layout)i;
            return true;
        }
    }
    return BAKE_FAIL(err, UNSUPPORTED, "%ux%u does not tell the layout; give --layout %s",
                     image->width, image->height,
                     image->width == image->height ? "angular or octahedral, or six faces"
                                                   : "latlong if it is a panorama");
}

/* Makes an integer image linear, in place, through a look-up table of every stored value. */
static bool decode_srgb(const bake_table *table, bake_error *err) {
    const size_t top = ((size_t)1 << table->depth) - 1;
    float *linear = bake_alloc(top + 1, sizeof *linear, err);
    for (size_t i = 0; linear && i <= top; i++) {
        linear[i] = bake_from_srgb((float)i / (float)top);
    }
    const bake_image *image = &table->values;
    for (size_t i = 0; linear && i < (size_t)image->width * image->height * image->channel_count;
         i++) {
        image->texels[i] = linear[(int32_t)(image->texels[i] * (float)top + 0.5F)];
    }
    const bool ok = linear != NULL;
    free(linear);
    return ok;
}

/* Makes an RGB image of the table's colour or grey. It takes over the table's texels if they have
 * three channels or more. */
static bool take_rgb(bake_image *rgb, bake_table *table, bake_error *err) {
    const bake_image from = table->values;
    const int grey = from.channel_count == 1 ? 0 : bake_table_find(table, "Y");
    const bool has_colour = bake_table_find(table, "R") == 0 && bake_table_find(table, "G") == 1 &&
                            bake_table_find(table, "B") == 2;
    if (table->is_mesh || (!has_colour && grey < 0)) {
        return BAKE_FAIL(err, UNSUPPORTED, "no channels R, G and B, or Y");
    }
    if (table->is_integer && !decode_srgb(table, err)) {
        return false;
    }
    if (from.channel_count >= 3) {
        *rgb = (bake_image){from.width, from.height, 3, from.texels};
        table->values = (bake_image){0};
    } else if (!bake_image_create(rgb, from.width, from.height, 3, err)) {
        return false;
    }
    for (size_t i = 0;
         !(has_colour && from.channel_count == 3) && i < (size_t)from.width * from.height; i++) {
        const float *texel = bake_texel(&from, i, 0);
        const float colour[3] = {texel[has_colour ? 0 : grey], texel[has_colour ? 1 : grey],
                                 texel[has_colour ? 2 : grey]};
        memcpy(rgb->texels + 3 * i, colour, sizeof colour);
    }
    return true;
}

bool bake_sky_take(bake_sky *sky, bake_table *table, const bake_layout *layout, bake_error *err) {
    bake_sphere sphere;
    *sky = (bake_sky){.layout = layout ? *layout : BAKE_LAYOUT_LATLONG};
    const bool stated = layout || bake_table_layout(&sky->layout, table);
    const bool ok = take_rgb(&sky->image, table, err) &&
                    (stated || bake_layout_by_shape(&sky->layout, &sky->image, err)) &&
                    bake_sphere_of(&sphere, sky, err);
    if (!ok) {
        bake_image_free(&sky->image);
    }
    return ok || BAKE_FAIL_IN(err, table->path);
}

static bool read_whole(bake_sky *sky, const char *path, const bake_files *files,
                       uint32_t thread_count, const bake_layout *layout, bake_error *err) {
    bake_table table;
    if (!bake_table_read(&table, path, files, thread_count, err)) {
        return false;
    }
    const bool ok = bake_sky_take(sky, &table, layout, err);
    bake_table_free(&table);
    return ok;
}

static bool read_face(bake_sky *sky, const char *path, const bake_files *files,
                      uint32_t thread_count, size_t face, bake_error *err) {
    bake_table table;
    if (!bake_table_read(&table, path, files, thread_count, err)) {
        return false;
    }
    bake_image rgb = {0};
    bool ok = take_rgb(&rgb, &table, err) &&
              (face > 0 || bake_sky_create(sky, BAKE_LAYOUT_VERTICAL_STRIP, rgb.width, err));
    const size_t size = sky->image.width;
    ok = ok && ((rgb.width == size && rgb.height == size) ||
                BAKE_FAIL(err, UNSUPPORTED, "%ux%u, but the faces must all be %zux%zu", rgb.width,
                          rgb.height, size, size));
    if (ok) {
        memcpy(bake_texel(&sky->image, 0, face * size), rgb.texels, size * size * sizeof(float[3]));
    }
    bake_image_free(&rgb);
    bake_table_free(&table);
    return ok || BAKE_FAIL_IN(err, path);
}

bool bake_sky_read(bake_sky *sky, const char *const *paths, size_t path_count,
                   const bake_files *files, uint32_t thread_count, const bake_layout *layout,
                   bake_error *err) {
    *sky = (bake_sky){.mirrored = false};
    bool ok = path_count == 6 || read_whole(sky, paths[0], files, thread_count, layout, err);
    for (size_t face = 0; ok && path_count == 6 && face < 6; face++) {
        ok = read_face(sky, paths[face], files, thread_count, face, err);
    }
    if (!ok) {
        bake_image_free(&sky->image);
    }
    return ok;
}
