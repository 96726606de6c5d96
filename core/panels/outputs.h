/* From solved traces to the outputs. The row is scratch space. */
#ifndef AXISCAT_PANELS_OUTPUTS_H
#define AXISCAT_PANELS_OUTPUTS_H

#include "core/panels/traces.h"
#include "core/solve/answer.h"

void output_ring(const Traces *traces, const Ring *ring, Row *row, Answer *answer);
void output_direction(const Traces *traces, int direction, Row *row, Answer *answer);
void output_backscatter(const Traces *traces, int wave, Row *row, Answer *answer);

#endif
