/* What a running job tells its host: warnings, its answer and its progress. The job runs in the "C"
 * locale, so the host gets its own back for the length of each call. */
#include "formats/io/json.h"
#include "jobs/job.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* A long answer is handed over in pieces of about this many bytes. */
enum { ANSWER_PIECE = 1 << 16 };

/* The bakers share this much of the progress. The rest stands for encoding the outputs. */
#define LAST_PASS_END 0.99

void bake_job_say(bake_job *job, bake_message_kind kind, const char *path, const char *text) {
    if (job->host.message) {
        bake_leave_c_locale(job->host_locale);
        job->host.message(job->host.user, kind, path, text);
        job->host_locale = bake_enter_c_locale();
    }
}

void bake_job_warn(bake_job *job, const char *path, const char *format, ...) {
    bake_error line = {{0}};
    va_list args;
    va_start(args, format);
    (void)vsnprintf(line.message, sizeof line.message - 1, format, args);
    va_end(args);
    if (!job->quiet) {
        bake_job_say(job, BAKE_MESSAGE_WARNING, path, line.message);
    }
    (void)BAKE_FAIL_IN(&line, path);
    json_array_append_new(job->warnings, bake_json_text(line.message));
}

void bake_job_print(bake_job *job, const char *format, ...) {
    bake_bytes *answer = &job->answer;
    va_list args;
    va_start(args, format);
    bake_bytes_print_list(answer, format, args);
    va_end(args);
    if (answer->size >= ANSWER_PIECE && answer->data[answer->size - 1] == '\n') {
        (void)bake_job_flush_answer(job); /* A failure stays in the buffer until the last flush. */
    }
}

void bake_job_print_json(bake_job *job, json_t *value) {
    bake_json_write(&job->answer, value);
    json_decref(value);
}

bool bake_job_flush_answer(bake_job *job) {
    if (!bake_bytes_check(&job->answer, &job->err) || !bake_json_check_memory(&job->err)) {
        return false;
    }
    if (job->answer.size) {
        bake_job_say(job, BAKE_MESSAGE_ANSWER, NULL, (const char *)job->answer.data);
        bake_bytes_cut(&job->answer, 0);
    }
    return true;
}

void bake_job_begin_pass(bake_job *job, double share) {
    bake_job_progress *p = &job->progress;
    p->pass_start = p->pass_end;
    p->pass_end += share * (LAST_PASS_END - p->pass_end);
}

bool bake_job_pass_progress(void *user, double fraction) {
    bake_job *job = user;
    const bake_job_progress *p = &job->progress;
    const double end = p->pass_end > 0 ? p->pass_end : LAST_PASS_END;
    return bake_job_tell_progress(job, p->pass_start + fraction * (end - p->pass_start));
}

bool bake_job_tell_progress(bake_job *job, double fraction) {
    bake_job_progress *p = &job->progress;
    p->fraction = fmax(p->fraction, fraction);
    if (job->host.progress && !p->is_cancelled) {
        bake_leave_c_locale(job->host_locale);
        p->is_cancelled = !job->host.progress(job->host.user, p->fraction);
        job->host_locale = bake_enter_c_locale();
    }
    return !p->is_cancelled || BAKE_FAIL(&job->err, CANCELLED, "cancelled");
}
