/* The error of ambient aperture lighting against ray-traced soft shadows.
 * Usage: aperture MESH */
#include "core/error.h"
#include "core/scene.h"
#include "formats/mesh/model.h"
#include "shading/caps.h"

#include <bake/occlusion.h>

#include <stdio.h>
#include <stdlib.h>

enum { TRIANGLES = 2000, BAKE_RAYS = 1024, LIGHT_RAYS = 128, AZIMUTHS = 8 };
enum { UNSHADOWED, EXACT, SMOOTHSTEP, HALFWAY, METHODS };

typedef struct terrain {
    /* Some of its triangles, and the bake at their vertices. */
    bake_mesh points;
    bake_occlusion_sample *samples;
    bake_scene *scene;
    double lift;
} terrain;

static bool load(terrain *t, const char *path, bake_error *err) {
    bake_model model;
    if (!bake_model_read(&model, path, NULL, NULL, 0, err)) {
        return false;
    }
    bake_mesh mesh = {0};
    const bake_scene_options scene = bake_scene_defaults();
    bake_occlusion_options options = bake_occlusion_defaults();
    options.ray_count = BAKE_RAYS;
    const bake_bounds bounds = bake_mesh_bounds(&model.mesh);
    t->lift = 1e-5 * vec3_length(vec3_sub(bounds.high, bounds.low));
    bool *keep = bake_alloc(model.mesh.triangle_count, sizeof *keep, err);
    for (uint32_t i = 0; keep && i < TRIANGLES; i++) {
        keep[bake_hash(1, i) % model.mesh.triangle_count] = true;
    }
    bool ok = keep && bake_mesh_with_normals(&mesh, &model.mesh, (float)BAKE_PI, err) &&
              bake_mesh_subset(&t->points, &mesh, keep, err) &&
              bake_scene_create(&t->scene, &mesh, 1, &scene, err);
    t->samples = ok ? bake_alloc(t->points.vertex_count, sizeof *t->samples, err) : NULL;
    ok = t->samples &&
         bake_occlusion_vertices(t->samples, NULL, &t->points, t->scene, &options, err);
    free(keep);
    bake_mesh_free(&mesh);
    bake_model_free(&model);
    return ok;
}

/* Irradiance over pi from a light of radiance 1: with shadows, and without. */
static void trace(double lit[2], const terrain *t, size_t vertex, bake_cap light) {
    const vec3 normal = bake_mesh_normal(&t->points, vertex);
    const vec3 origin =
        vec3_madd(bake_scene_position(t->scene, &t->points, vertex), normal, t->lift);
    const vec3 side = vec3_unit(vec3_cross(light.axis, (vec3){0, 1, 0}));
    const vec3 axes[3] = {side, vec3_cross(light.axis, side), light.axis};
    const double area = bake_cap_area(light.radius_radians);
    lit[0] = lit[1] = 0;
    for (size_t first = 0; first < LIGHT_RAYS; first += BAKE_LANES) {
        bake_rays rays = {.parallel = false};
        for (size_t lane = 0; lane < BAKE_LANES; lane++) {
            const double i = (double)(first + lane);
            const double z = 1 - (i + 0.5) / LIGHT_RAYS * area / (2 * BAKE_PI);
            const double turn = 2 * BAKE_PI * BAKE_GOLDEN_TURNS * i;
            const double ring = sqrt(1 - z * z);
            bake_lane_store(rays.origin, lane, origin);
            bake_lane_store(
                rays.direction, lane,
                vec3_mix(axes, (const double[]){ring * cos(turn), ring * sin(turn), z}));
            rays.reach[lane] = INFINITY;
        }
        bake_scene_any_hit(t->scene, &rays);
        for (size_t lane = 0; lane < BAKE_LANES; lane++) {
            const double share = fmax(vec3_dot(normal, bake_lane_load(rays.direction, lane)), 0) *
                                 area / LIGHT_RAYS / BAKE_PI;
            lit[0] += rays.reach[lane] > 0 ? share : 0;
            lit[1] += share;
        }
    }
}

static void add_errors(double errors[METHODS], const terrain *t, bake_cap light) {
    const double facing = pow(sin(light.radius_radians), 2);
    for (size_t v = 0; v < t->points.vertex_count; v++) {
        const vec3 normal = bake_mesh_normal(&t->points, v);
        const bake_cap cap = {vec3_load(t->samples[v].bent_normal), t->samples[v].aperture_radians};
        const double area =
            bake_cap_overlap(BAKE_OVERLAP_EXACT, cap.radius_radians, light.radius_radians,
                             vec3_angle(cap.axis, light.axis));
        double traced[2];
        trace(traced, t, v, light);
        const double lit[METHODS] = {
            traced[1], bake_aperture_light(BAKE_OVERLAP_EXACT, normal, cap, light).light,
            bake_aperture_light(BAKE_OVERLAP_SMOOTHSTEP, normal, cap, light).light,
            area * fmax(vec3_dot(normal, vec3_unit(vec3_add(cap.axis, light.axis))), 0) / BAKE_PI};
        for (size_t m = 0; m < METHODS; m++) {
            errors[m] +=
                100 * fabs(lit[m] - traced[0]) / facing / t->points.vertex_count / AZIMUTHS;
        }
    }
}

static void print_row(const terrain *t, double radius_degrees, double elevation_degrees) {
    const double elevation = elevation_degrees * BAKE_PI / 180;
    double errors[METHODS] = {0};
    for (int i = 0; i < AZIMUTHS; i++) {
        const double azimuth = 2 * BAKE_PI * (i + 0.3) / AZIMUTHS;
        const vec3 axis = {cos(elevation) * sin(azimuth), sin(elevation),
                           cos(elevation) * cos(azimuth)};
        add_errors(errors, t, (bake_cap){axis, radius_degrees * BAKE_PI / 180});
    }
    printf("| %g° | %g° | %.1f | %.1f | %.1f | %.1f |\n", radius_degrees, elevation_degrees,
           errors[EXACT], errors[SMOOTHSTEP], errors[UNSHADOWED], errors[HALFWAY]);
}

static void print_sky_error(const terrain *t) {
    double error = 0;
    for (size_t v = 0; v < t->points.vertex_count; v++) {
        const bake_cap cap = {vec3_load(t->samples[v].bent_normal), t->samples[v].aperture_radians};
        const double sky = bake_aperture_light(BAKE_OVERLAP_EXACT, bake_mesh_normal(&t->points, v),
                                               cap, (bake_cap){cap.axis, 0})
                               .sky;
        error += 100 * fabs(sky - t->samples[v].ao) / t->points.vertex_count;
    }
    printf("\nSky light against traced ao: %.1f %% of the open sky's.\n", error);
}

int main(int argc, char **argv) {
    terrain t = {.scene = NULL};
    bake_error err = {"usage: aperture MESH"};
    const bool ok = argc == 2 && load(&t, argv[1], &err);
    if (ok) {
        printf("\nMean error of direct light at %u points, in %% of what faces the light:\n\n"
               "| radius | elevation | exact | smoothstep | no shadows | halfway vector |\n"
               "|---|---|---|---|---|---|\n",
               t.points.vertex_count);
        for (size_t i = 0; i < 9; i++) {
            print_row(&t, (const double[]){0.27, 10, 30}[i / 3],
                      (const double[]){10, 25, 60}[i % 3]);
        }
        print_sky_error(&t);
    } else {
        (void)fprintf(stderr, "%s\n", err.message);
    }
    free(t.samples);
    bake_scene_free(t.scene);
    bake_mesh_free(&t.points);
    return !ok;
}
