// The VS Code extension's parts that need no editor: its grammars, under the library that VS Code
// colours with; how it tells a file's language and finds the program; and its package.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { parseRawGrammar, Registry } from "vscode-textmate";
import manifest from "../../workbench/vscode/package.json";
import { guessLanguage } from "../../workbench/vscode/src/languages";
import { explainMissing, findProgram } from "../../workbench/vscode/src/program";
import { BUILD, PROGRAM } from "./support";

const registry = new Registry({
    onigLib: loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm")).then(() => ({
        createOnigScanner,
        createOnigString,
    })),
    loadGrammar: async (scope) => {
        const entry = manifest.contributes.grammars.find((each) => each.scopeName === scope);
        const path = join("workbench/vscode", entry?.path ?? scope);
        return parseRawGrammar(readFileSync(path, "utf8"), path);
    },
});

const MARKS: ReadonlyArray<readonly [string, string]> = [
    ["comment", "c"],
    ["entity.name", "L"],
    ["entity.other", "a"],
    ["keyword.control", "D"],
    ["keyword.other", "O"],
    ["keyword.operator", "o"],
    ["constant.numeric", "n"],
    ["constant.character", "e"],
    ["string", "s"],
    ["variable.parameter", "p"],
    ["variable.language", "r"],
    ["storage", "m"],
    ["support", "f"],
    ["meta.preprocessor", "j"],
];

/** Each line of a sample has beneath it the mark of each character's colour, or a blank. */
function colours(language: string, ...sample: string[]): void {
    test(`the colours of ${language}`, async () => {
        const grammar = await registry.loadGrammar(`source.${language}`);
        assert.ok(grammar);
        const found: string[] = [];
        let state = null;
        for (const line of sample.filter((_, index) => index % 2 === 0)) {
            const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
            const marks = [...line].map((character, column) => {
                const scope = tokens.find((token) => token.endIndex > column)?.scopes.at(-1);
                const mark = MARKS.find(([start]) => scope?.startsWith(start))?.[1];
                return character === " " ? " " : (mark ?? " ");
            });
            found.push(line, marks.join("").trimEnd());
            state = ruleStack;
        }
        assert.deepEqual(found, sample);
    });
}

colours(
    "asm360",
    "* it's a comment",
    "c cccc c ccccccc",
    "TRY      MVC   0(L'NAME,R5),=C'A B'  it's a remark",
    "LLL      OOO   n oo     rr   sss ss  cccc c cccccc",
    "&NAME    DC    X'40',C'&A&&',AREA1",
    "ppppp    DD    nnnnn ssppees",
    "         AIF   ('&A' EQ ')').DONE leave",
    "         DDD    spps    sss       ccccc",
    "         LTORG no operand",
    "         DDDDD cc ccccccc",
    `${"         CALL  FIRST,      one".padEnd(71)}X00000010`,
    `${"         OOOO              ccc".padEnd(71)}ecccccccc`,
    "               SECOND,2    two",
    "                      n    ccc",
    `${"         BR    14".padEnd(72)}00000020`,
    `${"         OO    nn".padEnd(72)}cccccccc`,
    "//GO EXEC ASMFCG",
    "jjjj jjjj jjjjjj",
);

colours(
    "pal",
    "*200",
    "Dnnn",
    'START,  TAD I 10; "/ /a remark',
    "LLLLL   OOO m nn  ee cc cccccc",
    "        TEXT /A/ /TEXT",
    "        DDDD sss ccccc",
    "TADPOLE=CLA CLL",
    "LLLLLLL OOO OOO",
);

colours(
    "asspdp",
    ".TITRE   TEN",
    "DDDDDD   sss",
    "GO      CLA CLL  CMA is a remark",
    "LL      OOO OOO  ccc cc c cccccc",
    "        TAD I X/2 one blank",
    "        OOO m   n ccc ccccc",
    "N       EQU 2*5",
    "L       DDD n n",
);

colours(
    "asm8x300",
    "* a comment",
    "c c ccccccc",
    "BIT      XMIT  AUX,H'1F'  ;a remark",
    "LLL      OOOO  rrr nnnnn  cc cccccc",
    "  next:  .byte ';',$10",
    "  LLLL   DDDDD sss nnn",
    '         DATA  "A;",\\1',
    "         DDDD  ssss pp",
    "         ORA   TABLE1",
    "         OOO",
);

colours(
    "gage",
    `PROC JUMP : ("111", ADD16(13)); -- it's short`,
    "DDDD LLLL    nnnnn  fffff nn    cc cccc ccccc",
    "'--' (EXPR) : (BYTE(#A0 AND V1));",
    "ssss  mmmm     ffff nnn ooo rr",
);

colours(
    "isere-room",
    'after type host "A#\\n$name" size=2K # why',
    "DDDDD OOOO      ssseeppppps aaaa nn c ccc",
    "attach host reader a#b",
    "OOOOOO",
);

function guessed(path: string): string | undefined {
    return guessLanguage(path, readFileSync(path, "utf8"));
}

test("a source is told by its statements", () => {
    const folders = {
        "examples/s360": "asm360",
        "examples/pda": "asm360",
        "examples/8x300": "asm8x300",
        "systems/tran": "asm360",
        "systems/telcom": "asm360",
    };
    for (const [folder, language] of Object.entries(folders)) {
        for (const name of readdirSync(folder).filter((each) => each.endsWith(".s"))) {
            assert.equal(guessed(join(folder, name)), language, name);
        }
    }
    assert.equal(guessed("systems/ucb/intcan.s"), "asm8x300");
    assert.equal(guessed("systems/runtime/macros.lib"), "asm360");
    assert.equal(guessLanguage("a.s", "\tCPU 6502\n\tLDA #1\n"), "asm8x300");
    assert.equal(guessLanguage("a.s", "GO,\tTAD X\n"), "pal");
    assert.equal(guessLanguage("a.pal", ".OPTIONS DECK\n"), "asspdp");
});

test("another processor's source, and other text, are left alone", () => {
    const x86 = "\t.text\nmain:\n\tadd $1,%eax # using eax\n\tjmp main\n; using this\n\tcpu 386\n";
    assert.equal(guessLanguage("a.s", x86), undefined);
    assert.equal(guessLanguage("notes.txt", "A CSECT\n USING A,15\n"), undefined);
});

test("the program is found as a shell would find it", () => {
    const around = { path: `/nowhere::${BUILD}/bin`, home: BUILD, folder: `${BUILD}/share` };
    for (const setting of ["isere", PROGRAM, "~/bin/isere", "../bin/isere"]) {
        assert.equal(findProgram(setting, around), PROGRAM, setting);
    }
    for (const setting of ["bin", "~/bin", "./isere/README.md"]) {
        assert.equal(findProgram(setting, around), undefined, setting);
    }
    assert.match(explainMissing("isere"), /'isere' is not on the PATH.*isere\.path/);
});

test("the package has the suite's version, and each file that it names", () => {
    const version = execFileSync(PROGRAM, ["--version"], { encoding: "utf8" }).trim().split(" ")[2];
    const unzip = (name: string) =>
        execFileSync("unzip", ["-p", `${BUILD}/isere-${version}.vsix`, join("extension", name)], {
            encoding: "utf8",
            maxBuffer: 1 << 24,
        });
    const { grammars, languages } = manifest.contributes;
    assert.equal(JSON.parse(unzip("package.json")).version, version);
    for (const path of [...grammars.map((g) => g.path), ...languages.map((l) => l.configuration)]) {
        assert.equal(unzip(path), readFileSync(join("workbench/vscode", path), "utf8"));
    }
    assert.match(unzip(manifest.main), /class LanguageClient|LanguageClient\w* = class/);
    assert.match(unzip("LICENSE.txt"), /\nvscode-languageclient\n\nCopyright/);
});
