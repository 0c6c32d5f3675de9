// The background where there is no sky: a dark blue that no grey of ao can be taken for.

in vec2 v_screen;
out vec4 colour;

void main() {
    colour = vec4(mix(vec3(0.016, 0.02, 0.03), vec3(0.045, 0.06, 0.09), 0.5 + 0.5 * v_screen.y), 1.0);
}
