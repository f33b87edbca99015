// Follows webpack's ShareRuntimeModule and ConsumeSharedRuntimeModule, which Rspack's first plugin copies.
import type { Consume } from "../../report/federation-app";
import {
  type Choice,
  DEFAULT_SCOPES,
  type Instance,
  judgeSingleton,
  known,
  type KnownOffer,
  ownCopyOr,
  type Runtime,
  scopesOf,
  UNKNOWN,
} from "./instance";
import { isLowerInWebpack, satisfiesInWebpack } from "./ranges";

export const webpackRuntime: Runtime = {
  join: initialise,
  beforeImport(instance, link) {
    for (const scope of scopesOf(link)) initialise(instance, scope);
  },
  choose(instance, consume) {
    register(instance, consume.scope);
    // An eager request does not wait for the remotes, and looks only at eager copies.
    if (!consume.eager) {
      const cannotWait = consume.isSynchronous && instance.side === "page";
      if (cannotWait && hasRemotesIn(instance, consume.scope)) return { outcome: "throws", cause: "cannot-wait" };
      initialise(instance, consume.scope);
    }
    const choice = chooseAmong(instance, consume);
    const isDownload = choice.offer
      ? !choice.offer.isEager
      : choice.outcome === "own-copy" && !hasEagerCopy(instance, consume);
    return consume.isSynchronous && isDownload && !choice.cause ? { outcome: "throws", cause: "cannot-wait" } : choice;
  },
};

const hasEagerCopy = (instance: Instance, { name, eager }: Consume): boolean =>
  Boolean(eager) || instance.providesEagerly(name);

/** Also those whose builds were not given. A module is imported before the code runs, and needs no waiting. */
const hasRemotesIn = ({ app, side }: Instance, scope: string): boolean =>
  app.remotes.some(
    (use) => (use.side ?? side) === side && (use.scopes ?? DEFAULT_SCOPES).includes(scope) && use.loadsAs === "script",
  );

function register(instance: Instance, scope: string): void {
  instance.register(scope, (held, next) =>
    held.isEager === next.isEager ? next.provider.name > held.provider.name : next.isEager,
  );
}

/** A scope is ready once every remote in it has joined, whether or not its modules are wanted yet. */
function initialise(instance: Instance, scope: string): void {
  register(instance, scope);
  if (!instance.isFirst(`initialise ${scope}`)) return;
  for (const link of instance.page.linksOf(instance))
    if (scopesOf(link).includes(scope) && link.use.declaredAs !== "call") instance.page.connect(instance, link);
}

function chooseAmong(instance: Instance, consume: Consume): Choice {
  const { requiredVersion: range, singleton, strictVersion, eager } = consume;
  const offers = known(instance.offers(consume))?.filter((offer) => offer.isEager || !eager);
  // Stats write some ranges in a notation of their own, with brackets.
  if (!offers || range?.includes("(")) return UNKNOWN;
  if (!offers.length) return ownCopyOr(consume, "not-provided");

  const suits = ({ version }: KnownOffer): boolean => range === null || satisfiesInWebpack(version, range);
  const isLower = (a: KnownOffer, b: KnownOffer): boolean => isLowerInWebpack(a.version, b.version);
  if (singleton) {
    const offer = offers.reduce((held, next) => (!held.isLoaded && isLower(held, next) ? next : held));
    return judgeSingleton(offer, suits(offer), consume);
  }
  const highest = (some: KnownOffer[]): KnownOffer => some.reduce((held, next) => (isLower(held, next) ? next : held));
  const suitable = offers.filter(suits);
  if (suitable.length) return { outcome: "satisfied", offer: highest(suitable) };
  return strictVersion ? ownCopyOr(consume, "range") : { outcome: "out-of-range", offer: highest(offers) };
}
