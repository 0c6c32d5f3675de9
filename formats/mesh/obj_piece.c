/* The grammar of an OBJ's vertices and faces. */
#include "formats/mesh/obj_piece.h"

#include "core/error.h"
#include "core/mesh.h"
#include "formats/io/label.h"
#include "formats/io/number.h"

#include <string.h>

/* The kinds of line, after those of the three attributes. */
enum { FACE = BAKE_OBJ_ATTRIBUTES, OTHER };

typedef struct obj_line {
    const char *text;
    /* Within the piece. Of lines that are joined, it is the last one's. */
    uint32_t number;
    /* For a face, its words. */
    uint32_t corner_count;
} obj_line;

typedef struct obj_parser {
    bake_obj_piece *piece;
    const bake_obj *obj;
    /* What the file holds before the current line; `lines` is that line's number. */
    bake_obj_totals at;
    bool had_uvs;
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

/* Stores the numbers of a "v", "vt" or "vn" line. A UV may lack its v. What follows the numbers, a
 * weight or a colour, is ignored. */
static bool read_attribute(obj_parser *p, size_t attribute, const char *at, bake_error *err) {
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
    void *out = p->obj->attributes[attribute].data +
                p->at.attributes[attribute]++ * bake_obj_attribute_size(attribute);
    if (attribute == BAKE_OBJ_POSITION) {
        memcpy(out, values, sizeof values);
    }
    for (size_t i = 0; attribute != BAKE_OBJ_POSITION && i < count; i++) {
        ((float *)out)[i] = (float)values[i];
    }
    return true;
}

/* Reads v, v/vt, v//vn or v/vt/vn, and returns where it ends; or NULL. A negative index counts back
 * from the latest entry. */
static const char *read_corner(uint32_t corner[BAKE_OBJ_ATTRIBUTES], obj_parser *p,
                               const char *at) {
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES && (k == 0 || *at == '/'); k++) {
        at += k > 0;
        const bool from_end = *at == '-';
        const size_t count = p->at.attributes[k];
        uint64_t index = 0;
        for (at += from_end || *at == '+'; *at >= '0' && *at <= '9' && index <= UINT32_MAX; at++) {
            index = 10 * index + (uint64_t)(*at - '0');
        }
        if (index > (from_end ? count : UINT32_MAX) || (from_end && index == 0)) {
            return NULL;
        }
        corner[k] = (uint32_t)(from_end ? count + 1 - index : index);
        if (corner[k] > p->piece->highest[k].index) {
            p->piece->highest[k] = (bake_obj_highest){corner[k], p->at.lines};
        }
    }
    return corner[BAKE_OBJ_POSITION] && ends_word(*at) ? at : NULL;
}

static void add_event(const obj_parser *p, const char *line, bool has_uvs) {
    const bake_obj_event event = {line, has_uvs, p->at.lines, p->at.faces, p->at.corners};
    bake_bytes_add(&p->piece->events, &event, sizeof event);
}

static bool read_face(obj_parser *p, const obj_line *line, bake_error *err) {
    const bool is_whole = line->corner_count >= 3;
    const char *at = line->text + 1;
    bool has_uvs = true;
    for (size_t i = 0; i < line->corner_count; i++) {
        uint32_t corner[BAKE_OBJ_ATTRIBUTES] = {0};
        at = skip_blanks(at);
        const char *end = read_corner(corner, p, at);
        if (!end) {
            return refuse_word(at, "a corner with indices in range", err);
        }
        has_uvs = has_uvs && corner[BAKE_OBJ_UV];
        for (size_t k = 0; is_whole && k < BAKE_OBJ_ATTRIBUTES && p->obj->indices[k].data; k++) {
            ((uint32_t *)(void *)p->obj->indices[k].data)[p->at.corners + i] = corner[k];
        }
        at = end;
    }
    if (!is_whole) {
        add_event(p, line->text, false);
        return true;
    }
    if (has_uvs != p->had_uvs || p->at.faces == p->piece->before.faces) {
        add_event(p, NULL, has_uvs);
    }
    p->had_uvs = has_uvs;
    ((uint32_t *)(void *)p->obj->face_sizes.data)[p->at.faces++] = line->corner_count;
    p->at.corners += line->corner_count;
    return true;
}

const char *bake_obj_after(const char *line, const char *keyword) {
    for (; *keyword && *line == *keyword; keyword++) {
        line++;
    }
    return !*keyword && ends_word(*line) ? skip_blanks(line) : NULL;
}

static size_t kind_of(const char *line) {
    if (line[0] == 'v' && (line[1] == 't' || line[1] == 'n') && ends_word(line[2])) {
        return line[1] == 't' ? BAKE_OBJ_UV : BAKE_OBJ_NORMAL;
    }
    if ((line[0] == 'v' || line[0] == 'f') && ends_word(line[1])) {
        return line[0] == 'v' ? BAKE_OBJ_POSITION : FACE;
    }
    return OTHER;
}

bool bake_obj_piece_parse(bake_obj_piece *piece, const bake_obj *obj, bake_error *err) {
    obj_parser p = {piece, obj, piece->before};
    const obj_line *lines = (const void *)piece->lines.data;
    bake_bytes_cut(&piece->events, 0);
    memset(piece->highest, 0, sizeof piece->highest);
    for (size_t i = 0; i < piece->lines.size / sizeof *lines; i++) {
        const char *text = lines[i].text;
        const size_t kind = kind_of(text);
        p.at.lines = piece->before.lines + lines[i].number;
        bool ok = true;
        if (kind == OTHER) {
            add_event(&p, text, false);
        } else if (kind == FACE) {
            ok = read_face(&p, &lines[i], err);
        } else {
            ok = read_attribute(&p, kind, text + (kind == BAKE_OBJ_POSITION ? 1 : 2), err);
        }
        if (!ok) {
            return BAKE_REWORD(err, "line %zu: %s", p.at.lines, err->message);
        }
    }
    return bake_bytes_check(&piece->events, err);
}

/* Makes one string of a line and those that a backslash joins to it, and returns the next line.
 * A comment that ends in a backslash is likelier to hold a folder's name than to go on; and
 * after a byte beyond ASCII it is half of a Japanese or Chinese character. */
static char *cut_line(size_t *line_number, char *line) {
    for (char *at = line;; ++*line_number) {
        char *newline = strchr(at, '\n');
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

/* Returns the number of words after a face's keyword, and raises `list_count` to the most lists
 * that one of them indexes. */
static uint32_t count_corners(size_t *list_count, const char *line) {
    uint32_t count = 0;
    unsigned slashes = 0;
    unsigned most_slashes = 0;
    bool was_blank = false;
    for (const char *at = line + 1; *at && *at != '#'; at++) {
        const bool blank = (*at == ' ') | (*at == '\t');
        count += was_blank & !blank;
        slashes = (slashes + (*at == '/')) * !blank;
        most_slashes = BAKE_MAX(most_slashes, slashes);
        was_blank = blank;
    }
    *list_count = BAKE_MAX(*list_count, BAKE_MIN(most_slashes + 1, BAKE_OBJ_ATTRIBUTES));
    return count;
}

bool bake_obj_piece_survey(bake_obj_piece *piece, bake_error *err) {
    bake_obj_totals own = {0};
    piece->list_count = 1;
    bake_bytes_cut(&piece->lines, 0);
    for (char *text = (char *)piece->text.data, *next = NULL; *text; text = next) {
        own.lines++;
        next = cut_line(&own.lines, text);
        if (!*text || *text == '#') {
            continue;
        }
        const size_t kind = kind_of(text);
        const uint32_t corner_count = kind == FACE ? count_corners(&piece->list_count, text) : 0;
        if (kind < BAKE_OBJ_ATTRIBUTES) {
            own.attributes[kind]++;
        } else if (corner_count >= 3) {
            own.faces++;
            own.corners += corner_count;
        }
        obj_line *line = (void *)bake_bytes_extend(&piece->lines, sizeof *line);
        if (!line) {
            return BAKE_FAIL_MEMORY(err);
        }
        *line = (obj_line){text, (uint32_t)own.lines, corner_count};
    }
    piece->own = own;
    return true;
}

void bake_obj_piece_free(bake_obj_piece *piece) {
    bake_bytes_free(&piece->text);
    bake_bytes_free(&piece->lines);
    bake_bytes_free(&piece->events);
}
