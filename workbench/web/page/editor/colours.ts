// The colours of sources, by the very grammars of the extension for VS Code.

import {
    HighlightStyle,
    StreamLanguage,
    type StringStream,
    syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import {
    type IGrammar,
    INITIAL,
    type IRawGrammar,
    type IToken,
    Registry,
    type StateStack,
} from "vscode-textmate";
import asm8x300 from "../../../vscode/syntaxes/asm8x300.json";
import asm360 from "../../../vscode/syntaxes/asm360.json";
import asspdp from "../../../vscode/syntaxes/asspdp.json";
import gage from "../../../vscode/syntaxes/gage.json";
import room from "../../../vscode/syntaxes/isere-room.json";
import pal from "../../../vscode/syntaxes/pal.json";
import { fromBase64, inflate } from "../../bytes";
import { packedFile } from "../dom";

const LONGEST_COLOURED_LINE = 400;
const GRAMMARS = [asm360, asm8x300, asspdp, gage, room, pal];

/** The first that begins a scope's name counts. */
const TOKENS = [
    ["comment", "comment"],
    ["string", "string"],
    ["constant", "number"],
    ["entity.name", "labelName"],
    ["keyword.other", "keyword"],
    ["support", "keyword"],
    ["keyword", "meta"],
    ["storage", "meta"],
    ["variable", "atom"],
    ["entity", "atom"],
] as const;

export const highlighting = syntaxHighlighting(
    HighlightStyle.define([
        { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
        { tag: tags.string, color: "var(--green)" },
        { tag: tags.number, color: "var(--amber)" },
        { tag: tags.labelName, fontWeight: "bold" },
        { tag: tags.keyword, color: "var(--accent)" },
        { tag: tags.meta, color: "var(--purple)" },
        { tag: tags.atom, color: "var(--teal)" },
    ]),
);

let registry: Registry | undefined;

function makeRegistry(): Registry {
    const patterns = inflate(fromBase64(packedFile("patterns"))).then((code) => loadWASM(code));
    return new Registry({
        onigLib: patterns.then(() => ({
            createOnigScanner: (sources) => new OnigScanner(sources),
            createOnigString: (text) => new OnigString(text),
        })),
        loadGrammar: async (scope) =>
            GRAMMARS.find(({ scopeName }) => scopeName === scope) as unknown as IRawGrammar,
    });
}

interface State {
    rules: StateStack;
    tokens: IToken[];
}

function nextToken(grammar: IGrammar, stream: StringStream, state: State): string | null {
    if (stream.sol()) {
        const line = grammar.tokenizeLine(
            stream.string.slice(0, LONGEST_COLOURED_LINE),
            state.rules,
        );
        state.rules = line.ruleStack;
        state.tokens = line.tokens;
    }
    const token = state.tokens.find(({ endIndex }) => endIndex > stream.pos);
    stream.pos = Math.min(token?.endIndex ?? stream.string.length, stream.string.length);
    const kinds = token?.scopes.map(
        (scope) => TOKENS.find(([start]) => scope.startsWith(start))?.[1],
    );
    return kinds?.findLast((kind) => kind !== undefined) ?? null;
}

/** The language is one that the language server names, or "isere-room". */
export async function coloursOf(language: string): Promise<Extension> {
    registry ??= makeRegistry();
    const scope = `source.${language}`;
    const grammar = GRAMMARS.some(({ scopeName }) => scopeName === scope)
        ? await registry.loadGrammar(scope)
        : null;
    if (grammar === null) {
        return [];
    }
    return StreamLanguage.define<State>({
        startState: () => ({ rules: INITIAL, tokens: [] }),
        copyState: (state) => ({ ...state }),
        token: (stream, state) => nextToken(grammar, stream, state),
        blankLine: (state) => {
            state.rules = grammar.tokenizeLine("", state.rules).ruleStack;
        },
    });
}
