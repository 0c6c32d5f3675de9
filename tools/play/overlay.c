#include "tools/play/overlay.h"

#include <stb/stb_easy_font.h>

/* In the font's own pixels. */
enum { LINE = 11, MARGIN = 4, COLUMN = 124, MOST_QUADS_IN_GLYPH = 32 };

/* As stb_easy_font writes it. */
typedef struct font_vertex {
    float x, y, z;
    uint8_t colour[4];
} font_vertex;

typedef struct page {
    /* x, y and brightness for each corner of each triangle. */
    bake_bytes corners;
    float x, y, width;
} page;

static void add_quad(bake_bytes *corners, const font_vertex quad[4], float brightness) {
    const size_t order[6] = {0, 1, 2, 0, 2, 3};
    for (size_t i = 0; i < 6; i++) {
        const float corner[3] = {quad[order[i]].x, quad[order[i]].y, brightness};
        bake_bytes_add(corners, corner, sizeof corner);
    }
}

static void add_character(page *p, char character, float most_width) {
    if (character == '\n' || p->x > most_width - 3 * MARGIN) {
        p->x = MARGIN;
        p->y += LINE;
    }
    if (character == '\t') {
        p->x = COLUMN;
    } else if (character != '\n') {
        char glyph[2] = {(char)(character >= ' ' && character <= '~' ? character : '?')};
        font_vertex quads[MOST_QUADS_IN_GLYPH][4];
        const int count = stb_easy_font_print(p->x, p->y, glyph, NULL, quads, sizeof quads);
        for (int i = 0; i < count; i++) {
            add_quad(&p->corners, quads[i], 1);
        }
        p->x += (float)stb_easy_font_width(glyph);
        p->width = fmaxf(p->width, p->x + MARGIN);
    }
}

bool play_overlay_draw(play_stage *stage, const play_shot *shot, const char *text,
                       bake_error *err) {
    const float scale = floorf((float)shot->height / 600) + 1;
    page p = {.x = MARGIN, .y = MARGIN};
    for (; *text; text++) {
        add_character(&p, *text, (float)shot->width / scale);
    }
    const float height = p.y + LINE;
    bake_bytes panel = {0};
    add_quad(&panel, (const font_vertex[]){{0, 0}, {p.width, 0}, {p.width, height}, {0, height}},
             0);
    const bool ok = bake_bytes_check(&p.corners, err) && bake_bytes_check(&panel, err) &&
                    play_use(stage, shot, (play_recipe){"text.vert", "text.frag"}, err);
    if (ok) {
        play_set_float(stage, "u_scale", (double)scale);
        play_set_float(stage, "u_height", (double)height);
        glEnable(GL_BLEND);
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
        play_draw_floats(GL_TRIANGLES, &panel, 3);
        play_draw_floats(GL_TRIANGLES, &p.corners, 3);
        glDisable(GL_BLEND);
    }
    bake_bytes_free(&panel);
    bake_bytes_free(&p.corners);
    return ok;
}
