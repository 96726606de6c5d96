#include "tests/support/ntd_trial.h"

#include "core/alpert/densities.h"
#include "core/alpert/rule.h"

static const double depth = 30;
static const Batch mode_one = {1, 1};
static const Medium media[2] = {{.wavenumber = 2 * M_PI}, {.wavenumber = 2 * M_PI}};

static bool lay_pit(Arena *arena, int nodes, double strength, Contour *contour) {
    const Complex corners[] = {CMPLX(0, -1), CMPLX(1, -1), 1, 4};
    Piece *pieces = ARENA_NEW(arena, Piece, 3);
    for (int i = 0; pieces && i < 3; i++) {
        pieces[i] = (Piece){.flat = i == 2, .demand = i == 2 ? 2 : 1};
        curve_line(arena, corners[i], corners[i + 1], &pieces[i].curve);
    }
    return monitor_ok(arena->monitor) &&
           contour_build(arena, pieces, 3, nodes, (Pml){2, 2, strength, 6}, contour);
}

static NtdErrors compare(const Operators *operators, const Densities *exact) {
    Matrix residual = densities_of(exact, 0, AXISCAT_UPPER, DOUBLE_LAYER);
    matrix_add_product_transposed(residual, -1, densities_of(exact, 0, AXISCAT_UPPER, SINGLE_LAYER),
                                  operator_of(operators, 0, AXISCAT_UPPER, SINGLE_LAYER));
    NtdErrors errors = {0};
    for (int j = 0; j < residual.columns; j++) {
        errors.all = hypot(errors.all, cabs(residual.values[j]));
        if (cimag(exact->contour->nodes[j].rho) == 0)
            errors.outside_pml = errors.all;
    }
    return errors;
}

static NtdErrors try_contour(Arena *arena, const Contour *contour, Layers *layers) {
    int n = contour->node_count;
    double *defects = ARENA_NEW(arena, double, n);
    Operators operators = {contour,
                           {media[0].wavenumber, media[1].wavenumber},
                           defects,
                           ARENA_NEW(arena, Complex, operators_per_mode(n))};
    Densities exact = {contour, media, mode_one, 1,
                       ARENA_NEW(arena, Complex, densities_per_mode(n, 1))};
    if (!monitor_ok(arena->monitor))
        return (NtdErrors){NAN, NAN};
    densities_of_source(&exact, 0, &(Wave){.ring = CMPLX(0.5, -1.3)}, depth, layers);
    layers->rings.rules->method = RING_BY_FFT;
    ring_rules_reset(layers->rings.rules, mode_one);
    for (int row = 0; row < n; row++) {
        defects[row] = static_defect(contour, row);
        operators_fill_row(&operators, row, depth, layers);
    }
    operators_to_ntd(&operators, 0, AXISCAT_UPPER, &layers->own_rows);
    return monitor_ok(arena->monitor) ? compare(&operators, &exact) : (NtdErrors){NAN, NAN};
}

NtdErrors ntd_trial(int nodes, double strength, SplitSettings split) {
    Monitor monitor;
    monitor_open(&monitor, NULL);
    Arena arena = {.monitor = &monitor};
    RingRules rules = {.arena.monitor = &monitor, .batch = mode_one};
    Layers layers = layers_open(&rules);
    layers.splitter.settings = split;
    Contour contour;
    NtdErrors errors = {NAN, NAN};
    if (lay_pit(&arena, nodes, strength, &contour))
        errors = try_contour(&arena, &contour, &layers);
    layers_close(&layers);
    arena_release(&rules.arena);
    arena_release(&arena);
    monitor_close(&monitor);
    return errors;
}
