/* A panel: a stretch of one boundary, with its own parameter from -1 to 1.
 *
 * The tail, where the PML makes rho complex and z is zero, is a straight line in the plane of
 * complex rho. Its panels are like any others, but `stretched`: their points are rho itself and
 * not rho + i z. */
#ifndef AXISCAT_PANELS_PANEL_H
#define AXISCAT_PANELS_PANEL_H

#include "core/geometry/scene.h"

enum { MAX_ORDER = 32 };

/* A point as the unrounded sum of two, so that a panel of 1e-20 at a corner keeps its shape. */
typedef struct {
    Complex high, low;
} Spot;

/* A place on a boundary, by its distance in t from either end: each is exact near its own end. */
typedef struct {
    double from[2];
} Cut;

typedef struct {
    const Boundary *boundary;
    bool stretched;
    Cut cut[2];
    Spot end[2];               /* the same bits in the neighbouring panel */
    Complex middle;            /* from the first end */
    Series position, velocity; /* the position is known up to a constant */
    double speed;              /* at its greatest */
    double turning;            /* the angle through which the normal swings, all told */
    double wobble; /* how far it is from a parabola, relative to its length; 0: straight */

    /* Chosen by the mesh. */
    int order;
    int first_node;
    int last_mode;   /* beyond this the field here is negligible */
    double error;    /* that the model expects from it */
    bool is_final;   /* it is too short to split, and no order makes that error small enough */
    double band;     /* of the waves along it, in radians per unit of the parameter */
    double slack[2]; /* by how much its field (IN) and its equations (OUT) matter less, as depths */
} Panel;

/* The two ways that a panel takes part: it is reached by the waves, and it reaches the outputs. */
enum { IN, OUT };

static inline Complex spot_between(Spot from, Spot to) {
    return (to.high - from.high) + (to.low - from.low);
}

Spot spot_moved(Spot spot, Complex step);

/* `share` of the way from one cut to another. */
Cut cut_between(Cut from, Cut to, double share);

/* Fills the geometry of a panel whose boundary, stretched flag and cuts are set. */
bool panel_shape(Arena *arena, Panel *panel);

/* From the point at t to the point at t + step. */
static inline Complex panel_step(const Panel *panel, double t, double step) {
    return step * series_slope(panel->position, t, t + step);
}

/* Reckoned from the nearer end, so that no gap opens between neighbours. */
Spot panel_spot(const Panel *panel, double t);

/* The t of the point nearest to `point`. */
double panel_foot(const Panel *panel, Spot point);

/* How far a singularity is from a stretch whose start, middle and end lie at the given offsets
 * from it: cosh of the `width` of spectrum.h. `wobble` is that of the stretch. */
double stretch_clearance(Complex start, Complex middle, Complex end, double wobble);

/* The same for a whole panel. */
double panel_clearance(const Panel *panel, Spot point);

#endif
