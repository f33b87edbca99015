import fs from "node:fs";
import path from "node:path";
import { decodeText } from "../sourcemap/encoding";

export function readPackageJson(folder: string): { name?: unknown; version?: unknown } | null {
  try {
    return JSON.parse(decodeText(fs.readFileSync(path.join(folder, "package.json"))));
  } catch {
    return null;
  }
}

/** The packages that hold these absolute folders, other than the project and those around it, as folder and name. */
export function workspacesOf(projectRoot: string, folders: Iterable<string>): [string, string][] {
  const found: [string, string][] = [];
  const seen = new Set<string>();
  for (let above = path.resolve(projectRoot); !seen.has(above); above = path.dirname(above)) seen.add(above);

  for (const start of folders) {
    for (let folder = start; !seen.has(folder); folder = path.dirname(folder)) {
      seen.add(folder);
      const name = readPackageJson(folder)?.name;
      if (typeof name !== "string") continue;
      found.push([path.relative(projectRoot, folder).replaceAll("\\", "/"), name]);
      break;
    }
  }
  return found.sort();
}
