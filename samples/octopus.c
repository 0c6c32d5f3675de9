/* A control cage: quads for the most part, a pole of triangles, larger polygons, semi-sharp creases
 * and UV seams. The body is turned on a lathe; arms, suckers and eyes are extruded from it.
 *
 * In the map the body has the upper half, the arms share the lower left, and the eyes the rest. */
#include "samples/samples.h"

enum {
    ARMS = 8,
    COLUMNS = 3 * ARMS,
    ROWS = 12,
    ARM_ROW = 10,
    EYE_ROW = 6,
    JOINTS = 20,
    MAX_LOOP = COLUMNS
};

typedef struct cage {
    FILE *file;
    /* In turns of the animation. */
    double phase;
    uint32_t vertex_count, uv_count;
} cage;

typedef struct corner {
    uint32_t vertex;
    vec3 point;
    double u, v;
} corner;

typedef struct loop {
    size_t count;
    corner corners[MAX_LOOP];
} loop;

static corner add_vertex(cage *c, vec3 point, double u, double v) {
    (void)fprintf(c->file, "v %.5f %.5f %.5f\n", point.x, point.y, point.z);
    return (corner){c->vertex_count++, point, u, v};
}

static void add_face(cage *c, const corner *corners, size_t count) {
    for (size_t i = 0; i < count; i++) {
        (void)fprintf(c->file, "vt %.5f %.5f\n", corners[i].u, corners[i].v);
    }
    (void)fputc('f', c->file);
    for (size_t i = 0; i < count; i++) {
        (void)fprintf(c->file, " %u/%u", corners[i].vertex + 1, ++c->uv_count);
    }
    (void)fputc('\n', c->file);
}

static void add_quad(cage *c, corner first, corner second, corner third, corner fourth) {
    add_face(c, (const corner[]){first, second, third, fourth}, 4);
}

static void add_crease(const cage *c, const loop *l, double sharpness) {
    for (size_t i = 0; i < l->count; i++) {
        (void)fprintf(c->file, "t crease 2/1/0 %u %u %g\n", l->corners[i].vertex,
                      l->corners[(i + 1) % l->count].vertex, sharpness);
    }
}

/* Both run anticlockwise as seen from outside, and the second lies within the first. */
static void bridge(cage *c, const loop *from, const loop *to) {
    for (size_t i = 0; i < from->count; i++) {
        const size_t next = (i + 1) % from->count;
        add_quad(c, from->corners[i], from->corners[next], to->corners[next], to->corners[i]);
    }
}

static corner at_uv(corner place, double u, double v) {
    return (corner){place.vertex, place.point, u, v};
}

static vec3 centre_of(const loop *l) {
    vec3 sum = {0, 0, 0};
    for (size_t i = 0; i < l->count; i++) {
        sum = vec3_madd(sum, l->corners[i].point, 1.0 / (double)l->count);
    }
    return sum;
}

static vec3 body_point(const cage *c, size_t row, size_t column) {
    /* Radius, height, and how far back it leans. */
    static const double profile[ROWS + 1][3] = {
        {0, 2.5, 0.62},    {0.4, 2.47, 0.58},  {0.74, 2.25, 0.48}, {0.9, 1.9, 0.34},
        {0.84, 1.55, 0.2}, {0.68, 1.32, 0.09}, {0.64, 1.2, 0.04},  {0.64, 0.98, 0},
        {0.6, 0.76, 0},    {0.6, 0.66, 0},     {0.72, 0.52, 0},    {0.62, 0.2, 0},
        {0.25, 0.3, 0}};
    const double *p = profile[row];
    const double breath = 1 + 0.04 * smooth_step(1.2, 1.9, p[1]) * sin(2 * BAKE_PI * c->phase);
    const double angle = 2 * BAKE_PI * ((double)column / COLUMNS - 0.5);
    const double tilt = 0.45 * smooth_step(1.2, 2.1, p[1]);
    return (vec3){breath * p[0] * sin(angle), p[1] + tilt * p[0] * cos(angle) * 0.6,
                  breath * p[0] * cos(angle) - p[2]};
}

/* A low cup on a quad. */
static void add_sucker(cage *c, loop rim) {
    const vec3 centre = centre_of(&rim);
    const vec3 cross = vec3_cross(vec3_sub(rim.corners[2].point, rim.corners[0].point),
                                  vec3_sub(rim.corners[3].point, rim.corners[1].point));
    const double size = 0.42 * sqrt(vec3_length(cross) / 2);
    const double shape[3][2] = {{0.9, 0.05}, {1.15, 0.7}, {0.55, 0.25}};
    const corner middle = {.u = (rim.corners[0].u + rim.corners[2].u) / 2,
                           .v = (rim.corners[0].v + rim.corners[2].v) / 2};
    for (size_t step = 0; step < 3; step++) {
        loop next = {4};
        for (size_t i = 0; i < 4; i++) {
            const vec3 out =
                vec3_unit(vec3_reject(vec3_sub(rim.corners[i].point, centre), vec3_unit(cross)));
            next.corners[i] = add_vertex(c,
                                         vec3_madd(vec3_madd(centre, out, size * shape[step][0]),
                                                   vec3_unit(cross), size * shape[step][1]),
                                         0.4 * middle.u + 0.6 * rim.corners[i].u,
                                         0.4 * middle.v + 0.6 * rim.corners[i].v);
        }
        bridge(c, &rim, &next);
        if (step == 1) {
            add_crease(c, &next, 0.8);
        }
        rim = next;
    }
    add_face(c, rim.corners, 4);
}

/* Sides 0 and 1 are underneath. The chart's seam runs between them. */
static void add_joint(cage *c, const loop *from, const loop *to, size_t joint) {
    for (size_t i = 0; i < 6; i++) {
        const size_t next = (i + 1) % 6;
        const double v[2] = {0.01 + 0.08 * (double)((i + 5) % 6),
                             0.01 + 0.08 * (double)((i + 5) % 6 + 1)};
        const double u[2] = {0.01 + 0.72 * (double)joint / JOINTS,
                             0.01 + 0.72 * (double)(joint + 1) / JOINTS};
        const loop quad = {
            4,
            {at_uv(from->corners[i], u[0], v[0]), at_uv(from->corners[next], u[0], v[1]),
             at_uv(to->corners[next], u[1], v[1]), at_uv(to->corners[i], u[1], v[0])}};
        if (i < 2 && joint >= 3 && joint + 2 < JOINTS) {
            add_sucker(c, quad);
        } else {
            add_face(c, quad.corners, 4);
        }
    }
}

/* It slopes to the ground, runs along it, and curls up; each arm in its own time. */
static void add_arm(cage *c, loop ring, size_t arm) {
    const double wave = 2 * BAKE_PI * (c->phase + 0.37 * (double)arm);
    const double eagerness = 1 + 0.35 * sin(2.4 * (double)arm) + 0.2 * sin(wave);
    vec3 centre = centre_of(&ring);
    double heading = atan2(centre.x, centre.z);
    for (size_t joint = 0; joint < JOINTS; joint++) {
        const double t = (double)(joint + 1) / JOINTS;
        const double pitch =
            -0.5 * smooth_step(0.22, 0, t) + 4.6 * eagerness * pow(fmax(t - 0.2, 0) / 0.8, 2.1);
        const double radius = 0.2 * pow(1 - 0.88 * t, 1.05);
        heading += 0.11 * sin(wave + 5 * t) * smooth_step(0, 0.3, t);
        const vec3 side = {cos(heading), 0, -sin(heading)};
        const vec3 forward = {cos(pitch) * sin(heading), sin(pitch), cos(pitch) * cos(heading)};
        centre = vec3_madd(centre, forward, 0.24 * (1 - 0.72 * t));
        loop next = {6};
        for (size_t i = 0; i < 6; i++) {
            const double angle = 2 * BAKE_PI * ((double)i - 1) / 6;
            next.corners[i] =
                add_vertex(c,
                           vec3_madd(vec3_madd(centre, side, 1.15 * radius * sin(angle)),
                                     vec3_cross(side, forward), radius * cos(angle)),
                           0.73, 0.25);
        }
        add_joint(c, &ring, &next, joint);
        ring = next;
    }
    add_face(c, ring.corners, 6);
}

/* A lid, a fold, and the ball. Its chart is the view from in front. */
static void add_eye(cage *c, loop ring) {
    const vec3 centre = centre_of(&ring);
    const vec3 out =
        vec3_unit(vec3_add(vec3_unit((vec3){centre.x, 0, centre.z}), (vec3){0, 0.15, 0.3}));
    const vec3 side = vec3_unit(vec3_cross((vec3){0, 1, 0}, out));
    /* Radius, rise, sharpness, and radius in the chart. */
    const double shape[][4] = {{0.27, 0.13, 0, 0.11},
                               {0.25, 0.23, 1.2, 0.095},
                               {0.205, 0.17, 3, 0.08},
                               {0.19, 0.27, 0, 0.07},
                               {0.09, 0.34, 0, 0.033}};
    for (size_t step = 0; step < BAKE_COUNT_OF(shape); step++) {
        loop next = {8};
        for (size_t i = 0; i < 8; i++) {
            const double x = sin(BAKE_PI * ((double)i - 1) / 4);
            const double y = -cos(BAKE_PI * ((double)i - 1) / 4);
            const vec3 offset = vec3_madd(vec3_scale(side, x), vec3_cross(out, side), y);
            next.corners[i] = add_vertex(
                c, vec3_madd(vec3_madd(centre, offset, shape[step][0]), out, shape[step][1]),
                0.87 + shape[step][3] * x, 0.25 + shape[step][3] * y);
            ring.corners[i] =
                step ? ring.corners[i] : at_uv(ring.corners[i], 0.87 + 0.125 * x, 0.25 + 0.125 * y);
        }
        bridge(c, &ring, &next);
        if (shape[step][2] > 0) {
            add_crease(c, &next, shape[step][2]);
        }
        ring = next;
    }
    add_face(c, ring.corners, 8);
}

typedef corner body_grid[ROWS + 1][COLUMNS + 1];

/* Anticlockwise round a block two faces wide, from its bottom left. */
static loop outline(body_grid grid, size_t top, size_t left, size_t height) {
    loop l = {0};
    for (size_t i = 0; i < 4 + 2 * height; i++) {
        const bool is_first = i < 2 + height;
        const size_t half = is_first ? i : i - 2 - height;
        const size_t across = BAKE_MIN(half, 2);
        const size_t along = half - across;
        l.corners[l.count++] = is_first ? grid[top + height - along][left + across]
                                        : grid[top + along][left + 2 - across];
    }
    return l;
}

static bool is_in_eye(size_t row, size_t column) {
    return row >= EYE_ROW && row < EYE_ROW + 2 &&
           (column == 9 || column == 10 || column == 13 || column == 14);
}

static void add_body_vertices(cage *c, body_grid grid) {
    const double along[ROWS + 1] = {0,    0.12, 0.25, 0.38, 0.51, 0.6, 0.64,
                                    0.71, 0.78, 0.81, 0.86, 0.93, 1};
    for (size_t row = 0; row <= ROWS; row++) {
        const double v = 0.99 - 0.48 * along[row];
        for (size_t column = 0; column <= COLUMNS; column++) {
            const double u = (double)column / COLUMNS;
            const bool is_needed = row != EYE_ROW + 1 || (column != 10 && column != 14);
            if (column == COLUMNS || (row == 0 && column > 0) || !is_needed) {
                grid[row][column] = at_uv(grid[row][0], u, v);
            } else {
                grid[row][column] = add_vertex(c, body_point(c, row, column), u, v);
            }
        }
    }
}

bool write_octopus(FILE *file, double phase) {
    cage c = {file, phase};
    body_grid grid;
    loop mouth = {COLUMNS};
    (void)fputs("o octopus\n", file);
    add_body_vertices(&c, grid);
    for (size_t column = 0; column < COLUMNS; column++) {
        add_face(&c, (const corner[]){grid[0][column], grid[1][column], grid[1][column + 1]}, 3);
        for (size_t row = 1; row < ROWS; row++) {
            if (!is_in_eye(row, column) && (row != ARM_ROW || column % 3 == 2)) {
                add_quad(&c, grid[row][column], grid[row + 1][column], grid[row + 1][column + 1],
                         grid[row][column + 1]);
            }
        }
        mouth.corners[COLUMNS - 1 - column] = at_uv(grid[ROWS][column], 0.5, 0.51);
    }
    add_face(&c, mouth.corners, COLUMNS);
    for (size_t arm = 0; arm < ARMS; arm++) {
        add_arm(&c, outline(grid, ARM_ROW, 3 * arm, 1), arm);
    }
    add_eye(&c, outline(grid, EYE_ROW, 9, 2));
    add_eye(&c, outline(grid, EYE_ROW, 13, 2));
    return true;
}

/* From 0 to 1. It fades out towards the charts' seams. */
static double warts(double u, double v) {
    const bool is_body = v > 0.5;
    const double noise = is_body ? fractal(60 * u, 85 * v, 2) : fractal(75 * u, 34 * v, 2);
    const double inside = is_body ? smooth_step(0.5, 0.47, fabs(u - 0.5)) *
                                        smooth_step(0.97, 0.9, v) * smooth_step(0.57, 0.66, v)
                                  : smooth_step(0.18, 0.1, fabs(v - 0.25)) *
                                        smooth_step(0.01, 0.08, u) * smooth_step(0.73, 0.6, u);
    return inside * smooth_step(0, 0.6, noise);
}

vec3 octopus_bump(double u, double v) {
    return vec3_scale((vec3){1, 1, 1}, warts(u, v));
}

vec3 octopus_albedo(double u, double v) {
    const vec3 skin = blend((vec3){0.5, 0.085, 0.045}, (vec3){0.68, 0.22, 0.09}, warts(u, v));
    const double belly =
        v > 0.5 ? smooth_step(0.58, 0.54, v) : smooth_step(0.13, 0.19, fabs(v - 0.25));
    vec3 colour = blend(skin, (vec3){0.85, 0.58, 0.42}, u > 0.74 && v < 0.5 ? 0 : belly);
    const double x = u - 0.87;
    const double y = v - 0.25;
    colour = blend(colour,
                   blend((vec3){0.9, 0.78, 0.45}, (vec3){0.7, 0.4, 0.08},
                         smooth_step(0.03, 0.075, hypot(x, y))),
                   smooth_step(0.081, 0.078, hypot(x, y)));
    colour = blend(colour, (vec3){0.01, 0.01, 0.012}, smooth_step(0.043, 0.04, hypot(x, 1.35 * y)));
    return in_srgb(colour);
}
