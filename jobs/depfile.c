#include "jobs/depfile.h"

#include "core/error.h"

#include <string.h>

static bool add_name(bake_bytes *out, const char *path, bool is_target, bake_error *err) {
    if (strpbrk(path, "\n\r\t;\\")) {
        return BAKE_FAIL(
            err, UNSUPPORTED,
            "%s: a depfile cannot hold a name with a line end, tab, semicolon or backslash", path);
    }
    for (const char *at = path; *at; at++) {
        if (*at == '=') {
            /* No escape exists, and a bare one would make the line an assignment. */
            bake_bytes_print(out, "$(strip =)");
        } else if (*at == '$') {
            bake_bytes_print(out, "$$");
        } else {
            const bool special = strchr(" #:*?[", *at) || *at == (is_target ? '%' : '|');
            bake_bytes_print(out, special ? "\\%c" : "%c", *at);
        }
    }
    return true;
}

bool bake_depfile_encode(bake_bytes *out, const bake_bytes *targets, const bake_bytes *inputs,
                         bake_error *err) {
    bool ok = true;
    BAKE_EACH_TEXT(path, targets) {
        bake_bytes_print(out, "%s", out->size ? " " : "");
        ok = ok && add_name(out, path, true, err);
    }
    bake_bytes_print(out, ":");
    BAKE_EACH_TEXT(path, inputs) {
        bake_bytes_print(out, " ");
        ok = ok && add_name(out, path, false, err);
    }
    bake_bytes_print(out, "\n");
    BAKE_EACH_TEXT(path, inputs) {
        ok = ok && add_name(out, path, true, err);
        bake_bytes_print(out, ":\n");
    }
    return ok;
}
