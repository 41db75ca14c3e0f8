// Command lines, with a shell's quotes and its `&&`, and nothing else of a shell.

export const ROOM_PROGRAMS = ["isere", "isere-sim"];
export const FILE_PROGRAMS = ["asm360", "asmpdp8", "asm8x300", "isere-link", "isere-load"];

/** The words of each command. It throws if a quote is left open. */
export function splitCommands(line: string): string[][] {
    const commands: string[][] = [[]];
    const word = /\s*((?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\])+)/y;
    for (let rest = line.trim(); rest !== ""; rest = rest.slice(word.lastIndex)) {
        word.lastIndex = 0;
        const written = word.exec(rest)?.[1];
        if (written === undefined) {
            throw new Error("a quote in the command is not closed");
        }
        if (written === "&&") {
            commands.push([]);
        } else {
            commands.at(-1)?.push(unquote(written));
        }
    }
    return commands.filter((words) => words.length > 0);
}

function unquote(word: string): string {
    return word.replace(
        /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/g,
        (_, single?: string, double?: string, escaped?: string) =>
            single ?? escaped ?? double?.replace(/\\(["\\$])/g, "$1") ?? "",
    );
}

export function joinWords(words: string[]): string {
    const quoted = (word: string): string =>
        /^[\p{L}\p{N}_.,/=+:@-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
    return words.map(quoted).join(" ");
}

/** Where the file is a word, or a parameter's value. A line with an open quote stays as it is. */
export function renameIn(line: string, name: string, anew: string): string {
    const rename = (word: string): string => {
        const start = word.slice(0, -name.length);
        return word.endsWith(name) && /^(\w+=|\.\/)?$/.test(start) ? start + anew : word;
    };
    try {
        return splitCommands(line)
            .map((words) => joinWords(words.map(rename)))
            .join(" && ");
    } catch {
        return line;
    }
}

/** As one word of the monitor's. */
export function monitorWord(text: string): string {
    return /^[\w./-]+$/.test(text) ? text : `"${text.replace(/["\\$]/g, "\\$&")}"`;
}
