import { InputError } from "../util/input-error";
import type { PlacedApp } from "./types";

/**
 * Gives each app a name of its own. A container's name is its identity, so two builds of one are refused. A name that
 * was only inferred gives way to the build's label.
 */
export function withDistinctNames(apps: readonly PlacedApp[]): PlacedApp[] {
  const taken = new Set<string>();
  for (const { name } of apps.filter(({ nameFrom }) => !nameFrom)) {
    if (taken.has(name))
      throw new InputError(`Two of the builds are both the container ${name}. Give one build of each app.`);
    taken.add(name);
  }
  return apps.map((app) => {
    if (!app.nameFrom) return app;
    const givesWay = app.nameFrom === "none" || taken.has(app.name);
    const wanted = givesWay ? (app.label ?? app.name) : app.name;
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted} (${count})`;
    taken.add(name);
    return { ...app, name };
  });
}

/** What stays the same from one build of an app to the next. */
export const identityOf = ({ name, nameFrom, label, build }: PlacedApp): string =>
  nameFrom ? `${label ?? build}/${name}` : name;

/** Names that tell what a folder is for, and not whose it is. Dropped folders of one name are numbered. */
const OUTPUT_FOLDER = /^(\d+-)?(dist|build|out|output|\.output|public|www|browser|client|\.next)$/i;
const ARCHIVE_ENDING = /\.(zip|tgz|tar|tar\.gz)$/i;

/** The "cart" of apps/cart/dist and of cart.zip. */
export function labelOfFolder(location: string): string | undefined {
  const parts = location.replace(ARCHIVE_ENDING, "").split(/[\\/]/);
  return parts.findLast((part) => part !== "" && !OUTPUT_FOLDER.test(part));
}
