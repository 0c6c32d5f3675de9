#include "view.glsl"

in vec2 v_screen;
out vec4 colour;

void main() {
    colour = plain_background(v_screen);
}
