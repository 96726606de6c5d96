#include "tests/support/paper.h"

#include <math.h>

#include "tests/support/solving.h"

axiscat_method paper_settings(int nodes) {
    return (axiscat_method){.scheme = AXISCAT_ALPERT,
                            .nodes = nodes,
                            .mode_count = 31,
                            .pml_start = 2,
                            .pml_thickness = 2,
                            .pml_strength = 2,
                            .grading = 6,
                            .taylor_order = 5};
}

void assert_reference_within(const ReferenceCase *known, const axiscat_result *result,
                             double allowed) {
    for (size_t wave = 0; wave < result->solution_count; wave++)
        assert_within(&known->problem, wave, result->solutions[wave],
                      error_against_totals(result->solutions[wave]->points, known->total[wave]),
                      allowed);
}

void assert_fixed_run_within(const char *name, axiscat_method method, double allowed) {
    ReferenceCase known = load_reference(name);
    known.problem.method = method;
    axiscat_result *result = solve_somehow(&known.problem, &(axiscat_options){.threads = 2});
    assert_reference_within(&known, result, allowed);
    const axiscat_solution *solution = result->solutions[0];
    assert_int_equal(solution->nodes, method.nodes);
    assert_int_equal(solution->modes, method.mode_count - 1);
    assert_false(solution->converged);
    assert_true(isnan(solution->error_estimate));
    assert_non_null(solution->warning);
    axiscat_result_destroy(result);
    job_destroy(known.job);
}
