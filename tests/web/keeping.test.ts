// Reloads, links, bad files and full storage: nothing is lost, and text stays text.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { ADDRESS, closeBrowserAfterwards, shows, soon, Visit, visit } from "./visit";

closeBrowserAfterwards();

const MEGABYTE = 1024 * 1024;

function greeting(text: string): string {
    return `P        CSECT\n         USING P,15\n         WTO   '${text}'\n         BR    14\n         END\n`;
}

function linkOf(files: [string, string | Buffer][], title = "Linked", command = ""): string {
    const carried = {
        title,
        command,
        files: files.map(([name, contents]) => [name, Buffer.from(contents).toString("base64")]),
    };
    return `#isere1.${deflateSync(JSON.stringify(carried)).toString("base64url")}`;
}

async function follow(visitor: Visit, fragment: string): Promise<void> {
    await visitor.page.evaluate((hash) => location.assign(hash), fragment);
}

test("files, the command, breakpoints and the theme survive a reload", async (context) => {
    const visitor = await visit(context);
    await visitor.rewrite(greeting("Still here"));
    await visitor.source.press("Control+End");
    for (const key of ["ArrowUp", "ArrowUp", "F9"]) {
        await visitor.page.keyboard.press(key);
    }
    await visitor.commandLine.fill("isere run primes.s memory=64K");
    await visitor.press("Dark theme");
    await visitor.reload();
    assert.equal(await visitor.commandLine.inputValue(), "isere run primes.s memory=64K");
    await visitor.button("Light theme").waitFor();
    await visitor.run("Paused");
    await shows(visitor.machines, /primes.s:4\s+BR 14/);
    await shows(visitor.terminal, /Still here/);

    await visitor.choose("Toggle in a program");
    await visitor.choose("The primes");
    await shows(visitor.source, /Still here/);
    await visitor.page.getByRole("button", { name: "Gallery" }).click();
    await visitor.press("Reset: The primes", "Close");
    await visitor.reload();
    await shows(visitor.source, /THE PRIMES BELOW 100/);
});

test("a link carries the program, and leaves the reader's own work alone", async (context) => {
    const sender = await visit(context);
    await sender.rewrite(greeting("By link"));
    await sender.press("Link");
    await sender.page.getByRole("dialog").waitFor();
    const link = await sender.page.getByLabel("The link", { exact: true }).inputValue();

    const reader = await visit(context, { fragment: link.slice(ADDRESS.length) });
    await reader.run();
    await shows(reader.terminal, /By link/);
    await reader.rewrite(greeting("Changed"));
    await soon(async () => assert.equal(reader.page.url(), ADDRESS));
    await follow(reader, link);
    await shows(reader.source, /By link/);
    await reader.page.getByRole("button", { name: "Gallery" }).click();
    await reader.page
        .locator("#own")
        .getByRole("button", { name: /^The primes/ })
        .click();
    await shows(reader.source, /Changed/);
});

test("a link and a database of version 1 open", async (context) => {
    const stored = (name: string): Buffer => readFileSync(`tests/web/stored/${name}`);
    const visitor = await visit(context, { fragment: stored("link-1.txt").toString().trim() });
    await visitor.run();
    await shows(visitor.terminal, /Salut, déjà/);

    const records = JSON.parse(stored("database-1.json").toString(), (key, value) =>
        key === "bytes" ? [...Buffer.from(value)] : key === "room" ? [...stored(value)] : value,
    );
    await visitor.page.evaluate(
        async (stores: Record<string, [IDBValidKey, Record<string, unknown>][]>) => {
            const request = indexedDB.open("isere", 1);
            request.onupgradeneeded = () => {
                for (const [name, entries] of Object.entries(stores)) {
                    const store = request.result.createObjectStore(name);
                    for (const [key, value] of entries) {
                        const binary = ["bytes", "room"]
                            .filter((field) => field in value)
                            .map((field) => [field, new Uint8Array(value[field] as number[])]);
                        store.put({ ...value, ...Object.fromEntries(binary) }, key);
                    }
                }
            };
            await new Promise((resolve) => request.addEventListener("success", resolve));
            request.result.close();
        },
        records,
    );
    await visitor.choose("Kept");
    await shows(visitor.instrument, /mq\s+1234/);
    await shows(visitor.terminal, /EARLIER/);
    await visitor.press("Restart");
    await visitor.run("Paused");
    await shows(visitor.machines, /kept.pal:3/);
});

test("a bad link gets a message, on each side of the limits", async (context) => {
    const visitor = await visit(context, { fragment: "#isere1.AAAA" });
    const empty = (count: number): [string, string][] =>
        Array.from({ length: count }, (_, i) => [`f${i}`, ""]);
    await shows(visitor.notices, /The link cannot be opened: it is damaged/);
    await shows(visitor.source, /THE PRIMES/);
    const refusals: [string, RegExp][] = [
        ["#isere2.AAAA", /a later release/],
        [linkOf([["a", "whole"]]).slice(0, -6), /damaged/],
        [linkOf([["../a", ""]]), /damaged/],
        [
            linkOf([
                ["a", ""],
                ["a/b", ""],
            ]),
            /damaged/,
        ],
        [linkOf([["a", Buffer.alloc(MEGABYTE + 1)]]), /at most 1 MB/],
        [linkOf([["a", Buffer.alloc(100 * MEGABYTE)]]), /at most 1 MB/],
        [linkOf(empty(501)), /in 500 files/],
    ];
    for (const [fragment, refusal] of refusals) {
        await visitor.press("Dismiss");
        await follow(visitor, fragment);
        await shows(visitor.notices, refusal);
    }
    await follow(visitor, linkOf([["a", Buffer.alloc(MEGABYTE)], ...empty(499)], "The largest"));
    await shows(visitor.page.locator("#title"), /The largest/);
});

test("text from links, files and guests stays text", async (context) => {
    const markup = "<img src=x onerror=alert(1)>";
    const source = `${greeting(markup).replace("         END\n", "")}         DC    A(NAME)\nNAME     DC    C'${markup}'\n         MNOTE 4,'${markup}'\n         END\n`;
    const visitor = await visit(context, {
        fragment: linkOf([[`${markup}.s`, source]], markup, `isere run '${markup}.s'`),
    });
    await visitor.run();
    await shows(visitor.terminal, new RegExp(markup.replace(/[()]/g, "\\$&")));
    await visitor.region("Sources").getByText("NAME", { exact: true }).first().hover();
    await shows(visitor.page.locator(".cm-tooltip"), /C'<img src=x/);
    assert.equal(await visitor.page.locator("img:not(.card, .cm-widgetBuffer)").count(), 0);
    for (const view of ["Listing", "Files"]) {
        await visitor.tab(view);
        await shows(visitor.instrument, /<img src=x/);
    }
    assert.equal(await visitor.page.locator("#title").textContent(), `${markup} (from a link)`);
});

test("a bad file or command gets a message, and a file is never dropped over another", async (context) => {
    const visitor = await visit(context);
    const latin1 = Buffer.from(greeting("Déjà").replaceAll("\n", "\r\n"), "latin1");
    await visitor.drop({ "own.s": latin1 });
    await shows(visitor.source, /Déjà/);
    assert.deepEqual(await visitor.file("own.s"), latin1);
    await visitor.drop({ "cut.deck": Buffer.alloc(80, 0xff) });
    await visitor.run("Failed");
    await shows(visitor.machines, /IPL/);
    await visitor.press("Keep the old command");
    await visitor.drop({ "own.s": greeting("Second") });
    await shows(visitor.notices, /The former own.s is kept as own.s.old1/);
    assert.deepEqual(await visitor.file("own.s.old1"), latin1);
    await visitor.press("Delete own.s", "Undo");
    await visitor.run();
    await visitor.tab("Console 009");
    await shows(visitor.terminal, /Second/);

    const refusals: [string, RegExp][] = [
        ["isere check own.s", /in the page, isere takes 'run' or 'debug'/],
        ["isere-sim", /name a room: a script, or one of /],
        [
            "isere-sim telcom",
            /this room has lines or a spool, which a page cannot serve; run it with isere-sim/,
        ],
        ["asm360 missing.s", /asm360 has failed/],
        ["isere run 'own.s", /a quote in the command is not closed/],
        ["rm own.s", /a command is one of asm360/],
    ];
    for (const [command, refusal] of refusals) {
        await visitor.commandLine.fill(command);
        await visitor.commandLine.press("Enter");
        await shows(visitor.machines.or(visitor.notices), refusal);
    }
    await visitor.commandLine.fill("isere-sim os8 --help");
    await visitor.commandLine.press("Enter");
    await shows(visitor.terminal, /escapes=drop/);
    assert.ok(await visitor.machines.isHidden());
});

test("when storage is full the user is told, and the work stays in the page", async (context) => {
    const before = (): void => {
        const put = IDBObjectStore.prototype.put;
        IDBObjectStore.prototype.put = function (...values) {
            if (sessionStorage.getItem("roomy") === null) {
                this.transaction.abort();
                throw new DOMException("", "QuotaExceededError");
            }
            return put.apply(this, values);
        };
    };
    const visitor = await visit(context, { before });
    await visitor.rewrite(greeting("Unsaved"));
    await shows(visitor.notices, /cannot keep your work: its storage is full/);
    await visitor.choose("Toggle in a program");
    await visitor.choose("The primes");
    assert.equal((await visitor.file("primes.s")).toString(), greeting("Unsaved"));
    await visitor.page.evaluate(() => sessionStorage.setItem("roomy", "now"));
    await visitor.commandLine.fill("isere debug primes.s");
    await visitor.reload();
    await shows(visitor.source, /Unsaved/);
});

test("two windows on one project keep both their changes", async (context) => {
    const first = await visit(context);
    const second = new Visit(await first.page.context().newPage());
    await second.page.goto(ADDRESS);
    await second.isUp();
    await first.rewrite(greeting("First"));
    await first.reload();
    await second.rewrite(greeting("Second"));
    await shows(second.notices, /Another window has changed this project/);
    await second.reload();
    await shows(second.source, /Second/);
    await second.page.getByRole("button", { name: "Gallery" }).click();
    await second.page.locator("#examples button").first().click();
    await shows(second.source, /First/);
});

test("the last keys survive a reload that does not wait for the database", async (context) => {
    const visitor = await visit(context);
    await visitor.page.evaluate(() => {
        IDBObjectStore.prototype.get = () => new EventTarget() as IDBRequest;
    });
    await visitor.rewrite(greeting("In haste"));
    await visitor.page.reload();
    await shows(visitor.source, /In haste/);
    await visitor.reload();
    await shows(visitor.source, /In haste/);
});

test("a room that holds the user's work is not given up unasked", async (context) => {
    const visitor = await visit(context);
    const answers = [false, true];
    visitor.page.context().removeAllListeners("dialog");
    visitor.page.on("dialog", (dialog) => (answers.shift() ? dialog.accept() : dialog.dismiss()));
    await visitor.drop({ "own.room": "machine pdp pdp8\n" });
    await visitor.monitor("deposit pdp mq 1234");
    await visitor.drop({ "job.s": greeting("A job") });
    assert.equal(await visitor.commandLine.inputValue(), "isere-sim own.room");
    const rename = async (): Promise<void> => {
        await visitor.tab("Files");
        await visitor.press("Rename own.room");
        await visitor.page.getByRole("textbox", { name: "A new name" }).fill("l'autre salle.room");
        await visitor.press("OK");
    };
    await rename();
    await shows(visitor.notices, /the room is using it/);

    await visitor.rewrite("machine pdp pdp8 model=8i\n");
    await visitor.tab("Registers");
    for (const kept of [/mq\s+1234/, /mq\s+0000/]) {
        await visitor.run();
        await shows(visitor.instrument, kept);
    }
    await rename();
    await soon(async () => assert.match(await visitor.commandLine.inputValue(), /autre/));
    await visitor.press("Restart");
    await visitor.settle("Ready");
});

test("an engine that has crashed is started again, with the files", async (context) => {
    const visitor = await visit(context);
    await visitor.rewrite(greeting("Once more"));
    // The editor's own requests come at any time, so the fault waits for the one that Run makes.
    await visitor.page.workers()[0]?.evaluate(() => {
        const answer = self.onmessage;
        self.onmessage = (event) => {
            if (event.data.method === "open") {
                JSON.parse = () => {
                    throw new Error("it has no more memory");
                };
            }
            return answer?.call(self, event);
        };
    });
    await visitor.press("Run");
    await shows(
        visitor.notices,
        /The engine has stopped: it has no more memory. It has been started again/,
    );
    await visitor.settle("Ready");
    await shows(visitor.region("Sources"), /07FE/);
    await visitor.run();
    await shows(visitor.terminal, /Once more/);
});

test("a file that has been written twice stays whole, and no room empties it without running", async (context) => {
    const visitor = await visit(context);
    await visitor.drop({
        "print.s": greeting("").replace("WTO   ''", "COPY  LINE"),
        "line.cpy": "         XPRNT =C' Kept',5\n",
    });
    assert.equal(await visitor.commandLine.inputValue(), "isere run -I . print.s");
    await visitor.commandLine.fill("isere run -I . print.s printer=out.txt");
    await visitor.run();
    await visitor.run();
    for (const title of ["The primes", "print.s", "The primes", "print.s"]) {
        await visitor.choose(title);
    }
    assert.match((await visitor.file("out.txt")).toString(), /Kept/);
    await visitor.reload();
    assert.match((await visitor.file("out.txt")).toString(), /Kept/);
});

test("a deposit during a pause is kept until the program has ended", async (context) => {
    const visitor = await visit(context);
    await visitor.press("Step");
    await visitor.settle("Paused");
    await visitor.monitor("deposit r9 7");
    await visitor.settle("Paused");
    const reloaded = new Visit(await visitor.page.context().newPage());
    await soon(async () => {
        await reloaded.page.goto(ADDRESS);
        await reloaded.settle("Ready|Paused");
        assert.ok((await reloaded.time()) > 0);
    });
    await reloaded.tab("Registers");
    await shows(reloaded.instrument, /r9\s+00000007/);
    await reloaded.page.close();

    await visitor.run();
    await visitor.tab("Registers");
    await shows(visitor.instrument, /r9\s+00000007/);
    await visitor.run();
    await shows(visitor.instrument, /r9\s+00000000/);
});
