import { sourceText } from "../sourcemap/read";
import type { SourceMap } from "../sourcemap/types";
import { hasText } from "./original-source";

// What Windows allows in no file name.
const UNSAFE = /[<>:"|?*\p{Cc}]/gu;
// "..", "." and nothing, also with the trailing spaces and dots that Windows drops.
const NO_NAME = /^[. ]*$/;
const EXTENSION_OR_END = /(\.[^./]*)?$/;
const LONGEST_SEGMENT = 200;

/** A source's name can be anything, and must not lead out of the folder that the archive is unpacked into. */
function safePathOf(path: string): string {
  const segments = path.replace(UNSAFE, "_").split(/[\\/]/);
  const kept = segments.filter((segment) => !NO_NAME.test(segment));
  return kept.map((segment) => segment.slice(-LONGEST_SEGMENT)).join("/") || "source";
}

/** The sources that have text, at their module paths. Different texts of one path are numbered: "a (2).js". */
export async function zipSources(map: SourceMap, pathOf: (name: string | null) => string): Promise<Blob> {
  const { BlobWriter, TextReader, ZipWriter } = await import("@zip.js/zip.js/lib/zip-core-native.js");
  const zip = new ZipWriter(new BlobWriter("application/zip"), { useWebWorkers: false });
  // By lower case, as most desktops' file systems go.
  const written = new Map<string, string>();
  const counts = new Map<string, number>();
  for (const source of map.sources.filter(hasText)) {
    const text = sourceText(source) ?? "";
    const wanted = safePathOf(pathOf(source.name));
    if (written.get(wanted.toLowerCase()) === text) continue;
    let path = wanted;
    while (written.has(path.toLowerCase())) {
      const count = (counts.get(wanted) ?? 1) + 1;
      counts.set(wanted, count);
      path = wanted.replace(EXTENSION_OR_END, ` (${count})$1`);
    }
    written.set(path.toLowerCase(), text);
    await zip.add(path, new TextReader(text));
  }
  return zip.close();
}
