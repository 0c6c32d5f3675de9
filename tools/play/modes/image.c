/* Mode image: a map, a table or any other picture, shown flat. It shows one file at a time, in
 * colour or one channel of it. */
#include "tools/play/modes/modes.h"

static play_fit fit(const play_files *files) {
    if (!play_files_pick(files, play_is_image, 0)) {
        return PLAY_UNFIT;
    }
    return play_mesh_file(files) ? PLAY_POSSIBLE : PLAY_CALLED_FOR;
}

/* Packs a float map as its PNG would be, so that the two look alike. Other floats are light. */
static void set_packing(const play_stage *stage, const play_file *file) {
    const bake_table *table = &file->table;
    float scales[4];
    float biases[4];
    for (uint32_t c = 0; c < 4; c++) {
        const bake_packing packing =
            table->is_integer ? (bake_packing){1, 0} : bake_label_packing(&table->label, c);
        scales[c] = packing.scale;
        biases[c] = packing.bias;
    }
    glUniform4fv(play_uniform(&stage->programs, "u_scale"), 1, scales);
    glUniform4fv(play_uniform(&stage->programs, "u_bias"), 1, biases);
    play_set_float(stage, "u_is_light",
                   file->role == PLAY_ALBEDO || play_is_srgb(file) ||
                       (file->role >= PLAY_DFG && !table->is_integer));
}

static bool draw(play_stage *stage, const play_shot *shot, bake_error *err) {
    play_file *file = play_files_pick(&stage->files, play_is_image, shot->view->file_index);
    if (!play_use(stage, shot, (play_recipe){"screen.vert", "image.frag"}, err)) {
        return false;
    }
    play_use_unit(stage, "u_image", 0);
    if (!play_bind_image(file, err)) {
        return false;
    }
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 0);
    set_packing(stage, file);
    play_draw_screen();
    return true;
}

const play_mode play_mode_image = {
    .name = "image",
    .needs = "an image",
    .shows_data = true,
    .eye = PLAY_EYE_FLAT,
    .knobs = (const play_knob[]){{"channel", .choices = "rgb|r|g|b|a"}, {0}},
    .shown = play_is_image,
    .fit = fit,
    .draw = draw};
