/* Checks what must hold of a file's values whatever draws them: that they are finite and in range,
 * that directions are unit vectors, that cubes have no seams, and that LUTs match their labels. */
#include "core/error.h"
#include "core/image.h"
#include "cube/seams.h"
#include "formats/image/sky.h"
#include "tools/play/verify/checks.h"

#include <stdio.h>

typedef struct data {
    play_verifier *verifier;
    const bake_table *table;
    /* The label that says how an integer image is packed. */
    bake_label label;
    /* The most that rounding moves a value from 0 to 1. */
    double rounding;
} data;

static size_t item_count(const data *d) {
    return (size_t)d->table->values.width * d->table->values.height;
}

static double value_at(const data *d, size_t item, int channel, bake_packing packing) {
    return (double)((bake_texel(&d->table->values, item, 0)[channel] - packing.bias) /
                    packing.scale);
}

static bake_packing packing_of(const data *d, int channel) {
    return d->table->is_integer ? bake_label_packing(&d->label, (uint32_t)channel)
                                : (bake_packing){1, 0};
}

static vec3 vector_at(const data *d, size_t item, const int channels[3], bake_packing packing) {
    return (vec3){value_at(d, item, channels[0], packing), value_at(d, item, channels[1], packing),
                  value_at(d, item, channels[2], packing)};
}

typedef struct worst {
    double error;
    size_t item;
} worst;

static void consider(worst *w, double error, size_t item) {
    if (error > w->error) {
        *w = (worst){error, item};
    }
}

/* Records a check. One that fails also names its worst vertex or texel. */
static void record(const data *d, const char *check, worst w, double limit) {
    char text[160];
    const size_t width = d->table->values.width;
    if (w.error <= limit || item_count(d) == 1) {
        (void)snprintf(text, sizeof text, "%s", check);
    } else if (d->table->is_mesh) {
        (void)snprintf(text, sizeof text, "%s, at vertex %zu", check, w.item % width);
    } else {
        (void)snprintf(text, sizeof text, "%s, at texel %zu,%zu", check, w.item % width,
                       w.item / width);
    }
    play_record(d->verifier, d->table->path, text, w.error, limit);
}

static void check_finite(const data *d) {
    const bake_image *image = &d->table->values;
    worst w = {0};
    for (size_t i = item_count(d) * image->channel_count; i-- > 0;) {
        if (!isfinite(image->texels[i])) {
            w = (worst){w.error + 1, i / image->channel_count};
        }
    }
    record(d, "values that are not finite", w, 0);
}

static void check_range(const data *d, const char *check, int channel, double most) {
    const bake_packing packing = packing_of(d, channel);
    worst w = {0};
    for (size_t i = 0; i < item_count(d); i++) {
        const double value = value_at(d, i, channel, packing);
        consider(&w, fmax(-value, value - most), i);
    }
    record(d, check, w, d->table->is_integer ? 1e-6 : d->rounding);
}

static void check_unit(const data *d, const char *check, const int channels[3]) {
    const bake_packing packing = packing_of(d, channels[0]);
    worst w = {0};
    for (size_t i = 0; i < item_count(d); i++) {
        consider(&w, fabs(vec3_length(vector_at(d, i, channels, packing)) - 1), i);
    }
    record(d, check, w, 4 * d->rounding);
}

static void check_vertices(const data *d) {
    const bake_table *t = d->table;
    const int normal[3] = {bake_table_find(t, "nx"), bake_table_find(t, "ny"),
                           bake_table_find(t, "nz")};
    const int bent[3] = {bake_table_find(t, "bent_x"), bake_table_find(t, "bent_y"),
                         bake_table_find(t, "bent_z")};
    const bake_packing as_is = {1, 0};
    check_range(d, "ao outside 0 to 1", bake_table_find(t, "ao"), 1);
    check_range(d, "aperture outside 0 to pi/2", bake_table_find(t, "aperture"), BAKE_PI / 2);
    check_unit(d, "bent normal's length off 1", bent);
    if (normal[0] < 0) {
        return;
    }
    check_unit(d, "normal's length off 1", normal);
    /* Bent normals that were interpolated, as a cage's are, may dip below a sharp bend. */
    if (!bake_label_says(&t->label, "kind", BAKE_KIND_VERTEX_OCCLUSION)) {
        return;
    }
    worst w = {0};
    for (size_t i = 0; i < item_count(d); i++) {
        consider(&w, -vec3_dot(vector_at(d, i, normal, as_is), vector_at(d, i, bent, as_is)), i);
    }
    record(d, "bent normal below the surface", w, 0.01);
}

static void check_map(const data *d, play_role role) {
    check_unit(d, role == PLAY_NORMAL ? "normal's length off 1" : "bent normal's length off 1",
               (const int[]){0, 1, 2});
    if (role == PLAY_APERTURE) {
        check_range(d, "aperture outside 0 to pi/2", 3, BAKE_PI / 2);
    }
}

/* Away from the edges, each height is stored in all four of its neighbours, which must agree. */
static void check_surround(const data *d) {
    worst w = {0};
    for (size_t level = 0; level <= d->table->mip_count; level++) {
        const bake_image *image = bake_table_level(d->table, level);
        for (size_t y = 1; y + 1 < image->height; y++) {
            for (size_t x = 1; x + 1 < image->width; x++) {
                const float own = bake_texel(image, x + 1, y)[0];
                const float off = fabsf(bake_texel(image, x - 1, y)[1] - own) +
                                  fabsf(bake_texel(image, x, y + 1)[2] - own) +
                                  fabsf(bake_texel(image, x, y - 1)[3] - own);
                consider(&w, (double)off, (y * d->table->values.width + x) << level);
            }
        }
    }
    record(d, "neighbours that disagree about a height", w, 0);
}

static void check_sun(const data *d) {
    const float *values = d->table->values.texels;
    worst w = {0};
    for (size_t c = 3; c < 9; c++) {
        consider(&w, (double)-values[c], 0);
    }
    record(d, "light below 0", w, 0);
    check_range(d, "radius outside 0 to pi/2", 9, BAKE_PI / 2);
    /* A sky without a sun gives zeros. */
    if (vec3_has_direction(vec3_load(values + 3))) {
        check_unit(d, "direction's length off 1", (const int[]){0, 1, 2});
    }
}

/* A level that is not blurred across its texels may have true edges along the seams, as a room
 * seen from its middle does. There a step counts only if the faces would fit in another order. */
static void check_cube(play_verifier *verifier, const play_file *file) {
    const play_cube *cube = &file->cube;
    play_record(verifier, file->path, "texels that are negative or not finite",
                (double)cube->repaired_count, 0);
    bake_seams seams = {0};
    uint32_t worst_level = 0;
    for (uint32_t level = 0; level < cube->level_count; level++) {
        const bake_seams own = bake_cube_seams(&cube->levels[level]);
        if ((own.has_partners || play_cube_blur(cube, level) >= 1) &&
            own.worst_step > seams.worst_step) {
            seams = own;
            worst_level = level;
        }
    }
    char check[80] = "step across the seams";
    if (seams.worst_step > BAKE_SEAM_LIMIT) {
        (void)snprintf(check, sizeof check, "step across a seam of face %s, level %u",
                       bake_face_name(seams.worst_face), worst_level);
    }
    play_record(verifier, file->path, check, seams.worst_step, BAKE_SEAM_LIMIT);
}

/* A label does not record a paint table's colours, so only its normalisation can be checked. */
bool play_verify_lut(play_verifier *verifier, const play_file *file) {
    const bake_table *t = &file->table;
    bake_lut_options options = play_lut_options(file->role - PLAY_DFG, file);
    options.run = verifier->stage->run;
    bake_image fresh = {0};
    if (file->role != PLAY_PAINT && !bake_lut(&fresh, &options, verifier->err)) {
        if (bake_error_cause(verifier->err) == BAKE_ERROR_USAGE) {
            return BAKE_FAIL(verifier->err, OVER_LIMIT, "%s: %s", file->path,
                             verifier->err->message);
        }
        return BAKE_FAIL_IN(verifier->err, file->path);
    }
    double largest = 0;
    for (size_t i = 0; i < (size_t)t->values.width * t->values.height; i++) {
        const float *texel = bake_texel(&t->values, i, 0);
        for (size_t c = 0; fresh.texels && c < (file->role == PLAY_CAPS ? 1 : 3); c++) {
            const float expected = fminf(bake_texel(&fresh, i, 0)[c], 1);
            largest = fmax(largest, fabs((double)(fminf(texel[c], 1) - expected)));
        }
        if (!fresh.texels) {
            largest = fmax(largest, fabs((double)fmaxf(texel[0], fmaxf(texel[1], texel[2])) - 1));
        }
    }
    play_record(verifier, file->path,
                fresh.texels ? "texels against the table in its label" : "largest channel off 1",
                largest, 0.005);
    bake_image_free(&fresh);
    return true;
}

void play_verify_data(play_verifier *verifier, const play_file *file) {
    if (play_is_cube(file)) {
        check_cube(verifier, file);
    }
    if (play_is_cube(file) || file->role == PLAY_MESH) {
        return;
    }
    const bake_table *t = &file->table;
    const double float_rounding = t->depth == 16 ? 0x1p-11 : 1e-5;
    const data d = {verifier, t, bake_label_of(BAKE_KIND_APERTURE),
                    t->is_integer ? fmax(0.5 / (exp2(t->depth) - 1), 1e-5) : float_rounding};
    check_finite(&d);
    if (file->role == PLAY_AO) {
        check_range(&(data){verifier, t, {{0}}, d.rounding}, "ao outside 0 to 1", 0, 1);
    } else if (file->role == PLAY_BENT || file->role == PLAY_APERTURE ||
               bake_label_says(&t->label, "kind", BAKE_KIND_NORMAL)) {
        check_map(&d, file->role);
    } else if (file == play_vertex_bake(&verifier->stage->files)) {
        check_vertices(&d);
    } else if (file->role == PLAY_SURROUND) {
        check_surround(&d);
    } else if (file->role == PLAY_SUN) {
        check_sun(&d);
    }
}
