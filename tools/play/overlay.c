#include "tools/play/overlay.h"

#include "core/font.h"

/* The line pitch, the margin and the second column's start, in the font's own pixels. */
enum { LINE = 11, MARGIN = 4, COLUMN = 124 };

typedef struct page {
    /* x, y and brightness for each corner of each triangle. */
    bake_bytes corners;
    float x, y, width;
} page;

static void add_box(bake_bytes *corners, const float box[4], float x, float y, float brightness) {
    const size_t order[6][2] = {{0, 1}, {2, 1}, {2, 3}, {0, 1}, {2, 3}, {0, 3}};
    for (size_t i = 0; i < 6; i++) {
        const float corner[3] = {x + box[order[i][0]], y + box[order[i][1]], brightness};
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
        bake_glyph glyph;
        bake_glyph_of(&glyph, character);
        for (size_t i = 0; i < glyph.count; i++) {
            add_box(&p->corners, glyph.boxes[i], p->x, p->y, 1);
        }
        p->x += glyph.advance;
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
    add_box(&panel, (const float[]){0, 0, p.width, height}, 0, 0, 0);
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
