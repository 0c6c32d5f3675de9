#include "formats/image/tga.h"

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"
#include "formats/io/file.h"

#include <string.h>

#define LABEL_PREFIX "bake "

/* Image types. TYPE_RUN_LENGTH is added to either of the others. */
enum { TYPE_COLOUR = 2, TYPE_GREY = 3, TYPE_RUN_LENGTH = 8 };

/* Two bits of the image descriptor; and the most texels in a run-length packet. */
enum { RIGHT_TO_LEFT = 0x10, TOP_DOWN = 0x20, MAX_RUN = 128 };

typedef struct __attribute__((packed)) tga_header {
    uint8_t id_size;
    uint8_t has_palette;
    uint8_t type;
    uint16_t palette_first;
    uint16_t palette_count;
    uint8_t palette_bits;
    uint16_t left, top, width, height;
    uint8_t bits;
    /* The low four bits count the bits of alpha. */
    uint8_t descriptor;
} tga_header;

/* Rows go from the bottom up, since some readers ignore the flag that says otherwise. */
bool bake_tga_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                     bake_error *err) {
    (void)run;
    const size_t step = picture->channel_count;
    const tga_header header = {.id_size =
                                   (uint8_t)(strlen(LABEL_PREFIX) + strlen(picture->label.text)),
                               .type = step == 1 ? TYPE_GREY : TYPE_COLOUR,
                               .width = (uint16_t)picture->image->width,
                               .height = (uint16_t)picture->image->height,
                               .bits = (uint8_t)(8 * step),
                               .descriptor = step == 4 ? 8 : 0};
    bake_bytes_add(file, &header, sizeof header);
    bake_bytes_print(file, LABEL_PREFIX "%s", picture->label.text);
    for (size_t y = header.height; y-- > 0;) {
        uint8_t *row = bake_bytes_extend(file, header.width * step);
        if (!row) {
            return bake_bytes_check(file, err);
        }
        bake_picture_quantise(row, picture, y);
        for (size_t i = 0; step >= 3 && i < header.width * step; i += step) {
            const uint8_t red = row[i];
            row[i] = row[i + 2];
            row[i + 2] = red;
        }
    }
    return true;
}

static void store_texel(const bake_image *image, const tga_header *header, size_t index,
                        const uint8_t *stored) {
    const size_t x = index % image->width;
    const size_t y = index / image->width;
    float *texel = bake_texel(image, header->descriptor & RIGHT_TO_LEFT ? image->width - 1 - x : x,
                              header->descriptor & TOP_DOWN ? y : image->height - 1 - y);
    for (size_t c = 0; c < image->channel_count; c++) {
        texel[c] = (float)stored[image->channel_count >= 3 && c < 3 ? 2 - c : c] / UINT8_MAX;
    }
}

static bool read_texels(const bake_image *image, const tga_header *header, const uint8_t *at,
                        const uint8_t *end) {
    const size_t total = (size_t)image->width * image->height;
    const size_t step = image->channel_count;
    for (size_t done = 0; done < total;) {
        size_t count = total;
        bool repeats = false;
        if (header->type & TYPE_RUN_LENGTH) {
            if (at == end) {
                return false;
            }
            repeats = *at >= MAX_RUN;
            count = BAKE_MIN(*at % MAX_RUN + 1U, total - done);
            at++;
        }
        const size_t size = repeats ? step : count * step;
        if (size > (size_t)(end - at)) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            store_texel(image, header, done++, at + (repeats ? 0 : i * step));
        }
        at += size;
    }
    return true;
}

static bool has_plausible_header(const bake_bytes *file) {
    tga_header h;
    return bake_bytes_get(&h, sizeof h, file, 0) && h.has_palette <= 1 && h.width && h.height &&
           h.bits && h.bits % 8 == 0 && h.bits <= 32 &&
           ((h.type & ~TYPE_RUN_LENGTH) == TYPE_GREY || (h.type & ~TYPE_RUN_LENGTH) == TYPE_COLOUR);
}

bool bake_tga_recognises(const bake_bytes *file, const char *path) {
    /* A binary STL starts with 80 bytes of anything, which could pass for a header. */
    return bake_has_extension(path, ".tga") ||
           (has_plausible_header(file) && !bake_has_extension(path, ".stl"));
}

bool bake_tga_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    const char *const cut_short = "damaged TGA: the file is cut short";
    tga_header header;
    table->format = "TGA";
    table->is_integer = true;
    if (!bake_bytes_get(&header, sizeof header, file, 0)) {
        return BAKE_FAIL(err, DAMAGED, "%s", cut_short);
    }
    const int type = header.type & ~TYPE_RUN_LENGTH;
    if (!(type == TYPE_GREY && (header.bits == 8 || header.bits == 16)) &&
        !(type == TYPE_COLOUR && (header.bits == 24 || header.bits == 32))) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         "a TGA of type %d with %d bits; only grey, RGB and RGBA ones of 8 bits a "
                         "channel are read",
                         header.type, header.bits);
    }
    const size_t palette_size =
        header.has_palette ? header.palette_count * ((header.palette_bits + 7U) / 8) : 0;
    const size_t start = sizeof header + header.id_size + palette_size;
    if (start + (size_t)header.width * header.height / MAX_RUN > file->size) {
        return BAKE_FAIL(err, DAMAGED, "%s", cut_short);
    }
    const size_t prefix = strlen(LABEL_PREFIX);
    if (header.id_size > prefix && memcmp(file->data + sizeof header, LABEL_PREFIX, prefix) == 0) {
        table->label =
            bake_label_from(file->data + sizeof header + prefix, header.id_size - prefix);
    }
    return bake_table_create(table, header.width, header.height, header.bits / 8U, 8, err) &&
           (read_texels(&table->values, &header, file->data + start, file->data + file->size) ||
            BAKE_FAIL(err, DAMAGED, "%s", cut_short));
}
