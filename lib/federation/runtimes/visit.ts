import type { Consume, ShareRule, Side } from "../../report/federation-app";
import { getOrCreate, groupBy, unique } from "../../util/collections";
import type { ResolvedLink } from "../links";
import type { PlacedApp } from "../types";
import { firstMatchRuntime } from "./first-match";
import { hostFirstRuntime, sameVersionRuntime } from "./import-map";
import { type Choice, DEFAULT_SCOPES, Instance, type Page, type Runtime, scopesOf } from "./instance";
import { federationRuntime } from "./module-federation";
import { webpackRuntime } from "./webpack";

const RUNTIMES: Record<ShareRule, Runtime> = {
  webpack: webpackRuntime,
  "version-first": federationRuntime,
  "loaded-first": federationRuntime,
  "first-match": firstMatchRuntime,
  "same-version": sameVersionRuntime,
  "host-first": hostFirstRuntime,
};

/** What came of one request for a shared package. */
export interface Answer extends Pick<Choice, "outcome" | "cause"> {
  app: PlacedApp;
  consume: Consume;
  version: string | null;
  provider: PlacedApp | null;
  /** The versions that were on offer. */
  offered: string[];
  /** What comes of it instead if the remotes' entries arrive in another order. */
  otherwise?: Answer;
}

/** One host, and all that it loads. */
export interface Visit {
  host: PlacedApp;
  /** The host first. */
  apps: PlacedApp[];
  answers: Answer[];
}

type LinksByApp = ReadonlyMap<PlacedApp, readonly ResolvedLink[]>;

/** Plays through a visit: the host starts, then its remotes load in turn. `links` are those that can load. */
export function playVisit(host: PlacedApp, links: LinksByApp): Visit {
  // A manifest costs a second round trip, and an entry that is asked for directly mostly arrives with the first.
  const isDirect = ({ use }: ResolvedLink): boolean => use.loadsAs !== "manifest";
  const likely = new VisitedPage(host, links, isDirect).play();
  const unlikely = new VisitedPage(host, links, (link) => !isDirect(link)).play();
  const byRequest = groupBy(unlikely.answers, ({ consume }) => consume);
  for (const answer of likely.answers) {
    const other = byRequest.get(answer.consume)?.find(({ app }) => app === answer.app);
    if (other && other.version !== answer.version) answer.otherwise = other;
  }
  return likely;
}

class VisitedPage implements Page {
  private readonly containers = new Map<PlacedApp, Instance>();
  private readonly started = new Set<Instance>();
  /** An app that asks twice for the same, and gets the same, has one answer. */
  private readonly answers = new Map<string, Answer>();

  constructor(
    readonly host: PlacedApp,
    private readonly links: LinksByApp,
    readonly arrivesInTime: (link: ResolvedLink) => boolean,
  ) {}

  play(): Visit {
    const { host } = this;
    const isContainer = host.exposes.length > 0;
    // A mini app's main bundle is built, but never run.
    const side: Side = isContainer && host.isNative ? "container" : "page";
    const first = new Instance(host, side, this);
    const facts = [...(host.consumes ?? []), ...(host.provides ?? []), ...host.remotes];
    if (side === "container" || facts.every((fact) => !fact.side)) this.containers.set(host, first);
    this.start(first);
    // What it uses only in its exposes is part of the picture too, as nothing else loads them.
    if (isContainer && !this.containers.has(host)) {
      const container = this.containerOf(host);
      for (const [name, scope] of first.scopes) container.scopes.set(name, scope);
      this.start(container);
    }
    return { host, apps: unique([...this.started].map(({ app }) => app)), answers: [...this.answers.values()] };
  }

  linksOf({ app, side }: Instance): ResolvedLink[] {
    return this.links.get(app)?.filter(({ use }) => (use.side ?? side) === side) ?? [];
  }

  connect(instance: Instance, link: ResolvedLink): void {
    const container = this.containerOf(link.to);
    for (const [outer, inner] of this.scopesHanded(link, container)) {
      if (!container.isFirst(`join ${inner}`)) continue;
      if (!container.scopes.has(inner)) container.scopes.set(inner, instance.scope(outer));
      this.runtimeOf(link.to).join(container, inner);
    }
  }

  /** Each share scope by the host's name for it, and by the container's. */
  private scopesHanded(link: ResolvedLink, container: Instance): [outer: string, inner: string][] {
    if (this.hasImportMap(link.to)) return container.provides.map(({ scope }) => [scope, scope]);
    const given = scopesOf(link);
    const own = link.to.container?.scopes ?? DEFAULT_SCOPES;
    // A container takes a single scope under its own name for it, and several under theirs.
    return given.length === 1 && own.length === 1 ? [[given[0], own[0]]] : given.map((name) => [name, name]);
  }

  private containerOf(app: PlacedApp): Instance {
    return getOrCreate(this.containers, app, () => new Instance(app, "container", this));
  }

  private hasImportMap({ rule }: PlacedApp): boolean {
    return rule === "same-version" || rule === "host-first";
  }

  /** A remote that shares through an import map has no runtime of its own. */
  private runtimeOf(app: PlacedApp): Runtime {
    return RUNTIMES[this.hasImportMap(app) && this.hasImportMap(this.host) ? this.host.rule : app.rule];
  }

  private start(instance: Instance): void {
    if (this.started.has(instance)) return;
    this.started.add(instance);
    const runtime = this.runtimeOf(instance.app);
    const urgency = ({ isSynchronous }: Consume): number => Number(Boolean(isSynchronous));
    for (const consume of instance.consumes.toSorted((a, b) => urgency(b) - urgency(a)))
      this.note(instance, consume, runtime.choose(instance, consume));
    for (const link of inOrderOfImport(this.linksOf(instance))) {
      runtime.beforeImport(instance, link);
      this.connect(instance, link);
      this.start(this.containerOf(link.to));
    }
  }

  private note(instance: Instance, consume: Consume, { outcome, offer, cause, isForgotten }: Choice): void {
    const { app } = instance;
    if (offer && outcome !== "throws" && !isForgotten) offer.isLoaded = true;
    const isOwn = outcome === "own-copy";
    const version = isOwn ? consume.version : (offer?.version ?? null);
    const provider = isOwn ? app : (offer?.provider ?? null);
    const key = JSON.stringify([app.name, consume.name, consume.requiredVersion, outcome, version]);
    if (this.answers.has(key)) return;
    const offered = instance.offers(consume).flatMap((each) => each.version ?? []);
    this.answers.set(key, { app, consume, outcome, cause, version, provider, offered });
  }
}

/** As the imports stand in the code if one file has them all, and otherwise as the remotes are declared. */
function inOrderOfImport(links: ResolvedLink[]): ResolvedLink[] {
  const sites = new Map(links.map((link) => [link, link.use.imports?.[0]?.site]));
  const files = unique([...sites.values()].map((site) => site?.file));
  if (files.length !== 1) return links;
  return links.toSorted((a, b) => {
    const [first, second] = [sites.get(a), sites.get(b)];
    return first && second ? first.line - second.line || first.column - second.column : 0;
  });
}
