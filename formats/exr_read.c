#include "formats/exr.h"

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"

#include <tinyexr.h>

#include <stdio.h>
#include <string.h>

static bool succeeded(int status, const char **message, bake_error *err) {
    const char *text = *message ? *message : "it is damaged or cut short";
    if (status != TINYEXR_SUCCESS) {
        bake_error_set(err, "cannot read this EXR: %.*s", (int)strcspn(text, "\n"), text);
    }
    FreeEXRErrorMessage(*message);
    *message = NULL;
    return status == TINYEXR_SUCCESS;
}

/* Files sort their channels by name. Here R, G, B, Y and A come first, in that order. */
static void order_channels(int *order, const EXRHeader *header) {
    const char *const first = "RGBYA";
    size_t count = 0;
    for (size_t rank = 0; rank <= strlen(first); rank++) {
        for (int c = 0; c < header->num_channels; c++) {
            const char *name = header->channels[c].name;
            const char *found = strlen(name) == 1 ? strchr(first, name[0]) : NULL;
            if ((found ? (size_t)(found - first) : strlen(first)) == rank) {
                order[count++] = c;
            }
        }
    }
}

static bool read_header(bake_table *table, EXRHeader *header, const int *order, bake_error *err) {
    for (int i = 0; i < header->num_channels; i++) {
        const EXRChannelInfo *channel = &header->channels[order[i]];
        if (channel->x_sampling != 1 || channel->y_sampling != 1) {
            return BAKE_FAIL(err, "channel %s of this EXR is subsampled; save it as RGB",
                             channel->name);
        }
        (void)snprintf(table->channels[i], sizeof table->channels[i], "%.*s",
                       BAKE_MAX_CHANNEL_NAME - 1, channel->name);
        const bool is_half = channel->pixel_type == TINYEXR_PIXELTYPE_HALF;
        table->depth = BAKE_MAX(table->depth, is_half ? 16U : 32U);
        if (is_half) {
            header->requested_pixel_types[order[i]] = TINYEXR_PIXELTYPE_FLOAT;
        }
    }
    for (int i = 0; i < header->num_custom_attributes; i++) {
        const EXRAttribute *attribute = &header->custom_attributes[i];
        if (strcmp(attribute->name, "bake") == 0 && attribute->size > 0) {
            table->label = bake_label_from(attribute->value, (size_t)attribute->size);
        }
    }
    const EXRBox2i *box = &header->data_window;
    return bake_image_create(&table->values, (uint32_t)box->max_x - (uint32_t)box->min_x + 1,
                             (uint32_t)box->max_y - (uint32_t)box->min_y + 1,
                             (uint32_t)header->num_channels, err);
}

/* A scan-line image is copied as one tile. */
static void copy_tile(const bake_image *image, const EXRHeader *header, const int *order,
                      const EXRTile *tile) {
    const size_t stride = (size_t)(header->tiled ? header->tile_size_x : tile->width);
    const size_t left = (size_t)tile->offset_x * stride;
    const size_t top = (size_t)tile->offset_y * (size_t)header->tile_size_y;
    for (size_t c = 0; c < image->channel_count; c++) {
        const void *plane = tile->images[order[c]];
        const bool is_integer = header->channels[order[c]].pixel_type == TINYEXR_PIXELTYPE_UINT;
        for (size_t y = 0; y < (size_t)tile->height && top + y < image->height; y++) {
            for (size_t x = 0; x < (size_t)tile->width && left + x < image->width; x++) {
                bake_texel(image, left + x, top + y)[c] =
                    is_integer ? (float)((const uint32_t *)plane)[y * stride + x]
                               : ((const float *)plane)[y * stride + x];
            }
        }
    }
}

static bool read_image(bake_table *table, EXRHeader *header, const bake_bytes *file,
                       bake_error *err) {
    if (header->num_channels < 1 || header->num_channels > BAKE_MAX_CHANNELS) {
        return BAKE_FAIL(err, "an EXR of %d channels; the limit is %d", header->num_channels,
                         BAKE_MAX_CHANNELS);
    }
    int order[BAKE_MAX_CHANNELS] = {0};
    order_channels(order, header);
    const char *message = NULL;
    EXRImage image;
    InitEXRImage(&image);
    if (!read_header(table, header, order, err) ||
        !succeeded(LoadEXRImageFromMemory(&image, header, file->data, file->size, &message),
                   &message, err)) {
        return false;
    }
    const EXRTile whole = {.width = image.width, .height = image.height, .images = image.images};
    for (int i = 0; i < (header->tiled ? image.num_tiles : 1); i++) {
        copy_tile(&table->values, header, order, header->tiled ? &image.tiles[i] : &whole);
    }
    FreeEXRImage(&image);
    return true;
}

bool bake_exr_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    const char *message = NULL;
    EXRVersion version;
    table->format = "EXR";
    if (!succeeded(ParseEXRVersionFromMemory(&version, file->data, file->size), &message, err)) {
        return false;
    }
    if (version.multipart || version.non_image) {
        return BAKE_FAIL(err, "a multi-part or deep EXR; save it as one flat image");
    }
    EXRHeader header;
    InitEXRHeader(&header);
    const bool ok =
        succeeded(ParseEXRHeaderFromMemory(&header, &version, file->data, file->size, &message),
                  &message, err) &&
        read_image(table, &header, file, err);
    FreeEXRHeader(&header);
    return ok;
}
