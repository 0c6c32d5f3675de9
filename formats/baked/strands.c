#include "formats/baked/strands.h"

#include "core/image.h"
#include "core/memory.h"
#include "core/mesh.h"
#include "formats/baked/surface_write.h"
#include "hair/controls.h"

#include <stdio.h>
#include <string.h>

#define LABEL_START "bake "

/* The bits of the header's `arrays`. The arrays that a file has follow the header in this order. */
enum { SEGMENTS = 1, POINTS = 2, THICKNESS = 4, TRANSPARENCY = 8, COLOUR = 16 };

/* segment_count, thickness, transparency and colour serve where the file lacks that array. */
typedef struct header {
    char magic[4];
    uint32_t strand_count, point_count, arrays, segment_count;
    float thickness, transparency, colour[3];
    char info[88];
} header;

/* Reads the header, and checks that the file holds every array that it promises. */
static bool read_header(header *h, const bake_bytes *file, bake_error *err) {
    const bool has_magic = bake_bytes_start_with(file, BAKE_STRANDS_MAGIC);
    if (!has_magic || !bake_bytes_get(h, sizeof *h, file, 0)) {
        const bool is_cut = has_magic || file->size < sizeof h->magic;
        bake_error_set(err, is_cut ? BAKE_ERROR_DAMAGED : BAKE_ERROR_UNSUPPORTED,
                       "not a .hair file, or cut short in its header");
        return false;
    }
    if (!(h->arrays & POINTS) || h->strand_count == 0) {
        return BAKE_FAIL(err, UNSUPPORTED, "this .hair file has no points");
    }
    if (h->strand_count > h->point_count) {
        return BAKE_FAIL(err, DAMAGED, "damaged .hair: it has %u strands of %u points in all",
                         h->strand_count, h->point_count);
    }
    const uint64_t floats =
        3U + !!(h->arrays & THICKNESS) + !!(h->arrays & TRANSPARENCY) + 3U * !!(h->arrays & COLOUR);
    const uint64_t size = sizeof *h + (h->arrays & SEGMENTS ? 2 * (uint64_t)h->strand_count : 0) +
                          4 * floats * h->point_count;
    return size <= file->size || BAKE_FAIL(err, DAMAGED, "damaged .hair: it has %zu bytes of %.0f",
                                           file->size, (double)size);
}

/* Fills the index of each strand's first point. A strand has one more point than segments. */
static bool read_starts(const bake_strands *s, const header *h, const bake_bytes *file,
                        bake_error *err) {
    uint64_t total = 0;
    for (size_t i = 0; i < s->strand_count; i++) {
        uint16_t own = 0;
        const bool has_own =
            (h->arrays & SEGMENTS) && bake_bytes_get(&own, sizeof own, file, sizeof *h + 2 * i);
        total += (uint64_t)(has_own ? own : h->segment_count) + 1;
        s->starts[i + 1] = (uint32_t)total;
    }
    return total == s->point_count ||
           BAKE_FAIL(err, DAMAGED,
                     "damaged .hair: its strands have %.0f points, and its header says %u",
                     (double)total, s->point_count);
}

static bool check_values(const bake_strands *s, bake_error *err) {
    for (size_t i = 0; i < s->point_count; i++) {
        const float thickness = s->thicknesses ? s->thicknesses[i] : s->thickness;
        const double distance = vec3_length(vec3_load(s->points + 3 * i));
        const bool is_sound = isfinite(distance) && isfinite(thickness) && thickness >= 0;
        if (!is_sound || distance > 4 * BAKE_MAX_COORDINATE) {
            bake_error_set(err, is_sound ? BAKE_ERROR_OVER_LIMIT : BAKE_ERROR_DAMAGED,
                           "point %zu, or its thickness, is not a number within range", i);
            return false;
        }
    }
    return true;
}

bool bake_strands_decode(bake_strands *strands, bake_label *label, const bake_bytes *file,
                         bake_error *err) {
    header h;
    bake_strands *s = strands;
    if (!read_header(&h, file, err) ||
        !bake_strands_create(s, h.strand_count, h.point_count, err)) {
        return false;
    }
    const size_t prefix = strlen(LABEL_START);
    *label = bake_label_from(h.info + prefix, strncmp(h.info, LABEL_START "kind=", prefix + 5) == 0
                                                  ? sizeof h.info - prefix
                                                  : 0);
    s->control_count =
        (uint32_t)bake_clamp(bake_label_number(label, "count", 0), 0, s->strand_count);
    s->thickness = h.thickness;
    const uint8_t *points =
        file->data + sizeof h + (h.arrays & SEGMENTS ? 2 * (size_t)h.strand_count : 0);
    memcpy(s->points, points, s->point_count * sizeof(float[3]));
    if (h.arrays & THICKNESS) {
        s->thicknesses = bake_duplicate(points + s->point_count * sizeof(float[3]), s->point_count,
                                        sizeof(float), err);
    }
    const bool ok = (s->thicknesses || !(h.arrays & THICKNESS)) && read_starts(s, &h, file, err) &&
                    check_values(s, err);
    if (!ok) {
        bake_strands_free(s);
    }
    return ok;
}

bool bake_strands_decode_table(bake_table *table, const bake_bytes *file, bake_error *err) {
    bake_strands s;
    table->format = "HAIR";
    table->is_mesh = true;
    if (!bake_strands_decode(&s, &table->label, file, err)) {
        return false;
    }
    table->values =
        (bake_image){s.point_count, 1, 4, bake_alloc(s.point_count, sizeof(float[4]), err)};
    for (size_t c = 0; c < 4; c++) {
        (void)snprintf(table->channels[c], sizeof table->channels[c], "%s",
                       (const char *[]){"x", "y", "z", "thickness"}[c]);
    }
    for (size_t i = 0; table->values.texels && i < s.point_count; i++) {
        float *texel = memcpy(bake_texel(&table->values, i, 0), s.points + 3 * i, sizeof(float[3]));
        texel[3] = s.thicknesses ? s.thicknesses[i] : s.thickness;
    }
    bake_fact *fact = &table->facts[table->fact_count++];
    *fact = (bake_fact){"strands", s.strand_count};
    for (size_t i = 0; i < s.strand_count; i++) {
        fact->digest = bake_hash(fact->digest, s.starts[i]);
    }
    bake_strands_free(&s);
    return table->values.texels != NULL;
}

bool bake_strands_encode(bake_bytes *file, const bake_strands *strands, const bake_label *label,
                         bake_error *err) {
    const bake_strands *s = strands;
    header h = {.strand_count = s->strand_count,
                .point_count = s->point_count,
                .arrays = POINTS | (s->thicknesses ? THICKNESS : 0),
                .segment_count = s->starts[1] - 1,
                .thickness = s->thickness,
                .colour = {1, 1, 1}};
    memcpy(h.magic, BAKE_STRANDS_MAGIC, sizeof h.magic);
    size_t length = BAKE_MIN(strlen(label->text), sizeof h.info - sizeof LABEL_START);
    while (length > 0 && label->text[length] && label->text[length] != ' ') {
        length--;
    }
    memcpy(h.info, LABEL_START, sizeof LABEL_START);
    memcpy(h.info + sizeof LABEL_START - 1, label->text, length);
    for (size_t i = 0; i < s->strand_count; i++) {
        h.arrays |= s->starts[i + 1] - s->starts[i] != s->starts[1] ? SEGMENTS : 0;
    }
    bake_bytes_add(file, &h, sizeof h);
    for (size_t i = 0; (h.arrays & SEGMENTS) && i < s->strand_count; i++) {
        bake_bytes_add(file, &(uint16_t){(uint16_t)(s->starts[i + 1] - s->starts[i] - 1)}, 2);
    }
    bake_bytes_add(file, s->points, s->point_count * sizeof(float[3]));
    bake_bytes_add(file, s->thicknesses, s->thicknesses ? s->point_count * sizeof(float) : 0);
    return bake_bytes_check(file, err);
}

bool bake_strands_encode_obj(bake_bytes *file, const bake_strands *strands, const bake_label *label,
                             const bake_run *run, bake_error *err) {
    const bake_strands *s = strands;
    bake_bytes_print(file, "# bake %s\n", label->text);
    bool ok = bake_obj_add_points(file, s->points, s->point_count, run, err);
    for (size_t strand = 0; ok && strand < s->strand_count; strand++) {
        bake_bytes_add_u8(file, s->starts[strand + 1] - s->starts[strand] > 1 ? 'l' : 'p');
        for (uint32_t i = s->starts[strand]; i < s->starts[strand + 1]; i++) {
            bake_bytes_print(file, " %u", i + 1);
        }
        bake_bytes_add_u8(file, '\n');
    }
    return ok && bake_bytes_check(file, err);
}
