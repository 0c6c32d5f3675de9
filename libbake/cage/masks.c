/* Weights over a vertex's ring. Sharpness follows DeRose, Kass and Truong 1998, Subdivision
 * Surfaces in Character Animation; limits and tangents follow Halstead, Kass and DeRose 1993,
 * Efficient, Fair Interpolation Using Catmull-Clark Surfaces. */
#include "cage/ring.h"

/* A dart has no closed form here. Its ring about halves with each step. */
enum { DART_STEPS = 24 };

static void clear(bake_ring *ring, double weight) {
    ring->weight = weight;
    for (size_t i = 0; i < ring->count; i++) {
        ring->spokes[i].edge_weight = ring->spokes[i].face_weight = 0;
    }
}

/* Adds the next level's vertex. Face weights are left as those of the faces' centres. */
static void add_rule(bake_ring *ring, bake_rule rule, double share) {
    const double n = ring->count;
    if (rule.kind == BAKE_CORNER) {
        ring->weight += share;
    } else if (rule.kind == BAKE_CREASE) {
        ring->weight += 0.75 * share;
        ring->spokes[rule.ends[0]].edge_weight += 0.125 * share;
        ring->spokes[rule.ends[1]].edge_weight += 0.125 * share;
    } else {
        ring->weight += share * (n - 2) / n;
        for (size_t i = 0; i < ring->count; i++) {
            ring->spokes[i].edge_weight += share / (n * n);
            ring->spokes[i].face_weight += share / (n * n);
        }
    }
}

/* Where sharpness runs out in a step, the rules before and after are blended by the mean of what
 * was left of it. */
static void add_vertex(bake_ring *ring, uint32_t steps, double share) {
    const bake_rule before = bake_ring_rule(ring, steps);
    const bake_rule after = bake_ring_rule(ring, steps + 1);
    double left = 0;
    double count = 0;
    for (size_t i = 0; before.kind != after.kind && i <= ring->count; i++) {
        const float sharpness =
            bake_decayed(i < ring->count ? ring->spokes[i].sharpness : ring->sharpness, steps);
        if (sharpness > 0 && sharpness <= 1) {
            left += (double)sharpness;
            count++;
        }
    }
    const double blend = count > 0 ? left / count : 1;
    add_rule(ring, before, share * blend);
    add_rule(ring, after, share * (1 - blend));
}

/* Turns a mask over the ring of the next level into one over this level's, `steps` below the real
 * one. The next level's opposite vertices are this one's face centres. */
static void pull_back(bake_ring *ring, uint32_t steps) {
    const double of_vertex = ring->weight;
    bake_spoke *spokes = ring->spokes;
    ring->weight = 0;
    for (size_t i = 0; i < ring->count; i++) {
        const double smooth = (1 - fmin((double)bake_decayed(spokes[i].sharpness, steps), 1)) / 4;
        const double weight = spokes[i].edge_weight;
        spokes[i].edge_weight = weight * (0.5 - smooth);
        ring->weight += weight * (0.5 - smooth);
        spokes[i].face_weight += weight * smooth;
        spokes[(i + ring->count - 1) % ring->count].face_weight += weight * smooth;
    }
    add_vertex(ring, steps, of_vertex);
    for (size_t i = 0; i < ring->count; i++) {
        spokes[i].face_weight /= 4;
        ring->weight += spokes[i].face_weight;
        spokes[i].edge_weight += spokes[i].face_weight;
        spokes[(i + 1) % ring->count].edge_weight += spokes[i].face_weight;
    }
}

void bake_mask_child(bake_ring *ring) {
    clear(ring, 1);
    pull_back(ring, 0);
}

static uint32_t steps_until_settled(const bake_ring *ring) {
    uint32_t steps = 0;
    for (size_t i = 0; i <= ring->count; i++) {
        const float sharpness = i < ring->count ? ring->spokes[i].sharpness : ring->sharpness;
        if (sharpness < BAKE_INFINITELY_SHARP) {
            steps = BAKE_MAX(steps, (uint32_t)ceilf(sharpness));
        }
    }
    return steps + (bake_ring_rule(ring, steps).kind == BAKE_DART ? DART_STEPS : 0);
}

void bake_mask_limit(bake_ring *ring, bool exact) {
    const uint32_t steps = exact ? steps_until_settled(ring) : 0;
    const bake_rule rule = bake_ring_rule(ring, steps);
    const double n = ring->count;
    clear(ring, 1);
    if (rule.kind == BAKE_CREASE) {
        ring->weight = 4.0 / 6;
        ring->spokes[rule.ends[0]].edge_weight += 1.0 / 6;
        ring->spokes[rule.ends[1]].edge_weight += 1.0 / 6;
    } else if (rule.kind != BAKE_CORNER && (exact || ring->count != 2)) {
        ring->weight = n / (n + 5);
        for (size_t i = 0; i < ring->count; i++) {
            ring->spokes[i].edge_weight = 4 / (n * (n + 5));
            ring->spokes[i].face_weight = 1 / (n * (n + 5));
        }
    }
    for (uint32_t step = steps; step-- > 0;) {
        pull_back(ring, step);
    }
}

/* Two faces have no tangent plane of their own, and get that of their four outer vertices. */
static void closed_tangent(bake_ring *ring, int which) {
    const double turn = 2 * BAKE_PI / ring->count;
    const double edge_scale = 1 + cos(turn) + cos(turn / 2) * sqrt(2 * (9 + cos(turn)));
    for (uint32_t i = 0; i < ring->count; i++) {
        const double angle = i * turn - which * BAKE_PI / 2;
        ring->spokes[i].edge_weight = ring->count == 2 ? cos(angle) : edge_scale * cos(angle);
        ring->spokes[i].face_weight =
            ring->count == 2 ? -sin(angle) : cos(angle) + cos(angle + turn);
    }
}

/* Across a crease, into a sector of k faces (Biermann, Levin and Zorin 2000, Piecewise Smooth
 * Subdivision Surfaces with Normal Control). */
static void crease_tangent(bake_ring *ring, uint32_t first, uint32_t k) {
    const double turn = BAKE_PI / k;
    const double on_crease = k == 1 ? 1 : -(1 + 2 * cos(turn)) * (1 + cos(turn)) / sin(turn);
    for (uint32_t i = 0; i <= k; i++) {
        bake_spoke *spoke = &ring->spokes[(first + i) % ring->count];
        spoke->edge_weight += i == 0 || i == k ? on_crease : 4 * sin(i * turn);
        spoke->face_weight += i < k && k > 1 ? sin(i * turn) + sin((i + 1) * turn) : 0;
    }
}

/* The faces at a corner need not share a plane. This is one that they lie about. */
static void corner_tangent(bake_ring *ring, uint32_t first, uint32_t k, int which) {
    for (uint32_t i = 0; i <= k; i++) {
        ring->spokes[(first + i) % ring->count].edge_weight +=
            cos(i * BAKE_PI / BAKE_MAX(k, 2) - which * BAKE_PI / 2);
    }
}

void bake_mask_tangent(bake_ring *ring, uint32_t first, int which) {
    const uint32_t k = bake_sector_end(ring, first) - first;
    clear(ring, 0);
    if (k == ring->count) {
        closed_tangent(ring, which);
    } else if (bake_ring_rule(ring, 0).kind != BAKE_CREASE) {
        corner_tangent(ring, first, k, which);
    } else if (which == 0) {
        ring->spokes[first].edge_weight += 1;
        ring->spokes[(first + k) % ring->count].edge_weight -= 1;
    } else {
        crease_tangent(ring, first, k);
    }
    for (size_t i = 0; i < ring->count; i++) {
        ring->weight -= ring->spokes[i].edge_weight + ring->spokes[i].face_weight;
    }
}

static void add_offset(float *out, const float *from, const float *to, double weight,
                       size_t width) {
    for (size_t c = 0; weight != 0 && c < width; c++) {
        out[c] += (float)weight * (to[c] - from[c]);
    }
}

/* Sums offsets from the vertex, so that a small ring far from the origin keeps its digits. */
void bake_mask_apply(float *out, const bake_ring *ring, const float *values, size_t stride,
                     size_t width) {
    const bake_level *l = ring->level;
    const float *centre = values + stride * ring->vertex;
    double total = ring->weight;
    for (size_t c = 0; c < width; c++) {
        out[c] = 0;
    }
    for (const bake_spoke *s = ring->spokes; s < ring->spokes + ring->count; s++) {
        total += s->edge_weight + s->face_weight;
        add_offset(out, centre, values + stride * s->far_vertex, s->edge_weight, width);
        if (s->face_weight == 0 || s->corner == BAKE_NO_INDEX) {
            continue;
        }
        const double share = 4.0 / bake_face_size(l, bake_face_of(l, s->corner));
        const uint32_t after = bake_next_corner(l, s->corner);
        const uint32_t before = bake_previous_corner(l, s->corner);
        for (uint32_t c = after; c != s->corner; c = bake_next_corner(l, c)) {
            add_offset(out, centre, values + stride * l->corner_vertices[c],
                       s->face_weight * (share - (c == after || c == before)), width);
        }
    }
    /* The total is 1 for a point, and 0 for a tangent. */
    for (size_t c = 0; total > 0.5 && c < width; c++) {
        out[c] += centre[c];
    }
}
