// A visit to the page in Chromium, done as a user would: by the names of its controls. Whatever the
// page tries to fetch, and any error that escapes it, fails the test.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, type TestContext } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import {
    type Browser,
    type BrowserContextOptions,
    chromium,
    type Locator,
    type Page,
} from "playwright-core";

export const BUILD = resolve(process.env.ISERE_BUILD ?? "build");
export const ADDRESS = pathToFileURL(join(BUILD, "web/isere.html")).href;
const PATIENCE = Number(process.env.PATIENCE ?? 40_000);

export type Files = Record<string, string | Buffer>;

export function launchBrowser(): Promise<Browser> {
    const executablePath =
        process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
    return chromium.launch({ executablePath, args: ["--disable-gpu"] });
}

let browser: Promise<Browser> | undefined;

export function closeBrowserAfterwards(): void {
    after(async () => (await browser)?.close());
}

/** Tries until the check passes, and fails as it last did. */
export async function soon(check: () => Promise<unknown>): Promise<void> {
    const end = Date.now() + PATIENCE;
    for (;;) {
        try {
            await check();
            return;
        } catch (error) {
            if (Date.now() > end) {
                throw error;
            }
            await sleep(25);
        }
    }
}

export function shows(locator: Locator, text: RegExp): Promise<void> {
    return soon(async () =>
        assert.match((await locator.allInnerTexts()).join("\n").replaceAll("\u00a0", " "), text),
    );
}

export class Visit {
    constructor(readonly page: Page) {}

    button(name: string): Locator {
        return this.page.getByRole("button", { name, exact: true });
    }

    region(name: string): Locator {
        return this.page.getByRole("region", { name });
    }

    get machines(): Locator {
        return this.region("Where the machines are");
    }

    get terminal(): Locator {
        return this.region("Terminals").getByRole("tabpanel");
    }

    get instrument(): Locator {
        return this.region("Instruments").getByRole("tabpanel");
    }

    get notices(): Locator {
        return this.page.locator("#notices");
    }

    get source(): Locator {
        return this.region("Sources").getByRole("textbox").first();
    }

    get commandLine(): Locator {
        return this.page.getByLabel("Command", { exact: true });
    }

    async press(...names: string[]): Promise<void> {
        for (const name of names) {
            await this.button(name).click();
        }
    }

    tab(name: string): Promise<void> {
        return this.page.getByRole("tab", { name, exact: true }).click();
    }

    phase(name: string): Promise<void> {
        return shows(this.machines.getByRole("status"), new RegExp(`^(${name})$`));
    }

    /** The room's clock, in nanoseconds. */
    async time(): Promise<number> {
        return Number((await this.page.locator(".clock").innerText()).replace(/\D/g, ""));
    }

    async run(phase = "Ended"): Promise<void> {
        await this.press("Run");
        await this.settle(phase);
    }

    /** When all that was asked for has been done. */
    async settle(phase: string): Promise<void> {
        await this.page.locator("main:not([aria-busy=true])").waitFor();
        await this.phase(phase);
    }

    async choose(title: string): Promise<void> {
        await this.page.getByRole("button", { name: "Gallery" }).click();
        await this.page.getByRole("button", { name: new RegExp(`^${title}`) }).click();
        await shows(this.page.locator("#title"), new RegExp(`^${title}`));
    }

    async monitor(command: string): Promise<void> {
        await this.tab("Monitor");
        await this.page.getByLabel("Monitor command").fill(command);
        await this.page.keyboard.press("Enter");
    }

    async type(terminal: string, keys: string): Promise<void> {
        await this.tab(terminal);
        await this.page.keyboard.type(keys);
    }

    async rewrite(text: string): Promise<void> {
        await this.source.click();
        await this.page.keyboard.press("Control+a");
        await this.page.keyboard.insertText(text);
    }

    async drop(files: Files): Promise<void> {
        const listed = Object.entries(files).map(
            ([name, contents]) => [name, Buffer.from(contents).toString("base64")] as const,
        );
        await this.page.evaluate((all) => {
            const dataTransfer = new DataTransfer();
            for (const [name, contents] of all) {
                dataTransfer.items.add(
                    new File([Uint8Array.from(atob(contents), (c) => c.charCodeAt(0))], name),
                );
            }
            document
                .querySelector("main")
                ?.dispatchEvent(
                    new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }),
                );
        }, listed);
        const names = Object.keys(files).map((name) => name.replace(/\W/g, "\\$&"));
        await shows(this.notices, new RegExp(names.join("|")));
    }

    async downloaded(button: Locator): Promise<Buffer> {
        const [download] = await Promise.all([this.page.waitForEvent("download"), button.click()]);
        return readFileSync(await download.path());
    }

    async file(name: string): Promise<Buffer> {
        await this.tab("Files");
        return await this.downloaded(this.button(`Download ${name}`).first());
    }

    async printed(terminal: string): Promise<string> {
        await this.tab(terminal);
        return (await this.downloaded(this.button("Download"))).toString();
    }

    /** The page asks before it is left with work unsaved, and the user then stays a while. */
    async reload(): Promise<void> {
        await soon(async () =>
            assert.ok(
                await this.page.evaluate(() =>
                    dispatchEvent(new Event("beforeunload", { cancelable: true })),
                ),
            ),
        );
        await this.page.reload();
        await this.isUp();
    }

    isUp(): Promise<void> {
        return shows(this.page.locator("#title"), /./);
    }
}

export interface Arrival extends BrowserContextOptions {
    fragment?: string;
    /** Run in the page before its own code. */
    before?: () => void;
}

export async function visit(
    test: TestContext,
    { fragment = "", before, ...options }: Arrival = {},
): Promise<Visit> {
    browser ??= launchBrowser();
    const context = await (await browser).newContext({
        viewport: { width: 1366, height: 768 },
        ...options,
    });
    const troubles: string[] = [];
    context.setDefaultTimeout(PATIENCE);
    context.on("weberror", (error) => troubles.push(String(error.error().stack)));
    context.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    context.on(
        "request",
        (request) =>
            /^(blob:|data:)/.test(request.url()) ||
            request.url().startsWith(ADDRESS) ||
            troubles.push(request.url()),
    );
    context.on("dialog", (dialog) => dialog.accept());
    test.after(async () => {
        await context.close();
        assert.deepEqual(troubles, []);
    });
    if (before !== undefined) {
        await context.addInitScript(before);
    }
    const visitor = new Visit(await context.newPage());
    await visitor.page.goto(ADDRESS + fragment);
    await visitor.isUp();
    return visitor;
}

/** A folder in which the native programs do what the page does. */
export class Native {
    readonly folder = mkdtempSync(join(tmpdir(), "isere-"));

    constructor(test: TestContext, files: Files = {}) {
        test.after(() => rmSync(this.folder, { recursive: true }));
        for (const [name, contents] of Object.entries(files)) {
            writeFileSync(join(this.folder, name), contents);
        }
    }

    run(command: string, { input = "", status = 0 } = {}): { out: string; err: string } {
        const env = { ...process.env, PATH: `${BUILD}/bin:${process.env.PATH}` };
        const result = spawnSync("sh", ["-c", command], {
            cwd: this.folder,
            env,
            input,
            encoding: "utf8",
        });
        assert.equal(result.status, status, result.stderr);
        return { out: result.stdout, err: result.stderr };
    }

    read(name: string): Buffer {
        return readFileSync(join(this.folder, name));
    }
}
