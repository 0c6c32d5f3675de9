#include "../aperture.glsl"
#include "../bent_normal.glsl"
#include "../bump.glsl"
#include "../specular_occlusion.glsl"
#include "view.glsl"
#include "surface.glsl"
#include "fragment.glsl"

out vec4 colour;

// The screen's pixels come out as an object-space map's texels would.
void main() {
    colour = exposed(from_srgb(0.5 + 0.5 * baked_here().cap.xyz));
}
