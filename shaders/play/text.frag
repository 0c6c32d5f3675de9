in float v_ink;
out vec4 colour;

void main() {
    colour = mix(vec4(0.0, 0.0, 0.0, 0.65), vec4(0.95, 0.95, 0.95, 1.0), v_ink);
}
