/* Decoding a PLY. Its header declares elements, such as "vertex" and "face", each with a count and
 * typed properties; the body then holds their items in that order. Every value is read as a double
 * and routed by its property's use, so elements that are not known are simply stepped over. */
#include "formats/mesh/ply.h"

#include "core/error.h"
#include "core/maths.h"
#include "formats/io/number.h"
#include "formats/io/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ELEMENTS = 16, MAX_PROPERTIES = 2 * BAKE_MAX_CHANNELS };

typedef struct number_type {
    const char *names[2];
    size_t size;
    enum { SIGNED, UNSIGNED, FLOATING } family;
} number_type;

static const number_type number_types[] = {
    {{"char", "int8"}, 1, SIGNED},       {{"uchar", "uint8"}, 1, UNSIGNED},
    {{"short", "int16"}, 2, SIGNED},     {{"ushort", "uint16"}, 2, UNSIGNED},
    {{"int", "int32"}, 4, SIGNED},       {{"uint", "uint32"}, 4, UNSIGNED},
    {{"float", "float32"}, 4, FLOATING}, {{"double", "float64"}, 8, FLOATING},
};

typedef struct property {
    char name[BAKE_MAX_CHANNEL_NAME];
    const number_type *type;
    /* NULL unless this is a list. */
    const number_type *count_type;
    /* What the values mean. X, Y and Z stay last, as they are used to index a position. */
    enum { OTHER, CORNERS, STRIPS, CORNER_UVS, COLOUR, X, Y, Z } use;
} property;

typedef struct element {
    char name[BAKE_MAX_CHANNEL_NAME];
    size_t count;
    const property *properties;
    size_t property_count;
} element;

typedef struct ply_reader {
    const char *at;
    const char *end;
    /* May be NULL. */
    bake_ply_extras *extras;
    enum { UNSTATED, TEXT, LITTLE, BIG } encoding;
    element elements[MAX_ELEMENTS];
    size_t element_count;
    property properties[MAX_PROPERTIES];
    size_t property_count;
} ply_reader;

bool bake_is_ply(const bake_bytes *file) {
    return bake_text_starts_with(file, "ply");
}

static const number_type *type_named(const char *name) {
    for (const number_type *t = number_types; t < number_types + BAKE_COUNT_OF(number_types); t++) {
        if (strcmp(name, t->names[0]) == 0 || strcmp(name, t->names[1]) == 0) {
            return t;
        }
    }
    return NULL;
}

typedef char word[BAKE_MAX_CHANNEL_NAME];

/* This and the other functions that read a header line return BAKE_ERROR_NONE, or why the line
 * cannot be read. */
static bake_cause add_element(ply_reader *r, const word name, const word count) {
    char *end = NULL;
    const unsigned long long number = strtoull(count, &end, 10);
    if (end == count || *end || (*count == '-' && number > UINT32_MAX)) {
        return BAKE_ERROR_DAMAGED;
    }
    if (r->element_count == MAX_ELEMENTS || number > UINT32_MAX) {
        return BAKE_ERROR_OVER_LIMIT;
    }
    element *e = &r->elements[r->element_count++];
    *e = (element){.count = number, .properties = r->properties + r->property_count};
    memcpy(e->name, name, sizeof e->name);
    return BAKE_ERROR_NONE;
}

static void choose_use(property *p, const char *element_name) {
    const struct {
        const char *element, *name;
        bool is_list;
        unsigned use;
    } uses[] = {{"face", "vertex_indices", true, CORNERS},
                {"face", "vertex_index", true, CORNERS},
                {"face", "texcoord", true, CORNER_UVS},
                {"tristrips", "vertex_indices", true, STRIPS},
                {"vertex", "x", false, X},
                {"vertex", "y", false, Y},
                {"vertex", "z", false, Z},
                {"vertex", "red", false, COLOUR},
                {"vertex", "green", false, COLOUR},
                {"vertex", "blue", false, COLOUR},
                {"vertex", "alpha", false, COLOUR}};
    for (size_t i = 0; i < BAKE_COUNT_OF(uses); i++) {
        if (strcmp(element_name, uses[i].element) == 0 && strcmp(p->name, uses[i].name) == 0 &&
            uses[i].is_list == (p->count_type != NULL)) {
            p->use = uses[i].use;
        }
    }
}

/* The words are "property TYPE NAME" or "property list COUNT_TYPE TYPE NAME". */
static bake_cause add_property(ply_reader *r, word words[5]) {
    if (r->element_count == 0) {
        return BAKE_ERROR_DAMAGED;
    }
    if (r->property_count == MAX_PROPERTIES) {
        return BAKE_ERROR_OVER_LIMIT;
    }
    const bool is_list = strcmp(words[1], "list") == 0;
    property *p = &r->properties[r->property_count++];
    r->elements[r->element_count - 1].property_count++;
    p->count_type = is_list ? type_named(words[2]) : NULL;
    p->type = type_named(words[is_list ? 3 : 1]);
    memcpy(p->name, words[is_list ? 4 : 2], sizeof p->name);
    choose_use(p, r->elements[r->element_count - 1].name);
    return p->type && (p->count_type || !is_list) ? BAKE_ERROR_NONE : BAKE_ERROR_UNSUPPORTED;
}

/* A line that is not a format, an element or a property is taken for a comment. */
static bake_cause read_header_line(ply_reader *r, const char *line) {
    word words[5] = {{0}};
    (void)sscanf(line, "%63s %63s %63s %63s %63s", words[0], words[1], words[2], words[3],
                 words[4]);
    if (strcmp(words[0], "format") == 0) {
        r->encoding = strcmp(words[1], "ascii") == 0                  ? TEXT
                      : strcmp(words[1], "binary_little_endian") == 0 ? LITTLE
                      : strcmp(words[1], "binary_big_endian") == 0    ? BIG
                                                                      : UNSTATED;
        return r->encoding == UNSTATED ? BAKE_ERROR_UNSUPPORTED : BAKE_ERROR_NONE;
    }
    if (strcmp(words[0], "element") == 0) {
        return add_element(r, words[1], words[2]);
    }
    return strcmp(words[0], "property") == 0 ? add_property(r, words) : BAKE_ERROR_NONE;
}

static bool read_header(ply_reader *r, bake_label *label, bake_error *err) {
    const char *const label_start = "comment bake kind=";
    /* The body of a binary file may start with a CR or an LF, so the header's lines are taken to
     * end as its first line does. */
    const char *first_end = r->at + strcspn(r->at, "\r\n");
    const char line_end = *first_end == '\r' && first_end[1] != '\n' ? '\r' : '\n';
    for (;;) {
        r->at += strspn(r->at, " \t");
        const char *newline = memchr(r->at, line_end, (size_t)(r->end - r->at));
        if (!newline) {
            return BAKE_FAIL(err, DAMAGED, "damaged PLY: the header is cut short");
        }
        char line[320];
        (void)snprintf(line, sizeof line, "%.*s",
                       (int)BAKE_MIN(strcspn(r->at, "\r\n"), sizeof line), r->at);
        r->at = newline + 1;
        if (strncmp(line, "end_header", strlen("end_header")) == 0) {
            return r->encoding != UNSTATED ||
                   BAKE_FAIL(err, DAMAGED, "damaged PLY: no format line");
        }
        if (strncmp(line, label_start, strlen(label_start)) == 0) {
            *label = bake_label_from(strstr(line, "kind="), sizeof label->text);
            continue;
        }
        const bake_cause cause = read_header_line(r, line);
        if (cause != BAKE_ERROR_NONE) {
            bake_error_set(err, cause, "cannot read this PLY header line: %s",
                           bake_label_from(line, sizeof line).text);
            return false;
        }
    }
}

/* Returns the number that the low bytes of `bits` hold in this type. */
static double from_bits(uint64_t bits, const number_type *type) {
    if (type->family == FLOATING) {
        union {
            uint64_t bits;
            double wide;
            float narrow;
        } number = {bits};
        return type->size == 8 ? number.wide : (double)number.narrow;
    }
    const uint64_t range = (uint64_t)1 << (8 * type->size % 64);
    return type->family == SIGNED && bits >= range / 2 ? (double)bits - (double)range
                                                       : (double)bits;
}

/* Reads the body's next value. Returns false if the file ends or holds something else. */
static bool read_number(double *value, ply_reader *r, const number_type *type) {
    if (r->encoding == TEXT) {
        const char *end = bake_read_decimal(value, r->at + strspn(r->at, " \t\r\n"));
        r->at = end ? end : r->at;
        return end != NULL;
    }
    if ((size_t)(r->end - r->at) < type->size) {
        return false;
    }
    uint64_t bits = 0;
    for (size_t i = 0; i < type->size; i++) {
        bits = bits << 8 | (uint8_t)r->at[r->encoding == BIG ? i : type->size - 1 - i];
    }
    r->at += type->size;
    *value = from_bits(bits, type);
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
static bool read_list(bake_table *table, ply_reader *r, const property *p) {
    double count = 0;
    if (!read_number(&count, r, p->count_type) || !(count >= 0 && count <= UINT32_MAX)) {
        return false;
    }
    if (p->use == CORNERS) {
        bake_bytes_add_u32(&table->faces, (uint32_t)count);
        table->face_count++;
    }
    uint32_t last[3] = {0};
    for (uint32_t i = 0, length = 0; i < (uint32_t)count; i++) {
        double value = 0;
        if (!read_number(&value, r, p->type)) {
            return false;
        }
        if (p->use == STRIPS && value == -1) {
            length = 0;
        } else if ((p->use == CORNERS || p->use == STRIPS) &&
                   !(value >= 0 && value < table->values.width)) {
            return false;
        } else if (p->use == CORNERS) {
            bake_bytes_add_u32(&table->faces, (uint32_t)value);
        } else if (p->use == STRIPS) {
            memcpy(last, (const uint32_t[]){last[1], last[2], (uint32_t)value}, sizeof last);
            if (++length >= 3) {
                add_triangle(table, last, length % 2 == 0);
            }
        } else if (p->use == CORNER_UVS && r->extras) {
            bake_bytes_add(r->extras->corner_uvs, &(float){(float)value}, sizeof(float));
        }
    }
    return true;
}

/* Reads one item of an element. Unless *values is NULL, stores its scalars there and moves *values
 * past them. Returns the property that could not be read, or NULL. */
static const property *read_item(bake_table *table, float **values, ply_reader *r,
                                 const element *e) {
    double position[3] = {0};
    size_t axis_count = 0;
    for (const property *p = e->properties; p < e->properties + e->property_count; p++) {
        double value = 0;
        if (p->count_type ? !read_list(table, r, p) : !read_number(&value, r, p->type)) {
            return p;
        }
        if (*values && !p->count_type) {
            *(*values)++ =
                (float)(p->use == COLOUR && p->type->size == 1 ? value / UINT8_MAX : value);
        }
        if (p->use >= X) {
            position[p->use - X] = p->type->size == 8 ? value : (double)(float)value;
            axis_count++;
        }
    }
    if (*values && r->extras && axis_count == 3) {
        bake_bytes_add(r->extras->positions, position, sizeof position);
    }
    return NULL;
}

static bool read_element(bake_table *table, float *values, ply_reader *r, const element *e,
                         bake_error *err) {
    for (size_t item = 0; item < e->count && e->property_count; item++) {
        const property *fault = read_item(table, &values, r, e);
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
static bool create_values(bake_table *table, const ply_reader *r, const element *vertices,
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
    if (!read_header(&r, &table->label, err)) {
        return false;
    }
    const element *vertices = r.elements;
    while (vertices < r.elements + r.element_count && strcmp(vertices->name, "vertex") != 0) {
        vertices++;
    }
    if (vertices == r.elements + r.element_count) {
        return BAKE_FAIL(err, UNSUPPORTED, "this PLY has no vertices");
    }
    bool ok = create_values(table, &r, vertices, err);
    for (const element *e = r.elements; ok && e < r.elements + r.element_count; e++) {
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
