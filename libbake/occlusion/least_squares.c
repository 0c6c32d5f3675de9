#include "occlusion/least_squares.h"

#include "core/error.h"
#include "core/weld.h"

#include <stdlib.h>
#include <string.h>

/* How much a change of slope across an edge costs, beside the values' error. It calms the ripples
 * beside a shadow's edge, and leaves a ramp as it is. */
#define STIFFNESS 0.01

/* The most iterations of the solver, and the most corners of a vertex that are searched for an
 * edge's other triangle. */
enum { MOST_STEPS = 200, MOST_VALENCE = 64 };

/* The slope of the values across an edge, on the side of a corner, is a sum over the triangle's
 * vertices. Adds its weights, and returns the triangle's height. */
static double add_slope(double weights[4], const bake_mesh *mesh, size_t corner, size_t side) {
    const vec3 to_first = bake_mesh_edge(mesh, corner, 1 + side);
    const vec3 edge = vec3_sub(bake_mesh_edge(mesh, corner, 2 - side), to_first);
    const double foot = -vec3_dot(to_first, edge) / vec3_dot(edge, edge);
    const double height = vec3_length(vec3_madd(to_first, edge, foot));
    weights[0] -= (1 - foot) / height;
    weights[1] -= foot / height;
    weights[2 + side] = 1 / height;
    return height;
}

/* Returns the hinge between the triangles of corners a and b, which face each other across an
 * edge. */
static bake_hinge hinge_of(const bake_fitting *f, size_t a, size_t b) {
    const uint32_t *indices = f->mesh->indices;
    double weights[4] = {0};
    const double heights[2] = {add_slope(weights, f->mesh, a, 0),
                               add_slope(weights, f->mesh, b, 1)};
    bake_hinge hinge = {{f->welded[indices[bake_corner_after(a, 1)]],
                         f->welded[indices[bake_corner_after(a, 2)]], f->welded[indices[a]],
                         f->welded[indices[b]]}};
    const double largest =
        fmax(fmax(fabs(weights[0]), fabs(weights[1])), 1 / fmin(heights[0], heights[1]));
    for (size_t i = 0; i < 4; i++) {
        hinge.weights[i] = (float)(weights[i] / largest *
                                   sqrt(STIFFNESS * fmin(f->areas[a / 3], f->areas[b / 3])));
    }
    return hinge;
}

static void find_hinges(bake_fitting *f, const bake_corner_lists *around) {
    const uint32_t *indices = f->mesh->indices;
    for (size_t c = 0; c < 3 * (size_t)f->mesh->triangle_count; c++) {
        const uint32_t from = f->welded[indices[bake_corner_after(c, 1)]];
        const uint32_t to = f->welded[indices[bake_corner_after(c, 2)]];
        const size_t end = BAKE_MIN(around->start[to + 1], around->start[to] + MOST_VALENCE);
        for (size_t i = around->start[to]; from < to && f->areas[c / 3] > 0 && i < end; i++) {
            const size_t other = around->corners[i];
            if (f->welded[indices[bake_corner_after(other, 1)]] == from &&
                f->areas[other / 3] > 0) {
                f->hinges[f->hinge_count++] = hinge_of(f, c, bake_corner_after(other, 2));
                break;
            }
        }
    }
}

bool bake_fitting_create(bake_fitting *fitting, const bake_mesh *mesh, const uint32_t *welded,
                         bake_error *err) {
    const size_t count = mesh->triangle_count;
    bake_corner_lists around = {0};
    *fitting = (bake_fitting){mesh, welded, bake_alloc(count, sizeof(double), err),
                              bake_alloc(2 * count, sizeof(bake_hinge), err)};
    const bool ok =
        fitting->areas && fitting->hinges && bake_corner_lists_create(&around, mesh, welded, err);
    double mean = 0;
    for (size_t t = 0; ok && t < count; t++) {
        fitting->areas[t] =
            bake_mesh_has_area(mesh, t) ? vec3_length(bake_mesh_face_cross(mesh, t)) : 0;
        mean += fitting->areas[t] / (double)count;
    }
    for (size_t t = 0; ok && mean > 0 && t < count; t++) {
        fitting->areas[t] /= mean;
    }
    if (ok) {
        find_hinges(fitting, &around);
    }
    bake_corner_lists_free(&around);
    return ok;
}

void bake_fitting_free(bake_fitting *fitting) {
    free(fitting->areas);
    free(fitting->hinges);
}

/* Gives the system's matrix times x; or, if x is NULL, the matrix's diagonal. */
static void multiply(double *out, const bake_fitting *f, const double *x) {
    memset(out, 0, f->mesh->vertex_count * sizeof *out);
    for (size_t t = 0; t < f->mesh->triangle_count; t++) {
        const uint32_t *corners = f->mesh->indices + 3 * t;
        const uint32_t v[3] = {f->welded[corners[0]], f->welded[corners[1]], f->welded[corners[2]]};
        for (size_t i = 0; i < 3; i++) {
            out[v[i]] += f->areas[t] / 12 * (x ? x[v[0]] + x[v[1]] + x[v[2]] + x[v[i]] : 2);
        }
    }
    for (const bake_hinge *h = f->hinges; h < f->hinges + f->hinge_count; h++) {
        double crease = 0;
        for (size_t i = 0; x && i < 4; i++) {
            crease += (double)h->weights[i] * x[h->vertices[i]];
        }
        for (size_t i = 0; i < 4; i++) {
            out[h->vertices[i]] += (double)h->weights[i] * (x ? crease : (double)h->weights[i]);
        }
    }
}

/* Conjugate gradients, with the diagonal as the preconditioner. They stop when no value would move
 * visibly. */
void bake_fitting_solve(double *values, double *scratch, const bake_fitting *fitting) {
    const size_t count = fitting->mesh->vertex_count;
    double *diagonal = scratch;
    double *residual = memcpy(scratch + count, values, count * sizeof *values);
    double *direction = memset(scratch + 2 * count, 0, count * sizeof *values);
    double *product = scratch + 3 * count;
    multiply(diagonal, fitting, NULL);
    memset(values, 0, count * sizeof *values);
    double before = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
        double size = 0;
        double largest = 0;
        for (size_t v = 0; v < count; v++) {
            product[v] = diagonal[v] > 0 ? residual[v] / diagonal[v] : 0;
            size += residual[v] * product[v];
            largest = fmax(largest, fabs(product[v]));
        }
        if (largest < 1e-7) {
            return;
        }
        for (size_t v = 0; v < count; v++) {
            direction[v] = product[v] + size / before * direction[v];
        }
        multiply(product, fitting, direction);
        double curvature = 0;
        for (size_t v = 0; v < count; v++) {
            curvature += direction[v] * product[v];
        }
        for (size_t v = 0; v < count; v++) {
            values[v] += size / curvature * direction[v];
            residual[v] -= size / curvature * product[v];
        }
        before = size;
    }
}
