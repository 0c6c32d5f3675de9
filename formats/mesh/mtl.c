/* Wavefront .mtl material libraries. Only the diffuse colour (Kd), its map (map_Kd) and the opacity
 * map (map_d) are read, since a bake needs only colour and holes. A line that makes no sense is
 * passed over, so that a bad library never stops a bake. */
#include "core/error.h"
#include "formats/io/file.h"
#include "formats/io/number.h"
#include "formats/io/text.h"
#include "formats/mesh/model_sources.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Returns what follows the keyword, in either case, at the start of the line; or NULL. */
static const char *after(const char *line, const char *keyword) {
    const size_t length = strlen(keyword);
    return strncasecmp(line, keyword, length) == 0 && (line[length] == ' ' || line[length] == '\t')
               ? line + length + strspn(line + length, " \t")
               : NULL;
}

/* Reads up to `count` numbers, clamped to [0, 1]. One that is missing keeps its value in `out`. The
 * text may be NULL. */
static void read_numbers(double *out, size_t count, const char *text) {
    for (size_t i = 0; text && i < count; i++) {
        double number = 0;
        text = bake_read_decimal(&number, text + strspn(text, " \t"));
        out[i] = text && isfinite(number) ? bake_clamp(number, 0, 1) : out[i];
    }
}

/* Replaces *path with the file that a map statement names, unless `text` is NULL. Options come
 * before the name: each is a word with a dash, one value, and any further numbers. Returns false
 * for lack of memory. */
static bool read_map(char **path, const char *text, const char *library) {
    for (int values = 0; text && (*text == '-' || values > 0);) {
        const char *end = text + strcspn(text, " \t");
        const bool is_number = bake_read_decimal(&(double){0}, text) == end;
        if (!*end || (values == 2 && !is_number && *text != '-')) {
            break;
        }
        values = *text == '-' && !is_number ? 1 : 2;
        text = end + strspn(end, " \t");
    }
    if (text && *text) {
        bake_bytes joined = {0};
        bake_side_path(&joined, library, text);
        free(*path);
        *path = (char *)joined.data;
        return !joined.failed;
    }
    return true;
}

/* Applies one line of a material to a look. Returns false for lack of memory. */
static bool apply(bake_look *look, const char *line, const char *library) {
    read_numbers(look->colour, 3, after(line, "Kd"));
    const bool ok = read_map(&look->image, after(line, "map_Kd"), library) &&
                    read_map(&look->mask, after(line, "map_d"), library);
    look->has_texture = look->image != NULL;
    look->cutoff = look->mask ? BAKE_DEFAULT_CUTOFF : 0;
    return ok;
}

/* Ends each line of the text with a zero. Returns a new object that maps each material's name to
 * the offset of the end of its newmtl line, or NULL for lack of memory. */
static json_t *index_lines(const bake_bytes *text) {
    json_t *starts = json_object();
    for (char *line = (char *)text->data; line < (char *)text->data + text->size;) {
        const size_t length = strcspn(line, "\n");
        for (size_t end = length + 1; end-- > 0 && strchr(" \t\n", line[end]);) {
            line[end] = '\0';
        }
        const char *name = after(line, "newmtl");
        if (name && json_object_set_new_nocheck(
                        starts, name, json_integer(line + length - (char *)text->data)) != 0) {
            json_decref(starts);
            return NULL;
        }
        line += length + 1;
    }
    return starts;
}

bool bake_model_apply_library(const bake_model *model, const char *path, bake_error *err) {
    bake_bytes text;
    bake_error cause = {{0}};
    bool ok = true;
    if (bake_side_file_read(&text, "", path, model->files, NULL, &cause) &&
        bake_text_tidy(&text, &cause)) {
        json_t *starts = index_lines(&text);
        ok = starts != NULL;
        for (bake_part *part = model->parts; part < model->parts + model->part_count; part++) {
            size_t at = bake_gltf_whole(json_object_get(starts, part->material_name), SIZE_MAX);
            for (; at < text.size && !after((const char *)text.data + at, "newmtl");
                 at += strlen((const char *)text.data + at) + 1) {
                ok = ok && apply(&part->look, (const char *)text.data + at, path);
            }
        }
        json_decref(starts);
    }
    bake_bytes_free(&text);
    return (ok && !bake_lacks_memory(&cause)) ||
           BAKE_FAIL(err, NO_MEMORY, "%s: out of memory", path);
}
