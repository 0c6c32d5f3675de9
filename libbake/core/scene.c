/* The scene on Embree 3 or 4; no other file includes Embree. Meshes become triangle geometries and
 * a terrain becomes grids. Back faces and cut-outs are skipped by a filter function, and the ground
 * is tested here, outside the BVH. Each scene has its own Embree device, so scenes share no
 * state. */
#include "core/scene.h"

#include "core/error.h"
#include "core/parallel.h"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct bake_scene {
    RTCDevice device;
    RTCScene handle;
    /* The origin of scene space, in the meshes' own space. */
    vec3 origin;
    /* In scene space; -INFINITY if there is no ground. */
    float ground_height;
    /* How many rays go to Embree at a time: 4, 8 or 16. */
    uint32_t packet_width;
    bool ignores_back_faces;
    const bake_cutouts *cutouts;
    uint32_t mesh_count;
    /* The builder's thread count, without its progress function. */
    bake_run threads;
};

/* An Embree packet is a table with a column for each of its 4, 8 or 16 rays. These are its rows, so
 * that one loop can fill a packet of any width. */
enum {
    ROW_ORIGIN = 0,
    ROW_NEAR = 3,
    ROW_DIRECTION = 4,
    ROW_TIME = 7,
    ROW_FAR = 8,
    ROW_MASK = 9,
    ROW_ID = 10,
    ROW_FLAGS = 11,
    ROW_NORMAL = 12,
    ROW_WEIGHTS = 15,
    ROW_TRIANGLE = 17,
    ROW_GEOMETRY = 18,
};
static_assert(offsetof(struct RTCRay4, flags) == sizeof(float[ROW_FLAGS][4]), "packet layout");
static_assert(offsetof(struct RTCRayHit16, hit.geomID) == sizeof(float[ROW_GEOMETRY][16]),
              "packet layout");

typedef union packet {
    struct RTCRayHit4 of4;
    struct RTCRayHit8 of8;
    struct RTCRayHit16 of16;
    float reals[sizeof(struct RTCRayHit16) / sizeof(float)];
    uint32_t words[sizeof(struct RTCRayHit16) / sizeof(float)];
} packet;

/* Calls rtcOccluded or rtcIntersect for a width of packet. The two versions differ in how they take
 * the hint that rays are coherent. */
#if RTC_VERSION_MAJOR >= 4
#define QUERY(kind, width, valid, scene, rays, parallel)                                           \
    do {                                                                                           \
        struct RTC##kind##Arguments arguments;                                                     \
        rtcInit##kind##Arguments(&arguments);                                                      \
        arguments.flags =                                                                          \
            (parallel) ? RTC_RAY_QUERY_FLAG_COHERENT : RTC_RAY_QUERY_FLAG_INCOHERENT;              \
        rtc##kind##width(valid, scene, rays, &arguments);                                          \
    } while (0)
#else
#define QUERY(kind, width, valid, scene, rays, parallel)                                           \
    do {                                                                                           \
        struct RTCIntersectContext context;                                                        \
        rtcInitIntersectContext(&context);                                                         \
        context.flags = (parallel) ? RTC_INTERSECT_CONTEXT_FLAG_COHERENT                           \
                                   : RTC_INTERSECT_CONTEXT_FLAG_INCOHERENT;                        \
        rtc##kind##width(valid, scene, &context, rays);                                            \
    } while (0)
#endif

static void query_any(RTCScene scene, const int *valid, packet *p, size_t width, bool parallel) {
    if (width == 16) {
        QUERY(Occluded, 16, valid, scene, &p->of16.ray, parallel);
    } else if (width == 8) {
        QUERY(Occluded, 8, valid, scene, &p->of8.ray, parallel);
    } else {
        QUERY(Occluded, 4, valid, scene, &p->of4.ray, parallel);
    }
}

/* The geometry and instance IDs must start as RTC_INVALID_GEOMETRY_ID, which has all bits set. */
static void query_nearest(RTCScene scene, const int *valid, packet *p, size_t width,
                          bool parallel) {
    memset(p->words + ROW_GEOMETRY * width, 0xFF, 2 * width * sizeof *p->words);
    if (width == 16) {
        QUERY(Intersect, 16, valid, scene, &p->of16, parallel);
    } else if (width == 8) {
        QUERY(Intersect, 8, valid, scene, &p->of8, parallel);
    } else {
        QUERY(Intersect, 4, valid, scene, &p->of4, parallel);
    }
}

/* Traces the lanes in packets of `width`. That is a constant wherever this is inlined, so each row
 * is one vector move. */
BAKE_INLINE void trace_triangles(const bake_scene *scene, bake_rays *rays, size_t width,
                                 bool nearest) {
    for (size_t first = 0; first < BAKE_LANES; first += width) {
        packet p;
        alignas(64) int valid[BAKE_LANES];
        float *reach = rays->reach + first;
        for (size_t axis = 0; axis < 3; axis++) {
#pragma omp simd
            for (size_t i = 0; i < width; i++) {
                p.reals[(ROW_ORIGIN + axis) * width + i] = rays->origin[axis][first + i];
                p.reals[(ROW_DIRECTION + axis) * width + i] = rays->direction[axis][first + i];
            }
        }
#pragma omp simd
        for (size_t i = 0; i < width; i++) {
            valid[i] = -(reach[i] > rays->near[first + i]);
            p.reals[ROW_NEAR * width + i] = rays->near[first + i];
            p.reals[ROW_TIME * width + i] = 0;
            p.reals[ROW_FAR * width + i] = reach[i];
            p.words[ROW_MASK * width + i] = UINT32_MAX;
            p.words[ROW_ID * width + i] = 0;
            p.words[ROW_FLAGS * width + i] = 0;
        }
        (nearest ? query_nearest : query_any)(scene->handle, valid, &p, width, rays->parallel);
#pragma omp simd
        for (size_t i = 0; i < width; i++) {
            reach[i] = BAKE_MAX(p.reals[ROW_FAR * width + i], 0); /* Blocked is -infinity. */
        }
    }
}

/* The ground is a half-space, so it is endless and costs no traversal. A ray whose search starts
 * under it is stopped at that start. */
BAKE_INLINE void trace_ground(const bake_scene *scene, bake_rays *rays, bool nearest) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float above = rays->origin[1][i] - scene->ground_height;
        const float descent = -rays->direction[1][i];
        const float to_plane = above / descent;
        const float near = rays->near[i];
        const float ahead = descent > 0 ? BAKE_MAX(to_plane, near) : INFINITY;
        const float to_ground = above < near * descent ? near : ahead;
        const float reach = rays->reach[i];
        rays->reach[i] = to_ground < reach ? (nearest ? to_ground : 0) : reach;
    }
}

BAKE_VECTORISED static void trace(const bake_scene *scene, bake_rays *rays, bool nearest) {
    if (scene->ground_height > -INFINITY) {
        trace_ground(scene, rays, nearest);
    }
    if (scene->packet_width == 16) {
        trace_triangles(scene, rays, 16, nearest);
    } else if (scene->packet_width == 8) {
        trace_triangles(scene, rays, 8, nearest);
    } else {
        trace_triangles(scene, rays, 4, nearest);
    }
}

void bake_scene_any_hit(const bake_scene *scene, bake_rays *rays) {
    trace(scene, rays, false);
}

void bake_scene_nearest_hit(const bake_scene *scene, bake_rays *rays) {
    trace(scene, rays, true);
}

bool bake_scene_probe(bake_hit *hit, const bake_scene *scene, const bake_probe *probe) {
    const vec3 o = probe->origin;
    const vec3 d = probe->direction;
    packet p = {.of4.ray = {{(float)o.x},
                            {(float)o.y},
                            {(float)o.z},
                            {probe->near},
                            {(float)d.x},
                            {(float)d.y},
                            {(float)d.z},
                            {0},
                            {probe->far},
                            {UINT32_MAX}}};
    alignas(16) const int valid[4] = {-1};
    query_nearest(scene->handle, valid, &p, 4, false);
    *hit = (bake_hit){p.of4.hit.geomID[0], p.of4.hit.primID[0], p.of4.ray.tfar[0], p.of4.hit.u[0],
                      p.of4.hit.v[0]};
    return hit->mesh != RTC_INVALID_GEOMETRY_ID;
}

/* Embree calls this for candidate hits. It rejects those on back faces, if they are ignored, and
 * those in the holes of a cut-out. */
static void filter_hits(const struct RTCFilterFunctionNArguments *args) {
    const bake_scene *scene = args->geometryUserPtr;
    const size_t width = args->N;
    const float *direction = (const float *)(const void *)args->ray + ROW_DIRECTION * width;
    const float *normal = (const float *)(const void *)args->hit;
    const float *weights = normal + (ROW_WEIGHTS - ROW_NORMAL) * width;
    const uint32_t *ids =
        (const uint32_t *)(const void *)args->hit + (ROW_TRIANGLE - ROW_NORMAL) * width;
    for (size_t i = 0; i < width; i++) {
        if (!args->valid[i]) {
            continue;
        }
        const bake_cutouts *cutouts = scene->cutouts && ids[width + i] < scene->mesh_count
                                          ? &scene->cutouts[ids[width + i]]
                                          : NULL;
        if ((scene->ignores_back_faces && direction[i] * normal[i] +
                                                  direction[width + i] * normal[width + i] +
                                                  direction[2 * width + i] * normal[2 * width + i] >
                                              0) ||
            (cutouts && cutouts->items &&
             bake_is_cut_out(cutouts, ids[i], weights[i], weights[width + i]))) {
            args->valid[i] = 0;
        }
    }
}

vec3 bake_scene_origin(const bake_scene *scene) {
    return scene->origin;
}

vec3 bake_scene_position(const bake_scene *scene, const bake_mesh *mesh, size_t vertex) {
    const vec3 shift = vec3_sub(bake_mesh_origin(mesh), scene->origin);
    float rounded[3];
    vec3_store(rounded, vec3_add(shift, bake_mesh_position(mesh, vertex)));
    return vec3_load(rounded);
}

/* Fails if Embree has had an error since the last check. */
static bool check_device(RTCDevice device, bake_error *err) {
    const enum RTCError code = rtcGetDeviceError(device);
    if (code == RTC_ERROR_OUT_OF_MEMORY) {
        return BAKE_FAIL(err, NO_MEMORY, "building the scene: out of memory");
    }
    return code == RTC_ERROR_NONE ||
           BAKE_FAIL(err, UNSUPPORTED, "Embree failed with error %d", (int)code);
}

static bool open_device(bake_scene *scene, const bake_scene_options *options, bake_error *err) {
    char config[32];
    (void)snprintf(config, sizeof config, "threads=%u", bake_thread_count(&options->run));
    scene->device = rtcNewDevice(config);
    if (!scene->device) {
        return check_device(NULL, err) && BAKE_FAIL(err, UNSUPPORTED, "Embree did not start");
    }

    if (rtcGetDeviceProperty(scene->device, RTC_DEVICE_PROPERTY_NATIVE_RAY16_SUPPORTED)) {
        scene->packet_width = 16;
    } else if (rtcGetDeviceProperty(scene->device, RTC_DEVICE_PROPERTY_NATIVE_RAY8_SUPPORTED)) {
        scene->packet_width = 8;
    } else {
        scene->packet_width = 4;
    }
    scene->handle = rtcNewScene(scene->device);

    return check_device(scene->device, err);
}

/* Adds a geometry to the scene under `id`, and releases the caller's reference to it. */
static bool attach(bake_scene *scene, RTCGeometry geometry, uint32_t id, bool has_holes,
                   bake_error *err) {
    const bool filters = has_holes || scene->ignores_back_faces;
    if (filters) {
        rtcSetGeometryUserData(geometry, scene);
        rtcSetGeometryOccludedFilterFunction(geometry, filter_hits);
        rtcSetGeometryIntersectFilterFunction(geometry, filter_hits);
    }
    rtcCommitGeometry(geometry);
    rtcAttachGeometryByID(scene->handle, geometry, id);
    rtcReleaseGeometry(geometry);
    return check_device(scene->device, err) &&
           (!filters ||
            rtcGetDeviceProperty(scene->device, RTC_DEVICE_PROPERTY_FILTER_FUNCTION_SUPPORTED) ||
            BAKE_FAIL(err, UNSUPPORTED,
                      "this Embree has no filter functions, so every face occludes"));
}

/* A mesh on its way into Embree's own buffers. */
typedef struct mesh_copy {
    const bake_scene *scene;
    const bake_mesh *mesh;
    float *positions;
    uint32_t *indices;
} mesh_copy;

static void copy_positions(void *context, size_t first, size_t end) {
    const mesh_copy *c = context;
    for (size_t v = first; v < end; v++) {
        vec3_store(c->positions + 3 * v, bake_scene_position(c->scene, c->mesh, v));
    }
}

static void copy_triangles(void *context, size_t first, size_t end) {
    const mesh_copy *c = context;
    memcpy(c->indices + 3 * first, c->mesh->indices + 3 * first,
           (end - first) * sizeof(uint32_t[3]));
}

bool bake_scene_pad_mesh(bake_mesh *mesh, bake_error *err) {
    const size_t count = 3 * (size_t)mesh->vertex_count;
    float *padded = realloc(mesh->positions, (count + 1) * sizeof *padded);
    if (!padded) {
        return BAKE_FAIL_MEMORY(err);
    }
    padded[count] = 0;
    mesh->positions = padded;
    return true;
}

/* Gives a geometry the mesh's triangles. Arrays that are lent are used in place, except for
 * positions that must first be moved into scene space. */
static void set_buffers(RTCGeometry geometry, const bake_scene *scene, const bake_mesh *mesh,
                        bool is_lent) {
    mesh_copy copy = {scene, mesh};
    const vec3 shift = vec3_sub(bake_mesh_origin(mesh), scene->origin);
    if (is_lent && shift.x == 0 && shift.y == 0 && shift.z == 0) {
        rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                   mesh->positions, 0, sizeof(float[3]), mesh->vertex_count);
    } else {
        copy.positions =
            rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                    sizeof(float[3]), mesh->vertex_count);
    }
    if (is_lent) {
        rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                   mesh->indices, 0, sizeof(uint32_t[3]), mesh->triangle_count);
    } else {
        copy.indices = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                               sizeof(uint32_t[3]), mesh->triangle_count);
    }
    if (copy.positions) {
        bake_parallel_ranges(&scene->threads, mesh->vertex_count, copy_positions, &copy);
    }
    if (copy.indices) {
        bake_parallel_ranges(&scene->threads, mesh->triangle_count, copy_triangles, &copy);
    }
}

static bool attach_mesh(bake_scene *scene, const bake_scene_contents *contents, uint32_t id,
                        bake_error *err) {
    RTCGeometry geometry = rtcNewGeometry(scene->device, RTC_GEOMETRY_TYPE_TRIANGLE);
    if (!geometry) {
        return check_device(scene->device, err);
    }
    set_buffers(geometry, scene, &contents->meshes[id], contents->lends_first && id == 0);
    if (contents->moves && id == 0) {
        rtcSetGeometryBuildQuality(geometry, RTC_BUILD_QUALITY_REFIT);
    }
    return attach(scene, geometry, id, contents->cutouts && contents->cutouts[id].items, err);
}

/* The most quads along a side of one of a terrain's grids. */
enum { GRID_SIDE = 256 };

/* Adds a terrain as grids, which take a fifth of the memory of triangles. The fronts of Embree's
 * grids face the other way, so the rows go in backwards. */
static bool attach_terrain(bake_scene *scene, const bake_terrain *terrain, bake_error *err) {
    const uint32_t width = terrain->heights->width;
    const uint32_t height = terrain->heights->height;
    const uint32_t columns = bake_ceil_div(width - 1, GRID_SIDE);
    const uint32_t count = columns * bake_ceil_div(height - 1, GRID_SIDE);
    RTCGeometry geometry = rtcNewGeometry(scene->device, RTC_GEOMETRY_TYPE_GRID);
    if (!geometry) {
        return check_device(scene->device, err);
    }
    float *positions =
        rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                sizeof(float[3]), (size_t)width * height);
    struct RTCGrid *grids = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_GRID, 0,
                                                    RTC_FORMAT_GRID, sizeof *grids, count);
    for (size_t i = 0; positions && i < (size_t)width * height; i++) {
        vec3_store(positions + 3 * i,
                   bake_terrain_point(terrain, i % width, height - 1 - i / width));
    }
    for (uint32_t i = 0; grids && i < count; i++) {
        const uint32_t x = i % columns * GRID_SIDE;
        const uint32_t y = i / columns * GRID_SIDE;
        grids[i] =
            (struct RTCGrid){y * width + x, width, (uint16_t)BAKE_MIN(width - x, GRID_SIDE + 1),
                             (uint16_t)BAKE_MIN(height - y, GRID_SIDE + 1)};
    }
    return attach(scene, geometry, scene->mesh_count, false, err);
}

/* What Embree's progress function needs while the BVH is built. */
typedef struct build_monitor {
    const bake_run *run;
    pthread_t caller;
    /* Turns the number that Embree reports into a fraction of the build. */
    double scale;
    /* The highest fraction so far. Only the caller's thread uses it. */
    double fraction;
    atomic_bool cancelled;
} build_monitor;

/* Embree calls this from each of its threads, the caller's among them, for every subtree of about a
 * thousand primitives. Only the caller's thread may ask the caller; the others obey its answer. */
static bool monitor_build(void *user, double reported) {
    build_monitor *m = user;
    if (pthread_equal(pthread_self(), m->caller) && !m->cancelled) {
        m->fraction = bake_clamp(reported * m->scale, m->fraction, 1);
        m->cancelled = !m->run->progress(m->run->user, m->fraction);
    }
    return !m->cancelled;
}

/* Embree counts a terrain's work in cells of 2x2 quads, but divides by the number of its grids. */
static double progress_scale(const bake_scene_contents *contents) {
    if (!contents->terrain) {
        return 1;
    }
    const bake_image *heights = contents->terrain->heights;
    const double grids = bake_ceil_div(heights->width - 1, GRID_SIDE) *
                         bake_ceil_div(heights->height - 1, GRID_SIDE);
    const double cells =
        bake_ceil_div(heights->width - 1, 2) * bake_ceil_div(heights->height - 1, 2);
    double triangles = 0;
    for (uint32_t i = 0; i < contents->mesh_count; i++) {
        triangles += contents->meshes[i].triangle_count;
    }
    return (triangles + grids) / (triangles + cells);
}

/* Builds the BVH over the attached geometry. */
static bool commit(bake_scene *scene, const bake_scene_contents *contents, const bake_run *run,
                   bake_error *err) {
    build_monitor monitor = {run, pthread_self(), progress_scale(contents)};
    rtcSetSceneProgressMonitorFunction(scene->handle, run->progress ? monitor_build : NULL,
                                       &monitor);
    rtcCommitScene(scene->handle);
    /* bake_scene_refit commits again, when the monitor is gone. */
    rtcSetSceneProgressMonitorFunction(scene->handle, NULL, NULL);
    if (monitor.cancelled) {
        return BAKE_FAIL(err, CANCELLED, "cancelled");
    }
    return check_device(scene->device, err) && bake_progress(run, 1, err);
}

static bool build(bake_scene *scene, const bake_scene_contents *contents,
                  const bake_scene_options *options, bake_error *err) {
    for (uint32_t i = 0; i < contents->mesh_count; i++) {
        if (!bake_mesh_check(&contents->meshes[i], err)) {
            return false;
        }
    }
    if (!contents->terrain) {
        const bake_bounds bounds = bake_mesh_bounds(contents->meshes);
        scene->origin = bake_bounds_origin(&bounds);
    }
    scene->ground_height = (float)(options->ground_height - scene->origin.y);
    scene->ignores_back_faces = options->ignore_back_faces;
    scene->cutouts = contents->cutouts;
    scene->mesh_count = contents->mesh_count;
    scene->threads = (bake_run){.thread_count = options->run.thread_count};
    bool ok = bake_progress(&options->run, 0, err) && open_device(scene, options, err);
    /* Robust mode is watertight: no ray slips between two triangles. */
    if (ok) {
        rtcSetSceneFlags(scene->handle,
                         RTC_SCENE_FLAG_ROBUST | (contents->moves ? RTC_SCENE_FLAG_DYNAMIC : 0));
        rtcSetSceneBuildQuality(scene->handle,
                                contents->moves ? RTC_BUILD_QUALITY_LOW : RTC_BUILD_QUALITY_MEDIUM);
    }
    for (uint32_t i = 0; ok && i < contents->mesh_count; i++) {
        ok = !contents->meshes[i].triangle_count || attach_mesh(scene, contents, i, err);
    }
    if (!ok || (contents->terrain && !attach_terrain(scene, contents->terrain, err))) {
        return false;
    }
    return commit(scene, contents, &options->run, err);
}

bake_scene_options bake_scene_defaults(void) {
    return (bake_scene_options){.ground_height = -HUGE_VAL};
}

static bool check_arguments(const bake_scene_contents *contents, const bake_scene_options *options,
                            bake_error *err) {
    if (!contents->terrain && (contents->mesh_count == 0 || !contents->meshes)) {
        return BAKE_FAIL(err, USAGE, "a scene needs at least one mesh");
    }
    if (!BAKE_GIVEN(options, err)) {
        return false;
    }
    return !isnan(options->ground_height) || BAKE_FAIL(err, USAGE, "ground_height is not a number");
}

bool bake_scene_build(bake_scene **scene, const bake_scene_contents *contents,
                      const bake_scene_options *options, bake_error *err) {
    if (!BAKE_GIVEN(scene, err)) {
        return false;
    }
    *scene = check_arguments(contents, options, err) ? bake_alloc(1, sizeof **scene, err) : NULL;
    if (*scene && !build(*scene, contents, options, err)) {
        bake_scene_free(*scene);
        *scene = NULL;
    }
    return *scene != NULL;
}

bool bake_scene_create(bake_scene **scene, const bake_mesh *meshes, uint32_t mesh_count,
                       const bake_scene_options *options, bake_error *err) {
    return bake_scene_build(scene, &(bake_scene_contents){meshes, mesh_count}, options, err);
}

bool bake_scene_refit(bake_scene *scene, const bake_mesh *mesh, bake_error *err) {
    if (!bake_mesh_check(mesh, err)) {
        return false;
    }
    RTCGeometry geometry = rtcGetGeometry(scene->handle, 0);
    mesh_copy copy = {scene, mesh, rtcGetGeometryBufferData(geometry, RTC_BUFFER_TYPE_VERTEX, 0)};
    bake_parallel_ranges(&scene->threads, mesh->vertex_count, copy_positions, &copy);
    rtcUpdateGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0);
    rtcCommitGeometry(geometry);
    rtcCommitScene(scene->handle);
    return check_device(scene->device, err);
}

void bake_scene_set_packet_width(bake_scene *scene, uint32_t width) {
    assert(width == 4 || width == 8 || width == 16);
    scene->packet_width = width;
}

void bake_scene_free(bake_scene *scene) {
    if (scene && scene->handle) {
        rtcReleaseScene(scene->handle);
    }
    if (scene && scene->device) {
        rtcReleaseDevice(scene->device);
    }
    free(scene);
}
