// The editor, the steps, the diagram and the panels.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { Locator } from "playwright-core";
import { closeBrowserAfterwards, Native, shows, soon, type Visit, visit } from "./visit";

closeBrowserAfterwards();

function lamps(visitor: Visit, name: string): Locator {
    return visitor.instrument.getByRole("status", { name, exact: true });
}

test("the editor has colours, words, hovers, and messages as you type", async (context) => {
    const visitor = await visit(context);
    const sources = visitor.region("Sources");
    const colourOf = (word: string): Promise<string> =>
        sources
            .getByText(word, { exact: true })
            .first()
            .evaluate((element) => getComputedStyle(element).color);
    await soon(async () =>
        assert.equal(
            new Set([await colourOf("EQU"), await colourOf("CVD"), await colourOf("TRY")]).size,
            3,
        ),
    );
    await shows(sources, /00101C {2}D203 5000 F0F8/);
    await sources.getByText("LIMIT", { exact: true }).last().hover();
    await shows(visitor.page.locator(".cm-tooltip"), /LIMIT: .*100/);

    await visitor.rewrite("P        CSECT\n         USING P,15\n");
    for (const field of ["L", "1,NOWHERE\n", "BR", "14\n", "END"]) {
        await visitor.page.keyboard.press("Tab");
        await visitor.page.keyboard.type(field);
    }
    await shows(sources, /Line 3: .*NOWHERE/);
    assert.match((await visitor.file("primes.s")).toString(), /^ {9}L {5}1,NOWHERE\n {9}BR {4}14/m);
    await visitor.run("Failed");
    await shows(visitor.machines, /primes.s:3: .*NOWHERE/);
    await shows(visitor.terminal, /primes.s:3:18: error/);
});

test("a breakpoint stops the room, and steps go both ways with their changes marked", async (context) => {
    const visitor = await visit(context);
    const changed = visitor.instrument.locator(".changed");
    await visitor.page.locator(".cm-lineNumbers").getByText("16", { exact: true }).click();
    await visitor.tab("Registers");
    await visitor.run("Paused");
    await shows(visitor.machines, /primes.s:16\s+CVD 2,PACKED/);
    await shows(visitor.instrument, /r2\s+00000002/);
    await visitor.press("Step");
    await shows(changed, /^\w+\n00101C\n2C$/);
    await visitor.page.keyboard.press("F7");
    await shows(changed, /^\w+\n001018\n00$/);

    await visitor.run("Paused");
    await shows(visitor.instrument, /r2\s+00000003/);
    await visitor.source.press("Control+Home");
    await visitor.page.keyboard.type("* A remark\n");
    await visitor.run("Paused");
    await shows(visitor.machines, /primes.s:17\s+CVD/);
    await shows(visitor.instrument, /r2\s+00000002/);

    await visitor.press("Restart");
    const numbers = visitor.page.locator(".cm-lineNumbers");
    await visitor.source.press("Control+Home");
    await numbers.getByText("5", { exact: true }).click();
    await visitor.settle("Ready");
    await numbers.getByText("11", { exact: true }).click();
    await visitor.monitor("break off");
    await visitor.run("Paused");
    await shows(visitor.machines, /primes.s:17\s+CVD/);
});

test("the diagram takes the whole room back, and forward again", async (context) => {
    const visitor = await visit(context);
    const native = new Native(context);
    const diagram = visitor.page.getByRole("application");
    const readout = visitor.instrument.getByRole("status");
    const trace = native.run(
        "isere run examples/ucb/message.s systems/ucb/intmem.s -e 'trace tags' -e run",
    ).err;
    const timesOf = (change: string): number[] =>
        [...trace.matchAll(new RegExp(`^ *([\\d.]+) .*\\+${change}`, "gm"))].map(([, time = ""]) =>
            Number(time.replace(".", "")),
        );
    await visitor.choose("Firmware on the channel");
    await visitor.run();
    const end = await visitor.time();

    await diagram.click({ position: { x: 300, y: 200 } });
    await visitor.settle("Paused");
    const time = await visitor.time();
    assert.ok(
        time > (timesOf("address_out")[0] ?? 0) && time < (timesOf("service_in")[0] ?? 0),
        `${time}`,
    );
    await shows(
        visitor.machines,
        /host\s+message.s:38\s+BC 7,REFUSED[\s\S]*ucb\s+int(can|mem).s:\d+/,
    );
    await shows(visitor.page.locator(".standpoint"), /./);
    assert.equal(await visitor.printed("Console 009"), "WRITING:   BONJOUR PIAR\n");

    await diagram.focus();
    for (const key of ["PageDown", "PageDown", "PageDown", "Enter"]) {
        await visitor.page.keyboard.press(key);
    }
    await visitor.settle("Paused");
    assert.equal(await visitor.time(), (timesOf("service_in")[1] ?? 0) + 1);
    await shows(readout, /byte: service_in rises/);
    await visitor.page.keyboard.press("ArrowRight");
    await shows(readout, /bus_out has D6/);
    await visitor.monitor("examine ucb service_in");
    await shows(visitor.terminal, /service_in +1/);

    await visitor.press("Take the room to the sequence before");
    await visitor.settle("Paused");
    assert.equal(await visitor.time(), (timesOf("service_in")[0] ?? 0) + 1);
    await visitor.run();
    assert.equal(await visitor.time(), end);
    assert.match(
        await visitor.printed("Console 009"),
        /^WRITING.*\nATTENTION.*\nREAD BACK: BONJOUR PIAR\n$/,
    );
});

test("after a million changes, the diagram still has the last ones in their places", async (context) => {
    const visitor = await visit(context);
    await visitor.drop({ "echo.s": readFileSync("tests/bench/echo.s") });
    await visitor.commandLine.fill("isere run -m ucb echo.s");
    await visitor.run();
    const end = await visitor.time();
    await visitor.page.getByRole("application").focus();
    for (const key of ["Home", "PageDown", "PageDown", "Enter"]) {
        await visitor.page.keyboard.press(key);
    }
    await visitor.settle("Paused");
    const time = await visitor.time();
    assert.ok(time < end - 50e6 && time > end - 1e9, `${time} of ${end}`);
    await shows(visitor.instrument.getByRole("status"), /byte: service_in rises/);
    await visitor.monitor("examine ucb service_in");
    await shows(visitor.terminal, /service_in +1/);
    await visitor.monitor(`back to ${time - 2}ns`);
    await visitor.monitor("examine ucb service_in");
    await shows(visitor.terminal, /service_in +0/);
});

test("the checker's report is on the diagram, and goes when the firmware is mended", async (context) => {
    const visitor = await visit(context);
    const landmarks = visitor.page.getByLabel("Show a command or a report");
    await visitor.choose("A unit that breaks a rule");
    await visitor.run("Failed");
    await shows(landmarks, /rule 11: time-out[\s\S]*write/);
    await shows(visitor.machines, /stuck.s:15: rule 11/);
    await visitor.rewrite(
        readFileSync("workbench/web/gallery/stuck.s", "utf8").replace("JMP   DEVPUT", "JMP   MORE"),
    );
    await visitor.run("Idle");
    await shows(landmarks, /^Find a command…\s+[\d.\s]+s +write$/);
});

test("a program is toggled in on the PDP-8's panel, and survives a reload", async (context) => {
    const visitor = await visit(context);
    const levers = visitor.page.getByRole("switch", { name: "Switch register" });
    const set = (word: string): Promise<void> =>
        visitor.page.getByLabel("Switch register, in octal").fill(word);
    await visitor.choose("Toggle in a program");
    await levers.nth(4).click();
    await visitor.press("Load add");
    await shows(lamps(visitor, "Program counter"), /0200/);
    // CLA OSR, TLS, TSF, JMP .-1, IAC, HLT
    for (const word of ["7604", "6046", "6041", "5202", "7001", "7402"]) {
        await set(word);
        await visitor.press("Dep");
    }
    await shows(lamps(visitor, "Memory address"), /0205/);
    await set("0201");
    await visitor.press("Load add", "Exam");
    await shows(lamps(visitor, "Memory buffer"), /6046/);
    await set("0200");
    await visitor.press("Load add");
    await set("0301");
    await visitor.press("Sing inst");
    await shows(lamps(visitor, "Accumulator"), /0301/);
    await shows(lamps(visitor, "Program counter"), /0201/);

    await visitor.reload();
    await shows(lamps(visitor, "Program counter"), /0201/);
    await visitor.press("Cont");
    await shows(visitor.terminal, /^A/);
    await shows(lamps(visitor, "Accumulator"), /0302/);
    await visitor.settle("Ended");

    // ISZ 0, and a jump back to it whether it skips or not
    await set("0300");
    await visitor.press("Load add");
    for (const word of ["2000", "5300", "5300"]) {
        await set(word);
        await visitor.press("Dep");
    }
    await set("0300");
    await visitor.press("Load add", "Start");
    await shows(lamps(visitor, "Run"), /on/);
    await shows(lamps(visitor, "Accumulator"), /0000/);
    assert.ok(await visitor.button("Dep").isDisabled());
    await visitor.press("Stop");
    await shows(lamps(visitor, "Run"), /off/);
});

const INTERRUPTED = `P        START X'1000'
         USING P,15
         MVC   88(8),NEWPSW
         SSM   EXTERNAL
LOOP     LA    2,1(,2)
         B     LOOP
OUTSIDE  TM    27,X'40'            the key, or only the timer?
         BO    *+8
         LPSW  24
         LPSW  DONE
         DS    0D
NEWPSW   DC    A(0,OUTSIDE)
DONE     DC    X'00020000',A(X'ACE')
EXTERNAL DC    X'01'
         END   P
`;

test("the 360's panel stops, starts, interrupts and loads it", async (context) => {
    const visitor = await visit(context);
    await visitor.rewrite(INTERRUPTED);
    await visitor.run("Running");
    await shows(lamps(visitor, "Instruction address"), /00100[AE]/);
    await visitor.press("Stop");
    await shows(lamps(visitor, "Manual"), /on/);
    await visitor.press("Start");
    await shows(lamps(visitor, "System"), /on/);
    await visitor.press("Interrupt");
    await shows(lamps(visitor, "Instruction address"), /000ACE/);
    await shows(lamps(visitor, "Wait"), /on/);

    await visitor.page.getByLabel("Load unit, digit 3").selectOption("7");
    await visitor.press("Load");
    await shows(visitor.machines, /007/);
    await visitor.monitor(
        "asm360 -o hello.obj /usr/share/isere/examples/s360/primes.s && isere-load ipl hello.obj",
    );
    await visitor.tab("Cards");
    await visitor.page.getByLabel("Cards to add").selectOption("hello.deck");
    await visitor.press("Put in the hopper");
    await visitor.tab("Panels");
    await visitor.page.getByLabel("Load unit, digit 3").selectOption("C");
    await visitor.press("Load");
    await visitor.tab("Console 009");
    await shows(visitor.terminal, /79 83 89 97/);
});

test("Pause stops a program that prints without end, and none of its text is lost", async (context) => {
    const visitor = await visit(context);
    await visitor.drop({
        "count.pal":
            '*200\nNEXT,\tTAD N\n\tAND (7\n\tTAD ("0\n\tTLS\n\tTSF\n\tJMP .-1\n\tCLA\n\tISZ N\n\tNOP\n\tJMP NEXT\nN,\t0\n$\n',
    });
    await visitor.run("Running");
    await soon(async () => assert.ok((await visitor.time()) > 20_000e9));
    await visitor.press("Pause");
    await visitor.settle("Paused");
    const printed = await visitor.printed("Teletype");
    assert.ok(Math.abs(printed.length - (await visitor.time()) / 1e8) < printed.length / 100);
    assert.equal(printed, "01234567".repeat(printed.length).slice(0, printed.length));
});

test("at the real pace the room is never ahead of the clock", async (context) => {
    const visitor = await visit(context);
    await visitor.page.getByLabel("Real pace").check();
    const start = Date.now();
    await visitor.run("Running");
    await soon(async () => assert.ok((await visitor.time()) > 0.3e9));
    await visitor.press("Pause");
    await visitor.settle("Paused");
    assert.ok((await visitor.time()) / 1e6 < Date.now() - start + 40);
    await visitor.page.getByLabel("Real pace").uncheck();
    await visitor.run();
    await shows(visitor.terminal, /79 83 89 97/);
});

test("cards are typed at the keypunch, and the sum comes out on paper", async (context) => {
    const visitor = await visit(context);
    await visitor.drop({ "sum.s": readFileSync("examples/s360/sum.s") });
    await visitor.run("Waiting for keys");
    await visitor.type("Keypunch 00A", "1 2 9");
    await visitor.page.keyboard.press("Backspace");
    await visitor.page.keyboard.type("3\r");
    await visitor.press("End of cards");
    await visitor.settle("Ended");
    const { out } = new Native(context).run("isere run examples/s360/sum.s", { input: "1 2 3\n" });
    assert.equal(await visitor.printed("Printer 00E"), out);
    await shows(visitor.terminal, /The sum is +6/);
    await visitor.run("Waiting for keys");
    assert.equal(await visitor.printed("Printer 00E"), "");
});

test("the keyboard alone reaches every control, and each has a name", async (context) => {
    const visitor = await visit(context);
    const { keyboard } = visitor.page;
    await visitor.choose("A program over the link");
    await keyboard.press("Control+Enter");
    await visitor.settle("Ended");
    for (const view of ["Lines", "Panels", "Registers", "Cards", "Listing", "Files"]) {
        await visitor.tab(view);
        const tree = await visitor.page.locator("body").ariaSnapshot();
        assert.doesNotMatch(
            tree,
            /- (button|textbox|combobox|checkbox|slider|switch|tab|separator|application)(:| \[|$)/m,
            view,
        );
    }
    const reached: string[] = [];
    await visitor.button("Help").focus();
    while (reached.length < 40 && !reached.at(-1)?.startsWith("pdp")) {
        await keyboard.press("Escape");
        await keyboard.press("Tab");
        reached.push(
            await visitor.page.evaluate(
                () =>
                    document.activeElement?.ariaLabel ?? document.activeElement?.textContent ?? "",
            ),
        );
    }
    assert.match(
        reached.join("|"),
        /hello.pal\|.*\|Teletype\|.*\|Files\|.*Download hello.pal.*\|pdp/,
    );
    await visitor.page.getByRole("tab", { name: "Files" }).press("ArrowRight");
    await visitor.page.getByRole("application").waitFor();
});
