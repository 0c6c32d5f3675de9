#include "formats/image/pnm.h"

#include "core/error.h"
#include "formats/io/file.h"
#include "formats/io/text.h"

#include <string.h>

static bool is_space(uint8_t c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* P2 and P3 are grey and RGB as text; P5 and P6 are grey and RGB as bytes. */
static bool has_magic_number(const bake_bytes *file) {
    const uint8_t *d = file->data;
    return file->size > 2 && d[0] == 'P' && d[1] && strchr("2356", d[1]) &&
           (is_space(d[2]) || d[2] == '#');
}

bool bake_pnm_recognises(const bake_bytes *file, const char *path) {
    /* A binary STL starts with 80 bytes of anything, which could pass for the looser form. */
    return has_magic_number(file) ||
           (bake_text_starts_with(file, "p2") && !bake_has_extension(path, ".stl"));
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

/* The file starts with its magic number. */
static bool decode_tidy(bake_table *table, const bake_bytes *file, bake_error *err) {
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
            return BAKE_FAIL(err, DAMAGED, "damaged %s: value %zu is missing or too large",
                             table->format, i);
        }
        table->values.texels[i] = (float)value / (size > 1 ? (float)UINT16_MAX : (float)UINT8_MAX);
    }
    return true;
}

bool bake_pnm_decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    if (has_magic_number(file)) {
        return decode_tidy(table, file, err);
    }
    /* An editor has saved a plain PGM with a byte-order mark, with indentation, or as UTF-16. */
    bake_bytes text;
    bool ok = bake_text_copy(&text, file, err);
    if (ok && !has_magic_number(&text)) {
        ok = BAKE_FAIL(err, DAMAGED, "its first line is damaged");
    }
    ok = ok && decode_tidy(table, &text, err);
    bake_bytes_free(&text);
    return ok;
}
