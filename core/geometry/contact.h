/* Where curves cross or touch. Points within `tolerance` of each other count as one. */
#ifndef AXISCAT_GEOMETRY_CONTACT_H
#define AXISCAT_GEOMETRY_CONTACT_H

#include "core/geometry/curve.h"

typedef struct {
    double t[2]; /* on the first curve and on the second */
    Complex point;
} Contact;

/* Whether a point lies on a curve away from its ends, and at which t. */
bool contact_with_point(const Curve *curve, Complex point, double tolerance, double *t);

/* Whether two curves with the same ends also share the way between them. */
bool curves_coincide(const Curve *a, const Curve *b, double tolerance);

/* Finds a place, other than an end that they share, where two curves meet. */
bool contact_between(const Curve *a, const Curve *b, double tolerance, Contact *contact);

/* Finds a place where a curve loops over itself. */
bool contact_within(const Curve *curve, double tolerance, Contact *contact);

#endif
