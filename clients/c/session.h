/* One run of the client, and the steps that its verbs share. */
#ifndef CLIENTS_C_SESSION_H
#define CLIENTS_C_SESSION_H

#include "clients/c/http.h"
#include "clients/c/input.h"

typedef struct {
    const options *given;
    connection *server;
} session;

enum { LONGEST_ID = 64, JOB_PATH_SIZE = LONGEST_ID + 64 };

/* Whether it can stand in a path as it is. */
bool is_job_id(const char *text);

/* EXIT_OK for a success whose body went to the file or is a JSON object. Anything else it reports,
 * pointing into `job` unless that is NULL. */
exit_code ask(const session *client, const request *asked, const input_file *job, reply *answer);

/* The second half of `ask`, for a reply that was already fetched. */
exit_code accept_reply(const session *client, const reply *answer, const input_file *job);

/* Posts the job in a file. On EXIT_OK the reply is its status, with a valid `id`. */
exit_code submit_file(const session *client, const char *path, reply *answer);

/* Follows a job until it ends or `seconds` pass. On EXIT_OK the reply is its last status. */
exit_code follow_job(const session *client, const char *id, double seconds, reply *answer);

/* EXIT_OK if the job succeeded; otherwise it says what became of it. */
exit_code report_outcome(const cJSON *status);

void print_body(const reply *answer);

#endif
