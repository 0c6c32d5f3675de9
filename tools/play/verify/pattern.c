/* A picture whose mean over any disc is known, for probing blurs. Red is x, green is y, and blue is
 * a step from 0 to 1 halfway across. */
#include "tools/play/verify/probes.h"

enum { SIDE = 64 };

GLuint play_pattern_create(void) {
    float texels[SIDE][SIDE][4];
    for (size_t y = 0; y < SIDE; y++) {
        for (size_t x = 0; x < SIDE; x++) {
            vec3_store(texels[y][x],
                       (vec3){((double)x + 0.5) / SIDE, ((double)y + 0.5) / SIDE, x >= SIDE / 2});
            texels[y][x][3] = (float)PLAY_PATTERN_ALPHA;
        }
    }
    GLuint texture = 0;
    play_bind_table(&texture, &(bake_image){SIDE, SIDE, 4, (float *)texels});
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    return texture;
}

double play_disc_part(double offset) {
    const double t = bake_clamp(offset, -1, 1);
    return 0.5 + (asin(t) + t * sqrt(1 - t * t)) / BAKE_PI;
}

vec3 play_put_disc(play_probe *probe, double radius) {
    const double past = play_random(probe, -1.3, 1.3);
    const double x = 0.5 + radius * past;
    const double y = play_random(probe, 0.3, 0.7);
    vec3_store(probe->in[0], (vec3){x, y, radius});
    return (vec3){x, y, play_disc_part(past)};
}
