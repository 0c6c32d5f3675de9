#include "../color_matrix.glsl"
#include "../depth_of_field.glsl"
#include "view.glsl"
#include "finish.glsl"

uniform sampler2D u_picture;
out vec4 colour;

void main() {
    colour = finished(bake_defocus(u_picture, gl_FragCoord.xy / u_size, pixel_noise()));
}
