/* The building of a description, for its scanner and its grammar. Each function reports its own
 * errors, and leaves the reader fit to go on. */
#ifndef ISERE_ISA_GAGE_READER_H
#define ISERE_ISA_GAGE_READER_H

#include "lib/isa/gage.h"

typedef struct GageToken {
    const char *text; /* a name in upper case, or a string without its quotes */
    int64_t number;
    Place place;
} GageToken;

typedef struct GageReader GageReader;

struct GageReader {
    Arena *arena;
    Diagnostics *diag;
    const Job *job;
    const char *library;
    Gage *gage;
    Table declarations;
    Table symbol_groups; /* by the name of their test */

    VECTOR(Place) lines; /* of all its files */
    size_t line;         /* the scanner's place */
    size_t column;
    GagePlaces *places; /* or NULL */
    Place token_place;
    Place previous_place;
    size_t depth; /* of parentheses */
    bool in_test;
    bool among_instructions;

    /* What is being declared. */
    GageToken keyword; /* of a list of pairs; or a test's name */
    void (*add_pair)(GageReader *reader, GageToken name, GageToken value);
    GageSteps steps;
    const GageFormula *assigned[GAGE_OPERAND_LIMIT + 1]; /* by the calls so far, or NULL */
    GageGroup *group;
    GageFields fields;
    GageFormat *format;
    const GageGroup *heads; /* its mnemonics */
    size_t earlier_errors;
    VECTOR(const char *) parameters;
    GageItem item;
    bool optional;
    VECTOR(const GageFormula *) arguments;
};

typedef enum GageDeclarationKind {
    GAGE_DECLARED_DENOT, /* or INDEX */
    GAGE_DECLARED_MNEMO,
    GAGE_DECLARED_PROC, /* or FORMAT */
    GAGE_DECLARED_TEST,
} GageDeclarationKind;

GageToken gage_token(GageReader *reader, Span text);
GageToken gage_name_token(GageReader *reader, Span text);
GageToken gage_string_token(GageReader *reader, Span text);
GageToken gage_number_token(GageReader *reader, Span text);

Span gage_text_at(Place place);

/* At a ';' among an instruction's calls: whether the next instruction starts after it. */
bool gage_lacks_parenthesis(GageReader *reader);

/* `expected` has the grammar's names of the tokens that could have stood there. */
void gage_report_syntax(const GageReader *reader, bool at_end, const char *const *expected,
                        size_t count);

void gage_check_version(GageReader *reader, GageToken version);
void gage_set(GageReader *reader, GageToken name, GageToken value);
void gage_set_habit(GageReader *reader, GageToken name);
void gage_check_settings(GageReader *reader, GageToken keyword);
void gage_declare_radixes(GageReader *reader, GageToken keyword, bool suffixes);
void gage_add_synonym(GageReader *reader, GageToken name, GageToken directive);

/* Sets add_pair, or fails if the word starts no declaration. */
bool gage_start_pairs(GageReader *reader, GageToken keyword);
void gage_declare_unary(GageReader *reader, GageToken name, const GageFormula *formula);

void gage_start_group(GageReader *reader);
void gage_add_member(GageReader *reader, GageToken name, int64_t value);
void gage_declare_group(GageReader *reader, GageToken name, GageDeclarationKind kind,
                        bool reserved);

/* `test` is NULL if the symbols belong to none. */
void gage_declare_symbols(GageReader *reader, const GageToken *test);

void gage_add_fixed_bits(GageReader *reader, GageToken bits);
void gage_add_field(GageReader *reader, GageToken mode, GageToken bits);
void gage_declare_procedure(GageReader *reader, GageToken name);
void gage_declare_test(GageReader *reader, GageToken name, const GageFormula *condition,
                       const char *message);

/* A test of several statements. `message` may be NULL. */
void gage_start_test(GageReader *reader, GageToken name);
void gage_add_label(GageReader *reader, GageToken label);
void gage_add_go(GageReader *reader, const GageFormula *condition, GageToken label);
void gage_add_err(GageReader *reader, GageToken number, const char *message);
void gage_add_return(GageReader *reader);
void gage_add_assignment(GageReader *reader, const GageFormula *variable, const GageFormula *value);
void gage_declare_steps(GageReader *reader, GageToken name, bool rejects);

const GageFormula *gage_number(GageReader *reader, int64_t number);

/* `index` is NULL if none follows the name. */
const GageFormula *gage_variable(GageReader *reader, GageToken name, const GageToken *index);

/* Fortran's V(I) for the operand that is tested, and its MOD. */
const GageFormula *gage_tested_variable(GageReader *reader, GageToken name, GageToken index);
const GageFormula *gage_function(GageReader *reader, GageToken name, const GageFormula *left,
                                 const GageFormula *right);
const GageFormula *gage_binary(GageReader *reader, const GageFormula *left, GageOperation operation,
                               const GageFormula *right);

/* `head` is a mnemonic in quotes, or else the name of a MNEMO. */
void gage_start_format(GageReader *reader, GageToken head, bool quoted);
void gage_start_operand_field(GageReader *reader, GageToken opening, bool optional);
void gage_add_text(GageReader *reader, GageToken text);
void gage_add_group(GageReader *reader, GageToken name, const GageToken *usual);
void gage_add_test(GageReader *reader, GageToken name);
void gage_add_expression(GageReader *reader, GageToken keyword);
void gage_add_argument(GageReader *reader, const GageFormula *formula);
void gage_add_call(GageReader *reader, GageToken name);
void gage_add_check(GageReader *reader, GageToken name, GageToken message);

/* `call` is such as V(3), whose parentheses have been read as arguments. */
void gage_assign_call(GageReader *reader, GageToken call, const GageFormula *value);
void gage_assign(GageReader *reader, const GageFormula *variable, const GageFormula *value);
void gage_end_format(GageReader *reader);

/* A FORMAT, which the thesis calls a super-procedure. Its calls come between the last two. */
void gage_start_super_procedure(GageReader *reader, GageToken name);
void gage_add_parameter(GageReader *reader, GageToken name);
void gage_declare_super_procedure(GageReader *reader, GageToken name);

/* For the reader's own modules. */

typedef struct GageDeclaration {
    GageDeclarationKind kind;
    const GageGroup *group;
    GageFields fields;
    GageChecks checks;
    size_t parameters;
    GageTest test;
} GageDeclaration;

void gage_predefine(GageReader *reader);
void gage_predefine_operators(GageReader *reader);
GageDeclaration *gage_declare(GageReader *reader, GageToken name, GageDeclarationKind kind);
GageFormula *gage_leaf(GageReader *reader, GageOperation operation, int64_t number);
uint32_t gage_number_within(const GageReader *reader, GageToken token, uint32_t most);

/* False if the call is none of JUMPS and its like. */
bool gage_add_flow(GageReader *reader, GageToken name);
void gage_add_start(GageReader *reader, GageToken name, GageToken address);

void gage_start_calls(GageReader *reader, Place place);
void gage_check_format(const GageReader *reader);
bool gage_check_ambiguity(const GageReader *reader, const GageMnemonic *mnemonic,
                          const GageChoice *choice);

/* Each gives NULL after an error. */
const char *gage_find_file(GageReader *reader, const char *name, Place place);
const GageDeclaration *gage_find(GageReader *reader, GageToken name, GageDeclarationKind kind);

#endif
