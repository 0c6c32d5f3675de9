/* Reading harmonics and suns back from the text that lights_write.c makes. Source code is not
 * parsed as a language: the 27 numbers are found by the brackets and commas before them. */
#include "formats/baked/lights.h"

#include "core/error.h"
#include "core/image.h"
#include "formats/io/json.h"
#include "formats/io/number.h"

#include <jansson.h>

#include <stdio.h>
#include <string.h>

static bool read_triple(float *out, json_t *triple) {
    double values[3];
    const bool ok =
        triple && json_unpack(triple, "[FFF!]", &values[0], &values[1], &values[2]) == 0;
    for (size_t i = 0; ok && i < 3; i++) {
        out[i] = (float)values[i];
    }
    return ok;
}

static bool read_harmonics(bake_table *table, const json_t *terms, bake_error *err) {
    if (!bake_table_create(table, 9, 1, 3, 32, err)) {
        return false;
    }
    bool ok = json_array_size(terms) == 9;
    for (size_t i = 0; ok && i < 9; i++) {
        ok = read_triple(bake_texel(&table->values, i, 0), json_array_get(terms, i));
    }
    return ok || BAKE_FAIL(err, DAMAGED, "its coefficients are not nine RGB triples");
}

static bool read_sun(bake_table *table, const json_t *root, bake_error *err) {
    const char *const triples[3] = {"direction", "irradiance", "radiance"};
    table->depth = 32;
    if (!bake_image_create(&table->values, 1, 1, 10, err)) {
        return false;
    }
    bool ok = json_is_number(json_object_get(root, "radius"));
    table->values.texels[9] = (float)json_number_value(json_object_get(root, "radius"));
    (void)snprintf(table->channels[9], sizeof table->channels[9], "radius");
    for (size_t c = 0; c < 9; c++) {
        ok = ok && (c % 3 ||
                    read_triple(table->values.texels + c, json_object_get(root, triples[c / 3])));
        (void)snprintf(table->channels[c], sizeof table->channels[c], "%s_%c", triples[c / 3],
                       "xyzrgbrgb"[c]);
    }
    return ok ||
           BAKE_FAIL(err, DAMAGED, "a sun needs a direction, radius, irradiance and radiance");
}

bool bake_lights_decode_json(bake_table *table, const bake_bytes *file, bake_error *err) {
    json_t *root = bake_json_read(file, err);
    if (!root) {
        return false;
    }
    const char *label = json_string_value(json_object_get(root, "bake"));
    table->format = "JSON";
    table->label = bake_label_from(label ? label : "", sizeof table->label.text);
    const bool ok =
        (label || BAKE_FAIL(err, UNSUPPORTED, "this JSON is neither our harmonics nor our sun")) &&
        (bake_label_says(&table->label, "kind", "sun")
             ? read_sun(table, root, err)
             : read_harmonics(table, json_object_get(root, "coefficients"), err));
    json_decref(root);
    return ok;
}

bool bake_lights_decode_source(bake_table *table, const bake_bytes *file, bake_error *err) {
    const char *at = (const char *)file->data + strlen(BAKE_SOURCE_MAGIC);
    table->format = strstr(at, "vec3") ? "GLSL" : "C";
    table->label = bake_label_from(at, strcspn(at, "*"));
    if (!bake_table_create(table, 9, 1, 3, 32, err)) {
        return false;
    }
    at = strstr(at, " = ");
    for (size_t i = 0; at && i < 27; i++) {
        /* A row's first number follows a bracket on a new line, the others a comma. */
        at = i % 3 ? at : strchr(at, '\n');
        at = at ? strpbrk(at, i % 3 ? "," : "({") : NULL;
        double value = 0;
        at = at ? bake_read_decimal(&value, at + 1 + strspn(at + 1, " ")) : NULL;
        table->values.texels[i] = (float)value;
    }
    return (at && strchr(at, ';')) ||
           BAKE_FAIL(err, DAMAGED, "the array of harmonics is damaged or cut short");
}
