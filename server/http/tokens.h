/* The tokens file: a line `name token` for each user, who may have several. Only digests are kept,
 * and no message quotes a line. */
#ifndef SERVER_HTTP_TOKENS_H
#define SERVER_HTTP_TOKENS_H

#include "server/record.h"

typedef struct token_list token_list;

/* Logs why it failed. `path` must outlive the list. */
token_list *tokens_open(const char *path);

/* Reads the file again. If it is wrong now, logs why and keeps the tokens that it had. */
void tokens_reload(token_list *tokens);

/* Its time tells nothing of how nearly a token matched, or whose. */
bool tokens_find(token_list *tokens, const char *token, char user[USER_NAME_SIZE]);

/* Takes NULL. */
void tokens_close(token_list *tokens);

#endif
