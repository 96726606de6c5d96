/* The routes of a job's result. Text is made as the client takes it, one frequency in memory at a
 * time; HDF5 and PNG are made whole. */
#include "server/http/reply.h"
#include "server/http/routes.h"

static bool fetch_outcome(void *context, size_t frequency_index, Buffer *out) {
    const HttpRequest *request = context;
    return store_read_outcome(request->service->store, request->job.number, frequency_index, out) ==
           STORE_OK;
}

static ResultSource source_of(HttpRequest *request) {
    return (ResultSource){.frequency_count = request->job.task_count,
                          .seconds = request->job.seconds,
                          .fetch = fetch_outcome,
                          .context = request};
}

ResultStream *open_result(HttpRequest *request, ResultFormat format) {
    ResultSource source = source_of(request);
    return result_stream_open(&source, request->job.name, format);
}

/* On false it has replied. */
static bool may_fetch(HttpRequest *request) {
    const JobRecord *job = &request->job;
    if (job->state == JOB_FAILED)
        return reply_problem(request, 409, "The job failed, so it has no result: %s",
                             job->error ? job->error : "");
    if (job->state == JOB_CANCELLED)
        return reply_problem(request, 409, "The job was cancelled, so it has no result.");
    if (job->state != JOB_SUCCEEDED)
        return reply_problem(request, 409,
                             "The job is still %s. GET /v1/jobs/%s?wait=60 awaits it.",
                             JOB_STATE_NAMES[job->state], job->id);
    return request_may_transfer(request, job->result_bytes) || reply_too_many_transfers(request);
}

static void offer_as_file(HttpRequest *request, const char *extension) {
    if (request->status == MHD_HTTP_OK)
        reply_header(request, "Content-Disposition", "attachment; filename=\"axiscat-%s.%s\"",
                     request->job.id, extension);
}

static void send_text(HttpRequest *request, ResultFormat format, const char *type,
                      const char *tail) {
    if (!may_fetch(request))
        return;
    ResultStream *stream = open_result(request, format);
    Buffer head = {.failed = !stream};
    reply_stream(request, MHD_HTTP_OK, type, &head, stream, tail);
}

void get_result_json(HttpRequest *request) {
    send_text(request, RESULT_JSON, JSON_TYPE, "\n");
}

void get_result_csv(HttpRequest *request) {
    send_text(request, RESULT_CSV, "text/csv; charset=utf-8", "");
    offer_as_file(request, "csv");
}

/* `picture` is NULL for HDF5. */
static bool render(HttpRequest *request, const PictureQuery *picture, Buffer *out, Refusal *why) {
    Buffer input = {0};
    JobSpec *job = NULL;
    if (store_read_input(request->service->store, request->job.number, &input) == STORE_OK)
        job = job_load(input.data, input.size, why);
    else
        refuse(why, 500, "The job could not be read. It may have been deleted.");
    buffer_free(&input);

    ResultSource source = source_of(request);
    bool rendered = job && (picture ? result_write_png(&source, job, picture, out, why)
                                    : result_write_hdf5(&source, job, out, why));
    job_destroy(job);
    return rendered;
}

static void send_file(HttpRequest *request, const PictureQuery *picture, const char *type) {
    if (!may_fetch(request))
        return;
    Buffer body = {0};
    Refusal why = {0};
    gate_enter(&request->commons->rendering);
    bool rendered = render(request, picture, &body, &why);
    gate_leave(&request->commons->rendering);
    if (rendered)
        reply_buffer(request, MHD_HTTP_OK, type, &body);
    else
        reply_refusal(request, &why);
    refusal_free(&why);
    buffer_free(&body);
}

void get_result_hdf5(HttpRequest *request) {
    send_file(request, NULL, "application/x-hdf5");
    offer_as_file(request, "h5");
}

void get_result_png(HttpRequest *request) {
    PictureQuery picture = {.solution = request_parameter(request, "solution"),
                            .grid = request_parameter(request, "grid"),
                            .quantity = request_parameter(request, "quantity"),
                            .field = request_parameter(request, "field"),
                            .slice = request_parameter(request, "slice"),
                            .size = request_parameter(request, "size")};
    send_file(request, &picture, "image/png");
}
