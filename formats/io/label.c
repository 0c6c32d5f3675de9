#include "formats/io/label.h"

#include "core/maths.h"
#include "formats/io/number.h"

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

bool bake_label_says(const bake_label *label, const char *key, const char *value) {
    char line[sizeof label->text + 2];
    char pair[sizeof line];
    (void)snprintf(line, sizeof line, " %s ", label->text);
    (void)snprintf(pair, sizeof pair, " %s=%s ", key, value);
    return strstr(line, pair) != NULL;
}

bool bake_label_numbers(double *numbers, size_t count, const bake_label *label, const char *key) {
    char start[sizeof label->text];
    (void)snprintf(start, sizeof start, " %s=", key);
    const char *at = strstr(label->text, start);
    at = at ? at + strlen(start) : NULL;
    for (size_t i = 0; at && i < count; i++) {
        /* Alone, since a comma might be taken for a decimal mark. */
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

bool bake_label_has_direction(const bake_label *label) {
    return bake_label_says(label, "kind", BAKE_KIND_BENT_NORMAL) ||
           bake_label_says(label, "kind", BAKE_KIND_NORMAL) ||
           bake_label_says(label, "kind", BAKE_KIND_APERTURE);
}

bake_packing bake_label_packing(const bake_label *label, uint32_t channel) {
    if (channel < 3 && bake_label_has_direction(label)) {
        return (bake_packing){0.5F, 0.5F};
    }
    if (channel == 3 && bake_label_says(label, "kind", BAKE_KIND_APERTURE)) {
        return (bake_packing){(float)(2 / BAKE_PI), 0};
    }
    const bool is_signed = bake_label_says(label, "kind", BAKE_KIND_HEIGHT);
    if (is_signed || bake_label_says(label, "kind", BAKE_KIND_THICKNESS)) {
        const float scale =
            (float)(1 / bake_clamp(bake_label_number(label, "reach", 1), 1e-30, 1e30));
        return is_signed ? (bake_packing){scale / 2, 0.5F} : (bake_packing){scale, 0};
    }
    return (bake_packing){1, 0};
}
