// Where the tests find the built programs. They run in the project's folder.

import { resolve } from "node:path";

export const BUILD = resolve(process.env.ISERE_BUILD ?? "build");
export const PROGRAM = `${BUILD}/bin/isere`;
