/* A mannequin's head, in centimetres, with its scalp as a part of its own. It faces +z. */
#include "samples/samples.h"

static double mound(vec3 d, double x, double y, double width, double height) {
    return exp(-pow((fabs(d.x) - x) / width, 2) - pow((d.y - y) / height, 2)) *
           smooth_step(0, 0.4, d.z);
}

/* It is drawn out to a jaw. */
vec3 head_egg(vec3 d, double relief) {
    const double low = smooth_step(0.1, -1, d.y);
    const vec3 p = vec3_scale(d, 1 + relief);
    return (vec3){7.6 * p.x * (1 - 0.12 * low), 9.6 * p.y - 2.6 * low * smooth_step(-0.6, 0.7, d.z),
                  9.2 * p.z * (1 - 0.25 * low) + 3.4 * low};
}

static vec3 skull(vec3 d) {
    const double ridge = smooth_step(0.06, -0.27, d.y) * smooth_step(-0.37, -0.28, d.y);
    const double relief =
        (0.2 * ridge * mound(d, 0, -0.2, 0.075 + 0.05 * ridge, 9) + /* nose */
         0.03 * mound(d, 0.1, -0.31, 0.06, 0.05) +                  /* its wings */
         0.02 * mound(d, 0.3, 0.15, 0.3, 0.08) -                    /* brows */
         0.07 * mound(d, 0.33, 0, 0.2, 0.12) +                      /* sockets */
         0.04 * mound(d, 0.36, -0.015, 0.14, 0.06) +                /* eyelids */
         0.025 * mound(d, 0.48, -0.27, 0.22, 0.16) +                /* cheeks */
         0.055 * mound(d, 0, -0.475, 0.2, 0.035) +                  /* lips */
         0.06 * mound(d, 0, -0.555, 0.17, 0.035) + 0.04 * mound(d, 0, -0.76, 0.25, 0.1));
    return head_egg(d, relief);
}

/* The two meet at the hairline, around an axis through the crown. a is 0 for the scalp. */
static vec3 half_of_head(const patch *p, double u, double v) {
    const double around = 2 * BAKE_PI * fmod(u, 1);
    const double hairline = 1.58 + 0.1 * cos(2 * around);
    const double polar = p->a > 0 ? BAKE_PI - v * (BAKE_PI - hairline) : (1 - v) * hairline;
    const vec3 axes[3] = {{1, 0, 0}, {0, 0.82, -0.5724}, {0, 0.5724, 0.82}};
    return skull(vec3_unit(vec3_mix(
        axes, (const double[]){sin(polar) * sin(around), cos(polar), sin(polar) * cos(around)})));
}

/* It widens to a foot. */
static vec3 neck(const patch *p, double u, double v) {
    (void)p;
    const double around = 2 * BAKE_PI * fmod(u, 1);
    const double up = fmax(v - 0.1, 0) / 0.9;
    const double radius = (3.9 + 4.6 * pow(1 - up, 5)) * sqrt(fmin(v / 0.1, 1));
    return (vec3){radius * (1 + 0.3 * pow(1 - up, 3)) * sin(around), -22 + 18 * up,
                  radius * cos(around) - 1.2 + 1.6 * up};
}

void make_head(patch_list *list) {
    add_patch(list, (patch){"face", half_of_head, 160, 90, .a = 1});
    add_patch(list, (patch){"scalp", half_of_head, 160, 24});
    add_patch(list, (patch){"neck", neck, 64, 30});
}
