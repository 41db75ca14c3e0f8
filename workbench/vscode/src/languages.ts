// Whose source a file is. Many processors share the name .s, so it is told by its statements.

export const ASSEMBLY_LANGUAGES = ["asm360", "pal", "asspdp", "asm8x300"] as const;
export type Language = (typeof ASSEMBLY_LANGUAGES)[number];

const SHARED_EXTENSIONS = /\.(s|asm|inc|mac|cpy|lib|pal|pa)$/i;
const PDP8_EXTENSIONS = /\.(pal|pa)$/i;
const OPENS_AS_ASSPDP = /^\s*\.(OPTIONS|TITRE)\b/i;

function operations(names: string): RegExp {
    return new RegExp(`^(?![*/;#]|\\.\\*)\\S*[ \\t]+(${names})(?=\\s|$)`, "gim");
}

// Statements that no other processor's assembler is likely to have.
const SIGNS: ReadonlyArray<readonly [Language, RegExp]> = [
    ["asm360", operations("CSECT|DSECT|USING|CCW|LTORG|MEND|AIF|BALR|MVC|WTOR?|XREAD|XPRNT")],
    ["asm360", operations("D[CS][ \\t]+\\d*[A-Z](L\\d+)?['(].*|EQU[ \\t]+X'.*|COPY[ \\t]+\\w+")],
    ["pal", operations("TAD|DCA|ISZ|JMS")],
    ["asm8x300", operations("XMIT|NZT|XEC|LIV|RIV|RSECT[ \\t]*$|ASECT")],
    ["asm8x300", operations('CPU[ \\t]+"?(ucb|8x30[05]|6502|6800|z80|\\S+\\.gage)"?')],
];

/** Undefined for a file that is not ours, or does not tell. */
export function guessLanguage(path: string, text: string): Language | undefined {
    if (!SHARED_EXTENSIONS.test(path)) {
        return undefined;
    }
    if (OPENS_AS_ASSPDP.test(text)) {
        return "asspdp";
    }
    if (PDP8_EXTENSIONS.test(path)) {
        return "pal";
    }
    const votes = new Map<Language, number>();
    for (const [language, sign] of SIGNS) {
        votes.set(language, (votes.get(language) ?? 0) + (text.match(sign)?.length ?? 0));
    }
    const [first, second] = [...votes].sort((one, other) => other[1] - one[1]);
    return first !== undefined && first[1] > (second?.[1] ?? 0) ? first[0] : undefined;
}
