#include "lib/format/ckd_image.h"

#include <string.h>

#include "lib/text/ebcdic.h"

enum {
    HEADER_SIZE = 512,
    MAGIC_SIZE = 8,
    FIELDS_SIZE = 12, /* after it: heads, track size, model, and what a file of several needs */
    RECORD_ZERO_LENGTH = 8,
    LABEL_RECORD = 3,
    KEY_LENGTH = 4,
};

static const CkdModel models[] = {
    {"2311", 0x11, 203, 10, 4096, 3625, 61, 20, 2148},
    {"2314", 0x14, 203, 20, 7680, 7294, 101, 45, 2137},
};

const CkdModel *ckd_image_model_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        if (strcmp(name, models[i].name) == 0) {
            return &models[i];
        }
    }
    return NULL;
}

uint8_t *ckd_image_track(const CkdImage *pack, uint32_t cylinder, uint32_t head) {
    return pack->image.data + HEADER_SIZE +
           ((size_t)cylinder * pack->model->heads + head) * pack->model->track_size;
}

bool ckd_image_is_end(const uint8_t *count) {
    return bytes_load64(count) == UINT64_MAX;
}

void ckd_image_end_track(const CkdImage *pack, uint8_t *track, size_t offset) {
    memset(track + offset, 0, pack->model->track_size - offset);
    bytes_store64(track + offset, UINT64_MAX);
}

static size_t room_taken(const CkdModel *model, const uint8_t *count, bool last) {
    const size_t bytes = ckd_image_key_length(count) + ckd_image_data_length(count);
    return (ckd_image_key_length(count) > 0 ? model->key_gap : 0) +
           (last ? bytes : model->gap + bytes * model->tolerance / 2048);
}

/* The stated capacity is what a standard record 0 leaves. */
bool ckd_image_has_room(const CkdImage *pack, const uint8_t *track, size_t offset,
                        const uint8_t *count) {
    static const uint8_t standard[CKD_IMAGE_COUNT_SIZE] = {[7] = RECORD_ZERO_LENGTH};
    const CkdModel *model = pack->model;
    size_t taken = room_taken(model, count, true);
    for (size_t at = CKD_IMAGE_HOME_SIZE; at < offset; at += ckd_image_record_size(track + at)) {
        taken += room_taken(model, track + at, false);
    }
    return !ckd_image_is_end(count) &&
           taken <= model->capacity + room_taken(model, standard, false) &&
           offset + ckd_image_record_size(count) + CKD_IMAGE_COUNT_SIZE <= model->track_size;
}

/* The header's numbers are little-endian. */
static void describe_model(const CkdModel *model, uint8_t fields[FIELDS_SIZE]) {
    const uint8_t described[FIELDS_SIZE] = {
        (uint8_t)model->heads, [5] = (uint8_t)(model->track_size >> 8), [8] = model->code};
    memcpy(fields, described, FIELDS_SIZE);
}

/* Adds one of track 0's, and returns its data. */
static uint8_t *add_record(uint8_t **end, uint8_t number, const char *key, uint8_t length) {
    uint8_t *count = *end;
    bytes_store64(count, (uint64_t)number << 24 | KEY_LENGTH << 16 | length);
    ebcdic_encode(ebcdic_usual_page(), count + CKD_IMAGE_COUNT_SIZE, KEY_LENGTH, span_of(key));
    *end += ckd_image_record_size(count);
    bytes_store64(*end, UINT64_MAX);
    return *end - length;
}

/* An IPL from it ends in a wait at 00000F. The label names no table of contents. */
static void write_label(uint8_t *end, Span label) {
    uint8_t *first = add_record(&end, 1, "IPL1", 24);
    bytes_store64(first, UINT64_C(0x000600000000000F));
    bytes_store64(first + 8, UINT64_C(0x0300000000000001));
    add_record(&end, 2, "IPL2", 144);
    uint8_t *volume = add_record(&end, LABEL_RECORD, "VOL1", CARD_COLUMNS);
    ebcdic_encode(ebcdic_usual_page(), volume, CARD_COLUMNS, span_of("VOL1"));
    ebcdic_encode(ebcdic_usual_page(), volume + 4, CKD_IMAGE_LABEL_LIMIT, label);
    memset(volume + 11, 0, CKD_IMAGE_ID_SIZE);
}

CkdImage ckd_image_make(Arena *arena, const CkdModel *model, uint32_t cylinders, Span label) {
    const size_t first_record = CKD_IMAGE_HOME_SIZE + CKD_IMAGE_COUNT_SIZE + RECORD_ZERO_LENGTH;
    CkdImage pack = {model, cylinders, buffer_make(arena)};
    buffer_append_text(&pack.image, "CKD_P370");
    describe_model(model, buffer_extend(&pack.image, FIELDS_SIZE));
    buffer_append_fill(&pack.image, 0,
                       HEADER_SIZE - pack.image.size +
                           (size_t)cylinders * model->heads * model->track_size);
    for (uint32_t i = 0; i < cylinders * model->heads; i++) {
        uint8_t *track = ckd_image_track(&pack, i / model->heads, i % model->heads);
        const uint32_t address = i / model->heads << 16 | i % model->heads;
        bytes_store32(track + 1, address);
        bytes_store64(track + CKD_IMAGE_HOME_SIZE, (uint64_t)address << 32 | RECORD_ZERO_LENGTH);
        bytes_store64(track + first_record, UINT64_MAX);
    }
    write_label(ckd_image_track(&pack, 0, 0) + first_record, label);
    return pack;
}

bool ckd_image_recognise(const Input *input) {
    return input->size >= MAGIC_SIZE && memcmp(input->data, "CKD_", 4) == 0;
}

/* The offset in the image of the first record that runs past its track's end, or 0. */
static size_t find_overrun(const CkdImage *pack) {
    const CkdModel *model = pack->model;
    for (uint32_t i = 0; i < pack->cylinders * model->heads; i++) {
        const uint8_t *track = ckd_image_track(pack, i / model->heads, i % model->heads);
        for (size_t at = CKD_IMAGE_HOME_SIZE; !ckd_image_is_end(track + at);
             at += ckd_image_record_size(track + at)) {
            if (at + ckd_image_record_size(track + at) + CKD_IMAGE_COUNT_SIZE > model->track_size) {
                return (size_t)(track + at - pack->image.data);
            }
        }
    }
    return 0;
}

static bool check_tracks(const CkdImage *pack, Diagnostics *diag, const char *path) {
    const size_t overrun = find_overrun(pack);
    const size_t track = (overrun - HEADER_SIZE) / pack->model->track_size;
    return overrun == 0 ||
           diag_fail(diag, place_in_file(path, PLACE_OFFSET, overrun),
                     "cylinder %zu, head %zu is damaged: its records run past its end",
                     track / pack->model->heads, track % pack->model->heads);
}

bool ckd_image_is_sound(const CkdImage *pack) {
    const CkdModel *model = pack->model;
    uint8_t fields[FIELDS_SIZE];
    describe_model(model, fields);
    return pack->cylinders > 0 &&
           pack->image.size ==
               HEADER_SIZE + (uint64_t)pack->cylinders * model->heads * model->track_size &&
           memcmp(pack->image.data, "CKD_P370", MAGIC_SIZE) == 0 &&
           memcmp(pack->image.data + MAGIC_SIZE, fields, sizeof fields) == 0 &&
           find_overrun(pack) == 0;
}

bool ckd_image_adopt(CkdImage *pack, Buffer file, Diagnostics *diag, const char *path) {
    const Input *input = &(Input){path, file.data, file.size, CHARSET_UNKNOWN};
    const Place place = place_of_file(input->path);
    if (!ckd_image_recognise(input) || memcmp(input->data, "CKD_P370", MAGIC_SIZE) != 0) {
        return diag_fail(diag, place,
                         ckd_image_recognise(input)
                             ? "this disk is compressed; Hercules's 'dasdcopy -o ckd' expands it"
                             : "this is not a disk image; 'isere-load disk' makes one");
    }
    *pack = (CkdImage){.image = file};
    for (size_t i = 0; i < COUNT_OF(models) && input->size >= HEADER_SIZE; i++) {
        uint8_t fields[FIELDS_SIZE];
        describe_model(&models[i], fields);
        pack->model =
            memcmp(input->data + MAGIC_SIZE, fields, sizeof fields) == 0 ? &models[i] : pack->model;
    }
    if (pack->model == NULL) {
        return diag_fail(diag, place_in_file(input->path, PLACE_OFFSET, MAGIC_SIZE),
                         "this is not the whole header of a 2311 or a 2314");
    }
    const size_t cylinder = (size_t)pack->model->heads * pack->model->track_size;
    pack->cylinders = (uint32_t)((input->size - HEADER_SIZE) / cylinder);
    if (pack->cylinders == 0 || (input->size - HEADER_SIZE) % cylinder != 0) {
        return diag_fail(diag, place_in_file(input->path, PLACE_OFFSET, input->size),
                         "the image is cut short in cylinder %u", pack->cylinders);
    }
    return check_tracks(pack, diag, input->path);
}

bool ckd_image_read(CkdImage *pack, Arena *arena, Diagnostics *diag, const Input *input) {
    return ckd_image_adopt(pack, input_copy(input, arena), diag, input->path);
}

/* Its label is the one place in which it may differ from a new one. */
bool ckd_image_is_blank(const Input *input, Arena *arena) {
    Diagnostics unheard = diag_make(arena, NULL, NULL);
    CkdImage pack = {0};
    if (!ckd_image_read(&pack, arena, &unheard, input) || pack.model == NULL) {
        return false;
    }
    const CkdImage blank = ckd_image_make(arena, pack.model, pack.cylinders, span_of(""));
    const uint8_t *record = ckd_image_track(&blank, 0, 0) + CKD_IMAGE_HOME_SIZE;
    for (uint32_t number = 0; number < LABEL_RECORD; number++) {
        record += ckd_image_record_size(record);
    }
    const size_t serial = (size_t)(record - blank.image.data) + CKD_IMAGE_COUNT_SIZE +
                          ckd_image_key_length(record) + strlen("VOL1");
    memcpy(blank.image.data + serial, input->data + serial, CKD_IMAGE_LABEL_LIMIT);
    return memcmp(blank.image.data, input->data, input->size) == 0;
}
