import type { ReportFile } from "../report/types";
import { findLinks, type Links } from "../sourcemap/comments";
import type { GeneratedText } from "../sourcemap/generated-text";
import type { SourceMap } from "../sourcemap/types";
import { Layout } from "./layout";
import type { ModuleTable } from "./module-table";
import { layOutText } from "./text-layout";

/** What a file holds, as far as that can be read without its map. Each format has its own way to be one. */
export interface Code {
  /** Scripts and style sheets are UTF-8 with no byte-order mark. */
  text: GeneratedText;
  links: Links;
  table: ModuleTable | null;
  /** Gives every byte of `text` an owner. `gapReason` is for code that nothing owns. */
  layOut(map: SourceMap | null, gapReason: string): Layout;
  /** Of a map that describes several files, the part for this one, in this one's own lines. */
  adaptMap?(map: SourceMap): SourceMap;
  /** Whether the format itself proves that a map describes other code. */
  disowns?(map: SourceMap): boolean;
  /** The largest constants that some sources keep apart from their code, where the format has tables for them. */
  largestDataOf?(map: SourceMap | null, isWanted: (source: string) => boolean): ModuleDatum[];
  /** What the format adds to the file's row in the report. */
  details?(): Partial<ReportFile>;
}

export interface ModuleDatum {
  kind: "string" | "array" | "object" | "regular expression" | "big integer";
  /** A literal's includes its strings, which are listed by themselves too. */
  bytes: number;
  /** How it begins. */
  start: string;
}

export const NO_LINKS: Links = { comments: [], mapUrl: null, debugId: null };

/** A script or style sheet, whose mappings are all that tells who owns what. */
export function plainCode(text: GeneratedText, links: Links = findLinks(text)): Code {
  return { text, links, table: null, layOut: (map, gapReason) => layOutText(text, links.comments, map, gapReason) };
}

/** Bytes that all have one reason. */
export function opaqueCode(text: GeneratedText, reason: string): Code {
  const layOut = (): Layout => {
    const layout = new Layout();
    layout.claim(text.bytes.length, layout.reason(reason));
    return layout;
  };
  return { text, links: NO_LINKS, table: null, layOut };
}
