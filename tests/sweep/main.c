/* The random sweep: each job is solved as drawn, and judged by reciprocity and by a solve that is a
 * thousand times tighter.
 *
 *     sweep FIRST_SEED COUNT     fails on a wrong converged answer, a refusal, or under 98%
 * converged sweep --job SEED           prints that seed's job */
#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/balance.h"
#include "tests/support/errors.h"
#include "tests/sweep/random_job.h"

static const double least_converged_share = 0.98;
static const double most_unjudged_share = 0.1; /* past this, finding no violation proves little */

typedef struct {
    int jobs, refused, answers, converged, unjudged, violations, reciprocal_jobs;
    double worst_error, worst_defect; /* as shares of the tolerance */
    double *ratios;                   /* of error_estimate to the true error */
    size_t ratio_count;
} Ledger;

static void print_fault(void *context, axiscat_severity severity, const char *pointer,
                        const char *detail) {
    (void)context;
    if (severity == AXISCAT_FAULT)
        printf("\n    %s: %s", pointer, detail);
}

static axiscat_result *solve(const axiscat_problem *problem) {
    axiscat_result *result = NULL;
    axiscat_solve(problem, &(axiscat_options){.report = print_fault}, &result);
    return result;
}

/* `truth` is NULL if the tighter solve gave nothing. */
static void judge_answer(Ledger *book, const axiscat_problem *problem, size_t wave,
                         const axiscat_solution *solution, const axiscat_solution *truth) {
    book->answers++;
    if (!solution->converged) {
        printf("\n    wave %zu UNCONVERGED at %.1e: %s", wave, solution->error_estimate,
               solution->warning);
        return;
    }
    book->converged++;
    double doubt = truth ? truth->error_estimate : INFINITY;
    bool decisive = doubt <= problem->tolerance / 10;
    Discrepancy worst = {0};
    if (truth)
        worst = error_against_solution(&problem->outputs, solution, truth);
    if (worst.error > problem->tolerance + doubt || isnan(worst.error)) {
        book->violations++;
        printf("\n    wave %zu WRONG in %s, value %zu: error %.1e, estimate %.1e, tighter %.1e",
               wave, worst.output, worst.index, worst.error, solution->error_estimate, doubt);
    } else if (!decisive) {
        book->unjudged++;
        printf("\n    wave %zu UNJUDGED: the tighter solve reached only %.1e", wave, doubt);
    }
    if (decisive && worst.error > solution->error_estimate + doubt)
        printf("\n    wave %zu understated in %s, value %zu: error %.1e, estimate %.1e", wave,
               worst.output, worst.index, worst.error, solution->error_estimate);
    if (decisive && worst.error > 0) {
        book->worst_error = fmax(book->worst_error, worst.error / problem->tolerance);
        book->ratios[book->ratio_count++] = solution->error_estimate / worst.error;
    }
}

static void judge_reciprocity(Ledger *book, const axiscat_problem *problem,
                              const axiscat_result *result) {
    double defect = reciprocity_defect(problem, result);
    if (isnan(defect))
        return;
    book->reciprocal_jobs++;
    book->worst_defect = fmax(book->worst_defect, defect / problem->tolerance);
    if (defect > problem->tolerance) {
        book->violations++;
        printf("\n    WRONG by reciprocity: %.1e", defect);
    }
}

static void judge_seed(Ledger *book, uint64_t seed) {
    RandomJob job;
    draw_job(seed, &job);
    const axiscat_problem *problem = &job.problem;
    printf("%5llu  %-13s  floor %-5s  ka %-8.2g  tolerance %.1e", (unsigned long long)seed,
           job.scene, job.floor, job.ka, problem->tolerance);
    fflush(stdout);
    book->jobs++;
    axiscat_result *result = solve(problem);
    if (!result) {
        book->refused++;
        puts("\n    REFUSED");
        return;
    }
    printf("  %4d nodes %4d modes %6.2f s", result->solutions[0]->nodes,
           result->solutions[0]->modes, result->seconds);
    fflush(stdout);
    axiscat_problem tighter = *problem;
    tighter.tolerance = fmax(problem->tolerance / 1000, 1e-11);
    axiscat_result *truth = solve(&tighter);
    printf(", tighter %6.2f s", truth ? truth->seconds : NAN);
    for (size_t wave = 0; wave < problem->incident_count; wave++)
        judge_answer(book, problem, wave, result->solutions[wave],
                     truth ? truth->solutions[wave] : NULL);
    judge_reciprocity(book, problem, result);
    puts("");
    axiscat_result_destroy(result);
    axiscat_result_destroy(truth);
}

static int ascending(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static void report_estimates(Ledger *book) {
    if (book->ratio_count == 0)
        return;
    qsort(book->ratios, book->ratio_count, sizeof *book->ratios, ascending);
    const size_t percentiles[] = {0, 1, 10, 50, 90, 100};
    printf("error_estimate / true error, by percentile:");
    for (size_t i = 0; i < sizeof percentiles / sizeof *percentiles; i++)
        printf("  %zu%%: %.2g", percentiles[i],
               book->ratios[(book->ratio_count - 1) * percentiles[i] / 100]);
    size_t low = 0;
    while (low < book->ratio_count && book->ratios[low] < 1)
        low++;
    printf("\nthe estimate is below the true error in %zu of %zu answers\n", low,
           book->ratio_count);
}

static bool report(Ledger *book) {
    double share = (double)book->converged / book->answers;
    printf("\n%d jobs, %d refused; %d of %d answers converged (%.1f%%), %d of them unjudged\n",
           book->jobs, book->refused, book->converged, book->answers, 100 * share, book->unjudged);
    printf("%d violations; the worst error is %.2g of its tolerance, and the worst reciprocity "
           "defect in %d jobs is %.2g\n",
           book->violations, book->worst_error, book->reciprocal_jobs, book->worst_defect);
    report_estimates(book);
    return book->violations == 0 && book->refused == 0 && share >= least_converged_share &&
           book->unjudged <= most_unjudged_share * book->answers;
}

static uint64_t whole_number(const char *text) {
    char *end = NULL;
    uint64_t number = strtoull(text, &end, 10);
    if (end == text || *end || *text == '-')
        errx(2, "'%s' is not a whole number", text);
    return number;
}

int main(int argc, char **argv) {
    if (argc != 3)
        errx(2, "usage: sweep FIRST_SEED COUNT, or sweep --job SEED");
    RandomJob job;
    if (strcmp(argv[1], "--job") == 0) {
        uint64_t seed = whole_number(argv[2]);
        draw_job(seed, &job);
        print_job(stdout, seed, &job.problem);
        return EXIT_SUCCESS;
    }
    uint64_t first = whole_number(argv[1]), count = whole_number(argv[2]);
    Ledger book = {.ratios = calloc(count, sizeof job.waves / sizeof *job.waves * sizeof(double))};
    if (!book.ratios)
        errx(EXIT_FAILURE, "no memory for %s seeds", argv[2]);
    for (uint64_t i = 0; i < count; i++)
        judge_seed(&book, first + i);
    bool passed = report(&book);
    free(book.ratios);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
