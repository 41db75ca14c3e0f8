/* The Debug Adapter Protocol over the debugger. This is the folder's whole interface.
 *
 * It touches no host, and no call waits. The front end feeds it the editor's bytes, and drives it:
 *
 *     while (!adapter_is_over(adapter)) {
 *         const AdapterRest rest = adapter_proceed(adapter);
 *         ... send adapter_output, wait up to rest.patience for input, adapter_receive it ...
 *     }
 *
 * Each machine is a thread, and they all stop and go together. */
#ifndef ISERE_WORKBENCH_DAP_ADAPTER_H
#define ISERE_WORKBENCH_DAP_ADAPTER_H

#include "sim/debug/debugger.h"
#include "workbench/launch/launch.h"

typedef struct Adapter Adapter;

/* A room that has been launched. It is the host's, from `open` to `close`. */
typedef struct Debuggee {
    Launch launch;  /* which stops at the entry point */
    Paths commands; /* of -e */
    Debugger *debugger;
} Debuggee;

typedef struct AdapterHost {
    void *owner;

    /* Does with the words what `isere debug` does, up to an empty debugger, in that folder unless
     * it is NULL. Messages are to go to adapter_report, and the room's text to adapter_print. */
    bool (*open)(void *owner, const char *folder, const Paths *words, Debuggee *debuggee);

    /* Finishes the debugger, and frees all. */
    void (*close)(void *owner);

    /* While a room is open, which it leaves as it is: whether `open` would do well. Only if not
     * does it report. It may be NULL. */
    bool (*rehearse)(void *owner, const char *folder, const Paths *words);
} AdapterHost;

/* It lives in the arena, and holds JSON values until adapter_finish. */
Adapter *adapter_make(Arena *arena, const AdapterHost *host);

/* Ends the run, if there is one, and has the room's files written. */
void adapter_finish(Adapter *adapter);

/* This only queues the requests, so it may be called from within a replay. */
void adapter_receive(Adapter *adapter, Span bytes);
bool adapter_has_requests(const Adapter *adapter);

/* Whether one of those asks for an end to what is being done. */
bool adapter_is_interrupted(const Adapter *adapter);

typedef struct AdapterRest {
    Time patience;     /* how long there is nothing to do but for input; may be TIME_NEVER */
    Progress progress; /* of the command that is running, if one is */
} AdapterRest;

/* Lets a slice of the run pass, and answers the requests that have come. */
AdapterRest adapter_proceed(Adapter *adapter);

/* Framed messages. The caller empties it. */
Buffer *adapter_output(Adapter *adapter);

/* After `disconnect`. */
bool adapter_is_over(const Adapter *adapter);

/* Ends the run as a failure, which the host has reported. */
void adapter_abort(Adapter *adapter);

/* The kinds of a Host's text. */
typedef enum Voice {
    VOICE_GUEST,
    VOICE_ANSWER,
    VOICE_TOLD,
} Voice;

void adapter_print(Adapter *adapter, Voice voice, Span text);

/* A sink for Diagnostics, with the adapter as its context; and the job in which their files are
 * found, which `open` gives as soon as it has one. */
void adapter_report(void *adapter, const Diagnostic *diagnostic);
void adapter_set_job(Adapter *adapter, const Job *job);

#endif
