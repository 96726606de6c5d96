#include "core/waves/wave.h"

Wave wave_from(const axiscat_wave *given, const Medium media[2]) {
    if (given->kind == AXISCAT_PLANE_WAVE)
        return (Wave){.is_plane = true,
                      .heading = turn_deg(given->azimuth_deg),
                      .plane = plane_wave(media, given->polar_deg)};
    Complex across = CMPLX(given->position[0], given->position[1]);
    double rho = modulus(across);
    return (Wave){.heading = rho > 0 ? across / rho : 1,
                  .position = given->position,
                  .ring = CMPLX(rho, given->position[2])};
}

Complex wave_reference(const Wave *wave, const Scene *scene, int place, const double point[3]) {
    if (wave->is_plane) {
        double ahead = dot(wave->heading, CMPLX(point[0], point[1]));
        return plane_wave_profile(&wave->plane, place, point[2]).value *
               cexp(-times_i(wave->plane.kappa) * ahead);
    }
    const double *source = wave->position;
    double distance =
        hypot(hypot(point[0] - source[0], point[1] - source[1]), point[2] - source[2]);
    /* A grid that was meant to pass through the source misses it by rounding. */
    if (distance <= 1e-14 * (modulus(wave->ring) + scene->rim))
        return CMPLX(NAN, NAN);
    return cexp(times_i(scene->media[place].wavenumber) * distance) / (4 * M_PI * distance);
}
