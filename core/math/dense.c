#include "core/math/dense.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

/* Single precision pays from this order on, if there are this many rows to each right side. */
enum { SINGLE_FROM_ORDER = 160, ORDER_PER_SIDE = 48 };

static const Complex ONE = 1;

void matrix_add_product(Matrix sum, Complex factor, Matrix a, Matrix b) {
    if (a.rows && a.columns && b.columns)
        cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, a.rows, b.columns, a.columns,
                    &factor, a.values, a.columns, b.values, b.columns, &ONE, sum.values,
                    sum.columns);
}

void matrix_add_transposed_product(Matrix sum, Matrix a, Matrix b) {
    if (a.rows && a.columns && b.columns)
        cblas_zgemm(CblasRowMajor, CblasTrans, CblasNoTrans, a.columns, b.columns, a.rows, &ONE,
                    a.values, a.columns, b.values, b.columns, &ONE, sum.values, sum.columns);
}

void matrix_add_product_transposed(Matrix sum, Complex factor, Matrix a, Matrix b) {
    if (!a.rows || !b.rows || !b.columns)
        return;
    /* For a single row, packing the other matrix would cost more than the product. */
    if (a.rows == 1)
        cblas_zgemv(CblasRowMajor, CblasNoTrans, b.rows, b.columns, &factor, b.values, b.columns,
                    a.values, 1, &ONE, sum.values, 1);
    else
        cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasTrans, a.rows, b.rows, b.columns, &factor,
                    a.values, a.columns, b.values, b.columns, &ONE, sum.values, sum.columns);
}

static bool single_pays(int order, int side_count) {
    return order >= SINGLE_FROM_ORDER && order >= ORDER_PER_SIDE * side_count;
}

size_t matrix_solve_bytes(int order, int side_count) {
    size_t n = (size_t)order, vectors = (size_t)side_count * n + 8;
    size_t pivots = (n + 8) * sizeof(Complex);
    return single_pays(order, side_count)
               ? pivots + n * n * sizeof(float complex) + 3 * vectors * sizeof(Complex)
               : pivots;
}

/* An LU in single precision, and what it takes to refine with it. */
typedef struct {
    Matrix a, sides, solution, residual;
    float complex *factors, *correction;
    lapack_int *pivots;
} Refinement;

/* Entries far below the diagonal's size would turn into subnormal numbers, which are slow. */
static void copy_to_single(const Complex *from, size_t count, double scale, float complex *to) {
    const double *parts = (const double *)from;
    float *single = (float *)to;
#pragma omp simd
    for (size_t i = 0; i < 2 * count; i++) {
        float value = (float)(parts[i] * scale);
        single[i] = fabsf(value) < 1e-12F ? 0 : value;
    }
}

static double largest_part(const Complex *values, int count) {
    return cabs(values[cblas_izamax(count, values, 1)]);
}

/* Returns the largest correction, relative to its solution. */
static double correct(Refinement *r) {
    int n = r->a.rows;
    double worst = 0;
    for (int i = 0; i < r->sides.rows; i++)
        memcpy(matrix_row(r->residual, i), matrix_row(r->sides, i), (size_t)n * sizeof(Complex));
    matrix_add_product_transposed(r->residual, -1, r->solution, r->a);
    for (int i = 0; i < r->sides.rows; i++) {
        Complex *residual = matrix_row(r->residual, i), *solution = matrix_row(r->solution, i);
        double size = largest_part(residual, n);
        if (size < 1e-290)
            continue;
        copy_to_single(residual, (size_t)n, 1 / size, r->correction);
        LAPACKE_cgetrs_work(LAPACK_COL_MAJOR, 'T', n, 1, r->factors, n, r->pivots, r->correction,
                            n);
        for (int j = 0; j < n; j++)
            solution[j] += residual[j] = size * r->correction[j];
        double change = largest_part(residual, n) / largest_part(solution, n);
        worst = change <= 1.5 ? larger(worst, change) : INFINITY;
    }
    return worst;
}

/* False, with nothing spoilt, if the matrix is too ill-conditioned for it. */
static bool solve_in_single(Matrix a, Matrix sides, double depth, lapack_int *pivots) {
    enum { MAX_STEPS = 8 };
    int n = a.rows;
    size_t vectors = (size_t)sides.rows * (size_t)n + 8;
    Complex *room = (Complex *)pivots + n + 8;
    Refinement r = {a,
                    sides,
                    {room, sides.rows, n},
                    {room + vectors, sides.rows, n},
                    (float complex *)(room + 3 * vectors),
                    (float complex *)(room + 2 * vectors),
                    pivots};
    memset(room, 0, vectors * sizeof *room);
    copy_to_single(a.values, (size_t)n * (size_t)n, 1, r.factors);
    if (LAPACKE_cgetrf_work(LAPACK_COL_MAJOR, n, n, r.factors, n, pivots) != 0)
        return false;
    double before = INFINITY;
    for (int step = 0; step < MAX_STEPS; step++) {
        double change = correct(&r);
        /* What is left is the next correction, which falls as this one did. */
        bool at_rounding = step > 0 && change > before / 4 && change < 1e-11;
        if (change == 0 || at_rounding ||
            (step > 0 && 10 * change * change / before < exp(-depth))) {
            for (int i = 0; i < sides.rows; i++)
                memcpy(matrix_row(sides, i), matrix_row(r.solution, i),
                       (size_t)n * sizeof(Complex));
            return true;
        }
        if (!(change < before / 4))
            return false;
        before = change;
    }
    return false;
}

/* To LAPACK a matrix stored by rows is its transpose. */
bool matrix_solve(Matrix a, Matrix sides, double depth, Scratch *scratch) {
    int n = a.rows;
    lapack_int *pivots = scratch_reserve(scratch, matrix_solve_bytes(n, sides.rows));
    if (!pivots)
        return false;
    if (n == 0 || (single_pays(n, sides.rows) && solve_in_single(a, sides, depth, pivots)))
        return true;
    LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, a.values, n, pivots);
    LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'T', n, sides.rows, a.values, n, pivots, sides.values,
                        sides.columns);
    return true;
}
