import fs from "node:fs";
import path from "node:path";
import { runQuietly } from "./run";

/** Writes the declarations of the package's exports. */
export function writeTypes(folder: string): void {
  runQuietly(["node_modules/typescript/bin/tsc", "--project", "tsconfig.exports.json", "--outDir", folder]);
  // Under Node's own module resolution, a relative import needs its extension.
  for (const name of fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((each) => each.endsWith(".d.ts"))) {
    const file = path.join(folder, name);
    const withExtension = (_: string, before: string, target: string): string =>
      `${before}${target}${fs.existsSync(path.join(path.dirname(file), `${target}.d.ts`)) ? "" : "/index"}.js"`;
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(/(from "|import\(")(\.[^"]*)"/g, withExtension));
  }
}
