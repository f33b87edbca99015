import { decodeUtf8 } from "../sourcemap/encoding";
import type { RawJson } from "../sourcemap/json-scanner";
import { outlineJson } from "./json-document";

/** A list of scripts by URL, each with ranges or functions: bare, or as V8's `result`. The start of a file is enough. */
export function looksLikeCoverage(json: RawJson): boolean {
  const opening = /^\s*(\{\s*"result"\s*:\s*)?\[\s*(?=\{)/.exec(decodeUtf8(json.head(64)));
  const { fields } = outlineJson(json.slice(opening?.[0].length ?? json.length));
  return fields.has("url") && ["ranges", "functions", "scriptId"].some((key) => fields.has(key));
}
