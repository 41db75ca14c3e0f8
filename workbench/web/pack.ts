// usage: node pack.js FOLDER VERSION
// Packs the engine in FOLDER, the page's code and its licences into one file there, isere.html.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { deflateSync } from "node:zlib";
import { type BuildOptions, build, type Plugin } from "esbuild";

const HERE = "workbench/web";
const [folder = "", version = ""] = process.argv.slice(2);
const packages = new Set<string>();

const supplier: Plugin = {
    name: "isere",
    setup(bundler) {
        bundler.onResolve({ filter: /^(isere|text):/ }, ({ path }) => ({
            path,
            namespace: "isere",
        }));
        bundler.onLoad({ filter: /^isere:engine$/, namespace: "isere" }, () => ({
            contents: readFileSync(resolve(folder, "engine.js")),
        }));
        bundler.onLoad({ filter: /^text:/, namespace: "isere" }, ({ path }) => ({
            contents: readFileSync(path.slice("text:".length)),
            loader: "text",
        }));
    },
};

async function bundle(entry: string, options: BuildOptions = {}): Promise<string[]> {
    const result = await build({
        entryPoints: [`${HERE}/${entry}`],
        outdir: folder,
        bundle: true,
        minify: true,
        target: "es2022",
        legalComments: "none",
        plugins: [supplier],
        ...options,
        write: false,
        metafile: true,
    });
    for (const input of Object.keys(result.metafile.inputs)) {
        const name = /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1];
        if (name !== undefined) {
            packages.add(name);
        }
    }
    return result.outputFiles.map((file) => file.text);
}

function licences(): string {
    const libraries = `${folder}/libraries/licences`;
    const texts = [`Isère\n\n${readFileSync("LICENSE", "utf8")}`];
    for (const name of readdirSync(libraries).sort()) {
        texts.push(`${name}\n\n${readFileSync(`${libraries}/${name}`, "utf8")}`);
    }
    for (const name of [...packages].sort()) {
        const files = readdirSync(`node_modules/${name}`).filter((file) =>
            /^licen|^notices/i.test(file),
        );
        const text = files.map((file) => readFileSync(`node_modules/${name}/${file}`, "utf8"));
        texts.push([name, ...text].join("\n\n"));
    }
    return texts.join(`\n\n${"=".repeat(72)}\n`);
}

function packed(contents: Buffer | string): string {
    return deflateSync(contents, { level: 9 }).toString("base64");
}

const [worker = ""] = await bundle("worker/main.ts");
const define = { WORKER_SOURCE: JSON.stringify(worker) };
const [early = ""] = await bundle("page/early.ts", { define });
const [script = "", style = ""] = await bundle("page/main.ts");
if ([early, script].some((text) => text.includes("<!--") && text.includes("<script"))) {
    throw new Error("a script would not end where its element does");
}
const parts: Record<string, string> = {
    version,
    style,
    script,
    early,
    hashes: [early, script]
        .map((text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`)
        .join(" "),
    engine: packed(readFileSync(`${folder}/engine.wasm`)),
    patterns: packed(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm")),
    licences: packed(licences()),
};
const frame = readFileSync(`${HERE}/page/index.html`, "utf8");
writeFileSync(
    `${folder}/isere.html`,
    frame.replace(/\{\{(\w+)\}\}/g, (_, name: string) => parts[name] ?? ""),
);
