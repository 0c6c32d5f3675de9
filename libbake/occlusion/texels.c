/* Baking occlusion maps, from the UV atlas to the padded images.
 *
 * The map is baked in bands of tiles. A first pass traces a few interleaved directions on a grid
 * that is offset by half a tile. A second reconstructs each tile from the four that overlap it, and
 * traces in full what that cannot give. Only one band of the first pass is in memory. */
#include "core/error.h"
#include "core/image.h"
#include "core/memory.h"
#include "core/padding.h"
#include "core/parallel.h"
#include "core/tangents.h"
#include "core/weld.h"
#include "occlusion/reconstruct.h"
#include "occlusion/relief.h"
#include "occlusion/runs.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* Enough that threads seldom wait for the end of a band. */
enum { TILES_PER_THREAD_AND_BAND = 64 };

typedef struct map_bake {
    bake_tile_source source;
    const bake_occlusion_map_options *options;
    /* The results. Either may be NULL. */
    bake_occlusion_maps *maps;
    bake_high_maps *detail;
    atomic_uint_fast64_t missed_count;
    /* xyzw for each corner; NULL unless directions are wanted in a mesh's tangent space. */
    float *tangents;
    /* The rays for each texel in the first pass; 0 when every texel is traced in full. */
    uint32_t interleaved_rays;
    /* Each triangle's smooth region. The filter does not reach from one into another. */
    uint32_t *regions;
    /* The map's size in tiles. */
    size_t columns, rows;
    /* Each tile's run; NULL unless the bake is split into shares. */
    uint32_t *runs;
    /* The rows of tiles that the current pass covers begin here. */
    size_t first_row;
    /* A ring buffer of the first pass's tiles: ring_rows rows of columns + 1. */
    bake_tile *ring;
    /* For a high mesh or a dense one, a relief for each of those tiles. */
    bake_relief *reliefs;
    size_t ring_rows;
} map_bake;

/* With this many texels to a triangle or fewer, a mesh has detail that the filter alone would blur.
 */
enum { DENSE_TEXELS_PER_TRIANGLE = 4 };

static bool has_relief(const map_bake *b) {
    const bake_map_subject *subject = &b->source.subject;
    const bool is_dense =
        subject->mesh && b->source.atlas.covered_count <=
                             (uint64_t)DENSE_TEXELS_PER_TRIANGLE * subject->mesh->triangle_count;
    return subject->projection || (is_dense && b->interleaved_rays);
}

static bake_tile *ring_tile(const map_bake *b, size_t column, size_t row) {
    return &b->ring[row % b->ring_rows * (b->columns + 1) + column];
}

/* Returns whether this share bakes a tile. A column or a row of -1 has wrapped round to a huge
 * one. */
static bool is_own(const map_bake *b, size_t column, size_t row) {
    if (!b->runs || column >= b->columns || row >= b->rows) {
        return !b->runs;
    }
    const uint32_t run = b->runs[row * b->columns + column];
    return run != BAKE_NO_INDEX && bake_share_has(b->source.subject.share, run);
}

static void trace_interleaved(void *context, size_t item) {
    map_bake *b = context;
    const size_t column = item % (b->columns + 1);
    const size_t row = b->first_row + item / (b->columns + 1);
    bake_tile *tile = ring_tile(b, column, row);
    tile->relief = b->reliefs ? &b->reliefs[tile - b->ring] : NULL;
    tile->x = (int32_t)column * BAKE_TILE - BAKE_TILE / 2;
    tile->y = (int32_t)row * BAKE_TILE - BAKE_TILE / 2;
    const bool is_needed = is_own(b, column, row) || is_own(b, column - 1, row) ||
                           is_own(b, column, row - 1) || is_own(b, column - 1, row - 1);
    if (is_needed && bake_tile_load_owners(tile, &b->source.atlas, BAKE_FILTER_RADIUS)) {
        if (tile->relief) {
            bake_relief_project(tile, &b->source);
        }
        bake_tile_trace_interleaved(tile, &b->source, b->interleaved_rays);
    }
}

/* Returns a direction in the space that the maps store, at a point of the low triangle. */
static vec3 to_map_space(const map_bake *b, vec3 direction, const bake_facet *facet,
                         uint32_t triangle, const double weights[3]) {
    if (b->options->space == BAKE_SPACE_OBJECT) {
        return direction;
    }
    const vec3 normal = vec3_mix(facet->normals, weights);
    /* A terrain's tangent lies in its row. */
    vec3 tangent = vec3_unit((vec3){normal.y, -normal.x, 0});
    double handedness = 1;
    if (b->tangents) {
        const float *corners = b->tangents + 12 * (size_t)triangle;
        tangent = vec3_mix(
            (const vec3[]){vec3_load(corners), vec3_load(corners + 4), vec3_load(corners + 8)},
            weights);
        handedness = (double)corners[3];
    }
    vec3 local = bake_to_tangent_space(direction, normal, tangent, handedness);
    local.y = b->options->flip_green ? -local.y : local.y;
    return local;
}

/* Writes texel i of a tile to the maps that need its surface point: the cap and the high mesh's. */
static void store_directions(map_bake *b, bake_texel_finder *finder, const bake_tile *tile,
                             size_t i) {
    const size_t x = (size_t)tile->x + i % BAKE_TILE;
    const size_t y = (size_t)tile->y + i / BAKE_TILE;
    const uint32_t triangle = bake_owner_triangle(tile->owners[i]);
    double weights[3];
    const bake_facet *facet = &bake_texel_find(weights, finder, &b->source, tile, i)->facet;
    const bake_relief *relief = tile->relief;
    const vec3 normal = relief ? bake_relief_vector(relief, BAKE_RELIEF_NORMAL, i)
                               : bake_facet_normal(facet, weights);
    if (b->detail && relief) {
        if (relief->rows[BAKE_RELIEF_MISSED][i] > 0) {
            b->missed_count++;
        }
        vec3_store(bake_texel(&b->detail->normal, x, y),
                   to_map_space(b, normal, facet, triangle, weights));
        *bake_texel(&b->detail->height, x, y) = relief->rows[BAKE_RELIEF_HEIGHT][i];
    }
    if (b->options->with_cap) {
        float terms[BAKE_TERMS];
        for (size_t term = 0; term < BAKE_TERMS; term++) {
            terms[term] = tile->terms[term][i];
        }
        const uint32_t ray_count = b->source.gatherer.options.ray_count;
        const bake_occlusion_sample sample = bake_sample_from_terms(terms, normal, ray_count);
        const vec3 bent = b->source.subject.cosine_bent
                              ? bake_cosine_bent_normal(terms, normal, ray_count)
                              : vec3_load(sample.bent_normal);
        float *cap = bake_texel(&b->maps->cap, x, y);
        vec3_store(cap, to_map_space(b, bent, facet, triangle, weights));
        cap[3] = sample.aperture_radians;
    }
}

static void store(map_bake *b, const bake_tile *tile) {
    bake_texel_finder finder;
    memset(finder.owners, 0, sizeof finder.owners);
    for (size_t i = 0; i < BAKE_TILE_TEXELS; i++) {
        if (tile->owners[i] && b->maps) {
            *bake_texel(&b->maps->ao, (size_t)tile->x + i % BAKE_TILE,
                        (size_t)tile->y + i / BAKE_TILE) =
                (float)bake_clamp((double)tile->terms[BAKE_TERM_AO][i], 0, 1);
        }
        if (tile->owners[i] && (b->options->with_cap || b->detail)) {
            store_directions(b, &finder, tile, i);
        }
    }
}

/* Estimates a tile from the first pass, and traces in full the texels where that fails. */
static void reconstruct_tile(map_bake *b, bake_tile *tile, size_t column, size_t row) {
    const bake_gatherer *gatherer = &b->source.gatherer;
    const bake_tile *const corners[4] = {ring_tile(b, column, row), ring_tile(b, column + 1, row),
                                         ring_tile(b, column, row + 1),
                                         ring_tile(b, column + 1, row + 1)};
    if (tile->relief) {
        bake_relief_copy(tile, corners);
    }
    bake_estimate estimate;
    bake_reconstruct(&estimate, corners, b->regions, gatherer);
    for (size_t i = 0; i < BAKE_TILE_TEXELS; i++) {
        estimate.known[i] &= tile->owners[i] != 0; /* Not the gutter. */
    }
    bake_tile_trace_fully(tile, &b->source, estimate.trusted);
    bake_adopt_estimate(tile, &estimate, gatherer->options.ray_count);
}

static void finish_tile(void *context, size_t item) {
    map_bake *b = context;
    const size_t column = item % b->columns;
    const size_t row = b->first_row + item / b->columns;
    bake_relief relief;
    bake_tile tile;
    tile.x = (int32_t)column * BAKE_TILE;
    tile.y = (int32_t)row * BAKE_TILE;
    tile.relief = has_relief(b) ? &relief : NULL;
    if (!is_own(b, column, row) || !bake_tile_load_owners(&tile, &b->source.atlas, 0)) {
        return;
    }
    if (b->interleaved_rays) {
        reconstruct_tile(b, &tile, column, row);
    } else {
        if (tile.relief) {
            bake_relief_project(&tile, &b->source);
        }
        if (b->maps) {
            bake_tile_trace_fully(&tile, &b->source, (const bool[BAKE_TILE_TEXELS]){false});
        }
    }
    store(b, &tile);
}

static bool bake_bands(map_bake *b, const bake_run *run, bake_error *err) {
    const size_t rows = b->rows;
    /* A share has only some of a band's tiles. */
    const size_t tiles_per_thread = (size_t)TILES_PER_THREAD_AND_BAND * (b->runs ? 4 : 1);
    const size_t wanted_rows = 1 + bake_thread_count(run) * tiles_per_thread / b->columns;
    const size_t band_rows = b->interleaved_rays ? BAKE_MIN(wanted_rows, rows) : rows;
    bake_steps steps = {.run = *run, .step_count = rows * b->columns};
    if (b->interleaved_rays) {
        steps.step_count += (rows + 1) * (b->columns + 1);
        b->ring_rows = band_rows + 1;
        const bake_mesh *mesh = b->source.subject.mesh;
        b->regions = mesh ? bake_smooth_regions(mesh, err)
                          : bake_duplicate(&(uint32_t){1}, 1, sizeof *b->regions, err);
        b->ring =
            b->regions ? bake_alloc(b->ring_rows * (b->columns + 1), sizeof *b->ring, err) : NULL;
    }
    bool ok = b->ring || !b->interleaved_rays;
    if (b->ring && has_relief(b)) {
        b->reliefs = bake_alloc(b->ring_rows * (b->columns + 1), sizeof *b->reliefs, err);
        ok = b->reliefs != NULL;
    }
    for (size_t first = 0; ok && first < rows; first += band_rows) {
        const size_t end = BAKE_MIN(first + band_rows, rows);
        if (b->ring) {
            /* The previous band's last row is this one's first. */
            b->first_row = first ? first + 1 : 0;
            ok = bake_steps_for(&steps, (end + 1 - b->first_row) * (b->columns + 1),
                                trace_interleaved, b, err);
        }
        b->first_row = first;
        ok = ok && bake_steps_for(&steps, (end - first) * b->columns, finish_tile, b, err);
    }
    free(b->regions);
    free(b->ring);
    free(b->reliefs);
    return ok;
}

static void locate_tile(bake_span *spans, const void *context, size_t tile) {
    const map_bake *b = context;
    const size_t x = tile % b->columns * BAKE_TILE;
    const size_t y = tile / b->columns * BAKE_TILE;
    const bake_image *const images[BAKE_MAX_SPANS] = {
        b->maps ? &b->maps->ao : NULL, b->options->with_cap ? &b->maps->cap : NULL,
        b->detail ? &b->detail->normal : NULL, b->detail ? &b->detail->height : NULL};
    for (size_t i = 0; i < BAKE_MAX_SPANS; i++) {
        const bake_image *image = images[i];
        if (image) {
            const size_t size = image->channel_count * sizeof(float);
            spans[i] =
                (bake_span){bake_texel(image, x, y), size * BAKE_MIN(image->width - x, BAKE_TILE),
                            BAKE_MIN(image->height - y, BAKE_TILE), size * image->width};
        }
    }
}

static bool bake_tiles(map_bake *b, const bake_run *run, bake_error *err) {
    bake_share *share = b->source.subject.share;
    b->columns = bake_ceil_div(b->options->width, BAKE_TILE);
    b->rows = bake_ceil_div(b->options->height, BAKE_TILE);
    if (!share) {
        return bake_bands(b, run, err);
    }
    bake_pass pass = {b->columns * b->rows, .locate = locate_tile, .context = b};
    pass.tasks = b->runs = bake_tile_runs(&pass.task_count, &b->source.atlas, share->count, err);
    const bool ok = b->runs && (!bake_share_traces(share) || bake_bands(b, run, err)) &&
                    bake_share_exchange(share, &pass, err);
    free(b->runs);
    return ok;
}

static bool create_outputs(map_bake *b, bake_error *err) {
    const bake_occlusion_map_options *o = b->options;
    const bake_mesh *mesh = b->source.subject.mesh;
    if (mesh && !mesh->uvs) {
        return BAKE_FAIL(err, UNSUPPORTED, "no UVs");
    }
    if ((b->maps && !bake_image_create(&b->maps->ao, o->width, o->height, 1, err)) ||
        (o->with_cap && !bake_image_create(&b->maps->cap, o->width, o->height, 4, err)) ||
        (b->detail && !(bake_image_create(&b->detail->normal, o->width, o->height, 3, err) &&
                        bake_image_create(&b->detail->height, o->width, o->height, 1, err)))) {
        return false;
    }
    if (mesh && (o->with_cap || b->detail) && o->space == BAKE_SPACE_TANGENT &&
        bake_share_traces(b->source.subject.share)) {
        b->tangents = bake_corner_tangents(mesh, err);
        return b->tangents != NULL;
    }
    return true;
}

/* Finds which triangle each texel shows. A terrain covers every texel. */
static bool create_atlas(bake_atlas *atlas, const map_bake *b, const bake_run *run,
                         bake_error *err) {
    const bake_occlusion_map_options *o = b->options;
    if (b->source.subject.mesh) {
        return bake_atlas_create(atlas, b->source.subject.mesh, o->width, o->height, run, err);
    }
    const size_t count = (size_t)o->width * o->height;
    *atlas =
        (bake_atlas){o->width, o->height, bake_alloc(count, sizeof *atlas->owners, err), count};
    for (size_t i = 0; atlas->owners && i < count; i++) {
        atlas->owners[i] = 1;
    }
    return atlas->owners != NULL;
}

/* Extends the charts of every map. What the padding does not reach is open sky, straight up. */
static bool pad(map_bake *b, const bake_run *run, bake_error *err) {
    const float tangent_space = b->options->space == BAKE_SPACE_TANGENT ? 1.0F : 0.0F;
    const float levels[2] = {0, 1};
    const float open_cap[4] = {0, 1 - tangent_space, tangent_space, (float)(BAKE_PI / 2)};
    bake_padded_image images[4];
    size_t count = 0;
    if (b->maps) {
        images[count++] = (bake_padded_image){&b->maps->ao, &levels[1]};
    }
    if (b->options->with_cap) {
        images[count++] = (bake_padded_image){&b->maps->cap, open_cap};
    }
    if (b->detail) {
        images[count++] = (bake_padded_image){&b->detail->normal, open_cap};
        images[count++] = (bake_padded_image){&b->detail->height, &levels[0]};
    }
    return !b->source.subject.mesh ||
           bake_pad(images, count, &b->source.atlas, b->options->padding, run, err);
}

static bake_occlusion_stats stats_of(const map_bake *b) {
    return (bake_occlusion_stats){.ray_count = b->source.ray_count,
                                  .point_count = b->source.atlas.covered_count,
                                  .traced_texel_count = b->source.traced_texel_count,
                                  .overlapping_triangle_count = b->source.atlas.overlapping_count,
                                  .collapsed_triangle_count = b->source.atlas.collapsed_count,
                                  .out_of_range_triangle_count =
                                      b->source.atlas.out_of_range_count};
}

bake_occlusion_map_options bake_occlusion_map_defaults(void) {
    return (bake_occlusion_map_options){.width = 1024, .height = 1024, .padding = BAKE_PADDING_ALL};
}

bool bake_subject_texels(bake_occlusion_maps *maps, bake_high_maps *detail,
                         bake_occlusion_stats *stats, const bake_map_subject *subject,
                         const bake_scene *scene, const bake_occlusion_map_options *map_options,
                         const bake_occlusion_options *options, bake_error *err) {
    assert((maps || !map_options->with_cap) && (subject->projection || !detail));
    map_bake b = {
        .source = {.subject = *subject}, .options = map_options, .maps = maps, .detail = detail};
    if (maps && !map_options->exhaustive) {
        b.interleaved_rays = bake_interleaved_ray_count(options->ray_count);
    }
    bool ok = bake_gatherer_create(&b.source.gatherer, subject->mesh, scene, options, err);
    b.source.gatherer.cosine_bent = subject->cosine_bent;
    ok = ok && create_outputs(&b, err) && create_atlas(&b.source.atlas, &b, &options->run, err) &&
         bake_tiles(&b, &options->run, err) &&
         (!bake_share_finishes(subject->share) || pad(&b, &options->run, err));
    if (ok && stats) {
        *stats = stats_of(&b);
    }
    if (detail) {
        detail->missed_count = b.missed_count;
    }
    free(b.tangents);
    bake_atlas_free(&b.source.atlas);
    bake_gatherer_free(&b.source.gatherer);
    return ok;
}

static bool check_map_options(const bake_occlusion_map_options *map_options, bake_error *err) {
    if (!BAKE_GIVEN(map_options, err)) {
        return false;
    }
    if (map_options->width == 0 || map_options->height == 0) {
        return BAKE_FAIL(err, USAGE, "an image of %ux%u; each side must be 1 to %d",
                         map_options->width, map_options->height, BAKE_MAX_IMAGE_SIZE);
    }
    return (unsigned)map_options->space <= BAKE_SPACE_OBJECT ||
           BAKE_FAIL(err, USAGE, "no such space");
}

bool bake_occlusion_texels(bake_occlusion_maps *maps, bake_occlusion_stats *stats,
                           const bake_mesh *mesh, const bake_scene *scene,
                           const bake_occlusion_map_options *map_options,
                           const bake_occlusion_options *options, bake_error *err) {
    if (!BAKE_GIVEN(maps, err)) {
        return false;
    }
    *maps = (bake_occlusion_maps){0};
    const bool ok = bake_occlusion_check_arguments(mesh, scene, options, err) &&
                    check_map_options(map_options, err) &&
                    bake_subject_texels(maps, NULL, stats, &(bake_map_subject){mesh}, scene,
                                        map_options, options, err);
    if (!ok) {
        bake_occlusion_maps_free(maps);
    }
    return ok;
}

void bake_occlusion_maps_free(bake_occlusion_maps *maps) {
    if (maps) {
        bake_image_free(&maps->ao);
        bake_image_free(&maps->cap);
    }
}
