/* Laws that every answer obeys, whatever the scene. Each returns by how much a result breaks one,
 * on the scale of the promise: a converged result stays below its tolerance. */
#ifndef TESTS_SUPPORT_BALANCE_H
#define TESTS_SUPPORT_BALANCE_H

#include "tests/oracles/oracle.h"

/* Over all pairs of converged waves where each is observed at the other: a point source at one of
 * the points, a plane wave in one of the far-field directions. NaN if there is no such pair. */
double reciprocity_defect(const axiscat_problem *problem, const axiscat_result *result);

/* The optical theorem, for the first wave of a lossless problem, which is plane and comes from
 * azimuth 0. This solves the problem itself, for far-field directions of its own; NaN if that solve
 * does not converge. The scene must lie within a wavelength or so of the origin. */
double energy_defect(axiscat_problem problem);

#endif
