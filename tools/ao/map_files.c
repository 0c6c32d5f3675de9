/* Maps in files of their own: one set, or one for each material and UDIM tile that the names ask
 * for. */
#include "formats/image/picture.h"
#include "tools/ao/job.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_TILE = 1001, TILES_ACROSS = 10, MOST_SETS = 4096 };

static const struct {
    const char *text;
    unsigned split;
} tokens[] = {{"{material}", AO_BY_MATERIAL}, {"{udim}", AO_BY_TILE}, {"<UDIM>", AO_BY_TILE}};

typedef struct map_set {
    /* Safe in a file's name, and unlike every other material's. */
    const char *material;
    int tile;
} map_set;

typedef struct splitting {
    ao_job *job;
    unsigned split;
    bake_bytes sets;
    /* For each triangle, its set plus 1; or 0. */
    uint32_t *of_triangles;
    /* Each material's safe name, by its own; the safe ones that are taken; and the sets' numbers.
     */
    json_t *safe_names, *taken, *numbers;
} splitting;

unsigned ao_split_of(const char *path) {
    unsigned split = 0;
    for (size_t i = 0; i < BAKE_COUNT_OF(tokens); i++) {
        split |= strstr(path, tokens[i].text) ? tokens[i].split : 0;
    }
    return split;
}

/* Letters, digits, _, - and what lies beyond ASCII stay; so no name leaves its folder. */
static const char *safe_name(const splitting *s, const char *name) {
    if (!json_object_get(s->safe_names, name)) {
        bake_bytes safe = {0};
        for (const uint8_t *at = (const uint8_t *)(*name ? name : "default");
             *at && safe.size < 100; at++) {
            const bool is_plain = *at >= 0x80 || (*at >= '0' && *at <= '9') ||
                                  ((*at | 32) >= 'a' && (*at | 32) <= 'z') ||
                                  (*at == '-' && safe.size);
            bake_bytes_add_u8(&safe, is_plain ? *at : '_');
        }
        const size_t size = safe.size;
        for (int copy = 2; !safe.failed && json_object_get(s->taken, (const char *)safe.data);
             copy++) {
            bake_bytes_cut(&safe, size);
            bake_bytes_print(&safe, "-%d", copy);
        }
        if (!safe.failed) {
            json_object_set_new_nocheck(s->taken, (const char *)safe.data, json_true());
            json_object_set_new_nocheck(s->safe_names, name,
                                        json_string_nocheck((const char *)safe.data));
        }
        bake_bytes_free(&safe);
    }
    return json_string_value(json_object_get(s->safe_names, name));
}

/* By the triangle's middle; or 0. */
static int tile_of(const bake_mesh *mesh, size_t triangle) {
    double middle[2] = {0, 0};
    for (size_t i = 0; i < 6; i++) {
        middle[i % 2] +=
            (double)mesh->uvs[2 * (size_t)mesh->indices[3 * triangle + i / 2] + i % 2] / 3;
    }
    return middle[0] >= 0 && middle[0] < TILES_ACROSS && middle[1] >= 0 && middle[1] < 899
               ? FIRST_TILE + (int)middle[0] + TILES_ACROSS * (int)middle[1]
               : 0;
}

static uint32_t number_of(splitting *s, const map_set *set) {
    char key[160];
    (void)snprintf(key, sizeof key, "%d %s", set->tile, set->material);
    if (!json_object_get(s->numbers, key)) {
        bake_bytes_add(&s->sets, set, sizeof *set);
        json_object_set_new_nocheck(s->numbers, key,
                                    json_integer((json_int_t)(s->sets.size / sizeof *set)));
    }
    return (uint32_t)json_integer_value(json_object_get(s->numbers, key));
}

static bool split_part(splitting *s, const bake_part *part, bake_error *err) {
    map_set set = {s->split & AO_BY_MATERIAL ? safe_name(s, part->material_name) : ""};
    uint32_t number = 0;
    for (size_t t = part->first_triangle;
         set.material && t < (size_t)part->first_triangle + part->triangle_count; t++) {
        const int tile = s->split & AO_BY_TILE ? tile_of(&s->job->shaded, t) : FIRST_TILE;
        if (!tile) {
            return BAKE_FAIL(
                err, UNSUPPORTED,
                "triangle %zu lies in no UDIM tile: u must be from 0 to 10, and v from 0", t);
        }
        if (tile != set.tile) {
            set.tile = tile;
            number = number_of(s, &set);
        }
        s->of_triangles[t] = number;
    }
    return (number || BAKE_FAIL_MEMORY(err)) && bake_bytes_check(&s->sets, err) &&
           (s->sets.size <= MOST_SETS * sizeof set ||
            BAKE_FAIL(err, OVER_LIMIT, "too many maps: the most is %d of each kind", MOST_SETS));
}

static bool find_sets(splitting *s, bake_error *err) {
    const ao_job *job = s->job;
    if (job->kind == AO_OF_TERRAIN) {
        return number_of(s, &(map_set){"default", FIRST_TILE}) || BAKE_FAIL_MEMORY(err);
    }
    s->of_triangles = bake_alloc(job->shaded.triangle_count, sizeof *s->of_triangles, err);
    bool ok = s->of_triangles != NULL;
    for (size_t i = 0; ok && i < job->model.part_count; i++) {
        ok = !job->is_selected[i] || !job->model.parts[i].has_uvs ||
             split_part(s, &job->model.parts[i], err);
    }
    return ok || BAKE_FAIL_IN(err, job->args.input);
}

static const char *expand(bake_bytes *path, const char *pattern, const map_set *set) {
    bake_bytes_cut(path, 0);
    while (*pattern) {
        size_t i = 0;
        while (i < BAKE_COUNT_OF(tokens) &&
               strncmp(pattern, tokens[i].text, strlen(tokens[i].text)) != 0) {
            i++;
        }
        if (i == BAKE_COUNT_OF(tokens)) {
            bake_bytes_add(path, pattern++, 1);
        } else if (tokens[i].split == AO_BY_TILE) {
            bake_bytes_print(path, "%d", set->tile);
        } else {
            bake_bytes_print(path, "%s", set->material);
        }
        pattern += i < BAKE_COUNT_OF(tokens) ? strlen(tokens[i].text) : 0;
    }
    return path->failed ? NULL : (const char *)path->data;
}

/* Announces a set's files; or, given its maps, fills them. */
static bool visit_files(const ao_job *job, const map_set *set, const ao_maps *maps) {
    const char *const kinds[AO_PATHS] = {BAKE_KIND_AO,       BAKE_KIND_BENT_NORMAL,
                                         BAKE_KIND_APERTURE, BAKE_KIND_NORMAL,
                                         BAKE_KIND_HEIGHT,   BAKE_KIND_THICKNESS};
    const uint32_t channel_counts[AO_PATHS] = {1, 3, 4, 3, 1, 1};
    cli_tool *tool = job->tool;
    bake_bytes name = {0};
    bool ok = true;
    for (size_t i = 0; ok && bake_share_finishes(job->share) && i < AO_PATHS; i++) {
        const char *path = job->args.paths[i] ? expand(&name, job->args.paths[i], set) : NULL;
        ok = bake_bytes_check(&name, &tool->err) && (maps || cli_add_output(tool, path));
        if (ok && path && maps) {
            const bake_image *const images[AO_PATHS] = {&maps->occlusion.ao,  &maps->occlusion.cap,
                                                        &maps->occlusion.cap, &maps->detail.normal,
                                                        &maps->detail.height, &maps->inward.ao};
            bake_picture picture = {images[i], channel_counts[i], ao_depth_bits(&job->args),
                                    ao_label(job, kinds[i])};
            if (i >= AO_HEIGHT) {
                bake_label_add(&picture.label, "reach=%.9g",
                               i == AO_HEIGHT ? job->high.reach : ao_thickness_reach(job));
            }
            ok = bake_picture_encode(cli_output_bytes(tool, path), &picture, path, &tool->run,
                                     &tool->err);
        }
    }
    bake_bytes_free(&name);
    return ok;
}

static bool bake_set(const splitting *s, size_t index) {
    ao_job *job = s->job;
    const map_set *set = (const map_set *)(const void *)s->sets.data + index;
    const int row = (set->tile - FIRST_TILE) / TILES_ACROSS;
    const float corner[2] = {(float)((set->tile - FIRST_TILE) % TILES_ACROSS), (float)row};
    bool *keep = bake_alloc(job->shaded.triangle_count, sizeof *keep, &job->tool->err);
    for (size_t t = 0; keep && s->of_triangles && t < job->shaded.triangle_count; t++) {
        keep[t] = s->of_triangles[t] == index + 1;
    }
    ao_maps maps = {.detail.missed_count = 0};
    cli_enter(job->tool, CLI_COMPUTE);
    bool ok = keep && ao_bake_maps(&maps, job, keep, corner);
    cli_enter(job->tool, CLI_WRITE);
    ok = ok && visit_files(job, set, &maps);
    ao_maps_free(&maps);
    free(keep);
    return ok;
}

static bool choose_split(splitting *s) {
    bool is_first = true;
    for (size_t i = 0; i < AO_PATHS; i++) {
        const char *path = s->job->args.paths[i];
        if (path && !is_first && ao_split_of(path) != s->split) {
            return CLI_MISUSE(s->job->tool,
                              "%s: every map's name needs {material} and {udim} alike", path);
        }
        s->split = path ? ao_split_of(path) : s->split;
        is_first = is_first && !path;
    }
    return true;
}

bool ao_write_maps(ao_job *job) {
    splitting s = {job, .safe_names = json_object(), .taken = json_object(),
                   .numbers = json_object()};
    const bake_mesh *first = job->args.high ? &job->high.model.mesh : &job->model.mesh;
    /* Names that need nothing of the model are checked before it is read. */
    bool ok = choose_split(&s) && (s.split || visit_files(job, &(map_set){""}, NULL)) &&
              ao_read_input(job) && (!job->args.high || ao_read_high(job)) &&
              find_sets(&s, &job->tool->err);
    const size_t count = s.sets.size / sizeof(map_set);
    for (size_t i = 0; ok && s.split && i < count; i++) {
        ok = visit_files(job, (const map_set *)(const void *)s.sets.data + i, NULL);
    }
    ok = ok && ao_build_scene(job, job->kind == AO_OF_TERRAIN ? NULL : first, false);
    bake_mesh_free(&job->model.mesh);
    bake_mesh_free(&job->high.model.mesh);
    for (size_t i = 0; ok && i < count; i++) {
        ok = bake_set(&s, i);
    }
    bake_bytes_free(&s.sets);
    free(s.of_triangles);
    json_decref(s.safe_names);
    json_decref(s.taken);
    json_decref(s.numbers);
    return ok;
}
