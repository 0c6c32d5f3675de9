/* Ear clipping (Meisters 1975), seen along the polygon's mean normal. */
#include "core/polygon.h"

#include "core/error.h"

#include <stdlib.h>

/* About a second's work: some 10,000 corners of an ordinary concave polygon. */
#define MAX_POINT_TESTS 200000000

typedef struct clipping {
    const vec3 *corners;
    vec3 normal;
    /* The corners that remain, as a ring. */
    uint32_t *next;
    uint64_t point_tests;
} clipping;

/* Positive for a left turn. */
static double turn(const clipping *c, uint32_t from, uint32_t by, uint32_t to) {
    const vec3 *p = c->corners;
    return vec3_dot(c->normal, vec3_cross(vec3_sub(p[by], p[from]), vec3_sub(p[to], p[from])));
}

static bool coincide(const clipping *c, uint32_t a, uint32_t b) {
    return !vec3_has_direction(vec3_sub(c->corners[a], c->corners[b]));
}

/* Corners may coincide with the ear's own, where a cut leads to a hole. */
static bool is_ear_after(clipping *c, uint32_t a) {
    const uint32_t b = c->next[a];
    const uint32_t d = c->next[b];
    if (turn(c, a, b, d) <= 0) {
        return coincide(c, a, b) || coincide(c, b, d);
    }
    for (uint32_t p = c->next[d]; p != a; p = c->next[p]) {
        c->point_tests++;
        if (turn(c, d, a, p) >= 0 && turn(c, a, b, p) >= 0 && turn(c, b, d, p) >= 0 &&
            !coincide(c, p, a) && !coincide(c, p, b) && !coincide(c, p, d)) {
            return false;
        }
    }
    return true;
}

static bool clip_ears(uint32_t *indices, clipping *c, uint32_t count, bake_error *err) {
    c->next = bake_alloc(count, sizeof *c->next, err);
    if (!c->next) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        c->next[i] = (i + 1) % count;
    }
    uint32_t at = 0;
    for (uint32_t left = count, misses = 0; left >= 3 && c->point_tests < MAX_POINT_TESTS;) {
        const bool gave_up = misses >= left;
        if (!gave_up && left > 3 && !is_ear_after(c, at)) {
            at = c->next[at];
            misses++;
            continue;
        }
        *indices++ = at;
        *indices++ = c->next[at];
        *indices++ = c->next[at] = c->next[c->next[at]];
        left--;
        misses = gave_up ? misses : 0;
    }
    free(c->next);
    return c->point_tests < MAX_POINT_TESTS ||
           BAKE_FAIL(err, UNSUPPORTED,
                     "a concave face of %u corners is too intricate; triangulate it first", count);
}

bool bake_triangulate(uint32_t *indices, const vec3 *corners, uint32_t count, bake_error *err) {
    clipping c = {.corners = corners};
    for (uint32_t i = 2; i < count; i++) {
        c.normal = vec3_add(c.normal, vec3_cross(vec3_sub(corners[i - 1], corners[0]),
                                                 vec3_sub(corners[i], corners[0])));
    }
    /* A fan is right whenever none of its triangles is turned over. */
    for (uint32_t i = 2; i < count; i++) {
        if (turn(&c, 0, i - 1, i) < 0) {
            return clip_ears(indices, &c, count, err);
        }
        uint32_t *triangle = indices + 3 * (size_t)(i - 2);
        triangle[0] = 0;
        triangle[1] = i - 1;
        triangle[2] = i;
    }
    return true;
}
