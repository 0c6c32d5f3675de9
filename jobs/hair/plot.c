#include "jobs/hair/plot.h"

#include "core/error.h"
#include "core/font.h"

#include <stdio.h>

enum {
    PANEL = 400,
    MARGIN = 50,
    WIDTH = 3 * PANEL,
    HEIGHT = 2 * PANEL,
    SPAN = PANEL - 2 * MARGIN,
    STEPS = 600,
    DOT_EVERY = 25
};

static const vec3 ink = {0.15, 0.15, 0.18};
static const vec3 faint = {0.82, 0.83, 0.86};
static const vec3 channel_inks[3] = {{0.85, 0.2, 0.15}, {0.15, 0.6, 0.25}, {0.2, 0.35, 0.85}};

typedef struct plotting {
    bake_image *picture;
    bake_longitudinal m;
    const bake_image *tables;
    bake_phi_axis axis;
} plotting;

/* Draws a line with round ends and a soft edge. The points are in pixels, and their z is unused. */
static void stroke(const bake_image *picture, vec3 from, vec3 to, double radius, vec3 colour) {
    const vec3 along = vec3_sub(to, from);
    for (int y = (int)fmax(fmin(from.y, to.y) - radius - 1, 0);
         y < fmin(fmax(from.y, to.y) + radius + 1, HEIGHT); y++) {
        for (int x = (int)fmax(fmin(from.x, to.x) - radius - 1, 0);
             x < fmin(fmax(from.x, to.x) + radius + 1, WIDTH); x++) {
            const vec3 offset = vec3_sub((vec3){x + 0.5, y + 0.5, 0}, from);
            const double t =
                bake_clamp(vec3_dot(offset, along) / (vec3_dot(along, along) + 1e-9), 0, 1);
            const double cover =
                bake_clamp(radius + 0.5 - vec3_length(vec3_madd(offset, along, -t)), 0, 1);
            /* The darker wins, so that the joints of a curve do not build up. */
            float *pixel = bake_texel(picture, (size_t)x, (size_t)y);
            const vec3 own = vec3_madd((vec3){1, 1, 1}, vec3_sub(colour, (vec3){1, 1, 1}), cover);
            vec3_store(pixel, (vec3){fmin((double)pixel[0], own.x), fmin((double)pixel[1], own.y),
                                     fmin((double)pixel[2], own.z)});
        }
    }
}

static void write_text(const bake_image *picture, double x, double y, double scale,
                       const char *text) {
    for (; *text; text++) {
        bake_glyph glyph;
        bake_glyph_of(&glyph, *text);
        for (size_t i = 0; i < glyph.count; i++) {
            const float *box = glyph.boxes[i];
            for (int row = (int)(y + scale * (double)box[1]); row < y + scale * (double)box[3];
                 row++) {
                for (int column = (int)(x + scale * (double)box[0]);
                     column < fmin(x + scale * (double)box[2], WIDTH); column++) {
                    vec3_store(bake_texel(picture, (size_t)column, (size_t)row), ink);
                }
            }
        }
        x += scale * (double)glyph.advance;
    }
}

/* Returns M over theta_r, for light at -30 degrees; or N around the fibre, at a theta_d of 0. */
static vec3 value_at(const plotting *p, bool is_polar, bake_hair_lobe lobe, int step,
                     bool from_tables) {
    const double fraction = (double)step / STEPS - 0.5;
    if (is_polar) {
        const bake_fan fan = bake_fan_of(&p->m.fibre, lobe, 1, 1);
        return from_tables ? bake_hair_lookup_n(p->tables, p->axis, lobe, 1, 2 * BAKE_PI * fraction)
                           : bake_fan_density(&fan, 2 * BAKE_PI * fraction);
    }
    double lobes[BAKE_HAIR_LOBES];
    bake_longitudinal_at(lobes, &p->m, -BAKE_PI / 6, BAKE_PI * fraction);
    return vec3_scale((vec3){1, 1, 1},
                      from_tables
                          ? bake_hair_lookup_m(p->tables, lobe, -BAKE_PI / 6, BAKE_PI * fraction)
                          : lobes[lobe]);
}

/* Returns the pixel of a value that is `share` of the peak. In a polar plot the light comes from
 * the left. */
static vec3 place_of(bool is_polar, bake_hair_lobe lobe, int step, double share) {
    const double angle = 2 * BAKE_PI * step / STEPS;
    const vec3 own = is_polar
                         ? (vec3){0.5 + 0.5 * share * cos(angle), 0.5 + 0.5 * share * sin(angle), 0}
                         : (vec3){(double)step / STEPS, 1 - share, 0};
    return vec3_madd((vec3){(double)lobe * PANEL + MARGIN, is_polar * PANEL + MARGIN + 10, 0}, own,
                     SPAN);
}

static void draw_frame(const plotting *p, bool is_polar, bake_hair_lobe lobe, double peak) {
    for (int step = 0; step < STEPS; step += 5) {
        for (int half = !is_polar ? 0 : 1; half <= 2; half++) {
            stroke(p->picture, place_of(is_polar, lobe, step, half / 2.0),
                   place_of(is_polar, lobe, step + 5, half / 2.0), 0.5, faint);
        }
    }
    for (int step = 0; step <= STEPS; step += STEPS / (is_polar ? 12 : 6)) {
        const vec3 foot = place_of(is_polar, lobe, step, 0);
        char text[16];
        stroke(p->picture, foot, place_of(is_polar, lobe, step, 1), 0.5, faint);
        (void)snprintf(text, sizeof text, "%d", step * 180 / STEPS - 90);
        write_text(p->picture, foot.x - 8, foot.y + 8, 2, is_polar ? "" : text);
    }
    char title[80];
    (void)snprintf(title, sizeof title, "%s %s, peak %.3g", is_polar ? "N" : "M",
                   (const char *[]){"R", "TT", "TRT"}[lobe], peak);
    write_text(p->picture, (double)lobe * PANEL + MARGIN, is_polar * PANEL + 14, 2, title);
    write_text(p->picture, (double)lobe * PANEL + MARGIN, is_polar * PANEL + 40, 1,
               is_polar ? "around the fibre; the light is on the left"
                        : "over theta r, for light at -30 degrees");
}

static void draw_panel(const plotting *p, bool is_polar, bake_hair_lobe lobe) {
    float values[STEPS + 1][3];
    double peak = 0;
    for (int step = 0; step <= STEPS; step++) {
        const vec3 value = value_at(p, is_polar, lobe, step, false);
        vec3_store(values[step], value);
        peak = fmax(peak, fmax(value.x, fmax(value.y, value.z)));
    }
    draw_frame(p, is_polar, lobe, peak);
    const size_t channel_count = is_polar && lobe != BAKE_LOBE_R ? 3 : 1;
    for (size_t c = 0; peak > 1e-30 && c < channel_count; c++) {
        const vec3 colour = channel_count == 3 ? channel_inks[c] : ink;
        for (int step = 0; step < STEPS; step++) {
            stroke(p->picture, place_of(is_polar, lobe, step, (double)values[step][c] / peak),
                   place_of(is_polar, lobe, step + 1, (double)values[step + 1][c] / peak), 0.9,
                   colour);
        }
        for (int step = 0; step < STEPS; step += DOT_EVERY) {
            float looked_up[3];
            vec3_store(looked_up, value_at(p, is_polar, lobe, step, true));
            const vec3 dot = place_of(is_polar, lobe, step, fmin((double)looked_up[c] / peak, 1.2));
            stroke(p->picture, dot, dot, 2.8, colour);
        }
    }
}

bool hair_plot(bake_image *picture, const bake_fibre *fibre, const bake_image *tables,
               const bake_hair_options *options, bake_error *err) {
    if (!bake_image_create(picture, WIDTH, HEIGHT, 3, err)) {
        return false;
    }
    for (size_t i = 0; i < 3 * (size_t)WIDTH * HEIGHT; i++) {
        picture->texels[i] = 1;
    }
    plotting p = {picture, .tables = tables, .axis = options->phi_axis};
    bake_longitudinal_init(&p.m, fibre, &options->run);
    for (bake_hair_lobe lobe = BAKE_LOBE_R; lobe < BAKE_HAIR_LOBES; lobe++) {
        draw_panel(&p, false, lobe);
        draw_panel(&p, true, lobe);
    }
    return true;
}
