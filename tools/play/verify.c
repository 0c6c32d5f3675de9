#include "tools/play/verify.h"

#include "core/error.h"
#include "tools/play/frame.h"
#include "tools/play/mode.h"

#include <stdio.h>

void play_record(play_verifier *verifier, const char *subject, const char *check, double error,
                 double limit) {
    const bool passes = error <= limit;
    if (!passes || !verifier->quiet) {
        printf("%-4s %9.3g %9.3g  %s: %s\n", passes ? "ok" : "FAIL", error, limit, subject, check);
    }
    verifier->check_count++;
    if (!passes && verifier->failure_count++ == 0) {
        bake_error_set(&verifier->first_failure, BAKE_ERROR_UNSUPPORTED,
                       "%s: %s: %.3g, past the limit of %.3g", subject, check, error, limit);
    }
}

/* The mode's own shaders must build, and give a number in every pixel. */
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
        ok = (!(*mode)->verify || (*mode)->verify(verifier)) &&
             ((*mode)->fit(files) < least || verify_picture(verifier, *mode));
    }
    (void)fflush(stdout);
    return ok && (verifier->failure_count == 0 ||
                  BAKE_FAIL(verifier->err, UNSUPPORTED, "%s (%zu of %zu checks failed)",
                            verifier->first_failure.message, verifier->failure_count,
                            verifier->check_count));
}
