/* Encoding hair tables as EXR, KTX2 or PNG. It is apart from hair_tables.c so that code that only
 * reads their labels does not depend on the image writers. */
#include "formats/baked/hair_tables.h"

#include "core/memory.h"
#include "formats/image/ktx2.h"
#include "formats/image/picture.h"
#include "formats/io/file.h"

#include <stdlib.h>

/* Sets each scale to the peak of its values, rounded up to two digits so that the label holds it
 * exactly. */
static void find_scales(double scales[BAKE_HAIR_SCALES], const bake_image *tables) {
    double peaks[BAKE_HAIR_SCALES + 1] = {1e-3, 1e-3, 1e-3, 1e-3};
    for (size_t i = 0; i < 4 * (size_t)tables->width * tables->height; i++) {
        double *peak = &peaks[bake_hair_scale_of(BAKE_HAIR_TABLES, tables, i / 4, i % 4)];
        *peak = fmax(*peak, (double)tables->texels[i]);
    }
    for (size_t i = 0; i < BAKE_HAIR_SCALES; i++) {
        const double step = fmax(pow(10, floor(log10(peaks[i])) - 1), 1e-3);
        scales[i] = ceil(peaks[i] / step) * step;
    }
}

bool bake_hair_check_output(const char *path, uint32_t depth, bake_error *err) {
    if (bake_has_extension(path, ".ktx2")) {
        return depth != 8 ||
               BAKE_FAIL(err, USAGE, "%s: KTX2 has 16 or 32 bits a channel, not 8", path);
    }
    return bake_has_extension(path, ".exr") || bake_has_extension(path, ".png")
               ? bake_picture_check(path, depth, err)
               : BAKE_FAIL(err, USAGE, "%s: the name must end in .exr, .ktx2 or .png", path);
}

bool bake_hair_encode(bake_bytes *file, const bake_image *tables, bake_label label,
                      const char *path, uint32_t depth, const bake_run *run, bake_error *err) {
    const bake_hair_table table = bake_hair_table_of_label(&label);
    bake_image image = table < BAKE_HAIR_TABLES ? bake_hair_table_of(tables, table) : *tables;
    bake_picture picture = {&image, table == BAKE_TABLE_N_TRT ? 3 : 4, depth ? depth : 32, label};
    if (bake_has_extension(path, ".ktx2")) {
        return bake_ktx2_encode(
            file,
            &(bake_packed_texture){&image, 1, picture.depth == 16 ? BAKE_RGBA16F : BAKE_RGBA32F,
                                   label, 1},
            err);
    }
    if (bake_has_extension(path, ".exr")) {
        return bake_picture_encode(file, &picture, path, run, err);
    }
    double scales[BAKE_HAIR_SCALES];
    find_scales(scales, tables);
    bake_label_add(&picture.label, "scale=%g,%g,%g,%g", scales[0], scales[1], scales[2], scales[3]);
    picture.depth = depth ? depth : 16;
    image.texels =
        bake_duplicate(image.texels, (size_t)image.width * image.height, sizeof(float[4]), err);
    if (image.texels) {
        bake_hair_apply_scales(&image, table, scales, -1);
    }
    const bool ok = image.texels && bake_picture_encode(file, &picture, path, run, err);
    free(image.texels);
    return ok;
}
