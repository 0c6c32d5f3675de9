/* Oat and Sander 2007, Ambient Aperture Lighting. */
#include "shading/caps.h"

double bake_cap_area(double radius_radians) {
    const double half_chord = sin(radius_radians / 2);
    return 4 * BAKE_PI * half_chord * half_chord;
}

/* Of a spherical triangle, by the law of cosines. */
static double angle_opposite(double side, double left, double right) {
    return acos(bake_clamp((cos(side) - cos(left) * cos(right)) / (sin(left) * sin(right)), -1, 1));
}

double bake_cap_overlap(bake_overlap method, double radius_a, double radius_b, double apart) {
    const double smaller = BAKE_MIN(radius_a, radius_b);
    if (apart >= radius_a + radius_b) {
        return 0;
    }
    if (apart <= fabs(radius_a - radius_b)) {
        return bake_cap_area(smaller);
    }
    if (method == BAKE_OVERLAP_SMOOTHSTEP) {
        const double t = (radius_a + radius_b - apart) / (2 * smaller);
        return t * t * (3 - 2 * t) * bake_cap_area(smaller);
    }
    /* Gauss-Bonnet, on two arcs and the two corners where they cross. */
    const double area = 2 * (BAKE_PI - angle_opposite(apart, radius_a, radius_b) -
                             cos(radius_a) * angle_opposite(radius_b, radius_a, apart) -
                             cos(radius_b) * angle_opposite(radius_a, radius_b, apart));
    return bake_clamp(area, 0, bake_cap_area(smaller));
}

vec3 bake_overlap_centroid(bake_cap a, bake_cap b) {
    const double apart = vec3_angle(a.axis, b.axis);
    const double middle = (BAKE_MAX(apart - b.radius_radians, -a.radius_radians) +
                           BAKE_MIN(apart + b.radius_radians, a.radius_radians)) /
                          2;
    return vec3_madd(vec3_scale(a.axis, cos(middle)), vec3_unit(vec3_reject(b.axis, a.axis)),
                     sin(middle));
}

/* Lambert's law over a cap of this area, over pi. Its mean direction is 1 - area/4pi long. */
static double lambert(vec3 normal, vec3 centroid, double area) {
    return area * (1 - area / (4 * BAKE_PI)) * BAKE_MAX(vec3_dot(normal, centroid), 0) / BAKE_PI;
}

bake_aperture_weights bake_aperture_light(bake_overlap method, vec3 normal, bake_cap aperture,
                                          bake_cap light) {
    const double area = bake_cap_overlap(method, aperture.radius_radians, light.radius_radians,
                                         vec3_angle(aperture.axis, light.axis));
    const double lit = lambert(normal, bake_overlap_centroid(aperture, light), area);
    const double open = lambert(normal, aperture.axis, bake_cap_area(aperture.radius_radians));
    return (bake_aperture_weights){lit, BAKE_MAX(open - lit, 0)};
}

double bake_specular_occlusion(vec3 normal, bake_cap aperture, vec3 reflected,
                               double perceptual_roughness) {
    const double lobe = BAKE_MAX(2 * atan(perceptual_roughness * perceptual_roughness), 0.25);
    const double passed = bake_cap_overlap(BAKE_OVERLAP_SMOOTHSTEP, aperture.radius_radians, lobe,
                                           vec3_angle(aperture.axis, reflected));
    const double above = bake_cap_overlap(BAKE_OVERLAP_SMOOTHSTEP, BAKE_PI / 2, lobe,
                                          BAKE_MIN(vec3_angle(normal, reflected), BAKE_PI / 2));
    return BAKE_MIN(passed / above, 1);
}
