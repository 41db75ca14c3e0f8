/* How each kind of name is shown. */
#ifndef ISERE_WORKBENCH_LSP_KINDS_H
#define ISERE_WORKBENCH_LSP_KINDS_H

#include "lib/asm/index.h"

typedef struct KindInfo {
    const char *noun;
    int in_outline;    /* the protocol's SymbolKind; 0 if it is left out */
    int in_completion; /* its CompletionItemKind */
    bool is_operation;
} KindInfo;

const KindInfo *kinds_info(IndexKind kind);

/* To an editor a label of data is a variable. */
const KindInfo *kinds_shown_as(const IndexName *name);

/* Whether anything defines it, or the language has it. */
bool kinds_is_known(const IndexName *name);

/* As its definition has it, without its mark. */
Span kinds_spelling(const IndexName *name);

#endif
