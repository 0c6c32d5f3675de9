/* Decoding a PLY of any kind, value by value. Every value is read as a double and routed by its
 * property's use, so elements that are not known are simply stepped over. */
#include "formats/mesh/ply.h"

#include "core/error.h"
#include "core/maths.h"
#include "formats/io/number.h"
#include "formats/io/text.h"
#include "formats/mesh/ply_header.h"

#include <string.h>

typedef struct ply_reader {
    const char *at;
    const char *end;
    /* May be NULL. */
    bake_ply_extras *extras;
    ply_header header;
} ply_reader;

bool bake_is_ply(const bake_bytes *file) {
    return bake_text_starts_with(file, "ply");
}

/* Reads the body's next value. Returns false if the file ends or holds something else. */
static bool read_number(double *value, ply_reader *r, const ply_type *type) {
    if (r->header.encoding == PLY_TEXT) {
        const char *end = bake_read_decimal(value, r->at + strspn(r->at, " \t\r\n"));
        r->at = end ? end : r->at;
        return end != NULL;
    }
    if ((size_t)(r->end - r->at) < type->size) {
        return false;
    }
    *value = bake_ply_number((const uint8_t *)r->at, type, r->header.encoding == PLY_BIG);
    r->at += type->size;
    return true;
}

/* Appends a triangle of a strip, unless it repeats a vertex. Every second one `is_turned`, to keep
 * the strip's winding. */
static void add_triangle(bake_table *table, const uint32_t corners[3], bool is_turned) {
    if (corners[0] != corners[1] && corners[1] != corners[2] && corners[0] != corners[2]) {
        bake_bytes_add(&table->faces,
                       (const uint32_t[]){3, corners[is_turned], corners[!is_turned], corners[2]},
                       sizeof(uint32_t[4]));
        table->face_count++;
    }
}

/* Reads one list, and stores it if it is of corners, strips or UVs. In a list of strips, -1 starts
 * the next strip. Returns false if it is cut short or an index is out of range. */
static bool read_list(bake_table *table, ply_reader *r, const ply_property *p) {
    double count = 0;
    if (!read_number(&count, r, p->count_type) || !(count >= 0 && count <= UINT32_MAX)) {
        return false;
    }
    if (p->use == PLY_CORNERS) {
        bake_bytes_add_u32(&table->faces, (uint32_t)count);
        table->face_count++;
    }
    uint32_t last[3] = {0};
    for (uint32_t i = 0, length = 0; i < (uint32_t)count; i++) {
        double value = 0;
        if (!read_number(&value, r, p->type)) {
            return false;
        }
        if (p->use == PLY_STRIPS && value == -1) {
            length = 0;
        } else if ((p->use == PLY_CORNERS || p->use == PLY_STRIPS) &&
                   !(value >= 0 && value < table->values.width)) {
            return false;
        } else if (p->use == PLY_CORNERS) {
            bake_bytes_add_u32(&table->faces, (uint32_t)value);
        } else if (p->use == PLY_STRIPS) {
            memcpy(last, (const uint32_t[]){last[1], last[2], (uint32_t)value}, sizeof last);
            if (++length >= 3) {
                add_triangle(table, last, length % 2 == 0);
            }
        } else if (p->use == PLY_CORNER_UVS && r->extras) {
            bake_bytes_add(r->extras->corner_uvs, &(float){(float)value}, sizeof(float));
        }
    }
    return true;
}

/* Reads one item of an element. Unless *values is NULL, stores its scalars there and moves *values
 * past them. Returns the property that could not be read, or NULL. */
static const ply_property *read_item(bake_table *table, float **values, ply_reader *r,
                                     const ply_element *e) {
    double position[3] = {0};
    size_t axis_count = 0;
    for (const ply_property *p = e->properties; p < e->properties + e->property_count; p++) {
        double value = 0;
        if (p->count_type ? !read_list(table, r, p) : !read_number(&value, r, p->type)) {
            return p;
        }
        if (*values && !p->count_type) {
            *(*values)++ =
                (float)(p->use == PLY_COLOUR && p->type->size == 1 ? value / UINT8_MAX : value);
        }
        if (p->use >= PLY_X) {
            position[p->use - PLY_X] = p->type->size == 8 ? value : (double)(float)value;
            axis_count++;
        }
    }
    if (*values && r->extras && axis_count == 3) {
        bake_bytes_add(r->extras->positions, position, sizeof position);
    }
    return NULL;
}

static bool read_element(bake_table *table, float *values, ply_reader *r, const ply_element *e,
                         bake_error *err) {
    for (size_t item = 0; item < e->count && e->property_count; item++) {
        const ply_property *fault = read_item(table, &values, r, e);
        if (fault) {
            return BAKE_FAIL(err, DAMAGED,
                             "damaged PLY: %s %zu of %zu is cut short, or its %s is out of range",
                             e->name, item, e->count, fault->name);
        }
    }
    if (r->extras && strcmp(e->name, "edge") == 0) {
        r->extras->edge_count += e->count;
    }
    return true;
}

/* Names the table's channels and allocates them. Each value takes at least a byte of the file, so a
 * false count is caught before memory is asked for. */
static bool create_values(bake_table *table, const ply_reader *r, const ply_element *vertices,
                          bake_error *err) {
    uint32_t count = 0;
    for (size_t i = 0; i < vertices->property_count; i++) {
        if (count == BAKE_MAX_CHANNELS) {
            return BAKE_FAIL(err, OVER_LIMIT, "more than %d vertex properties", BAKE_MAX_CHANNELS);
        }
        if (!vertices->properties[i].count_type) {
            memcpy(table->channels[count++], vertices->properties[i].name, BAKE_MAX_CHANNEL_NAME);
        }
    }
    if (vertices->count * count > (size_t)(r->end - r->at)) {
        return BAKE_FAIL(err, DAMAGED, "damaged PLY: it is cut short of its %zu vertices",
                         vertices->count);
    }
    if (vertices->count * count == 0) {
        return BAKE_FAIL(err, UNSUPPORTED, "this PLY has no vertices");
    }
    table->values = (bake_image){(uint32_t)vertices->count, 1, count,
                                 bake_alloc(vertices->count, count * sizeof(float), err)};
    return table->values.texels != NULL;
}

static bool decode(bake_table *table, bake_ply_extras *extras, const bake_bytes *file,
                   bake_error *err) {
    ply_reader r = {(const char *)file->data, (const char *)file->data + file->size, extras};
    table->format = "PLY";
    table->is_mesh = true;
    if (!bake_ply_header_read(&r.header, &table->label, file, err)) {
        return false;
    }
    r.at += r.header.size;
    const ply_element *end = r.header.elements + r.header.element_count;
    const ply_element *vertices = r.header.elements;
    while (vertices < end && strcmp(vertices->name, "vertex") != 0) {
        vertices++;
    }
    if (vertices == end) {
        return BAKE_FAIL(err, UNSUPPORTED, "this PLY has no vertices");
    }
    bool ok = create_values(table, &r, vertices, err);
    for (const ply_element *e = r.header.elements; ok && e < end; e++) {
        ok = read_element(table, e == vertices ? table->values.texels : NULL, &r, e, err);
    }
    return ok && bake_bytes_check(&table->faces, err);
}

bool bake_ply_decode_more(bake_table *table, bake_ply_extras *extras, const bake_bytes *file,
                          bake_error *err) {
    if (!bake_is_ply(file)) {
        return BAKE_FAIL(err, UNSUPPORTED, "not a PLY: it does not start with 'ply'");
    }
    if (!bake_text_is_wide(file)) {
        return decode(table, extras, file, err);
    }
    bake_bytes text;
    const bool ok = bake_text_copy(&text, file, err) && decode(table, extras, &text, err);
    bake_bytes_free(&text);
    return ok;
}

bool bake_ply_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    return bake_ply_decode_more(table, NULL, file, err);
}
