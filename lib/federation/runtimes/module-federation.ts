// Follows SharedHandler and getRegisteredShare in @module-federation/runtime-core, and its webpack-bundler-runtime.
import type { Consume } from "../../report/federation-app";
import { sharedAs } from "../app-index";
import type { ResolvedLink } from "../links";
import type { PlacedApp } from "../types";
import {
  type Choice,
  type Instance,
  judgeSingleton,
  known,
  type KnownOffer,
  ownCopyOr,
  type Runtime,
  scopesOf,
  UNKNOWN,
} from "./instance";
import { satisfiesInRuntime, yieldsInRuntime } from "./ranges";

export const federationRuntime: Runtime = {
  join(instance, scope) {
    register(instance, scope);
    if (hasModuleCache(instance.app)) settle(instance, scope);
    initialise(instance, scope);
    if (instance.isFirst(`load externals ${scope}`)) connectAll(instance, scope, isExternal);
  },
  beforeImport(instance, link) {
    for (const scope of scopesOf(link)) {
      register(instance, scope);
      if (isExternal(link)) this.join(instance, scope);
      else if (isVersionFirst(instance) && isOption(link)) connectOptions(instance, scope, link);
    }
  },
  choose(instance, consume) {
    register(instance, consume.scope);
    if (!consume.isSynchronous) initialise(instance, consume.scope);
    const choice = instance.settled.get(consume) ?? chooseAmong(instance, consume);
    if (!consume.isSynchronous || choice.cause || choice.outcome === "unknown") return choice;
    if (choice.offer?.isEager || choice.offer?.isLoaded)
      return { ...choice, isForgotten: instance.app.traits?.includes("forgets-eager") };
    // What is on offer would need a download, so only an eager copy of its own will do.
    return instance.providesEagerly(consume.name)
      ? { outcome: "own-copy" }
      : { outcome: "throws", cause: "cannot-wait" };
  },
};

const isVersionFirst = ({ app }: Instance): boolean => app.rule === "version-first";
const hasModuleCache = ({ traits }: PlacedApp): boolean => traits?.includes("module-cache") ?? false;
const isOption = ({ use }: ResolvedLink): boolean => (use.declaredAs ?? "option") === "option";
const isExternal = ({ use }: ResolvedLink): boolean => use.declaredAs === "external";

function register(instance: Instance, scope: string): void {
  instance.register(
    scope,
    (held, next) => held.provider.rule !== "loaded-first" && !held.isEager && next.provider.name > held.provider.name,
  );
}

/** Only version-first hears from its remotes before it chooses, and only from those in its options. */
function initialise(instance: Instance, scope: string): void {
  if (isVersionFirst(instance) && instance.isFirst(`initialise ${scope}`)) connectAll(instance, scope, isOption);
}

/** It asks for the other remotes' entries too, but goes on as soon as it has the one that it needs. */
function connectOptions(instance: Instance, scope: string, needed: ResolvedLink): void {
  const arrives = (link: ResolvedLink): boolean =>
    link === needed || (isOption(link) && instance.page.arrivesInTime(link));
  if (instance.isFirst(`ask options ${scope}`)) connectAll(instance, scope, arrives);
  else instance.page.connect(instance, needed);
}

function connectAll(instance: Instance, scope: string, isWanted: (link: ResolvedLink) => boolean): void {
  for (const link of instance.page.linksOf(instance))
    if (scopesOf(link).includes(scope) && isWanted(link)) instance.page.connect(instance, link);
}

/**
 * Vite's container fills its cache as it joins. It takes another's copy only if that has loaded, as a Vite host's own
 * has by then. A singleton is left open if the host uses it, as the host then puts its choice in every cache.
 */
function settle(instance: Instance, scope: string): void {
  if (instance.side !== "container") return;
  const { host } = instance.page;
  for (const consume of instance.consumes) {
    if (consume.scope !== scope || !consume.hasFallback || instance.settled.has(consume)) continue;
    if (consume.singleton && sharedAs(host, consume.name).length) continue;
    const choice = chooseAmong(instance, consume);
    const own = instance.offers(consume).find(({ version }) => version === consume.version);
    const isThere = choice.offer?.isLoaded || (choice.offer?.provider === host && hasModuleCache(host));
    const settled: Choice = isThere || !own ? choice : { outcome: "satisfied", offer: own };
    if (consume.singleton && settled.offer) settled.offer.isLoaded = true;
    instance.settled.set(consume, settled);
  }
}

function chooseAmong(instance: Instance, consume: Consume): Choice {
  const { app } = instance;
  const offers = known(instance.offers(consume));
  const range = consume.requiredVersion;
  if (!offers || range?.includes("(")) return UNKNOWN;
  if (!offers.length) return ownCopyOr(consume, "not-provided");

  const knowsOr = !app.traits?.includes("no-or-ranges");
  const suits = ({ version }: KnownOffer): boolean =>
    range === null || (range === "*" && !consume.singleton) || satisfiesInRuntime(version, range, knowsOr);
  // The strategy is a property of the app's own copy, so a request without one goes by the default.
  const candidate = candidateAmong(offers, app.rule === "loaded-first" && consume.hasFallback);
  // Vite's container catches what a strict range throws, and goes on with the host's version.
  const strictVersion = consume.strictVersion && !(instance.side === "container" && hasModuleCache(app));
  if (consume.singleton) return judgeSingleton(candidate, suits(candidate), { ...consume, strictVersion });
  const offer = suits(candidate) ? candidate : offers.find(suits);
  return offer ? { outcome: "satisfied", offer } : ownCopyOr(consume, "range");
}

function candidateAmong(offers: KnownOffer[], isLoadedFirst: boolean): KnownOffer {
  return offers.reduce((held, next) => {
    if (isLoadedFirst && held.isLoaded !== next.isLoaded) return held.isLoaded ? held : next;
    return (isLoadedFirst || !held.isLoaded) && yieldsInRuntime(held.version, next.version) ? next : held;
  });
}
