#include "cage/cage.h"

#include <stdlib.h>

static bool is_borrowed(const bake_cage *cage, const void *array) {
    return cage->borrowed && (uintptr_t)array - (uintptr_t)cage->borrowed <= cage->borrowed_size;
}

void bake_cage_release(const bake_cage *cage, void *array) {
    if (!is_borrowed(cage, array)) {
        free(array);
    }
}

void bake_cage_free_stencils(bake_cage *cage) {
    bake_stencils *s = &cage->stencils;
    const bake_surface *f = &s->surface;
    void *const arrays[] = {s->blocks,     s->supports,    s->vertex_targets, s->normal_targets,
                            s->weights,    f->face_starts, f->indices,        f->normal_indices,
                            f->uv_indices, f->uvs,         f->first_faces};
    for (size_t i = 0; i < BAKE_COUNT_OF(arrays); i++) {
        bake_cage_release(cage, arrays[i]);
    }
    *s = (bake_stencils){0};
}

void bake_cage_free(bake_cage *cage) {
    if (!cage) {
        return;
    }
    if (!cage->borrowed) {
        bake_level_free(&cage->shape);
        bake_level_free(&cage->chart);
    }
    bake_cage_free_stencils(cage);
    void *const arrays[] = {
        cage->points,  cage->uvs,         cage->occlusion, cage->later_occlusion,
        cage->is_hole, cage->part_starts, cage->names};
    for (size_t i = 0; i < BAKE_COUNT_OF(arrays); i++) {
        bake_cage_release(cage, arrays[i]);
    }
    free(cage->file);
    free(cage);
}

uint32_t bake_cage_vertex_count(const bake_cage *cage) {
    return cage ? cage->shape.vertex_count : 0;
}

const float *bake_cage_frame(const bake_cage *cage, uint32_t frame) {
    return cage && frame < cage->frame_count
               ? cage->points + 3 * (size_t)frame * cage->shape.vertex_count
               : NULL;
}

const bake_surface *bake_cage_stencil_surface(const bake_cage *cage) {
    return cage && cage->stencils.surface.first_faces ? &cage->stencils.surface : NULL;
}

double bake_cage_face_count(const bake_cage *cage, uint32_t level) {
    return level ? ldexp(cage->shape.corner_count, 2 * (int)level - 2) : cage->shape.face_count;
}

uint32_t bake_cage_level_for(const bake_cage *cage, double face_count) {
    uint32_t level = 1;
    while (level < 4 && bake_cage_face_count(cage, level + 1) <= face_count) {
        level++;
    }
    return level;
}
