#include "sim/monitor/succession.h"

bool succession_append_contents(const OutputFile *file, Buffer *contents) {
    const size_t given = file->length - file->pending.size;
    if (file->stream) {
        return true;
    }
    if (given > 0 && !file->outputs->host->drafts->read(file->draft, given, contents)) {
        return false;
    }
    buffer_append(contents, file->pending.data, file->pending.size);
    return true;
}

bool succession_refill(OutputFile *file, Span contents, bool was_stream) {
    file->length = was_stream || file->kind == DRAFT_VOLUME ? 0 : file->length;
    buffer_append(&file->pending, contents.text, MINIMUM(file->length, contents.length));
    return file->length <= contents.length;
}

/* All is to be written anew, but not before the room has run. */
static void rewind_all(Outputs *outputs) {
    outputs->rewound = true;
    for (size_t i = 0; i < outputs->files.count; i++) {
        OutputFile *file = outputs->files.items[i];
        file->unsaved = file->kind == DRAFT_LISTING || file->drive != NULL;
        file->unshown = file->unsaved;
    }
}

/* What was written then is the start of what has been written since. */
static void inherit(OutputFile *file, OutputFile *later) {
    const size_t given = later->length - later->pending.size;
    file->length = MINIMUM(file->length, later->length);
    file->pending.size = 0;
    buffer_append(&file->pending, later->pending.data, MAXIMUM(file->length, given) - given);
    file->draft = later->draft;
    file->stream = later->stream;
    file->doubted = later->doubted;
    file->refused = later->refused;
    file->has_image = file->kind == DRAFT_LISTING;
    later->draft = NULL;
    later->refused = false;
}

void succession_go_back(Outputs *earlier, Outputs *later) {
    for (size_t i = 0; i < earlier->files.count; i++) {
        OutputFile *file = earlier->files.items[i];
        if (i < later->files.count && later->files.items[i]->kind == file->kind) {
            inherit(file, later->files.items[i]);
        } else {
            file->length = 0;
            file->pending.size = 0;
        }
    }
    rewind_all(earlier);
}

void succession_announce(Outputs *outputs) {
    rewind_all(outputs);
    for (size_t i = 0; i < outputs->files.count; i++) {
        OutputFile *file = outputs->files.items[i];
        file->doubted = true;
        if (file->unsaved) {
            diag_note(outputs->job->diag, place_of_file(file->sink.path),
                      "the next run will write this file");
        }
    }
}
