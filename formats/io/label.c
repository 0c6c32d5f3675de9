#include "formats/io/label.h"

#include "core/maths.h"
#include "formats/io/number.h"
#include "formats/map_kinds.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bake_label bake_label_of(const char *kind) {
    bake_label label = {{0}};
    bake_label_add(&label, "kind=%s version=%d", kind, BAKE_LABEL_VERSION);
    return label;
}

void bake_label_add(bake_label *label, const char *format, ...) {
    size_t used = strlen(label->text);
    if (used > 0 && used + 1 < sizeof label->text) {
        label->text[used++] = ' ';
    }
    va_list args;
    va_start(args, format);
    used += (size_t)vsnprintf(label->text + used, sizeof label->text - used, format, args);
    va_end(args);
    assert(used < sizeof label->text);
    (void)used;
}

void bake_label_copy(bake_label *label, const bake_label *from, const char *keys) {
    /* Leaves room for what is added after, however long a foreign file's values are. */
    enum { MAX_PAIR = 32, SPARE = 90 };
    for (size_t length = 0; *keys; keys += length + (keys[length] == ' ')) {
        char start[sizeof label->text];
        length = strcspn(keys, " ");
        (void)snprintf(start, sizeof start, " %.*s=", (int)length, keys);
        const char *pair = strstr(from->text, start);
        const size_t size = pair ? strcspn(pair + 1, " ") : 0;
        if (pair && size <= MAX_PAIR && strlen(label->text) + size + SPARE < sizeof label->text) {
            bake_label_add(label, "%.*s", (int)size, pair + 1);
        }
    }
}

bake_label bake_label_from(const void *text, size_t size) {
    const char *from = text;
    bake_label label = {{0}};
    for (size_t i = 0; i < BAKE_MIN(size, sizeof label.text - 1) && from[i]; i++) {
        label.text[i] = (char)(from[i] >= ' ' && from[i] <= '~' ? from[i] : '?');
    }
    return label;
}

/* Encoders ask this for every row of an image, so it formats no text. */
bool bake_label_says(const bake_label *label, const char *key, const char *value) {
    const size_t key_length = strlen(key);
    const size_t value_length = strlen(value);
    for (const char *pair = label->text; *pair; pair += strspn(pair, " ")) {
        const size_t length = strcspn(pair, " ");
        if (length == key_length + 1 + value_length && pair[key_length] == '=' &&
            strncmp(pair, key, key_length) == 0 &&
            strncmp(pair + key_length + 1, value, value_length) == 0) {
            return true;
        }
        pair += length;
    }
    return false;
}

bool bake_label_numbers(double *numbers, size_t count, const bake_label *label, const char *key) {
    char start[sizeof label->text];
    (void)snprintf(start, sizeof start, " %s=", key);
    const char *at = strstr(label->text, start);
    at = at ? at + strlen(start) : NULL;
    for (size_t i = 0; at && i < count; i++) {
        /* The number is copied out, since the comma after it might be taken for a decimal mark. */
        const bake_label number = bake_label_from(at, strcspn(at, ", "));
        at = bake_read_decimal(&numbers[i], number.text) && isfinite(numbers[i])
                 ? at + strlen(number.text)
                 : NULL;
        at = at && *at == ',' ? at + 1 : at;
    }
    return at != NULL;
}

double bake_label_number(const bake_label *label, const char *key, double fallback) {
    double number = 0;
    return bake_label_numbers(&number, 1, label, key) ? number : fallback;
}

/* A file that is not one of bake-ao's kinds of map holds plain fractions. */
static bake_map_values values_of(const bake_label *label) {
    for (size_t i = 0; i < bake_map_kind_count; i++) {
        if (bake_label_says(label, "kind", bake_map_kinds[i].name)) {
            return bake_map_kinds[i].values;
        }
    }
    return BAKE_VALUES_FRACTION;
}

bool bake_label_has_direction(const bake_label *label) {
    const bake_map_values values = values_of(label);
    return values == BAKE_VALUES_DIRECTION || values == BAKE_VALUES_CAP;
}

bake_packing bake_label_packing(const bake_label *label, uint32_t channel) {
    const bake_map_values values = values_of(label);
    if (channel < 3 && (values == BAKE_VALUES_DIRECTION || values == BAKE_VALUES_CAP)) {
        return (bake_packing){0.5F, 0.5F};
    }
    if (channel == 3 && values == BAKE_VALUES_CAP) {
        return (bake_packing){(float)(2 / BAKE_PI), 0};
    }
    if (values == BAKE_VALUES_LENGTH || values == BAKE_VALUES_SIGNED_LENGTH) {
        const float scale =
            (float)(1 / bake_clamp(bake_label_number(label, "reach", 1), 1e-30, 1e30));
        return values == BAKE_VALUES_LENGTH ? (bake_packing){scale, 0}
                                            : (bake_packing){scale / 2, 0.5F};
    }
    return (bake_packing){1, 0};
}
