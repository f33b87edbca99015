import type { RemoteImport, RemoteUse } from "../../report/federation-app";
import { getOrCreate } from "../../util/collections";
import { foldersAbove } from "../../util/folders";
import { namesTaken } from "./names-taken";
import { remoteUse, withImports } from "./remote-use";
import { remoteOfOptions } from "./runtime-options";
import type { Script } from "./script";
import type { Call } from "./syntax";
import type { Value } from "./value";

/** A remote's alias, which may have a scope, and perhaps a module: `pay`, `pay/Button` or `@shop/pay/Button`. */
const REQUEST = /^((?:@[\w.-]+\/)?[\w.-]+)(\/[\w./@-]+)?$/;

export interface PossibleLoad {
  script: Script;
  call: Call;
  /** As in "pay/Button". */
  request: string;
  /** The function is `loadRemote` by name. */
  isCertain: boolean;
}

/** An app's remotes, and the modules that its calls load of each. */
export class RemoteLoads {
  private readonly uses: RemoteUse[] = [];
  private readonly imports = new Map<RemoteUse, RemoteImport[]>();
  /** By each name that a request can start with, the first remote that has it. */
  private readonly byPrefix = new Map<string, { remote: RemoteUse; rank: number }>();

  /** `declared` are the options that the plugin wrote for `known`, and `registered` those in the app's own calls. */
  constructor(known: readonly RemoteUse[], declared: readonly Value[], registered: readonly Value[]) {
    const runtimeNames = new Map(declared.map(namesIn));
    for (const remote of known) this.addRemote(remote, runtimeNames.get(remote.alias));
    const aliases = new Set(known.map(({ alias }) => alias));
    for (const options of registered) {
      const remote = remoteOfOptions(options, "call");
      if (!aliases.has(remote.alias)) this.addRemote(remote, options.get("name").text);
      aliases.add(remote.alias);
    }
  }

  get prefixes(): string[] {
    return [...this.byPrefix.keys()];
  }

  get remotes(): RemoteUse[] {
    return this.uses.map((remote) => {
      const imports = this.imports.get(remote);
      return imports ? withImports(remote, imports) : remote;
    });
  }

  namesRemote(request: string): boolean {
    return this.ownerAmong(foldersAbove(request)) !== undefined;
  }

  add({ script, call, request, isCertain }: PossibleLoad): void {
    const prefixes = isCertain ? [request, ...foldersAbove(request)] : foldersAbove(request);
    const [, alias] = REQUEST.exec(request) ?? [];
    // A remote that nothing declares may be registered at run time.
    if (isCertain && alias && !this.ownerAmong(prefixes)) this.addRemote(remoteUse({ alias, declaredAs: "call" }));
    const owner = this.ownerAmong(prefixes);
    if (!owner) return;
    const module = request.slice(owner.prefix.length + 1) || ".";
    const names = isCertain ? namesTaken(script, [{ node: call, isPromise: true }]) : [];
    const imports = getOrCreate(this.imports, owner.remote, (): RemoteImport[] => []);
    imports.push({ module, isCertain, names, site: script.siteOf(call) });
  }

  private addRemote(remote: RemoteUse, runtimeName: string = remote.name): void {
    this.uses.push(remote);
    for (const prefix of remote.isNameless ? [] : [remote.alias, remote.name, runtimeName])
      if (prefix) getOrCreate(this.byPrefix, prefix, () => ({ remote, rank: this.byPrefix.size }));
  }

  private ownerAmong(prefixes: readonly string[]): { prefix: string; remote: RemoteUse } | undefined {
    const owners = prefixes.flatMap((prefix) => {
      const owner = this.byPrefix.get(prefix);
      return owner ? { ...owner, prefix } : [];
    });
    return owners.sort((a, b) => a.rank - b.rank)[0];
  }
}

function namesIn(options: Value): [alias: string, name: string] {
  const name = options.get("name").text ?? "";
  return [options.get("alias").text ?? name, name];
}
