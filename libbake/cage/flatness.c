/* The next level's control points lie beyond the surface, as seen from the quad: by a third of the
 * bulge where it is a dome, and by more where it is an S. So their distance bounds its distance.
 * Only on a saddle do they lie on it, and a margin covers that. The margin is measured, not proved.
 */
#include "cage/flatness.h"

#include "core/error.h"

#define MARGIN 1.15

static bool init_camera(bake_judge *j, const bake_camera *camera, bake_error *err) {
    const vec3 up = vec3_load(camera->up);
    const vec3 right = vec3_cross(vec3_load(camera->forward), up);
    const double half_view = (double)camera->field_of_view_radians / 2;
    j->eye = vec3_load(camera->position);
    j->forward = vec3_load(camera->forward);
    if (!(fabs(vec3_length(right) - 1) < 1e-3) || !(half_view > 0 && half_view < BAKE_PI / 2) ||
        camera->width == 0 || !isfinite(vec3_length(j->eye))) {
        return BAKE_FAIL(err, USAGE,
                         "a camera needs a place, two unit axes, a size, and a view below pi");
    }
    const double tangents[2] = {tan(half_view) * camera->width / camera->height, tan(half_view)};
    for (size_t i = 0; i < 4; i++) {
        j->sides[i] = vec3_unit(
            vec3_madd(vec3_scale(j->forward, tangents[i / 2]), i / 2 ? up : right, i % 2 ? -1 : 1));
    }
    j->focal_length = camera->height / 2.0 / tangents[1];
    j->widest_stretch = 1 + tangents[0] * tangents[0] + tangents[1] * tangents[1];
    return true;
}

bool bake_judge_init(bake_judge *judge, const bake_tessellation_options *options,
                     const bake_cage *cage, bake_error *err) {
    *judge = (bake_judge){.options = *options};
    if (!(options->tolerance > 0) || options->max_level > BAKE_MAX_CAGE_LEVEL) {
        return BAKE_FAIL(err, USAGE, "tolerance must be above 0, and max_level at most %d",
                         BAKE_MAX_CAGE_LEVEL);
    }
    return bake_relief_init(&judge->relief, &options->displacement, cage, err) &&
           (options->camera.height == 0 || init_camera(judge, &options->camera, err));
}

static vec3 quad_normal(const vec3 corners[4]) {
    return vec3_unit(
        vec3_cross(vec3_sub(corners[2], corners[0]), vec3_sub(corners[3], corners[1])));
}

vec3 bake_piece_normal(const bake_piece *piece) {
    const vec3 rising = vec3_sub(piece->corners[2], piece->corners[0]);
    const vec3 falling = vec3_sub(piece->corners[1], piece->corners[3]);
    const vec3 first =
        vec3_madd(vec3_add(rising, falling), vec3_sub(piece->edges[1], piece->edges[3]), 4);
    const vec3 second =
        vec3_madd(vec3_sub(rising, falling), vec3_sub(piece->edges[2], piece->edges[0]), 4);
    return vec3_unit_or(vec3_cross(first, second), piece->normals[0]);
}

static vec3 between(vec3 a, vec3 b) {
    return vec3_scale(vec3_add(a, b), 0.5);
}

/* The quad's plane, and the cosine and sine of the most that the surface is tilted from it. */
typedef struct slope {
    vec3 normal;
    double cosine, sine;
} slope;

static slope slope_of(const bake_piece *p) {
    slope s = {quad_normal(p->limits)};
    s.cosine = vec3_dot(s.normal, bake_piece_normal(p));
    for (size_t i = 0; i < 4; i++) {
        s.cosine = BAKE_MIN(s.cosine, vec3_dot(s.normal, p->normals[i]));
    }
    s.sine = s.cosine > 0 ? sqrt(BAKE_MAX(1 - s.cosine * s.cosine, 0)) : 1;
    return s;
}

/* A move along the quad counts only as far as the surface slopes there. */
static double height(const slope *s, vec3 from, vec3 to) {
    const vec3 offset = vec3_sub(to, from);
    const double along_normal = vec3_dot(offset, s->normal);
    return sqrt(along_normal * along_normal * (1 - s->sine * s->sine) +
                vec3_dot(offset, offset) * s->sine * s->sine);
}

/* For either diagonal. A border or a crease must also keep to its own line. */
static double distance_bound(const bake_piece *p, const slope *s) {
    double most = 0;
    for (size_t i = 0; i < 4; i++) {
        const size_t next = (i + 1) % 4;
        const vec3 halfway = between(p->limits[i], p->limits[next]);
        most = fmax(most,
                    fmax(height(s, p->limits[i], p->corners[i]), height(s, halfway, p->edges[i])));
        most = i < 2 ? fmax(most, height(s, between(p->limits[i], p->limits[i + 2]), p->middle))
                     : most;
        const vec3 line = vec3_unit(vec3_sub(p->limits[next], p->limits[i]));
        for (size_t k = 0; p->is_sharp[i] && k < 3; k++) {
            const vec3 point = (const vec3[]){p->corners[i], p->edges[i], p->corners[next]}[k];
            most = fmax(most, vec3_length(vec3_reject(vec3_sub(point, halfway), line)) +
                                  (k == 1 ? p->roundings[i] : 0));
        }
    }
    return MARGIN * most;
}

static double bilinear(double a, double b, double c, double d, double x, double y) {
    return (1 - y) * (a + x * (b - a)) + y * (d + x * (c - d));
}

/* How far the heights stray from the quad's, at two places to a texel. Stops once it is past
 * `room`. */
static double relief_error(const bake_relief *relief, const bake_piece *p, const slope *s,
                           double room) {
    const bake_image *map = relief->displacement.map;
    double h[4];
    double texels = 1;
    for (size_t i = 0; i < 4; i++) {
        h[i] = bake_relief_at(relief, p->uvs[i][0], p->uvs[i][1]);
        texels = fmax(texels, hypot((p->uvs[i][0] - p->uvs[(i + 1) % 4][0]) * map->width,
                                    (p->uvs[i][1] - p->uvs[(i + 1) % 4][1]) * map->height));
    }
    const double low = fmin(fmin(h[0], h[1]), fmin(h[2], h[3]));
    const double high = fmax(fmax(h[0], h[1]), fmax(h[2], h[3]));
    /* The twist of the heights, and what the turning of the normals adds. */
    const double fixed = fabs(h[0] - h[1] + h[2] - h[3]) / 4 + fmax(-low, high) * (1 - s->cosine) +
                         (high - low) * s->sine / 2;
    const int steps = (int)fmin(2 * ceil(texels), 4096);
    double most = 0;
    for (int i = 0; i < (steps + 1) * (steps + 1) && MARGIN * (fixed + most) <= room; i++) {
        const int row = i / (steps + 1);
        const double x = (double)(i % (steps + 1)) / steps;
        const double y = (double)row / steps;
        const double here = bake_relief_at(
            relief, bilinear(p->uvs[0][0], p->uvs[1][0], p->uvs[2][0], p->uvs[3][0], x, y),
            bilinear(p->uvs[0][1], p->uvs[1][1], p->uvs[2][1], p->uvs[3][1], x, y));
        most = fmax(most, fabs(here - bilinear(h[0], h[1], h[2], h[3], x, y)));
    }
    return MARGIN * (fixed + most);
}

/* The piece lies in this ball. */
static double ball_of(vec3 *centre, const bake_piece *p, double slack) {
    *centre = between(between(p->limits[0], p->limits[2]), between(p->limits[1], p->limits[3]));
    double squared = 0;
    for (size_t i = 0; i < 12; i++) {
        const vec3 offset = vec3_sub((i < 4   ? p->limits
                                      : i < 8 ? p->corners
                                              : p->edges)[i % 4],
                                     *centre);
        squared = BAKE_MAX(squared, vec3_dot(offset, offset));
    }
    return sqrt(squared) + slack;
}

/* Normals between those that are known may tilt further, so the cone is doubled. */
static bool faces_away(const slope *s, vec3 to_centre, double radius) {
    const double distance = vec3_length(to_centre);
    if (radius >= distance || !(vec3_dot(s->normal, to_centre) > 0)) {
        return false;
    }
    return vec3_angle(s->normal, to_centre) + 2 * acos(bake_clamp(s->cosine, -1, 1)) +
               asin(radius / distance) <
           BAKE_PI / 2;
}

bake_verdict bake_judge_piece(const bake_judge *judge, const bake_piece *piece) {
    const bake_tessellation_options *o = &judge->options;
    const slope s = slope_of(piece);
    double error = distance_bound(piece, &s);
    double allowed = (double)o->tolerance;
    if (o->camera.height) {
        vec3 centre;
        const double radius = ball_of(&centre, piece, error + judge->relief.reach);
        const vec3 to_centre = vec3_sub(centre, judge->eye);
        for (size_t i = 0; i < 4; i++) {
            if (vec3_dot(to_centre, judge->sides[i]) < -radius) {
                return o->cull_off_screen ? BAKE_CULL : BAKE_KEEP;
            }
        }
        if (o->cull_back_faces && !o->displacement.map && !piece->has_hidden_turn &&
            faces_away(&s, to_centre, radius)) {
            return BAKE_CULL;
        }
        /* An angle covers more pixels towards the picture's edge. */
        const double distance = vec3_length(to_centre);
        const double depth = fmax(vec3_dot(to_centre, judge->forward) - radius, 0);
        const double stretch = fmin(pow((distance + radius) / depth, 2), judge->widest_stretch);
        allowed *= fmax(distance - radius, 1e-3 * distance) / (judge->focal_length * stretch);
    }
    if (o->displacement.map && error <= allowed) {
        error += relief_error(&judge->relief, piece, &s, allowed - error);
    }
    return error <= allowed ? BAKE_KEEP : BAKE_SPLIT;
}
