#include "test/unit/support/cages.h"

draft *new_draft(void) {
    draft *d = calloc(1, sizeof *d);
    CHECK(d != NULL);
    d->source = (bake_cage_source){.positions = d->positions[0],
                                   .face_sizes = d->face_sizes,
                                   .indices = d->indices,
                                   .creases = d->creases,
                                   .holes = d->holes};
    return d;
}

uint32_t add_point(draft *d, vec3 point) {
    vec3_store(d->positions[d->source.vertex_count], point);
    return d->source.vertex_count++;
}

void add_face(draft *d, uint32_t size, const uint32_t *indices) {
    CHECK(d->corner_count + size <= MAX_CAGE_ITEMS);
    memcpy(d->indices + d->corner_count, indices, size * sizeof *indices);
    d->corner_count += size;
    d->face_sizes[d->source.face_count++] = size;
}

static uint32_t start_of(const draft *d, uint32_t face) {
    uint32_t start = 0;
    for (uint32_t f = 0; f < face; f++) {
        start += d->face_sizes[f];
    }
    return start;
}

void remove_face(draft *d, uint32_t face) {
    const uint32_t start = start_of(d, face);
    d->corner_count -= d->face_sizes[face];
    memmove(d->indices + start, d->indices + start + d->face_sizes[face],
            (d->corner_count - start) * sizeof(uint32_t));
    memmove(d->face_sizes + face, d->face_sizes + face + 1,
            (--d->source.face_count - face) * sizeof(uint32_t));
}

draft *cube_draft(void) {
    const uint32_t faces[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                  {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
    draft *d = new_draft();
    for (int i = 0; i < 8; i++) {
        add_point(d, (vec3){i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1});
    }
    for (size_t f = 0; f < 6; f++) {
        add_face(d, 4, faces[f]);
    }
    return d;
}

draft *spindle_draft(uint32_t valence, bool is_open) {
    draft *d = new_draft();
    for (uint32_t i = 0; i < valence; i++) {
        add_point(d, (vec3){cos(2 * BAKE_PI * i / valence), 0.1 * sin(14 * BAKE_PI * i / valence),
                            -sin(2 * BAKE_PI * i / valence)});
    }
    for (int side = 0; side < 2 - is_open; side++) {
        const uint32_t tip = add_point(d, (vec3){0.1, side ? -1 : 1, 0});
        for (uint32_t i = 0; i < valence; i++) {
            add_face(d, 3, (const uint32_t[]){tip, (i + side) % valence, (i + !side) % valence});
        }
    }
    return d;
}

static uint32_t random_below(uint32_t *seed, uint32_t count) {
    return (uint32_t)random_between(seed, 0, count);
}

static void extrude(draft *d, uint32_t *seed, const uint32_t *face, uint32_t size, vec3 centre,
                    vec3 rise) {
    uint32_t top[64];
    const double shrink = random_between(seed, 0.3, 0.8);
    for (uint32_t i = 0; i < size; i++) {
        top[i] =
            add_point(d, vec3_madd(vec3_add(centre, rise),
                                   vec3_sub(vec3_load(d->positions[face[i]]), centre), shrink));
    }
    for (uint32_t i = 0; i < size; i++) {
        add_face(d, 4,
                 (const uint32_t[]){face[i], face[(i + 1) % size], top[(i + 1) % size], top[i]});
    }
    add_face(d, size, top);
}

static void edit(draft *d, uint32_t *seed) {
    const uint32_t f = random_below(seed, d->source.face_count);
    const uint32_t size = d->face_sizes[f];
    uint32_t face[64];
    vec3 centre = {0, 0, 0};
    vec3 area = {0, 0, 0};
    CHECK(size >= 3 && size < 60);
    memcpy(face, d->indices + start_of(d, f), size * sizeof *face);
    for (uint32_t i = 0; i < size; i++) {
        centre = vec3_madd(centre, vec3_load(d->positions[face[i]]), 1.0 / size);
        area = vec3_add(area, vec3_cross(vec3_load(d->positions[face[i]]),
                                         vec3_load(d->positions[face[(i + 1) % size]])));
    }
    const vec3 rise =
        vec3_scale(vec3_unit(area), sqrt(vec3_length(area)) * random_between(seed, -0.1, 0.4));
    const uint32_t kind = random_below(seed, 5);
    remove_face(d, f);
    if (kind == 0) {
        const uint32_t tip = add_point(d, vec3_add(centre, rise));
        for (uint32_t i = 0; i < size; i++) {
            add_face(d, 3, (const uint32_t[]){face[i], face[(i + 1) % size], tip});
        }
    } else if (kind == 1) {
        /* The new vertex has two edges. */
        const uint32_t middle = add_point(d, vec3_madd(centre, rise, 0.3));
        add_face(d, 3, (const uint32_t[]){face[0], face[1], middle});
        memmove(face + 2, face + 1, (size - 1) * sizeof *face);
        face[1] = middle;
        add_face(d, size + 1, face);
    } else {
        extrude(d, seed, face, size, centre, rise);
    }
}

draft *closed_draft(uint32_t *seed, int edit_count) {
    draft *d = cube_draft();
    for (size_t v = 0; v < 8; v++) {
        vec3_store(d->positions[v],
                   vec3_madd(vec3_load(d->positions[v]), random_direction(seed), 0.3));
    }
    for (int i = 0; i < edit_count; i++) {
        edit(d, seed);
    }
    return d;
}

draft *soup_draft(uint32_t *seed) {
    draft *d = new_draft();
    const uint32_t count = 4 + random_below(seed, 12);
    for (uint32_t v = 0; v < count; v++) {
        add_point(d, random_direction(seed));
    }
    for (uint32_t f = 1 + random_below(seed, 20); f > 0; f--) {
        uint32_t face[5];
        for (size_t i = 0; i < 5; i++) {
            face[i] = random_below(seed, count);
        }
        add_face(d, 3 + random_below(seed, 3), face);
    }
    return d;
}

void add_creases(draft *d, uint32_t *seed, double share, double most) {
    for (uint32_t f = 0, start = 0; f < d->source.face_count; start += d->face_sizes[f++]) {
        for (uint32_t i = 0; i < d->face_sizes[f]; i++) {
            const double chance = random_between(seed, 0, 2 / share);
            const double kind = random_between(seed, 0, 1);
            const double some = random_between(seed, 0, most);
            const uint32_t other = chance < 0.1 ? i : (i + 1) % d->face_sizes[f];
            if (chance < 1) {
                d->creases[d->source.crease_count++] =
                    (bake_crease){{d->indices[start + i], d->indices[start + other]},
                                  (float)(kind < 0.25 ? BAKE_INFINITELY_SHARP
                                                      : (kind < 0.5 ? floor(some) : some))};
            }
        }
    }
}

void add_uvs(draft *d, uint32_t *seed) {
    uint32_t chart = 0;
    d->source.uvs = d->uvs[0];
    for (uint32_t f = 0, c = 0; f < d->source.face_count; f++) {
        chart = random_below(seed, 8) ? chart : random_below(seed, 3);
        for (uint32_t i = 0; i < d->face_sizes[f]; i++, c++) {
            const uint32_t own = random_below(seed, 50) ? chart : 3;
            d->uvs[c][0] = 0.5F + 0.15F * d->positions[d->indices[c]][own % 3];
            d->uvs[c][1] =
                0.4F + 0.05F * (float)own + 0.15F * d->positions[d->indices[c]][(own + 1) % 3];
        }
    }
}

bake_cage *cage_of(const draft *d) {
    bake_cage *cage = NULL;
    bake_error err = {""};
    const bool ok = bake_cage_create(&cage, &d->source, &err);
    check_that(ok, err.message, __FILE__, __LINE__);
    return cage;
}

bake_surface subdivided(const bake_cage *cage, uint32_t level, bool limit) {
    bake_subdivision_options options = bake_subdivision_defaults();
    options.level = level;
    options.limit = options.with_tangents = limit;
    bake_surface surface;
    bake_error err;
    CHECK(bake_cage_subdivide(&surface, cage, bake_cage_frame(cage, 0), &options, &err));
    return surface;
}

vec3 surface_point(const bake_surface *s, size_t vertex) {
    return vec3_load(s->positions + 3 * vertex);
}

static int compare_keys(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

bool is_closed(const bake_surface *s) {
    const size_t count = s->corner_count;
    uint64_t *keys = calloc(2 * count + 1, sizeof *keys);
    CHECK(keys != NULL);
    for (size_t f = 0; f < s->face_count; f++) {
        const size_t start = bake_surface_start(s, f);
        const size_t end = bake_surface_start(s, f + 1);
        for (size_t c = start; c < end; c++) {
            const uint64_t to = s->indices[c + 1 < end ? c + 1 : start];
            keys[c] = (uint64_t)s->indices[c] << 32 | to;
            keys[count + c] = to << 32 | s->indices[c];
        }
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    qsort(keys + count, count, sizeof *keys, compare_keys);
    bool closed = count > 0 && memcmp(keys, keys + count, count * sizeof *keys) == 0;
    for (size_t i = 1; i < count; i++) {
        closed = closed && keys[i] != keys[i - 1];
    }
    free(keys);
    return closed;
}
