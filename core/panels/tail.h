/* The PML: from the rim the flat interface goes on along a ray at 45 degrees into complex rho,
 * where outgoing waves die away. How fast they do depends on where they come from and go to: from
 * a height h a wave keeps its strength for about sqrt(h / k). */
#ifndef AXISCAT_PANELS_TAIL_H
#define AXISCAT_PANELS_TAIL_H

#include "core/panels/panel.h"
#include "core/solve/task.h"

typedef struct {
    Boundary boundary;    /* longer than any tolerance needs */
    Complex furthest[2];  /* IN, OUT: the greatest rho and |z| of the emitters, of the listeners */
    double wavenumber[2]; /* the least and the greatest of the half-spaces */
} Tail;

bool tail_lay(const Task *task, Tail *tail);

/* Where the way to the tail and back has used up `depth`. */
Cut tail_cut(const Tail *tail, double depth);

/* By how much the waves have died at the start of a panel, IN and OUT. */
void tail_slack(const Tail *tail, const Panel *panel, double slack[2]);

/* The size of what a panel of this order misses of them, on its way to the outputs. `gain` is the
 * share of an interpolation error that gets there. */
double tail_error(const Tail *tail, const Panel *panel, int order, double gain);

#endif
