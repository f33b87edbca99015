import { InputError } from "../util/input-error";
import { listOf } from "../util/wording";
import { isCalled, linkApps, mappingOf } from "./links";
import { withDistinctNames } from "./names";
import type { PlacedApp, RemoteMapping } from "./types";

const MOST_NAMED = 10;

/** Reads "[APP:]REMOTE=APP". An address may have "=" in its query, so the last one parts the two. */
export function parseMapping(text: string): RemoteMapping {
  const at = text.lastIndexOf("=");
  const [remote, app] = [text.slice(0, Math.max(at, 0)).trim(), text.slice(at + 1).trim()];
  if (!remote || !app)
    throw new InputError(`“${text}” does not map a remote. Write it as REMOTE=APP, as in pay=checkout.`);
  return { remote, app };
}

export const mappingText = ({ remote, app }: RemoteMapping): string => `${remote}=${app}`;

/** Throws for a mapping that would do nothing, which is most likely misspelt. */
export function checkMappings(mappings: readonly RemoteMapping[], given: readonly PlacedApp[]): void {
  const apps = withDistinctNames(given);
  const names = apps.map(({ name }) => name);
  for (const mapping of mappings) {
    const fault = `The mapping ${mappingText(mapping)} does not fit.`;
    if (!apps.some((app) => isCalled(app, mapping.app)))
      throw new InputError(`${fault} There is no app ${mapping.app}, only ${listOf(names, MOST_NAMED)}.`);
    if (!linkApps(apps, [mapping]).some(({ from, use }) => mappingOf(from, use, [mapping])))
      throw new InputError(
        `${fault} No app has a remote ${mapping.remote}. To add one, put its host's name and a colon before it.`,
      );
  }
}
