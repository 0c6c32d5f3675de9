/* The four projections, forwards and back. In each, u and v run from -1 to 1 across a patch, and
 * local directions are right, down and ahead. */
#include "cube/sphere.h"

#include "core/series.h"
#include "cube/four.h"

#include <string.h>

/* Each of these turns u and v, in local[0] and local[1], into a local direction, and gives the
 * solid angle for a unit of u and v. */

BAKE_INLINE void from_plane(lanes local[3], lanes density) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float scale = 1 / sqrtf(1 + local[0][i] * local[0][i] + local[1][i] * local[1][i]);
        local[0][i] *= scale;
        local[1][i] *= scale;
        local[2][i] = scale;
        density[i] = scale * scale * scale;
    }
}

BAKE_INLINE void from_cylinder(lanes local[3], lanes density) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float u = local[0][i];
        const float radius = bake_cos_pi(local[1][i] / 2);
        local[0][i] = radius * bake_sin_pi(u);
        local[1][i] = bake_sin_pi(local[1][i] / 2);
        local[2][i] = radius * bake_cos_pi(u);
        density[i] = BAKE_PI_F * BAKE_PI_F / 2 * fabsf(radius);
    }
}

/* The angle from ahead grows with the radius, to rim times pi. */
BAKE_INLINE void from_disc(lanes local[3], lanes density, float rim) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float radius = sqrtf(local[0][i] * local[0][i] + local[1][i] * local[1][i]) + 1e-20F;
        const float scale = bake_sin_pi(rim * radius) / radius;
        local[0][i] *= scale;
        local[1][i] *= scale;
        local[2][i] = bake_cos_pi(rim * radius);
        density[i] = radius < 1 ? BAKE_PI_F * rim * scale : 0;
    }
}

BAKE_INLINE void from_octahedron(lanes local[3], lanes density) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float u = local[0][i];
        const float v = local[1][i];
        /* Past its border the square mirrors itself. */
        const float z = fabsf(1 - fabsf(u)) + fabsf(1 - fabsf(v)) - 1;
        const float x = z < 0 ? (1 - fabsf(v)) * copysignf(1, u) : u;
        const float y = z < 0 ? (1 - fabsf(u)) * copysignf(1, v) : v;
        const float scale = 1 / sqrtf(x * x + y * y + z * z);
        local[0][i] = x * scale;
        local[1][i] = y * scale;
        local[2][i] = z * scale;
        density[i] = scale * scale * scale;
    }
}

/* Half the texels that u or v spans. */
BAKE_INLINE float half_span(const bake_sphere *sphere, uint32_t size) {
    return (float)size / 2 - sphere->inset;
}

BAKE_INLINE void project_out(bake_spots *spots, lanes local[3], const bake_sphere *sphere,
                             size_t patch) {
    const float step_u = 1 / half_span(sphere, sphere->width);
    const float step_v = 1 / half_span(sphere, sphere->height);
    const float middle_x = (float)sphere->width / 2;
    const float middle_y = (float)sphere->height / 2;
    lanes density;
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        local[0][i] = (spots->x[i] - middle_x) * step_u;
        local[1][i] = (spots->y[i] - middle_y) * step_v;
    }
    if (sphere->projection == BAKE_PLANE) {
        from_plane(local, density);
    } else if (sphere->projection == BAKE_CYLINDER) {
        from_cylinder(local, density);
    } else if (sphere->projection == BAKE_DISC) {
        from_disc(local, density, 1 / (float)sphere->patch_count);
    } else {
        from_octahedron(local, density);
    }
    const bake_patch p = sphere->patches[patch];
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        spots->direction[0][i] =
            local[0][i] * p.axes[0][0] + local[1][i] * p.axes[1][0] + local[2][i] * p.axes[2][0];
        spots->direction[1][i] =
            local[0][i] * p.axes[0][1] + local[1][i] * p.axes[1][1] + local[2][i] * p.axes[2][1];
        spots->direction[2][i] =
            local[0][i] * p.axes[0][2] + local[1][i] * p.axes[1][2] + local[2][i] * p.axes[2][2];
        spots->solid_angle[i] = density[i] * (step_u * step_v);
    }
}

BAKE_VECTORISED static void spot_directions(bake_spots *spots, const bake_sphere *sphere,
                                            size_t patch) {
    lanes local[3];
    project_out(spots, local, sphere, patch);
}

/* Gives the middle of the part of a texel that lies within the border, and returns its length. */
BAKE_INLINE float clip_texel(float *middle, int32_t index, float inset, float size) {
    const float low = BAKE_MAX((float)index, inset);
    const float high = BAKE_MIN((float)index + 1, size - inset);
    *middle = BAKE_MIN((low + high) / 2, size);
    return BAKE_MAX(high - low, 0);
}

BAKE_VECTORISED static void texel_directions(bake_spots *spots, const bake_sphere *sphere,
                                             bake_block block) {
    const float width = (float)sphere->width;
    const float height = (float)sphere->height;
    const float inset = sphere->inset;
    lanes area;
    lanes local[3];
#pragma omp simd
    for (uint32_t i = 0; i < BAKE_LANES; i++) {
        const uint32_t row = i >> block.log_width;
        const uint32_t column = i - (row << block.log_width);
        area[i] = clip_texel(&spots->x[i], (int32_t)(block.x + column), inset, width) *
                  clip_texel(&spots->y[i], (int32_t)(block.y + row), inset, height);
    }
    project_out(spots, local, sphere, block.patch);
    /* The midpoint rule is off by step^2 / 24 times the Laplacian, which small faces would feel.
     * For the density z^3 of a plane, that is z^5 (9 - 15 z^2). */
    const float step = 1 / half_span(sphere, sphere->width);
    const float correction =
        sphere->projection == BAKE_PLANE && sphere->width > 1 ? step * step / 24 : 0;
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float squared = local[2][i] * local[2][i];
        spots->solid_angle[i] *= area[i] * (1 + correction * squared * (9 - 15 * squared));
    }
}

/* The local direction in the patch that looks most its way. */
BAKE_INLINE void choose_patch(lanes local[3], bake_spots *spots, const bake_sphere *sphere) {
    for (int32_t k = 0; k < (int32_t)sphere->patch_count; k++) {
        const bake_patch p = sphere->patches[k];
        const float handicap = k == 0 ? 9 : 0;
#pragma omp simd
        for (size_t i = 0; i < BAKE_LANES; i++) {
            const float x = spots->direction[0][i];
            const float y = spots->direction[1][i];
            const float z = spots->direction[2][i];
            const float right = x * p.axes[0][0] + y * p.axes[0][1] + z * p.axes[0][2];
            const float down = x * p.axes[1][0] + y * p.axes[1][1] + z * p.axes[1][2];
            const float ahead = x * p.axes[2][0] + y * p.axes[2][1] + z * p.axes[2][2];
            const bool better = ahead + handicap > local[2][i];
            local[0][i] = better ? right : local[0][i];
            local[1][i] = better ? down : local[1][i];
            local[2][i] = better ? ahead : local[2][i];
            spots->patch[i] = better ? k : spots->patch[i];
        }
    }
}

/* Each of these turns a local direction into u and v. */

BAKE_INLINE void to_plane(lanes local[3]) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        local[0][i] /= local[2][i];
        local[1][i] /= local[2][i];
    }
}

BAKE_INLINE void to_cylinder(lanes local[3]) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float radius = sqrtf(local[0][i] * local[0][i] + local[2][i] * local[2][i]);
        local[0][i] = bake_atan2_pi(local[0][i], local[2][i]);
        local[1][i] = 2 * bake_atan2_pi(local[1][i], radius);
    }
}

BAKE_INLINE void to_disc(lanes local[3], float rim, float largest_radius) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float sine = sqrtf(local[0][i] * local[0][i] + local[1][i] * local[1][i]);
        const float wanted = bake_atan2_pi(sine, local[2][i]) / rim;
        const float radius = BAKE_MIN(wanted, largest_radius);
        const float scale = radius / BAKE_MAX(sine, 1e-20F);
        local[0][i] = sine > 0 ? local[0][i] * scale : radius;
        local[1][i] *= scale;
    }
}

BAKE_INLINE void to_octahedron(lanes local[3]) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float scale = 1 / (fabsf(local[0][i]) + fabsf(local[1][i]) + fabsf(local[2][i]));
        const float x = local[0][i] * scale;
        const float y = local[1][i] * scale;
        local[0][i] = local[2][i] < 0 ? copysignf(1 - fabsf(y), x) : x;
        local[1][i] = local[2][i] < 0 ? copysignf(1 - fabsf(x), y) : y;
    }
}

BAKE_VECTORISED static void locate_spots(bake_spots *spots, const bake_sphere *sphere) {
    const float width = (float)sphere->width;
    const float height = (float)sphere->height;
    const float half_width = half_span(sphere, sphere->width);
    const float half_height = half_span(sphere, sphere->height);
    lanes local[3] = {{0}};
    choose_patch(local, spots, sphere);
    if (sphere->projection == BAKE_PLANE) {
        to_plane(local);
    } else if (sphere->projection == BAKE_CYLINDER) {
        to_cylinder(local);
    } else if (sphere->projection == BAKE_DISC) {
        /* Half a diagonal inside the rim, every texel has its centre on the disc. */
        to_disc(local, 1 / (float)sphere->patch_count, 1 - 0.72F / half_width);
    } else {
        to_octahedron(local);
    }
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float x = BAKE_MAX(local[0][i] * half_width + width / 2, 0);
        const float y = BAKE_MAX(local[1][i] * half_height + height / 2, 0);
        spots->x[i] = BAKE_MIN(x, width * (1 - 0x1p-22F));
        spots->y[i] = BAKE_MIN(y, height * (1 - 0x1p-22F));
    }
}

void bake_sphere_directions(bake_spots *spots, const bake_sphere *sphere, size_t patch) {
    spot_directions(spots, sphere, patch);
}

void bake_sphere_texels(bake_spots *spots, const bake_sphere *sphere, bake_block block) {
    texel_directions(spots, sphere, block);
}

void bake_sphere_locate(bake_spots *spots, const bake_sphere *sphere) {
    locate_spots(spots, sphere);
}

void bake_sphere_colours(float rgb[3][BAKE_LANES], const bake_sphere *sphere, bake_block block) {
    const uint32_t columns = 1U << block.log_width;
    if (columns == 4 && block.x + 4 <= sphere->width && block.y + 4 <= sphere->height) {
        /* The usual block needs no clamping. */
        for (size_t y = 0; y < 4; y++) {
            const float *row = bake_sphere_texel(sphere, block.patch, block.x, block.y + y);
            const bake_four colours[3] = {{row[0], row[3], row[6], row[9]},
                                          {row[1], row[4], row[7], row[10]},
                                          {row[2], row[5], row[8], row[11]}};
#pragma GCC unroll 3
            for (size_t c = 0; c < 3; c++) {
                memcpy(rgb[c] + 4 * y, &colours[c], sizeof colours[c]);
            }
        }
        return;
    }
    for (uint32_t first = 0; first < BAKE_LANES; first += columns) {
        const uint32_t y = BAKE_MIN(block.y + (first >> block.log_width), sphere->height - 1);
        const float *row = bake_sphere_texel(sphere, block.patch, 0, y);
        for (uint32_t i = 0; i < columns; i++) {
            const float *texel = row + 3 * (size_t)BAKE_MIN(block.x + i, sphere->width - 1);
            rgb[0][first + i] = texel[0];
            rgb[1][first + i] = texel[1];
            rgb[2][first + i] = texel[2];
        }
    }
}
