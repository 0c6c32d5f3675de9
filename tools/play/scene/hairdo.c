#include "tools/play/scene/hairdo.h"

#include "core/error.h"
#include "formats/baked/strands.h"
#include "formats/io/file.h"
#include "hair/head.h"

#include <stdlib.h>
#include <string.h>

static void move_points(float *points, size_t stride, size_t count, vec3 centre, double radius) {
    for (float *p = points; p < points + count * stride; p += stride) {
        vec3_store(p, vec3_scale(vec3_sub(vec3_load(p), centre), 1 / radius));
    }
}

static void move_strands(bake_strands *s, vec3 centre, double radius) {
    move_points(s->points, 3, s->point_count, centre, radius);
    s->thickness = (float)((double)s->thickness / radius);
    for (size_t i = 0; s->thicknesses && i < s->point_count; i++) {
        s->thicknesses[i] = (float)((double)s->thicknesses[i] / radius);
    }
}

static bool copy_head(bake_mesh *mesh, const play_geometry *g, bake_error *err) {
    if (!bake_mesh_create(mesh, g->vertex_count, g->index_count / 3, BAKE_MESH_NORMALS, err)) {
        return false;
    }
    for (size_t v = 0; v < g->vertex_count; v++) {
        memcpy(mesh->positions + 3 * v, g->vertices[v].position, sizeof(float[3]));
        memcpy(mesh->normals + 3 * v, g->vertices[v].normal, sizeof(float[3]));
    }
    memcpy(mesh->indices, g->indices, g->index_count * sizeof *g->indices);
    return true;
}

/* Grows hair all over a given mesh, or on the top and the back of the stand-in ball. */
static bool grow(play_hairdo *h, const play_geometry *g, bool is_ball, const bake_run *run,
                 bake_error *err) {
    bake_mesh scalp = {0};
    bake_groom_options options = bake_groom_defaults();
    options.run = *run;
    options.comb[2] = is_ball ? -1 : 0;
    bool ok = copy_head(&scalp, g, err);
    if (ok && is_ball) {
        scalp.triangle_count = 0;
        for (const uint32_t *t = g->indices; t < g->indices + g->index_count; t += 3) {
            if (vec3_dot(bake_mesh_position(&scalp, t[0]), (vec3){0, 0.8, -0.6}) > -0.1) {
                memcpy(scalp.indices + 3 * (size_t)scalp.triangle_count++, t, 3 * sizeof *t);
            }
        }
    }
    ok = ok && bake_groom(&h->strands, &scalp, &h->head, &options, err);
    bake_mesh_free(&scalp);
    return ok;
}

/* Puts the stand-in ball just under the roots, or removes it if no sphere fits them. */
static bool seat_on_ball(play_hairdo *h, play_geometry *g, bake_error *err) {
    bake_strands *s = &h->strands;
    float *roots = bake_alloc(s->strand_count, sizeof(float[3]), err);
    if (!roots) {
        return false;
    }
    for (size_t i = 0; i < s->strand_count; i++) {
        memcpy(roots + 3 * i, s->points + 3 * (size_t)s->starts[i], sizeof(float[3]));
    }
    bake_head head;
    bake_head_fit(&head, roots, 3, s->strand_count, NULL, (vec3){0, 0, 0});
    if (head.radius > 0) {
        move_strands(s, head.centre, 0.95 * head.radius);
    } else {
        g->vertex_count = g->index_count = 0;
        h->head.vertex_count = h->head.triangle_count = 0;
    }
    free(roots);
    return true;
}

static bool read_strands(bake_strands *strands, const char *path, bake_error *err) {
    bake_bytes bytes = {0};
    bake_label label;
    const bool ok = bake_file_read(&bytes, path, NULL, err) &&
                    (bake_strands_decode(strands, &label, &bytes, err) || BAKE_FAIL_IN(err, path));
    bake_bytes_free(&bytes);
    return ok;
}

static vec3 point_of(const play_hairdo *h, size_t index) {
    return index < h->head.vertex_count
               ? bake_mesh_position(&h->head, index)
               : vec3_load(h->strands.points + 3 * (index - h->head.vertex_count));
}

/* Moves and scales the head and the strands so that together they fill the unit ball. */
static void enclose(play_hairdo *h, play_geometry *g) {
    const size_t count = (size_t)h->head.vertex_count + h->strands.point_count;
    bake_bounds bounds = bake_bounds_empty();
    for (size_t i = 0; i < count; i++) {
        bake_bounds_add(&bounds, point_of(h, i));
    }
    const vec3 centre = vec3_scale(vec3_add(bounds.low, bounds.high), 0.5);
    double radius = 0;
    for (size_t i = 0; i < count; i++) {
        radius = fmax(radius, vec3_length(vec3_sub(point_of(h, i), centre)));
    }
    radius = radius > 0 ? radius : 1;
    move_strands(&h->strands, centre, radius);
    move_points(h->head.positions, 3, h->head.vertex_count, centre, radius);
    for (size_t v = 0; v < g->vertex_count; v++) {
        vec3_store(g->vertices[v].position, point_of(h, v));
    }
    g->centre = vec3_madd(g->centre, centre, g->radius);
    g->radius *= radius;
    g->bottom = (bounds.low.y - centre.y) / radius;
    g->framing = (play_framing){0};
    for (size_t i = 0; i < count; i++) {
        play_framing_add(&g->framing, point_of(h, i));
    }
}

bool play_hairdo_read(play_hairdo *hairdo, play_geometry *geometry, const play_files *files,
                      const bake_run *run, bake_error *err) {
    const play_file *file = files->with_role[PLAY_STRANDS];
    const play_file *mesh = play_mesh_file(files);
    if (!file && !files->with_role[PLAY_HAIR]) {
        return true;
    }
    if (!copy_head(&hairdo->head, geometry, err) ||
        (file && !read_strands(&hairdo->strands, file->path, err))) {
        return false;
    }
    if (!file && !grow(hairdo, geometry, !mesh, run, err)) {
        return BAKE_FAIL_IN(err, (mesh ? mesh : files->with_role[PLAY_HAIR])->path);
    }
    if (file && mesh) {
        move_strands(&hairdo->strands, vec3_add(geometry->origin, geometry->centre),
                     geometry->radius);
    } else if (file && !seat_on_ball(hairdo, geometry, err)) {
        return false;
    }
    enclose(hairdo, geometry);
    return true;
}

void play_hairdo_free(play_hairdo *hairdo) {
    bake_strands_free(&hairdo->strands);
    bake_mesh_free(&hairdo->head);
}
