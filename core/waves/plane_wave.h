/* The field of a unit plane wave on the flat interface, each half-space's part continued by its
 * formula to any z: profile(z) exp(-i kappa rho cos(azimuth - A)). */
#ifndef AXISCAT_WAVES_PLANE_WAVE_H
#define AXISCAT_WAVES_PLANE_WAVE_H

#include "core/geometry/medium.h"
#include "core/kernel/ring_rule.h"

/* By half-space, profile(z) = down exp(-i kz z) + up exp(i kz z). */
typedef struct {
    Complex kappa;
    Complex kz[2], down[2], up[2];
    int home; /* the half-space that it comes from */
} PlaneWave;

/* A function and its derivative along the normal. */
typedef struct {
    Complex value, slope;
} Trace;

/* `media` holds the upper medium and the lower. */
PlaneWave plane_wave(const Medium media[2], double polar_deg);

/* With the derivative in z. */
Trace plane_wave_profile(const PlaneWave *wave, int half_space, double z);

/* The modes of exp(-i kappa rho cos t) are (-i)^m J_m(kappa rho). This gives them from
 * batch.first - 1 to one past the batch: batch.count + 2 values. */
void plane_wave_rings(const PlaneWave *wave, double rho, Batch batch, Complex *rings);

/* Mode batch.first + i of the field, from the profile and from `rings` + i. */
static inline Trace plane_wave_mode(const PlaneWave *wave, Trace profile, const Complex *rings,
                                    Complex normal) {
    Complex radial = -0.5 * times_i(wave->kappa * (rings[0] + rings[2]));
    return (Trace){profile.value * rings[1], creal(normal) * profile.value * radial +
                                                 cimag(normal) * profile.slope * rings[1]};
}

#endif
