/* Usage: embree_loop MESH SIZE STRIDE RAYS
 *
 * Prints the rays a second of a bare Embree loop: robust mode, with everything but the packet
 * itself prepared beforehand, and the results only counted. A packet is 4x4 texels, STRIDE apart,
 * with one direction. With a SIZE of 0 it is 16 directions from one vertex. */
#include "core/atlas.h"
#include "core/order.h"
#include "core/parallel.h"
#include "formats/mesh/model.h"
#include "occlusion/directions.h"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <omp.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SITES_PER_TASK = 64 };

typedef struct site {
    float origin[3][BAKE_LANES];
    float frame[3][3];
} site;

typedef struct loop {
    bake_mesh mesh;
    RTCScene scene;
    bake_directions directions;
    uint32_t ray_count;
    bool parallel;
    site *sites;
    size_t site_count;
    atomic_size_t hits;
} loop;

static void occluded(const loop *l, struct RTCRay16 *rays) {
    alignas(64) int valid[BAKE_LANES];
    memset(valid, 0xFF, sizeof valid);
#if RTC_VERSION_MAJOR >= 4
    struct RTCOccludedArguments arguments;
    rtcInitOccludedArguments(&arguments);
    arguments.flags = l->parallel ? RTC_RAY_QUERY_FLAG_COHERENT : RTC_RAY_QUERY_FLAG_INCOHERENT;
    rtcOccluded16(valid, l->scene, rays, &arguments);
#else
    struct RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    context.flags =
        l->parallel ? RTC_INTERSECT_CONTEXT_FLAG_COHERENT : RTC_INTERSECT_CONTEXT_FLAG_INCOHERENT;
    rtcOccluded16(valid, l->scene, &context, rays);
#endif
}

BAKE_VECTORISED static size_t trace_site(const loop *l, const site *s) {
    struct RTCRay16 rays = {0};
    float *const direction[3] = {rays.dir_x, rays.dir_y, rays.dir_z};
    memcpy(rays.org_x, s->origin[0], sizeof rays.org_x);
    memcpy(rays.org_y, s->origin[1], sizeof rays.org_y);
    memcpy(rays.org_z, s->origin[2], sizeof rays.org_z);
    memset(rays.mask, 0xFF, sizeof rays.mask);
    size_t hits = 0;
    for (uint32_t first = 0; first < l->ray_count; first += l->parallel ? 1 : BAKE_LANES) {
        const bake_bundle *b = &l->directions.bundles[first / BAKE_LANES];
        const size_t shared = first % BAKE_LANES;
        for (size_t axis = 0; axis < 3; axis++) {
            float turned[BAKE_LANES];
#pragma omp simd
            for (size_t i = 0; i < BAKE_LANES; i++) {
                turned[i] = b->direction[0][i] * s->frame[0][axis] +
                            b->direction[1][i] * s->frame[1][axis] +
                            b->direction[2][i] * s->frame[2][axis];
            }
            const float one = turned[shared];
#pragma omp simd
            for (size_t i = 0; i < BAKE_LANES; i++) {
                direction[axis][i] = l->parallel ? one : turned[i];
                rays.tfar[i] = INFINITY;
            }
        }
        occluded(l, &rays);
        hits += rays.tfar[0] < 0;
    }
    return hits;
}

static void trace_sites(void *context, size_t task) {
    loop *l = context;
    size_t hits = 0;
    for (size_t i = task * SITES_PER_TASK; i < BAKE_MIN((task + 1) * SITES_PER_TASK, l->site_count);
         i++) {
        hits += trace_site(l, &l->sites[i]);
    }
    l->hits += hits;
}

static void set_lane(site *s, size_t lane, vec3 position, vec3 normal) {
    float origin[3];
    vec3_store(origin, vec3_madd(position, normal, 1e-6 * vec3_length(position)));
    for (size_t axis = 0; axis < 3; axis++) {
        s->origin[axis][lane] = origin[axis];
    }
    if (lane == 5) {
        const vec3 tangent = vec3_unit(vec3_cross(normal, (vec3){0.3, 0.5, 0.8}));
        vec3_store(s->frame[0], tangent);
        vec3_store(s->frame[1], vec3_cross(normal, tangent));
        vec3_store(s->frame[2], normal);
    }
}

/* Only packets that are wholly on the surface are kept. */
static void add_texel_site(loop *l, const bake_atlas *atlas, int32_t left, int32_t top,
                           int32_t stride) {
    for (int32_t lane = 0; lane < BAKE_LANES; lane++) {
        const int32_t x = left + lane % 4 * stride;
        const int32_t y = top + lane / 4 * stride;
        const uint32_t owner = atlas->owners[(size_t)y * atlas->width + (size_t)x];
        if (!owner) {
            return;
        }
        const bake_footprint footprint = bake_atlas_footprint(atlas, &l->mesh, owner);
        const size_t triangle = bake_owner_triangle(owner);
        double weights[3];
        vec3 corners[3];
        bake_footprint_nearest(weights, &footprint, x, y);
        for (size_t i = 0; i < 3; i++) {
            corners[i] = bake_mesh_position(&l->mesh, l->mesh.indices[3 * triangle + i]);
        }
        set_lane(&l->sites[l->site_count], (size_t)lane, vec3_mix(corners, weights),
                 vec3_unit(bake_mesh_face_cross(&l->mesh, triangle)));
    }
    l->site_count++;
}

static bool add_texel_sites(loop *l, int32_t size, int32_t stride, bake_error *err) {
    bake_atlas atlas;
    if (!l->mesh.uvs ||
        !bake_atlas_create(&atlas, &l->mesh, (uint32_t)size, (uint32_t)size, &(bake_run){0}, err)) {
        return false;
    }
    for (int32_t y = 0; y + 4 * stride <= size; y += 4 * stride) {
        for (int32_t x = 0; x + 4 * stride <= size; x += 4 * stride) {
            for (int32_t i = 0; i < stride * stride; i++) {
                add_texel_site(l, &atlas, x + i % stride, y + i / stride, stride);
            }
        }
    }
    bake_atlas_free(&atlas);
    return true;
}

static bool add_vertex_sites(loop *l, bake_error *err) {
    uint32_t *order = bake_mesh_spatial_order(&l->mesh, err);
    for (; order && l->site_count < l->mesh.vertex_count; l->site_count++) {
        const uint32_t v = order[l->site_count];
        for (size_t lane = 0; lane < BAKE_LANES; lane++) {
            set_lane(&l->sites[l->site_count], lane, bake_mesh_position(&l->mesh, v),
                     bake_mesh_normal(&l->mesh, v));
        }
    }
    free(order);
    return l->site_count > 0;
}

static void measure(loop *l) {
    RTCDevice device = rtcNewDevice(NULL);
    RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    const size_t triple = sizeof(float[3]);
    memcpy(rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, triple,
                                   l->mesh.vertex_count),
           l->mesh.positions, triple * l->mesh.vertex_count);
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                               l->mesh.indices, 0, triple, l->mesh.triangle_count);
    rtcCommitGeometry(geometry);
    l->scene = rtcNewScene(device);
    rtcSetSceneFlags(l->scene, RTC_SCENE_FLAG_ROBUST);
    rtcAttachGeometry(l->scene, geometry);
    rtcCommitScene(l->scene);

    const double start = omp_get_wtime();
    bake_parallel_for(&(bake_run){0}, (l->site_count + SITES_PER_TASK - 1) / SITES_PER_TASK,
                      trace_sites, l);
    printf("%.0f\n", (double)l->site_count * l->ray_count * (l->parallel ? BAKE_LANES : 1) /
                         (omp_get_wtime() - start));
    rtcReleaseGeometry(geometry);
    rtcReleaseScene(l->scene);
    rtcReleaseDevice(device);
}

int main(int argc, char **argv) {
    if (argc != 5) {
        return 2;
    }
    const int32_t size = (int32_t)strtol(argv[2], NULL, 10);
    const int32_t stride = (int32_t)strtol(argv[3], NULL, 10);
    loop l = {.ray_count = (uint32_t)strtol(argv[4], NULL, 10), .parallel = size > 0};
    bake_model model;
    bake_error err = {"no UVs"};
    bool ok = bake_model_read(&model, argv[1], NULL, NULL, 0, &err) &&
              bake_mesh_with_normals(&l.mesh, &model.mesh, 1.4F, &err) &&
              bake_directions_create(&l.directions, l.ray_count, &err);
    l.sites =
        calloc((size_t)size * (size_t)size / BAKE_LANES + l.mesh.vertex_count + 1, sizeof *l.sites);
    ok = ok && l.sites &&
         (size ? add_texel_sites(&l, size, stride, &err) : add_vertex_sites(&l, &err));
    if (ok) {
        measure(&l);
    } else {
        (void)fprintf(stderr, "embree_loop: %s\n", err.message);
    }
    free(l.sites);
    bake_directions_free(&l.directions);
    bake_mesh_free(&l.mesh);
    bake_model_free(&model);
    return !ok;
}
