#include "../aperture.glsl"
#include "../bent_normal.glsl"
#include "../bump.glsl"
#include "../specular_occlusion.glsl"
#include "view.glsl"
#include "surface.glsl"
#include "fragment.glsl"

out vec4 colour;

void main() {
    colour = exposed(vec3(baked_here().ao));
}
