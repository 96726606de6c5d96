#include "core/geometry/expression.h"

#include <ctype.h>
#include <math.h>
#include <muParserDLL.h>
#include <stdio.h>
#include <string.h>

/* muparser aborts on a message that overflows its buffer, and a message may quote the formula. */
enum { MAX_CHARACTERS = 1000 };

/* All parsers share that buffer, and a locale. */
static pthread_mutex_t parser_lock = PTHREAD_MUTEX_INITIALIZER;

/* What muparser would take without complaint, and misread. */
static const char *objection_to(const char *text) {
    if (!text || !*text)
        return "is empty; give an expression in s, such as sin(pi*s/2)";
    if (strlen(text) > MAX_CHARACTERS)
        return "is longer than 1000 characters; split the curve into several segments";
    for (const char *c = text; *c; c++) {
        if (!isascii(*c) || !(isprint(*c) || isspace(*c)))
            return "has a character that is not plain ASCII; write pi, * and - as such";
        if (*c == '=' && c[1] != '=' && (c == text || !strchr("<>=!", c[-1])))
            return "has an assignment; give only the right-hand side";
    }
    return NULL;
}

/* Returns how many values the text lists, or 0 with a message. */
static int parse(Expression *expression, const char *text, char *message, size_t size) {
    int values = 0;
    pthread_mutex_lock(&parser_lock);
    void *parser = expression->parser = mupCreate(muBASETYPE_FLOAT);
    mupDefineConst(parser, "pi", M_PI);
    mupDefineConst(parser, "_pi", M_PI); /* muparser's own has 13 digits */
    mupDefineVar(parser, "s", &expression->s);
    mupSetExpr(parser, text);
    bool failed = mupError(parser);
    if (!failed) {
        mupEvalMulti(parser, &values);
        failed = mupError(parser);
    }
    if (failed)
        snprintf(message, size, "%s", mupGetErrorMsg(parser));
    pthread_mutex_unlock(&parser_lock);
    return failed ? 0 : values;
}

bool expression_open(Expression *expression, const char *text, Monitor *monitor, Pointer where) {
    *expression = (Expression){0};
    const char *objection = objection_to(text);
    if (objection)
        return monitor_fault(monitor, where, "the formula %s", objection);
    char message[200] = "";
    int values = parse(expression, text, message, sizeof message);
    if (values == 0)
        return monitor_fault(monitor, where,
                             "the formula does not parse (it may use s, pi, + - * / ^ and "
                             "functions such as sin, exp and sqrt): %s",
                             message);
    if (values > 1)
        return monitor_fault(monitor, where,
                             "the formula lists several values; write decimals with a point");
    return true;
}

void expression_close(Expression *expression) {
    if (expression->parser)
        mupRelease(expression->parser);
    expression->parser = NULL;
}

double expression_value(Expression *expression, double s) {
    expression->s = s;
    return mupEval(expression->parser);
}
