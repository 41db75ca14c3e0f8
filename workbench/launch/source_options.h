/* What the assemblers are to be told about one source: by its project, and by the user. It lives in
 * the job's arena. */
#ifndef ISERE_WORKBENCH_LAUNCH_SOURCE_OPTIONS_H
#define ISERE_WORKBENCH_LAUNCH_SOURCE_OPTIONS_H

#include "asm360/asm360.h"
#include "asmpdp8/asmpdp8.h"

typedef enum SourceLanguage {
    LANGUAGE_UNKNOWN,
    LANGUAGE_S360,
    LANGUAGE_PAL,
    LANGUAGE_ASSPDP,
    LANGUAGE_OF_TARGET, /* any that a description gives */
    LANGUAGE_GAGE,      /* that of descriptions */
} SourceLanguage;

/* Zeroed, there are none. Paths are whole, if the job knows its folder. */
typedef struct SourceOptions {
    const char *file; /* the project's, or NULL */
    SourceLanguage language;
    Paths libraries;
    Paths definitions;
    VECTOR(Place) definition_places; /* of the first of those, which are the project's */
    const char *system_parameter;
    const char *target;
    Asmpdp8Options pdp8;
    Paths program; /* the files of the one that has this source; none if no program has it */
    Paths sources; /* those of all programs */
} SourceOptions;

/* That of its language; unknown if it has none. */
Architecture source_options_architecture(const SourceOptions *settings);

/* The given libraries come first. The given definitions, &SYSPARM and target replace the others. */
void source_options_overrule(Arena *arena, SourceOptions *settings, const SourceOptions *given);

/* They include the run-time library. Fails on a definition that asm360 cannot take. */
bool source_options_for_s360(const Job *job, const SourceOptions *settings, Asm360Options *options);

#endif
