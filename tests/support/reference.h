/* The jobs of tests/reference, with their answers from an hp finite-element solver. */
#ifndef TESTS_SUPPORT_REFERENCE_H
#define TESTS_SUPPORT_REFERENCE_H

#include <complex.h>

#include "api/job.h"

enum { REFERENCE_WAVES = 3, REFERENCE_POINTS = 9 };

typedef struct {
    JobSpec *job; /* the caller destroys it */
    axiscat_problem problem;
    double complex total[REFERENCE_WAVES][REFERENCE_POINTS];
} ReferenceCase;

/* These end the program, with the reason, if the file is missing or wrong. */
ReferenceCase load_reference(const char *name); /* tests/reference/NAME.json */
JobSpec *load_job_file(const char *path);

#endif
