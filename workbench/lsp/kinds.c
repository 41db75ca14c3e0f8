#include "workbench/lsp/kinds.h"

enum {
    SYMBOL_MODULE = 2,
    SYMBOL_METHOD = 6,
    SYMBOL_INTERFACE = 11,
    SYMBOL_FUNCTION = 12,
    SYMBOL_VARIABLE = 13,
    SYMBOL_CONSTANT = 14,
    SYMBOL_STRUCT = 23,
};

enum {
    ITEM_METHOD = 2,
    ITEM_FUNCTION = 3,
    ITEM_VARIABLE = 6,
    ITEM_INTERFACE = 8,
    ITEM_MODULE = 9,
    ITEM_PROPERTY = 10,
    ITEM_KEYWORD = 14,
    ITEM_FILE = 17,
    ITEM_REFERENCE = 18,
    ITEM_MEMBER = 20,
    ITEM_CONSTANT = 21,
    ITEM_STRUCT = 22,
    ITEM_OPERATOR = 24,
};

const KindInfo *kinds_info(IndexKind kind) {
    static const KindInfo kinds[INDEX_KIND_COUNT] = {
        [INDEX_LABEL] = {"label", SYMBOL_FUNCTION, ITEM_FUNCTION, false},
        [INDEX_CONSTANT] = {"constant", SYMBOL_CONSTANT, ITEM_CONSTANT, false},
        [INDEX_SECTION] = {"section", SYMBOL_MODULE, ITEM_MODULE, false},
        [INDEX_EXTERNAL] = {"external name", SYMBOL_INTERFACE, ITEM_INTERFACE, false},
        [INDEX_MACRO] = {"macro", SYMBOL_METHOD, ITEM_METHOD, true},
        [INDEX_PARAMETER] = {"parameter", 0, ITEM_VARIABLE, false},
        [INDEX_KEYWORD] = {"keyword parameter", 0, ITEM_PROPERTY, false},
        [INDEX_VARIABLE] = {"variable", SYMBOL_VARIABLE, ITEM_VARIABLE, false},
        [INDEX_SEQUENCE] = {"sequence symbol", 0, ITEM_REFERENCE, false},
        [INDEX_FILE] = {"file", 0, ITEM_FILE, false},
        [INDEX_INSTRUCTION] = {"instruction", 0, ITEM_OPERATOR, true},
        [INDEX_DIRECTIVE] = {"directive", 0, ITEM_KEYWORD, true},
        [INDEX_OPERAND] = {"operand", 0, ITEM_MEMBER, false},
        [INDEX_DECLARATION] = {"declaration", SYMBOL_STRUCT, ITEM_STRUCT, false},
    };
    return &kinds[kind];
}

const KindInfo *kinds_shown_as(const IndexName *name) {
    return kinds_info(name->kind == INDEX_LABEL && name->of_data ? INDEX_VARIABLE : name->kind);
}

bool kinds_is_known(const IndexName *name) {
    return name->place.file != NULL || name->detail != NULL || name->kind == INDEX_DIRECTIVE ||
           name->kind == INDEX_INSTRUCTION || name->kind == INDEX_OPERAND;
}

Span kinds_spelling(const IndexName *name) {
    const Place place = name->place;
    const bool written = place.text != NULL && place.column > 0 &&
                         name->kind != INDEX_INSTRUCTION && place.width >= strlen(name->text);
    return written ? span_slice(span_of(place.text), place.column - 1, place.width)
                   : span_of(name->text);
}
