#include "shading/visibility.h"

void bake_harmonic_basis(double basis[BAKE_HARMONIC_TERMS], vec3 direction) {
    const vec3 d = direction;
    const double terms[BAKE_HARMONIC_TERMS] = {1,
                                               sqrt(3) * d.y,
                                               sqrt(3) * d.z,
                                               sqrt(3) * d.x,
                                               sqrt(15) * d.x * d.y,
                                               sqrt(15) * d.y * d.z,
                                               sqrt(1.25) * (3 * d.z * d.z - 1),
                                               sqrt(15) * d.x * d.z,
                                               sqrt(3.75) * (d.x * d.x - d.y * d.y)};
    for (size_t i = 0; i < BAKE_HARMONIC_TERMS; i++) {
        basis[i] = terms[i] / sqrt(4 * BAKE_PI);
    }
}

static double harmonics_at(const bake_visibility *visibility, vec3 direction) {
    double basis[BAKE_HARMONIC_TERMS];
    double sum = 0;
    bake_harmonic_basis(basis, direction);
    for (size_t i = 0; i < BAKE_HARMONIC_TERMS; i++) {
        sum += basis[i] * (double)visibility->harmonics[i];
    }
    return sum;
}

/* An icosahedron's corners integrate every product of these harmonics exactly. */
bake_visibility bake_visibility_turned(const bake_visibility *visibility, const bake_affine *by,
                                       bool back) {
    bake_visibility out = *visibility;
    for (size_t k = 0; k < BAKE_MAX_CAPS; k++) {
        const vec3 axis = vec3_load(out.caps[k]);
        vec3_store(out.caps[k],
                   back ? bake_affine_normal_back(by, axis) : bake_affine_normal(by, axis));
    }
    double sums[BAKE_HARMONIC_TERMS] = {0};
    for (size_t i = 0; i < 12; i++) {
        const double c[3] = {0, i & 1 ? 1 : -1, (i & 2 ? 1 : -1) * (1 + BAKE_GOLDEN_TURNS)};
        const vec3 d = vec3_unit((vec3){c[i / 4], c[(i / 4 + 1) % 3], c[(i / 4 + 2) % 3]});
        const double value = harmonics_at(visibility, back ? bake_affine_normal(by, d)
                                                           : bake_affine_normal_back(by, d));
        double basis[BAKE_HARMONIC_TERMS];
        bake_harmonic_basis(basis, d);
        for (size_t k = 0; k < BAKE_HARMONIC_TERMS; k++) {
            sums[k] += value * basis[k] * 4 * BAKE_PI / 12;
        }
    }
    for (size_t k = 0; k < BAKE_HARMONIC_TERMS; k++) {
        out.harmonics[k] = (float)sums[k];
    }
    return out;
}

static double light_through(bake_cap cap, vec3 normal, bake_cap light) {
    return bake_aperture_light(BAKE_OVERLAP_EXACT, normal, cap, light).light;
}

double bake_light_through_caps(const bake_visibility *visibility, vec3 normal, bake_cap light) {
    double sum = 0;
    for (size_t k = 0; k < BAKE_MAX_CAPS; k++) {
        const bake_cap cap = {vec3_load(visibility->caps[k]), (double)visibility->caps[k][3]};
        sum += (double)visibility->weights[k] * light_through(cap, normal, light);
    }
    return bake_clamp(sum, 0, light_through((bake_cap){normal, BAKE_PI / 2}, normal, light));
}

/* So few terms blur the horizon too, which Lambert's law has already. So they are taken as a part
 * of those of an open point, which sum to 1/2 + 3/4 n.l. */
double bake_light_through_harmonics(const bake_visibility *visibility, vec3 normal,
                                    bake_cap light) {
    const bake_cap sky = {normal, BAKE_PI / 2};
    const vec3 middle = bake_overlap_centroid(sky, light);
    const double open = 0.5 + 0.75 * fmax(vec3_dot(normal, middle), 0);
    return bake_clamp(harmonics_at(visibility, middle) / open, 0, 1) *
           light_through(sky, normal, light);
}
