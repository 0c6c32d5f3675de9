#include "formats/image/jpeg.h"

#include "core/error.h"

#include <stb/stb_image.h>

#include <limits.h>

enum { END_OF_IMAGE = 0xD9 };

/* stb_image would make up the rest of a file that is cut short. Segments are stepped over whole,
 * since a thumbnail in one has an end of its own. */
static bool has_end(const bake_bytes *file) {
    const uint8_t *data = file->data;
    for (size_t at = 2; at + 1 < file->size;) {
        const uint8_t marker = data[at + 1];
        if (data[at] != 0xFF || marker == 0 || marker == 0xFF ||
            (marker >= 0xD0 && marker < END_OF_IMAGE)) {
            at++;
        } else if (marker == END_OF_IMAGE) {
            return true;
        } else {
            at += at + 3 < file->size ? 2 + ((size_t)data[at + 2] << 8 | data[at + 3]) : 4;
        }
    }
    return false;
}

bool bake_jpeg_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    table->format = "JPEG";
    table->is_integer = true;
    if (!has_end(file) || file->size > INT_MAX) {
        return BAKE_FAIL(err, DAMAGED, "damaged JPEG: the file is cut short");
    }
    int width = 0;
    int height = 0;
    int channel_count = 0;
    uint8_t *stored =
        stbi_load_from_memory(file->data, (int)file->size, &width, &height, &channel_count, 0);
    if (!stored) {
        return BAKE_FAIL(err, UNSUPPORTED, "cannot read this JPEG: %s", stbi_failure_reason());
    }
    const bool ok = bake_table_create(table, (uint32_t)width, (uint32_t)height,
                                      (uint32_t)channel_count, 8, err);
    for (size_t i = 0; ok && i < (size_t)width * (size_t)height * (size_t)channel_count; i++) {
        table->values.texels[i] = (float)stored[i] / UINT8_MAX;
    }
    stbi_image_free(stored);
    return ok;
}
