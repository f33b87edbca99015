import path from "node:path";
import { packageAt } from "../report/package-path";
import type { PluginRecord } from "../toolchains/plugin/record";
import { readPackageJson, workspacesOf } from "./package-json";

export const RECORD_NAME = "chunkscope-graph.json";

/** Collects a bundler's modules. An id is absolute, or relative to `root`. */
export class Recorder {
  private readonly entries = new Set<string>();
  private readonly imports = new Map<string, PluginRecord["imports"][number]>();
  private readonly packageRoots = new Set<string>();
  private readonly ownFolders = new Set<string>();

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
    const workspaces = workspacesOf(this.root, this.ownFolders);
    if (workspaces.length) record.workspaces = Object.fromEntries(workspaces);
    return JSON.stringify(record);
  }

  private pathOf(id: string): string {
    // Rollup marks a virtual module with a leading NUL, and Vite tells the parts of one file apart by a query.
    const [file] = id.replace(/^\0/, "").split("?");
    const relative = (path.isAbsolute(file) ? path.relative(this.root, file) : file).replaceAll("\\", "/");
    const place = packageAt(relative);
    if (place) this.packageRoots.add(place.root);
    else this.ownFolders.add(path.dirname(path.resolve(this.root, relative)));
    return relative;
  }

  private versionIn(packageRoot: string): string[] {
    // Some packages are virtual or zipped. Their paths may still tell.
    const version = readPackageJson(path.resolve(this.root, packageRoot))?.version;
    return typeof version === "string" ? [version] : [];
  }
}
