import type { BuildReader } from "../../analysis/build-reader";
import type { Host } from "../../analysis/host";
import { readCode, type ReadOptions } from "../read-code";
import { commonJsIndexes } from "./commonjs";
import { SavingsContext } from "./context";
import { duplicatePackages } from "./duplicates";
import { keptForEffects } from "./effects";
import { lazyImports } from "./lazy";
import { wholeNamespaces } from "./namespaces";
import { rank } from "./rank";
import { replaceablePackages } from "./replacements";
import type { CodeAnalysis } from "./saving";
import { tinyChunks } from "./tiny-chunks";
import { allVariants } from "./variants";

const ADVISERS = [
  allVariants,
  commonJsIndexes,
  wholeNamespaces,
  keptForEffects,
  duplicatePackages,
  replaceablePackages,
  lazyImports,
];

/** A build's graph of declarations, and what could be cut from it. It parses every script, so it is done on demand. */
export async function analyzeCode(reader: BuildReader, host: Host, options: ReadOptions = {}): Promise<CodeAnalysis> {
  const assembled = await readCode(reader, host, options);
  const context = new SavingsContext(assembled);
  const candidates = [...ADVISERS.flatMap((advise) => advise(context)), ...(await tinyChunks(context, reader, host))];
  return { ...assembled.graph, savings: rank(context, candidates) };
}
