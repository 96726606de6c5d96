/* Dense linear algebra, by OpenBLAS. */
#ifndef AXISCAT_MATH_DENSE_H
#define AXISCAT_MATH_DENSE_H

#include "core/base/arena.h"
#include "core/base/numbers.h"

/* Row by row, without gaps. */
typedef struct {
    Complex *values;
    int rows, columns;
} Matrix;

static inline Complex *matrix_row(Matrix matrix, int row) {
    return matrix.values + (size_t)row * (size_t)matrix.columns;
}

/* sum += factor * a * b, over the rows of a and as many columns as the product has. */
void matrix_add_product(Matrix sum, Complex factor, Matrix a, Matrix b);

/* The same with the transpose of a, and no factor. */
void matrix_add_transposed_product(Matrix sum, Matrix a, Matrix b);

/* The same with the transpose of b, which decides how many columns of a are read. */
void matrix_add_product_transposed(Matrix sum, Complex factor, Matrix a, Matrix b);

/* Replaces the start of each row b of `sides` by the x with a x = b, to a residual of about
 * exp(-depth). Spoils `a`. Pivots are picked along rows, so the columns should be of one scale.
 * A singular matrix gives values that are not finite. */
bool matrix_solve(Matrix a, Matrix sides, double depth, Scratch *scratch);

/* The most that matrix_solve takes from the scratch. */
size_t matrix_solve_bytes(int order, int side_count);

#endif
