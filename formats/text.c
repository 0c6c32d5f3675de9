#include "formats/text.h"

#include "core/error.h"

#include <iconv.h>
#include <string.h>

/* Without a mark, the first character, being ASCII, has a zero byte. */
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

static bool narrow(bake_bytes *text, const char *encoding, bake_error *err) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return BAKE_FAIL(err, "this system cannot read %s; save the file as UTF-8", encoding);
    }
    bake_bytes narrowed = {0};
    char *in = (char *)text->data;
    size_t in_left = text->size;
    size_t out_left = 2 * text->size;
    char *out = (char *)bake_bytes_extend(&narrowed, out_left);
    const bool ok = bake_bytes_check(&narrowed, err) &&
                    (iconv(converter, &in, &in_left, &out, &out_left) != (size_t)-1 ||
                     BAKE_FAIL(err, "damaged %s text at byte %zu", encoding, text->size - in_left));
    iconv_close(converter);
    bake_bytes_cut(&narrowed, narrowed.size - out_left);
    bake_bytes_free(text);
    *text = narrowed;
    return ok;
}

bool bake_text_tidy(bake_bytes *text, bake_error *err) {
    const char *encoding = wide_encoding(text);
    if (encoding && !narrow(text, encoding, err)) {
        return false;
    }
    if (memchr(text->data, 0, text->size)) {
        return BAKE_FAIL(err, "not a text file: it holds zero bytes");
    }
    uint8_t *data = text->data;
    const size_t size = text->size;
    size_t kept = 0;
    uint8_t last = '\n';
    for (size_t i = bake_bytes_start_with(text, "\xEF\xBB\xBF") ? 3 : 0; i < size; i++) {
        const uint8_t byte = data[i];
        if (byte > ' ' || !((byte == '\r' && data[i + 1] == '\n') ||
                            ((byte == ' ' || byte == '\t') && last == '\n'))) {
            last = data[kept++] = byte == '\r' ? '\n' : byte;
        }
    }
    bake_bytes_cut(text, kept);
    if (last != '\n') {
        bake_bytes_add_u8(text, '\n');
    }
    return bake_bytes_check(text, err);
}
