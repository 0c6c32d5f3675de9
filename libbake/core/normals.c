/* Vertex normals for meshes that lack them. Each smooth fan has one normal (see fan_normals.c). A
 * vertex takes that of the first fan that uses it, and is copied for each other fan.
 *
 * Fans never reach beyond one welded vertex, so ranges of vertices are done in parallel. The copies
 * are numbered afterwards, in the order of the corners that first need them. */
#include "core/normals.h"

#include "core/fan_normals.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* The corners that are worked on at a time, unless one vertex has more. */
    BATCH_SIZE = 256,
    /* Past this many creases at one vertex, a repeated copy is cheaper than the search. */
    MAX_SEARCH = 32,
    WORD_BITS = 64
};

/* A corner that moves to a copy of its vertex. */
typedef struct move {
    uint32_t corner;
    /* The first corner that uses the copy. */
    uint32_t founder;
    float normal[3];
} move;

typedef struct move_list {
    move *items;
    size_t count, capacity;
} move_list;

typedef struct smoothing {
    bake_mesh *mesh;
    bake_run run;
    double min_cosine;
    uint32_t *welded;
    bake_corner_lists around;
    /* The new normals of the mesh's own vertices. */
    float (*normals)[3];
    /* For each vertex, 1 + the place in its welded vertex's list of the first corner that gives it
     * a normal; or 0 if none does. */
    uint32_t *first_uses;
    /* For each welded vertex, the normal of the vertices there that no corner gives one. */
    float (*spare_normals)[3];
    /* A list for each range of vertices. */
    move_list *moves;
    size_t range_count;
    /* A bit for each corner, set if it founds a copy; and the number of copies before each word. */
    _Atomic uint64_t *founders;
    uint32_t *copies_before;
    /* The vertex arrays with room for the copies. */
    bake_mesh grown;
} smoothing;

static bool has_all_normals(const bake_mesh *mesh) {
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        if (bake_lacks_normal(mesh, v)) {
            return false;
        }
    }
    return mesh->normals != NULL;
}

static bool add_move(move_list *list, uint32_t corner, uint32_t founder, const float normal[3],
                     bake_error *err) {
    if (list->count == list->capacity) {
        const size_t capacity = 2 * list->capacity + 64;
        move *items = realloc(list->items, capacity * sizeof *items);
        if (!items) {
            return BAKE_FAIL_MEMORY(err);
        }
        *list = (move_list){items, list->count, capacity};
    }
    list->items[list->count++] = (move){corner, founder, {normal[0], normal[1], normal[2]}};
    return true;
}

/* Returns the corner that founds the copy which corner i is to use. `next` chains the founders of a
 * vertex's copies from `head`, its first use, with the newest first and 0 at the end. */
static uint32_t find_copy(uint32_t *next, const uint32_t *fans, uint32_t head, uint32_t i) {
    for (uint32_t at = next[head], tries = 0; at && tries < MAX_SEARCH; at = next[at], tries++) {
        if (fans[at] == fans[i]) {
            return at;
        }
    }
    next[i] = next[head];
    next[head] = i;
    return i;
}

/* Hands out the normals of the fans at a welded vertex, whose corners start at `first` in the
 * batch. `next` is room for an item for each corner. */
static bool smooth_vertex(const smoothing *s, const bake_fan_batch *batch, size_t vertex,
                          size_t first, uint32_t *next, bake_error *err) {
    static const float up[3] = {0, 1, 0};
    const uint32_t count = s->around.start[vertex + 1] - s->around.start[vertex];
    const uint32_t *corners = batch->corners + first;
    const float *normal = up;
    bake_fan_batch_solve(batch, first, count);
    for (uint32_t i = 0; i < count; i++) {
        if (batch->angles[first + i] < 0) {
            continue;
        }
        normal = batch->fan_normals[batch->fans[i]];
        const uint32_t source = s->mesh->indices[corners[i]];
        const uint32_t use = s->first_uses[source];
        if (!use && bake_lacks_normal(s->mesh, source)) {
            s->first_uses[source] = i + 1;
            next[i] = 0;
            memcpy(s->normals[source], normal, sizeof up);
        } else if (use && batch->fans[use - 1] != batch->fans[i] &&
                   !add_move(&s->moves[vertex / BAKE_RANGE_SIZE], corners[i],
                             corners[find_copy(next, batch->fans, use - 1, i)], normal, err)) {
            return false;
        }
    }
    memcpy(s->spare_normals[vertex], normal, sizeof up);
    return true;
}

static bool smooth_range(void *context, size_t range, bake_error *err) {
    const smoothing *s = context;
    const uint32_t *start = s->around.start;
    const size_t end = BAKE_MIN((range + 1) * BAKE_RANGE_SIZE, s->mesh->vertex_count);
    size_t capacity = BATCH_SIZE;
    for (size_t v = range * BAKE_RANGE_SIZE; v < end; v++) {
        capacity = BAKE_MAX(capacity, start[v + 1] - start[v]);
    }
    bake_fan_batch batch = {s->mesh, s->welded, s->min_cosine};
    uint32_t *next = bake_alloc(capacity, sizeof *next, err);
    bool ok = next && bake_fan_batch_allocate(&batch, capacity, err);
    for (size_t v = range * BAKE_RANGE_SIZE; ok && v < end;) {
        const uint32_t first = start[v];
        size_t stop = v + 1;
        while (stop < end && start[stop + 1] - first <= capacity) {
            stop++;
        }
        bake_fan_batch_load(&batch, s->around.corners + first, start[stop] - first);
        for (; ok && v < stop; v++) {
            ok = smooth_vertex(s, &batch, v, start[v] - first, next, err);
        }
    }
    bake_fan_batch_free(&batch);
    free(next);
    return ok;
}

/* Fills in the vertices that no fan gave a normal: they have their own, or no face with area. */
static void fill_others(void *context, size_t first, size_t end) {
    const smoothing *s = context;
    for (size_t v = first; v < end; v++) {
        if (!s->first_uses[v]) {
            const float *normal = bake_lacks_normal(s->mesh, v) ? s->spare_normals[s->welded[v]]
                                                                : s->mesh->normals + 3 * v;
            memcpy(s->normals[v], normal, sizeof s->normals[v]);
        }
    }
}

/* Fills `normals` and `moves`, and frees what only that needs. */
static bool smooth(smoothing *s, bake_error *err) {
    const size_t count = s->mesh->vertex_count;
    s->welded = bake_weld_on(&s->run, s->mesh, 0, err);
    bool ok =
        s->welded && bake_corner_lists_create_on(&s->run, &s->around, s->mesh, s->welded, err);
    s->moves = ok ? bake_alloc(s->range_count, sizeof *s->moves, err) : NULL;
    s->normals = s->moves ? bake_alloc_dense(count, sizeof *s->normals, err) : NULL;
    s->spare_normals = s->normals ? bake_alloc_dense(count, sizeof *s->spare_normals, err) : NULL;
    s->first_uses =
        s->spare_normals ? bake_alloc_zeroed(&s->run, count, sizeof *s->first_uses, err) : NULL;
    ok = s->first_uses && bake_parallel_try(&s->run, s->range_count, smooth_range, s, err);
    if (ok) {
        bake_parallel_ranges(&s->run, count, fill_others, s);
    }
    free(s->welded);
    bake_corner_lists_free(&s->around);
    free((void *)s->spare_normals);
    free(s->first_uses);
    return ok;
}

static void mark_founders(void *context, size_t range) {
    const smoothing *s = context;
    for (size_t i = 0; i < s->moves[range].count; i++) {
        const uint32_t founder = s->moves[range].items[i].founder;
        s->founders[founder / WORD_BITS] |= (uint64_t)1 << founder % WORD_BITS;
    }
}

static void move_corners(void *context, size_t range) {
    smoothing *s = context;
    for (size_t i = 0; i < s->moves[range].count; i++) {
        const move *m = &s->moves[range].items[i];
        const size_t word = m->founder / WORD_BITS;
        const uint64_t lower = s->founders[word] & (((uint64_t)1 << m->founder % WORD_BITS) - 1);
        const uint32_t copy =
            s->mesh->vertex_count + s->copies_before[word] + (uint32_t)__builtin_popcountll(lower);
        if (m->corner == m->founder) {
            bake_mesh_copy_vertex(&s->grown, copy, s->mesh, s->mesh->indices[m->corner]);
            memcpy(s->grown.normals + 3 * (size_t)copy, m->normal, sizeof m->normal);
        }
        s->mesh->indices[m->corner] = copy;
    }
}

/* Copies an attribute of `size` floats, if there is one, to an array with room for the copies. */
static bool grow(float **to, const float *from, size_t size, const smoothing *s, bake_error *err) {
    *to = from ? bake_alloc_dense(s->grown.vertex_count, size * sizeof *from, err) : NULL;
    if (*to) {
        bake_parallel_copy(&s->run, *to, from, s->mesh->vertex_count * size * sizeof *from);
    }
    return *to || !from;
}

/* Appends the copies to the mesh, and gives it the new normals. */
static bool split_vertices(smoothing *s, bake_error *err) {
    bake_mesh *mesh = s->mesh;
    const size_t word_count = bake_range_count(3 * (size_t)mesh->triangle_count, WORD_BITS);
    s->founders = bake_alloc(word_count, sizeof *s->founders, err);
    s->copies_before = bake_alloc(word_count, sizeof *s->copies_before, err);
    if (!s->founders || !s->copies_before) {
        return false;
    }
    bake_parallel_for(&s->run, s->range_count, mark_founders, s);
    uint32_t copy_count = 0;
    for (size_t i = 0; i < word_count; i++) {
        s->copies_before[i] = copy_count;
        copy_count += (uint32_t)__builtin_popcountll(s->founders[i]);
    }
    bake_mesh *grown = &s->grown;
    grown->vertex_count = mesh->vertex_count + copy_count;
    if (!bake_mesh_check_counts(grown->vertex_count, mesh->triangle_count, err) ||
        !grow(&grown->positions, mesh->positions, 3, s, err) ||
        !grow(&grown->normals, *s->normals, 3, s, err) ||
        !grow(&grown->uvs, mesh->uvs, 2, s, err) ||
        !grow(&grown->tangents, mesh->tangents, 4, s, err)) {
        return false;
    }
    bake_parallel_for(&s->run, s->range_count, move_corners, s);
    const bake_mesh old = *mesh;
    mesh->vertex_count = grown->vertex_count;
    mesh->positions = grown->positions;
    mesh->normals = grown->normals;
    mesh->uvs = grown->uvs;
    mesh->tangents = grown->tangents;
    *grown = old;
    grown->indices = NULL;
    return true;
}

bool bake_mesh_add_normals(bake_mesh *mesh, float crease_radians, const bake_run *run,
                           bake_error *err) {
    if (has_all_normals(mesh)) {
        return true;
    }
    if (!isfinite(crease_radians)) {
        return BAKE_FAIL(err, USAGE, "crease_radians must be finite");
    }
    /* The slack keeps faces that meet at just the crease angle from going either way. */
    smoothing s = {.mesh = mesh,
                   .run = bake_run_for(run, 3 * (size_t)mesh->triangle_count),
                   .min_cosine = cos((double)crease_radians) - 1e-6,
                   .range_count = bake_range_count(mesh->vertex_count, BAKE_RANGE_SIZE)};
    bool ok = smooth(&s, err);
    bool has_moves = false;
    for (size_t i = 0; ok && i < s.range_count; i++) {
        has_moves = has_moves || s.moves[i].count;
    }
    if (has_moves) {
        ok = split_vertices(&s, err);
    } else if (ok) {
        free(mesh->normals);
        mesh->normals = *s.normals;
        s.normals = NULL;
    }
    for (size_t i = 0; s.moves && i < s.range_count; i++) {
        free(s.moves[i].items);
    }
    free(s.moves);
    free((void *)s.normals);
    free(s.founders);
    free(s.copies_before);
    bake_mesh_free(&s.grown);
    return ok;
}

bool bake_mesh_with_normals_on(const bake_run *run, bake_mesh *copy, const bake_mesh *mesh,
                               float crease_radians, bake_error *err) {
    if (!copy || copy == mesh) {
        return BAKE_FAIL(err, USAGE, "copy is NULL, or is the mesh itself");
    }
    *copy = (bake_mesh){0};
    const bool ok = bake_mesh_check_on(run, mesh, err) && bake_mesh_copy(copy, mesh, err) &&
                    bake_mesh_add_normals(copy, crease_radians, run, err);
    if (!ok) {
        bake_mesh_free(copy);
    }
    return ok;
}

bool bake_mesh_with_normals(bake_mesh *copy, const bake_mesh *mesh, float crease_radians,
                            bake_error *err) {
    return bake_mesh_with_normals_on(NULL, copy, mesh, crease_radians, err);
}
