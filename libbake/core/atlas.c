#include "core/atlas.h"

#include "core/error.h"
#include "core/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { BAND_ROWS = 16 };

/* UVs this little past 0 or 1 are an exporter's rounding, and do not wrap. */
#define UV_SLACK 1e-5
/* In texels: contact thinner than this is two shapes sharing an edge. */
#define TOUCH 1e-6

typedef struct uv_box {
    double low[2];
    double high[2];
} uv_box;

static double corner_uv(const bake_mesh *mesh, size_t triangle, size_t corner, size_t axis) {
    return (double)mesh->uvs[2 * (size_t)mesh->indices[3 * triangle + corner] + axis];
}

static uv_box box_of(const bake_mesh *mesh, size_t triangle) {
    uv_box box;
    for (size_t axis = 0; axis < 2; axis++) {
        const double a = corner_uv(mesh, triangle, 0, axis);
        const double b = corner_uv(mesh, triangle, 1, axis);
        const double c = corner_uv(mesh, triangle, 2, axis);
        box.low[axis] = BAKE_MIN(a, BAKE_MIN(b, c));
        box.high[axis] = BAKE_MAX(a, BAKE_MAX(b, c));
    }
    return box;
}

/* A triangle is drawn from up to two by two repeats of the map. The first on an axis is the map
 * itself if the triangle reaches into it, else the lowest repeat that it does reach. */
static double repeat_of(const uv_box *box, size_t axis, bool second) {
    const double low = box->low[axis] + UV_SLACK;
    const double high = box->high[axis] - UV_SLACK;
    const bool in_map = (low < 1 && high > 0) || (low >= 0 && high <= 1);
    const double first = in_map ? 0 : floor(low);
    if (!second) {
        return first;
    }
    return low < first ? first - 1 : (high > first + 1 ? first + 1 : first);
}

static bake_footprint footprint_of(const bake_atlas *atlas, const bake_mesh *mesh, uint32_t owner,
                                   bool *wrapped) {
    const uint32_t triangle = bake_owner_triangle(owner);
    const uv_box box = box_of(mesh, triangle);
    const double shift_u = repeat_of(&box, 0, (owner - 1) & 1);
    const double shift_v = repeat_of(&box, 1, (owner - 1) & 2);
    bake_footprint f;
    for (size_t i = 0; i < 3; i++) {
        f.x[i] = (corner_uv(mesh, triangle, i, 0) - shift_u) * atlas->width;
        f.y[i] = (1 - (corner_uv(mesh, triangle, i, 1) - shift_v)) * atlas->height;
    }
    f.inverse_area =
        1 / ((f.x[1] - f.x[0]) * (f.y[2] - f.y[0]) - (f.x[2] - f.x[0]) * (f.y[1] - f.y[0]));
    *wrapped = shift_u != 0 || shift_v != 0;
    return f;
}

bake_footprint bake_atlas_footprint(const bake_atlas *atlas, const bake_mesh *mesh,
                                    uint32_t owner) {
    bool wrapped = false;
    return footprint_of(atlas, mesh, owner, &wrapped);
}

double bake_footprint_nearest(double weights[3], const bake_footprint *footprint, int32_t x,
                              int32_t y) {
    double dx[3];
    double dy[3];
    for (size_t i = 0; i < 3; i++) {
        dx[i] = footprint->x[i] - (x + 0.5);
        dy[i] = footprint->y[i] - (y + 0.5);
    }
    weights[1] = (dx[2] * dy[0] - dx[0] * dy[2]) * footprint->inverse_area;
    weights[2] = (dx[0] * dy[1] - dx[1] * dy[0]) * footprint->inverse_area;
    weights[0] = 1 - weights[1] - weights[2];
    if (weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0) {
        return 0;
    }
    double nearest = HUGE_VAL;
    for (size_t a = 0; a < 3; a++) {
        const size_t b = (a + 1) % 3;
        const double ex = dx[b] - dx[a];
        const double ey = dy[b] - dy[a];
        const double t = bake_clamp(-(dx[a] * ex + dy[a] * ey) / (ex * ex + ey * ey), 0, 1);
        const double px = dx[a] + t * ex;
        const double py = dy[a] + t * ey;
        if (px * px + py * py < nearest) {
            nearest = px * px + py * py;
            weights[a] = 1 - t;
            weights[b] = t;
            weights[(a + 2) % 3] = 0;
        }
    }
    return nearest;
}

typedef struct span {
    double low, high;
} span;

static span widen(span s, double x) {
    return (span){BAKE_MIN(x, s.low), BAKE_MAX(x, s.high)};
}

/* The x range of a footprint between two heights. An edge is walked downwards from whichever
 * triangle it belongs to, so neighbours agree on it to the bit. */
static span span_between(const bake_footprint *f, double top, double bottom) {
    span s = {HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < 3; i++) {
        const size_t next = (i + 1) % 3;
        const size_t a = f->y[i] < f->y[next] ? i : next;
        const size_t b = i + next - a;
        if (f->y[a] > bottom || f->y[b] < top || f->y[a] == f->y[b]) {
            continue;
        }
        const double slope = (f->x[b] - f->x[a]) / (f->y[b] - f->y[a]);
        const double from = f->x[a] + (BAKE_MAX(top, f->y[a]) - f->y[a]) * slope;
        const double to = f->x[a] + (BAKE_MIN(bottom, f->y[b]) - f->y[a]) * slope;
        s = widen(widen(s, from), to);
    }
    return s;
}

typedef struct cells {
    int32_t first, end;
} cells;

/* The texels of 0 to size that a range overlaps; at least one, if it lies among them. */
static cells cells_of(span s, uint32_t size) {
    const double touch = BAKE_MIN(TOUCH, (s.high - s.low) / 4);
    return (cells){(int32_t)bake_clamp(s.low + touch, 0, size),
                   (int32_t)ceil(bake_clamp(s.high - touch, 0, size))};
}

static span height_of(const bake_footprint *f) {
    return widen(widen((span){f->y[0], f->y[0]}, f->y[1]), f->y[2]);
}

typedef struct raster {
    bake_atlas *atlas;
    const bake_mesh *mesh;
    /* The owners that reach band b are binned[band_start[b]] up to binned[band_start[b + 1]]. */
    size_t *band_start;
    uint32_t *binned;
    /* For each triangle: a bit for each copy to draw, and whether it lies on another. */
    uint8_t *copies;
    atomic_bool *overlaps;
    atomic_uint_fast64_t covered_count;
    atomic_bool out_of_memory;
} raster;

/* A claim on a texel is 0 for none, or higher the better it is. */
#define CLAIM_CENTRE 4.0F
#define CLAIM_WRAPPED_CENTRE 3.0F
#define CLAIM_EDGE 2.0

static void draw_row(raster *r, float *claims, const bake_footprint *f, uint32_t owner, int32_t y,
                     float centre_claim) {
    uint32_t *owners = r->atlas->owners + (size_t)y * r->atlas->width;
    const span height = height_of(f);
    const span centres = span_between(f, y + 0.5, y + 0.5);
    const bool crosses_centres = height.low + TOUCH < y + 0.5 && y + 0.5 < height.high - TOUCH;
    const cells columns = cells_of(span_between(f, y, y + 1), r->atlas->width);
    for (int32_t x = columns.first; x < columns.end; x++) {
        float claim = centre_claim;
        if (x + 0.5 < centres.low || x + 0.5 > centres.high) {
            if (claims[x] >= CLAIM_WRAPPED_CENTRE) {
                continue;
            }
            double weights[3];
            claim = (float)(CLAIM_EDGE - bake_footprint_nearest(weights, f, x, y));
        } else if (claims[x] >= CLAIM_WRAPPED_CENTRE && crosses_centres &&
                   centres.low + TOUCH < x + 0.5 && x + 0.5 < centres.high - TOUCH) {
            const uint32_t loser = claim > claims[x] ? owners[x] : owner;
            atomic_store_explicit(&r->overlaps[bake_owner_triangle(loser)], true,
                                  memory_order_relaxed);
        }
        if (claim > claims[x]) {
            claims[x] = claim;
            owners[x] = owner;
        }
    }
}

static void draw_band(void *context, size_t band) {
    raster *r = context;
    const size_t width = r->atlas->width;
    const int32_t top = (int32_t)band * BAND_ROWS;
    float *claims = calloc(BAND_ROWS * width, sizeof *claims);
    if (!claims) {
        r->out_of_memory = true;
        return;
    }
    for (size_t i = r->band_start[band]; i < r->band_start[band + 1]; i++) {
        bool wrapped = false;
        const bake_footprint f = footprint_of(r->atlas, r->mesh, r->binned[i], &wrapped);
        const cells rows = cells_of(height_of(&f), r->atlas->height);
        for (int32_t y = BAKE_MAX(rows.first, top); y < BAKE_MIN(rows.end, top + BAND_ROWS); y++) {
            draw_row(r, claims + (size_t)(y - top) * width, &f, r->binned[i], y,
                     wrapped ? CLAIM_WRAPPED_CENTRE : CLAIM_CENTRE);
        }
    }
    uint64_t covered = 0;
    for (size_t i = 0; i < BAND_ROWS * width; i++) {
        covered += claims[i] > 0;
    }
    r->covered_count += covered;
    free(claims);
}

/* Counts a triangle's faults, and returns a bit for each of its copies. */
static uint8_t classify(bake_atlas *atlas, const bake_mesh *mesh, uint32_t triangle) {
    if (!bake_mesh_has_area(mesh, triangle)) {
        return 0;
    }
    const double inverse_area = bake_atlas_footprint(atlas, mesh, 4 * triangle + 1).inverse_area;
    if (!isfinite(inverse_area) || inverse_area == 0) {
        atlas->collapsed_count++;
        return 0;
    }
    const uv_box box = box_of(mesh, triangle);
    atlas->out_of_range_count += BAKE_MIN(box.low[0], box.low[1]) < -UV_SLACK ||
                                 BAKE_MAX(box.high[0], box.high[1]) > 1 + UV_SLACK;
    const bool wraps_u = repeat_of(&box, 0, true) != repeat_of(&box, 0, false);
    const bool wraps_v = repeat_of(&box, 1, true) != repeat_of(&box, 1, false);
    return (uint8_t)(1 | wraps_u << 1 | wraps_v << 2 | (wraps_u && wraps_v) << 3);
}

/* Counts each band's owners while binned is NULL; then lists them, last to first. */
static void bin(raster *r) {
    for (uint32_t owner = 4 * r->mesh->triangle_count; owner > 0; owner--) {
        if (!(r->copies[bake_owner_triangle(owner)] >> (owner - 1) % 4 & 1)) {
            continue;
        }
        const bake_footprint f = bake_atlas_footprint(r->atlas, r->mesh, owner);
        const cells rows = cells_of(height_of(&f), r->atlas->height);
        for (int32_t band = rows.first / BAND_ROWS; band * BAND_ROWS < rows.end; band++) {
            if (r->binned) {
                r->binned[--r->band_start[band]] = owner;
            } else {
                r->band_start[band]++;
            }
        }
    }
}

static bool rasterise(raster *r, const bake_run *run, bake_error *err) {
    const size_t band_count = bake_ceil_div(r->atlas->height, BAND_ROWS);
    const uint32_t triangle_count = r->mesh->triangle_count;
    r->band_start = bake_alloc(band_count + 1, sizeof *r->band_start, err);
    r->copies = bake_alloc(triangle_count, sizeof *r->copies, err);
    r->overlaps = bake_alloc(triangle_count, sizeof *r->overlaps, err);
    if (!r->band_start || !r->copies || !r->overlaps) {
        return false;
    }
    for (uint32_t t = 0; t < triangle_count; t++) {
        r->copies[t] = classify(r->atlas, r->mesh, t);
    }
    bin(r);
    for (size_t band = 0; band < band_count; band++) {
        r->band_start[band + 1] += r->band_start[band];
    }
    r->binned = bake_alloc(r->band_start[band_count], sizeof *r->binned, err);
    if (!r->binned) {
        return false;
    }
    bin(r);
    bake_parallel_for(run, band_count, draw_band, r);
    r->atlas->covered_count = r->covered_count;
    for (uint32_t t = 0; t < triangle_count; t++) {
        r->atlas->overlapping_count += r->overlaps[t];
    }
    return !r->out_of_memory || BAKE_FAIL_MEMORY(err);
}

bool bake_atlas_create(bake_atlas *atlas, const bake_mesh *mesh, uint32_t width, uint32_t height,
                       const bake_run *run, bake_error *err) {
    *atlas = (bake_atlas){.width = width, .height = height};
    atlas->owners = bake_alloc((size_t)width * height, sizeof *atlas->owners, err);
    raster r = {.atlas = atlas, .mesh = mesh};
    const bool ok = atlas->owners && rasterise(&r, run, err);
    free(r.band_start);
    free(r.binned);
    free(r.copies);
    free(r.overlaps);
    if (!ok) {
        bake_atlas_free(atlas);
    }
    return ok;
}

void bake_atlas_free(bake_atlas *atlas) {
    free(atlas->owners);
    *atlas = (bake_atlas){0};
}
