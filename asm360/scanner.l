/* The tokens of an operand, which is in upper case outside its strings. */

%option reentrant prefix="s360_scanner_" extra-type="Scan *"
%option 8bit full never-interactive nodefault warn
%option noyywrap noinput nounput noyyalloc noyyrealloc noyyfree

%{
#include "asm360/assembly.h"
#include "asm360/grammar.tab.h"
#include "lib/text/flex.h"

#define YY_DECL int s360_grammar_lex(Expression *token, void *yyscanner)
#define YY_INPUT(buffer, count, size) ((count) = (int)expression_read(yyextra, buffer, size))
#define YY_USER_ACTION token->text = advance(yyextra, (size_t)yyleng);

/* Longer than any statement, so that the buffer never grows. */
#undef YY_BUF_SIZE
#define YY_BUF_SIZE 16384

static Span advance(Scan *scan, size_t length) {
    scan->token = (Span){scan->token.text + scan->token.length, length};
    return scan->token;
}
%}

SYMBOL [A-Z$#@_][A-Z0-9$#@_]*
STRING '([^']|'')*'

%%

%{
    if (yyextra->literal_first) {
        yyextra->literal_first = false;
        *token = yyextra->result->main;
        return TOKEN_LITERAL;
    }
%}

{SYMBOL}          { return TOKEN_SYMBOL; }
L'({SYMBOL}|"*")  { return TOKEN_LENGTH_ATTRIBUTE; }
[0-9]+            { return TOKEN_DECIMAL; }
X{STRING}         { return TOKEN_HEXADECIMAL; }
B{STRING}         { return TOKEN_BINARY; }
C{STRING}         { return TOKEN_CHARACTERS; }
[-+*/(),]         { return yytext[0]; }
.|\n              { return TOKEN_S360_GRAMMAR_UNDEF; }
<<EOF>>           { advance(yyextra, 0); return TOKEN_YYEOF; }

%%

void *yyalloc(yy_size_t size, yyscan_t scanner) {
    return arena_allocate(yyget_extra(scanner)->assembly->arena, size);
}

void *yyrealloc(void *memory, yy_size_t size, yyscan_t scanner) {
    abort();
}

void yyfree(void *memory, yyscan_t scanner) {
}
