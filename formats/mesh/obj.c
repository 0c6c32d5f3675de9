/* Parsing an OBJ on all threads. The text is cut at line ends into pieces (see obj_piece.h), and
 * read in waves of a few pieces for each thread, so that little of it is ever in memory. Between a
 * wave's two passes, one thread adds up its counts and makes room. After them it follows the few
 * lines that name things. */
#include "formats/mesh/obj.h"

#include "core/error.h"
#include "core/parallel.h"
#include "formats/io/text.h"
#include "formats/mesh/obj_piece.h"

#include <stdlib.h>
#include <string.h>

enum { PIECES_PER_THREAD = 16, MAX_WAVE = 512, PROBE_SIZE = 512 };

typedef struct obj_reader {
    bake_obj *obj;
    const bake_source *source;
    bake_run threads;
    /* The current wave: its pieces, where each starts in the file, and where the last one ends. */
    bake_obj_piece *pieces;
    size_t piece_count;
    size_t starts[MAX_WAVE + 1];
    bake_obj_totals totals;
    /* A face may come before its vertices, so the highest indices are checked at the end. */
    bake_obj_highest highest[BAKE_OBJ_ATTRIBUTES];
    /* The run that is not yet stored, and the faces and corners before it. */
    bake_obj_run run;
    size_t run_face, run_corner;
} obj_reader;

/* Moves `offset` on to a place where the text can be cut, or to its end. That is after a line which
 * no backslash continues, and before two ASCII characters, so that no piece but the first can seem
 * to start with a byte-order mark or to be UTF-16. */
static bool find_cut(size_t *offset, bake_bytes *probe, const bake_source *source,
                     bake_error *err) {
    for (uint8_t last = '\\'; *offset + 2 < source->size;) {
        if (!bake_source_read(probe, source, *offset, PROBE_SIZE, err)) {
            return false;
        }
        for (const uint8_t *at = probe->data; at + 2 < probe->data + probe->size; at++) {
            const bool ends_line = *at == '\n' || (*at == '\r' && at[1] != '\n');
            ++*offset;
            if (ends_line && last != '\\' && at[1] && at[2] && (at[1] | at[2]) < 0x80) {
                return true;
            }
            last = *at > ' ' ? *at : last;
        }
    }
    *offset = source->size;
    return true;
}

/* Cuts the wave that follows the current one. UTF-16 is left in one piece. */
static bool cut_wave(obj_reader *r, size_t most_pieces, size_t piece_size, bake_error *err) {
    bake_bytes probe = {0};
    size_t offset = r->starts[0] = r->starts[r->piece_count];
    bool ok = bake_source_read(&probe, r->source, offset, 2, err);
    const size_t step = bake_text_is_wide(&probe) ? r->source->size : piece_size;
    for (r->piece_count = 0; ok && r->piece_count < most_pieces && offset < r->source->size;) {
        offset += BAKE_MIN(step, r->source->size - offset);
        ok = find_cut(&offset, &probe, r->source, err);
        r->starts[++r->piece_count] = offset;
    }
    bake_bytes_free(&probe);
    return ok;
}

static bool survey_piece(void *context, size_t i, bake_error *err) {
    const obj_reader *r = context;
    bake_obj_piece *piece = &r->pieces[i];
    return bake_source_read(&piece->text, r->source, r->starts[i], r->starts[i + 1] - r->starts[i],
                            err) &&
           bake_text_tidy(&piece->text, err) && bake_obj_piece_survey(piece, err);
}

static bool parse_piece(void *context, size_t i, bake_error *err) {
    const obj_reader *r = context;
    return bake_obj_piece_parse(&r->pieces[i], r->obj, err);
}

static void lengthen(bake_bytes *bytes, size_t size) {
    (void)bake_bytes_extend(bytes, size - bytes->size);
}

/* Tells each piece what lies before it, and makes room for the wave. */
static bool place_pieces(obj_reader *r, bake_error *err) {
    bake_obj *obj = r->obj;
    const size_t old_index_size = r->totals.corners * sizeof(uint32_t);
    size_t list_count = 0;
    for (bake_obj_piece *piece = r->pieces; piece < r->pieces + r->piece_count; piece++) {
        piece->before = r->totals;
        r->totals.lines += piece->own.lines;
        r->totals.faces += piece->own.faces;
        r->totals.corners += piece->own.corners;
        for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
            obj->counts[k] = r->totals.attributes[k] += piece->own.attributes[k];
        }
        list_count = BAKE_MAX(list_count, piece->list_count);
    }
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
        lengthen(&obj->attributes[k], obj->counts[k] * bake_obj_attribute_size(k));
        const bool is_new = !obj->indices[k].data;
        if (!is_new || k < list_count) {
            lengthen(&obj->indices[k], r->totals.corners * sizeof(uint32_t));
        }
        if (is_new && obj->indices[k].data) {
            memset(obj->indices[k].data, 0, old_index_size);
        }
    }
    lengthen(&obj->face_sizes, r->totals.faces * sizeof(uint32_t));
    return bake_obj_check_memory(obj, err);
}

/* Stores the run that ends before this face and corner, unless it is empty. */
static void end_run(obj_reader *r, size_t face, size_t corner) {
    r->run.face_count = face - r->run_face;
    r->run.corner_count = corner - r->run_corner;
    if (r->run.face_count) {
        bake_bytes_add(&r->obj->runs, &r->run, sizeof r->run);
    }
    r->run_face = face;
    r->run_corner = corner;
}

/* Returns a copy of what follows the keyword, which `obj` owns; or NULL if the line has another. A
 * lack of memory is left for bake_obj_check_memory to find. */
static const char *keep_after(bake_obj *obj, const char *line, const char *keyword) {
    const char *text = bake_obj_after(line, keyword);
    if (!text) {
        return NULL;
    }
    char *copy = bake_copy_text(text, NULL);
    obj->texts.failed |= !copy;
    bake_bytes_add(&obj->texts, (const void *)&copy, sizeof copy);
    if (obj->texts.failed) {
        free(copy);
        return "";
    }
    return copy;
}

/* Follows a line that is neither a vertex nor a whole face. Unknown keywords are ignored. */
static void follow_line(obj_reader *r, const bake_obj_event *event) {
    bake_obj *obj = r->obj;
    const char *line = event->line;
    const char *object = keep_after(obj, line, "o");
    const char *group = object ? "" : keep_after(obj, line, "g");
    const char *material = keep_after(obj, line, "usemtl");
    if (group || material) {
        end_run(r, event->faces, event->corners);
        r->run.object = object ? object : r->run.object;
        r->run.group = group ? group : r->run.group;
        r->run.material = material ? material : r->run.material;
    }
    const char *libraries = keep_after(obj, line, "mtllib");
    if (libraries) {
        bake_bytes_add(&obj->libraries, (const void *)&libraries, sizeof libraries);
    }
    const bake_obj_tag tag = {keep_after(obj, line, "t"), event->line_number};
    if (tag.text) {
        bake_bytes_add(&obj->tags, &tag, sizeof tag);
    }
    if (bake_obj_after(line, "f")) {
        bake_bytes_add_u32(&obj->short_faces, (uint32_t)event->faces);
    }
    const char *const skipped[] = {"f", "l", "p", "curv", "surf"};
    for (size_t i = 0; i < BAKE_COUNT_OF(skipped); i++) {
        obj->skipped_count += bake_obj_after(line, skipped[i]) != NULL;
    }
}

static void follow_piece(obj_reader *r, const bake_obj_piece *piece) {
    const bake_obj_event *events = (const void *)piece->events.data;
    for (size_t i = 0; i < piece->events.size / sizeof *events; i++) {
        if (events[i].line) {
            follow_line(r, &events[i]);
        } else if (events[i].has_uvs != r->run.has_uvs) {
            end_run(r, events[i].faces, events[i].corners);
            r->run.has_uvs = events[i].has_uvs;
        }
    }
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
        if (piece->highest[k].index > r->highest[k].index) {
            r->highest[k] = piece->highest[k];
        }
    }
}

/* After a bad line the rest of the file is still surveyed, since a file that is not text at all
 * must be refused as that, wherever the waves happen to end. */
static bool read_waves(obj_reader *r, size_t most_pieces, size_t piece_size, bake_error *err) {
    bool ok = true;
    while (r->starts[r->piece_count] < r->source->size && (ok || !bake_lacks_memory(err))) {
        if (!cut_wave(r, most_pieces, piece_size, err) ||
            !bake_parallel_try(&r->threads, r->piece_count, survey_piece, r, err)) {
            return false;
        }
        ok = ok && place_pieces(r, err) &&
             bake_parallel_try(&r->threads, r->piece_count, parse_piece, r, err);
        for (size_t i = 0; ok && i < r->piece_count; i++) {
            follow_piece(r, &r->pieces[i]);
        }
    }
    return ok;
}

/* Fails if a face used an index past the end of its list. */
static bool check_highest(const obj_reader *r, bake_error *err) {
    const char *const keywords[BAKE_OBJ_ATTRIBUTES] = {"v", "vt", "vn"};
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
        if (r->highest[k].index > r->obj->counts[k]) {
            return BAKE_FAIL(
                err, DAMAGED, "line %zu: a face uses %s number %u, but the file has %zu",
                r->highest[k].line_number, keywords[k], r->highest[k].index, r->obj->counts[k]);
        }
    }
    return true;
}

bool bake_obj_parse(bake_obj *obj, const bake_source *source, size_t piece_size,
                    const bake_run *run, bake_error *err) {
    *obj = (bake_obj){0};
    obj_reader r = {obj, source, bake_run_for(run, source->size), .run = {"", "", ""}};
    const size_t wanted = (size_t)PIECES_PER_THREAD * bake_thread_count(&r.threads);
    const size_t most_pieces = BAKE_MIN(wanted, MAX_WAVE);
    r.pieces = bake_alloc(most_pieces, sizeof *r.pieces, err);
    const bool ok = r.pieces && read_waves(&r, most_pieces, piece_size, err);
    for (size_t i = 0; r.pieces && i < most_pieces; i++) {
        bake_obj_piece_free(&r.pieces[i]);
    }
    free(r.pieces);
    end_run(&r, r.totals.faces, r.totals.corners);
    return ok && check_highest(&r, err) && bake_obj_check_memory(obj, err);
}

bool bake_obj_check_memory(const bake_obj *obj, bake_error *err) {
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
        if (!bake_bytes_check(&obj->attributes[k], err) ||
            !bake_bytes_check(&obj->indices[k], err)) {
            return false;
        }
    }
    return bake_bytes_check(&obj->texts, err) && bake_bytes_check(&obj->face_sizes, err) &&
           bake_bytes_check(&obj->runs, err) && bake_bytes_check(&obj->libraries, err) &&
           bake_bytes_check(&obj->tags, err) && bake_bytes_check(&obj->short_faces, err);
}

void bake_obj_free(bake_obj *obj) {
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
        bake_bytes_free(&obj->attributes[k]);
        bake_bytes_free(&obj->indices[k]);
    }
    char *const *texts = (const void *)obj->texts.data;
    for (size_t i = 0; i < obj->texts.size / sizeof *texts; i++) {
        free(texts[i]);
    }
    bake_bytes_free(&obj->texts);
    bake_bytes_free(&obj->face_sizes);
    bake_bytes_free(&obj->runs);
    bake_bytes_free(&obj->libraries);
    bake_bytes_free(&obj->tags);
    bake_bytes_free(&obj->short_faces);
}
