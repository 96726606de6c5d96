/* Errors on the scale of the solver's promise: in each output, the largest error over the largest
 * |scattered| or |amplitude|. A value that exists on one side only has an infinite error. */
#ifndef TESTS_SUPPORT_ERRORS_H
#define TESTS_SUPPORT_ERRORS_H

#include "tests/oracles/oracle.h"

/* The worst value of a solution, and where it is. */
typedef struct {
    double error;
    const char *output;
    size_t index;
} Discrepancy;

double complex complex_of(axiscat_complex value);
FieldValue value_at(const axiscat_field *field, size_t index);
double largest_scattered(const axiscat_field *field);
size_t far_field_count(const axiscat_outputs *outputs);
double largest_amplitude(const axiscat_complex *amplitudes, size_t count);

/* Keeps NaN, which fmax would drop. */
Discrepancy worse_of(Discrepancy first, Discrepancy second);

/* A point that is put in the wrong region has an infinite error too. */
Discrepancy error_against_oracle(const axiscat_problem *problem, size_t wave,
                                 const axiscat_solution *solution, const Oracle *exact);

/* `truth` may describe the same scene in other terms. Where the two name a point's region
 * differently, their `scattered` differ by definition and only `total` is compared. */
Discrepancy error_against_solution(const axiscat_outputs *outputs, const axiscat_solution *solution,
                                   const axiscat_solution *truth);

Discrepancy error_against_totals(const axiscat_field *field, const double complex *totals);

#endif
