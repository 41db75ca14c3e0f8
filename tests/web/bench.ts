// usage: make bench-web [IN=FOLDER COMMAND='isere-sim ...']
// Times the page's start, and then the benchmark's workloads from a press of Run to their end, beside
// the same commands at a terminal. With IN and COMMAND it times that command on the folder's files.

import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BUILD, closeBrowserAfterwards, type Files, Native, type Visit, visit } from "./visit";

const RUNS = Number(process.env.RUNS ?? 5);
const LONGEST_RUN = 15_000;
const GOAL = 1 / 3;

const WORKS = [
    ["S/360, a mixed loop", "mixed.s", ""],
    ["S/360, decimal", "decimal.s", ""],
    ["S/360, floating point", "float.s", ""],
    ["S/360, a sieve", "sieve.s", ""],
    [
        "S/360, a supervisor that waits",
        "supervisor.s",
        "-e 'unit host 181 tape access=scratch' -e run",
    ],
    ["PDP-8, a mixed loop", "mixed.pal", ""],
    ["PDP-8, interpreting text", "interpret.pal", ""],
    ["PDP-8, self-modifying code", "modify.pal", ""],
    ["room ucb, burst mode", "echo.s", "-m ucb"],
    ["room ucb, multiplex mode", "echo.s", "-m ucb mode=multiplex"],
] as const;

function median(values: number[]): number {
    return values.toSorted((one, other) => one - other)[values.length >> 1] ?? 0;
}

function milliseconds(time: number): string {
    return `${time.toFixed(0).padStart(6)} ms`;
}

/** By the page's own clock, until it shows that the run is over or awaits a key. */
function timeRun(visitor: Visit): Promise<number> {
    return visitor.button("Run").evaluate((run: HTMLElement) => {
        const phase = document.querySelector(".phase") as HTMLElement;
        const start = performance.now();
        run.click();
        return new Promise<number>((resolve) => {
            const check = (): unknown =>
                /Ended|Idle|Failed|Waiting/.test(phase.textContent) &&
                resolve(performance.now() - start);
            new MutationObserver(check).observe(phase, { childList: true });
        });
    });
}

function compare(name: string, files: Files, command: string): void {
    test(name, { timeout: RUNS * LONGEST_RUN }, async (context) => {
        const visitor = await visit(context);
        const times = { native: [] as number[], page: [] as number[] };
        await visitor.drop(files);
        await visitor.commandLine.fill(command);
        for (let i = 0; i < RUNS; i++) {
            const native = new Native(context, files);
            const start = performance.now();
            const told = native.run(command).err;
            times.native.push(performance.now() - start);
            await visitor.press("Restart");
            await visitor.settle("Ready");
            times.page.push(await timeRun(visitor));
            const seconds = Number([...told.matchAll(/after ([\d.]+) s/g)].at(-1)?.[1]);
            assert.ok(
                process.env.IN || Math.abs(seconds - (await visitor.time()) / 1e9) < 0.001,
                told,
            );
        }
        const [native, page, first] = [
            median(times.native),
            median(times.page),
            times.page[0] ?? 0,
        ];
        const shares = [native / page, native / first].map((share) => share.toFixed(2).padStart(7));
        console.log(
            `${name.padEnd(32)}${milliseconds(native)}${milliseconds(page)}${shares.join("")}${native / page < GOAL ? "  too slow" : ""}`,
        );
    });
}

closeBrowserAfterwards();

test("the start", async (context) => {
    const before = (): void => {
        const check = (): unknown =>
            document.querySelector(".phase")?.textContent === "Ready" &&
            document.querySelector(".cm-line") &&
            performance.mark("usable");
        new MutationObserver(check).observe(document, { childList: true, subtree: true });
    };
    const times: number[] = [];
    for (let i = 0; i < RUNS; i++) {
        const visitor = await visit(context, { before });
        await visitor.settle("Ready");
        await visitor.source.waitFor();
        times.push(
            await visitor.page.evaluate(
                () => performance.getEntriesByName("usable")[0]?.startTime ?? Number.NaN,
            ),
        );
        await visitor.page.close();
    }
    console.log(
        `the page has ${(statSync(join(BUILD, "web/isere.html")).size / 1e6).toFixed(2)} MB`,
    );
    console.log(
        `it is usable after ${milliseconds(median(times)).trim()}, at worst ${milliseconds(Math.max(...times)).trim()}`,
    );
    console.log(`${"work".padEnd(32)}   native     page  share  first`);
});

const { IN: folder, COMMAND: command } = process.env;
if (folder && command) {
    compare(
        folder,
        Object.fromEntries(
            readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]),
        ),
        command,
    );
} else {
    for (const [name, source, options] of WORKS.filter(([title]) =>
        title.includes(process.env.ONLY ?? ""),
    )) {
        compare(
            name,
            { [source]: readFileSync(`tests/bench/${source}`) },
            `isere run ${source} ${options}`,
        );
    }
}
