/* For running the paper's scheme on the jobs of tests/reference. */
#ifndef TESTS_SUPPORT_PAPER_H
#define TESTS_SUPPORT_PAPER_H

#include "tests/support/reference.h"

/* The settings of Wang and Lu's examples, with the 30 modes that they give the plane wave. */
axiscat_method paper_settings(int nodes);

void assert_reference_within(const ReferenceCase *known, const axiscat_result *result,
                             double allowed);

/* The run must keep to the nodes and modes of `method`, and claim no convergence. */
void assert_fixed_run_within(const char *name, axiscat_method method, double allowed);

#endif
