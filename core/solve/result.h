#ifndef AXISCAT_SOLVE_RESULT_H
#define AXISCAT_SOLVE_RESULT_H

#include "core/solve/converge.h"

/* Turns the answers into the caller's result, which takes over their memory. */
axiscat_result *result_from(const Task *task, Convergence *convergence);

#endif
