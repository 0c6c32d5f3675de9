// The light's view of the hair. Needs shadow_space.glsl.

// Along the light, where the strands begin and end.
uniform vec2 u_opacity_span;

vec3 into_opacity(vec3 position) {
    float depth = dot(position, u_light_axes[2]) - u_opacity_span.x;
    return vec3(into_shadow(position).xy, depth / (u_opacity_span.y - u_opacity_span.x));
}
