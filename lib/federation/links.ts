import type { RemoteUse } from "../report/federation-app";
import { baseName } from "../util/paths";
import { parseAddress } from "./address";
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

type Test = (use: RemoteUse, app: PlacedApp) => boolean;

const TESTS: [LinkReason, Test][] = [
  ["name", (use, app) => !use.isNameless && [app.name, app.container?.global].includes(use.name)],
  ["address", isUnderPublicPath],
  ["alias", (use, app) => !use.isNameless && [use.alias, use.name].some((name) => goesBy(app, name))],
  ["address", isNamedInAddress],
  ["exposes", hasSameExposes],
];

/** Every remote of every app. */
export function linkApps(apps: readonly PlacedApp[], mappings: readonly RemoteMapping[]): Link[] {
  const links = apps.flatMap((from) =>
    withMappedRemotes(from, mappings).map((use): Link => {
      const to = apps.find((app) => isCalled(app, mappingOf(from, use, mappings)?.app));
      return to ? { from, use, to, reason: "hand" } : { from, use };
    }),
  );
  for (const [reason, fits] of TESTS) {
    for (const link of links.filter(({ to, rivals }) => !to && !rivals)) {
      // One app seldom loads another under two names, so a guess does not take what is already spoken for.
      const isFree = (app: PlacedApp): boolean =>
        app !== link.from && app.exposes.length > 0 && !links.some(({ from, to }) => from === link.from && to === app);
      const found = apps.filter((app) => (reason === "name" || isFree(app)) && fits(link.use, app));
      if (found.length === 1) Object.assign(link, { to: found[0], reason });
      if (found.length > 1) link.rivals = found;
    }
  }
  return links;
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

function goesBy(app: PlacedApp, name: string): boolean {
  const names = [app.nameFrom === "none" ? undefined : app.name, app.label, app.chunkGlobal?.replace(CHUNK_PREFIX, "")];
  return names.some((own) => own !== undefined && plain(own) !== "" && plain(own) === plain(name));
}

function isUnderPublicPath({ entry }: RemoteUse, app: PlacedApp): boolean {
  const publicPath = app.manifestPublicPath ?? app.container?.publicPath?.value;
  if (!entry || !publicPath) return false;
  const [asked, served] = [parseAddress(entry), parseAddress(publicPath)];
  return served.host !== null && asked.host === served.host && asked.folder === served.folder;
}

/** As in https://cdn.example.com/cart/remoteEntry.js and https://cart.example.com/remoteEntry.js. */
function isNamedInAddress({ entry }: RemoteUse, app: PlacedApp): boolean {
  if (!entry) return false;
  const { host, folder } = parseAddress(entry);
  const [subdomain] = (host ?? "").split(".");
  return [subdomain, ...folder.split("/")].some((part) => goesBy(app, part));
}

/** The last resort, where one side has no name to go by: the file is called the same, and has all that is imported. */
function hasSameExposes(use: RemoteUse, app: PlacedApp): boolean {
  // A host of ES modules is free to call a remote anything, as no global is involved.
  const hasNoName = use.isNameless || app.nameFrom === "none" || use.loadsAs === "module";
  const isSameFile = !use.entry || parseAddress(use.entry).file === baseName(app.container?.file ?? "");
  const exposed = new Set(app.exposes.map(({ name }) => name));
  return hasNoName && isSameFile && use.modules.length > 0 && use.modules.every((module) => exposed.has(module));
}
