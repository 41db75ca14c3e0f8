/* A machine's registers, memories, lines and symbols, as variables. They are the same in all its
 * frames. */
#ifndef ISERE_WORKBENCH_DAP_VARIABLES_H
#define ISERE_WORKBENCH_DAP_VARIABLES_H

#include "workbench/dap/session.h"

Handler variables_scopes;
Handler variables_list;
Handler variables_set;
Handler variables_set_expression;
Handler variables_describe_data;

#endif
