// For --verify: what skin.vert has made of a vertex, a third at a time.

centroid in vec3 v_position, v_normal;
centroid in vec4 v_cap;
centroid in float v_ao;
uniform int u_third;
out vec4 result;

void main() {
    result = u_third == 0 ? vec4(v_position, 0.0) : u_third == 1 ? vec4(v_normal, v_ao) : v_cap;
}
