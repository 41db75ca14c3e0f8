#include "sim/host/drafts.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/tool/claim.h"
#include "sim/host/partial.h"

enum {
    PIECE_SIZE = 16 * 1024,
};

struct Draft {
    Arena arena;
    Diagnostics *diag;
    Terminal *terminal;
    const char *path;
    DraftKind kind;
    Destination destination;
    int error; /* of a put in this round; of a stream, for good */

    Stream stream;
    uint64_t streamed;

    Claim claim;
    Partial partial;
    bool doubted; /* until the first round is over */
    bool foreign; /* the file then held something else */
    bool warned;  /* that it cannot be shown */
    bool told;    /* where it is */
};

static Place place_of(const Draft *draft) {
    return (Place){.file = path_is_standard(draft->path) ? "<stdout>" : draft->path};
}

static bool refuse(const Draft *draft, int error) {
    return diag_fail(draft->diag, place_of(draft), "cannot write the file: %s", strerror(error));
}

static void mention_earlier(Draft *draft, const char *stem) {
    uint32_t vacant = 1;
    while (access(partial_name(&draft->arena, stem, vacant), F_OK) == 0) {
        vacant++;
    }
    if (vacant > 1) {
        diag_warning(
            draft->diag, place_of_file(partial_name(&draft->arena, stem, vacant - 1)),
            "another run has left this, and it may hold writes that %s lacks; this run's go to %s",
            draft->path, partial_name(&draft->arena, stem, vacant));
    }
}

/* FILE.partial lies beside the name that the user knows, if that can be. */
static bool prepare_file(Draft *draft) {
    const char *target = draft->destination.path;
    const bool volume = draft->kind == DRAFT_VOLUME;
    const int error = volume ? claim_take(&draft->claim, &draft->arena, target) : 0;
    if (error == EWOULDBLOCK) {
        return diag_fail(draft->diag, place_of(draft),
                         "another simulator may write this file; end that one, or give access=read "
                         "or access=scratch");
    }
    if (error != 0) {
        return refuse(draft, error);
    }
    const char *stem =
        access(path_directory(&draft->arena, draft->path), W_OK) == 0 ? draft->path : target;
    draft->partial = partial_make(&draft->arena, stem, volume);
    mention_earlier(draft, stem);
    return true;
}

Draft *drafts_open(const Tool *tool, Terminal *terminal, const char *path, DraftKind kind,
                   bool doubted, bool *stream) {
    Arena first = arena_make(tool->arena->exhausted);
    Draft *draft = ARENA_NEW(&first, Draft);
    *draft = (Draft){first,
                     tool->diag,
                     terminal,
                     .kind = kind,
                     .stream = {.descriptor = -1},
                     .claim = {.lock = -1},
                     .doubted = doubted};
    draft->path = arena_printf(&draft->arena, "%s", path);
    int error = file_find_destination(path, &draft->destination);
    error = error != 0 ? error : file_write_error(&draft->arena, path);
    *stream = draft->destination.stream;
    if (!tool_may_write(tool, path) || (error != 0 && !refuse(draft, error)) ||
        (!*stream && !prepare_file(draft))) {
        arena_release(&draft->arena);
        return NULL;
    }
    return draft;
}

/* Streams */

static int write_stream(Draft *draft, Span bytes) {
    const StreamWaiter *waiter = &draft->terminal->waiter;
    terminal_flush(draft->terminal);
    if (draft->stream.descriptor < 0 && draft->destination.descriptor >= 0) {
        draft->stream = stream_of(draft->destination.descriptor);
    }
    const int error =
        draft->stream.descriptor < 0 ? stream_open(&draft->stream, draft->path, waiter) : 0;
    draft->streamed += bytes.length;
    return error != 0 ? error : stream_write(&draft->stream, bytes, waiter);
}

static bool settle_stream(Draft *draft, uint64_t size, DraftStage stage) {
    static const char zeros[PIECE_SIZE] = {0};
    while (draft->kind == DRAFT_VOLUME && draft->error == 0 && draft->streamed < size) {
        draft->error = write_stream(
            draft, (Span){zeros, (size_t)MINIMUM(size - draft->streamed, sizeof zeros)});
    }
    if (draft->error != 0 && stage == STAGE_COMMITTED && !draft->told) {
        draft->told = true;
        refuse(draft, draft->error);
    }
    return draft->error == 0;
}

/* Files */

/* Whether the draft starts with all that the file holds. */
static bool continues_file(const Draft *draft) {
    struct stat status;
    const int descriptor = open(draft->path, O_RDONLY);
    if (descriptor < 0) {
        return errno == ENOENT;
    }
    bool same = fstat(descriptor, &status) == 0;
    for (uint64_t offset = 0; same && offset < (uint64_t)status.st_size; offset += PIECE_SIZE) {
        uint8_t theirs[PIECE_SIZE];
        uint8_t ours[PIECE_SIZE];
        const size_t size = (size_t)MINIMUM((uint64_t)status.st_size - offset, PIECE_SIZE);
        same = file_read_at(descriptor, offset, theirs, size) == 0 &&
               file_read_at(partial_newest(&draft->partial), offset, ours, size) == 0 &&
               memcmp(theirs, ours, size) == 0;
    }
    close(descriptor);
    return same;
}

static int keep_foreign(Draft *draft) {
    const char *copy = NULL;
    const bool kept = draft->foreign && !continues_file(draft);
    const int error = kept ? file_keep_old(&draft->arena, draft->path, &copy) : 0;
    if (kept && error == 0) {
        diag_note(draft->diag, place_of(draft),
                  "it held something that this room lacks, which is kept in %s", copy);
    }
    draft->foreign &= error != 0;
    return error;
}

static bool commit(Draft *draft) {
    const bool volume = draft->kind == DRAFT_VOLUME;
    if (volume && !claim_is_unchanged(&draft->claim)) {
        return diag_fail(
            draft->diag, place_of(draft),
            "it has been changed or removed since it was attached, and so is not overwritten");
    }
    int error = keep_foreign(draft);
    error = error != 0 ? error : partial_install(&draft->partial, draft->destination.path);
    if (error == 0 && volume) {
        claim_renew(&draft->claim);
    }
    return error == 0 || refuse(draft, error);
}

static bool set_aside(Draft *draft, const char *what) {
    const int error = partial_show(&draft->partial);
    if (error != 0) {
        return diag_fail(draft->diag, place_of(draft), "cannot keep %s beside the file: %s", what,
                         strerror(error));
    }
    draft->told = true;
    diag_note(draft->diag, place_of(draft), "left as it was; %s is in %s", what,
              draft->partial.path);
    return true;
}

/* The run goes on, and all is tried again. */
static void warn(Draft *draft, int error) {
    if (!draft->warned) {
        diag_warning(draft->diag, place_of(draft),
                     "what the room writes is only in memory for now: %s", strerror(error));
    }
    draft->warned = true;
}

static bool settle_file(Draft *draft, uint64_t size, DraftStage stage, bool *safe) {
    int error = draft->error != 0 ? draft->error : partial_resize(&draft->partial, size);
    draft->error = 0;
    if (error == 0 && draft->doubted) {
        draft->foreign = !continues_file(draft);
        draft->doubted = false;
    }
    error = error == 0 && stage == STAGE_SHOWN ? partial_show(&draft->partial) : error;
    if (error != 0) {
        partial_abandon_twin(&draft->partial);
        if (stage >= STAGE_SET_ASIDE) {
            return refuse(draft, error);
        }
        warn(draft, error);
        return false;
    }
    draft->warned = false;
    draft->told = false;
    if (stage == STAGE_SET_ASIDE && size == 0) {
        partial_hide(&draft->partial);
    } else if (stage == STAGE_SET_ASIDE) {
        return set_aside(draft, "the output of the failed run");
    } else if (stage == STAGE_COMMITTED && !commit(draft)) {
        *safe = set_aside(draft, "what the room has written");
        return false;
    }
    return true;
}

void drafts_put(Draft *draft, uint64_t offset, Span bytes) {
    if (draft->error == 0) {
        draft->error = draft->destination.stream ? write_stream(draft, bytes)
                                                 : partial_put(&draft->partial, offset, bytes);
    }
}

bool drafts_settle(Draft *draft, uint64_t size, DraftStage stage, bool *safe) {
    *safe = false;
    return draft->destination.stream ? settle_stream(draft, size, stage)
                                     : settle_file(draft, size, stage, safe);
}

bool drafts_read(Draft *draft, size_t size, Buffer *contents) {
    const int error =
        file_read_at(partial_newest(&draft->partial), 0, buffer_extend(contents, size), size);
    return error == 0 || diag_fail(draft->diag, place_of(draft),
                                   "cannot read back what was written: %s", strerror(error));
}

void drafts_close(Draft *draft) {
    if (draft->destination.stream) {
        if (draft->destination.descriptor < 0 && draft->stream.descriptor >= 0) {
            close(draft->stream.descriptor);
        }
    } else {
        if (draft->partial.path != NULL && !draft->told) {
            diag_note(draft->diag, place_of(draft),
                      "left as it was; what the room had written is in %s", draft->partial.path);
        }
        partial_close(&draft->partial);
        claim_release(&draft->claim);
    }
    arena_release(&draft->arena);
}

bool drafts_same_file(void *owner, const char *first, const char *second) {
    (void)owner;
    return file_same(first, second);
}
