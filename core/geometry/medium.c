#include "core/geometry/medium.h"

Medium medium_of(const axiscat_problem *problem, int label) {
    const axiscat_medium *given = &problem->upper;
    if (label >= AXISCAT_FIRST_BODY)
        given = &problem->bodies[label - AXISCAT_FIRST_BODY].material;
    else if (label == AXISCAT_LOWER && problem->lower)
        given = problem->lower;
    if (given->kind != AXISCAT_FLUID)
        return (Medium){.kind = given->kind};
    double lossless = given->wavenumber > 0 ? given->wavenumber
                                            : 2 * M_PI * problem->frequency / given->sound_speed;
    double loss = given->attenuation / (40 * M_PI * M_LOG10E);
    return (Medium){AXISCAT_FLUID, CMPLX(lossless, lossless * loss),
                    given->density > 0 ? given->density : 1};
}
