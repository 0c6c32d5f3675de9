/* The figure's shapes and its paint. */
#include "samples/figure.h"

/* The grid is finest on the face. */
static vec3 direction_at(double u, double v) {
    const double across = 2 * u - 1;
    const double around = BAKE_PI * across * (0.36 + 0.64 * across * across);
    const double polar = BAKE_PI * (v + 0.075 * sin(2 * BAKE_PI * v));
    return (vec3){sin(polar) * sin(around), -cos(polar), sin(polar) * cos(around)};
}

static double bell(double x, double width) {
    return exp(-x * x / (width * width));
}

static double spot(vec3 d, double x, double y, double width, double height) {
    return bell(fabs(d.x) - x, width) * bell(d.y - y, height) * smooth_step(0, 0.4, d.z);
}

/* How far a direction lies above the parting of the lips, of the eyelids, and the brow. */
static double above_mouth(vec3 d) {
    return d.y + 0.5 - 0.25 * d.x * d.x + 0.006 * bell(d.x, 0.04);
}

static double above_lashes(vec3 d) {
    const double x = fabs(d.x) - 0.355;
    return d.y + 0.052 - 1.9 * x * x - 0.06 * x;
}

static double above_brow(vec3 d) {
    const double x = fabs(d.x) - 0.42;
    return d.y - 0.165 + 0.75 * x * x;
}

static double across_eye(vec3 d) {
    return smooth_step(0.18, 0.12, fabs(fabs(d.x) - 0.355)) * smooth_step(0, 0.4, d.z);
}

/* Each is 1 in the middle of its lip, and 0 from its edge on. */
static double lip(vec3 d, double side) {
    const double width = fmax(1 - pow(d.x / 0.25, 2), 0);
    const double height = side > 0 ? 0.056 - 0.014 * bell(d.x, 0.04) : 0.072;
    const double t = side * above_mouth(d) / (height * width + 1e-9);
    return d.z > 0 && t >= 0 ? width * smooth_step(1.35, 0.2, t) : 0;
}

/* 1 under the hair. */
static double scalp(vec3 d) {
    const double front = smooth_step(-0.25, 0.55, d.z);
    const double line =
        -0.62 + 0.7 * smooth_step(-0.75, -0.1, d.z) + 0.52 * front - 0.3 * d.x * d.x * front;
    return smooth_step(-0.03, 0.05, d.y - line);
}

/* From 0 in a parting to 1 on a row of hair; the rows run from the front to the back. */
static double row(vec3 d) {
    return fabs(sin(11 * atan2(d.x, hypot(d.y + 0.25, 0.75 * d.z))));
}

static double relief(vec3 d) {
    const double nose = smooth_step(0.1, -0.26, d.y);
    const double tip = smooth_step(-0.355, -0.265, d.y);
    const double parting = 1 - bell(above_mouth(d), 0.013);
    return (0.012 + 0.17 * pow(nose, 1.25)) * tip * spot(d, 0, -0.1, 0.07 + 0.025 * nose, 0.7) *
               smooth_step(0.3, 0.1, d.y) +
           0.05 * spot(d, 0.098, -0.295, 0.045, 0.042) -          /* its wings */
           0.03 * spot(d, 0.062, -0.335, 0.028, 0.014) +          /* nostrils */
           0.018 * spot(d, 0.33, 0.16, 0.26, 0.08) -              /* brows */
           0.075 * spot(d, 0.3, 0.01, 0.2, 0.115) +               /* sockets */
           0.056 * spot(d, 0.35, -0.005, 0.135, 0.066) -          /* eyelids */
           0.008 * across_eye(d) * bell(above_lashes(d), 0.012) + /* their parting */
           0.03 * spot(d, 0.47, -0.24, 0.22, 0.16) +              /* cheeks */
           0.03 * bell(d.x, 0.26) * spot(d, 0, -0.48, 9, 0.13) -  /* the teeth behind */
           0.008 * spot(d, 0, -0.41, 0.025, 0.04) +               /* philtrum */
           0.036 * parting * (lip(d, 1) + lip(d, -1)) -           /* lips */
           0.012 * spot(d, 0.25, -0.485, 0.04, 0.04) +            /* their corners */
           0.045 * spot(d, 0, -0.77, 0.24, 0.11) +                /* chin */
           scalp(d) * (0.02 + 0.035 * sqrt(row(d) + 0.02));
}

static vec3 expression(vec3 d, int shape) {
    const double side = tanh(d.x / 0.12);
    const double corner = spot(d, 0.27, -0.48, 0.17, 0.13);
    const double cheek = spot(d, 0.42, -0.27, 0.2, 0.15);
    const double mouth = spot(d, 0, -0.5, 0.24, 0.11);
    const vec3 moves[] = {
        [SMILE] = {side * (0.55 * corner + 0.15 * cheek), 0.6 * corner + 0.3 * cheek,
                   0.45 * cheek - 0.45 * corner},
        [BROWS] = {0, 0.75 * spot(d, 0.3, 0.2, 0.3, 0.16),
                   0.07 * sin(75 * d.y) * spot(d, 0, 0.38, 0.45, 0.11)},
        [PUCKER] = {-side * 0.65 * corner - side * 0.4 * spot(d, 0.55, -0.42, 0.17, 0.14), 0,
                    0.95 * mouth},
        [NO_SHAPE] = {0, 0, 0}};
    return moves[shape];
}

vec3 figure_head(const patch *p, double u, double v) {
    const vec3 d = direction_at(u, v);
    return vec3_add(head_egg(d, relief(d)), expression(d, (int)p->a));
}

vec3 figure_albedo(double u, double v) {
    const vec3 d = direction_at(u, v);
    const double mottle = solid_fractal(vec3_scale(d, 9), 4);
    const double strands = fractal(260 * atan2(d.x, hypot(d.y + 0.25, 0.75 * d.z)), 5 * d.z, 2);
    const double cheeks = spot(d, 0.45, -0.25, 0.22, 0.17) + 0.6 * spot(d, 0, -0.25, 0.12, 0.1);
    const double freckle = smooth_step(0.3, 0.1, nearest_seeds(vec3_scale(d, 34)).x);
    const double brow = smooth_step(0.13, 0.2, fabs(d.x)) * smooth_step(0.62, 0.45, fabs(d.x)) *
                        bell(above_brow(d), 0.03 - 0.025 * fabs(d.x)) * smooth_step(0, 0.4, d.z);
    const double lips = smooth_step(0, 0.4, lip(d, 1) + lip(d, -1));
    vec3 colour = vec3_scale(FIGURE_SKIN, 1 + 0.05 * mottle * smooth_step(-0.3, 0.5, d.z));
    colour = blend(colour, (vec3){0.6, 0.22, 0.18}, 0.45 * cheeks);
    colour = blend(colour, (vec3){0.36, 0.16, 0.08}, 0.4 * freckle * cheeks);
    colour = blend(colour, (vec3){0.36, 0.19, 0.16}, 0.5 * spot(d, 0.35, 0.01, 0.16, 0.07));
    colour = blend(colour, (vec3){0.43, 0.1, 0.1}, 0.8 * lips);
    colour = vec3_scale(colour, 1 - 0.7 * lips * bell(above_mouth(d), 0.006));
    colour = blend(colour, (vec3){0.02, 0.01, 0.008}, across_eye(d) * bell(above_lashes(d), 0.01));
    colour = blend(colour, FIGURE_HAIR, 0.9 * brow);
    return in_srgb(blend(colour, vec3_scale(FIGURE_HAIR, 1 + 0.6 * strands),
                         scalp(vec3_add(d, (vec3){0, 0.035, 0}))));
}

/* It widens to shoulders, and is closed below. */
vec3 figure_neck(const patch *p, double u, double v) {
    (void)p;
    const double around = 2 * BAKE_PI * u;
    const double up = fmax(v - 0.1, 0) / 0.9;
    const double closing = sin(BAKE_PI / 2 * fmin(v / 0.1, 1));
    const double height = -23 + 19 * up - 0.8 * cos(BAKE_PI / 2 * fmin(v / 0.1, 1));
    const double shoulders = smooth_step(0.5, 0.05, up);
    return (vec3){closing * (4.1 + 9.5 * pow(shoulders, 1.6) + 1.5 * pow(1 - up, 8)) * sin(around),
                  height, closing * (4.3 + 2.6 * pow(1 - up, 3)) * cos(around) - 1.7 + 1.7 * up};
}

/* A flat ball with a rim and a bowl. */
vec3 figure_ear(const patch *p, double u, double v) {
    const double around = 2 * BAKE_PI * u * p->b;
    const double r = sin(BAKE_PI * v);
    const double face = smooth_step(0.4, 0.6, v);
    const double back = 1.35 * r * cos(around) * (1 + 0.22 * r * sin(around));
    const double out =
        -0.35 * cos(BAKE_PI * v) +
        face * (0.2 * bell(r - 0.92, 0.12) - 0.3 * bell(r - 0.72, 0.12) - 0.5 * bell(r, 0.4));
    const double up = 2.45 * r * sin(around);
    return (vec3){p->b * (7.62 + out + 0.45 * back + 0.15 * up), up - 1.3, -0.5 - back - 0.2 * up};
}

vec3 braid_line(double braid, double along) {
    const double around = BAKE_PI + 1.22 * (2 * braid / (BRAIDS - 1) - 1);
    const vec3 out = {sin(around), 0, cos(around)};
    const vec3 root = head_egg(vec3_unit((vec3){out.x, 0.42, out.z}), -0.04);
    const double length = 20 + 2.5 * sin(2.4 * braid) + 4 * out.z * out.z;
    return vec3_add(vec3_madd(root, out, 2.3 * (1 - exp(-11 * along)) + 0.6 * along),
                    (vec3){0, -length * along * (0.6 + 0.4 * along), -1.8 * along * along});
}

/* A rope of three strands. */
vec3 figure_braid(const patch *p, double u, double v) {
    const double around = 2 * BAKE_PI * u;
    const vec3 middle = braid_line(p->b, v);
    const vec3 forward = vec3_unit(vec3_sub(braid_line(p->b, v + 1e-3), middle));
    const vec3 root = braid_line(p->b, 0);
    const vec3 side =
        vec3_unit(vec3_cross(forward, vec3_cross((vec3){root.z, 0, -root.x}, forward)));
    const double radius = (0.95 - 0.35 * v) * sqrt(fmin((1 - v) / 0.04, 1) + 1e-9) *
                          (0.88 + 0.14 * cos(3 * around + 75 * v * (0.6 + 0.4 * v) + p->b));
    return vec3_madd(vec3_madd(middle, side, radius * cos(around)), vec3_cross(forward, side),
                     radius * sin(around));
}
