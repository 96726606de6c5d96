#ifndef AXISCAT_PANELS_LAST_MODE_H
#define AXISCAT_PANELS_LAST_MODE_H

#include "core/panels/panel.h"
#include "core/solve/task.h"

/* The highest mode that is stronger than exp(-depth) on a panel. A mode does not reach in beyond
 * k rho = m, unless a source nearby drives it. */
int panel_last_mode(const Task *task, const Panel *panel, double depth);

#endif
