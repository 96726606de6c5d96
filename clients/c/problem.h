/* A refusal by the server (RFC 9457), put into words and an exit code. */
#ifndef CLIENTS_C_PROBLEM_H
#define CLIENTS_C_PROBLEM_H

#include "clients/c/http.h"
#include "clients/c/input.h"

/* Faults point into `job`, which is NULL unless the request sent one. */
ExitCode report_problem(const Reply *answer, const InputFile *job);

#endif
