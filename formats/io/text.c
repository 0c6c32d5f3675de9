#include "formats/io/text.h"

#include "core/error.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

/* Returns iconv's name for the text's kind of UTF-16, or NULL. Without a byte-order mark, the first
 * character, being ASCII, has a zero byte. */
static const char *wide_encoding(const bake_bytes *text) {
    if (text->size < 2) {
        return NULL;
    }
    if (bake_bytes_start_with(text, "\xFF\xFE") || (text->data[0] && !text->data[1])) {
        return "UTF-16LE";
    }
    return bake_bytes_start_with(text, "\xFE\xFF") || (!text->data[0] && text->data[1]) ? "UTF-16BE"
                                                                                        : NULL;
}

bool bake_text_is_wide(const bake_bytes *text) {
    return wide_encoding(text) != NULL;
}

bool bake_text_starts_with(const bake_bytes *text, const char *word) {
    size_t at = 0;
    while (at < text->size && (text->data[at] <= ' ' || (at < 3 && text->data[at] > '~'))) {
        at++;
    }
    const size_t step = bake_text_is_wide(text) ? 2 : 1;
    for (; *word && at < text->size && (text->data[at] | ' ') == *word; at += step) {
        word++;
    }
    return !*word;
}

static bool is_utf8(const uint8_t *at, const uint8_t *end) {
    while (at < end) {
        const int more = (*at >= 0xC2) + (*at >= 0xE0) + (*at >= 0xF0);
        if (*at > 0xF4 || (*at >= 0x80 && !more)) {
            return false;
        }
        at++;
        for (int i = 0; i < more; i++) {
            if (at == end || (*at++ & 0xC0) != 0x80) {
                return false;
            }
        }
    }
    return true;
}

/* Appends a byte of Windows-1252 as UTF-8. A byte that the code page lacks is taken as Latin-1. */
static void add_legacy(bake_bytes *out, iconv_t converter, uint8_t byte) {
    char wide[4] = {(char)(0xC0 | byte >> 6), (char)(byte & 0xBF)};
    char *to = wide;
    const bool is_known =
        (intptr_t)converter != -1 && iconv(converter, &(char *){(char *)&byte}, &(size_t){1}, &to,
                                           &(size_t){sizeof wide}) != (size_t)-1;
    bake_bytes_add(out, wide, is_known ? (size_t)(to - wide) : 2);
}

/* Converts the lines that are not UTF-8. Each is judged alone, since files are joined from several
 * sources. */
static void widen_legacy(bake_bytes *text) {
    iconv_t converter = iconv_open("UTF-8", "CP1252");
    bake_bytes out = {0};
    for (const uint8_t *line = text->data, *end = NULL; *line; line = end) {
        end = line + strcspn((const char *)line, "\n") + 1;
        const bool is_kept = is_utf8(line, end);
        bake_bytes_add(&out, line, is_kept ? (size_t)(end - line) : 0);
        for (const uint8_t *at = line; !is_kept && at < end; at++) {
            if (*at < 0x80) {
                bake_bytes_add_u8(&out, *at);
            } else {
                add_legacy(&out, converter, *at);
            }
        }
    }
    if ((intptr_t)converter != -1) {
        iconv_close(converter);
    }
    bake_bytes_free(text);
    *text = out;
}

/* Converts UTF-16 to UTF-8. */
static bool narrow(bake_bytes *text, const char *encoding, bake_error *err) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1 && errno == ENOMEM) {
        return BAKE_FAIL_MEMORY(err);
    }
    if ((intptr_t)converter == -1) {
        return BAKE_FAIL(err, UNSUPPORTED, "this system cannot read %s; save the file as UTF-8",
                         encoding);
    }
    bake_bytes narrowed = {0};
    char *in = (char *)text->data;
    size_t in_left = text->size;
    size_t out_left = 2 * text->size;
    char *out = (char *)bake_bytes_extend(&narrowed, out_left);
    const bool ok =
        bake_bytes_check(&narrowed, err) &&
        (iconv(converter, &in, &in_left, &out, &out_left) != (size_t)-1 ||
         BAKE_FAIL(err, DAMAGED, "damaged %s text at byte %zu", encoding, text->size - in_left));
    iconv_close(converter);
    bake_bytes_cut(&narrowed, narrowed.size - out_left);
    bake_bytes_free(text);
    *text = narrowed;
    return ok;
}

/* Drops the byte-order mark and the indentation, and ends every line with \n alone. */
static void tidy_lines(bake_bytes *text) {
    char *out = (char *)text->data;
    const char *at = out + (bake_bytes_start_with(text, "\xEF\xBB\xBF") ? 3 : 0);
    const char *const end = out + text->size;
    /* The first CR that is not behind `at`, or the end. */
    const char *carriage = NULL;
    bool is_ended = true;
    for (;;) {
        while (*at == ' ' || *at == '\t') {
            at++;
        }
        if (at == end) {
            break;
        }
        if (!carriage || carriage < at) {
            carriage = memchr(at, '\r', (size_t)(end - at));
            carriage = carriage ? carriage : end;
        }
        const char *newline = memchr(at, '\n', (size_t)(carriage - at));
        const size_t length = (size_t)((newline ? newline : carriage) - at);
        if (out != at) {
            memmove(out, at, length);
        }
        out += length;
        at += length;
        is_ended = at != end;
        if (is_ended) {
            at += at[0] == '\r' && at[1] == '\n' ? 2 : 1;
            *out++ = '\n';
        }
    }
    bake_bytes_cut(text, (size_t)(out - (char *)text->data));
    if (!is_ended) {
        bake_bytes_add_u8(text, '\n');
    }
}

bool bake_text_tidy(bake_bytes *text, bake_error *err) {
    const char *encoding = wide_encoding(text);
    if (encoding && !narrow(text, encoding, err)) {
        return false;
    }
    if (text->size && memchr(text->data, 0, text->size)) {
        return BAKE_FAIL(err, UNSUPPORTED, "not a text file: it holds zero bytes");
    }
    const uint8_t *data = text->data;
    /* DOS ends a file with control-Z. */
    const size_t size = text->size - (text->size && data[text->size - 1] == 0x1A);
    uint8_t all = 0;
#pragma omp simd reduction(| : all)
    for (size_t i = 0; i < size; i++) {
        all |= data[i];
    }
    bake_bytes_cut(text, size);
    if (size) {
        tidy_lines(text);
    }
    if (all >= 0x80 && !text->failed && !is_utf8(text->data, text->data + text->size)) {
        widen_legacy(text);
    }
    return bake_bytes_check(text, err);
}

bool bake_text_copy(bake_bytes *text, const bake_bytes *file, bake_error *err) {
    *text = (bake_bytes){0};
    bake_bytes_add(text, file->data, file->size);
    return bake_bytes_check(text, err) && bake_text_tidy(text, err);
}
