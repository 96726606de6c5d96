/* The inner loops. One source, vector_loops.h, is compiled once for each instruction set, and the
 * best that the processor has is chosen at run time. */
#ifndef AXISCAT_KERNEL_VECTOR_H
#define AXISCAT_KERNEL_VECTOR_H

#include "core/kernel/ring.h"

/* The hardest of a block's pairs, in forms that need no logarithm. */
typedef struct {
    double spread;   /* exp(2 width) - 1 */
    double slope;    /* of R in the azimuth */
    double cos_tilt; /* the cosine of twice the tilt */
} BlockShape;

/* One medium's samples or sums are [point or row][re, im][LANES]. */
enum { SAMPLE_SIZE = 2 * LANES };

typedef struct VectorLoops {
    BlockShape (*survey)(const RingBlock *block);

    /* H at the rule's points for each medium, and S_0. */
    void (*sample)(const RingBlock *block, const RingRule *rule, const RingOutput *media,
                   double *const samples[2], double zero_mode[2][SAMPLE_SIZE]);

    /* The rule's table times the samples. */
    void (*transform)(const RingRule *rule, const double *samples, double *sums);

    /* The modes of H sin^2(t / 2) through the rule's FFT; spoils the samples. */
    void (*transform_by_fft)(const RingRule *rule, int first, double *samples, double *spectrum,
                             double *sums);

    /* From those sums to the weighted S_m and K_m. */
    void (*finish)(const RingBlock *block, Batch batch, const double *sums, const double *zero_mode,
                   double *values, size_t stride);

    /* out[row][j] += sum over q < points of values[row][q] * basis[q][j]. `columns` is a multiple
     * of LANES, `rows` one of ROWS_PER_MODE. */
    void (*project)(const double *values, size_t values_stride, int rows, const double *basis,
                    int points, int columns, double *out, size_t out_stride);

    /* The sum over `columns` of K u - S dn, where `kernel` holds one mode's rows of S and K, and
     * `trace` those of dn and u. */
    Complex (*potential)(const double *kernel, const double *trace, size_t stride, int columns);
} VectorLoops;

const VectorLoops *vector_loops(void);

extern const VectorLoops portable_loops, avx2_loops, avx512_loops;

#endif
