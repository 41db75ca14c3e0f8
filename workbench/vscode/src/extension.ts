// The extension only starts the two servers, `isere lsp` and `isere dap`, which do all the work.

import { homedir } from "node:os";
import { dirname } from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { ASSEMBLY_LANGUAGES, guessLanguage } from "./languages";
import { explainMissing, findProgram } from "./program";

const SERVED_LANGUAGES: readonly string[] = [...ASSEMBLY_LANGUAGES, "gage"];
const WATCHED_FILES = "**/{isere.project,*.s,*.asm,*.inc,*.mac,*.cpy,*.lib,*.pal,*.gage}";
const PATH_SETTING = "isere.path";

let client: LanguageClient | undefined;
let watcher: vscode.FileSystemWatcher | undefined;
let serverWanted = false;

function pathSetting(): string {
    return vscode.workspace.getConfiguration().get<string>(PATH_SETTING) || "isere";
}

function locateProgram(): string | undefined {
    return findProgram(pathSetting(), {
        path: process.env.PATH ?? "",
        home: homedir(),
        folder: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir(),
    });
}

async function reportMissing(): Promise<void> {
    if (await vscode.window.showErrorMessage(explainMissing(pathSetting()), "Open the setting")) {
        await vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
    }
}

async function stopServer(): Promise<void> {
    const stopping = client;
    client = undefined;
    if (stopping?.isRunning()) {
        await stopping.dispose();
    }
}

async function restartServer(): Promise<void> {
    serverWanted = true;
    await stopServer();
    const command = locateProgram();
    if (command === undefined) {
        void reportMissing();
        return;
    }
    const documentSelector = SERVED_LANGUAGES.map((language) => ({ scheme: "file", language }));
    client = new LanguageClient(
        "isere",
        "Isère",
        { command, args: ["lsp"] },
        { documentSelector, synchronize: { fileEvents: watcher } },
    );
    await client.start();
}

// Each file is guessed at once only, so that the user's own choice stands.
const guessed = new Set<string>();

async function adopt(document: vscode.TextDocument): Promise<void> {
    const name = document.uri.toString();
    if (["plaintext", "pal"].includes(document.languageId) && !guessed.has(name)) {
        const language = guessLanguage(document.fileName, document.getText());
        if (language !== undefined && language !== document.languageId) {
            guessed.add(name);
            await vscode.languages.setTextDocumentLanguage(document, language);
            return;
        }
    }
    if (!serverWanted && SERVED_LANGUAGES.includes(document.languageId)) {
        await restartServer();
    }
}

function forgetIfClosed(document: vscode.TextDocument): void {
    // A change of language is told as a close too, but leaves the document open.
    if (document.isClosed) {
        guessed.delete(document.uri.toString());
    }
}

const launcher: vscode.DebugConfigurationProvider = {
    // F5 without a launch.json gives an empty configuration.
    resolveDebugConfiguration(folder, configuration) {
        const document = vscode.window.activeTextEditor?.document;
        if (!configuration.request && document !== undefined) {
            const program = document.uri.fsPath;
            const cwd = folder?.uri.fsPath ?? dirname(program);
            const name = vscode.workspace.asRelativePath(program);
            return { ...configuration, type: "isere", request: "launch", name, program, cwd };
        }
        return { cwd: folder?.uri.fsPath, ...configuration };
    },
};

const adapters: vscode.DebugAdapterDescriptorFactory = {
    createDebugAdapterDescriptor() {
        const command = locateProgram();
        if (command === undefined) {
            throw new Error(explainMissing(pathSetting()));
        }
        return new vscode.DebugAdapterExecutable(command, ["dap"]);
    },
};

export async function activate(context: vscode.ExtensionContext): Promise<void> {
    watcher = vscode.workspace.createFileSystemWatcher(WATCHED_FILES);
    context.subscriptions.push(
        watcher,
        vscode.debug.registerDebugConfigurationProvider("isere", launcher),
        vscode.debug.registerDebugAdapterDescriptorFactory("isere", adapters),
        vscode.commands.registerCommand("isere.restartServer", restartServer),
        vscode.workspace.onDidOpenTextDocument(adopt),
        vscode.workspace.onDidSaveTextDocument(adopt),
        vscode.workspace.onDidCloseTextDocument(forgetIfClosed),
        vscode.workspace.onDidChangeConfiguration(async (change) => {
            if (serverWanted && change.affectsConfiguration(PATH_SETTING)) {
                await restartServer();
            }
        }),
    );
    await Promise.all(vscode.workspace.textDocuments.map(adopt));
}

export const deactivate = stopServer;
