#include "core/panels/system.h"

#include <string.h>

static int take(int *next, int count, bool wanted) {
    if (!wanted)
        return -1;
    *next += count;
    return *next - count;
}

static Seat seat_panel(const Mesh *mesh, const Panel *panel, Shape *shape, int *equations) {
    axiscat_medium_kind back = mesh->scene->media[panel->boundary->region[BACK]].kind;
    bool flat = panel->boundary->flat, has_value = back != AXISCAT_PRESSURE_RELEASE;
    Seat seat;
    seat.value = take(flat ? &shape->eliminated : &shape->order, panel->order, has_value);
    seat.flux = take(&shape->order, panel->order, back != AXISCAT_RIGID);
    seat.equation[FRONT] = take(equations, panel->order, !flat || !has_value);
    seat.equation[BACK] = take(equations, panel->order, back == AXISCAT_FLUID);
    return seat;
}

Shape system_shape(const Mesh *mesh, int mode, Seat *seats) {
    Shape shape = {0};
    int equations = 0;
    for (int flat = 0; flat < 2; flat++) {
        shape.curved = equations;
        for (int i = 0; i < mesh->panel_count; i++) {
            const Panel *panel = &mesh->panels[i];
            if (panel->boundary->flat != flat)
                continue;
            Seat seat = panel->last_mode < mode ? (Seat){-1, -1, {-1, -1}}
                                                : seat_panel(mesh, panel, &shape, &equations);
            if (seats)
                seats[i] = seat;
        }
    }
    return shape;
}

/* With a gap after each, since OpenBLAS reads a little past the end of a vector. */
static Matrix carve(char *room, size_t *used, int rows, int columns) {
    Matrix matrix = {room ? (Complex *)(room + *used) : NULL, rows, columns};
    *used += ((size_t)rows * (size_t)columns + 7) / 4 * 4 * sizeof(Complex);
    return matrix;
}

static size_t lay_out(System *system, const Mesh *mesh, int anchors, int waves, char *room) {
    Shape shape = system->shape;
    size_t used = ((size_t)mesh->panel_count * sizeof(Seat) + 63) / 64 * 64;
    system->main = carve(room, &used, shape.order + anchors, shape.order);
    system->coupling = carve(room, &used, shape.curved + anchors, shape.eliminated);
    system->pivots = carve(room, &used, shape.eliminated, shape.order);
    system->mixing = carve(room, &used, anchors, shape.curved);
    system->sides = carve(room, &used, waves, shape.order);
    system->pivot_sides = carve(room, &used, waves, shape.eliminated);
    system->anchor_sides = carve(room, &used, waves, anchors);
    return used;
}

size_t system_bytes(const Mesh *mesh, Shape shape, int anchor_count, int wave_count) {
    return lay_out(&(System){.shape = shape}, mesh, anchor_count, wave_count, NULL);
}

void system_open(System *system, const Traces *traces, int mode, int anchor_count, void *room) {
    *system = (System){.mode = mode, .seats = room};
    system->shape = system_shape(traces->mesh, traces->batch.first + mode, system->seats);
    lay_out(system, traces->mesh, anchor_count, traces->task->wave_count, room);
}

/* One equation on its way into the system. */
typedef struct {
    Complex *main, *coupling; /* its rows; a flat node's has no coupling */
    Complex *side;            /* its right side for the first wave */
    int side_stride;
    int region;
    const double *kernel;
} Equation;

static void copy_columns(Complex *restrict to, const double *restrict real,
                         const double *restrict imaginary, const double *restrict scale,
                         double factor, int count) {
    double *parts = (double *)to;
    if (scale) {
#pragma omp simd
        for (size_t j = 0; j < (size_t)count; j++) {
            parts[2 * j] = factor * scale[j] * real[j];
            parts[2 * j + 1] = factor * scale[j] * imaginary[j];
        }
    } else {
#pragma omp simd
        for (size_t j = 0; j < (size_t)count; j++) {
            parts[2 * j] = factor * real[j];
            parts[2 * j + 1] = factor * imaginary[j];
        }
    }
}

static void fill_columns(const System *system, const Mesh *mesh, const Equation *equation) {
    size_t stride = (size_t)mesh->columns;
    double density = mesh->scene->media[equation->region].density;
    for (const Group *group = mesh->groups; group < mesh->groups + mesh->group_count; group++) {
        int sign = group_sign(group, equation->region);
        Complex *values = group->flat ? equation->coupling : equation->main;
        for (int i = group->first_panel; i < group->first_panel + group->panel_count; i++) {
            const Panel *panel = &mesh->panels[i];
            const Seat *seat = &system->seats[i];
            const double *kernel = equation->kernel + panel->first_node;
            if (seat->value >= 0 && values)
                copy_columns(values + seat->value, kernel + DOUBLE_RE * stride,
                             kernel + DOUBLE_IM * stride, NULL, -sign, panel->order);
            if (seat->flux >= 0)
                copy_columns(equation->main + seat->flux, kernel + SINGLE_RE * stride,
                             kernel + SINGLE_IM * stride, mesh->flux_scale + panel->first_node,
                             sign * density, panel->order);
        }
    }
}

static void fill_equation(const System *system, const Traces *traces, const Row *row,
                          const Equation *equation) {
    fill_columns(system, traces->mesh, equation);
    for (int wave = 0; wave < traces->task->wave_count; wave++)
        equation->side[(size_t)wave * (size_t)equation->side_stride] = traces_potential(
            traces, row, equation->kernel, equation->region, system->mode, wave, true);
}

static Equation equation_at(const System *system, const Seat *seat, Side side, int offset,
                            bool flat) {
    int index = seat->equation[side] + offset;
    if (seat->equation[side] < 0)
        return (Equation){.main = matrix_row(system->pivots, seat->value + offset),
                          .side = system->pivot_sides.values + seat->value + offset,
                          .side_stride = system->pivot_sides.columns};
    return (Equation){.main = matrix_row(system->main, index),
                      .coupling = flat ? NULL : matrix_row(system->coupling, index),
                      .side = system->sides.values + index,
                      .side_stride = system->sides.columns};
}

void system_fill_node(const System *system, const Traces *traces, const Row *row,
                      const Target *target) {
    const Mesh *mesh = traces->mesh;
    const Panel *panel = &mesh->panels[target->node->panel];
    const Seat *seat = &system->seats[target->node->panel];
    int column = (int)(target->node - mesh->nodes), offset = column - panel->first_node;
    int waves = traces->task->wave_count;
    bool flat = panel->boundary->flat;
    if (seat->value < 0 && seat->flux < 0)
        return;
    Equation equations[2];
    for (int side = FRONT; side < target->region_count; side++) {
        Equation *equation = &equations[side];
        *equation = equation_at(system, seat, side, offset, flat);
        equation->region = target->regions[side];
        equation->kernel = row_mode(row, side, system->mode);
        fill_equation(system, traces, row, equation);
        if (!flat && seat->value >= 0)
            equation->main[seat->value + offset] += 0.5;
        for (int wave = 0; wave < waves; wave++)
            equation->side[(size_t)wave * (size_t)equation->side_stride] -=
                trace_read(traces_slot(traces, system->mode, wave, side), mesh, column).value / 2;
    }
    if (!flat || target->region_count < 2)
        return;
    /* Both have v / 2, so their difference is free of it. */
    for (int j = 0; j < system->shape.order; j++)
        equations[BACK].main[j] -= equations[FRONT].main[j];
    for (size_t wave = 0; wave < (size_t)waves; wave++)
        equations[BACK].side[wave * (size_t)equations[BACK].side_stride] -=
            equations[FRONT].side[wave * (size_t)equations[FRONT].side_stride];
}

/* The anchor p joins the equation at x with the factor -i S_m(x, p), scaled to 1. That amounts to a
 * Green's function that loses energy at p, and with it nothing behind the wall can resonate. */
static void fill_mixing(const System *system, const Mesh *mesh, const Equation *equation,
                        Complex *mixing) {
    double largest = 1e-200;
    memset(mixing, 0, (size_t)system->shape.curved * sizeof *mixing);
    for (int i = 0; i < mesh->panel_count; i++) {
        const Panel *panel = &mesh->panels[i];
        const int *regions = panel->boundary->region;
        int first = system->seats[i].equation[regions[FRONT] == equation->region ? FRONT : BACK];
        if (panel->boundary->flat || first < 0 ||
            (regions[FRONT] != equation->region && regions[BACK] != equation->region))
            continue;
        for (int j = 0, column = panel->first_node; j < panel->order; j++, column++) {
            mixing[first + j] = trace_read(equation->kernel, mesh, column).slope /
                                creal(mesh->nodes[column].weight);
            largest = larger(largest, modulus(mixing[first + j]));
        }
    }
    for (int j = 0; j < system->shape.curved; j++)
        mixing[j] = -times_i(mixing[j]) / largest;
}

void system_fill_anchor(const System *system, const Traces *traces, const Row *row, int region,
                        int anchor) {
    Equation equation = {.main = matrix_row(system->main, system->shape.order + anchor),
                         .coupling = matrix_row(system->coupling, system->shape.curved + anchor),
                         .side = system->anchor_sides.values + anchor,
                         .side_stride = system->anchor_sides.columns,
                         .region = region,
                         .kernel = row_mode(row, 0, system->mode)};
    fill_equation(system, traces, row, &equation);
    fill_mixing(system, traces->mesh, &equation, matrix_row(system->mixing, anchor));
}

static Matrix rows_of(Matrix matrix, int first, int count) {
    return (Matrix){matrix_row(matrix, first), count, matrix.columns};
}

static void mix_in_anchors(const System *system) {
    Shape shape = system->shape;
    int anchors = system->mixing.rows;
    matrix_add_transposed_product(system->main, system->mixing,
                                  rows_of(system->main, shape.order, anchors));
    matrix_add_transposed_product(system->coupling, system->mixing,
                                  rows_of(system->coupling, shape.curved, anchors));
    matrix_add_product(system->sides, 1, system->anchor_sides, system->mixing);
}

static void complete_traces(const System *system, const Traces *traces, int wave) {
    const Mesh *mesh = traces->mesh;
    const Complex *unknowns = matrix_row(system->sides, wave),
                  *halves = matrix_row(system->pivot_sides, wave);
    for (int i = 0; i < mesh->panel_count; i++) {
        const Panel *panel = &mesh->panels[i];
        const Seat *seat = &system->seats[i];
        for (int j = 0; j < panel->order && (seat->value >= 0 || seat->flux >= 0); j++) {
            int column = panel->first_node + j;
            Complex value = seat->value < 0         ? 0
                            : panel->boundary->flat ? 2 * halves[seat->value + j]
                                                    : unknowns[seat->value + j];
            Complex flux = seat->flux < 0 ? 0 : unknowns[seat->flux + j] * mesh->flux_scale[column];
            traces_complete(traces, system->mode, wave, column, value, flux);
        }
    }
}

/* The eliminated values are v = 2 (pivot_sides - pivots x). */
bool system_solve(const System *system, const Traces *traces, Scratch *scratch) {
    Matrix coupling = rows_of(system->coupling, 0, system->shape.curved);
    mix_in_anchors(system);
    matrix_add_product(system->main, -2, coupling, system->pivots);
    matrix_add_product_transposed(system->sides, -2, system->pivot_sides, coupling);
    if (!matrix_solve(rows_of(system->main, 0, system->shape.order), system->sides,
                      traces->mesh->depth + 2, scratch))
        return false;
    matrix_add_product_transposed(system->pivot_sides, -1, system->sides, system->pivots);
    for (int wave = 0; wave < traces->task->wave_count; wave++)
        complete_traces(system, traces, wave);
    return true;
}
