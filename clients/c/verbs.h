/* Each verb acts on one operand: a job file or a job's id (NULL for `list`). */
#ifndef CLIENTS_C_VERBS_H
#define CLIENTS_C_VERBS_H

#include "clients/c/session.h"

typedef exit_code verb_action(const session *client, const char *operand);

verb_action verb_run, verb_submit, verb_estimate;
verb_action verb_status, verb_wait, verb_result, verb_cancel, verb_delete;
verb_action verb_list;

#endif
