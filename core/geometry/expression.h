/* A formula in s, evaluated by muparser. */
#ifndef AXISCAT_GEOMETRY_EXPRESSION_H
#define AXISCAT_GEOMETRY_EXPRESSION_H

#include "core/base/monitor.h"

/* The parser holds the address of `s`, so an open expression must not move. */
typedef struct {
    void *parser;
    double s;
} Expression;

/* Close the expression whatever this returns. */
bool expression_open(Expression *expression, const char *text, Monitor *monitor, Pointer where);
void expression_close(Expression *expression);

double expression_value(Expression *expression, double s);

#endif
