#include "clients/c/console.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "api/buffer.h"

enum { BAR_CELLS = 24, USUAL_COLUMNS = 80 };

static bool bar_is_drawn;

static void print_harmless(FILE *stream, const char *text, size_t most_bytes) {
    const unsigned char *bytes = (const unsigned char *)text;
    for (size_t i = 0; i < most_bytes && bytes[i]; i++) {
        bool c1_control = bytes[i] == 0xC2 && bytes[i + 1] >= 0x80 && bytes[i + 1] <= 0x9F;
        bool control = c1_control || bytes[i] < ' ' || bytes[i] == 0x7F;
        fputc(control ? ' ' : bytes[i], stream);
        i += c1_control;
    }
}

__attribute__((format(printf, 3, 0))) static void
vprint_line(FILE *stream, const char *prefix, const char *format, va_list arguments) {
    Buffer line = {0};
    buffer_text(&line, prefix);
    buffer_vprintf(&line, format, arguments);
    while (line.size > 0 && line.data[line.size - 1] == ' ')
        buffer_truncate(&line, line.size - 1);

    progress_wipe();
    if (stream != stdout)
        fflush(stdout); /* keeps the order when both go to one log */
    print_harmless(stream, buffer_string(&line), line.size);
    fputc('\n', stream);
    buffer_free(&line);
}

void print_line(FILE *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprint_line(stream, "", format, arguments);
    va_end(arguments);
}

ExitCode complain(ExitCode code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprint_line(stderr, "axiscat: ", format, arguments);
    va_end(arguments);
    return code;
}

static int terminal_columns(void) {
    struct winsize size;
    bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known ? size.ws_col : USUAL_COLUMNS;
}

void progress_draw(double fraction, const char *label) {
    const char *terminal = getenv("TERM");
    if (!isatty(STDERR_FILENO) || (terminal && strcmp(terminal, "dumb") == 0))
        return;

    char cells[BAR_CELLS + 1] = {0};
    for (int i = 0; i < BAR_CELLS; i++)
        cells[i] = i + 1 <= fraction * BAR_CELLS ? '#' : '.';
    Buffer line = {0};
    buffer_printf(&line, "[%s] %3.0f%%  %s", cells, 100 * fraction, label);

    fputs("\r", stderr);
    print_harmless(stderr, buffer_string(&line), terminal_columns() - 1);
    fputs("\033[K", stderr);
    buffer_free(&line);
    bar_is_drawn = true;
}

void progress_wipe(void) {
    if (bar_is_drawn)
        fputs("\r\033[K", stderr);
    bar_is_drawn = false;
}
