#include "core/alpert/split.h"

#include "core/alpert/legendre.h"
#include "core/kernel/fft.h"
#include "core/math/spectrum.h"

#include <cblas.h>

/* Rings are close when the singularity in the azimuth is nearer than this to the real line. */
static const double CLOSE_WIDTH = 0.04;

/* Up to this Im q, H itself keeps ten digits. */
static const double TOLERABLE_GROWTH = 12;

static const double ROUNDING_DEPTH = 34;

/* The functions of one medium that are transformed. */
enum { H1, H3, SINGLE_REST, DIPOLE_REST, PER_MEDIUM, PER_POINT = 2 * PER_MEDIUM };

/* The width is twice the real part of asinh(sqrt(y)). */
bool span_is_close(const Span *span) {
    Complex y = span_square(span) / (4 * span->target_rho * span->rho);
    return 2 * (modulus(y) + creal(y)) < CLOSE_WIDTH * CLOSE_WIDTH;
}

/* `widest` is q across the ring. With little loss beside its size, T(q) outgrows even H. */
static bool substitutes(SplitSettings settings, Complex widest) {
    if (settings.substitution != CH_WHERE_NEEDED)
        return settings.substitution == CH_EVERYWHERE;
    double growth = cimag(widest);
    return growth > TOLERABLE_GROWTH &&
           growth > settings.taylor_order * log(2 * modulus(widest) / growth);
}

/* The modes of H are Bessel functions of twice their order. What cH leaves out is |t|^L or
 * smoother, with modes of about (|q| / n)^(L + 1) / (L + 1). */
static double points_for(SplitSettings settings, Complex widest, bool by_taylor, int top_mode,
                         double depth) {
    double smooth = 2 + spectrum_reach(modulus(widest), INFINITY, ROUNDING_DEPTH) / 2;
    if (!by_taylor)
        return smooth;
    double order = settings.taylor_order + 1;
    double reach = modulus(widest) * exp((depth - log(order)) / order);
    return larger(smooth, smaller(smaller(reach, (reach + top_mode) / 2), settings.most_points));
}

/* As in ring_rule.c: the midpoints of half a turn, in the order that makes an FFT a cosine
 * transform. */
static bool lay_grid(Splitter *splitter, int points) {
    if (points == splitter->points)
        return true;
    splitter->points = 0;
    splitter->shift = scratch_reserve(&splitter->grid_room, 2 * (size_t)points * sizeof(Complex));
    if (!splitter->shift)
        return false;
    splitter->plan = fft_plan(points, PER_POINT);
    if (!splitter->plan)
        return monitor_fail(splitter->room.arena.monitor, AXISCAT_NO_MEMORY,
                            "no memory to plan an FFT of the kernel split");
    splitter->sine2 = (double *)(splitter->shift + points);
    for (int j = 0; j < points; j++) {
        double sine = sin(M_PI * (j + 0.25) / points);
        splitter->sine2[j] = sine * sine;
        splitter->shift[j] = cexp(CMPLX(0, -M_PI * j / (2 * points))) / (2 * points);
    }
    splitter->points = points;
    return true;
}

/* With w = -2iq, H1 exp(-iq) = (1 + e^w) / 2, and H3 exp(-iq) is that plus w (1 - e^w) / 4. */
static void substitute(Complex q, Complex wave, int order, Complex *sample) {
    Complex w = -2 * times_i(q), term = w, first = 1 + w / 2, third = first;
    for (int n = 2; n <= order; n++) {
        term *= w * (1.0 / n);
        first += 0.5 * term;
        third += (0.5 - 0.25 * n) * term;
    }
    sample[H1] = wave * first;
    sample[H3] = wave * third;
}

/* A negative order stands for H itself. */
static void sample_medium(Complex q, int order, Complex single, Complex dipole, Complex *sample) {
    double size = cimag(q) == 0 ? 1 : exp(-cimag(q));
    Complex turn = CMPLX(cos(creal(q)), sin(creal(q))), wave = size * turn;
    if (order >= 0) {
        substitute(q, wave, order, sample);
    } else {
        Complex returning = conj(turn) * (1 / size);
        sample[H1] = 0.5 * (wave + returning);
        sample[H3] = sample[H1] - 0.5 * times_i(q) * (wave - returning);
    }
    sample[SINGLE_REST] = single * (wave - sample[H1]);
    sample[DIPOLE_REST] = dipole * (wave - times_i(q) * wave - sample[H3]);
}

/* The FFT is planned for two media, so a single one is taken twice. */
static void sample_turn(const Splitter *splitter, const Span *span, const RingOutput *media,
                        const int orders[2], Complex *samples) {
    Complex square = span_square(span), swing = 4 * span->target_rho * span->rho;
    Complex lift = span_lift(span), sway = 2 * creal(span->normal) * span->target_rho;
    for (int j = 0; j < splitter->points; j++, samples += PER_POINT) {
        Complex r = principal_root(square + swing * splitter->sine2[j]);
        Complex inverse = conj(r) * (1 / dot(r, r)), single = inverse * (1 / (4 * M_PI));
        Complex dipole = -(lift + sway * splitter->sine2[j]) * single * inverse * inverse;
        for (int medium = 0; medium < 2; medium++)
            sample_medium(media->wavenumber[medium % media->count] * r, orders[medium], single,
                          dipole, samples + medium * PER_MEDIUM);
    }
}

/* The mean of a function times cos(n t). */
static Complex coefficient(const Splitter *splitter, const Complex *spectrum, int n) {
    if (n >= splitter->points)
        return 0;
    return splitter->shift[n] * spectrum[n * PER_POINT] +
           conj(splitter->shift[n]) * spectrum[(n ? splitter->points - n : 0) * PER_POINT];
}

/* One layer of one medium. `modes` are those of the static kernel, from 1 - points on. */
static void convolve(const Splitter *splitter, const Complex *spectrum, const Complex *modes,
                     Complex weight, Batch batch, Complex *factor, double *out, size_t stride) {
    int reach = splitter->points - 1;
    for (int n = 0; n <= reach; n++)
        factor[reach + n] = factor[reach - n] = coefficient(splitter, spectrum, n);
    for (int m = batch.first; m < batch.first + batch.count; m++, out += ROWS_PER_MODE * stride) {
        Complex sum;
        cblas_zdotu_sub(2 * reach + 1, factor, 1, modes + m, 1, &sum);
        sum = weight * (sum + 2 * M_PI * coefficient(splitter, spectrum + SINGLE_REST - H1, m));
        out[0] = creal(sum);
        out[stride] = cimag(sum);
    }
}

static size_t room_for(int points, int mode_count) {
    return ((2 * PER_POINT + 6) * (size_t)points + 2 * (size_t)mode_count) * sizeof(Complex);
}

static int grid_size(double points) {
    return fft_size((int)smaller(ceil(points), FFT_MAX_SIZE));
}

bool split_modes(Splitter *splitter, const Span *span, Complex weight, Batch batch, double depth,
                 const RingOutput *output) {
    SplitSettings settings = splitter->settings;
    Complex across = principal_root(span_square(span) + 4 * span->target_rho * span->rho);
    int end = batch.first + batch.count, orders[2] = {-1, -1};
    double needed = 0;
    for (int medium = 0; medium < 2; medium++) {
        Complex widest = output->wavenumber[medium % output->count] * across;
        if (substitutes(settings, widest))
            orders[medium] = settings.taylor_order;
        needed = larger(needed, points_for(settings, widest, orders[medium] >= 0, end, depth));
    }
    int points = grid_size(needed), reach = points - 1;
    Complex *samples = scratch_reserve(&splitter->room, room_for(points, end));
    if (!samples || !lay_grid(splitter, points))
        return false;
    Complex *spectrum = samples + PER_POINT * points, *factor = spectrum + PER_POINT * points;
    Complex *single = factor + 2 * points, *dipole = single + 2 * points + end;

    sample_turn(splitter, span, output, orders, samples);
    fftw_execute_dft(splitter->plan, samples, spectrum);
    static_modes(span, reach + end, single + reach, dipole + reach);
    for (int n = 1; n <= reach; n++) {
        single[reach - n] = single[reach + n];
        dipole[reach - n] = dipole[reach + n];
    }
    for (int medium = 0; medium < output->count; medium++, spectrum += PER_MEDIUM) {
        size_t stride = output->stride;
        convolve(splitter, spectrum + H1, single, weight, batch, factor,
                 output->values[medium] + SINGLE_RE * stride, stride);
        convolve(splitter, spectrum + H3, dipole, weight, batch, factor,
                 output->values[medium] + DOUBLE_RE * stride, stride);
    }
    return true;
}

/* Both scratches keep as much again in reserve. */
double split_bytes(SplitSettings settings, double band, int mode_count) {
    int points = grid_size(larger(settings.most_points, points_for(settings, 2 * band, 0, 0, 0)));
    return 2 * ((double)room_for(points, mode_count) + 2.0 * points * sizeof(Complex));
}
