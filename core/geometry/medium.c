#include "core/geometry/medium.h"

Medium medium_of(const axiscat_problem *problem, int label) {
    const axiscat_medium *given = &problem->upper;
    if (label >= AXISCAT_FIRST_BODY)
        given = &problem->bodies[label - AXISCAT_FIRST_BODY].material;
    else if (label == AXISCAT_LOWER && problem->lower)
        given = problem->lower;
    if (given->kind != AXISCAT_FLUID)
        return (Medium){.kind = given->kind};
    long double lossless = given->wavenumber > 0
                               ? given->wavenumber
                               : 2 * M_PIl * problem->frequency / given->sound_speed;
    long double complex wavenumber =
        lossless * (1 + I * (given->attenuation / (40 * M_PIl * M_LOG10El)));
    return (Medium){AXISCAT_FLUID, (Complex)wavenumber, given->density > 0 ? given->density : 1,
                    wavenumber};
}
