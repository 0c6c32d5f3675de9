/* Bakes ambient occlusion into a GLB, as `bake-ao IN --size 1024 -o OUT` does. Build it with:
 *
 *     cc bake_glb.c $(pkg-config --cflags --libs bake) -o bake_glb
 */
#include <bake/bake.h>

#include <stdio.h>

static bool show_progress(void *user, double fraction) {
    (void)user;
    (void)fprintf(stderr, "\rbaking: %3d%%", (int)(100 * fraction));
    return true; /* Returning false would cancel the job. */
}

static void show_warning(void *user, bake_message_kind kind, const char *path, const char *text) {
    (void)user;
    if (kind == BAKE_MESSAGE_WARNING) {
        (void)fprintf(stderr, "\r%s: warning: %s\n", path, text);
    }
}

int main(int argc, char **argv) {
    if (argc != 3) {
        (void)fprintf(stderr, "Usage: %s IN.glb OUT.glb\n", argv[0]);
        return 2;
    }
    const bake_host host = {.progress = show_progress, .message = show_warning};
    bake_job *job = NULL;
    bake_error err;
    const bool ok = bake_job_create_ao(&job, &err) && bake_job_add_input(job, argv[1], &err) &&
                    bake_job_set(job, "size", "1024", &err) &&
                    bake_job_set(job, "output", argv[2], &err) && bake_job_run(job, &host, &err);
    if (ok) {
        (void)fprintf(stderr, ", with %.0f rays\n", bake_job_figure(job, "rays"));
    } else {
        (void)fprintf(stderr, "\n%s\n", err.message);
    }
    bake_job_free(job);
    return ok ? 0 : 1;
}
