/* The field and its normal derivative at the nodes, by mode and wave.
 *
 * On each side of a boundary it is v, the total field less that region's reference. The unknowns
 * at a node are v and (dv/dn) / density in front; before the solve the traces hold what the
 * boundary conditions add to those, and after it the whole. */
#ifndef AXISCAT_PANELS_TRACES_H
#define AXISCAT_PANELS_TRACES_H

#include "core/panels/row.h"

/* After the two Sides: the total field in front. */
enum { TOTAL = 2, TRACE_SLOTS };

/* Each slot has the shape of one mode of a Row, with the derivative where that has the single
 * layer and the value where it has the double. */
typedef struct {
    const Task *task;
    const Mesh *mesh;
    Batch batch;
    double *values;
} Traces;

static inline size_t traces_per_mode(const Task *task, const Mesh *mesh) {
    return (size_t)task->wave_count * TRACE_SLOTS * ROWS_PER_MODE * (size_t)mesh->columns;
}

/* `mode` counts from the first of the batch. */
static inline double *traces_slot(const Traces *traces, int mode, int wave, int slot) {
    size_t index = ((size_t)mode * (size_t)traces->task->wave_count + (size_t)wave) * TRACE_SLOTS +
                   (size_t)slot;
    return traces->values + index * ROWS_PER_MODE * (size_t)traces->mesh->columns;
}

static inline Trace trace_read(const double *slot, const Mesh *mesh, int column) {
    size_t stride = (size_t)mesh->columns;
    slot += column;
    return (Trace){CMPLX(slot[DOUBLE_RE * stride], slot[DOUBLE_IM * stride]),
                   CMPLX(slot[SINGLE_RE * stride], slot[SINGLE_IM * stride])};
}

static inline void trace_write(double *slot, const Mesh *mesh, int column, Trace trace) {
    size_t stride = (size_t)mesh->columns;
    slot += column;
    slot[DOUBLE_RE * stride] = creal(trace.value);
    slot[DOUBLE_IM * stride] = cimag(trace.value);
    slot[SINGLE_RE * stride] = creal(trace.slope);
    slot[SINGLE_IM * stride] = cimag(trace.slope);
}

/* Sets what is known of one wave. The row is scratch space. */
void traces_prescribe(const Traces *traces, int wave, Row *row);

/* Adds the unknowns at a node, once they are found. */
void traces_complete(const Traces *traces, int mode, int wave, int column, Complex value,
                     Complex flux);

/* The sum over a region's boundaries of sign * (K v - S dv/dn), with `kernel` one mode of a row.
 * Before the solve, `known_only` skips the groups where the traces are zero. */
Complex traces_potential(const Traces *traces, const Row *row, const double *kernel, int region,
                         int mode, int wave, bool known_only);

#endif
