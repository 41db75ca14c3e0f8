// The editor's side of the language server, which is in the engine.

import {
    hoverTooltips,
    LSPClient,
    LSPPlugin,
    serverCompletion,
    serverDiagnostics,
    type Transport,
    Workspace,
    type WorkspaceFile,
} from "@codemirror/lsp-client";
import type { EditorView } from "@codemirror/view";
import type { Engine } from "../engine";

const FOLDER = "file:///project/";
const SUITE = "file:///usr/share/isere/";
const PATIENCE_MILLISECONDS = 60_000;

export interface Words {
    language: string;
    /** Lines count from 0. */
    lines: { line: number; words: string }[];
}

type Display = (name: string) => Promise<EditorView | null>;

export function uriOf(name: string): string {
    return FOLDER + name.split("/").map(encodeURIComponent).join("/");
}

class OpenFiles extends Workspace {
    files: (Omit<WorkspaceFile, "getView"> & { getView(): EditorView })[] = [];
    private version = 0;

    constructor(
        client: LSPClient,
        private readonly display: Display,
    ) {
        super(client);
    }

    syncFiles(): ReturnType<Workspace["syncFiles"]> {
        return this.files.flatMap((file) => {
            const plugin = LSPPlugin.get(file.getView());
            if (plugin === null || plugin.unsyncedChanges.empty) {
                return [];
            }
            const update = { file, changes: plugin.unsyncedChanges, prevDoc: file.doc };
            file.doc = file.getView().state.doc;
            file.version = ++this.version;
            plugin.clear();
            return [update];
        });
    }

    openFile(uri: string, languageId: string, view: EditorView): void {
        const file = {
            uri,
            languageId,
            version: ++this.version,
            doc: view.state.doc,
            getView: () => view,
        };
        this.files.push(file);
        this.client.didOpen(file);
    }

    closeFile(uri: string): void {
        this.files = this.files.filter((file) => file.uri !== uri);
        this.client.didClose(uri);
    }

    override displayFile(uri: string): Promise<EditorView | null> {
        return this.display(decodeURIComponent(uri.replace(FOLDER, "").replace(SUITE, "")));
    }
}

/** The client turns Markdown into HTML, and hovers quote the user's text; so they stay plain. */
function withoutMarkdown(key: string, value: unknown): unknown {
    return key === "contentFormat" || key === "documentationFormat" ? ["plaintext"] : value;
}

export function connect(engine: Engine, display: Display): LSPClient {
    const handlers = new Set<(message: string) => void>();
    const transport: Transport = {
        send: async (text) => {
            const replies = await engine.ask("language", {
                message: JSON.parse(text, withoutMarkdown),
            });
            for (const reply of replies) {
                for (const handler of handlers) {
                    handler(JSON.stringify(reply));
                }
            }
        },
        subscribe: (handler) => handlers.add(handler),
        unsubscribe: (handler) => handlers.delete(handler),
    };
    return new LSPClient({
        rootUri: FOLDER,
        timeout: PATIENCE_MILLISECONDS,
        workspace: (client) => new OpenFiles(client, display),
        extensions: [serverDiagnostics(), hoverTooltips(), serverCompletion()],
    }).connect(transport);
}

export function wordsOf(client: LSPClient, name: string): Promise<Words> {
    client.sync();
    return client.request("isere/words", { textDocument: { uri: uriOf(name) } });
}
