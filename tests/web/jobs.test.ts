// The gallery's examples, and dropped media. What the page gives must be what the native programs do.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { BUILD, closeBrowserAfterwards, Native, shows, soon, type Visit, visit } from "./visit";

closeBrowserAfterwards();

function sources(...paths: string[]): Record<string, Buffer> {
    return Object.fromEntries(paths.map((path) => [path.replace(/.*\//, ""), readFileSync(path)]));
}

async function assertSameFiles(visitor: Visit, native: Native, ...names: string[]): Promise<void> {
    for (const name of names) {
        assert.deepEqual(await visitor.file(name), native.read(name), name);
    }
}

test("it opens on the primes, which are loaded from cards", async (context) => {
    const native = new Native(context, sources("examples/s360/primes.s"));
    const visitor = await visit(context, { offline: true });
    assert.ok(statSync(`${BUILD}/web/isere.html`).size <= 5_000_000);
    await visitor.tab("Cards");
    await shows(visitor.instrument, /\n0 in the stacker/);
    await visitor.run();
    await shows(visitor.terminal, /79 83 89 97/);
    native.run(
        "asm360 -l primes.lst primes.s && isere-load ipl primes.obj && isere-load card -o card.svg primes.deck",
    );
    const cards = native.read("primes.deck").length / 80;
    await shows(visitor.instrument, new RegExp(`0 in the hopper\n${cards} in the stacker`));
    await visitor.page.getByLabel("Card", { exact: true }).fill("1");
    const drawing = native.read("card.svg").toString().replace("primes.deck", "hopper");
    await soon(async () => {
        const address = await visitor.page.getByAltText("Card 1,").getAttribute("src");
        assert.equal(Buffer.from(address?.split(",")[1] ?? "", "base64").toString(), drawing);
    });

    const { out, err } = native.run("isere run primes.s -e run -e 'dump 0 3FFFF storage'");
    assert.equal(await visitor.printed("Console 009"), out);
    assert.equal(await visitor.printed("Monitor"), err);
    await visitor.monitor("dump 0 3FFFF storage");
    await assertSameFiles(visitor, native, "primes.obj", "primes.deck", "primes.lst", "storage");
    await visitor.tab("Listing");
    await shows(visitor.instrument, /001018 4E20 F108 .* CVD +2,PACKED/);
});

test("a PDP-8 program is sent over the link", async (context) => {
    const native = new Native(context, sources("examples/pdp8/hello.pal"));
    const visitor = await visit(context);
    await visitor.choose("A program over the link");
    await visitor.run();
    await shows(visitor.terminal, /BONJOUR GRENOBLE/);
    const { out, err } = native.run(
        "isere run -m tran hello.pal -e run -e 'dump pdp 0 27777 core' -e 'picture link.svg pda'",
    );
    const printed = (await visitor.printed("Console 009")) + (await visitor.printed("Teletype"));
    assert.deepEqual(printed.split("\n").sort(), out.split("\n").sort());
    assert.equal(await visitor.printed("Monitor"), err);
    await visitor.monitor("dump pdp 0 27777 core");
    await visitor.monitor("picture link.svg pda");
    native.run("asmpdp8 hello.pal && asmpdp8 -o hello.bin hello.pal");
    await assertSameFiles(visitor, native, "core", "link.svg", "hello.oct", "hello.bin");
});

test("firmware is assembled, run on the channel, and split into PROMs", async (context) => {
    const native = new Native(context, sources("examples/ucb/message.s", "systems/ucb/intmem.s"));
    const visitor = await visit(context);
    await visitor.choose("Firmware on the channel");
    await visitor.commandLine.fill("isere run message.s intmem.s vcd=lines.vcd");
    await visitor.run();
    const { out, err } = native.run("isere run message.s intmem.s vcd=lines.vcd");
    assert.match(out, /READ BACK: BONJOUR PIAR/);
    assert.equal(await visitor.printed("Console 009"), out);
    assert.equal(await visitor.printed("Monitor"), err);
    native.run(`asm8x300 --debug-prefix-map "$(pwd -P)=/project" intmem.s`);
    native.run(`isere-link -o whole.elf ${BUILD}/share/isere/systems/ucb/intcan.elf intmem.elf`);
    const chips = [
        ...native.run("isere-load prom -o intmem.hex whole.elf").out.matchAll(/\S+\.hex$/gm),
    ].flat();
    assert.equal(chips.length, 4);
    await assertSameFiles(visitor, native, "lines.vcd", ...chips);
});

test("the display, the PDA's measurement and the description do what their notes say", async (context) => {
    const native = new Native(context, sources("examples/gage/drac.gage", "examples/gage/hello.s"));
    const visitor = await visit(context);
    await visitor.choose("A signal on the screen");
    await visitor.run();
    await shows(visitor.terminal, /LEAST +-1393 +GREATEST +1716 +SUM +13581/);
    await shows(visitor.instrument, /256 points/);
    await visitor.monitor("back to 200ms");
    await shows(visitor.instrument, /No point has been lit/);

    await visitor.choose("Five microseconds");
    await visitor.run();
    await shows(
        visitor.terminal,
        /DEVICE END, RESIDUE 000\s+CHANNEL END, DEVICE END, INCORRECT LENGTH/,
    );
    await visitor.rewrite(readFileSync("examples/pda/1-late.pal", "utf8").replace("\tNOP\n", ""));
    await visitor.run();
    assert.equal(
        await visitor.printed("Console 009"),
        "CHANNEL END, DEVICE END, RESIDUE 000\n".repeat(2),
    );

    await visitor.choose("Your own processor");
    await visitor.press("Run");
    await shows(visitor.terminal, /END +L0100/);
    native.run("asm8x300 -m drac.gage -o hello.hex -l hello.lst hello.s");
    await assertSameFiles(visitor, native, "hello.hex", "hello.lst");
});

/** Its first block takes the bootstrap's place, and then writes each key into the second. */
const RECORDER = `*0
	0
*31
	DSKP
	JMP .-1
	TAD STAR
TYPE,	TLS
	DCA I BUFFER
	DCLR
	TAD BUFFER
	DLCA
	TAD WRITE
	DLDC
	IAC
	DLAG
	DSKP
	JMP .-1
	KSF
	JMP .-1
	KRB
	JMP TYPE
STAR,	"*
BUFFER,	400
WRITE,	4000
$
`;

test("a dropped pack boots, and what is written on it can be downloaded", async (context) => {
    const native = new Native(context, { "boot.pal": RECORDER });
    native.run("asmpdp8 -o boot.raw boot.pal");
    const pack = Buffer.concat([native.read("boot.raw").swap16()], 1024);
    const visitor = await visit(context);
    await visitor.drop({ "own.rk05": pack });
    assert.equal(
        await visitor.commandLine.inputValue(),
        "isere-sim os8 disk=own.rk05 access=write",
    );
    await visitor.run("Waiting for keys");
    await visitor.type("Teletype", "a");
    await shows(visitor.terminal, /\*A/);
    const same = new Native(context, { "own.rk05": pack });
    same.run("isere-sim os8 disk=own.rk05 access=write", { input: "a" });
    assert.equal(same.read("own.rk05").readUint16LE(512), 0o301);
    await soon(() => assertSameFiles(visitor, same, "own.rk05"));

    await visitor.monitor("save then");
    await visitor.run("Waiting for keys");
    await visitor.type("Teletype", "b");
    await shows(visitor.terminal, /\*AB/);
    await visitor.monitor("restore then");
    await visitor.run("Waiting for keys");
    assert.match(await visitor.printed("Monitor"), /what this file has come to hold is kept as/);
    assert.equal((await visitor.file("own.rk05.old1")).readUint16LE(512), 0o302);
    await assertSameFiles(visitor, same, "own.rk05");
});

/** A block of a HET tape, whose low flags say how it is packed. */
function block(packed: Buffer, before: number, method: number): Buffer {
    const header = Buffer.from([0, 0, 0, 0, 0xa0 | method, 0]);
    header.writeUint16LE(packed.length, 0);
    header.writeUint16LE(before, 2);
    return Buffer.concat([header, packed]);
}

test("a dropped tape is loaded, with blocks that zlib and bzip2 have packed", async (context) => {
    const native = new Native(context);
    native.run(
        'asm360 -o primes.obj "$(isere-sim --data)/examples/s360/primes.s" && isere-load ipl primes.obj',
    );
    const deck = native.read("primes.deck");
    const blocks: Buffer[] = [];
    for (let i = 0; i < deck.length / 80; i++) {
        const input = deck.subarray(80 * i, 80 * i + 80);
        const packed = i % 2 === 0 ? deflateSync(input) : execFileSync("bzip2", { input });
        blocks.push(block(packed, i === 0 ? 0 : (blocks.at(-1)?.length ?? 0) - 6, 1 + (i % 2)));
    }
    const visitor = await visit(context);
    await visitor.drop({ "primes.het": Buffer.concat(blocks) });
    assert.equal(await visitor.commandLine.inputValue(), "isere-sim tape tape=primes.het");
    await visitor.run();
    await shows(visitor.terminal, /79 83 89 97/);
});

test("a saved room passes both ways, with its past", async (context) => {
    const native = new Native(context);
    const whole = native.run("isere run examples/ucb/message.s systems/ucb/intmem.s");
    native.run(
        "isere run examples/ucb/message.s systems/ucb/intmem.s -e 'run for 3s' -e 'save half.saved'",
    );
    const visitor = await visit(context);
    await visitor.drop({ "half.saved": native.read("half.saved") });
    await visitor.settle("Paused");
    assert.equal(await visitor.time(), 3e9);
    await visitor.monitor("back to 100ms");
    await visitor.run();
    assert.equal(await visitor.printed("Console 009"), whole.out);

    await visitor.monitor("back to 3s");
    await visitor.tab("Files");
    const back = new Native(context, {
        "page.saved": await visitor.downloaded(visitor.button("Save the room")),
    });
    assert.equal(back.run("isere-sim page.saved").out, native.run("isere-sim half.saved").out);
    assert.equal(back.run("isere-sim page.saved -e 'back to 100ms' -e run").out, whole.out);
});

test("a room that 0.1.0 saved opens", async (context) => {
    const files = sources("tests/released/stored/ipl.saved");
    const visitor = await visit(context);
    await visitor.drop(files);
    await visitor.run();
    const { err } = new Native(context, files).run("isere-sim ipl.saved");
    assert.equal(await visitor.printed("Monitor"), err);
});
