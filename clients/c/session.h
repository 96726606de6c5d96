/* One run of the client, and the steps that its verbs share. */
#ifndef CLIENTS_C_SESSION_H
#define CLIENTS_C_SESSION_H

#include "clients/c/http.h"
#include "clients/c/input.h"

typedef struct {
    const Options *given;
    Connection *server;
} Session;

enum { LONGEST_ID = 64, JOB_PATH_SIZE = LONGEST_ID + 64 };

/* Whether it can stand in a path as it is. */
bool is_job_id(const char *text);

/* EXIT_OK for a success whose body went to the file or is a JSON object. Anything else it reports,
 * pointing into `job` unless that is NULL. */
ExitCode ask(const Session *client, const Request *asked, const InputFile *job, Reply *answer);

/* The second half of `ask`, for a reply that was already fetched. */
ExitCode accept_reply(const Session *client, const Reply *answer, const InputFile *job);

/* Posts the job in a file. On EXIT_OK the reply is its status, with a valid `id`. */
ExitCode submit_file(const Session *client, const char *path, Reply *answer);

/* Follows a job until it ends or `seconds` pass. On EXIT_OK the reply is its last status. */
ExitCode follow_job(const Session *client, const char *id, double seconds, Reply *answer);

/* EXIT_OK if the job succeeded; otherwise it says what became of it. */
ExitCode report_outcome(const cJSON *status);

void print_body(const Reply *answer);

#endif
