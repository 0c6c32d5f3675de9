#include "formats/image/pnm.h"

#include "core/error.h"

#include <string.h>

static bool is_space(uint8_t c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

bool bake_is_pnm(const bake_bytes *file) {
    const uint8_t *d = file->data;
    return file->size > 2 && d[0] == 'P' && d[1] && strchr("2356", d[1]) &&
           (is_space(d[2]) || d[2] == '#');
}

static void skip_comment(const bake_bytes *file, size_t *at) {
    if (*at < file->size && file->data[*at] == '#') {
        while (*at < file->size && file->data[*at] != '\n' && file->data[*at] != '\r') {
            ++*at;
        }
    }
}

/* Returns -1 where there is no number. */
static int64_t next_number(const bake_bytes *file, size_t *at) {
    for (skip_comment(file, at); *at < file->size && is_space(file->data[*at]);
         skip_comment(file, at)) {
        ++*at;
    }
    int64_t number = -1;
    for (; *at < file->size && file->data[*at] >= '0' && file->data[*at] <= '9'; ++*at) {
        number = 10 * (number < 0 ? 0 : number) + (file->data[*at] - '0');
        number = number > INT32_MAX ? INT32_MAX : number;
    }
    return number;
}

bool bake_pnm_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    const bool is_plain = file->data[1] < '5';
    const uint32_t channel_count = file->data[1] == '2' || file->data[1] == '5' ? 1 : 3;
    table->format = channel_count == 1 ? "PGM" : "PPM";
    table->is_integer = true;
    size_t at = 2;
    const int64_t width = next_number(file, &at);
    const int64_t height = next_number(file, &at);
    const int64_t most = next_number(file, &at);
    skip_comment(file, &at);
    if (width < 0 || height < 0 || most < 1 || most > UINT16_MAX || at++ >= file->size) {
        return BAKE_FAIL(err, DAMAGED, "damaged %s: its header is wrong or cut short",
                         table->format);
    }
    const size_t size = most > UINT8_MAX ? 2 : 1;
    if ((double)width * (double)height * channel_count * (double)(is_plain ? 1 : size) >
        (double)(file->size - at)) {
        return BAKE_FAIL(err, DAMAGED, "damaged %s: the file is cut short", table->format);
    }
    if (!bake_table_create(table, (uint32_t)width, (uint32_t)height, channel_count,
                           8 * (uint32_t)size, err)) {
        return false;
    }
    for (size_t i = 0; i < (size_t)(width * height) * channel_count; i++) {
        const uint8_t *stored = file->data + (is_plain ? 0 : at + i * size);
        const int64_t value =
            is_plain ? next_number(file, &at) : (size > 1 ? stored[0] << 8 : 0) | stored[size - 1];
        if (value < 0 || value > most) {
            return BAKE_FAIL(err, OVER_LIMIT, "damaged %s: value %zu is missing or too large",
                             table->format, i);
        }
        table->values.texels[i] = (float)value / (size > 1 ? (float)UINT16_MAX : (float)UINT8_MAX);
    }
    return true;
}
