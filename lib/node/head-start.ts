// One large bundle takes longer to compress than to analyse, and no second core can help with that. So the launcher
// begins it before the program is loaded, and the analysis takes it over.
import fs from "node:fs";
import type { Host } from "../analysis/host";
import type { BuildFile } from "../formats/build-file";
import { gzip } from "./gzip";

export interface HeadStart {
  location: string;
  bytes: Uint8Array;
  stream: Promise<Uint8Array>;
}

const BUNDLE_NAME = /\.([cm]?js|bundle|jsbundle|hbc)$/;
/** A smaller file is compressed by the time that its map is decoded. */
const SMALLEST = 2 ** 20;

/** Nothing, unless `location` is a large bundle. Any fault is left for the command to meet and explain. */
export function compressEarly(location: string = ""): HeadStart | undefined {
  try {
    const stats = BUNDLE_NAME.test(location) && fs.statSync(location);
    if (!stats || !stats.isFile() || stats.size < SMALLEST) return undefined;
    const bytes = fs.readFileSync(location);
    const stream = gzip(bytes);
    stream.catch(() => {});
    return { location, bytes, stream };
  } catch {
    return undefined;
  }
}

let offered: HeadStart | undefined;

export function offerHeadStart(headStart: HeadStart | undefined): void {
  offered = headStart;
}

/** The same files and host, but that they do not read or compress again what the launcher has. */
export function withHeadStart(files: BuildFile[], host: Host): { files: BuildFile[]; host: Host } {
  if (!offered) return { files, host };
  const { location, bytes, stream } = offered;
  const isOffered = (file: BuildFile): boolean => file.location === location && file.size === bytes.length;
  return {
    files: files.map((file) => (isOffered(file) ? { ...file, read: async () => bytes } : file)),
    host: { ...host, gzip: (content) => (content === bytes ? stream : host.gzip(content)) },
  };
}
