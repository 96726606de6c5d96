#include <stdlib.h>

#include "api/result/script.h"
#include "api/result/warnings.h"

/* Small enough to stay in the cache between its writing and its reading. */
enum { CHUNK_BYTES = 32768 };

struct ResultStream {
    ResultSource source;
    const TextFormat *format;
    char *name;
    ResultWarnings warnings;

    OutcomeView view;
    size_t next_frequency, next_wave, next_solution;

    Script script;
    size_t text_done, listings_done, items_done;

    Buffer chunk;
    size_t chunk_done;
    bool ended, failed;
};

void script_add(Script *out, Listing items) {
    items.text_offset = out->text.size;
    buffer_append(&out->listings, &items, sizeof items);
}

ResultStream *result_stream_open(const ResultSource *source, const char *name,
                                 ResultFormat format) {
    ResultStream *stream = calloc(1, sizeof *stream);
    if (!stream)
        return NULL;
    stream->source = *source;
    stream->format = format == RESULT_CSV ? &CSV_FORMAT : &JSON_FORMAT;
    stream->name = name ? strdup(name) : NULL;
    if (name && !stream->name) {
        free(stream);
        return NULL;
    }
    return stream;
}

static bool fetch_next_outcome(ResultStream *stream) {
    if (!outcome_view_fetch(&stream->view, &stream->source, stream->next_frequency))
        return false;
    if (stream->next_frequency++ == 0)
        stream->format->open(&stream->view, stream->name, stream->source.seconds, &stream->chunk);
    result_warnings_gather(&stream->warnings, &stream->view);
    stream->next_wave = 0;
    return true;
}

static void end_result(ResultStream *stream) {
    outcome_view_close(&stream->view);
    result_warnings_finish(&stream->warnings);
    if (stream->format->close)
        stream->format->close(&stream->warnings.list, &stream->chunk);
    stream->ended = true;
}

static void start_next_solution(ResultStream *stream) {
    Script *next = &stream->script;
    buffer_truncate(&next->text, 0);
    buffer_truncate(&next->listings, 0);
    buffer_truncate(&next->row_start, 0);
    stream->text_done = stream->listings_done = 0;
    if (stream->next_wave == stream->view.wave_count) {
        if (stream->next_frequency > 0 &&
            stream->next_frequency == stream->source.frequency_count) {
            end_result(stream);
            return;
        }
        stream->failed = !fetch_next_outcome(stream);
        if (stream->failed)
            return;
    }
    stream->format->describe(&stream->view, stream->next_wave++, stream->next_solution++, next);
    stream->failed = next->text.failed || next->listings.failed || next->row_start.failed;
}

static void play_text(ResultStream *stream, size_t end) {
    buffer_append(&stream->chunk, buffer_string(&stream->script.text) + stream->text_done,
                  end - stream->text_done);
    stream->text_done = end;
}

/* Plays the script on, until a listing ends or the chunk is full. False at the script's end. */
static bool play(ResultStream *stream) {
    const Buffer *listings = &stream->script.listings;
    if (stream->listings_done == listings->size / sizeof(Listing)) {
        play_text(stream, stream->script.text.size);
        return false;
    }
    const Listing *items = (const Listing *)(const void *)listings->data + stream->listings_done;
    play_text(stream, items->text_offset);
    Buffer *chunk = &stream->chunk;
    while (stream->items_done < items->count && chunk->size < CHUNK_BYTES && !chunk->failed)
        items->write_item(items, stream->items_done++, chunk);
    if (stream->items_done == items->count) {
        stream->listings_done++;
        stream->items_done = 0;
    }
    return true;
}

static void refill(ResultStream *stream) {
    buffer_truncate(&stream->chunk, 0);
    stream->chunk_done = 0;
    while (stream->chunk.size < CHUNK_BYTES && !stream->ended && !stream->failed) {
        if (!play(stream))
            start_next_solution(stream);
        stream->failed |= stream->chunk.failed;
    }
}

ssize_t result_stream_read(ResultStream *stream, char *bytes, size_t size) {
    size_t filled = 0;
    while (filled < size) {
        if (stream->chunk_done == stream->chunk.size)
            refill(stream);
        if (stream->failed)
            return -1;
        size_t count = stream->chunk.size - stream->chunk_done;
        if (count == 0)
            break;
        count = count < size - filled ? count : size - filled;
        memcpy(bytes + filled, stream->chunk.data + stream->chunk_done, count);
        stream->chunk_done += count;
        filled += count;
    }
    return (ssize_t)filled;
}

void result_stream_close(ResultStream *stream) {
    if (!stream)
        return;
    outcome_view_close(&stream->view);
    buffer_free(&stream->warnings.list);
    buffer_free(&stream->script.text);
    buffer_free(&stream->script.listings);
    buffer_free(&stream->script.row_start);
    buffer_free(&stream->chunk);
    free(stream->name);
    free(stream);
}
