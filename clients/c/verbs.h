/* Each verb acts on one operand: a job file or a job's id (NULL for `list`). */
#ifndef CLIENTS_C_VERBS_H
#define CLIENTS_C_VERBS_H

#include "clients/c/session.h"

typedef ExitCode VerbAction(const Session *client, const char *operand);

VerbAction verb_run, verb_submit, verb_estimate;
VerbAction verb_status, verb_wait, verb_result, verb_cancel, verb_delete;
VerbAction verb_list;

#endif
