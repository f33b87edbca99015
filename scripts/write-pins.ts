// `npm pack` runs this before it packs, and with --remove afterwards.
import fs from "node:fs";
import { type LockedPackages, type Manifest, withoutPins, withPins } from "./pins";

let manifest = withoutPins(JSON.parse(fs.readFileSync("package.json", "utf8")) as Manifest);
if (!process.argv.includes("--remove")) {
  const { packages } = JSON.parse(fs.readFileSync("package-lock.json", "utf8")) as { packages: LockedPackages };
  const { pinned, unpinned } = withPins(manifest, packages);
  if (unpinned.length) console.error(`Held only by their ranges, as second versions: ${unpinned.join(", ")}`);
  manifest = pinned;
}
fs.writeFileSync("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
