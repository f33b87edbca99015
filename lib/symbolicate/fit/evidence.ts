import type { OpenedFile } from "../../analysis/build-reader";
import type { Place, SourceMap } from "../../sourcemap/types";
import type { StackFrame } from "../layouts/stack-frame";
import type { Engine, Likelihood } from "./engines";

/** A frame, taken to be in one file of the build. */
export interface LocatedFrame {
  frame: StackFrame;
  opened: OpenedFile;
  map: SourceMap;
  /** As the map counts. */
  place: Place;
  /** As the file counts, which differs where one map describes several scripts. Null if the build lacks the code. */
  placeInCode: Place | null;
}

/** What the generated code says of a frame. */
export interface Evidence {
  /** Why the position does not exist, if so. */
  beyond?: string;
  /** Only one engine runs it, so the habits of others excuse nothing. */
  isBytecode?: boolean;
  /** How often an engine stops at such a position. */
  likelihood(engine: Engine): Likelihood;
  /** What is wrong with the position, unless it is a usual one. */
  oddPlace: string;
  /** Whether the printed name is that of the function there. */
  name: "same" | "other" | "unknown";
  /** What is wrong with the name, if it is another. */
  oddName: string;
  /** Whether the function may get a name while the program runs, as with `displayName` or esbuild's `keepNames`. */
  mayBeRenamed(): boolean;
  /** The function's original name, as far as the generated code and the mappings tell. */
  functionName: string | null;
}

export function beyondTheFile(beyond: string): Evidence {
  return {
    beyond,
    likelihood: () => "never",
    oddPlace: beyond,
    name: "unknown",
    oddName: "",
    mayBeRenamed: () => false,
    functionName: null,
  };
}

// "Object.<anonymous>", Firefox's "load/<", Hermes's "anonymous", and the top level by its several names.
const NAMELESS = /<anonymous>$|[</]$|^anonymous$|^global$|^(global|module|eval) code$/i;
const ALIAS_START = " [as ";
const BEFORE_OWN_NAME = /[./ ]/;

/** A function's own name in what an engine printed: `add` in "async Cart.add [as put]". Null if it has none. */
export function ownNameIn(printed: string | null): string | null {
  const name = printed?.endsWith("]") ? printed.split(ALIAS_START)[0] : printed;
  if (!name || NAMELESS.test(name)) return null;
  return name.split(BEFORE_OWN_NAME).at(-1) ?? null;
}

export const isQuotedIn = (code: string, name: string): boolean =>
  [...`"'\``].some((quote) => code.includes(quote + name + quote));
