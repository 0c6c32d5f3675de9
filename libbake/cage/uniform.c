/* Every face to one level. */
#include "cage/cage.h"
#include "cage/limit.h"
#include "cage/surface.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <stdlib.h>
#include <string.h>

bake_subdivision_options bake_subdivision_defaults(void) {
    return (bake_subdivision_options){.level = 2};
}

double bake_subdivision_bytes(const bake_cage *cage, const bake_subdivision_options *options) {
    /* A layer's last level has 16 bytes of indices for each quad, and the one before as much of
     * topology again. The limit adds rings, a second set of values, and normals with their indices.
     */
    const bool limit = options->limit || options->displacement.map;
    const double layers = cage->uvs ? 2 : 1;
    const double values = 4 * (3 + (cage->occlusion ? 10 : 0) + (cage->uvs ? 2 : 0));
    const double each = layers * 36 + 1.25 * values + (limit ? layers * 21 + values + 44 : 0) +
                        (options->displacement.map ? 41 : 0);
    return each * bake_cage_face_count(cage, options->level);
}

/* Takes the layer's indices, or copies the cage's. */
static uint32_t *take_indices(bake_layer *layer, bake_error *err) {
    uint32_t *indices = layer->level.corner_vertices;
    if (!layer->owns_level) {
        return bake_duplicate(indices, layer->level.corner_count, sizeof *indices, err);
    }
    layer->level.corner_vertices = NULL;
    return indices;
}

static bool take_layers(bake_surface *s, bake_layer *shape, bake_layer *chart, bake_error *err) {
    const bake_level *l = &shape->level;
    s->vertex_count = l->vertex_count;
    s->face_count = l->face_count;
    s->corner_count = l->corner_count;
    s->uv_count = chart->level.vertex_count;
    s->indices = take_indices(shape, err);
    s->uv_indices = chart->width ? take_indices(chart, err) : NULL;
    s->face_starts = l->face_starts ? bake_duplicate(l->face_starts, (size_t)l->face_count + 1,
                                                     sizeof(uint32_t), err)
                                    : NULL;
    s->uvs = chart->values;
    float *values = shape->values;
    shape->values = chart->values = NULL;
    return bake_surface_take_values(s, values, shape->width, err) && s->indices &&
           (s->uv_indices || !s->uvs) && (s->face_starts || !l->face_starts);
}

static bool subdivide(bake_surface *s, const bake_cage *cage, const float *points,
                      const bake_subdivision_options *o, bool exact, bake_error *err) {
    const bool limit = o->limit || o->displacement.map;
    const bool keeps_tangents = o->with_tangents && !cage->uvs;
    bake_layer layers[2];
    bool ok = bake_cage_layers(&layers[0], &layers[1], cage, points, err);
    for (size_t i = 0; i < 2; i++) {
        for (uint32_t level = 1; ok && level <= o->level; level++) {
            const bake_detail last = limit ? BAKE_DETAIL_RINGS : BAKE_DETAIL_FACES;
            /* Each level is four times the work of the one before. */
            const double done = ((double)i + ldexp(0.5, 2 * ((int)level - 1 - (int)o->level))) / 2;
            ok = bake_progress(&o->run, done, err) &&
                 bake_layer_refine(&layers[i], level < o->level ? BAKE_DETAIL_ALL : last, &o->run,
                                   err);
        }
        ok = ok && bake_progress(&o->run, ((double)i + 0.5) / 2, err) &&
             (!limit ||
              bake_layer_limit(&layers[i], i ? NULL : s, keeps_tangents, exact, &o->run, err));
    }
    ok = ok && take_layers(s, &layers[0], &layers[1], err);
    bake_layer_free(&layers[0]);
    bake_layer_free(&layers[1]);
    memcpy(s->origin, cage->origin, sizeof s->origin);
    s->first_faces =
        ok ? bake_alloc((size_t)cage->shape.face_count + 1, sizeof(uint32_t), err) : NULL;
    for (uint32_t f = 0; s->first_faces && f <= cage->shape.face_count; f++) {
        s->first_faces[f] = o->level ? bake_face_start(&cage->shape, f) << (2 * o->level - 2) : f;
    }
    return s->first_faces != NULL;
}

static void drop_holes(bake_surface *s, const bake_cage *cage) {
    uint32_t *const arrays[] = {s->indices, s->normal_indices, s->uv_indices};
    uint32_t face_count = 0;
    uint32_t corner_count = 0;
    for (size_t f = 0; f < cage->shape.face_count; f++) {
        const uint32_t first = s->first_faces[f];
        const uint32_t end = cage->is_hole[f] ? first : s->first_faces[f + 1];
        const uint32_t start = bake_surface_start(s, first);
        const uint32_t size = bake_surface_start(s, end) - start;
        for (size_t i = 0; i < BAKE_COUNT_OF(arrays); i++) {
            if (arrays[i]) {
                memmove(arrays[i] + corner_count, arrays[i] + start, size * sizeof(uint32_t));
            }
        }
        /* Only level 0 has face_starts, and there a face is one face. */
        if (s->face_starts && end > first) {
            s->face_starts[face_count] = corner_count;
        }
        s->first_faces[f] = face_count;
        face_count += end - first;
        corner_count += size;
    }
    s->first_faces[cage->shape.face_count] = s->face_count = face_count;
    s->corner_count = corner_count;
    if (s->face_starts) {
        s->face_starts[face_count] = corner_count;
    }
}

bool bake_cage_subdivide(bake_surface *surface, const bake_cage *cage, const float *points,
                         const bake_subdivision_options *options, bake_error *err) {
    if (!BAKE_GIVEN(surface, err)) {
        return false;
    }
    *surface = (bake_surface){0};
    if (!BAKE_GIVEN(cage, err) || !BAKE_GIVEN(points, err) || !BAKE_GIVEN(options, err)) {
        return false;
    }
    const bake_subdivision_options *o = options;
    bake_surface *s = surface;
    bake_relief relief;
    if (o->level > BAKE_MAX_CAGE_LEVEL ||
        4 * bake_cage_face_count(cage, o->level) > BAKE_MAX_CORNERS) {
        return BAKE_FAIL(err, OVER_LIMIT, "level %u has %.0f quads, and the most is %u", o->level,
                         bake_cage_face_count(cage, BAKE_MIN(o->level, 100)), BAKE_MAX_CORNERS / 4);
    }
    bool ok = bake_relief_init(&relief, &o->displacement, cage, err) &&
              subdivide(s, cage, points, o, false, err);
    if (ok && cage->is_hole) {
        drop_holes(s, cage);
        ok = bake_surface_compact(s, err);
    }
    ok = ok && (!o->displacement.map || bake_surface_displace(s, &relief, err)) &&
         (!o->with_tangents || !s->normals || !s->uvs || bake_surface_align_tangents(s, err));
    if (!ok) {
        bake_surface_free(s);
    }
    return ok;
}

bool bake_cage_exact_surface(bake_surface *surface, const bake_cage *cage, uint32_t frame,
                             uint32_t level, const bake_run *run, bake_error *err) {
    const bake_subdivision_options options = {.level = level, .limit = true, .run = *run};
    *surface = (bake_surface){0};
    const bool ok = subdivide(surface, cage, bake_cage_frame(cage, frame), &options, true, err);
    if (!ok) {
        bake_surface_free(surface);
    }
    return ok;
}
