// One file in the editor.

import { defaultKeymap, history, historyKeymap, insertNewline } from "@codemirror/commands";
import { forEachDiagnostic, lintKeymap, setDiagnosticsEffect } from "@codemirror/lint";
import { jumpToDefinition, type LSPClient } from "@codemirror/lsp-client";
import { search, searchKeymap } from "@codemirror/search";
import { Compartment, countColumn, EditorState, type Extension } from "@codemirror/state";
import {
    drawSelection,
    EditorView,
    highlightSpecialChars,
    keymap,
    type ViewUpdate,
} from "@codemirror/view";
import { clamp } from "../figures";
import { coloursOf, highlighting } from "./colours";
import { uriOf, wordsOf } from "./language";
import { margins, showWords } from "./margins";

const QUIET_MILLISECONDS = 120;
const TAB_WIDTH = 8;

/** Where the fields of a card begin, from 0: the operation, the operands and the remark. */
const CARD_STOPS = [9, 15, 35];

export interface Owner {
    client: LSPClient;
    /** Whether the language server is to be shown the file. */
    isSource(name: string): boolean;
    edited(sheet: Sheet): void;
    judged(): void;
    toggleBreakpoint(sheet: Sheet, line: number): void;
}

export interface Problem {
    line: number;
    severity: string;
    message: string;
}

export class Sheet {
    readonly view: EditorView;
    private readonly colours = new Compartment();
    private language: string | undefined;
    private pending: ReturnType<typeof setTimeout> | undefined;
    private closed = false;
    private readonly isSource: boolean;

    /** `lineEnd` is how the file's lines end; it is null for a text that cannot be changed. */
    constructor(
        readonly name: string,
        text: string,
        private readonly lineEnd: string | null,
        private readonly owner: Owner,
    ) {
        this.isSource = owner.isSource(name);
        this.view = new EditorView({ doc: text, extensions: this.extensions() });
        void this.review();
    }

    get isWritable(): boolean {
        return this.lineEnd !== null;
    }

    get text(): string {
        return this.view.state.doc.sliceString(0, undefined, this.lineEnd ?? "\n");
    }

    get problems(): Problem[] {
        const { state } = this.view;
        const problems: Problem[] = [];
        forEachDiagnostic(state, ({ severity, message }, from) => {
            problems.push({ line: state.doc.lineAt(from).number, severity, message });
        });
        return problems;
    }

    reveal(line: number, withCursor: boolean): void {
        const { doc } = this.view.state;
        const anchor = doc.line(clamp(line, 1, doc.lines)).from;
        if (withCursor) {
            this.view.dispatch({ selection: { anchor } });
        }
        // CodeMirror's own scrolling would move a narrow page too, from under the pointer.
        this.view.requestMeasure({
            read: (view) => ({
                top: view.lineBlockAt(Math.min(anchor, view.state.doc.length)).top,
                height: view.scrollDOM.clientHeight,
            }),
            write: ({ top, height }, { scrollDOM }) => {
                scrollDOM.scrollTop = clamp(
                    scrollDOM.scrollTop,
                    top - (2 * height) / 3,
                    top - height / 4,
                );
            },
        });
    }

    /** Has the words and the colours renewed, once the keys have paused. */
    reviewSoon(): void {
        clearTimeout(this.pending);
        this.pending = setTimeout(() => this.review(), QUIET_MILLISECONDS);
    }

    close(): void {
        this.closed = true;
        clearTimeout(this.pending);
        this.view.destroy();
    }

    private extensions(): Extension {
        const toggle = (line: number): void => this.owner.toggleBreakpoint(this, line);
        const toggleHere = ({ state }: EditorView): boolean => {
            toggle(state.doc.lineAt(state.selection.main.head).number);
            return true;
        };
        return [
            margins(toggle),
            highlighting,
            this.colours.of([]),
            history(),
            drawSelection(),
            highlightSpecialChars(),
            search({ top: true }),
            EditorState.tabSize.of(TAB_WIDTH),
            EditorState.readOnly.of(!this.isWritable),
            EditorView.contentAttributes.of({ "aria-label": this.name }),
            EditorView.updateListener.of((update) => this.follow(update)),
            this.isSource ? this.owner.client.plugin(uriOf(this.name), "") : [],
            keymap.of([
                { key: "F9", run: toggleHere },
                { key: "F2", run: jumpToDefinition },
                { key: "Tab", run: () => this.tabulate() },
                { key: "Enter", run: insertNewline },
                ...defaultKeymap,
                ...historyKeymap,
                ...searchKeymap,
                ...lintKeymap,
            ]),
        ];
    }

    /** A 360's source gets blanks up to the next field, as a keypunch's program card gave them. */
    private tabulate(): boolean {
        const { state } = this.view;
        const { from } = state.selection.main;
        const line = state.doc.lineAt(from);
        const column = countColumn(line.text, TAB_WIDTH, from - line.from);
        const stop = CARD_STOPS.find((at) => at > column) ?? column + 1;
        if (this.isWritable) {
            const text = this.language === "asm360" ? " ".repeat(stop - column) : "\t";
            this.view.dispatch(state.replaceSelection(text), {
                scrollIntoView: true,
                userEvent: "input",
            });
        }
        return this.isWritable;
    }

    private follow(update: ViewUpdate): void {
        if (update.docChanged) {
            this.owner.edited(this);
            this.reviewSoon();
        }
        if (
            update.transactions.some(({ effects }) =>
                effects.some((effect) => effect.is(setDiagnosticsEffect)),
            )
        ) {
            this.owner.judged();
        }
    }

    private async review(): Promise<void> {
        const { doc } = this.view.state;
        const words = this.isSource
            ? await wordsOf(this.owner.client, this.name).catch(() => undefined)
            : { language: this.name.endsWith(".room") ? "isere-room" : "", lines: [] };
        if (words === undefined || this.closed || doc !== this.view.state.doc) {
            return;
        }
        showWords(
            this.view,
            words.lines.map(({ line, words: text }) => [line + 1, text]),
        );
        if (words.language !== this.language && words.language !== "") {
            this.language = words.language;
            const effects = this.colours.reconfigure(await coloursOf(words.language));
            if (!this.closed) {
                this.view.dispatch({ effects });
            }
        }
    }
}
