#include "formats/baked/cage_file.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    VERSION = 1,
    /* The numbers in the header's `counts`. */
    COUNTS = 20,
    /* A file may lack the last section, the occlusion of later frames. */
    LEAST_SECTIONS = 37,
    SECTIONS = 38,
    /* Each section starts at a multiple of so many bytes. */
    ALIGNMENT = 64,
    /* The checksum covers the file from this byte on, which is all that follows the checksum. */
    CHECKED_FROM = 16
};

typedef struct header {
    char magic[8];
    uint32_t version, checksum;
    uint64_t size;
    double origin[3];
    uint32_t counts[COUNTS];
    uint32_t level, limit, linear_uvs, section_count;
    char label[256];
} header;

/* Where a section lies, in bytes. One for each section follows the header. */
typedef struct extent {
    uint64_t offset, size;
} extent;

_Static_assert(sizeof(header) == 400 && sizeof(bake_stencil_block) == 20 &&
                   sizeof(bake_occlusion_sample) == 20,
               "These are the file's own layouts.");

/* Points `counts` at the cage's members, in the header's order, for both reading and writing. The
 * last two are unused, and point at `spare`. */
static void list_counts(uint32_t *counts[COUNTS], bake_cage *c, uint32_t *spare) {
    bake_stencils *t = &c->stencils;
    uint32_t *const all[COUNTS] = {&c->shape.vertex_count,
                                   &c->shape.edge_count,
                                   &c->shape.face_count,
                                   &c->shape.corner_count,
                                   &c->chart.vertex_count,
                                   &c->chart.edge_count,
                                   &c->frame_count,
                                   &c->part_count,
                                   &c->name_size,
                                   &t->block_count,
                                   &t->support_count,
                                   &t->row_count,
                                   &t->weight_count,
                                   &t->surface.vertex_count,
                                   &t->surface.normal_count,
                                   &t->surface.uv_count,
                                   &t->surface.face_count,
                                   &t->surface.corner_count,
                                   spare,
                                   spare};
    memcpy((void *)counts, (const void *)all, sizeof all);
}

/* One of the cage's arrays, and the size that its counts give it. */
typedef struct section {
    /* The address of the cage's pointer to the array. */
    void *pointer;
    uint64_t count, item_size;
    bool is_optional;
} section;

/* Writes the nine sections of a level's adjacency, and returns the place after them. */
static section *list_level(section *out, bake_level *l) {
    const section all[] = {
        {&l->corner_vertices, l->corner_count, 4},  {&l->corner_edges, l->corner_count, 4},
        {&l->radial, l->corner_count, 4},           {&l->ring, l->corner_count, 4},
        {&l->corner_sharpness, l->corner_count, 4}, {&l->edge_corners, l->edge_count, 4},
        {&l->vertex_corners, l->vertex_count, 4},   {&l->vertex_sharpness, l->vertex_count, 4},
        {&l->is_feature, l->vertex_count, 1}};
    return (section *)memcpy(out, all, sizeof all) + BAKE_COUNT_OF(all);
}

/* Lists the cage's arrays in the file's order, for both reading and writing. */
static void list_sections(section out[SECTIONS], bake_cage *c) {
    bake_stencils *t = &c->stencils;
    bake_surface *s = &t->surface;
    const uint64_t faces = c->shape.face_count;
    const section first[] = {{&c->points, (uint64_t)c->frame_count * c->shape.vertex_count, 12},
                             {&c->occlusion, c->shape.vertex_count, 20, true},
                             {&t->blocks, t->block_count, 20},
                             {&t->supports, t->support_count, 4},
                             {&t->weights, t->weight_count, 4},
                             {&t->vertex_targets, t->row_count, 4},
                             {&t->normal_targets, t->row_count, 4, true},
                             {&s->indices, s->corner_count, 4},
                             {&s->face_starts, (uint64_t)s->face_count + 1, 4, true},
                             {&s->normal_indices, s->corner_count, 4, true},
                             {&s->uv_indices, s->uv_count ? s->corner_count : 0, 4},
                             {&s->uvs, s->uv_count, 8},
                             {&s->first_faces, faces + 1, 4},
                             {&c->part_starts, c->part_count, 4},
                             {&c->names, c->name_size, 1},
                             {&c->is_hole, faces, 1, true},
                             {&c->shape.face_starts, faces + 1, 4, true},
                             {&c->shape.corner_faces, c->shape.corner_count, 4, true},
                             {&c->uvs, c->chart.vertex_count, 8}};
    memcpy(out, first, sizeof first);
    *list_level(list_level(out + BAKE_COUNT_OF(first), &c->shape), &c->chart) = (section){
        &c->later_occlusion, (uint64_t)(c->frame_count - 1) * c->shape.vertex_count, 20, true};
}

static uint32_t checksum_of(const uint8_t *bytes, size_t size) {
    return (uint32_t)crc32_z(0, bytes + CHECKED_FROM, size - CHECKED_FROM);
}

static uint64_t aligned(uint64_t offset) {
    return (offset + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

bool bake_cage_encode(bake_bytes *file, bake_cage *cage, const bake_label *label, bake_error *err) {
    header h = {.version = VERSION,
                .size = sizeof h + sizeof(extent[SECTIONS]),
                .level = cage->stencils.level,
                .limit = cage->stencils.limit,
                .linear_uvs = cage->chart.is_linear,
                .section_count = SECTIONS};
    memcpy(h.magic, BAKE_CAGE_MAGIC, sizeof h.magic);
    memcpy(h.origin, cage->origin, sizeof h.origin);
    memcpy(h.label, label->text, strlen(label->text));
    uint32_t *counts[COUNTS];
    list_counts(counts, cage, &(uint32_t){0});
    for (size_t i = 0; i < COUNTS; i++) {
        h.counts[i] = *counts[i];
    }
    section sections[SECTIONS];
    extent extents[SECTIONS] = {{0}};
    const void *arrays[SECTIONS];
    list_sections(sections, cage);
    for (size_t i = 0; i < SECTIONS; i++) {
        memcpy((void *)&arrays[i], sections[i].pointer, sizeof arrays[i]);
        if (arrays[i] && sections[i].count) {
            extents[i] = (extent){aligned(h.size), sections[i].count * sections[i].item_size};
            h.size = extents[i].offset + extents[i].size;
        }
    }
    uint8_t *out = bake_bytes_extend(file, h.size);
    if (!out) {
        return BAKE_FAIL_MEMORY(err);
    }
    bake_expect_dense(out, h.size);
    memset(out, 0, h.size);
    memcpy(out, &h, sizeof h);
    memcpy(out + sizeof h, extents, sizeof extents);
    for (size_t i = 0; i < SECTIONS; i++) {
        if (extents[i].size) {
            memcpy(out + extents[i].offset, arrays[i], extents[i].size);
        }
    }
    h.checksum = checksum_of(out, h.size);
    memcpy(out, &h, sizeof h);
    return true;
}

static bool read_header(header *h, const uint8_t *bytes, size_t size, bake_error *err) {
    if (!bytes && size > 0) {
        return BAKE_FAIL(err, USAGE, "the bytes of a cage are NULL");
    }
    if (size > 0 && memcmp(bytes, BAKE_CAGE_MAGIC, BAKE_MIN(size, sizeof h->magic)) != 0) {
        return BAKE_FAIL(err, UNSUPPORTED, "not a .cage file");
    }
    if (size < sizeof *h + sizeof(extent[SECTIONS])) {
        return BAKE_FAIL(err, DAMAGED, "damaged cage: it is cut short in its header");
    }
    memcpy(h, bytes, sizeof *h);
    if (h->version != VERSION) {
        return BAKE_FAIL(err, UNSUPPORTED, "a cage of version %u; this release reads version %d",
                         h->version, VERSION);
    }
    if (h->size != size) {
        return BAKE_FAIL(err, DAMAGED, "damaged cage: it has %zu bytes of %.0f", size,
                         (double)h->size);
    }
    if (h->checksum != checksum_of(bytes, size) || h->section_count < LEAST_SECTIONS) {
        return BAKE_FAIL(err, DAMAGED, "damaged cage: its checksum is wrong");
    }
    return (uintptr_t)bytes % 8 == 0 ||
           BAKE_FAIL(err, USAGE, "the bytes of a cage must be aligned to 8");
}

/* Points each of the cage's arrays into the file, after checking its extent against the header's
 * counts. Sections past those that this release knows are ignored. */
static bool find_sections(bake_cage *cage, size_t count, bake_error *err) {
    section sections[SECTIONS];
    list_sections(sections, cage);
    for (size_t i = 0; i < BAKE_MIN(count, SECTIONS); i++) {
        const section *s = &sections[i];
        extent e;
        memcpy(&e, cage->borrowed + sizeof(header) + i * sizeof e, sizeof e);
        if (e.size == 0 && (s->is_optional || s->count == 0)) {
            continue;
        }
        if (e.offset % ALIGNMENT || e.offset > cage->borrowed_size ||
            e.size > cage->borrowed_size - e.offset || e.size % s->item_size ||
            e.size / s->item_size != s->count) {
            return BAKE_FAIL(err, DAMAGED, "section %zu does not fit its count or the file", i);
        }
        const uint8_t *start = cage->borrowed + e.offset;
        memcpy(s->pointer, (const void *)&start, sizeof start);
    }
    return true;
}

/* Fills a cage from the header and the sections. Their contents are not yet checked. */
static bool lay_out(bake_cage *c, const header *h, bake_error *err) {
    uint32_t *counts[COUNTS];
    list_counts(counts, c, &(uint32_t){0});
    for (size_t i = 0; i < COUNTS; i++) {
        *counts[i] = h->counts[i];
    }
    memcpy(c->origin, h->origin, sizeof c->origin);
    memcpy(c->stencils.surface.origin, h->origin, sizeof c->origin);
    c->stencils.level = h->level;
    c->stencils.limit = h->limit != 0;
    c->chart.is_linear = h->linear_uvs != 0;
    const bool has_chart = c->chart.vertex_count > 0;
    c->chart.face_count = has_chart ? c->shape.face_count : 0;
    c->chart.corner_count = has_chart ? c->shape.corner_count : 0;
    if (!find_sections(c, h->section_count, err)) {
        return false;
    }
    c->chart.face_starts = c->shape.face_starts;
    c->chart.corner_faces = c->shape.corner_faces;
    return true;
}

bool bake_cage_open(bake_cage **cage, const void *bytes, size_t size, bake_error *err) {
    if (!BAKE_GIVEN(cage, err)) {
        return false;
    }
    header h;
    *cage = read_header(&h, bytes, size, err) ? bake_alloc(1, sizeof **cage, err) : NULL;
    if (!*cage) {
        return false;
    }
    (*cage)->borrowed = bytes;
    (*cage)->borrowed_size = size;
    if (!lay_out(*cage, &h, err) || !bake_cage_validate(*cage, err)) {
        bake_cage_free(*cage);
        *cage = NULL;
        return BAKE_FAIL_IN(err, "damaged cage");
    }
    return true;
}

bake_label bake_cage_label(const void *bytes) {
    return bake_label_from((const char *)bytes + offsetof(header, label),
                           sizeof((header){.size = 0}).label);
}

bool bake_cage_take_file(bake_cage **cage, bake_label *label, bake_bytes *file, bake_error *err) {
    if (!bake_cage_open(cage, file->data, file->size, err)) {
        return false;
    }
    *label = bake_cage_label(file->data);
    (*cage)->file = file->data;
    *file = (bake_bytes){0};
    return true;
}
