// The parts of reading a source's name that belong to no tool.
import { joinPath, percentDecode } from "../util/paths";
import { shorten } from "../util/wording";

/** What a source's name says about where it was. */
export interface SourceLocation {
  /**
   * `project`: relative to the bundler's context. `map`: relative to the map. `absolute`: from the root of the build
   * machine, without the leading slash. `other`: not a path at all.
   */
  base: "project" | "map" | "absolute" | "other";
  /** Once located, it is normalised, and may start with `../`. */
  path: string;
}

const URL_PARTS = /^([a-z][a-z0-9+.-]+):\/\/(.*)$/is;
const HOST = /^[^/]*\/?/;
const LEADING_SLASHES = /^\/+/;
const QUERY = /(?<=.)\?.*$/s;
const SLASH_BEFORE_DRIVE = /^\/(?=[a-z]:\/)/i;
const ABSOLUTE = /^(\/|[a-z]:\/)/i;
const DRIVE = /^[a-z]:/;
export const LONGEST_PATH = 1000;

/** The path in a URL. Any other name stays as it is. */
export function outOfUrl(location: SourceLocation): SourceLocation {
  const url = URL_PARTS.exec(location.path);
  if (!url) return location;
  const scheme = url[1].toLowerCase();
  const rest = percentDecode(url[2]);
  if (scheme === "file") return { base: "absolute", path: `/${rest.replace(LEADING_SLASHES, "")}` };
  if (scheme === "http" || scheme === "https") return { base: "project", path: rest.replace(HOST, "") };
  return { base: "project", path: rest.replace(LEADING_SLASHES, "") };
}

export function normalised({ base, path: request }: SourceLocation): SourceLocation {
  const path = request.replace(QUERY, "").replace(SLASH_BEFORE_DRIVE, "");
  if (!ABSOLUTE.test(path)) return { base, path: shorten(joinPath(path), LONGEST_PATH) };
  return { base: "absolute", path: joinPath(path.replace(DRIVE, (drive) => drive.toUpperCase())) };
}
