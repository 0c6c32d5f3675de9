#include "jobs/hair/presets.h"

#include <string.h>

void hair_apply_preset(bake_fibre *fibre, uint32_t preset) {
    enum { BLONDE, BROWN, BLACK, RED, GREY };
    const float melanins[][2] = {[BROWN] = {1.3F, 0.2F}, [BLACK] = {8, 0}, [RED] = {0.15F, 1.9F}};
    if (preset == BLONDE) {
        memcpy(fibre->absorption, bake_fibre_defaults().absorption, sizeof fibre->absorption);
    } else if (preset == GREY) {
        memcpy(fibre->absorption, (const float[]){0.15F, 0.15F, 0.15F}, sizeof fibre->absorption);
    } else {
        bake_fibre_set_melanin(fibre, melanins[preset][0], melanins[preset][1]);
    }
}
