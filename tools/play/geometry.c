#include "tools/play/geometry.h"

#include "core/error.h"
#include "core/image.h"
#include "core/tangents.h"
#include "tools/play/meshes.h"

#include <stdlib.h>
#include <string.h>

static double uv_set_of(const play_file *map) {
    return map ? bake_label_number(&map->table.label, "uv-set", 0) : 0;
}

/* With the UVs and the normals that a map, if there is one, was made for. */
static bool read_mesh(bake_mesh *mesh, const play_files *files, const play_file *map,
                      const cli_list *selection, bake_bytes *opened, bake_error *err) {
    const play_file *baked = files->with_role[PLAY_VERTICES];
    const play_file *file = baked ? baked : files->with_role[PLAY_MESH];
    if (selection->count && (baked || !file)) {
        return BAKE_FAIL(err, "--select needs a mesh with parts, which a bake per vertex is not");
    }
    if (!file) {
        return map ? play_mesh_square(mesh, err) : play_mesh_ball(mesh, err);
    }
    const bake_label label = map ? map->table.label : (bake_label){{0}};
    const bool ok = baked ? play_mesh_of_table(mesh, &file->table, err)
                          : play_mesh_read(mesh, file->path, &label, selection, opened, err);
    return ok &&
           (!map || mesh->uvs || BAKE_FAIL(err, "%s: no UVs to lay %s on", file->path, map->path));
}

static void fill_vertices(play_vertex *vertices, const bake_mesh *mesh) {
    const bake_bounds bounds = bake_mesh_bounds(mesh);
    const vec3 centre =
        vec3_sub(vec3_scale(vec3_add(bounds.low, bounds.high), 0.5), bake_mesh_origin(mesh));
    double radius = (double)FLT_MIN;
    for (size_t c = 0; c < 3 * (size_t)mesh->triangle_count; c++) {
        radius =
            fmax(radius, vec3_length(vec3_sub(bake_mesh_position(mesh, mesh->indices[c]), centre)));
    }
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        play_vertex *out = &vertices[v];

        vec3_store(out->position,
                   vec3_scale(vec3_sub(bake_mesh_position(mesh, v), centre), 1 / radius));
        vec3_store(out->normal, vec3_unit_or(bake_mesh_normal(mesh, v), (vec3){0, 1, 0}));
    }
}

static bool fill_bake(play_vertex *vertices, const bake_table *table, bake_error *err) {
    const char *const names[5] = {"bent_x", "bent_y", "bent_z", "aperture", "ao"};
    for (size_t i = 0; i < 5; i++) {
        const int channel = bake_table_find(table, names[i]);
        if (channel < 0) {
            return BAKE_FAIL(err, "%s: its vertices have no %s", table->path, names[i]);
        }
        for (size_t v = 0; v < table->values.width; v++) {
            *(i < 4 ? &vertices[v].cap[i] : &vertices[v].ao) =
                bake_texel(&table->values, v, 0)[channel];
        }
    }
    return true;
}

static play_mapping mapping_at(const bake_mesh *mesh, const float *tangents, size_t corner) {
    const float *uv = mesh->uvs + 2 * (size_t)mesh->indices[corner];
    play_mapping mapping = {{0}};
    if (isfinite(uv[0] + uv[1])) {
        mapping = (play_mapping){{uv[0], 1 - uv[1]}};
    }
    if (tangents) {
        memcpy(mapping.tangent, tangents + 4 * corner, sizeof mapping.tangent);
    }
    return mapping;
}

static bool is_same(const play_mapping *a, const play_mapping *b) {
    bool same = a->uv[0] == b->uv[0] && a->uv[1] == b->uv[1];
    for (size_t i = 0; i < 4; i++) {
        same = same && a->tangent[i] == b->tangent[i];
    }
    return same;
}

static play_mapping *mapping_of(const play_geometry *g, size_t corner, bool painted) {
    play_vertex *vertex = &g->vertices[g->indices[corner]];
    return painted ? &vertex->painted : &vertex->baked;
}

/* A corner that differs from the last one at its vertex gets a vertex of its own. */
static bool add_mapping(play_geometry *g, bool painted, const bake_mesh *mesh, bool with_tangents,
                        bake_error *err) {
    float *tangents = with_tangents ? bake_corner_tangents(mesh, err) : NULL;
    if (with_tangents && !tangents) {
        return false;
    }
    for (size_t c = 0; c < g->index_count; c++) {
        *mapping_of(g, c, painted) = mapping_at(mesh, tangents, c);
    }
    size_t count = g->vertex_count;
    for (size_t c = 0; c < g->index_count; c++) {
        const play_mapping own = mapping_at(mesh, tangents, c);
        count += !is_same(&own, mapping_of(g, c, painted));
    }
    play_vertex *grown = realloc(g->vertices, count * sizeof *grown);
    g->vertices = grown ? grown : g->vertices;
    for (size_t c = 0; grown && c < g->index_count; c++) {
        const play_mapping own = mapping_at(mesh, tangents, c);
        if (!is_same(&own, mapping_of(g, c, painted))) {
            grown[g->vertex_count] = grown[g->indices[c]];
            g->indices[c] = (uint32_t)g->vertex_count++;
            *mapping_of(g, c, painted) = own;
        }
    }
    free(tangents);
    return grown || BAKE_FAIL(err, "out of memory");
}

static bool create(play_geometry *g, const bake_mesh *mesh, bake_error *err) {
    g->vertex_count = mesh->vertex_count;
    g->index_count = 3 * (size_t)mesh->triangle_count;
    g->vertices = bake_alloc(g->vertex_count, sizeof *g->vertices, err);
    g->indices = bake_alloc(g->index_count, sizeof *g->indices, err);
    if (!g->vertices || !g->indices) {
        return false;
    }
    fill_vertices(g->vertices, mesh);
    for (size_t c = 0; c < g->index_count; c++) {
        g->indices[c] = mesh->indices[c];
        play_framing_add(&g->framing, vec3_load(g->vertices[g->indices[c]].position));
    }
    return true;
}

static bool check_uv_sets(const play_files *files, const play_file *baked, bake_error *err) {
    for (play_role role = PLAY_AO; baked && role < PLAY_ALBEDO; role++) {
        const play_file *map = files->with_role[role];
        if (map && uv_set_of(map) != uv_set_of(baked)) {
            return BAKE_FAIL(err, "%s: baked on another UV set than %s", map->path, baked->path);
        }
    }
    return true;
}

bool play_geometry_read(play_geometry *geometry, const play_files *files, const cli_list *selection,
                        bake_bytes *opened, bake_error *err) {
    const play_file *vertices = files->with_role[PLAY_VERTICES];
    const play_file *bent = play_bent_map(files);
    const play_file *baked = bent ? bent : files->with_role[PLAY_AO];
    const play_file *painted = play_painted_map(files);
    const bool in_tangent_space = bent && !bake_label_says(&bent->table.label, "space", "object");
    bake_mesh mesh = {0};
    *geometry = (play_geometry){0};
    bool ok = check_uv_sets(files, baked, err) &&
              read_mesh(&mesh, files, baked ? baked : painted, selection, opened, err) &&
              create(geometry, &mesh, err) &&
              (!vertices || fill_bake(geometry->vertices, &vertices->table, err)) &&
              (!baked || add_mapping(geometry, false, &mesh, in_tangent_space, err));
    if (ok && painted && uv_set_of(baked) != 0) {
        bake_mesh_free(&mesh);
        ok = read_mesh(&mesh, files, painted, selection, opened, err) &&
             (3 * (size_t)mesh.triangle_count == geometry->index_count ||
              BAKE_FAIL(err, "%s: the mesh changed while it was read", painted->path));
    }
    ok = ok && (!painted || add_mapping(geometry, true, &mesh, files->with_role[PLAY_NORMAL], err));
    bake_mesh_free(&mesh);
    return ok;
}

void play_geometry_free(play_geometry *geometry) {
    free(geometry->vertices);
    free(geometry->indices);
    *geometry = (play_geometry){0};
}
