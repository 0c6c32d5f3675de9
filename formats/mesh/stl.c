#include "formats/mesh/stl.h"

#include "core/error.h"
#include "formats/io/text.h"

#include <string.h>

/* A binary STL is a title, a 32-bit count, and that many facets. These sizes are in bytes. */
enum { TITLE_SIZE = 80, HEADER_SIZE = 84, FACET_SIZE = 50 };

/* "solid" does not prove a file to be text, so its size decides first. Four bytes of text, read as
 * the count, promise hundreds of millions of facets; or, in UTF-16, millions. */
static bool is_binary(const bake_bytes *file, uint32_t count) {
    const bool holds_them =
        file->size >= HEADER_SIZE && count <= (file->size - HEADER_SIZE) / FACET_SIZE;
    return (holds_them && !bake_text_is_wide(file)) ||
           file->size == HEADER_SIZE + (size_t)count * FACET_SIZE ||
           !bake_text_starts_with(file, "solid") ||
           (!bake_text_is_wide(file) && memchr(file->data, 0, file->size));
}

/* Puts all but the names of solids in lower case, and fails unless the last line ends a solid. */
static bool tidy_text(bake_bytes *file, bake_error *err) {
    bool is_open = false;
    for (size_t at = 0; at < file->size; at += strcspn((const char *)file->data + at, "\n") + 1) {
        char *line = (char *)file->data + at;
        for (char *c = line; *c != '\n' && (c != line + 5 || strncmp(line, "solid", 5) != 0); c++) {
            *c = (char)(*c >= 'A' && *c <= 'Z' ? *c + 'a' - 'A' : *c);
        }
        const bool ends = strncmp(line, "endsolid", 8) == 0 || strncmp(line, "end solid", 9) == 0;
        is_open = *line == '\n' ? is_open : !ends;
    }
    return !is_open || BAKE_FAIL(err, DAMAGED, "damaged STL: it is cut short of its endsolid");
}

bool bake_stl_tidy(bake_bytes *file, bake_error *err) {
    uint32_t count = 0;
    (void)bake_bytes_get(&count, sizeof count, file, TITLE_SIZE);
    if (!is_binary(file, count)) {
        return bake_text_tidy(file, err) && tidy_text(file, err);
    }
    const size_t size = HEADER_SIZE + (size_t)count * FACET_SIZE;
    if (size > file->size) {
        return BAKE_FAIL(err, DAMAGED, "damaged STL: it is cut short of its %u facets", count);
    }
    if (count == 0 && file->size > size) {
        return BAKE_FAIL(err, DAMAGED, "damaged STL: its header counts no facets");
    }
    bake_bytes_cut(file, size);
    return true;
}
