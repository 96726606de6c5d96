#include "core/waves/plane_wave.h"

#include "core/math/bessel.h"

/* The vertical wavenumber across the interface: the root that travels or decays away from it.
 * Where the wave comes from the lossier medium no root does both, and this is the one that goes
 * over into the lossless answer. */
static Complex transmitted_kz(const Medium *far, const Medium *home, double polar_deg) {
    long double complex k_far = far->fine_wavenumber, k_home = home->fine_wavenumber;
    long double complex kz_home = k_home * sinl((90.0L - polar_deg) * (M_PIl / 180));
    Complex kz = csqrt((Complex)((k_far - k_home) * (k_far + k_home) + kz_home * kz_home));
    return creal(kz) + cimag(kz) < 0 ? -kz : kz;
}

PlaneWave plane_wave(const Medium media[2], double polar_deg) {
    Complex direction = turn_deg(polar_deg);
    int home = polar_deg > 90 ? AXISCAT_LOWER : AXISCAT_UPPER, far = 1 - home;
    PlaneWave wave = {.home = home, .kappa = media[home].wavenumber * cimag(direction)};
    wave.kz[home] = media[home].wavenumber * fabs(creal(direction));

    Complex reflection = media[far].kind == AXISCAT_RIGID ? 1 : -1, transmission = 0;
    if (medium_is_fluid(&media[far])) {
        /* With equal wavenumbers kz cancels, also at grazing where it is zero. */
        bool matched = media[far].wavenumber == media[home].wavenumber;
        wave.kz[far] =
            matched ? wave.kz[home] : transmitted_kz(&media[far], &media[home], polar_deg);
        Complex a = (matched ? 1 : wave.kz[home]) / media[home].density;
        Complex b = (matched ? 1 : wave.kz[far]) / media[far].density;
        reflection = (a - b) / (a + b);
        transmission = a == b ? 1 : 2 * a / (a + b);
    }
    Complex *onward = home == AXISCAT_UPPER ? wave.down : wave.up;
    Complex *backward = home == AXISCAT_UPPER ? wave.up : wave.down;
    onward[home] = 1;
    onward[far] = transmission;
    backward[home] = reflection;
    return wave;
}

Trace plane_wave_profile(const PlaneWave *wave, int half_space, double z) {
    Complex ikz = times_i(wave->kz[half_space]);
    Complex down = wave->down[half_space], up = wave->up[half_space];
    if (down != 0)
        down *= cexp(-ikz * z);
    if (up != 0)
        up *= cexp(ikz * z);
    return (Trace){up + down, ikz * (up - down)};
}

void plane_wave_rings(const PlaneWave *wave, double rho, Batch batch, Complex *rings) {
    int skip = batch.first == 0; /* mode -1 equals mode 1 */
    bessel_j(wave->kappa * rho, batch.first - 1 + skip, batch.count + 2 - skip, rings + skip);
    static const Complex powers[] = {1, -I, -1, I};
    for (int i = skip; i < batch.count + 2; i++)
        rings[i] *= powers[(batch.first - 1 + i) % 4];
    if (skip)
        rings[0] = rings[2];
}
