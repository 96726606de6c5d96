/* A refusal by the server (RFC 9457), put into words and an exit code. */
#ifndef CLIENTS_C_PROBLEM_H
#define CLIENTS_C_PROBLEM_H

#include "clients/c/http.h"
#include "clients/c/input.h"

/* Faults point into `job`, which is NULL unless the request sent one. */
exit_code report_problem(const reply *answer, const input_file *job);

#endif
