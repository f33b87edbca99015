import { JsonScanner, OPEN_BRACKET, parseRaw, QUOTE, type RawJson } from "./json-scanner";
import { type Mappings, NONE } from "./mappings";
import type { ProblemLog } from "./problems";
import type { ScannedMap } from "./scan";
import type { MapPart, Source } from "./types";

const STANDARD_FIELDS = new Set([
  ...["version", "file", "sourceRoot", "sources", "sourcesContent", "names", "mappings", "sections"],
  ...["ignoreList", "x_google_ignoreList", "debugId"],
]);
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const LETTER_N = 0x6e;

export function fieldOf(map: ScannedMap, key: string): unknown {
  const raw = map.fields.get(key);
  return raw && parseRaw(raw);
}

export function optionalString(map: ScannedMap, key: string, log: ProblemLog): string | null {
  const value = fieldOf(map, key);
  if (typeof value === "string") return value;
  if (value !== undefined) log.add(key, "must be a string");
  return null;
}

function optionalList(map: ScannedMap, key: string, log: ProblemLog): unknown[] {
  const value = fieldOf(map, key);
  if (Array.isArray(value)) return value;
  if (value !== undefined) log.add(key, "must be a list");
  return [];
}

export const canonicalDebugId = (id: string): string | null => (UUID.test(id) ? id.toLowerCase() : null);

export function readDebugId(map: ScannedMap, log: ProblemLog): string | null {
  // Sentry's tools wrote `debug_id` before the proposal settled on a name.
  const written = optionalString(map, "debugId", log) ?? fieldOf(map, "debug_id");
  if (typeof written !== "string") return null;
  const id = canonicalDebugId(written);
  if (!id && map.fields.has("debugId")) log.add("debugId", "must be a UUID");
  return id;
}

export function readNames(map: ScannedMap, log: ProblemLog): string[] {
  const names = optionalList(map, "names", log);
  for (let index = 0; index < names.length; index++) {
    if (typeof names[index] === "string") continue;
    log.add(`names[${index}]`, "must be a string");
    names[index] = "";
  }
  return names as string[];
}

/** Reads only the names that the mappings use, and leaves holes for the rest. */
export function readUsedNames(map: ScannedMap, mappings: Mappings): string[] {
  const used = mappings.name.subarray(0, mappings.count);
  const wanted = [...new Set(used.toSorted())].filter((name) => name !== NONE);
  const raw = map.fields.get("names");
  const names: string[] = [];
  if (wanted.length && raw?.firstByte === OPEN_BRACKET)
    for (const [index, name] of new JsonScanner(raw).itemsAt(wanted))
      names[index] = typeof name === "string" ? name : "";
  used.forEach((name, index) => void (name in names || (used[index] = NONE)));
  return names;
}

export function readSources(map: ScannedMap, part: MapPart, log: ProblemLog): Source[] {
  const names = fieldOf(map, "sources");
  if (!Array.isArray(names)) log.fatal("sources", names === undefined ? "is missing" : "must be a list");
  if (map.fields.has("sourcesContent")) log.add("sourcesContent", "must be a list");
  const texts = (map.contents ?? []).map(({ raw, first }, index) => {
    if (first !== QUOTE && first !== LETTER_N) log.add(`sourcesContent[${index}]`, "must be a string or null");
    return first === QUOTE ? raw : null;
  });

  // Read literally, an empty root would add "/". Every real map means "no root" by it.
  const root = optionalString(map, "sourceRoot", log) ?? "";
  const prefix = root && !root.endsWith("/") ? `${root}/` : root;
  const sources = names.map((name: unknown, index): Source => {
    if (name !== null && typeof name !== "string") log.add(`sources[${index}]`, "must be a string or null");

    return {
      name: typeof name === "string" ? prefix + name : null,
      ignored: false,
      content: texts[index] ?? null,
      part,
      indexInPart: index,
    };
  });

  const ignoreKey = map.fields.has("ignoreList") ? "ignoreList" : "x_google_ignoreList";
  optionalList(map, ignoreKey, log).forEach((entry, index) => {
    const source = typeof entry === "number" ? sources[entry] : undefined;
    if (source) source.ignored = true;
    else log.add(`${ignoreKey}[${index}]`, "must be the index of a source");
  });
  return sources;
}

export function readExtensions(map: ScannedMap): Map<string, RawJson> {
  return new Map([...map.fields].filter(([key]) => !STANDARD_FIELDS.has(key)));
}
