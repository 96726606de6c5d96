#ifndef AXISCAT_ALPERT_METHOD_H
#define AXISCAT_ALPERT_METHOD_H

#include "core/base/monitor.h"

/* Reports the faults of a problem's `method` that need no geometry. */
void method_check(Monitor *monitor, const axiscat_problem *problem);

#endif
