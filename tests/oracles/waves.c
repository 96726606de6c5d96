#include "tests/oracles/waves.h"

#include <math.h>

fluid fluid_of(const axiscat_problem *problem, const axiscat_medium *medium) {
    long double lossless = medium->wavenumber > 0
                               ? medium->wavenumber
                               : 2 * M_PIl * problem->frequency / medium->sound_speed;
    long double loss = medium->attenuation / (40 * M_PIl * M_LOG10El);
    return (fluid){lossless * (1 + I * loss), medium->density > 0 ? medium->density : 1};
}

const axiscat_medium *medium_of_region(const axiscat_problem *problem, int region) {
    if (region >= AXISCAT_FIRST_BODY)
        return &problem->bodies[region - AXISCAT_FIRST_BODY].material;
    return region == AXISCAT_LOWER && problem->lower ? problem->lower : &problem->upper;
}

bearing arrival_of(const axiscat_wave *wave) {
    return (bearing){wave->polar_deg, wave->azimuth_deg};
}

void unit_vector(bearing toward, long double vector[3]) {
    long double polar = toward.polar_deg * M_PIl / 180, azimuth = toward.azimuth_deg * M_PIl / 180;
    vector[0] = sinl(polar) * cosl(azimuth);
    vector[1] = sinl(polar) * sinl(azimuth);
    vector[2] = cosl(polar);
}

wide_complex decaying_root(wide_complex square) {
    wide_complex root = csqrtl(square);
    return cimagl(root) < 0 ? -root : root;
}

wide_complex free_field(wide_complex wavenumber, const axiscat_wave *wave, const double point[3]) {
    if (wave->kind == AXISCAT_PLANE_WAVE) {
        long double d[3];
        unit_vector(arrival_of(wave), d);
        return cexpl(-I * wavenumber * (d[0] * point[0] + d[1] * point[1] + d[2] * point[2]));
    }
    long double distance = 0;
    for (int axis = 0; axis < 3; axis++)
        distance = hypotl(distance, (long double)point[axis] - wave->position[axis]);
    return distance > 0 ? cexpl(I * wavenumber * distance) / (4 * M_PIl * distance) : NAN;
}

wide_complex fresnel_field(const axiscat_problem *problem, const axiscat_wave *wave, int side,
                           const double point[3]) {
    bool from_below = wave->polar_deg > 90;
    int home_side = from_below ? AXISCAT_LOWER : AXISCAT_UPPER;
    const axiscat_medium *beyond = from_below ? &problem->upper : problem->lower;
    fluid home = fluid_of(problem, medium_of_region(problem, home_side));

    long double d[3];
    unit_vector(arrival_of(wave), d);
    long double height = from_below ? -point[2] : point[2];
    wide_complex along = cexpl(-I * home.wavenumber * (d[0] * point[0] + d[1] * point[1]));
    wide_complex vertical = home.wavenumber * fabsl(d[2]);

    wide_complex reflection = beyond->kind == AXISCAT_RIGID ? 1 : -1;
    if (beyond->kind == AXISCAT_FLUID) {
        fluid other = fluid_of(problem, beyond);
        wide_complex refracted = decaying_root((other.wavenumber - home.wavenumber) *
                                                   (other.wavenumber + home.wavenumber) +
                                               vertical * vertical);
        wide_complex a = vertical / home.density, b = refracted / other.density;
        reflection = (a - b) / (a + b);
        if (side != home_side)
            return along * (1 + reflection) * cexpl(-I * refracted * height);
    }
    return along * (cexpl(-I * vertical * height) + reflection * cexpl(I * vertical * height));
}
