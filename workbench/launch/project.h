/* The project file, isere.project: what the assemblers are to be told about the sources in its
 * folder and below. docs/isere.md has its format. What is read lives in the job's arena. */
#ifndef ISERE_WORKBENCH_LAUNCH_PROJECT_H
#define ISERE_WORKBENCH_LAUNCH_PROJECT_H

#include "workbench/launch/source_options.h"

#define PROJECT_FILE_NAME "isere.project"

/* By the name that both the project file and an editor give it; unknown for any other. */
SourceLanguage project_language_named(const char *name);

/* By the nearest project file in the source's folder or above. It fails if that has errors, and
 * then gives what the good lines say. */
bool project_settings(const Job *job, const char *source, SourceOptions *settings);

/* Reports all that is wrong with a project file, whichever sources it concerns. */
void project_check(const Job *job, const char *file);

#endif
