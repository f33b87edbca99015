// npm run bench -- [PART…] [--build FOLDER]. docs/performance.md has each part's method.
import { parseArgs } from "node:util";
import { largeBuild } from "./inputs";

const PARTS: Record<string, () => Promise<{ run(build: string): Promise<void> }>> = {
  peers: () => import("./peers"),
  browser: () => import("./browser"),
  reupload: () => import("./reupload"),
  load: () => import("./load"),
  scale: () => import("./scale"),
  shapes: () => import("./shapes"),
};

const { values, positionals } = parseArgs({ options: { build: { type: "string" } }, allowPositionals: true });
const unknown = positionals.find((name) => !(name in PARTS));
if (unknown) throw new Error(`There is no part ${unknown}. The parts are ${Object.keys(PARTS).join(", ")}.`);
const build = values.build ?? (await largeBuild());
for (const name of positionals.length ? positionals : Object.keys(PARTS)) {
  console.log(`\n${name}`);
  await (await PARTS[name]()).run(build);
}
