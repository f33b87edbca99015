import lessThan from "semver/functions/lt.js";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";
import type { FederationApp, SharedUse } from "../report/federation-app";
import { getOrCreate } from "../util/collections";
import type { Resolution } from "./types";

interface Offer {
  version: string;
  provider: string;
  isEager: boolean;
  isLoaded: boolean;
}

type Choice = Pick<Resolution, "outcome"> & { offer?: Offer };

const isLower = (a: Offer, b: Offer): boolean => lessThan(a.version, b.version, true);
const suits = ({ requiredVersion }: SharedUse, { version }: Offer): boolean =>
  !requiredVersion || requiredVersion === "*" || satisfies(version, requiredVersion, true);

/** Both runtimes fold the versions, in the order in which they were registered, into one candidate. */
function candidateOf(offers: Offer[], app: FederationApp): Offer {
  return offers.reduce((held, next) => {
    if (app.rule === "loaded-first" && held.isLoaded !== next.isLoaded) return held.isLoaded ? held : next;
    return isLower(held, next) && (app.rule === "loaded-first" || !held.isLoaded) ? next : held;
  });
}

function choose(offers: Offer[], app: FederationApp, use: SharedUse): Choice {
  const own: Choice = { outcome: use.hasFallback ? "own-copy" : "throws" };
  if (!offers.length || (use.requiredVersion && !validRange(use.requiredVersion, true)))
    return offers.length || use.hasFallback ? { outcome: "unknown" } : own;
  const candidate = candidateOf(offers, app);
  if (use.singleton)
    return suits(use, candidate)
      ? { outcome: "satisfied", offer: candidate }
      : { outcome: use.strictVersion ? "throws" : "out-of-range", offer: candidate };

  const suitable = offers.filter((offer) => suits(use, offer));
  if (app.rule !== "webpack")
    return suitable.length ? { outcome: "satisfied", offer: suits(use, candidate) ? candidate : suitable[0] } : own;
  const highest = (some: Offer[]): Offer => some.reduce((a, b) => (isLower(a, b) ? b : a));
  return suitable.length
    ? { outcome: "satisfied", offer: highest(suitable) }
    : use.strictVersion
      ? own
      : { outcome: "out-of-range", offer: highest(offers) };
}

/** Plays through a visit: the host starts, then its remotes load in turn. `apps` has the host first. */
export function resolveShared(apps: readonly FederationApp[]): Resolution[] {
  const scopes = new Map<string, Offer[]>();
  const registered = new Set<FederationApp>();
  const offersOf = ({ scope, name }: SharedUse): Offer[] => getOrCreate(scopes, `${scope} ${name}`, () => []);
  const register = (app: FederationApp): void => {
    if (registered.has(app)) return;
    registered.add(app);
    for (const use of app.shared) {
      if (!use.version) continue;
      const offer = { version: use.version, provider: app.name, isEager: Boolean(use.eager), isLoaded: false };
      const twin = offersOf(use).find(({ version }) => version === offer.version);
      if (!twin) offersOf(use).push(offer);
      else if (
        !twin.isLoaded &&
        app.rule !== "loaded-first" &&
        (twin.isEager === offer.isEager ? app.name > twin.provider : offer.isEager)
      )
        Object.assign(twin, offer);
    }
    // Only loaded-first goes ahead without hearing from its remotes.
    if (app.rule !== "loaded-first")
      for (const remote of app.remotes) apps.filter(({ name }) => name === remote.name).forEach(register);
  };

  return apps.flatMap((app) => {
    register(app);
    return app.shared.map((use): Resolution => {
      // One provider of an unknown version can change everything.
      const isVeiled = [...registered].some(({ shared }) =>
        shared.some((other) => other.name === use.name && other.hasFallback && !other.version && !other.isCertain),
      );
      const { outcome, offer } = isVeiled ? { outcome: "unknown" as const } : choose(offersOf(use), app, use);
      if (offer && outcome !== "throws") offer.isLoaded = true;
      const [version, provider] = offer
        ? [offer.version, offer.provider]
        : outcome === "own-copy"
          ? [use.version, app.name]
          : [null, null];
      return { host: apps[0].name, app: app.name, package: use.name, version, provider, outcome };
    });
  });
}
