#include "core/font.h"

#include <stb/stb_easy_font.h>

void bake_glyph_of(bake_glyph *glyph, char character) {
    char text[2] = {(char)(character >= ' ' && character <= '~' ? character : '?')};
    /* stb gives x, y, z and a colour for each corner of a rectangle. Corners 0 and 2 are its top
     * left and bottom right. */
    float quads[BAKE_MAX_GLYPH_BOXES][4][4];
    glyph->count = (size_t)stb_easy_font_print(0, 0, text, NULL, quads, sizeof quads);
    glyph->advance = (float)stb_easy_font_width(text);
    for (size_t i = 0; i < 4 * glyph->count; i++) {
        glyph->boxes[i / 4][i % 4] = quads[i / 4][i & 2][i & 1];
    }
}
