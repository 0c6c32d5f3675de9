#include "formats/image/dds.h"

#include "core/error.h"
#include "core/maths.h"

#include <stdio.h>
#include <string.h>

/* DDS_HEADER and DDS_HEADER_DXT10. */
typedef struct dds_header {
    char magic[4];
    uint32_t size, flags, height, width, pitch, depth, level_count;
    /* Reserved, and where writers leave their mark. */
    char note[44];
    uint32_t format_size, format_flags;
    char four_cc[4];
    uint32_t masks[5];
    uint32_t caps[5];
    uint32_t dxgi_format, dimension, misc_flags, array_size, alpha_mode;
} dds_header;

enum {
    /* Caps, height, width, pitch, pixel format and mip count. */
    HEADER_FLAGS = 0x2100F,
    HAS_FOUR_CC = 0x4,
    IS_TEXTURE = 0x1000,
    IS_COMPLEX = 0x8,
    HAS_MIPS = 0x400000,
    ALL_FACES = 0xFE00,
    TEXTURE_2D = 3,
    IS_CUBE = 0x4,
};

static const uint32_t dxgi_formats[BAKE_ENCODINGS] = {10, 2, 67, 28, 11};

#define NOTE_PREFIX "bake "

/* As many of the label's pairs as fit. */
static void write_note(dds_header *header, const bake_label *label) {
    char whole[sizeof NOTE_PREFIX + sizeof label->text + 1];
    (void)snprintf(whole, sizeof whole, NOTE_PREFIX "%s ", label->text);
    whole[sizeof header->note + 1] = '\0';
    memcpy(header->note, whole, (size_t)(strrchr(whole, ' ') - whole));
}

bool bake_dds_encode(bake_bytes *file, const bake_packed_texture *texture, bake_error *err) {
    const bool is_cube = texture->face_count == 6;
    dds_header header = {.magic = {'D', 'D', 'S', ' '},
                         .size = 124,
                         .flags = HEADER_FLAGS,
                         .height = texture->levels->height / texture->face_count,
                         .width = texture->levels->width,
                         .pitch =
                             texture->levels->width * (uint32_t)bake_texel_bytes(texture->encoding),
                         .level_count = texture->level_count,
                         .format_size = 32,
                         .format_flags = HAS_FOUR_CC,
                         .four_cc = {'D', 'X', '1', '0'},
                         .caps = {IS_TEXTURE | (is_cube ? IS_COMPLEX : 0U) |
                                      (texture->level_count > 1 ? IS_COMPLEX | HAS_MIPS : 0U),
                                  is_cube ? ALL_FACES : 0},
                         .dxgi_format = dxgi_formats[texture->encoding],
                         .dimension = TEXTURE_2D,
                         .misc_flags = is_cube ? IS_CUBE : 0,
                         .array_size = 1 /* It counts cubes, not faces. */};
    write_note(&header, &texture->label);
    bake_bytes_add(file, &header, sizeof header);
    for (size_t face = 0; face < texture->face_count; face++) {
        for (size_t i = 0; i < texture->level_count; i++) {
            const bake_image image =
                bake_face_image(&texture->levels[i], face, texture->face_count);
            bake_pack_image(file, &image, texture);
        }
    }
    return bake_bytes_check(file, err);
}

bool bake_dds_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    dds_header header;
    table->format = "DDS";
    if (!bake_bytes_get(&header, sizeof header, file, 0)) {
        return BAKE_FAIL(err, DAMAGED, "damaged DDS: the file is cut short");
    }
    const bake_texture_header texture = {
        header.width, header.height, header.misc_flags & IS_CUBE ? 6 : 1,
        BAKE_MAX(header.level_count, 1), bake_encoding_of(header.dxgi_format, dxgi_formats)};
    if (memcmp(header.four_cc, "DX10", 4) != 0 || texture.encoding == BAKE_ENCODINGS) {
        return BAKE_FAIL(
            err, UNSUPPORTED,
            "only a DDS with a DX10 header, of RGBA8, RGBA16, RGBA16F, RGBA32F or RGB9E5, is read");
    }
    if (header.array_size != 1 || header.dimension != TEXTURE_2D) {
        return BAKE_FAIL(err, UNSUPPORTED, "this DDS is an array or a volume");
    }
    if (!bake_table_create_texture(table, texture, file->size, err)) {
        return false;
    }
    if (memcmp(header.note, NOTE_PREFIX, strlen(NOTE_PREFIX)) == 0) {
        table->label = bake_label_from(header.note + strlen(NOTE_PREFIX),
                                       sizeof header.note - strlen(NOTE_PREFIX));
    }
    size_t offset = sizeof header;
    for (size_t face = 0; face < texture.face_count; face++) {
        for (uint32_t i = 0; i < texture.level_count; i++) {
            const bake_image image =
                bake_face_image(bake_table_level(table, i), face, texture.face_count);
            const size_t size = bake_texel_bytes(texture.encoding) * image.width * image.height;
            if (size > file->size - offset) {
                return BAKE_FAIL(err, DAMAGED, "damaged DDS: the file is cut short");
            }
            bake_unpack_image(&image, file->data + offset, texture.encoding);
            offset += size;
        }
    }
    return true;
}
