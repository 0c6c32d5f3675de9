#include "formats/mesh/obj.h"

#include "core/error.h"
#include "core/mesh.h"
#include "formats/io/label.h"
#include "formats/io/number.h"
#include "formats/io/text.h"

#include <string.h>

static const char *const keywords[BAKE_OBJ_ATTRIBUTES] = {"v", "vt", "vn"};

typedef struct obj_parser {
    bake_obj *obj;
    size_t line_number;
    /* The faces since the last run was stored. */
    bake_obj_run run;
    /* A face may come before its vertices, so the highest indices are checked at the end. */
    uint32_t highest[BAKE_OBJ_ATTRIBUTES];
    size_t line_of_highest[BAKE_OBJ_ATTRIBUTES];
} obj_parser;

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static bool ends_word(char c) {
    return is_blank(c) || c == '\0' || c == '#';
}

static const char *skip_blanks(const char *at) {
    while (is_blank(*at)) {
        at++;
    }
    return at;
}

/* Fails, saying that the word at `at` is missing or is not what was `wanted`. */
static bool refuse_word(const char *at, const char *wanted, bake_error *err) {
    return ends_word(*at) ? BAKE_FAIL(err, DAMAGED, "%s is missing", wanted)
                          : BAKE_FAIL(err, DAMAGED, "'%s' is not %s",
                                      bake_label_from(at, strcspn(at, " \t")).text, wanted);
}

/* Appends the numbers of a "v", "vt" or "vn" line. A UV may lack its v. What follows the numbers, a
 * weight or a colour, is ignored. */
static bool read_attribute(bake_obj *obj, size_t attribute, const char *at, bake_error *err) {
    const size_t count = attribute == BAKE_OBJ_UV ? 2 : 3;
    double values[3] = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        at = skip_blanks(at);
        if (attribute == BAKE_OBJ_UV && i == 1 && ends_word(*at)) {
            break;
        }
        const char *end = bake_read_decimal(&values[i], at);
        if (!end || !ends_word(*end)) {
            return refuse_word(at, "a number", err);
        }
        if (attribute == BAKE_OBJ_POSITION && !bake_check_coordinate(values[i], err)) {
            return false;
        }
        at = end;
    }
    const float narrow[3] = {(float)values[0], (float)values[1], (float)values[2]};
    if (attribute == BAKE_OBJ_POSITION) {
        bake_bytes_add(&obj->attributes[attribute], values, sizeof values);
    } else {
        bake_bytes_add(&obj->attributes[attribute], narrow, count * sizeof *narrow);
    }
    obj->counts[attribute]++;
    return true;
}

/* Reads v, v/vt, v//vn or v/vt/vn, and returns where it ends; or NULL. A negative index counts back
 * from the latest entry. */
static const char *read_corner(bake_obj_corner *corner, obj_parser *p, const char *at) {
    *corner = (bake_obj_corner){{0}};
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES && (k == 0 || *at == '/'); k++) {
        at += k > 0;
        const bool from_end = *at == '-';
        uint64_t index = 0;
        for (at += from_end || *at == '+'; *at >= '0' && *at <= '9' && index <= UINT32_MAX; at++) {
            index = 10 * index + (uint64_t)(*at - '0');
        }
        if (index > (from_end ? p->obj->counts[k] : UINT32_MAX) || (from_end && index == 0)) {
            return NULL;
        }
        corner->index[k] = (uint32_t)(from_end ? p->obj->counts[k] + 1 - index : index);
        if (corner->index[k] > p->highest[k]) {
            p->highest[k] = corner->index[k];
            p->line_of_highest[k] = p->line_number;
        }
    }
    return corner->index[BAKE_OBJ_POSITION] && ends_word(*at) ? at : NULL;
}

static void end_run(obj_parser *p) {
    if (p->run.face_count) {
        bake_bytes_add(&p->obj->runs, &p->run, sizeof p->run);
    }
    p->run.face_count = 0;
}

static bool read_face(obj_parser *p, const char *at, bake_error *err) {
    const size_t start = p->obj->corners.size;
    uint32_t size = 0;
    bool has_uvs = true;
    for (at = skip_blanks(at); !ends_word(*at); size++) {
        bake_obj_corner corner;
        const char *end = read_corner(&corner, p, at);
        if (!end) {
            return refuse_word(at, "a corner with indices in range", err);
        }
        has_uvs = has_uvs && corner.index[BAKE_OBJ_UV];
        bake_bytes_add(&p->obj->corners, &corner, sizeof corner);
        at = skip_blanks(end);
    }
    if (size < 3) {
        bake_bytes_cut(&p->obj->corners, start);
        bake_bytes_add_u32(&p->obj->short_faces, (uint32_t)(p->obj->face_sizes.size / sizeof size));
        p->obj->skipped_count++;
        return true;
    }
    if (has_uvs != p->run.has_uvs) {
        end_run(p);
    }
    p->run.has_uvs = has_uvs;
    p->run.face_count++;
    bake_bytes_add_u32(&p->obj->face_sizes, size);
    return true;
}

/* Returns what follows the keyword, or NULL if the line has another. */
static const char *after(const char *line, const char *keyword) {
    for (; *keyword && *line == *keyword; keyword++) {
        line++;
    }
    return !*keyword && ends_word(*line) ? skip_blanks(line) : NULL;
}

/* Reads a line that is neither a vertex nor a face. Unknown keywords are ignored. */
static void read_other(obj_parser *p, const char *line) {
    if (after(line, "o")) {
        end_run(p);
        p->run.object = after(line, "o");
        p->run.group = "";
    } else if (after(line, "g")) {
        end_run(p);
        p->run.group = after(line, "g");
    } else if (after(line, "usemtl")) {
        end_run(p);
        p->run.material = after(line, "usemtl");
    } else if (after(line, "mtllib")) {
        const char *names = after(line, "mtllib");
        bake_bytes_add(&p->obj->libraries, (const void *)&names, sizeof names);
    } else if (after(line, "t")) {
        bake_bytes_add(&p->obj->tags, &(bake_obj_tag){after(line, "t"), p->line_number},
                       sizeof(bake_obj_tag));
    } else if (after(line, "l") || after(line, "p") || after(line, "curv") || after(line, "surf")) {
        p->obj->skipped_count++;
    }
}

static bool read_line(obj_parser *p, const char *line, bake_error *err) {
    if (after(line, "f")) {
        return read_face(p, line + 1, err);
    }
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
        const char *numbers = after(line, keywords[k]);
        if (numbers) {
            return read_attribute(p->obj, k, numbers, err);
        }
    }
    read_other(p, line);
    return true;
}

/* Makes one string of a line and those that a backslash joins to it, and returns the next line.
 * A comment that ends in a backslash is likelier to hold a folder's name than to go on; and
 * after a byte beyond ASCII it is half of a Japanese or Chinese character. */
static char *cut_line(obj_parser *p, char *line) {
    for (char *at = line;; p->line_number++) {
        char *newline = at + strcspn(at, "\n");
        char *end = newline;
        while (end > at && is_blank(end[-1])) {
            end--;
        }
        if (end == at || end[-1] != '\\' || (end - at > 1 && (uint8_t)end[-2] >= 0x80) ||
            !newline[1] || memchr(at, '#', (size_t)(end - at))) {
            *end = '\0';
            return newline + 1;
        }
        end[-1] = *newline = ' ';
        at = newline + 1;
    }
}

/* Fails if a face used an index past the end of its list, or memory ran out. */
static bool check_totals(const obj_parser *p, bake_error *err) {
    const bake_obj *obj = p->obj;
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
        if (p->highest[k] > obj->counts[k]) {
            return BAKE_FAIL(err, DAMAGED,
                             "line %zu: a face uses %s number %u, but the file has %zu",
                             p->line_of_highest[k], keywords[k], p->highest[k], obj->counts[k]);
        }
    }
    return bake_obj_check_memory(obj, err);
}

bool bake_obj_check_memory(const bake_obj *obj, bake_error *err) {
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
        if (!bake_bytes_check(&obj->attributes[k], err)) {
            return false;
        }
    }
    return bake_bytes_check(&obj->corners, err) && bake_bytes_check(&obj->face_sizes, err) &&
           bake_bytes_check(&obj->runs, err) && bake_bytes_check(&obj->libraries, err) &&
           bake_bytes_check(&obj->tags, err) && bake_bytes_check(&obj->short_faces, err);
}

bool bake_obj_parse(bake_obj *obj, bake_bytes *text, bake_error *err) {
    *obj = (bake_obj){0};
    if (!bake_text_tidy(text, err)) {
        return false;
    }
    obj_parser p = {.obj = obj, .run = {"", "", ""}};
    for (char *line = (char *)text->data; *line;) {
        p.line_number++;
        char *next = cut_line(&p, line);
        if (!read_line(&p, line, err)) {
            return BAKE_REWORD(err, "line %zu: %s", p.line_number, err->message);
        }
        line = next;
    }
    end_run(&p);
    return check_totals(&p, err);
}

void bake_obj_free(bake_obj *obj) {
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
        bake_bytes_free(&obj->attributes[k]);
    }
    bake_bytes_free(&obj->corners);
    bake_bytes_free(&obj->face_sizes);
    bake_bytes_free(&obj->runs);
    bake_bytes_free(&obj->libraries);
    bake_bytes_free(&obj->tags);
    bake_bytes_free(&obj->short_faces);
}
