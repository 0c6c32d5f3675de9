/* The tags by which OpenSubdiv's OBJ files give creases, corners, holes and boundary rules. A tag
 * is a name, three counts and the values: "t crease 2/1/0 4 7 2.5" has two integers, one float and
 * no strings. Its indices count from 0, unlike the faces'. */
#include "formats/mesh/polygons.h"

#include "core/error.h"
#include "formats/io/label.h"
#include "formats/io/number.h"

#include <stdlib.h>
#include <string.h>

typedef struct tag {
    bake_label name;
    size_t integer_count, float_count;
    /* The integers, and then the floats. */
    double *numbers;
    /* The text after the numbers, which holds any strings. */
    const char *rest;
} tag;

static const char *skip_blanks(const char *at) {
    return at + strspn(at, " \t");
}

/* Reads a tag's counts and numbers. The caller frees t->numbers even after a failure. */
static bool parse(tag *t, const char *at, bake_error *err) {
    size_t counts[3] = {0};
    for (size_t i = 0; i < 3 && *at >= '0' && *at <= '9'; i++) {
        char *end = NULL;
        counts[i] = strtoul(at, &end, 10);
        at = end + (*end == '/');
    }
    if (BAKE_MAX(counts[0], counts[1]) > strlen(at) || counts[0] + counts[2] == 0) {
        return BAKE_FAIL(err, DAMAGED, "its counts, such as 2/1/0, do not fit it");
    }
    t->integer_count = counts[0];
    t->float_count = counts[1];
    t->numbers = bake_alloc(counts[0] + counts[1] + 1, sizeof *t->numbers, err);
    for (size_t i = 0; t->numbers && i < counts[0] + counts[1]; i++) {
        at = bake_read_decimal(&t->numbers[i], skip_blanks(at));
        if (!at || !(t->numbers[i] >= 0) ||
            (i < counts[0] && t->numbers[i] != floor(t->numbers[i]))) {
            return BAKE_FAIL(err, DAMAGED,
                             "value %zu of %zu is missing, negative or not a%s number", i + 1,
                             counts[0] + counts[1], i < counts[0] ? " whole" : "");
        }
    }
    t->rest = skip_blanks(at);
    return t->numbers != NULL;
}

/* Appends creases on edges if `ends` is 2, and sharp vertices if it is 1. As in OpenSubdiv's own
 * reader, there may be one sharpness for all, one for each crease, or one for each index. */
static bool add_creases(bake_polygons *p, const tag *t, size_t ends, bake_error *err) {
    const size_t vertex_count = p->positions.size / sizeof(vec3);
    const size_t count = t->integer_count / ends;
    const size_t stride = t->float_count == 1 ? 0 : (t->float_count == count ? 1 : ends);
    if (count == 0 || t->integer_count % ends || t->float_count <= (count - 1) * stride) {
        return BAKE_FAIL(err, DAMAGED, "it needs %s, and one sharpness or one for each",
                         ends == 2 ? "pairs of vertices" : "vertices");
    }
    for (size_t i = 0; i < count; i++) {
        const double a = t->numbers[i * ends];
        const double b = t->numbers[i * ends + ends - 1];
        if (fmax(a, b) >= (double)vertex_count || (ends == 2 && a == b)) {
            return BAKE_FAIL(err, DAMAGED, "vertex %.0f is %s; tags count from 0", fmax(a, b),
                             a == b && ends == 2 ? "both its ends" : "past the last");
        }
        const bake_crease crease = {{(uint32_t)a, (uint32_t)b},
                                    (float)fmin(t->numbers[t->integer_count + i * stride], 1e9)};
        bake_bytes_add(&p->creases, &crease, sizeof crease);
    }
    return true;
}

static int compare_indices(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

/* A hole counts the file's faces, so it is looked up among those that were kept. */
static bool add_holes(bake_polygons *p, const tag *t, bake_error *err) {
    const uint32_t *faces = (const void *)p->file_faces.data;
    for (size_t i = 0; i < t->integer_count; i++) {
        const uint32_t wanted = (uint32_t)fmin(t->numbers[i], UINT32_MAX);
        const uint32_t *face = bsearch(&wanted, faces, p->file_faces.size / sizeof *faces,
                                       sizeof *faces, compare_indices);
        if (!face) {
            return BAKE_FAIL(err, DAMAGED, "there is no face %.0f; tags count from 0",
                             t->numbers[i]);
        }
        bake_bytes_add_u32(&p->holes, (uint32_t)(face - faces));
    }
    return true;
}

/* Translates a tag's one integer through `choices`, where -1 marks a rule that libbake lacks.
 * Returns false, and leaves *choice alone, for such a rule or a value out of range. */
static bool choose(int *choice, const tag *t, const int *choices, size_t count) {
    const int chosen = t->integer_count == 1 && t->numbers[0] < (double)count
                           ? choices[(size_t)t->numbers[0]]
                           : -1;
    *choice = chosen < 0 ? *choice : chosen;
    return chosen >= 0;
}

/* Applies a tag that picks a rule, and returns whether libbake does what it asks. The arrays are in
 * the order of OpenSubdiv's values. */
static bool is_honoured(bake_polygons *p, const tag *t) {
    const int borders[] = {-1, BAKE_BORDER_EDGE_AND_CORNER, BAKE_BORDER_EDGE_ONLY};
    const int linears[] = {BAKE_UV_LINEAR_NONE,    BAKE_UV_LINEAR_CORNERS, -1, -1,
                           BAKE_UV_LINEAR_BORDERS, BAKE_UV_LINEAR_ALL};
    if (strcmp(t->name.text, "interpolateboundary") == 0) {
        return choose(&p->border, t, borders, BAKE_COUNT_OF(borders));
    }
    if (strcmp(t->name.text, "facevaryinginterpolateboundary") == 0) {
        return choose(&p->uv_linear, t, linears, BAKE_COUNT_OF(linears));
    }
    return strcmp(t->rest, "normal") == 0 || strcmp(t->rest, "catmark") == 0;
}

/* A bad crease, corner or hole is an error. Any other tag that cannot be followed is recorded in
 * p->ignored, for a warning. */
static bool add_tag(bake_polygons *p, tag *t, const bake_obj_tag *line, bake_error *err) {
    const bool is_crease = strcmp(t->name.text, "crease") == 0;
    const bool is_corner = strcmp(t->name.text, "corner") == 0;
    const bool is_parsed = parse(t, skip_blanks(line->text + strcspn(line->text, " \t")), err);
    if (is_crease || is_corner) {
        return is_parsed && add_creases(p, t, is_crease ? 2 : 1, err);
    }
    if (strcmp(t->name.text, "hole") == 0) {
        return is_parsed && add_holes(p, t, err);
    }
    if (!is_parsed && bake_lacks_memory(err)) {
        return false;
    }
    if (!(is_parsed && is_honoured(p, t)) && !p->ignored.message[0]) {
        bake_error_set(&p->ignored, BAKE_ERROR_UNSUPPORTED, "line %zu: ignored 't %s'",
                       line->line_number, bake_label_from(line->text, 60).text);
    }
    return true;
}

bool bake_polygons_add_tags(bake_polygons *polygons, const bake_obj *obj, bake_error *err) {
    const bake_obj_tag *lines = (const void *)obj->tags.data;
    bool ok = true;
    for (size_t i = 0; ok && i < obj->tags.size / sizeof *lines; i++) {
        tag t = {bake_label_from(lines[i].text, strcspn(lines[i].text, " \t"))};
        ok =
            add_tag(polygons, &t, &lines[i], err) ||
            BAKE_REWORD(err, "line %zu: t %s: %s", lines[i].line_number, t.name.text, err->message);
        free(t.numbers);
    }
    return ok;
}
