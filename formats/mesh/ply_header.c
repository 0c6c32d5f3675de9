/* Reading a PLY's header, and recognising the properties that make up a mesh. */
#include "formats/mesh/ply_header.h"

#include "core/error.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const bake_ply_uv_names[PLY_UV_NAMINGS][2] = {
    {"s", "t"}, {"u", "v"}, {"texture_u", "texture_v"}, {"texture_s", "texture_t"}};

static const ply_type number_types[] = {
    {{"char", "int8"}, 1, PLY_SIGNED},       {{"uchar", "uint8"}, 1, PLY_UNSIGNED},
    {{"short", "int16"}, 2, PLY_SIGNED},     {{"ushort", "uint16"}, 2, PLY_UNSIGNED},
    {{"int", "int32"}, 4, PLY_SIGNED},       {{"uint", "uint32"}, 4, PLY_UNSIGNED},
    {{"float", "float32"}, 4, PLY_FLOATING}, {{"double", "float64"}, 8, PLY_FLOATING},
};

static const ply_type *type_named(const char *name) {
    for (const ply_type *t = number_types; t < number_types + BAKE_COUNT_OF(number_types); t++) {
        if (strcmp(name, t->names[0]) == 0 || strcmp(name, t->names[1]) == 0) {
            return t;
        }
    }
    return NULL;
}

typedef char word[BAKE_MAX_CHANNEL_NAME];

/* This and the other functions that read a header line return BAKE_ERROR_NONE, or why the line
 * cannot be read. */
static bake_cause add_element(ply_header *h, const word name, const word count) {
    char *end = NULL;
    const unsigned long long number = strtoull(count, &end, 10);
    if (end == count || *end || (*count == '-' && number > UINT32_MAX)) {
        return BAKE_ERROR_DAMAGED;
    }
    if (h->element_count == PLY_MAX_ELEMENTS || number > UINT32_MAX) {
        return BAKE_ERROR_OVER_LIMIT;
    }
    ply_element *e = &h->elements[h->element_count++];
    *e = (ply_element){.count = number, .properties = h->properties + h->property_count};
    memcpy(e->name, name, sizeof e->name);
    return BAKE_ERROR_NONE;
}

static void choose_use(ply_property *p, const char *element_name) {
    const struct {
        const char *element, *name;
        bool is_list;
        unsigned use;
    } uses[] = {{"face", "vertex_indices", true, PLY_CORNERS},
                {"face", "vertex_index", true, PLY_CORNERS},
                {"face", "texcoord", true, PLY_CORNER_UVS},
                {"tristrips", "vertex_indices", true, PLY_STRIPS},
                {"vertex", "x", false, PLY_X},
                {"vertex", "y", false, PLY_Y},
                {"vertex", "z", false, PLY_Z},
                {"vertex", "red", false, PLY_COLOUR},
                {"vertex", "green", false, PLY_COLOUR},
                {"vertex", "blue", false, PLY_COLOUR},
                {"vertex", "alpha", false, PLY_COLOUR}};
    for (size_t i = 0; i < BAKE_COUNT_OF(uses); i++) {
        if (strcmp(element_name, uses[i].element) == 0 && strcmp(p->name, uses[i].name) == 0 &&
            uses[i].is_list == (p->count_type != NULL)) {
            p->use = uses[i].use;
        }
    }
}

/* The words are "property TYPE NAME" or "property list COUNT_TYPE TYPE NAME". */
static bake_cause add_property(ply_header *h, word words[5]) {
    if (h->element_count == 0) {
        return BAKE_ERROR_DAMAGED;
    }
    if (h->property_count == PLY_MAX_PROPERTIES) {
        return BAKE_ERROR_OVER_LIMIT;
    }
    const bool is_list = strcmp(words[1], "list") == 0;
    ply_property *p = &h->properties[h->property_count++];
    h->elements[h->element_count - 1].property_count++;
    p->count_type = is_list ? type_named(words[2]) : NULL;
    p->type = type_named(words[is_list ? 3 : 1]);
    memcpy(p->name, words[is_list ? 4 : 2], sizeof p->name);
    choose_use(p, h->elements[h->element_count - 1].name);
    return p->type && (p->count_type || !is_list) ? BAKE_ERROR_NONE : BAKE_ERROR_UNSUPPORTED;
}

/* A line that is not a format, an element or a property is taken for a comment. */
static bake_cause read_header_line(ply_header *h, const char *line) {
    word words[5] = {{0}};
    (void)sscanf(line, "%63s %63s %63s %63s %63s", words[0], words[1], words[2], words[3],
                 words[4]);
    if (strcmp(words[0], "format") == 0) {
        h->encoding = strcmp(words[1], "ascii") == 0                  ? PLY_TEXT
                      : strcmp(words[1], "binary_little_endian") == 0 ? PLY_LITTLE
                      : strcmp(words[1], "binary_big_endian") == 0    ? PLY_BIG
                                                                      : PLY_UNSTATED;
        return h->encoding == PLY_UNSTATED ? BAKE_ERROR_UNSUPPORTED : BAKE_ERROR_NONE;
    }
    if (strcmp(words[0], "element") == 0) {
        return add_element(h, words[1], words[2]);
    }
    return strcmp(words[0], "property") == 0 ? add_property(h, words) : BAKE_ERROR_NONE;
}

bool bake_ply_header_read(ply_header *header, bake_label *label, const bake_bytes *file,
                          bake_error *err) {
    *header = (ply_header){0};
    const char *at = (const char *)file->data;
    const char *end = at + file->size;
    const char *const label_start = "comment bake kind=";
    /* The body of a binary file may start with a CR or an LF, so the header's lines are taken to
     * end as its first line does. */
    const char *first_end = at + strcspn(at, "\r\n");
    const char line_end = *first_end == '\r' && first_end[1] != '\n' ? '\r' : '\n';
    for (;;) {
        at += strspn(at, " \t");
        const char *newline = memchr(at, line_end, (size_t)(end - at));
        if (!newline) {
            return BAKE_FAIL(err, DAMAGED, "damaged PLY: the header is cut short");
        }
        char line[320];
        (void)snprintf(line, sizeof line, "%.*s", (int)BAKE_MIN(strcspn(at, "\r\n"), sizeof line),
                       at);
        at = newline + 1;
        if (strncmp(line, "end_header", strlen("end_header")) == 0) {
            header->size = (size_t)(at - (const char *)file->data);
            return header->encoding != PLY_UNSTATED ||
                   BAKE_FAIL(err, DAMAGED, "damaged PLY: no format line");
        }
        if (strncmp(line, label_start, strlen(label_start)) == 0) {
            *label = bake_label_from(strstr(line, "kind="), sizeof label->text);
            continue;
        }
        const bake_cause cause = read_header_line(header, line);
        if (cause != BAKE_ERROR_NONE) {
            bake_error_set(err, cause, "cannot read this PLY header line: %s",
                           bake_label_from(line, sizeof line).text);
            return false;
        }
    }
}
