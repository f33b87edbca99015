import { all, type ModuleReplacement, resolveDocUrl } from "module-replacements";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

/** `node:util`, `Bun.file` and the like are in no browser. */
const SERVER_API = /^(node:|bun:|Bun\.|Deno\.)/;

/** Packages for which the `module-replacements` data knows something lighter or built in. */
export function replaceablePackages(context: SavingsContext): Candidate[] {
  const { report } = context;
  return report.packages.flatMap(({ name }): Candidate[] => {
    if (!Object.hasOwn(all.mappings, name)) return [];
    const mapping = all.mappings[name];
    const options = mapping.replacements
      .flatMap((id) => all.replacements[id] ?? [])
      .filter((option) => report.target === "server" || !needsServer(option));
    const modules = context.packages.get(name) ?? [];
    const edges = context.edgesInto(modules);
    // It stays as long as another package uses it.
    if (!options.length || !edges.length || !edges.every(({ from }) => context.isOwn(from))) return [];

    const [best] = options;
    // Anything but a built-in is code that somebody has to write or install.
    const isFree = best.type === "native";
    return [
      {
        kind: "replacement",
        subject: name,
        title: `Replace ${name}`,
        advice: adviceOf(options),
        places: context.placesOf(edges),
        isUpperBound: !isFree,
        isOptional: !isFree,
        scenario: { remove: [name], defer: [] },
        url: resolveDocUrl(mapping.url ?? best.url) ?? undefined,
        change: { remove: { modules: new Set(modules) } },
      },
    ];
  });
}

function needsServer(option: ModuleReplacement): boolean {
  const isOfRuntime = option.type === "native" && typeof option.url === "object" && option.url.type === "node";
  return isOfRuntime || SERVER_API.test(option.id);
}

const asSentence = (text: string): string => (text.endsWith(".") ? text : `${text}.`);

function adviceOf(options: readonly ModuleReplacement[]): string {
  const [best] = options;
  if (best.type === "simple" || best.type === "removal") return asSentence(best.description);
  const names = options.flatMap((option) => {
    if (option.type === "native") return `the built-in ${option.id}`;
    return option.type === "documented" ? option.replacementModule : [];
  });
  return `Use ${names.slice(0, 3).join(", or ")} in its place.`;
}
