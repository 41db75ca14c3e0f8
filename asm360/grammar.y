/* One operand: an expression or a literal, and the registers or length that may follow it. */

%define api.pure full
%define api.prefix {s360_grammar_}
%define api.token.prefix {TOKEN_}
%define api.value.type {Expression}
%param {void *scanner}
%parse-param {Scan *scan}

%code requires {
#include "asm360/expression.h"
}

%code provides {
int s360_grammar_lex(Expression *token, void *scanner);
}

%code {
/* The stack never grows, so the parser allocates nothing. */
#define YYINITDEPTH 200
#define YYMAXDEPTH YYINITDEPTH

/* expression.c tells what went wrong from the parser's result and the last token. */
#define s360_grammar_error(scanner, scan, message) ((void)0)
}

%token SYMBOL LENGTH_ATTRIBUTE DECIMAL HEXADECIMAL BINARY CHARACTERS LITERAL
%left '+' '-'
%left '*' '/'
%precedence SIGN

%%

operand
    : main                                   { expression_finish(scan, &$1, NULL, NULL); }
    | main '(' expression ')'                { expression_finish(scan, &$1, &$3, NULL); }
    | main '(' expression ',' expression ')' { expression_finish(scan, &$1, &$3, &$5); }
    | main '(' ',' expression ')'            { expression_finish(scan, &$1, NULL, &$4); }
    ;

main
    : expression
    | LITERAL
    ;

expression
    : SYMBOL                    { expression_symbol(scan, &$$); }
    | '*'                       { expression_location(scan, &$$); }
    | LENGTH_ATTRIBUTE          { expression_length_attribute(scan, &$$); }
    | DECIMAL                   { expression_decimal(scan, &$$); }
    | HEXADECIMAL               { expression_digits(scan, &$$, 16); }
    | BINARY                    { expression_digits(scan, &$$, 2); }
    | CHARACTERS                { expression_characters(scan, &$$); }
    | '(' expression ')'        { expression_enclose(&$$, &$2, &$3); }
    | '+' expression %prec SIGN { expression_unary(scan, &$$, &$2); }
    | '-' expression %prec SIGN { expression_unary(scan, &$$, &$2); }
    | expression '+' expression { expression_binary(scan, &$$, '+', &$3); }
    | expression '-' expression { expression_binary(scan, &$$, '-', &$3); }
    | expression '*' expression { expression_binary(scan, &$$, '*', &$3); }
    | expression '/' expression { expression_binary(scan, &$$, '/', &$3); }
    ;
