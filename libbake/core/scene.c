/* The scene on Embree 3 or 4; no other file includes Embree. Meshes become triangle geometries, a
 * terrain becomes grids, and a shared mesh becomes a scene of its own that instances refer to. Back
 * faces and cut-outs are skipped by a filter function, and the ground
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

/* What the filter function knows of one geometry. */
typedef struct surface {
    const bake_scene *scene;
    /* Its holes, or NULL; and where its triangles start among theirs. */
    const bake_cutouts *cutouts;
    uint32_t first_triangle;
    bool is_shared;
} surface;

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
    /* The meshes' IDs count from 0. The terrain's is mesh_count, and the instances' follow. */
    uint32_t mesh_count, instance_count;
    /* There is one for each mesh, terrain and shared mesh. */
    surface *surfaces;
    uint32_t surface_count;
    /* For each instance, its bake_instance_rounding. */
    float (*roundings)[3];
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
    ROW_INSTANCE = 19,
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
    /* With Embree 3.13, a coherent packet among instances has been seen never to return. */
    const bool is_coherent = rays->parallel && scene->instance_count == 0;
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
            valid[i] = -(reach[i] > 0);
            p.reals[ROW_NEAR * width + i] = 0;
            p.reals[ROW_TIME * width + i] = 0;
            p.reals[ROW_FAR * width + i] = reach[i];
            p.words[ROW_MASK * width + i] = UINT32_MAX;
            p.words[ROW_ID * width + i] = 0;
            p.words[ROW_FLAGS * width + i] = 0;
        }
        (nearest ? query_nearest : query_any)(scene->handle, valid, &p, width, is_coherent);
#pragma omp simd
        for (size_t i = 0; i < width; i++) {
            reach[i] = BAKE_MAX(p.reals[ROW_FAR * width + i], 0); /* Blocked is -infinity. */
        }
    }
}

/* The ground is a half-space, so it is endless and costs no traversal. */
BAKE_INLINE void trace_ground(const bake_scene *scene, bake_rays *rays, bool nearest) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float above = rays->origin[1][i] - scene->ground_height;
        const float descent = -rays->direction[1][i];
        const float to_plane = above / descent;
        const float to_ground = above < 0 ? 0 : (descent > 0 ? to_plane : INFINITY);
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
 * those in the holes of a cut-out. On an instance, the ray and the normal are in the shared mesh's
 * own space, so a mirror needs no care.
 *
 * A ray starts clear of its own triangle's rounding, but not of the rounding that takes it into an
 * instance's space. An instance's triangle whose plane is within that of the ray's origin may be
 * lying on the baked surface, so it is rejected too. */
static void filter_hits(const struct RTCFilterFunctionNArguments *args) {
    const surface *s = args->geometryUserPtr;
    const bake_scene *scene = s->scene;
    const size_t width = args->N;
    const float *direction = (const float *)(const void *)args->ray + ROW_DIRECTION * width;
    const float *distance = (const float *)(const void *)args->ray + ROW_FAR * width;
    const float *normal = (const float *)(const void *)args->hit;
    const float *weights = normal + (ROW_WEIGHTS - ROW_NORMAL) * width;
    const uint32_t *triangles =
        (const uint32_t *)(const void *)args->hit + (ROW_TRIANGLE - ROW_NORMAL) * width;
    const uint32_t *instances = triangles + (ROW_INSTANCE - ROW_TRIANGLE) * width;
    for (size_t i = 0; i < width; i++) {
        if (!args->valid[i]) {
            continue;
        }
        const float n[3] = {normal[i], normal[width + i], normal[2 * width + i]};
        const float facing =
            direction[i] * n[0] + direction[width + i] * n[1] + direction[2 * width + i] * n[2];
        bool passes = scene->ignores_back_faces && facing > 0;
        if (!passes && s->is_shared) {
            const float *rounding = scene->roundings[instances[i] - scene->mesh_count - 1];
            passes = distance[i] * fabsf(facing) <= fabsf(n[0]) * rounding[0] +
                                                        fabsf(n[1]) * rounding[1] +
                                                        fabsf(n[2]) * rounding[2];
        }
        if (passes || (s->cutouts && bake_is_cut_out(s->cutouts, s->first_triangle + triangles[i],
                                                     weights[i], weights[width + i]))) {
            args->valid[i] = 0;
        }
    }
}

vec3 bake_scene_origin(const bake_scene *scene) {
    return scene->origin;
}

/* Returns where a vertex lies as measured from `origin`, and rounded to floats. */
static vec3 position_from(vec3 origin, const bake_mesh *mesh, size_t vertex) {
    const vec3 shift = vec3_sub(bake_mesh_origin(mesh), origin);
    float rounded[3];
    vec3_store(rounded, vec3_add(shift, bake_mesh_position(mesh, vertex)));
    return vec3_load(rounded);
}

vec3 bake_scene_position(const bake_scene *scene, const bake_mesh *mesh, size_t vertex) {
    return position_from(scene->origin, mesh, vertex);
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

/* Adds a geometry to one of Embree's scenes under `id`, and releases the caller's reference to
 * it. */
static void add_geometry(RTCScene handle, RTCGeometry geometry, uint32_t id) {
    rtcCommitGeometry(geometry);
    rtcAttachGeometryByID(handle, geometry, id);
    rtcReleaseGeometry(geometry);
}

/* Calls add_geometry for triangles or grids, after giving them the filter if they need it. */
static bool attach(bake_scene *scene, RTCScene handle, RTCGeometry geometry, uint32_t id, surface s,
                   bake_error *err) {
    const bool filters = s.cutouts || s.is_shared || scene->ignores_back_faces;
    if (filters) {
        s.scene = scene;
        scene->surfaces[scene->surface_count] = s;
        rtcSetGeometryUserData(geometry, &scene->surfaces[scene->surface_count++]);
        rtcSetGeometryOccludedFilterFunction(geometry, filter_hits);
        rtcSetGeometryIntersectFilterFunction(geometry, filter_hits);
    }
    add_geometry(handle, geometry, id);
    return check_device(scene->device, err) &&
           (!filters ||
            rtcGetDeviceProperty(scene->device, RTC_DEVICE_PROPERTY_FILTER_FUNCTION_SUPPORTED) ||
            BAKE_FAIL(err, UNSUPPORTED,
                      "this Embree has no filter functions, so every face occludes"));
}

/* A mesh on its way into Embree's own buffers. */
typedef struct mesh_copy {
    vec3 origin;
    const bake_mesh *mesh;
    float *positions;
    uint32_t *indices;
} mesh_copy;

static void copy_positions(void *context, size_t first, size_t end) {
    const mesh_copy *c = context;
    for (size_t v = first; v < end; v++) {
        vec3_store(c->positions + 3 * v, position_from(c->origin, c->mesh, v));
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

/* Gives a geometry the mesh's triangles, as measured from `origin`. Arrays that are lent are used
 * in place, except for positions that have another origin. */
static void set_buffers(RTCGeometry geometry, const bake_scene *scene, const bake_mesh *mesh,
                        vec3 origin, bool is_lent) {
    mesh_copy copy = {origin, mesh};
    const vec3 shift = vec3_sub(bake_mesh_origin(mesh), origin);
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

/* Returns a mesh's cut-outs, or NULL if it has none. */
static const bake_cutouts *cutouts_of(const bake_scene_contents *contents, size_t mesh) {
    return contents->cutouts && contents->cutouts[mesh].items ? &contents->cutouts[mesh] : NULL;
}

static bool attach_mesh(bake_scene *scene, const bake_scene_contents *contents, uint32_t id,
                        bake_error *err) {
    RTCGeometry geometry = rtcNewGeometry(scene->device, RTC_GEOMETRY_TYPE_TRIANGLE);
    if (!geometry) {
        return check_device(scene->device, err);
    }
    set_buffers(geometry, scene, &contents->meshes[id], scene->origin,
                contents->lends_first && id == 0);
    if (contents->moves && id == 0) {
        rtcSetGeometryBuildQuality(geometry, RTC_BUILD_QUALITY_REFIT);
    }
    return attach(scene, scene->handle, geometry, id,
                  (surface){.cutouts = cutouts_of(contents, id)}, err);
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
    return attach(scene, scene->handle, geometry, scene->mesh_count, (surface){0}, err);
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

static size_t count_triangles(const bake_scene_contents *contents) {
    size_t count = 0;
    for (uint32_t i = 0; i < contents->mesh_count; i++) {
        count += contents->meshes[i].triangle_count;
    }
    return count;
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
    const double triangles = (double)count_triangles(contents);
    return (triangles + grids) / (triangles + cells);
}

/* Builds the BVH of one of Embree's scenes. With a `scale` of 0 it can be cancelled, but its
 * progress stays at 0. */
static bool commit(const bake_scene *scene, RTCScene handle, double scale, const bake_run *run,
                   bake_error *err) {
    build_monitor monitor = {run, pthread_self(), scale};
    rtcSetSceneProgressMonitorFunction(handle, run->progress ? monitor_build : NULL, &monitor);
    rtcCommitScene(handle);
    /* bake_scene_refit commits again, when the monitor is gone. */
    rtcSetSceneProgressMonitorFunction(handle, NULL, NULL);
    if (monitor.cancelled) {
        return BAKE_FAIL(err, CANCELLED, "cancelled");
    }
    return check_device(scene->device, err);
}

/* Adds an instance of `handle`, whose triangles lie in `box`. The placement leads to scene space.
 */
static bool attach_instance(bake_scene *scene, RTCScene handle, const bake_affine *placement,
                            const bake_bounds *box, bake_error *err) {
    RTCGeometry geometry = rtcNewGeometry(scene->device, RTC_GEOMETRY_TYPE_INSTANCE);
    if (!geometry) {
        return check_device(scene->device, err);
    }
    float columns[4][3];
    for (size_t i = 0; i < 4; i++) {
        vec3_store(columns[i], i < 3 ? placement->axes[i] : placement->translation);
    }
    rtcSetGeometryInstancedScene(geometry, handle);
    rtcSetGeometryTransform(geometry, 0, RTC_FORMAT_FLOAT3X4_COLUMN_MAJOR, columns);
    vec3_store(scene->roundings[scene->instance_count++], bake_instance_rounding(placement, box));
    add_geometry(scene->handle, geometry, scene->mesh_count + scene->instance_count);
    return check_device(scene->device, err);
}

/* Builds one BVH for a shared mesh, and adds an instance of it for each placement. The mesh is
 * measured from a point near it, and the scene from its own origin. Both shifts go into the
 * placement while that is still in doubles, so either may lie far from zero. */
static bool attach_shared(bake_scene *scene, const bake_shared_mesh *shared, surface s,
                          const bake_run *run, bake_error *err) {
    const bake_bounds bounds = bake_mesh_bounds(&shared->mesh);
    const vec3 origin = bake_bounds_origin(&bounds);
    const bake_bounds box = {vec3_sub(bounds.low, origin), vec3_sub(bounds.high, origin)};
    RTCScene handle = rtcNewScene(scene->device);
    if (!handle) {
        return check_device(scene->device, err);
    }
    rtcSetSceneFlags(handle, RTC_SCENE_FLAG_ROBUST);
    RTCGeometry geometry = rtcNewGeometry(scene->device, RTC_GEOMETRY_TYPE_TRIANGLE);
    if (geometry) {
        set_buffers(geometry, scene, &shared->mesh, origin, false);
    }
    bool ok = geometry ? attach(scene, handle, geometry, scene->mesh_count, s, err)
                       : check_device(scene->device, err);
    ok = ok && commit(scene, handle, 0, run, err);
    for (size_t i = 0; ok && i < shared->placement_count; i++) {
        bake_affine placement = shared->placements[i];
        assert(bake_can_instance(&placement));
        placement.translation = vec3_sub(bake_affine_place(&placement, origin), scene->origin);
        ok = attach_instance(scene, handle, &placement, &box, err);
    }
    rtcReleaseScene(handle);
    return ok;
}

/* Adds the instances that go with one of the meshes. */
static bool attach_instances(bake_scene *scene, const bake_scene_contents *contents, size_t mesh,
                             const bake_run *run, bake_error *err) {
    bool ok = true;
    for (size_t i = 0; ok && contents->instances && i < contents->instances[mesh].mesh_count; i++) {
        const bake_shared_mesh *shared = &contents->instances[mesh].meshes[i];
        const surface s = {.cutouts = cutouts_of(contents, mesh),
                           .first_triangle =
                               contents->meshes[mesh].triangle_count + shared->first_triangle,
                           .is_shared = true};
        ok = attach_shared(scene, shared, s, run, err);
    }
    return ok;
}

/* Checks the meshes and the instances, and allocates what the filter function needs for them. */
static bool make_room(bake_scene *scene, const bake_scene_contents *contents, bake_error *err) {
    size_t surface_count = (size_t)contents->mesh_count + 1;
    size_t instance_count = 0;
    for (uint32_t i = 0; i < contents->mesh_count; i++) {
        const bake_instances *instances =
            contents->instances ? &contents->instances[i] : &(const bake_instances){0};
        if (!bake_mesh_check_on(&scene->threads, &contents->meshes[i], err) ||
            !bake_instances_check(instances, err)) {
            return false;
        }
        surface_count += instances->mesh_count;
        instance_count += bake_instance_count(instances);
    }
    scene->surfaces = bake_alloc(surface_count, sizeof *scene->surfaces, err);
    scene->roundings = bake_alloc(instance_count, sizeof *scene->roundings, err);
    return scene->surfaces && scene->roundings;
}

/* Robust mode is watertight: no ray slips between two triangles. A compact BVH refers to the
 * vertices and does not copy them, so it is about half the size and a little slower to trace. It is
 * for scenes whose usual BVH would take over a gigabyte. */
static enum RTCSceneFlags flags_for(const bake_scene_contents *contents) {
    const bool is_huge = count_triangles(contents) > 1U << 24;
    return RTC_SCENE_FLAG_ROBUST | (contents->moves ? RTC_SCENE_FLAG_DYNAMIC : 0) |
           (is_huge ? RTC_SCENE_FLAG_COMPACT : 0);
}

static bool build(bake_scene *scene, const bake_scene_contents *contents,
                  const bake_scene_options *options, bake_error *err) {
    scene->threads = (bake_run){.thread_count = options->run.thread_count};
    if (!make_room(scene, contents, err)) {
        return false;
    }
    if (!contents->terrain) {
        const bake_bounds bounds = bake_mesh_bounds_on(&options->run, contents->meshes);
        scene->origin = bake_bounds_origin(&bounds);
    }
    scene->ground_height = (float)(options->ground_height - scene->origin.y);
    scene->ignores_back_faces = options->ignore_back_faces;
    scene->mesh_count = contents->mesh_count;
    bool ok = bake_progress(&options->run, 0, err) && open_device(scene, options, err);
    if (ok) {
        rtcSetSceneFlags(scene->handle, flags_for(contents));
        rtcSetSceneBuildQuality(scene->handle, contents->moves || contents->has_few_rays
                                                   ? RTC_BUILD_QUALITY_LOW
                                                   : RTC_BUILD_QUALITY_MEDIUM);
    }
    for (uint32_t i = 0; ok && i < contents->mesh_count; i++) {
        ok = !contents->meshes[i].triangle_count || attach_mesh(scene, contents, i, err);
        ok = ok && attach_instances(scene, contents, i, &options->run, err);
    }
    if (!ok || (contents->terrain && !attach_terrain(scene, contents->terrain, err))) {
        return false;
    }
    return commit(scene, scene->handle, progress_scale(contents), &options->run, err) &&
           bake_progress(&options->run, 1, err);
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
    mesh_copy copy = {scene->origin, mesh,
                      rtcGetGeometryBufferData(geometry, RTC_BUFFER_TYPE_VERTEX, 0)};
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
    if (!scene) {
        return;
    }
    if (scene->handle) {
        rtcReleaseScene(scene->handle);
    }
    if (scene->device) {
        rtcReleaseDevice(scene->device);
    }
    free(scene->surfaces);
    free((void *)scene->roundings);
    free(scene);
}
