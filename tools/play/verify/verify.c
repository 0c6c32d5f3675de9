#include "tools/play/verify/verify.h"

#include "core/error.h"
#include "tools/play/gl/frame.h"
#include "tools/play/verify/checks.h"

#include <stdio.h>

/* Checks that a mode's shaders build, and give a finite number in every pixel. */
static bool verify_picture(play_verifier *v, const play_mode *mode) {
    play_view view = *v->view;
    view.mode = mode;
    bake_image image;
    if (!play_screenshot(&image, v->stage, &(play_shot){&view, 64, 64}, true, v->err)) {
        return false;
    }
    double count = 0;
    for (size_t i = 0; i < 4 * (size_t)image.width * image.height; i++) {
        count += !isfinite(image.texels[i]);
    }
    char subject[64];
    (void)snprintf(subject, sizeof subject, "mode %s", mode->name);
    play_record(v, subject, "values in a picture that are not finite", count, 0);
    bake_image_free(&image);
    return true;
}

/* Probes the shader functions that belong to a mode, if it has any. */
static bool verify_shaders(play_verifier *v, const play_mode *mode) {
    const struct {
        const play_mode *mode;
        bool (*verify)(play_verifier *verifier);
    } checks[] = {
        {&play_mode_aperture, play_verify_aperture}, {&play_mode_ibl, play_verify_ibl},
        {&play_mode_skin, play_verify_skin},         {&play_mode_subdiv, play_verify_subdiv},
        {&play_mode_aging, play_verify_aging},       {&play_mode_layers, play_verify_layers},
        {&play_mode_hair, play_verify_hair}};
    for (size_t i = 0; i < BAKE_COUNT_OF(checks); i++) {
        if (checks[i].mode == mode) {
            return checks[i].verify(v);
        }
    }
    return true;
}

bool play_verify(play_verifier *verifier) {
    const play_files *files = &verifier->stage->files;
    if (!verifier->quiet) {
        printf("%s\n%-4s %9s %9s\n", (const char *)glGetString(GL_RENDERER), "", "error", "limit");
    }
    bool ok = true;
    for (play_file *file = files->items; ok && file < files->items + files->count; file++) {
        play_verify_data(verifier, file);
        ok = (!play_is_cube(file) || play_verify_cube(verifier, file)) &&
             (!play_is_image(file) || play_verify_image(verifier, file)) &&
             (!play_is_lut(file) || play_verify_lut(verifier, file));
    }
    ok = ok && play_verify_surface(verifier) && play_verify_camera(verifier);
    for (const play_mode *const *mode = play_modes; ok && *mode; mode++) {
        /* Not every mesh is meant as a cage. */
        const play_fit least = *mode == &play_mode_subdiv && *mode != verifier->view->mode
                                   ? PLAY_CALLED_FOR
                                   : PLAY_POSSIBLE;
        ok = verify_shaders(verifier, *mode) &&
             ((*mode)->fit(files) < least || verify_picture(verifier, *mode));
    }
    (void)fflush(stdout);
    return ok && (verifier->failure_count == 0 ||
                  BAKE_FAIL(verifier->err, DAMAGED, "%s (%zu of %zu checks failed)",
                            verifier->first_failure.message, verifier->failure_count,
                            verifier->check_count));
}
