// Ambient aperture lighting (Oat and Sander 2007): soft shadows from a spherical light of any
// size, and sky light, out of the cap of open directions that bake-ao gives each point.
//
//     vec4 aperture = vec4(bent_normal, radius);
//     vec4 sun = vec4(to_sun, sun_radius);
//     vec2 weights = bake_aperture_light(normal, aperture, sun, bake_cap_overlap(aperture, sun));
//     vec3 colour = albedo * (weights.x * sun_radiance + weights.y * sky_radiance);
//
// A cap is a vec4: a unit axis, and a radius from 0 to pi/2 in radians. Areas are steradians.
// The light must lie beyond everything that casts shade.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// From the alpha of a PNG or TGA map. An EXR or PLY needs no unpacking.
float bake_unpack_aperture(float stored) {
    return 1.57079633 * stored;
}

// The cap that a ball covers, seen from outside it. to_centre need not have unit length.
vec4 bake_ball_cap(vec3 to_centre, float radius) {
    float squared = dot(to_centre, to_centre);
    return vec4(normalize(to_centre), atan(radius, sqrt(max(squared - radius * radius, 0.0))));
}

// Internal. A GPU's sin and atan may be coarse near 0, where the whole of a small sun lies.
float bake_sin_(float x) {
    return abs(x) < 0.1 ? x * (1.0 - x * x * (1.0 / 6.0 - x * x / 120.0)) : sin(x);
}

float bake_atan_(float y, float x) {
    if (abs(y) >= 0.2 * x) {
        return atan(y, x);
    }
    float t = y / x;
    float s = t * t;
    return t * (1.0 - s * (1.0 / 3.0 - s * (1.0 / 5.0 - s * (1.0 / 7.0 - s / 9.0))));
}

float bake_angle_(vec3 a, vec3 b) {
    return bake_atan_(length(cross(a, b)), dot(a, b));
}

float bake_cap_area(float radius) {
    float half_chord = bake_sin_(0.5 * radius);
    return 12.5663706 * half_chord * half_chord;
}

// Internal. The piece that a great circle cuts off a cap, where the cut subtends four times the
// angle of `quarter` at the axis: a sector, less a triangle.
float bake_cap_segment_(float radius, vec2 quarter) {
    vec2 unit = normalize(quarter);
    float sine = 2.0 * unit.x * unit.y;
    float cosine = unit.x * unit.x - unit.y * unit.y;
    float height = bake_cap_area(radius) / 6.28318531;
    return 4.0 * height * bake_atan_(unit.y, unit.x) -
           2.0 * bake_atan_(height * sine * cosine, 1.0 - height * sine * sine);
}

// The area that two caps share, exactly. The textbook formula subtracts terms a million times the
// sun's area, and floats keep nothing of it. This adds the two segments on the common chord, with
// the half-angle formula for the triangle of the two axes and a crossing of the rims.
float bake_cap_overlap(vec4 a, vec4 b) {
    float apart = bake_angle_(a.xyz, b.xyz);
    float depth = 0.5 * (a.w + b.w - apart);
    float past_a = 0.5 * (apart - a.w + b.w);
    float past_b = 0.5 * (apart + a.w - b.w);
    if (depth <= 0.0) {
        return 0.0;
    }
    if (min(past_a, past_b) <= 1e-7) {
        return bake_cap_area(min(a.w, b.w));
    }
    vec2 whole = sqrt(max(vec2(bake_sin_(depth + apart), bake_sin_(depth)), 1e-12));
    vec2 past = sqrt(vec2(bake_sin_(past_b), bake_sin_(past_a)));
    return max(bake_cap_segment_(a.w, whole * past) + bake_cap_segment_(b.w, whole * past.yx), 0.0);
}

// The same, approximately and for a fraction of the cost.
float bake_cap_overlap_smoothstep(vec4 a, vec4 b) {
    float smaller = min(a.w, b.w);
    float depth = a.w + b.w - bake_angle_(a.xyz, b.xyz);
    return bake_cap_area(smaller) * smoothstep(0.0, max(2.0 * smaller, 1e-12), depth);
}

// The same from the table of `bake-lut caps`, with GL_LINEAR filters.
float bake_cap_overlap_table(highp sampler2D table, vec4 a, vec4 b) {
    float smaller = min(a.w, b.w);
    float larger = max(max(a.w, b.w), 1e-12);
    float depth = 0.5 * (a.w + b.w - bake_angle_(a.xyz, b.xyz)) / max(smaller, 1e-12);
    float size = float(textureSize(table, 0).x);
    vec2 sizes = sqrt(max(1.0 - vec2(smaller / larger, larger / 1.57079633), 0.0));
    vec3 place = vec3(clamp(depth, 0.0, 1.0), sizes) * (size - 1.0);
    float slice = min(floor(place.z), size - 2.0);
    vec2 uv = (place.xy + 0.5 + vec2(0.0, slice * size)) / vec2(size, size * size);
    return bake_cap_area(smaller) *
           mix(textureLod(table, uv, 0.0).r, textureLod(table, uv + vec2(0.0, 1.0 / size), 0.0).r, place.z - slice);
}

// The middle of what two caps share, along the arc between their axes. It is the smaller cap's
// axis once that lies wholly in the other, so a small sun follows Lambert's law exactly.
vec3 bake_overlap_centroid(vec4 a, vec4 b) {
    float apart = bake_angle_(a.xyz, b.xyz);
    float middle = 0.5 * (max(apart - b.w, -a.w) + min(apart + b.w, a.w));
    vec3 sideways = b.xyz - dot(a.xyz, b.xyz) * a.xyz;
    return cos(middle) * a.xyz + sin(middle) * sideways / max(length(sideways), 1e-6);
}

// Internal. Lambert's law over a cap of this area, over pi. Its mean direction is 1 - area/4pi long.
float bake_lambert_(vec3 normal, vec3 middle, float area) {
    return area * (1.0 - area / 12.5663706) * max(dot(normal, middle), 0.0) / 3.14159265;
}

// What to multiply the light's radiance by (x), and the sky's (y), which fills the rest of the
// aperture. The sum is irradiance over pi. `overlap` is any of those functions' result for the two caps.
vec2 bake_aperture_light(vec3 normal, vec4 aperture, vec4 light, float overlap) {
    float lit = bake_lambert_(normal, bake_overlap_centroid(aperture, light), overlap);
    float open = bake_lambert_(normal, aperture.xyz, bake_cap_area(aperture.w));
    return vec2(lit, max(open - lit, 0.0));
}

// Internal.
float bake_through_cap_(vec4 cap, vec3 normal, vec4 light) {
    return bake_aperture_light(normal, cap, light, bake_cap_overlap(cap, light)).x;
}

// That x, for bake-ao --apertures. The columns are _CAP_0 to _CAP_3, and one of negative weight is
// an anti-aperture. They come in no set order, so call this for each vertex and interpolate it.
float bake_light_through_caps(mat4 caps, vec4 weights, vec3 normal, vec4 light) {
    float sum = 0.0;
    for (int i = 0; i < 4; i++) {
        sum += weights[i] == 0.0 ? 0.0 : weights[i] * bake_through_cap_(caps[i], normal, light);
    }
    return clamp(sum, 0.0, bake_through_cap_(vec4(normal, 1.57079633), normal, light));
}

// And for --harmonics. The columns are _SH_0 to _SH_2. So few terms blur the horizon, which
// Lambert's law has already, so they are taken as a part of those of an open point.
float bake_light_through_harmonics(mat3 terms, vec3 normal, vec4 light) {
    vec4 sky = vec4(normal, 1.57079633);
    vec3 d = bake_overlap_centroid(sky, light);
    float seen = dot(terms[0], vec3(0.28209479, 0.48860251 * d.yz)) +
                 dot(terms[1], vec3(0.48860251 * d.x, 1.09254843 * d.y * d.xz)) +
                 dot(terms[2], vec3(0.31539157 * (3.0 * d.z * d.z - 1.0), 1.09254843 * d.x * d.z,
                                    0.54627422 * (d.x * d.x - d.y * d.y)));
    float open = 0.5 + 0.75 * max(dot(normal, d), 0.0);
    return clamp(seen / open, 0.0, 1.0) * bake_through_cap_(sky, normal, light);
}
