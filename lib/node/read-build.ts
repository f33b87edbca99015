import { existsSync, openAsBlob, type Stats } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { readGeneratedFile } from "../analysis/generated-file";
import { kindOf } from "../analysis/generated-file";
import { isArchive, unpackArchive } from "../formats/archive";
import { type BuildFile, fileInMemory, rangeOf } from "../formats/build-file";
import { isCompressedCodeName, plainNameOf } from "../formats/compressed-name";
import { kindByName } from "../formats/file-kind";
import type { ByteRange } from "../sourcemap/byte-range";
import { isDataUrl } from "../sourcemap/comments";
import { detectEncoding } from "../sourcemap/encoding";
import { isAppPackageName } from "../toolchains/app-package";
import { percentDecode, withoutQuery } from "../util/paths";
import { explained, fileOnDisk, readInput } from "./read-input";

const TAIL_BYTES = 64 * 1024;

/** The files of a build: a folder, an archive, or one bundle or map together with its other half. */
export async function readBuild(
  location: string,
  unpack: (archive: Blob, label: string) => Promise<BuildFile[]> = unpackArchive,
): Promise<BuildFile[]> {
  const stats = await explained(location, fs.stat(location));
  if (stats.isDirectory()) return readFolder(location, "", new Set());
  if (isAppPackageName(location)) return withMapsBeside(location, stats.size);
  if (isCompressedCodeName(location)) return withOtherHalf(location, stats.size);
  const blob = await explained(location, openAsBlob(location));
  return (await isArchive(blob)) ? unpack(blob, location) : readLoneFile(location, stats);
}

async function readFolder(folder: string, prefix: string, ancestors: Set<string>): Promise<BuildFile[]> {
  const real = await fs.realpath(folder);
  if (ancestors.has(real)) return [];
  const names = await explained(folder, fs.readdir(folder));
  const files: BuildFile[][] = [];
  for (const name of names.sort()) {
    // Installed packages are no output, though a bundler may write a `node_modules` of its own.
    if (name === ".git" || (name === "node_modules" && names.includes("package.json"))) continue;
    const location = path.join(folder, name);
    const stats = await statUnlessDangling(location);
    if (stats?.isDirectory())
      files.push(await readFolder(location, `${prefix}${name}/`, new Set([...ancestors, real])));
    else if (stats?.isFile()) files.push([fileOnDisk(prefix + name, location, stats.size)]);
  }
  return files.flat();
}

const statUnlessDangling = async (location: string): Promise<Stats | null> =>
  existsSync(location) ? explained(location, fs.stat(location)) : null;

async function readLoneFile(location: string, stats: Stats): Promise<BuildFile[]> {
  const bundle = location.replace(/\.map$/, "");
  const isMap = bundle !== location;
  const name = path.basename(location);
  const file = stats.isFile() ? fileOnDisk(name, location, stats.size) : fileInMemory(name, await readInput(location));
  const url = isMap || name.endsWith(".json") ? null : mapUrlOf(name, await rangeOf(file));
  const named = url && !isDataUrl(url) ? percentDecode(withoutQuery(url)) : "";
  // The comment is the build's own text, so it may lead to a map and to nothing else on this machine.
  const mapNames = /\.map(\.json)?$/.test(named) ? [named, path.posix.basename(named)] : [];
  const candidates = isMap
    ? [bundle]
    : [...mapNames.map((name) => path.join(path.dirname(location), name)), `${location}.map`];
  return [file, ...(await firstFileAmong(candidates.flatMap(formsOf)))];
}

/** A comment that names a file lies in the last lines of a UTF-8 script, so the rest need not be read. */
function mapUrlOf(name: string, content: ByteRange): string | null {
  const head = content.head(32);
  const kind = kindByName(name);
  const isPlainText = kind !== "asset" && kindOf(name, head) === kind && detectEncoding(head).encoding === "utf-8";
  const bytes = content.slice(isPlainText ? Math.max(0, content.length - TAIL_BYTES) : 0).load();
  return readGeneratedFile(name, bytes).links.mapUrl;
}

/** Compressed code with the map of its name, or the other way round, in whichever form that is there. */
async function withOtherHalf(location: string, size: number): Promise<BuildFile[]> {
  const plain = plainNameOf(location);
  const other = plain.endsWith(".map") ? plain.replace(/\.map$/, "") : `${plain}.map`;
  return [fileOnDisk(path.basename(location), location, size), ...(await firstFileAmong(formsOf(other)))];
}

const formsOf = (location: string): string[] => [location, `${location}.gz`, `${location}.br`];

async function firstFileAmong(locations: string[]): Promise<BuildFile[]> {
  for (const location of locations) {
    const stats = await statUnlessDangling(location);
    if (stats?.isFile()) return [fileOnDisk(path.basename(location), location, stats.size)];
  }
  return [];
}

/** An app package never holds its maps. */
async function withMapsBeside(location: string, size: number): Promise<BuildFile[]> {
  const folder = path.dirname(location);
  const names = (await explained(folder, fs.readdir(folder))).filter((name) => name.endsWith(".map"));
  const maps = await Promise.all(
    names.map(async (name) => fileOnDisk(name, path.join(folder, name), (await fs.stat(path.join(folder, name))).size)),
  );
  return [fileOnDisk(path.basename(location), location, size), ...maps];
}
