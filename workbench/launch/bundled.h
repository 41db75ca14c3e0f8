/* The suite's examples and systems, from any folder: a table of files in which a path under
 * examples/ or systems/ that is not there leads into the data folder. */
#ifndef ISERE_WORKBENCH_LAUNCH_BUNDLED_H
#define ISERE_WORKBENCH_LAUNCH_BUNDLED_H

#include "lib/text/job.h"

/* It lies over the job's table, and lives in its arena. The job must outlast it. */
const FileTable *bundled_table(const Job *job);

/* Where that table finds the file. */
const char *bundled_path(const Job *job, const char *path);

#endif
