#include "tools/play/scene/geometry.h"

#include "cage/cage.h"
#include "cage/surface.h"
#include "core/error.h"
#include "core/image.h"
#include "core/tangents.h"
#include "tools/play/scene/meshes.h"

#include <stdlib.h>
#include <string.h>

/* Outside mode subdiv, a cage is shown with up to about so many faces. */
#define CAGE_FACES 2e5

static double uv_set_of(const play_file *map) {
    return map ? bake_label_number(&map->table.label, "uv-set", 0) : 0;
}

static bool read_mesh(bake_mesh *mesh, const play_file *file, const play_file *map,
                      const bake_list *selection, bake_bytes *opened, bake_error *err) {
    if (!file) {
        return map ? play_mesh_square(mesh, err) : play_mesh_ball(mesh, err);
    }
    const bake_label label = map ? map->table.label : (bake_label){{0}};
    return file->role == PLAY_VERTICES
               ? play_mesh_of_table(mesh, &file->table, err)
               : play_mesh_read(mesh, file->path, &label, selection, opened, err);
}

static void find_ball(play_geometry *g, const bake_mesh *mesh) {
    const bake_bounds bounds = bake_mesh_bounds(mesh);
    g->origin = bake_mesh_origin(mesh);
    g->centre = vec3_sub(vec3_scale(vec3_add(bounds.low, bounds.high), 0.5), g->origin);
    g->radius = (double)FLT_MIN;
    for (size_t c = 0; c < 3 * (size_t)mesh->triangle_count; c++) {
        g->radius =
            fmax(g->radius,
                 vec3_length(vec3_sub(bake_mesh_position(mesh, mesh->indices[c]), g->centre)));
    }
    g->bottom = (bounds.low.y - bounds.high.y) / 2 / g->radius;
    for (size_t c = 0; c < 3 * (size_t)mesh->triangle_count; c++) {
        play_framing_add(&g->framing,
                         play_into_ball(g, bake_mesh_position(mesh, mesh->indices[c])));
    }
}

static bool fill_bake(play_vertex *vertices, const bake_table *table, bake_error *err) {
    const char *const names[5] = {"bent_x", "bent_y", "bent_z", "aperture", "ao"};
    for (size_t i = 0; i < 5; i++) {
        const int channel = bake_table_find(table, names[i]);
        if (channel < 0) {
            return BAKE_FAIL(err, UNSUPPORTED, "%s: its vertices have no %s", table->path,
                             names[i]);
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

/* Fills the baked or the painted UVs and tangents. Each corner first writes to its vertex; then a
 * corner that finds another's values there gets a copy of the vertex. */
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
    play_vertex *grown = realloc(g->vertices, (count + 1) * sizeof *grown);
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
    return grown || BAKE_FAIL_MEMORY(err);
}

static bool create(play_geometry *g, const bake_mesh *mesh, bake_error *err) {
    g->vertex_count = mesh->vertex_count;
    g->index_count = 3 * (size_t)mesh->triangle_count;
    g->vertices = bake_alloc(g->vertex_count, sizeof *g->vertices, err);
    g->indices = bake_alloc(g->index_count, sizeof *g->indices, err);
    if (!g->vertices || !g->indices) {
        return false;
    }
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        vec3_store(g->vertices[v].position, play_into_ball(g, bake_mesh_position(mesh, v)));
        vec3_store(g->vertices[v].normal, vec3_unit_or(bake_mesh_normal(mesh, v), (vec3){0, 1, 0}));
    }
    memcpy(g->indices, mesh->indices, g->index_count * sizeof *g->indices);
    return true;
}

/* Also gives the surface as a mesh. A geometry that has no ball yet gets the surface's own. */
static bool create_of_surface(play_geometry *g, bake_mesh *mesh, const bake_surface *surface,
                              bake_error *err) {
    uint32_t *origins = NULL;
    bool ok = bake_surface_mesh(mesh, &origins, surface, true, err);
    if (ok && g->radius == 0) {
        find_ball(g, mesh);
    }
    ok = ok && create(g, mesh, err);
    for (size_t v = 0; ok && surface->occlusion && v < g->vertex_count; v++) {
        const bake_occlusion_sample *sample = &surface->occlusion[origins[v]];
        memcpy(g->vertices[v].cap, sample->bent_normal, sizeof sample->bent_normal);
        g->vertices[v].cap[3] = sample->aperture_radians;
        g->vertices[v].ao = sample->ao;
    }
    free(origins);
    return ok;
}

static bool create_of_cage(play_geometry *g, bake_mesh *mesh, const bake_cage *cage,
                           bake_error *err) {
    const bake_subdivision_options options = {.level = bake_cage_level_for(cage, CAGE_FACES),
                                              .limit = true};
    bake_surface surface;
    const bool ok =
        bake_cage_subdivide(&surface, cage, cage->points, &options, err) &&
        (surface.face_count > 0 || BAKE_FAIL(err, UNSUPPORTED, "every face is a hole")) &&
        create_of_surface(g, mesh, &surface, err);
    bake_surface_free(&surface);
    return ok;
}

/* Reads the mesh with the UVs and the normals that `map`, if it is not NULL, was made for. */
static bool create_of_files(play_geometry *g, bake_mesh *mesh, const play_files *files,
                            const bake_cage *cage, const play_file *map, const bake_list *selection,
                            bake_bytes *opened, bake_error *err) {
    const play_file *file = play_mesh_file(files);
    if (selection->count && (!file || file->role != PLAY_MESH)) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         "--select needs a mesh with parts, not a cage or a bake per vertex");
    }
    if (cage && !create_of_cage(g, mesh, cage, err)) {
        return BAKE_FAIL_IN(err, file->path);
    }
    bool ok = cage || read_mesh(mesh, file, map, selection, opened, err);
    if (ok && !cage) {
        find_ball(g, mesh);
        ok = create(g, mesh, err) &&
             (!file || file->role != PLAY_VERTICES || fill_bake(g->vertices, &file->table, err));
    }
    const play_file *mapped = play_mapped_bake(files);
    for (size_t v = 0; ok && mapped && v < g->vertex_count; v++) {
        memcpy(g->vertices[v].baked.uv, mapped->table.maps.uvs[v], sizeof g->vertices[v].baked.uv);
    }
    if (ok && map && file && !mesh->uvs) {
        return BAKE_FAIL(err, UNSUPPORTED, "%s: no UVs to lay %s on", file->path, map->path);
    }
    return ok;
}

static bool is_in_tangent_space(const play_file *bent) {
    return bent && !bake_label_says(&bent->table.label, "space", "object");
}

static bool paints_by_tangents(const play_files *files) {
    return files->with_role[PLAY_NORMAL] || files->with_role[PLAY_INNER];
}

bool play_needs_tangents(const play_files *files) {
    return paints_by_tangents(files) || is_in_tangent_space(play_bent_map(files));
}

bool play_geometry_of_surface(play_geometry *geometry, const bake_surface *surface,
                              const play_geometry *like, bool with_tangents, bake_error *err) {
    bake_mesh mesh = {0};
    *geometry = (play_geometry){.centre = like->centre, .radius = like->radius};
    const bool ok = create_of_surface(geometry, &mesh, surface, err) &&
                    (!mesh.uvs || mesh.triangle_count == 0 ||
                     add_mapping(geometry, true, &mesh, with_tangents, err));
    for (size_t v = 0; ok && v < geometry->vertex_count; v++) {
        geometry->vertices[v].baked = geometry->vertices[v].painted;
    }
    bake_mesh_free(&mesh);
    return ok;
}

static bool check_uv_sets(const play_files *files, const play_file *baked, bake_error *err) {
    for (play_role role = PLAY_AO; baked && role < PLAY_ALBEDO; role++) {
        const play_file *map = files->with_role[role];
        if (map && uv_set_of(map) != uv_set_of(baked)) {
            return BAKE_FAIL(err, UNSUPPORTED, "%s: baked on another UV set than %s", map->path,
                             baked->path);
        }
    }
    return true;
}

bool play_geometry_read(play_geometry *geometry, const play_files *files, const bake_cage *cage,
                        const bake_list *selection, bake_bytes *opened, bake_error *err) {
    const play_file *bent = play_bent_map(files);
    const play_file *baked = bent ? bent : files->with_role[PLAY_AO];
    const play_file *painted = play_painted_map(files);

    bake_mesh mesh = {0};
    *geometry = (play_geometry){0};
    bool ok = check_uv_sets(files, baked, err) &&
              create_of_files(geometry, &mesh, files, cage, baked ? baked : painted, selection,
                              opened, err) &&
              (!baked || add_mapping(geometry, false, &mesh, is_in_tangent_space(bent), err));
    if (ok && painted && !cage && uv_set_of(baked) != 0) {
        bake_mesh_free(&mesh);
        ok = read_mesh(&mesh, play_mesh_file(files), painted, selection, opened, err) &&
             ((mesh.uvs && 3 * (size_t)mesh.triangle_count == geometry->index_count) ||
              BAKE_FAIL(err, CANNOT_OPEN, "%s: the mesh changed while it was read", painted->path));
    }
    ok = ok && (!painted || add_mapping(geometry, true, &mesh, paints_by_tangents(files), err));
    bake_mesh_free(&mesh);
    return ok;
}

void play_geometry_free(play_geometry *geometry) {
    free(geometry->vertices);
    free(geometry->indices);
    *geometry = (play_geometry){0};
}
