#include "core/panels/last_mode.h"

#include "core/kernel/ring.h"
#include "core/math/spectrum.h"

static double greatest_radius(const Panel *panel) {
    Complex start = panel->end[0].high, end = panel->end[1].high;
    if (panel->stretched)
        return modulus(end);
    double bulge = 0.15 * panel->turning * panel->speed;
    return larger(larger(creal(start), creal(end)), creal(start + panel->middle)) + bulge;
}

/* With a margin, since the point is only near the one that the source drives hardest. */
static double reach_between(Complex source, Complex point, double k, double depth) {
    RingPair pair = ring_pair(source, point);
    return spectrum_reach(k * pair.slope, 0.9 * pair.width, depth);
}

static double reach_of_source(const Panel *panel, Complex source, double k, double depth) {
    if (panel->stretched)
        return reach_between(source, creal(panel->end[0].high), k, depth);
    Complex foot = panel_spot(panel, panel_foot(panel, (Spot){source, 0})).high;
    return larger(reach_between(source, foot, k, depth),
                  larger(reach_between(source, panel->end[0].high, k, depth),
                         reach_between(source, panel->end[1].high, k, depth)));
}

int panel_last_mode(const Task *task, const Panel *panel, double depth) {
    double k = scene_top_wavenumber(&task->scene);
    double last = spectrum_reach(k * greatest_radius(panel), INFINITY, depth);
    for (int i = 0; i < task->wave_count; i++)
        if (creal(task->waves[i].ring) > 0)
            last = larger(last, reach_of_source(panel, task->waves[i].ring, k, depth));
    return (int)smaller(last, 1e8) + 1;
}
