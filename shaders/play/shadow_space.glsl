// The light's view of the unit ball, with room for a model that moves.

// Across, up, and away from the light.
uniform mat3 u_light_axes;
const float shadow_reach = 1.4;

// From 0 to 1 on each axis.
vec3 into_shadow(vec3 position) {
    return 0.5 + 0.5 * (position * u_light_axes) / shadow_reach;
}
