#include "core/panels/batch.h"

#include "core/base/parallel.h"
#include "core/panels/outputs.h"

/* Rings go to the threads in runs, since each is only a few microseconds of work. */
enum { RINGS_PER_ITEM = 8 };

typedef struct {
    Workshop *workshop;
    Traces traces;
    System *systems;
    Answer *answer;
} Job;

bool workshop_open(Workshop *workshop, const Task *task) {
    Monitor *monitor = task->monitor;
    *workshop =
        (Workshop){.task = task, .rules.arena.monitor = monitor, .room.arena.monitor = monitor};
    workshop->hands = ARENA_NEW(task->arena, Hand, monitor->options.threads);
    for (int i = 0; workshop->hands && i < monitor->options.threads; i++)
        workshop->hands[i] = (Hand){.row.rings = ring_workspace(&workshop->rules),
                                    .row_room.arena.monitor = monitor,
                                    .solve_room.arena.monitor = monitor};
    return workshop->hands && anchors_place(task, &workshop->anchors);
}

void workshop_close(Workshop *workshop) {
    for (int i = 0; workshop->hands && i < workshop->task->monitor->options.threads; i++) {
        arena_release(&workshop->hands[i].row.rings.scratch.arena);
        arena_release(&workshop->hands[i].row_room.arena);
        arena_release(&workshop->hands[i].solve_room.arena);
    }
    arena_release(&workshop->rules.arena);
    arena_release(&workshop->room.arena);
}

size_t batch_bytes_for(const Workshop *workshop, const Mesh *mesh, int mode) {
    const Task *task = workshop->task;
    return sizeof(System) + 64 + sizeof(double) * traces_per_mode(task, mesh) +
           system_bytes(mesh, system_shape(mesh, mode, NULL), workshop->anchors.count,
                        task->wave_count);
}

static bool lay_out(Job *job) {
    Workshop *workshop = job->workshop;
    Traces *traces = &job->traces;
    const Mesh *mesh = traces->mesh;
    Batch batch = traces->batch;
    size_t bytes = 0, count = (size_t)batch.count;
    for (int i = 0; i < batch.count; i++)
        bytes += batch_bytes_for(workshop, mesh, batch.first + i);
    char *room = scratch_reserve(&workshop->room, bytes);
    if (!room)
        return false;
    job->systems = (System *)room;
    room += (count * sizeof(System) + 63) / 64 * 64;
    traces->values = (double *)room;
    room += count * sizeof(double) * traces_per_mode(traces->task, mesh);
    for (int i = 0; i < batch.count; i++) {
        system_open(&job->systems[i], traces, i, workshop->anchors.count, room);
        room += system_bytes(mesh, job->systems[i].shape, workshop->anchors.count,
                             traces->task->wave_count);
    }
    ring_rules_reset(&workshop->rules, batch);
    for (int i = 0; i < traces->task->monitor->options.threads; i++) {
        double *row_room = scratch_reserve(&workshop->hands[i].row_room, row_bytes(mesh, batch));
        if (!row_room)
            return false;
        row_open(&workshop->hands[i].row, mesh, batch, row_room);
    }
    return true;
}

static void prescribe_wave(void *context, size_t wave, int thread) {
    Job *job = context;
    traces_prescribe(&job->traces, (int)wave, &job->workshop->hands[thread].row);
}

static void assemble_node(const Job *job, const Node *node, Row *row) {
    const Traces *traces = &job->traces;
    if (node->panel < 0 || traces->mesh->panels[node->panel].last_mode < traces->batch.first)
        return;
    Target target = target_at_node(traces->mesh, node);
    row_integrate(row, &target);
    for (int mode = 0; mode < traces->batch.count; mode++)
        system_fill_node(&job->systems[mode], traces, row, &target);
}

static void assemble_anchor(const Job *job, int index, Row *row) {
    const Anchor *anchor = &job->workshop->anchors.items[index];
    row_integrate(row,
                  &(Target){{anchor->point, 0}, .regions = {anchor->region}, .region_count = 1});
    for (int mode = 0; mode < job->traces.batch.count; mode++)
        system_fill_anchor(&job->systems[mode], &job->traces, row, anchor->region, index);
}

static void assemble(void *context, size_t item, int thread) {
    const Job *job = context;
    const Mesh *mesh = job->traces.mesh;
    Row *row = &job->workshop->hands[thread].row;
    if (item < (size_t)mesh->columns)
        assemble_node(job, &mesh->nodes[item], row);
    else
        assemble_anchor(job, (int)item - mesh->columns, row);
}

static void solve_mode(void *context, size_t mode, int thread) {
    Job *job = context;
    system_solve(&job->systems[mode], &job->traces, &job->workshop->hands[thread].solve_room);
}

static size_t ring_items(const Task *task) {
    return (task->rings.count + RINGS_PER_ITEM - 1) / RINGS_PER_ITEM;
}

static void evaluate(void *context, size_t item, int thread) {
    Job *job = context;
    const Task *task = job->traces.task;
    Row *row = &job->workshop->hands[thread].row;
    size_t directions = (size_t)task->direction_count;
    if (item < ring_items(task)) {
        for (size_t i = item * RINGS_PER_ITEM;
             i < (item + 1) * RINGS_PER_ITEM && i < task->rings.count; i++)
            output_ring(&job->traces, &task->rings.items[i], row, job->answer);
    } else if ((item -= ring_items(task)) < directions) {
        output_direction(&job->traces, (int)item, row, job->answer);
    } else {
        output_backscatter(&job->traces, (int)(item - directions), row, job->answer);
    }
}

bool batch_solve(Workshop *workshop, const Mesh *mesh, Batch batch, double share, Answer *answer) {
    const Task *task = workshop->task;
    Monitor *monitor = task->monitor;
    Job job = {workshop, {task, mesh, batch, NULL}, .answer = answer};
    size_t waves = (size_t)task->wave_count,
           targets = (size_t)mesh->columns + (size_t)workshop->anchors.count;
    size_t outputs = ring_items(task) + (size_t)task->direction_count +
                     (task->problem->outputs.backscatter ? waves : 0);
    /* A ring costs about as much as a node's row, and the LU about as much as all the rows. */
    double for_outputs =
        share * (double)task->rings.count / (double)(task->rings.count + 6 * targets);
    double half = (share - for_outputs) / 2;
    return lay_out(&job) && answer_begin_batch(answer, batch) &&
           parallel_for(monitor, (Stage){"kernels", PHASE_KERNELS, 0}, waves, prescribe_wave,
                        &job) &&
           parallel_for(monitor, (Stage){"kernels", PHASE_KERNELS, half}, targets, assemble,
                        &job) &&
           parallel_for(monitor, (Stage){"factorising", PHASE_LU, half}, (size_t)batch.count,
                        solve_mode, &job) &&
           parallel_for(monitor, (Stage){"outputs", PHASE_OUTPUTS, for_outputs}, outputs, evaluate,
                        &job);
}
