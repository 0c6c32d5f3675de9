// The light that gets through the hair. Needs opacity_shadow.glsl and opacity_space.glsl.

uniform sampler2DArray u_opacity;
// The part of the light that one fibre passes on.
uniform vec3 u_passed;
uniform float u_density;

// How many fibres lie between a point and the light.
float fibres_before(vec3 position) {
    vec3 place = into_opacity(position);
    return u_density * bake_opacity_at(bake_opacity_fetch(u_opacity, place.xy), place.z - 0.5 / 15.0);
}

// That count is the mean of a Poisson distribution, and each fibre passes its part.
vec3 through_fibres(float count) {
    return exp(-count * (1.0 - 0.7 * u_passed));
}
