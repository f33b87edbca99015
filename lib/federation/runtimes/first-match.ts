// Follows federation_fn_import.js and the host's generated module in @originjs/vite-plugin-federation.
import { ownCopyOr, type Runtime } from "./instance";
import { satisfiesInRuntime } from "./ranges";

/** A container only takes. An app offers its copies when it first loads a remote, by which time it runs its own. */
export const firstMatchRuntime: Runtime = {
  join() {},
  beforeImport(instance) {
    if (!instance.isFirst("offer")) return;
    for (const scope of new Set(instance.provides.map((provide) => provide.scope)))
      instance.register(scope, () => false);
    // It marks each as loaded, which keeps a remote of another kind from preferring its own.
    for (const provide of instance.provides)
      for (const offer of instance.offers(provide)) offer.isLoaded ||= offer.provider === instance.app;
  },
  choose(instance, consume) {
    const range = consume.requiredVersion;
    const offers = instance.offers(consume);
    const offer = offers.find(({ version }) => range === null || satisfiesInRuntime(version ?? "", range, false));
    if (offer) return { outcome: "satisfied", offer };
    if (instance.side === "page" && consume.hasFallback)
      return {
        outcome: "satisfied",
        offer: { version: consume.version, provider: instance.app, isEager: false, isLoaded: true },
      };
    return ownCopyOr(consume, offers.length ? "range" : "not-provided");
  },
};
