#include "formats/io/json.h"

#include "core/error.h"
#include "formats/io/label.h"
#include "formats/io/text.h"

#include <math.h>
#include <pthread.h>
#include <string.h>

/* This is written once, before any allocation goes through allocate_and_watch. */
static json_malloc_t host_allocate;
static _Thread_local bool lacked_memory;

static void *allocate_and_watch(size_t size) {
    void *memory = host_allocate(size);
    lacked_memory |= !memory;
    return memory;
}

static void wrap_allocator(void) {
    json_free_t release = NULL;
    json_get_alloc_funcs(&host_allocate, &release);
    json_set_alloc_funcs(allocate_and_watch, release);
}

void bake_json_watch_memory(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, wrap_allocator);
    lacked_memory = false;
}

bool bake_json_check_memory(bake_error *err) {
    return !lacked_memory || BAKE_FAIL_MEMORY(err);
}

json_t *bake_json_text(const char *text) {
    json_t *value = json_string(text);
    if (value) {
        return value;
    }
    /* The buffer comes from Jansson's allocator, so that bake_json_check_memory sees a failure. */
    json_malloc_t allocate = NULL;
    json_free_t release = NULL;
    json_get_alloc_funcs(&allocate, &release);
    uint8_t *utf8 = allocate(2 * strlen(text) + 1);
    size_t size = 0;
    for (const uint8_t *at = (const uint8_t *)text; utf8 && *at; at++) {
        if (*at >= 0x80) {
            utf8[size++] = (uint8_t)(0xC0 | *at >> 6);
        }
        utf8[size++] = *at >= 0x80 ? *at & 0xBF : *at;
    }
    value = json_stringn((const char *)utf8, size);
    release(utf8);
    return value;
}

json_t *bake_json_read(const bake_bytes *file, bake_error *err) {
    bake_bytes text;
    json_t *value = NULL;
    if (bake_text_copy(&text, file, err)) {
        json_error_t fault = {0};
        const bool had_lacked_memory = lacked_memory;
        bake_json_watch_memory();
        value =
            json_loadb(text.size ? (const char *)text.data : "", text.size, JSON_ALLOW_NUL, &fault);
        if (!bake_json_check_memory(err)) {
            json_decref(value);
            value = NULL;
        } else if (!value) {
            bake_error_set(err, BAKE_ERROR_DAMAGED, "line %d of its JSON: %s", fault.line,
                           bake_label_from(fault.text, sizeof fault.text).text);
        }
        lacked_memory |= had_lacked_memory;
    }
    bake_bytes_free(&text);
    return value;
}

json_t *bake_json_real(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

static int append(const char *text, size_t size, void *out) {
    bake_bytes_add(out, text, size);
    return 0;
}

void bake_json_write(bake_bytes *out, const json_t *value) {
    if (json_dump_callback(value, append, out, JSON_INDENT(2) | JSON_REAL_PRECISION(9)) != 0) {
        out->failed = true;
    }
    bake_bytes_add_u8(out, '\n');
}
