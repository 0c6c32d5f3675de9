// One colour. With u_counts_sides, it is negated on the back of a face.

uniform vec4 u_colour;
uniform bool u_counts_sides;
out vec4 colour;

void main() {
    colour = u_counts_sides && !gl_FrontFacing ? -u_colour : u_colour;
}
