/* Writing a surface as a binary little-endian PLY of polygons. The offset of every vertex and face
 * can be computed, so all threads write into one buffer. A PLY vertex has one normal, so the sides
 * of a crease are averaged; UVs with seams go on the faces. */
#include "formats/baked/surface_write.h"

#include "cage/surface.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <stdlib.h>
#include <string.h>

typedef struct writing {
    const bake_surface *surface;
    /* A normal for each vertex, or NULL if the surface's own already go by vertex. */
    float *mean_normals;
    /* UVs go with the vertices unless there are seams. */
    bool has_vertex_uvs, has_corner_uvs;
    /* Whether x, y and z are doubles. */
    bool has_wide_positions;
    /* In bytes: a vertex, and a list's count. */
    size_t vertex_size, count_size;
    uint8_t *vertices, *faces;
    /* With mean_normals: for each vertex, the index of one of its normals, whose tangent it
     * takes. */
    uint32_t *sides;
} writing;

/* Declares a float property for each of the names, which spaces separate, and returns their size in
 * bytes. */
static size_t add_floats(bake_bytes *file, const char *names) {
    size_t size = 0;
    for (; *names; size += sizeof(float)) {
        const int length = (int)strcspn(names, " ");
        bake_bytes_print(file, "property float %.*s\n", length, names);
        names += length + (names[length] == ' ');
    }
    return size;
}

static void add_header(bake_bytes *file, writing *w, const bake_label *label) {
    const bake_surface *s = w->surface;
    const char *count = w->count_size == 1 ? "uchar" : "uint";
    bake_bytes_print(file,
                     "ply\nformat binary_little_endian 1.0\ncomment bake %s\nelement vertex %u\n",
                     label->text, s->vertex_count);
    if (w->has_wide_positions) {
        bake_bytes_print(file, "property double x\nproperty double y\nproperty double z\n");
        w->vertex_size = sizeof(vec3);
    } else {
        w->vertex_size = add_floats(file, "x y z");
    }
    w->vertex_size += add_floats(file, s->normals ? "nx ny nz" : "");
    w->vertex_size += add_floats(file, s->tangents ? "tx ty tz tw" : "");
    w->vertex_size += add_floats(file, s->occlusion ? "ao bent_x bent_y bent_z aperture" : "");
    w->vertex_size += add_floats(file, w->has_vertex_uvs ? "s t" : "");
    bake_bytes_print(file, "element face %u\nproperty list %s int vertex_indices\n", s->face_count,
                     count);
    if (w->has_corner_uvs) {
        bake_bytes_print(file, "property list %s float texcoord\n", count);
    }
    bake_bytes_print(file, "end_header\n");
}

BAKE_INLINE uint8_t *put(uint8_t *out, const void *data, size_t size) {
    return (uint8_t *)memcpy(out, data, size) + size;
}

/* Writes a vertex's normal and any tangent, and returns the place after them. On a crease, the
 * tangent is made perpendicular to the mean normal. */
static uint8_t *put_frame(uint8_t *out, const writing *w, size_t v) {
    const bake_surface *s = w->surface;
    const float *normal = (w->mean_normals ? w->mean_normals : s->normals) + 3 * v;
    out = put(out, normal, sizeof(float[3]));
    if (!s->tangents || !w->sides) {
        return s->tangents ? put(out, s->tangents + 4 * v, sizeof(float[4])) : out;
    }
    float tangent[4];
    memcpy(tangent, s->tangents + 4 * (size_t)w->sides[v], sizeof tangent);
    const vec3 flat = vec3_reject(vec3_load(tangent), vec3_load(normal));
    vec3_store(tangent, vec3_dot(flat, flat) > 1e-6 ? vec3_unit(flat)
                                                    : vec3_perpendicular(vec3_load(normal)));
    return put(out, tangent, sizeof tangent);
}

static void write_vertices(void *context, size_t first, size_t end) {
    const writing *w = context;
    const bake_surface *s = w->surface;
    uint8_t *out = w->vertices + first * w->vertex_size;
    for (size_t v = first; v < end; v++) {
        const vec3 wide = vec3_add(vec3_load(s->positions + 3 * v),
                                   (vec3){s->origin[0], s->origin[1], s->origin[2]});
        float narrow[3];
        vec3_store(narrow, wide);
        out =
            w->has_wide_positions ? put(out, &wide, sizeof wide) : put(out, narrow, sizeof narrow);
        out = s->normals ? put_frame(out, w, v) : out;
        out = s->occlusion ? put(out, &s->occlusion[v], sizeof *s->occlusion) : out;
        out = w->has_vertex_uvs ? put(out, s->uvs + 2 * v, sizeof(float[2])) : out;
    }
}

/* Returns the bytes that the faces before this one take. A corner has an index of 4 bytes, and may
 * have a UV of 8. */
static size_t size_before(const writing *w, size_t face) {
    return (w->has_corner_uvs ? 2 : 1) * w->count_size * face +
           (w->has_corner_uvs ? 12 : 4) * (size_t)bake_surface_start(w->surface, face);
}

BAKE_INLINE uint8_t *put_count(uint8_t *out, uint32_t count, size_t size) {
    return size == 1 ? put(out, &(uint8_t){(uint8_t)count}, 1) : put(out, &count, sizeof count);
}

static void write_faces(void *context, size_t first, size_t end) {
    const writing *w = context;
    const bake_surface *s = w->surface;
    uint8_t *out = w->faces + size_before(w, first);
    for (size_t f = first; f < end; f++) {
        const uint32_t start = bake_surface_start(s, f);
        const uint32_t size = bake_surface_start(s, f + 1) - start;
        out = put_count(out, size, w->count_size);
        for (size_t c = start; c < start + size; c++) {
            out = put(out, &s->indices[c], sizeof(uint32_t));
        }
        out = w->has_corner_uvs ? put_count(out, 2 * size, w->count_size) : out;
        for (size_t c = start; w->has_corner_uvs && c < start + size; c++) {
            out = put(out, s->uvs + 2 * (size_t)s->uv_indices[c], sizeof(float[2]));
        }
    }
}

static bool merge_sides(writing *w, bake_error *err) {
    const bake_surface *s = w->surface;
    w->mean_normals = bake_surface_vertex_normals(s, err);
    w->sides = bake_alloc(s->vertex_count, sizeof *w->sides, err);
    for (size_t c = s->corner_count; w->sides && c-- > 0;) {
        w->sides[s->indices[c]] = s->normal_indices[c];
    }
    return w->mean_normals && w->sides;
}

static bool encode(bake_bytes *file, const bake_surface *s, bool has_wide_positions,
                   const bake_label *label, const bake_run *run, bake_error *err) {
    writing w = {.surface = s, .has_wide_positions = has_wide_positions, .count_size = 1};
    w.has_vertex_uvs = s->uvs && s->uv_count == s->vertex_count &&
                       memcmp(s->uv_indices, s->indices, s->corner_count * sizeof(uint32_t)) == 0;
    w.has_corner_uvs = s->uvs && !w.has_vertex_uvs;
    for (size_t f = 0; s->face_starts && f < s->face_count; f++) {
        w.count_size = s->face_starts[f + 1] - s->face_starts[f] > INT8_MAX ? 4 : w.count_size;
    }
    add_header(file, &w, label);
    const size_t size = s->vertex_count * w.vertex_size + size_before(&w, s->face_count);
    w.vertices = bake_bytes_extend(file, size);
    const bool ok = bake_bytes_check(file, err) && (!s->normal_indices || merge_sides(&w, err));
    if (ok) {
        bake_expect_dense(w.vertices, size);
        w.faces = w.vertices + s->vertex_count * w.vertex_size;
        bake_parallel_ranges(run, s->vertex_count, write_vertices, &w);
        bake_parallel_ranges(run, s->face_count, write_faces, &w);
    }
    free(w.mean_normals);
    free(w.sides);
    return ok;
}

bool bake_surface_encode_ply(bake_bytes *file, const bake_surface *surface, const bake_label *label,
                             const bake_run *run, bake_error *err) {
    return encode(file, surface, false, label, run, err);
}

bool bake_surface_encode_precise_ply(bake_bytes *file, const bake_surface *surface,
                                     const bake_label *label, const bake_run *run,
                                     bake_error *err) {
    const double *origin = surface->origin;
    return encode(file, surface, origin[0] != 0 || origin[1] != 0 || origin[2] != 0, label, run,
                  err);
}
