// Where engines point. These were found by crashing each of them in about a hundred ways.
import type { Notation } from "../layouts/stack-frame";

/** A kind of place in a script. In the examples, `‸` marks it. */
export type Site =
  | "callee" // a.‸b(), ‸f()
  | "arguments" // f‸()
  | "unnamed-call" // a[b]‸(), (0, f)‸()
  | "new" // ‸new A
  | "access" // ‸a.b
  | "accessor" // a‸.b
  | "subscript" // a‸[b]
  | "property" // a.‸b
  | "store" // a.b ‸= c, which may call a setter
  | "iteration" // for (a of ‸b), [...‸b], { ‸a } = b
  | "suspension" // ‸await a, ‸yield* a
  | "function" // ‸class A, function f‸()
  | "body" // async function f() ‸{}‸
  | "statement"
  | "operator" // a ‸+ b
  | "start" // of any other piece of syntax
  | "end"; // of an expression

/** How often an engine reports such a place. A rare one is a `valueOf`, a proxy's trap or a missing variable. */
export type Likelihood = "usual" | "rare" | "never";

export interface Engine {
  notation: Notation;
  usual: Site[];
  rare: Site[];
  /** Code in a class field or static block gets a frame with no name, at any position at all. */
  misplacesClassFields?: boolean;
  /** An async function or generator gets a second frame, at or somewhere near its head. */
  doublesAsyncFrames?: boolean;
}

const ANYWHERE: Site[] = ["start", "operator", "accessor", "arguments"];
const CONSTRUCTS: Site[] = ["new", "iteration", "suspension", "function"];

const v8: Engine = {
  notation: "at",
  usual: [...CONSTRUCTS, "callee", "unnamed-call", "property", "subscript", "store"],
  rare: ["start", "operator"],
};
const spiderMonkey: Engine = {
  notation: "@",
  usual: [...CONSTRUCTS, "callee", "arguments", "access", "statement"],
  rare: ANYWHERE,
};
const javaScriptCore: Engine = {
  notation: "@",
  usual: [...CONSTRUCTS, "arguments", "accessor", "body"],
  rare: [...ANYWHERE, "end"],
  misplacesClassFields: true,
  doublesAsyncFrames: true,
};
/** When it runs a script, as in development. */
const hermes: Engine = { notation: "at", usual: [...CONSTRUCTS, "arguments", "accessor", "store"], rare: ANYWHERE };

export const ENGINES: readonly Engine[] = [v8, spiderMonkey, javaScriptCore, hermes];

export function likelihoodOf({ usual, rare }: Engine, sites: ReadonlySet<Site>): Likelihood {
  if (usual.some((site) => sites.has(site))) return "usual";
  return rare.some((site) => sites.has(site)) ? "rare" : "never";
}
