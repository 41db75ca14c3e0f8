/* The tokens of a PAL expression. */

%option reentrant prefix="pal_scanner_" extra-type="Scan *"
%option 8bit full never-interactive nodefault warn
%option noyywrap noinput nounput noyyalloc noyyrealloc noyyfree

%{
#include <string.h>

#include "asmpdp8/pal/grammar.tab.h"
#include "lib/text/flex.h"

#define YY_DECL int pal_grammar_lex(Term *token, void *yyscanner)
#define YY_INPUT(buffer, count, size) ((count) = (int)pal_expression_read(yyextra, buffer, size))
#define YY_USER_ACTION token->text = advance(yyextra, (size_t)yyleng);
#define GIVE(kind) return yyextra->last_token = (kind)

/* Longer than any line, so that the buffer never grows. */
#undef YY_BUF_SIZE
#define YY_BUF_SIZE 16384

static Span advance(Scan *scan, size_t length) {
    scan->token = (Span){scan->token.text + scan->token.length, length};
    return scan->token;
}
%}

/* A character that ASCII lacks, wide or not. */
FOREIGN \x1A[\x80-\x9F]{5}|[\x80-\xFF]

%%

[A-Za-z][A-Za-z0-9]* { GIVE(pal_expression_name(yyextra, token)); }
[0-9]+               { GIVE(pal_expression_number(yyextra, token)); }
"."                  { token->value = yyextra->assembly->location; GIVE(TOKEN_TERM); }
\"[\x01-\x7F]        { token->value = (uint32_t)yytext[1] | CHARACTER_MARK; GIVE(TOKEN_TERM); }
[ \t]+               { if (pal_expression_blank(yyextra, token) != 0) { GIVE(TOKEN_BLANK); } }
[-+]                 { GIVE(TOKEN_SIGN); }
[%^&!]               { GIVE(TOKEN_OPERATOR); }
[(\[]                { GIVE(TOKEN_OPENING); }
[)\]]                { GIVE(TOKEN_CLOSING); }
[;/<>]               { yyextra->token.length = 0; return TOKEN_YYEOF; }
\"?{FOREIGN}         { return TOKEN_PAL_GRAMMAR_UNDEF; }
.|\n                 { return TOKEN_PAL_GRAMMAR_UNDEF; }
<<EOF>>              { advance(yyextra, 0); return TOKEN_YYEOF; }

%%

void *yyalloc(yy_size_t size, yyscan_t scanner) {
    return arena_allocate(yyget_extra(scanner)->assembly->arena, size);
}

void *yyrealloc(void *memory, yy_size_t size, yyscan_t scanner) {
    abort();
}

void yyfree(void *memory, yyscan_t scanner) {
}
