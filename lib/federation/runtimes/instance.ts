import type { Consume, Provide, Side } from "../../report/federation-app";
import { getOrCreate } from "../../util/collections";
import { named } from "../app-index";
import type { ResolvedLink } from "../links";
import type { PlacedApp, Resolution } from "../types";

/** A version in a share scope. */
export interface Offer {
  /** Null if the build does not tell. */
  version: string | null;
  provider: PlacedApp;
  isEager: boolean;
  isLoaded: boolean;
}

/** By package, the versions in the order in which they were registered. */
export type ShareScope = Map<string, Offer[]>;

export interface Choice {
  outcome: Resolution["outcome"];
  /** Absent where the app falls back on its own copy, or gets none. */
  offer?: Offer;
  /** The runtime does not note that the offer is now loaded. */
  isForgotten?: boolean;
  /** Why it throws. */
  cause?: "range" | "not-provided" | "cannot-wait";
}

/** What a runtime does at each step of a visit. */
export interface Runtime {
  /** A host has handed this container a share scope, which it knows by this name. */
  join(instance: Instance, scope: string): void;
  /** The app is about to import a module of a remote. */
  beforeImport(instance: Instance, link: ResolvedLink): void;
  choose(instance: Instance, consume: Consume): Choice;
}

/** The page that the instances run in. */
export interface Page {
  host: PlacedApp;
  /** Whether a remote's entry arrives in time where the runtime asks for it, but does not wait. */
  arrivesInTime(link: ResolvedLink): boolean;
  linksOf(instance: Instance): ResolvedLink[];
  /** Loads a remote's container, and hands it the share scopes. */
  connect(instance: Instance, link: ResolvedLink): void;
}

export const DEFAULT_SCOPES: readonly string[] = ["default"];
export const scopesOf = ({ use }: ResolvedLink): readonly string[] => use.scopes ?? DEFAULT_SCOPES;

/** One runtime in the page: that of the host, or of a container. */
export class Instance {
  readonly scopes = new Map<string, ShareScope>();
  readonly provides: Provide[];
  readonly consumes: Consume[];
  /** What it settled on as it joined, if its runtime does so. */
  readonly settled = new Map<Consume, Choice>();
  private readonly done = new Set<string>();

  constructor(
    readonly app: PlacedApp,
    readonly side: Side,
    readonly page: Page,
  ) {
    const isOwn = (fact: { side?: Side }): boolean => (fact.side ?? side) === side;
    this.provides = providesOf(app).filter(isOwn);
    this.consumes = consumesOf(app).filter(isOwn);
  }

  scope(name: string): ShareScope {
    return getOrCreate(this.scopes, name, () => new Map());
  }

  offers({ scope, name }: Pick<Provide, "scope" | "name">): Offer[] {
    return getOrCreate(this.scope(scope), name, () => []);
  }

  providesEagerly(name: string): boolean {
    return named(this.provides, name).some(({ eager }) => eager);
  }

  /** True only the first time that it is asked about a step. */
  isFirst(step: string): boolean {
    if (this.done.has(step)) return false;
    this.done.add(step);
    return true;
  }

  /** Offers its own copies, once. `replaces` decides between two copies of one version. */
  register(scope: string, replaces: (held: Offer, next: Offer) => boolean): void {
    if (!this.isFirst(`register ${scope}`)) return;
    for (const provide of this.provides.filter((each) => each.scope === scope)) {
      const next: Offer = { version: provide.version, provider: this.app, isEager: provide.eager, isLoaded: false };
      const offers = this.offers(provide);
      const held = offers.find(({ version }) => version !== null && version === next.version);
      if (!held) offers.push(next);
      else if (!held.isLoaded && replaces(held, next)) Object.assign(held, next);
    }
  }
}

/** Facts that were stored before `provides` and `consumes` have only their summary. */
function providesOf({ provides, shared }: PlacedApp): Provide[] {
  const offered = shared.filter(({ version, hasFallback, isCertain }) => version || (hasFallback && !isCertain));
  return (
    provides ?? offered.map(({ name, scope, version, eager }) => ({ name, scope, version, eager: eager ?? false }))
  );
}

export const consumesOf = ({ consumes, shared }: PlacedApp): Consume[] => consumes ?? shared;

export const ownCopyOr = ({ hasFallback }: Consume, cause: Choice["cause"]): Choice =>
  hasFallback ? { outcome: "own-copy" } : { outcome: "throws", cause };

export type KnownOffer = Offer & { version: string };

/** Undefined if any version is not known, since that one could change everything. */
export const known = (offers: Offer[]): KnownOffer[] | undefined =>
  offers.every((offer): offer is KnownOffer => offer.version !== null) ? offers : undefined;

export const UNKNOWN: Choice = { outcome: "unknown" };

/** A singleton is taken whatever its version. */
export function judgeSingleton(offer: Offer, isInRange: boolean, { strictVersion }: Consume): Choice {
  if (isInRange) return { outcome: "satisfied", offer };
  return strictVersion ? { outcome: "throws", cause: "range", offer } : { outcome: "out-of-range", offer };
}
