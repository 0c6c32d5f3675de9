/* A PLY's header. It declares elements, such as "vertex" and "face", each with a count and typed
 * properties; the body then holds their items in that order. */
#ifndef BAKE_FORMATS_PLY_HEADER_H
#define BAKE_FORMATS_PLY_HEADER_H

#include "core/maths.h"
#include "formats/io/table.h"

enum { PLY_MAX_ELEMENTS = 16, PLY_MAX_PROPERTIES = 2 * BAKE_MAX_CHANNELS };

typedef struct ply_type {
    const char *names[2];
    size_t size;
    enum { PLY_SIGNED, PLY_UNSIGNED, PLY_FLOATING } family;
} ply_type;

typedef struct ply_property {
    char name[BAKE_MAX_CHANNEL_NAME];
    const ply_type *type;
    /* NULL unless this is a list. */
    const ply_type *count_type;
    /* What the values mean. X, Y and Z stay last, as they are used to index a position. */
    enum {
        PLY_OTHER,
        PLY_CORNERS,
        PLY_STRIPS,
        PLY_CORNER_UVS,
        PLY_COLOUR,
        PLY_X,
        PLY_Y,
        PLY_Z
    } use;
} ply_property;

typedef struct ply_element {
    char name[BAKE_MAX_CHANNEL_NAME];
    size_t count;
    const ply_property *properties;
    size_t property_count;
} ply_element;

/* Its elements point into it, so it cannot be copied. */
typedef struct ply_header {
    /* In bytes, which is also where the body starts. */
    size_t size;
    enum { PLY_UNSTATED, PLY_TEXT, PLY_LITTLE, PLY_BIG } encoding;
    ply_element elements[PLY_MAX_ELEMENTS];
    size_t element_count;
    ply_property properties[PLY_MAX_PROPERTIES];
    size_t property_count;
} ply_header;

/* The pairs of names that exporters give a vertex's UV, the most usual first. */
enum { PLY_UV_NAMINGS = 4 };
extern const char *const bake_ply_uv_names[PLY_UV_NAMINGS][2];

/* Reads the header at the start of `file`. Sets `label` if the header has one. */
bool bake_ply_header_read(ply_header *header, bake_label *label, const bake_bytes *file,
                          bake_error *err);

/* Returns the number of this type that a binary body has at `at`. */
BAKE_INLINE double bake_ply_number(const uint8_t *at, const ply_type *type, bool is_big_endian) {
    union {
        uint64_t bits;
        double wide;
        float narrow;
    } number = {0};
    if (type->size == sizeof(uint32_t) && !is_big_endian) {
        uint32_t word = 0;
        memcpy(&word, at, sizeof word);
        number.bits = word;
    } else {
        for (size_t i = 0; i < type->size; i++) {
            number.bits = number.bits << 8 | at[is_big_endian ? i : type->size - 1 - i];
        }
    }
    if (type->family == PLY_FLOATING) {
        return type->size == 8 ? number.wide : (double)number.narrow;
    }
    const int64_t whole = (int64_t)number.bits;
    const int64_t range = (int64_t)((uint64_t)1 << (8 * type->size % 64));
    return (double)(type->family == PLY_SIGNED && 2 * whole >= range ? whole - range : whole);
}

#endif
