#include "tools/play/effects/ribbons.h"

#include "core/error.h"

#include <stdlib.h>

typedef struct ribbon_vertex {
    /* The point with its signed half width, and the tangent with a random number for the strand. */
    float middle[4], along[4];
} ribbon_vertex;

/* Returns the width of a strand at one of its points. Strands without thicknesses taper. */
static double width_at(const bake_strands *strands, size_t strand, size_t point) {
    const uint32_t *range = strands->starts + strand;
    const double place = (double)(point - range[0]) / (range[1] - range[0]);
    const double width = strands->thicknesses
                             ? (double)strands->thicknesses[point]
                             : (double)strands->thickness * (1 - 0.8 * place * place * place);
    return bake_clamp(width, 1e-6, 1);
}

/* Doubles the first and last vertices, which joins the ribbon to the next by empty triangles. */
static void fill_ribbon(ribbon_vertex *out, const bake_strands *s, size_t strand) {
    const size_t first = s->starts[strand];
    const size_t last = s->starts[strand + 1] - 1;
    for (size_t i = first; i <= last; i++) {
        ribbon_vertex *pair = out + 1 + 2 * (i - first);
        vec3_store(pair->middle, vec3_load(s->points + 3 * i));
        vec3_store(pair->along,
                   vec3_unit_or(vec3_sub(vec3_load(s->points + 3 * BAKE_MIN(i + 1, last)),
                                         vec3_load(s->points + 3 * (i > first ? i - 1 : i))),
                                (vec3){0, -1, 0}));
        pair->middle[3] = (float)(width_at(s, strand, i) / 2);
        pair->along[3] = (float)bake_hash_unit(bake_hash(0, (uint32_t)strand));
        pair[1] = pair[0];
        pair[1].middle[3] *= -1;
    }
    out[0] = out[1];
    out[2 * (last - first) + 3] = out[2 * (last - first) + 2];
}

bool play_ribbons_upload(play_buffers *ribbons, const bake_strands *strands, bake_error *err) {
    const size_t count = 2 * ((size_t)strands->point_count + strands->strand_count);
    ribbon_vertex *vertices = bake_alloc(count, sizeof *vertices, err);
    if (!vertices) {
        return false;
    }
    for (size_t i = 0; i < strands->strand_count; i++) {
        fill_ribbon(vertices + 2 * (strands->starts[i] + i), strands, i);
    }
    play_buffers_fill(ribbons, vertices, count * sizeof *vertices, GL_STREAM_DRAW);
    play_float_attribute(0, 4, sizeof *vertices, offsetof(ribbon_vertex, middle));
    play_float_attribute(1, 4, sizeof *vertices, offsetof(ribbon_vertex, along));
    ribbons->count = count;
    free(vertices);
    return true;
}

void play_ribbons_draw(const play_buffers *ribbons) {
    glBindVertexArray(ribbons->array);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, (GLsizei)ribbons->count);
}
