// `isere dap` under the client with which VS Code's own adapters are tested.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { type TestContext, test } from "node:test";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import type { DebugProtocol } from "@vscode/debugprotocol";
import { PROGRAM } from "./support";

const HOST = 1;
const UCB = 2;

interface Place {
    path: string;
    line: number;
}

/** The first line of the file that matches. */
function place(file: string, pattern: RegExp): Place {
    const line =
        readFileSync(file, "utf8")
            .split("\n")
            .findIndex((text) => pattern.test(text)) + 1;
    assert.ok(line > 0, `${file} has no ${pattern}`);
    return { path: resolve(file), line };
}

async function start(context: TestContext): Promise<DebugClient> {
    const client = new DebugClient(PROGRAM, "dap", "isere");
    client.defaultTimeout = 60000;
    await client.start();
    context.after(() => client.stop());
    return client;
}

async function whereIs(client: DebugClient, threadId: number): Promise<Place> {
    const [frame] = (await client.stackTraceRequest({ threadId })).body.stackFrames;
    return { path: frame?.source?.path ?? "", line: frame?.line ?? 0 };
}

/** Sends the request, and gives the reason, the thread and the place of the stop that follows. */
async function move(client: DebugClient, request: string, threadId: number) {
    const [event] = await Promise.all([
        client.waitForEvent("stopped"),
        client.send(request, { threadId }),
    ]);
    const { reason, threadId: stopped = 0 } = (event as DebugProtocol.StoppedEvent).body;
    return [reason, stopped, await whereIs(client, stopped)];
}

async function register(client: DebugClient, threadId: number, expression: string) {
    const [frame] = (await client.stackTraceRequest({ threadId })).body.stackFrames;
    const answer = await client.evaluateRequest({
        expression,
        frameId: frame?.id,
        context: "watch",
    });
    return answer.body.result;
}

test("a PDP-8 program stops at a breakpoint, and then prints and ends", async (context) => {
    const client = await start(context);
    const source = place("examples/pdp8/hello.pal", /^TYPE,/);
    await client.hitBreakpoint({ program: source.path }, { ...source, line: source.line + 1 });
    assert.equal(await register(client, 1, "ac"), "0302 (194)");
    await client.setBreakpointsRequest({ source, breakpoints: [] });
    const [exited] = await Promise.all([
        client.waitForEvent("exited"),
        client.waitForEvent("terminated"),
        client.assertOutput("stdout", "BONJOUR GRENOBLE"),
        client.continueRequest({ threadId: 1 }),
    ]);
    assert.equal(exited.body.exitCode, 0);
});

test("a run stops in the 360 and in the UCB's firmware, and goes back across them", async (context) => {
    const client = await start(context);
    const inHost = place("examples/ucb/message.s", /\sBAL\s+11,TALK/);
    const inFirmware = place("systems/ucb/intmem.s", /^DEVPUT\s/);
    await client.hitBreakpoint({ program: inHost.path, args: [inFirmware.path] }, inHost);
    const { threads } = (await client.threadsRequest()).body;
    assert.deepEqual(
        threads.map((thread) => thread.name),
        ["host", "ucb"],
    );
    await client.setBreakpointsRequest({ source: inFirmware, breakpoints: [inFirmware] });

    // The firmware is given the message's first two letters, B and O: C2 and D6, complemented.
    assert.deepEqual(await move(client, "continue", HOST), ["breakpoint", UCB, inFirmware]);
    assert.equal(await register(client, UCB, "r1"), "0x3D (61)");
    assert.deepEqual(await move(client, "continue", UCB), ["breakpoint", UCB, inFirmware]);
    assert.equal(await register(client, UCB, "r1"), "0x29 (41)");

    const next = { ...inFirmware, line: inFirmware.line + 1 };
    assert.deepEqual(await move(client, "next", UCB), ["step", UCB, next]);
    assert.deepEqual(await move(client, "stepBack", UCB), ["step", UCB, inFirmware]);
    assert.deepEqual(await move(client, "reverseContinue", UCB), ["breakpoint", UCB, inFirmware]);
    assert.equal(await register(client, UCB, "r1"), "0x3D (61)");
    assert.deepEqual(await move(client, "reverseContinue", UCB), ["breakpoint", HOST, inHost]);

    const before = { ...inHost, line: inHost.line - 1 };
    assert.deepEqual(await move(client, "stepBack", HOST), ["step", HOST, before]);
    assert.deepEqual(await move(client, "continue", HOST), ["breakpoint", HOST, inHost]);
    assert.deepEqual(await move(client, "continue", HOST), ["breakpoint", UCB, inFirmware]);
    assert.equal(await register(client, UCB, "r1"), "0x3D (61)");
});
