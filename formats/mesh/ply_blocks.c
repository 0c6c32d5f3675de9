/* Reading the usual kind of binary PLY on all threads: vertices of one size, and faces that have
 * one list. Each thread reads a block of items from the file and decodes it into its place.
 *
 * Where a block of faces starts depends on the sizes of all the faces before it. The first guess is
 * that every face is like the first. If each block then ends just where the next was taken to
 * start, the guess was right; otherwise one thread skims the faces for their sizes. */
#include "formats/mesh/ply.h"

#include "core/mesh.h"
#include "core/parallel.h"
#include "formats/io/text.h"
#include "formats/mesh/ply_header.h"

#include <stdlib.h>

enum { BLOCK_ITEMS = 4096, HEADER_BYTES = 1 << 16, SKIM_BYTES = 1 << 18 };

/* A property, and where it is in its item. */
typedef struct field {
    const ply_type *type;
    size_t offset;
} field;

typedef struct block_reader {
    bake_obj *obj;
    const bake_source *source;
    bool is_big_endian;
    size_t vertex_start, vertex_size;
    field fields[BAKE_OBJ_ATTRIBUTES][3];
    /* `face_size` is the bytes of a face apart from its indices, which follow `count`. */
    size_t face_count, face_size;
    field count;
    const ply_type *index_type;
    /* Where each block of faces starts in the file, and where the last one ends. */
    size_t *starts;
    size_t block_count;
    /* The bytes of the elements that follow the faces. */
    size_t tail_size;
} block_reader;

/* Returns the bytes of an item, without the values of its lists. */
static size_t fixed_size(const ply_element *e, size_t property_count) {
    size_t size = 0;
    for (const ply_property *p = e->properties; p < e->properties + property_count; p++) {
        size += (p->count_type ? p->count_type : p->type)->size;
    }
    return size;
}

/* Returns whether the element has a property of each name. */
static bool find_fields(field *fields, const ply_element *e, const char *const *names,
                        size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t matches = 0;
        for (size_t p = 0; p < e->property_count; p++) {
            if (strcmp(e->properties[p].name, names[i]) == 0) {
                fields[i] = (field){e->properties[p].type, fixed_size(e, p)};
                matches++;
            }
        }
        if (!matches) {
            return false;
        }
    }
    return true;
}

static bool repeats_a_name(const ply_element *e) {
    for (size_t i = 0; i < e->property_count; i++) {
        for (size_t k = 0; k < i; k++) {
            if (strcmp(e->properties[i].name, e->properties[k].name) == 0) {
                return true;
            }
        }
    }
    return false;
}

static bool plan_vertices(block_reader *r, const ply_element *e) {
    size_t *counts = r->obj->counts;
    r->vertex_size = fixed_size(e, e->property_count);
    counts[BAKE_OBJ_POSITION] = e->count;
    for (size_t i = 0; !counts[BAKE_OBJ_UV] && i < PLY_UV_NAMINGS; i++) {
        counts[BAKE_OBJ_UV] =
            find_fields(r->fields[BAKE_OBJ_UV], e, bake_ply_uv_names[i], 2) ? e->count : 0;
    }
    if (find_fields(r->fields[BAKE_OBJ_NORMAL], e, (const char *const[]){"nx", "ny", "nz"}, 3)) {
        counts[BAKE_OBJ_NORMAL] = e->count;
    }
    return e->count && e->property_count < BAKE_MAX_CHANNELS && !repeats_a_name(e) &&
           find_fields(r->fields[BAKE_OBJ_POSITION], e, (const char *const[]){"x", "y", "z"}, 3);
}

/* Returns whether the file is of the usual kind, and sets `face_start` if it is. */
static bool plan(block_reader *r, size_t *face_start, const ply_header *header) {
    size_t offset = header->size;
    for (const ply_element *e = header->elements; e < header->elements + header->element_count;
         e++) {
        for (size_t i = 0; i < e->property_count; i++) {
            const ply_property *p = &e->properties[i];
            if (!p->count_type) {
                continue;
            }
            if (p->use != PLY_CORNERS || r->index_type || !r->vertex_size) {
                return false;
            }
            r->count = (field){p->count_type, fixed_size(e, i)};
            r->index_type = p->type;
            r->face_count = e->count;
            r->face_size = fixed_size(e, e->property_count);
            *face_start = offset;
        }
        if (!r->vertex_start && strcmp(e->name, "vertex") == 0) {
            r->vertex_start = offset;
            if (r->index_type || !plan_vertices(r, e)) {
                return false;
            }
        }
        r->obj->skipped_count += strcmp(e->name, "edge") == 0 ? e->count : 0;
        offset += e->count * fixed_size(e, e->property_count);
    }
    r->tail_size = offset - *face_start - r->face_count * r->face_size;
    r->is_big_endian = header->encoding == PLY_BIG;
    return header->encoding != PLY_TEXT && r->face_count && offset <= r->source->size;
}

/* The tasks below fail without a message on anything odd, as the general decoder then takes over.
 */
static bool read_vertex_block(void *context, size_t block, bake_error *err) {
    const block_reader *r = context;
    const size_t first = block * BLOCK_ITEMS;
    const size_t count = BAKE_MIN(r->obj->counts[BAKE_OBJ_POSITION] - first, BLOCK_ITEMS);
    bake_bytes bytes = {0};
    bool ok = bake_source_read(&bytes, r->source, r->vertex_start + first * r->vertex_size,
                               count * r->vertex_size, err);
    for (size_t k = 0; ok && k < BAKE_OBJ_ATTRIBUTES; k++) {
        const size_t width = k == BAKE_OBJ_UV ? 2 : 3;
        void *out = r->obj->attributes[k].data;
        for (size_t axis = 0; r->obj->counts[k] && axis < width; axis++) {
            const ply_type type = *r->fields[k][axis].type;
            const uint8_t *at = bytes.data + r->fields[k][axis].offset;
            for (size_t v = first; v < first + count; v++, at += r->vertex_size) {
                const double value = bake_ply_number(at, &type, r->is_big_endian);
                if (k == BAKE_OBJ_POSITION) {
                    ((double *)out)[3 * v + axis] = type.size == 8 ? value : (double)(float)value;
                    ok &= fabs(value) <= BAKE_MAX_COORDINATE;
                } else {
                    ((float *)out)[width * v + axis] = (float)value;
                }
            }
        }
    }
    bake_bytes_free(&bytes);
    return ok;
}

/* Returns the corners of the face at `at`; or 0 if it has under 3, or the buffer lacks its size. */
BAKE_INLINE size_t corners_of(const block_reader *r, const bake_bytes *bytes, size_t at) {
    if (!bytes->data || at + r->face_size > bytes->size) {
        return 0;
    }
    const uint8_t *count = bytes->data + at + r->count.offset;
    if (r->count.type->size == 1 && *count <= INT8_MAX) {
        return *count >= 3 ? *count : 0;
    }
    const double value = bake_ply_number(count, r->count.type, r->is_big_endian);
    return value >= 3 && value <= UINT32_MAX ? (size_t)value : 0;
}

static size_t faces_before(const block_reader *r, size_t block) {
    return BAKE_MIN(block * BLOCK_ITEMS, r->face_count);
}

static size_t corners_before(const block_reader *r, size_t block) {
    return (r->starts[block] - r->starts[0] - faces_before(r, block) * r->face_size) /
           r->index_type->size;
}

/* Writes a face's indices, counting from 1, and returns whether they are in range. */
BAKE_INLINE bool read_indices(uint32_t *out, const block_reader *r, const uint8_t *at,
                              size_t count) {
    const size_t vertex_count = r->obj->counts[BAKE_OBJ_POSITION];
    const ply_type *type = r->index_type;
    bool ok = true;
    if (type->size == sizeof *out && type->family != PLY_FLOATING && !r->is_big_endian) {
        for (size_t i = 0; i < count; i++) {
            uint32_t index = 0;
            memcpy(&index, at + i * sizeof index, sizeof index);
            ok &= index < BAKE_MIN(vertex_count, INT32_MAX);
            out[i] = index + 1;
        }
        return ok;
    }
    for (size_t i = 0; ok && i < count; i++) {
        const double index = bake_ply_number(at + i * type->size, type, r->is_big_endian);
        ok = index >= 0 && index < (double)vertex_count;
        out[i] = ok ? (uint32_t)index + 1 : 0;
    }
    return ok;
}

static bool read_face_block(void *context, size_t block, bake_error *err) {
    const block_reader *r = context;
    uint32_t *sizes = (void *)r->obj->face_sizes.data;
    uint32_t *indices = (void *)r->obj->indices[BAKE_OBJ_POSITION].data;
    size_t corner = corners_before(r, block);
    const size_t corner_end = corners_before(r, block + 1);
    bake_bytes bytes = {0};
    bool ok = bake_source_read(&bytes, r->source, r->starts[block],
                               r->starts[block + 1] - r->starts[block], err);
    for (size_t f = faces_before(r, block), at = 0; ok && f < faces_before(r, block + 1); f++) {
        const size_t count = corners_of(r, &bytes, at);
        ok = count && count <= corner_end - corner &&
             read_indices(indices + corner, r,
                          bytes.data + at + r->count.offset + r->count.type->size, count);
        sizes[f] = (uint32_t)count;
        corner += count;
        at += r->face_size + count * r->index_type->size;
    }
    bake_bytes_free(&bytes);
    return ok && corner == corner_end;
}

/* Fills `starts` from the sizes of the first `known` faces, taking the rest to be like the last of
 * those. Returns whether the file has room for them all. */
static bool place_blocks(const block_reader *r, size_t known, bake_error *err) {
    bake_bytes window = {0};
    size_t window_start = 0;
    size_t at = r->starts[0];
    size_t size = 0;
    bool ok = true;
    for (size_t f = 0; ok && f < known; f++) {
        if (at + r->face_size > window_start + window.size) {
            window_start = at;
            ok = bake_source_read(&window, r->source, at, known == 1 ? r->face_size : SKIM_BYTES,
                                  err);
        }
        const size_t count = ok ? corners_of(r, &window, at - window_start) : 0;
        size = r->face_size + count * r->index_type->size;
        at += size;
        ok = count && at <= r->source->size;
        r->starts[f / BLOCK_ITEMS + 1] = at;
    }
    bake_bytes_free(&window);
    ok = ok && size && r->face_count - known <= (r->source->size - at) / size;
    for (size_t block = known / BLOCK_ITEMS + 1; ok && block <= r->block_count; block++) {
        r->starts[block] = at + (faces_before(r, block) - known) * size;
    }
    return ok && r->starts[r->block_count] + r->tail_size <= r->source->size;
}

static bool resize(bake_bytes *bytes, size_t size, bake_error *err) {
    bake_bytes_cut(bytes, 0);
    return bake_bytes_extend(bytes, size) || BAKE_FAIL_MEMORY(err);
}

static bool read_faces(block_reader *r, size_t known, const bake_run *run, bake_error *err) {
    return place_blocks(r, known, err) &&
           resize(&r->obj->face_sizes, r->face_count * sizeof(uint32_t), err) &&
           resize(&r->obj->indices[BAKE_OBJ_POSITION],
                  corners_before(r, r->block_count) * sizeof(uint32_t), err) &&
           bake_parallel_try(run, r->block_count, read_face_block, r, err);
}

static bool read_body(block_reader *r, size_t face_start, const bake_run *run, bake_error *err) {
    bake_obj *obj = r->obj;
    r->block_count = bake_range_count(r->face_count, BLOCK_ITEMS);
    r->starts = bake_alloc(r->block_count + 1, sizeof *r->starts, err);
    if (!r->starts) {
        return false;
    }
    r->starts[0] = face_start;
    bool ok = read_faces(r, 1, run, err) ||
              (!bake_lacks_memory(err) && read_faces(r, r->face_count, run, err));
    free(r->starts);
    for (size_t k = 0; ok && k < BAKE_OBJ_ATTRIBUTES; k++) {
        ok = resize(&obj->attributes[k], obj->counts[k] * bake_obj_attribute_size(k), err);
        obj->follows_positions[k] = obj->counts[k] > 0;
    }
    const bake_obj_run faces = {
        "", "", "", r->face_count, bake_obj_corner_count(obj), obj->counts[BAKE_OBJ_UV] > 0};
    bake_bytes_add(&obj->runs, &faces, sizeof faces);
    return bake_bytes_check(&obj->runs, err) && ok &&
           bake_parallel_try(run, bake_range_count(obj->counts[BAKE_OBJ_POSITION], BLOCK_ITEMS),
                             read_vertex_block, r, err);
}

bool bake_ply_read_blocks(bake_obj *obj, bool *is_read, const bake_source *source,
                          const bake_run *run, bake_error *err) {
    *obj = (bake_obj){0};
    bake_bytes start = {0};
    bake_error cause = {{0}};
    bake_label label;
    ply_header header;
    block_reader r = {obj, source};
    size_t face_start = 0;
    *is_read = bake_source_read(&start, source, 0, HEADER_BYTES, &cause) && bake_is_ply(&start) &&
               !bake_text_is_wide(&start) &&
               bake_ply_header_read(&header, &label, &start, &cause) &&
               plan(&r, &face_start, &header);
    bake_bytes_free(&start);
    const bake_run threads = bake_run_for(run, r.face_count);
    *is_read = *is_read && read_body(&r, face_start, &threads, &cause);
    if (!*is_read) {
        bake_obj_free(obj);
    }
    return !bake_lacks_memory(&cause) || BAKE_FAIL(err, NO_MEMORY, "%s", cause.message);
}
