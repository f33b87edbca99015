import fs from "node:fs";
import path from "node:path";
import { packageAt } from "../report/package-path";
import { decodeText } from "../sourcemap/encoding";
import type { PluginRecord } from "../toolchains/plugin/record";

export const RECORD_NAME = "chunkscope-graph.json";

/** Collects a bundler's modules. An id is absolute, or relative to `root`. */
export class Recorder {
  private readonly entries = new Set<string>();
  private readonly imports = new Map<string, PluginRecord["imports"][number]>();
  private readonly packageRoots = new Set<string>();

  constructor(private readonly root: string) {}

  addEntry(id: string): void {
    this.entries.add(this.pathOf(id));
  }

  addImport(importer: string, imported: string, isDynamic: boolean): void {
    const row: PluginRecord["imports"][number] = [
      this.pathOf(importer),
      this.pathOf(imported),
      isDynamic ? "dynamic" : "static",
    ];
    this.imports.set(row.join("\n"), row);
  }

  /** Sorted, so that the same build gives the same file. */
  toText(): string {
    const record: PluginRecord = {
      chunkscopePlugin: 1,
      entries: [...this.entries].sort(),
      imports: [...this.imports.values()].sort(),
      versions: Object.fromEntries(
        [...this.packageRoots].sort().flatMap((root) => this.versionIn(root).map((version) => [root, version])),
      ),
    };
    return JSON.stringify(record);
  }

  private pathOf(id: string): string {
    const file = id.replace(/^\0/, "").replace(/\?.*/s, "");
    const relative = (path.isAbsolute(file) ? path.relative(this.root, file) : file).replaceAll("\\", "/");
    const place = packageAt(relative);
    if (place) this.packageRoots.add(place.root);
    return relative;
  }

  private versionIn(packageRoot: string): string[] {
    try {
      const { version } = JSON.parse(
        decodeText(fs.readFileSync(path.resolve(this.root, packageRoot, "package.json"))),
      ) as { version?: unknown };
      return typeof version === "string" ? [version] : [];
    } catch {
      // Some packages are virtual or zipped. Their paths may still tell.
      return [];
    }
  }
}
