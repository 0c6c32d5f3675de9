#include "formats/mesh/cage_read.h"

#include "core/memory.h"
#include "core/weld.h"
#include "formats/io/file.h"

#include <stdlib.h>
#include <string.h>

bool bake_is_cage_file(const char *path, const bake_files *files) {
    return bake_has_extension(path, ".cage") || bake_file_starts_with(path, BAKE_CAGE_MAGIC, files);
}

static bool read_file(bake_cage_input *input, const char *path, const bake_files *files,
                      bake_error *err) {
    bake_bytes file;
    bake_bytes_add(&input->polygons.opened_files, path, strlen(path) + 1);
    if (!bake_bytes_check(&input->polygons.opened_files, err)) {
        return BAKE_FAIL_IN(err, path);
    }
    const bool ok =
        bake_file_read(&file, path, files, err) &&
        (bake_cage_take_file(&input->cage, &input->label, &file, err) || BAKE_FAIL_IN(err, path));
    bake_bytes_free(&file);
    return ok;
}

/* Writes `count` control points, relative to the origin. `file_vertices` picks each from the file's
 * positions, and may be NULL. */
static void put_points(float *out, size_t count, const bake_polygons *p,
                       const uint32_t *file_vertices, const double origin[3]) {
    const vec3 *positions = (const void *)p->positions.data;
    for (size_t v = 0; v < count; v++) {
        vec3_store(out + 3 * v, vec3_sub(positions[file_vertices ? file_vertices[v] : v],
                                         (vec3){origin[0], origin[1], origin[2]}));
    }
}

/* Merges the vertices that share a position: rewrites the indices, shortens `points` to the
 * vertices that remain, and fills input->file_vertices. */
static bool weld(bake_cage_input *input, bake_mesh *points, uint32_t *indices, size_t corner_count,
                 bake_error *err) {
    uint32_t *welded = bake_weld(points, 0, err);
    input->file_vertices = welded ? bake_alloc(points->vertex_count, sizeof(uint32_t), err) : NULL;
    uint32_t count = 0;
    for (uint32_t v = 0; input->file_vertices && v < points->vertex_count; v++) {
        input->file_vertices[count] = v;
        welded[v] = welded[v] == v ? count++ : welded[welded[v]];
    }
    for (size_t c = 0; input->file_vertices && c < corner_count; c++) {
        indices[c] = welded[indices[c]];
    }
    points->vertex_count = count;
    put_points(points->positions, count, &input->polygons, input->file_vertices, points->origin);
    free(welded);
    return input->file_vertices != NULL;
}

static bool name_parts(bake_cage *cage, const bake_polygons *p, bake_error *err) {
    cage->part_count = (uint32_t)(p->part_starts.size / sizeof(uint32_t));
    cage->name_size = (uint32_t)p->names.size;
    cage->part_starts =
        bake_duplicate(p->part_starts.data, cage->part_count, sizeof(uint32_t), err);
    cage->names = bake_duplicate(p->names.data, cage->name_size, 1, err);
    return cage->part_starts && cage->names;
}

/* Makes input->cage from input->polygons. */
static bool create(bake_cage_input *input, const bake_cage_rules *rules, bake_error *err) {
    const bake_polygons *p = &input->polygons;
    const size_t corner_count = p->indices.size / sizeof(uint32_t);
    uint32_t *indices = bake_duplicate(p->indices.data, corner_count, sizeof *indices, err);
    bake_bounds bounds = bake_bounds_empty();
    for (size_t c = 0; indices && c < corner_count; c++) {
        bake_bounds_add(&bounds, ((const vec3 *)(const void *)p->positions.data)[indices[c]]);
    }
    const vec3 origin = bake_bounds_origin(&bounds);
    bake_mesh points = {.vertex_count = (uint32_t)(p->positions.size / sizeof(vec3)),
                        .origin = {origin.x, origin.y, origin.z}};
    points.positions = bake_alloc(points.vertex_count, sizeof(float[3]), err);
    bool ok = indices && points.positions;
    if (ok) {
        put_points(points.positions, points.vertex_count, p, NULL, points.origin);
        ok = p->is_obj || weld(input, &points, indices, corner_count, err);
    }
    const bake_cage_source source = {
        .vertex_count = points.vertex_count,
        .face_count = (uint32_t)(p->face_sizes.size / sizeof(uint32_t)),
        .crease_count = (uint32_t)(p->creases.size / sizeof(bake_crease)),
        .hole_count = (uint32_t)(p->holes.size / sizeof(uint32_t)),
        .positions = points.positions,
        .face_sizes = (const void *)p->face_sizes.data,
        .indices = indices,
        .uvs = (const void *)p->uvs.data,
        .creases = (const void *)p->creases.data,
        .holes = (const void *)p->holes.data,
        .origin = {origin.x, origin.y, origin.z},
        .border = (bake_border)rules->border,
        .uv_linear = (bake_uv_linear)rules->uv_linear,
        .crease_radians = rules->crease_radians};
    ok = ok && bake_cage_create(&input->cage, &source, err) && name_parts(input->cage, p, err);
    free(indices);
    free(points.positions);
    return ok;
}

bool bake_cage_read(bake_cage_input *input, const char *path, const bake_files *files,
                    bake_cage_rules *rules, bake_error *err) {
    *input = (bake_cage_input){0};
    if (bake_is_cage_file(path, files)) {
        return read_file(input, path, files, err);
    }
    if (!bake_polygons_read(&input->polygons, path, files, rules->uv_set, err)) {
        return false;
    }
    rules->border = rules->border >= 0 ? rules->border : BAKE_MAX(input->polygons.border, 0);
    rules->uv_linear =
        rules->uv_linear >= 0 ? rules->uv_linear : BAKE_MAX(input->polygons.uv_linear, 0);
    return create(input, rules, err) || BAKE_FAIL_IN(err, path);
}

static bool add_frame(bake_cage_input *input, const bake_polygons *p, bake_error *err) {
    const bake_polygons *first = &input->polygons;
    bake_cage *cage = input->cage;
    if (p->positions.size != first->positions.size ||
        !bake_bytes_equal(&p->face_sizes, &first->face_sizes) ||
        !bake_bytes_equal(&p->indices, &first->indices)) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         "its vertices and faces are not those of the first frame");
    }
    const size_t size = 3 * (size_t)cage->shape.vertex_count;
    float *points = realloc(cage->points, (cage->frame_count + 1) * size * sizeof *points);
    if (!points) {
        return BAKE_FAIL_MEMORY(err);
    }
    put_points(points + cage->frame_count++ * size, cage->shape.vertex_count, p,
               input->file_vertices, cage->origin);
    cage->points = points;
    bake_bytes_add(&input->polygons.opened_files, p->opened_files.data, p->opened_files.size);
    return bake_bytes_check(&input->polygons.opened_files, err);
}

bool bake_cage_read_frame(bake_cage_input *input, const char *path, const bake_files *files,
                          bake_error *err) {
    if (input->cage->borrowed || bake_is_cage_file(path, files)) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         "%s: frames are put together from mesh files, not from a .cage", path);
    }
    bake_polygons polygons;
    const bool ok = bake_polygons_read(&polygons, path, files, 0, err) &&
                    (add_frame(input, &polygons, err) || BAKE_FAIL_IN(err, path));
    bake_polygons_free(&polygons);
    return ok;
}

void bake_cage_input_free(bake_cage_input *input) {
    bake_cage_free(input->cage);
    bake_polygons_free(&input->polygons);
    free(input->file_vertices);
    *input = (bake_cage_input){0};
}
