import type { RawJson } from "./json-scanner";
import type { Mappings } from "./mappings";
import type { Problem } from "./problems";

/** Zero-based. Columns count UTF-16 units, or bytes in WebAssembly and bytecode. */
export interface Place {
  line: number;
  column: number;
}

export interface Source {
  /** As written in the map, after `sourceRoot`. */
  name: string | null;
  ignored: boolean;
  /** Its `sourcesContent` entry; `sourceText` decodes it. */
  content: RawJson | null;
  /** Where it was read, which holds its scopes and function map. */
  part: MapPart;
  indexInPart: number;
}

/** One regular map: the whole file, or a section of an index map. */
export interface MapPart {
  offset: Place;
  firstSource: number;
  sourceCount: number;
  firstName: number;
  names: readonly string[];
  firstMapping: number;
  /** Proposals and vendor fields, unparsed. */
  extensions: Map<string, RawJson>;
}

/** A source map with its sections flattened. */
export interface SourceMap {
  file: string | null;
  debugId: string | null;
  sources: Source[];
  names: string[];
  mappings: Mappings;
  isIndexMap: boolean;
  parts: MapPart[];
  /** The top level's proposals and vendor fields, unparsed. */
  extensions: Map<string, RawJson>;
  /** Breaches of ECMA-426 that did not stop the reading. */
  problems: Problem[];
}
