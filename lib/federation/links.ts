import type { RemoteUse } from "../report/federation-app";
import { groupByEach, unique } from "../util/collections";
import { baseName } from "../util/paths";
import { parseAddress } from "./address";
import { named } from "./app-index";
import type { LinkReason, PlacedApp, RemoteMapping } from "./types";

/** One app's remote, and the app that it turns out to be. */
export interface Link {
  from: PlacedApp;
  use: RemoteUse;
  to?: PlacedApp;
  reason?: LinkReason;
  /** The apps that fit equally well, if that is why there is no link. */
  rivals?: PlacedApp[];
}

export type ResolvedLink = Link & { to: PlacedApp };
export const isResolved = (link: Link): link is ResolvedLink => link.to !== undefined;

/** One way to tell which app a remote is: the two have a key in common. */
interface Clue {
  reason: LinkReason;
  keysOfApp(app: PlacedApp): (string | undefined)[];
  keysOfUse(use: RemoteUse): string[];
  /** What else must hold. */
  fits?(use: RemoteUse, app: PlacedApp): boolean;
}

/** From the surest to the least sure. */
const CLUES: Clue[] = [
  {
    reason: "name",
    keysOfApp: ({ name, container }) => [name, container?.global],
    keysOfUse: ({ name, isNameless }) => (isNameless ? [] : [name]),
  },
  // The remote is asked for in the very folder that the app's public path names.
  {
    reason: "address",
    keysOfApp: (app) => folderWithHost(app.manifestPublicPath ?? app.container?.publicPath?.value),
    keysOfUse: ({ entry }) => folderWithHost(entry),
  },
  {
    reason: "alias",
    keysOfApp: plainNamesOf,
    keysOfUse: ({ alias, name, isNameless }) => (isNameless ? [] : [plain(alias), plain(name)]),
  },
  { reason: "address", keysOfApp: plainNamesOf, keysOfUse: namesInAddress },
  {
    reason: "exposes",
    keysOfApp: ({ exposes }) => exposes.map(({ name }) => name),
    keysOfUse: ({ modules }) => modules.slice(0, 1),
    fits: hasSameExposes,
  },
];

/** Every remote of every app. */
export function linkApps(apps: readonly PlacedApp[], mappings: readonly RemoteMapping[]): Link[] {
  const linksByApp = apps.map((from) =>
    withMappedRemotes(from, mappings).map((use): Link => {
      const mapping = mappingOf(from, use, mappings);
      const to = mapping && apps.find((app) => isCalled(app, mapping.app));
      return to ? { from, use, to, reason: "hand" } : { from, use };
    }),
  );
  for (const clue of CLUES) {
    const find = finderBy(clue, apps);
    for (const links of linksByApp) linkBy(clue.reason, find, links);
  }
  return linksByApp.flat();
}

/** Gives the apps that a clue speaks for, in their own order. */
function finderBy({ keysOfApp, keysOfUse, fits }: Clue, apps: readonly PlacedApp[]): (use: RemoteUse) => PlacedApp[] {
  const byKey = groupByEach(apps.keys(), (index) => keysOfApp(apps[index]));
  return (use) => {
    const indexes = unique(keysOfUse(use).flatMap((key) => byKey.get(key) ?? [])).sort((a, b) => a - b);
    return indexes.map((index) => apps[index]).filter((app) => fits?.(use, app) ?? true);
  };
}

/** `links` are those of one app. */
function linkBy(reason: LinkReason, find: (use: RemoteUse) => PlacedApp[], links: readonly Link[]): void {
  // One app seldom loads another under two names, so a guess does not take what is already spoken for.
  const taken = new Set(links.map(({ to }) => to));
  for (const link of links.filter(({ to, rivals }) => !to && !rivals)) {
    const isFree = (app: PlacedApp): boolean => app !== link.from && app.exposes.length > 0 && !taken.has(app);
    const found = find(link.use).filter((app) => reason === "name" || isFree(app));
    if (found.length > 1) link.rivals = found;
    if (found.length !== 1) continue;
    Object.assign(link, { to: found[0], reason });
    taken.add(found[0]);
  }
}

export const isCalled = (app: PlacedApp, name: string | undefined): boolean =>
  name !== undefined && [app.name, app.build, app.label].includes(name);

const keysOf = ({ alias, name, entry }: RemoteUse): (string | null)[] => [alias, name, entry];

/** The remote of a mapping that is for this app alone. */
const ownRemoteIn = ({ remote }: RemoteMapping, from: PlacedApp): string | undefined =>
  remote.startsWith(`${from.name}:`) ? remote.slice(from.name.length + 1) : undefined;

export function mappingOf(
  from: PlacedApp,
  use: RemoteUse,
  mappings: readonly RemoteMapping[],
): RemoteMapping | undefined {
  return (
    mappings.findLast((mapping) => keysOf(use).includes(ownRemoteIn(mapping, from) ?? "")) ??
    mappings.findLast(({ remote }) => keysOf(use).includes(remote))
  );
}

/** A mapping for one app can add a remote that its code does not show, as when addresses come from a server. */
function withMappedRemotes(from: PlacedApp, mappings: readonly RemoteMapping[]): RemoteUse[] {
  const remotes = [...from.remotes];
  for (const alias of mappings.flatMap((mapping) => ownRemoteIn(mapping, from) ?? [])) {
    if (remotes.some((use) => keysOf(use).includes(alias))) continue;
    remotes.push({ alias, name: alias, entry: null, declaredAs: "call", modules: [], areModulesCertain: false });
  }
  return remotes;
}

/** "@shop/my-cart", "my_cart" and "myCart" are the same name. */
const plain = (name: string): string =>
  baseName(name)
    .toLowerCase()
    .replace(/[^a-z0-9]/g, "");

/** The rest of a chunk-loading global is the name of the app's package. */
const CHUNK_PREFIX = /^[a-z]+Chunk/;

function plainNamesOf({ name, nameFrom, label, chunkGlobal }: PlacedApp): string[] {
  const names = [nameFrom === "none" ? "" : name, label ?? "", chunkGlobal?.replace(CHUNK_PREFIX, "") ?? ""];
  return names.map(plain).filter(Boolean);
}

/** None for a relative address, which any app may have. */
function folderWithHost(url: string | null | undefined): string[] {
  const { host, folder } = parseAddress(url ?? "");
  return host === null ? [] : [host + folder];
}

/** The "cart" of https://cdn.example.com/cart/remoteEntry.js and of https://cart.example.com/remoteEntry.js. */
function namesInAddress({ entry }: RemoteUse): string[] {
  const { host, folder } = parseAddress(entry ?? "");
  const [subdomain] = (host ?? "").split(".");
  return [subdomain, ...folder.split("/")].map(plain);
}

/** The last resort, where one side has no name to go by: the file is called the same, and has all that is imported. */
function hasSameExposes(use: RemoteUse, app: PlacedApp): boolean {
  // A host of ES modules is free to call a remote anything, as no global is involved.
  const hasNoName = use.isNameless || app.nameFrom === "none" || use.loadsAs === "module";
  const isSameFile = !use.entry || parseAddress(use.entry).file === baseName(app.container?.file ?? "");
  return hasNoName && isSameFile && use.modules.every((module) => named(app.exposes, module).length > 0);
}
