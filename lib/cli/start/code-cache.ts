// Loading and compiling our modules takes longer than most lookups. So V8's compiled code is kept beside the script, as
// Python keeps its own. Whoever can write there could as well change the script.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Script } from "node:vm";

/** A hash of the scripts, which the build fills in. Of a script, V8 itself checks only the length. */
declare const BUILT_SCRIPTS: string;

export interface CachedScript<Exports> {
  exports: Exports;
  /** Keeps all that has been compiled so far, unless that came from the cache. */
  keep(): void;
}

/** Runs what scripts/quick-bundle.ts wrote. */
export function requireCached<Exports>(file: string): CachedScript<Exports> {
  const folder = path.dirname(file);
  const name = [path.basename(file, ".js"), BUILT_SCRIPTS, process.version, process.arch].join("-");
  const cacheFile = path.join(folder, "code-cache", name);
  const cachedData = readIfThere(cacheFile);
  const script = new Script(fs.readFileSync(file, "latin1"), { filename: file, cachedData });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, module.exports, createRequire(file), folder);
  return {
    exports: module.exports,
    keep() {
      if (!cachedData || script.cachedDataRejected) write(cacheFile, script);
    },
  };
}

function readIfThere(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}

/** Under another name first, as V8 trusts what it is given, and two commands may run at once. */
function write(cacheFile: string, script: Script): void {
  const draft = `${cacheFile}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(cacheFile), { recursive: true });
    const descriptor = fs.openSync(draft, "wx");
    try {
      fs.writeFileSync(descriptor, script.createCachedData());
      fs.fsyncSync(descriptor);
      fs.renameSync(draft, cacheFile);
    } finally {
      fs.closeSync(descriptor);
      fs.rmSync(draft, { force: true });
    }
  } catch {
    // An installation that cannot be written to only starts more slowly.
  }
}
