// Follows @softarc/native-federation-runtime and @softarc/native-federation-orchestrator. Either reads every remote's
// list before anything runs, and writes one import map for the page.
import satisfies from "semver/functions/satisfies.js";
import { maxBy } from "../../util/collections";
import { named } from "../app-index";
import { type Choice, consumesOf, type Instance, known, type KnownOffer, type Runtime, UNKNOWN } from "./instance";
import { isLowerInWebpack } from "./ranges";

/** Scopes are names in the one import map, so all are joined. */
function joinAll(instance: Instance): void {
  if (!instance.isFirst("read remotes")) return;
  for (const { scope } of instance.provides) instance.register(scope, () => false);
  for (const link of instance.page.linksOf(instance)) instance.page.connect(instance, link);
}

/** The classic runtime reuses a file only for the very same version. It ignores ranges and `singleton`. */
export const sameVersionRuntime: Runtime = {
  join: joinAll,
  beforeImport: joinAll,
  choose(instance, consume) {
    joinAll(instance);
    const offer = instance.offers(consume).find(({ version }) => version === consume.version);
    return offer ? { outcome: "satisfied", offer } : { outcome: "own-copy" };
  },
};

/** The orchestrator picks one version of a singleton. An app that is strict about another keeps its own. */
export const hostFirstRuntime: Runtime = {
  join: joinAll,
  beforeImport: joinAll,
  choose(instance, consume): Choice {
    joinAll(instance);
    const offers = known(instance.offers(consume));
    if (!consume.singleton) return { outcome: "own-copy" };
    if (!offers?.length) return UNKNOWN;
    const offer = offers.find(({ provider }) => provider === instance.page.host) ?? leastRefused(offers, consume.name);
    if (offer.version === consume.version || satisfies(offer.version, consume.requiredVersion ?? "*"))
      return { outcome: "satisfied", offer };
    return consume.strictVersion ? { outcome: "own-copy" } : { outcome: "out-of-range", offer };
  },
};

/** The version that the fewest apps would download their own beside, and of those the newest. */
function leastRefused(offers: KnownOffer[], name: string): KnownOffer {
  const strict = offers
    .flatMap(({ provider }) => named(consumesOf(provider), name))
    .filter(({ strictVersion }) => strictVersion);
  const refusalsOf = ({ version }: KnownOffer): number =>
    strict.filter((each) => each.version !== version && !satisfies(version, each.requiredVersion ?? "*")).length;
  const newestFirst = offers.toSorted((a, b) => (isLowerInWebpack(a.version, b.version) ? 1 : -1));
  return maxBy(newestFirst, (offer) => -refusalsOf(offer)) ?? offers[0];
}
