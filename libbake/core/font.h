/* A small ASCII font for labelling plots and the player's overlay. Each glyph is a few rectangles,
 * from stb_easy_font, so it can be drawn at any scale with no texture and no font file. */
#ifndef BAKE_CORE_FONT_H
#define BAKE_CORE_FONT_H

#include <stddef.h>

enum { BAKE_MAX_GLYPH_BOXES = 32 };

/* One character's shape, in the font's own pixels from its top left. */
typedef struct bake_glyph {
    /* The left, top, right and bottom of each of `count` rectangles. */
    float boxes[BAKE_MAX_GLYPH_BOXES][4];
    size_t count;
    /* How far to the right the next character starts. */
    float advance;
} bake_glyph;

/* Fills `glyph` with a character's shape. Any character outside printable ASCII is drawn as '?'. */
void bake_glyph_of(bake_glyph *glyph, char character);

#endif
