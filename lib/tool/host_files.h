/* The host's file system, as the table that the library reads. */
#ifndef ISERE_TOOL_HOST_FILES_H
#define ISERE_TOOL_HOST_FILES_H

#include "lib/base/file_table.h"

extern const FileTable host_files;

#endif
