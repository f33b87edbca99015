import type { Site } from "../../report/federation-app";
import type { FederationFinding } from "../types";

/** A finding's fields for a site. */
export function placeOf(site: Site | undefined): Pick<FederationFinding, "file" | "source" | "line"> {
  return site ? { file: site.file, ...site.original } : {};
}

/** " at src/app.js:12", or nothing if no map tells. */
export const atSite = (site: Site | undefined): string =>
  site?.original ? ` at ${site.original.source}:${site.original.line}` : "";

export const keyOfModule = (module: string): string => (module === "." ? module : `./${module}`);
