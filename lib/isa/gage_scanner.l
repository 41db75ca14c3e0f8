/* The tokens of a GAGE description. */

%option reentrant prefix="gage_scanner_" extra-type="GageReader *"
%option 8bit case-insensitive never-interactive nodefault warn
%option noyywrap noinput nounput noyyalloc noyyrealloc noyyfree

%{
#include "lib/isa/gage_grammar.tab.h"
#include "lib/text/flex.h"

#define YY_DECL int gage_grammar_lex(GAGE_GRAMMAR_STYPE *value, void *yyscanner)
#define YY_INPUT(buffer, count, size) ((count) = 0) /* it is given all its text at once */
#define TEXT ((Span){yytext, (size_t)yyleng})
#define GIVE(kind, make) do { value->TOKEN_NAME = make(yyextra, TEXT); return (kind); } while (0)
%}

%%

\n                    { yyextra->line++; yyextra->column = 0; }
[ \t]+|"--".*         { yyextra->column += (size_t)yyleng; }
GAGE                  { GIVE(TOKEN_GAGE, gage_token); }
TITRE                 { GIVE(TOKEN_TITRE, gage_token); }
DENOT                 { GIVE(TOKEN_DENOT, gage_token); }
INDEX                 { GIVE(TOKEN_INDEX, gage_token); }
FORMAT                { GIVE(TOKEN_FORMAT, gage_token); }
PREFIX                { GIVE(TOKEN_PREFIX, gage_token); }
SUFFIX                { GIVE(TOKEN_SUFFIX, gage_token); }
DIRECTIVE             { GIVE(TOKEN_DIRECTIVE, gage_token); }
MNEMO                 { GIVE(TOKEN_MNEMO, gage_token); }
SYMBOL                { GIVE(TOKEN_SYMBOL, gage_token); }
PROC                  { GIVE(TOKEN_PROC, gage_token); }
TEST1                 { GIVE(TOKEN_TEST1, gage_token); }
TEST2                 { GIVE(TOKEN_TEST2, gage_token); }
INSTRUCT              { GIVE(TOKEN_INSTRUCT, gage_token); }
EXPR                  { GIVE(TOKEN_EXPR, gage_token); }
END                   { GIVE(TOKEN_END, gage_token); }
AND                   { GIVE(TOKEN_AND, gage_token); }
OR                    { GIVE(TOKEN_OR, gage_token); }
NOT                   { GIVE(TOKEN_NOT, gage_token); }
"=="                  { GIVE(TOKEN_EQUAL, gage_token); }
"!="                  { GIVE(TOKEN_UNEQUAL, gage_token); }
"<="                  { GIVE(TOKEN_AT_MOST, gage_token); }
">="                  { GIVE(TOKEN_AT_LEAST, gage_token); }
"<<"                  { GIVE(TOKEN_LEFT, gage_token); }
">>"                  { GIVE(TOKEN_RIGHT, gage_token); }
[-+*/%&|^<>=()\[\],:;] { GIVE(yytext[0], gage_token); }
[A-Z_][A-Z0-9_]*      { GIVE(TOKEN_NAME, gage_name_token); }
[0-9]+|#[0-9A-F]+     { GIVE(TOKEN_NUMBER, gage_number_token); }
'([^'\n]|'')*'        { GIVE(TOKEN_STRING, gage_string_token); }
\"[01]+\"             { GIVE(TOKEN_BITS, gage_string_token); }
.                     { GIVE(TOKEN_GAGE_GRAMMAR_UNDEF, gage_token); }

%%

void *yyalloc(yy_size_t size, yyscan_t scanner) {
    return arena_allocate(yyget_extra(scanner)->arena, size);
}

void *yyrealloc(void *memory, yy_size_t size, yyscan_t scanner) {
    abort();
}

void yyfree(void *memory, yyscan_t scanner) {
}
