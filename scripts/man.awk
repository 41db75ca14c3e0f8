# usage: awk -v name=NAME -v section=N -v summary=TEXT -v version=V -v related='NAME(N)...' \
#            -f man.awk [HELP] PAGE.md...
# Makes a man page of a program's --help and of pages of the manual, a paragraph at a time.
#
# The first page opens with its purpose, which becomes DESCRIPTION, and a worked example, which
# becomes EXAMPLES. Its table of options becomes OPTIONS, and --help fills in what that leaves out.

function put(line) {
    parts[part] = parts[part] line "\n"
}

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    return text ~ /^[.']/ ? "\\&" text : text
}

# A link becomes its text, with the name of its page if that is not part of this man page.
function without_links(text,    link, middle, page) {
    while (match(text, /\[[^][]+\]\([^() ]*[.\/#][^() ]*\)/)) {
        link = substr(text, RSTART + 1, RLENGTH - 2)
        middle = index(link, "](")
        page = substr(link, middle + 2)
        sub(/#.*/, "", page)
        page = page ~ /\.md$/ && !(page in included) ? " (" page ")" : ""
        text = substr(text, 1, RSTART - 1) substr(link, 1, middle - 1) page \
               substr(text, RSTART + RLENGTH)
    }
    return text
}

# What stands between a pair of marks is set in a font.
function in_font(text, mark, font,    width) {
    width = gsub(/\*/, "[*]", mark)
    while (match(text, mark "[^ *][^*]*" mark))
        text = substr(text, 1, RSTART - 1) font substr(text, RSTART + width, RLENGTH - 2 * width) \
               "\\fR" substr(text, RSTART + RLENGTH)
    return text
}

function inline(text,    pieces, count, i) {
    gsub(/\n */, " ", text)
    count = split(escaped(without_links(text)), pieces, "`")
    text = ""
    for (i = 1; i <= count; i++) {
        if (i % 2 == 0) {
            gsub(/\*/, "\001", pieces[i])
            gsub(/'/, "\\(aq", pieces[i])
        }
        text = text (i % 2 ? pieces[i] : "\\fB" pieces[i] "\\fR")
    }
    text = in_font(in_font(text, "**", "\\fB"), "*", "\\fI")
    gsub(/\001/, "*", text)
    return text
}

function tagged(tag, text) {
    put(".TP\n" inline("`" tag "`") "\n" escaped(text))
}

# A paragraph of --help that is a list: each item is a tag, two blanks or a new line, and a text.
function help_list(    i, tag, text) {
    for (i = 1; i <= NF; i++) {
        tag = $i
        sub(/^ +/, "", tag)
        text = match(tag, /  +/) ? substr(tag, RSTART + RLENGTH) : $(++i)
        sub(/  .*/, "", tag)
        sub(/^ +/, "", text)
        if (tag ~ /^-/) {
            option_tags[++option_count] = tag
            option_texts[option_count] = text
        } else {
            tagged(tag, text)
        }
    }
}

# Gives each option in a table's cell both its names, and notes that it has been described.
function with_aliases(cell,    i, j, names, words, count) {
    for (i = 1; i <= option_count; i++) {
        match(option_tags[i], /^-[^ ,]*(, -[^ ]*)?/)
        names = substr(option_tags[i], 1, RLENGTH)
        count = split(names, words, ", ")
        for (j = 1; j <= count && !(i in described); j++) {
            if (match(cell, "`" words[j] "[ `]")) {
                described[i] = 1
                if (!index(cell, "`" words[count + 1 - j]))
                    cell = substr(cell, 1, RSTART) names substr(cell, RSTART + RLENGTH - 1)
            }
        }
    }
    return cell
}

function sentence(text) {
    return toupper(substr(text, 1, 1)) substr(text, 2) (text ~ /\.$/ ? "" : ".")
}

function other_options(    i) {
    for (i = 1; i <= option_count; i++)
        if (!(i in described))
            tagged(option_tags[i], sentence(option_texts[i]))
    option_count = 0
}

# The first cell of a row is its tag. Where several others follow, each is named by its heading.
function table(    row, headings, cells, count, i) {
    gsub(/\\\|/, "\002")
    count = split($1, headings, / *\| */) - 1
    for (row = 3; row <= NF; row++) {
        split($row, cells, / *\| */)
        for (i = 2; i <= count; i++)
            gsub(/\002/, "|", cells[i])
        put(".TP\n" inline(part == "OPTIONS" ? with_aliases(cells[2]) : cells[2]))
        for (i = 3; i <= count; i++)
            if (cells[i] != "")
                put(inline((count > 3 ? "*" headings[i] ":* " : "") cells[i]) "\n.br")
    }
    if (part == "OPTIONS")
        other_options()
}

function list(    i, mark, text) {
    for (i = 1; i <= NF; i++) {
        mark = substr($i, 1, index($i, " ") - 1)
        for (text = substr($i, length(mark) + 2); $(i + 1) ~ /^ /; i++)
            text = text "\n" $(i + 1)
        put(".IP " (mark == "-" ? "\\(bu" : mark) " 3\n" inline(text))
    }
}

function example(    i, line) {
    put(".PP\n.RS 4\n.nf")
    for (i = 1; i <= NF; i++) {
        line = escaped(substr($i, 5))
        gsub(/'/, "\\(aq", line)
        put(line)
    }
    put(".fi\n.RE")
}

function heading(    level, title) {
    level = index($0, " ") - 1
    title = substr($0, level + 2)
    gsub(/`/, "", title)
    if (level == 1 && ++pages == 1)
        part = "DESCRIPTION"
    else if (pages == 1 && level == 2 && title ~ /^Options/)
        part = "OPTIONS"
    else if (pages == 1 && level == 2 && title ~ /[Ee]xample/ && !("EXAMPLES" in parts))
        part = "EXAMPLES"
    else if (level == 1 || pages == 1 && level == 2) {
        part = "rest"
        put(".SH " escaped(toupper(title)))
    } else
        put(".SS " escaped(title))
}

# The paragraph that leads to the first example goes with it, unless it is all the description.
function open_examples() {
    part = "EXAMPLES"
    if (before_paragraph > 0) {
        parts[part] = substr(parts["DESCRIPTION"], before_paragraph + 1)
        parts["DESCRIPTION"] = substr(parts["DESCRIPTION"], 1, before_paragraph)
    }
}

BEGIN {
    RS = ""
    FS = "\n"
    part = "SYNOPSIS"
    for (i = 1; i < ARGC; i++) {
        page = ARGV[i]
        sub(/.*\//, "", page)
        included[page] = 1
    }
}

FILENAME !~ /\.md$/ {
    if (FNR == 1)
        put("\\fB" escaped(name) "\\fR" escaped(substr($0, length("usage: " name) + 1)))
    else if (/^ /)
        help_list()
    else if (/:$/)
        put(".PP\n" inline($0))
    next
}

/^#/ { heading(); next }
/^!\[/ { next }
/^\| (option|argument) \|/ && pages == 1 && part != "rest" { part = "OPTIONS" }
/^\|/ { table(); next }
/^(-|[0-9]+\.) / { list(); next }

# The synopsis has been given.
index($0, "    " name " ") == 1 && /\[/ && pages == 1 && part != "rest" { next }

/^    \$ / && part == "DESCRIPTION" { open_examples() }
/^    / { example(); next }

{
    before_paragraph = length(parts[part])
    sub(/^ +/, "")
    put(".PP\n" inline($0))
}

END {
    part = "OPTIONS"
    other_options()
    print ".\\\" -*- coding: utf-8 -*-"
    printf ".TH %s %s \"\" \"Isère %s\"\n.nh\n.ad l\n", toupper(name), section, version
    printf ".SH NAME\n%s \\- %s\n", escaped(name), summary
    count = split("SYNOPSIS DESCRIPTION OPTIONS EXAMPLES", order, " ")
    for (i = 1; i <= count; i++)
        if (parts[order[i]] != "")
            printf ".SH %s\n%s", order[i], parts[order[i]]
    printf "%s.SH SEE ALSO\n", parts["rest"]
    related = " " related
    sub(" " name "\\(" section "\\)", "", related)
    gsub(/\) /, "), ", related)
    print escaped(substr(related, 2))
    print ".PP\nThe pages named \\fB*.md\\fR above, and the tutorials, are in the folder"
    print "\\fB$(isere\\-sim \\-\\-data)/docs\\fR."
}
