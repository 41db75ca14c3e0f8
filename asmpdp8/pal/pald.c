#include "asmpdp8/pal/pald.h"

#include <string.h>

#include "lib/text/latin1.h"

enum {
    DEPTH_LIMIT = 100,
};

/* An expression, its second part, or a literal. */
typedef struct Part {
    Term term;
    Span operation; /* the last operator or blank; empty at the start */
    bool pending;   /* that is no blank, and has had no term */
    bool has_term;
    bool permanent; /* one of its own terms is such a symbol */
    bool later;     /* or an instruction that PAL-D lacks, which is no address and takes none */
    Span indirect;  /* its I */
    Span page_zero; /* its Z */
} Part;

typedef struct Reader {
    Scan *scan;
    Assembly *assembly;
    const char *at; /* the line ends with a NUL */
    uint32_t depth;
    bool has_term;
    bool stopped; /* by an error, or by what starts another statement */
} Reader;

static Part read_part(Reader *reader);

static Span take(Reader *reader, size_t length) {
    reader->at += length;
    return (Span){reader->at - length, length};
}

static void stop_in_error(Reader *reader) {
    reader->at += strcspn(reader->at, ";/<>");
    reader->stopped = true;
    reader->scan->failed = true;
}

static void apply(Reader *reader, Part *part, Term term) {
    const char operation = (char)(part->operation.length > 0 ? part->operation.text[0] : '!');
    part->term.text = part->has_term || part->pending ? part->term.text : term.text;
    part->term = pal_expression_combine(part->term, operation, term);
    part->pending = false;
    part->has_term = true;
    reader->has_term = true;
}

static void drop_operator(Reader *reader, Part *part, const char *reason) {
    if (part->pending) {
        pdp8_assembly_warning(reader->assembly, part->operation, "PAL-D drops this %c: %s",
                              part->operation.text[0], reason);
    }
    part->pending = false;
}

static void read_operator(Reader *reader, Part *part) {
    const Span operation = take(reader, 1);
    const bool blank = ascii_is_blank(operation.text[0]);
    const bool same = part->pending && strchr(blank ? "!" : "+", part->operation.text[0]) != NULL;
    if (!same) {
        drop_operator(reader, part,
                      blank ? "the blank after it means OR" : "only the last operator counts");
    }
    part->term.text = part->has_term ? part->term.text : operation;
    part->operation = operation;
    part->pending = !blank;
}

/* No digit is too large for the radix. */
static void read_number(Reader *reader, Part *part) {
    Assembly *assembly = reader->assembly;
    Term number = {0, take(reader, strspn(reader->at, "0123456789"))};
    if (assembly->radix == 10 || strcspn(number.text.text, "89") >= number.text.length) {
        pdp8_assembly_number(assembly, number.text, &number.value);
    } else {
        for (size_t i = 0; i < number.text.length; i++) {
            number.value =
                (number.value * 8 + ascii_digit_value(number.text.text[i])) & PDP8_WORD_MASK;
        }
        pdp8_assembly_warning(assembly, number.text,
                              "this is no octal number, and PAL-D makes %04o of it; DECIMAL "
                              "changes the radix",
                              number.value);
    }
    apply(reader, part, number);
}

/* It takes in all that follows, and its address is ORed in. Directly after a name, either bracket
 * means page zero. */
static void read_literal(Reader *reader, Part *part, bool after_name) {
    const Span opening = take(reader, 1);
    if (!part->pending || part->operation.text[0] != '!') {
        drop_operator(reader, part, "a literal's address is ORed in");
    }
    const Part inner = read_part(reader);
    const Span text = span_trim_end(span_through(opening, (Span){reader->at, 0}));
    part->operation = (Span){0};
    part->pending = false;
    if (!reader->stopped) {
        const bool page_zero = opening.text[0] == '[' || after_name;
        apply(reader, part,
              (Term){pages_literal(reader->assembly, page_zero, inner.term.value, text), text});
    }
}

static uint32_t read_address(Reader *reader, const Symbol *first, const Part *address) {
    Assembly *assembly = reader->assembly;
    const uint32_t value = reader->scan->failed ? 0 : address->term.value;
    const AddressMode mode = {.indirect = address->indirect.length > 0};
    const uint32_t bits = pages_reference(assembly, 0, mode, value, address->term.text);
    if (value >= PDP8_PAGE_SIZE && address->page_zero.length > 0) {
        pdp8_assembly_warning(assembly, address->page_zero,
                              "PAL-D ignores Z, and the address is %04o", value);
    }
    if (bits != value && !mode.indirect && first->place.file == NULL &&
        (first->flags & SYMBOL_FLAG_MEMORY_REFERENCE) == 0) {
        pdp8_assembly_warning(assembly, address->term.text,
                              "PAL-D takes this for an address, as %s is a permanent symbol",
                              first->name);
    }
    return bits;
}

static void drop_indirect(Reader *reader, const Part *part) {
    if (part->indirect.length > 0) {
        pdp8_assembly_warning(reader->assembly, part->indirect,
                              "PAL-D drops this I, as no address follows a permanent symbol here");
    }
}

static void read_second_part(Reader *reader, Part *part, const Symbol *first) {
    Part second = read_part(reader);
    if (reader->stopped) {
        return;
    }
    if (part->permanent && !second.permanent && !second.later) {
        second.term.value = read_address(reader, first, &second);
    } else if ((first->flags & SYMBOL_FLAG_MEMORY_REFERENCE) != 0 &&
               second.term.value >= PDP8_PAGE_SIZE) {
        pdp8_assembly_warning(reader->assembly, second.term.text,
                              "this has a permanent symbol, so PAL-D takes it for no address");
    } else if (second.has_term && second.term.text.text[0] == '-') {
        pdp8_assembly_warning(reader->assembly, span_slice(second.term.text, 0, 1),
                              "the blank before this sign means OR; remove it to subtract");
    } else {
        drop_indirect(reader, &second);
        pal_expression_doubt_or(reader->scan, part->term, second.term);
    }
    part->term = pal_expression_combine(part->term, '!', second.term);
}

uint32_t pald_radix(const Symbol *symbol) {
    if ((symbol->flags & SYMBOL_FLAG_PSEUDO) == 0) {
        return 0;
    }
    return strcmp(symbol->name, "OCTAL") == 0 ? 8 : strcmp(symbol->name, "DECIMA") == 0 ? 10 : 0;
}

/* Tells whether a symbol that comes next is still the first. I and Z even make it so again. */
static bool read_name(Reader *reader, Part *part, bool first) {
    size_t length = 0;
    while (ascii_is_letter(reader->at[length]) || ascii_is_digit(reader->at[length])) {
        length++;
    }
    const Symbol *symbol = pdp8_assembly_symbol(reader->assembly, (Span){reader->at, length});
    if ((symbol->flags & SYMBOL_FLAG_PSEUDO) != 0 && pald_radix(symbol) == 0 &&
        reader->depth == 1 && !first && !part->has_term) {
        reader->stopped = true;
        return false;
    }
    Term term = {0, take(reader, length)};
    if (pald_radix(symbol) != 0) {
        reader->assembly->radix = pald_radix(symbol);
        return false;
    }
    if ((symbol->flags & SYMBOL_FLAG_ADDRESS_MODE) != 0) {
        *(symbol->value.number != 0 ? &part->indirect : &part->page_zero) = term.text;
        return true;
    }
    pal_expression_name(reader->scan, &term);
    part->permanent |= (symbol->flags & (SYMBOL_FLAG_FIXED | SYMBOL_FLAG_MEMORY_REFERENCE)) != 0;
    part->later |= (symbol->flags & SYMBOL_FLAG_OPTION) != 0;
    apply(reader, part, term);
    reader->at += strspn(reader->at, ")]");
    if (first && ascii_is_blank(*reader->at)) {
        read_second_part(reader, part, symbol);
    }
    return false;
}

static void refuse_character(Reader *reader) {
    const bool quoted = reader->at[0] == '"' && reader->at[1] != '\0';
    if (strchr("^%", *reader->at) != NULL) {
        pdp8_assembly_error(reader->assembly, (Span){reader->at, 1},
                            "PAL-D neither multiplies nor divides");
    } else {
        pal_expression_refuse(reader->scan, latin1_slice(span_of(reader->at + quoted), 0, 1));
    }
    stop_in_error(reader);
}

/* Anything but a name or a literal. */
static void read_other(Reader *reader, Part *part) {
    const char c = *reader->at;
    if (ascii_is_digit(c)) {
        read_number(reader, part);
    } else if (c == '.') {
        apply(reader, part, (Term){reader->assembly->location, take(reader, 1)});
    } else if (c == '"' && reader->at[1] != '\0' && (uint8_t)reader->at[1] < CHARACTER_MARK &&
               reader->at[1] != LATIN1_SUBSTITUTE) {
        const uint32_t code = (uint32_t)reader->at[1] | CHARACTER_MARK;
        apply(reader, part, (Term){code, take(reader, 2)});
    } else if (strchr("+-&! \t", c) != NULL) {
        read_operator(reader, part);
    } else if (c == '*' || c == '$') {
        reader->stopped = true;
    } else {
        refuse_character(reader);
    }
}

/* Closing brackets mean nothing. */
static Part read_part(Reader *reader) {
    Part part = {.term.text = {reader->at, 0}};
    bool first = true;
    bool after_name = false;
    if (++reader->depth > DEPTH_LIMIT) {
        pdp8_assembly_error(reader->assembly, part.term.text,
                            "this has more than the limit of %d parts and literals", DEPTH_LIMIT);
        stop_in_error(reader);
    }
    while (!reader->stopped && strchr(";/<>", *reader->at) == NULL) {
        const char c = *reader->at;
        if (c == ')' || c == ']') {
            take(reader, 1);
            continue;
        }
        if (ascii_is_letter(c)) {
            first = read_name(reader, &part, first);
        } else if (c == '(' || c == '[') {
            read_literal(reader, &part, after_name);
        } else if (first && ascii_is_blank(c)) {
            take(reader, 1);
        } else {
            read_other(reader, &part);
            first = false;
        }
        after_name = ascii_is_letter(c);
    }
    drop_operator(reader, &part, "no term follows it");
    reader->depth--;
    return part;
}

void pald_take(Scan *scan, Span *text, bool statement) {
    Reader reader = {.scan = scan, .assembly = scan->assembly, .at = text->text};
    const Part part = read_part(&reader);
    const bool cut_off = statement && reader.stopped && !scan->failed;
    *text = span_slice(*text, (size_t)(reader.at - text->text), SIZE_MAX);
    scan->result = part.term;
    scan->wordless = !scan->failed && (cut_off || !(reader.has_term || part.has_term));
    drop_indirect(&reader, &part);
    if (cut_off && reader.has_term) {
        pdp8_assembly_warning(reader.assembly, span_slice(*text, 0, 1),
                              "%s, and what stands before it makes no word",
                              *reader.at == '*' ? "PAL-D does not multiply: this * sets the origin"
                                                : "this $ ends the program");
    } else if (!statement && scan->wordless) {
        scan->failed = true;
        pal_expression_refuse(scan, span_slice(*text, 0, 0));
    }
}

void pald_start(Assembly *assembly) {
    static const char *const later[] = {"BSW", "MQA", "MQL", "SWP", "SKON", "SRQ", "GTF", "RTF",
                                        "SGT", "CAF", "RPE", "PCE", "KCF",  "KIE", "TFL", "TSK"};
    static const char *const orders[] = {"DTRA", "DTCA", "DTXA", "DTSF", "DTRB", "DTLB",
                                         "DCMA", "DMAR", "DMAW", "DCEA", "DSAC", "DEAL",
                                         "DEAC", "DFSE", "DFSC", "DMAC"};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        pdp8_assembly_symbol(assembly, span_of(orders[i]))->flags |= SYMBOL_FLAG_FIXED;
    }
    for (const Pdp8Mnemonic *row = pdp8_mnemonics; row->name != NULL; row++) {
        pdp8_assembly_symbol(assembly, span_of(row->name))->flags |= SYMBOL_FLAG_FIXED;
    }
    for (size_t i = 0; i < COUNT_OF(later); i++) {
        pdp8_assembly_symbol(assembly, span_of(later[i]))->flags = SYMBOL_FLAG_OPTION;
    }
}
