// Bytecode is made in two steps, with a map for each and a third that joins them. Scripts name the three in every way.
import { isNativeBundleName } from "../../report/react-native";
import type { SourceMap } from "../../sourcemap/types";
import { maxBy } from "../../util/collections";
import { baseName, commonPrefixLength } from "../../util/paths";
import type { MapQuestion } from "../toolchain";

type Step = "packager" | "compiler" | "composed";

const MOST_MAPS_READ = 8;

function stepOf({ extensions, sources }: SourceMap): Step {
  if (!extensions.has("x_hermes_function_offsets")) return "packager";
  return sources.length === 1 ? "compiler" : "composed";
}

/** The map of the right step for a bundle: the composed one for bytecode, or else its compiler's, and Metro's for a script. */
export async function chooseStep(
  { path, kind, hasTable, maps, mapsByStem, scriptCount }: MapQuestion,
  found: string | undefined,
  read: (map: string) => Promise<SourceMap | null>,
): Promise<string | undefined> {
  if (kind !== "hermes" && !hasTable && !isNativeBundleName(path)) return found;
  const stem = baseName(path).replace(/\.(hbc|js)$/, "");
  const candidates = scriptCount <= 1 ? maps : (mapsByStem.get(stem) ?? []);
  // Two more than are ever read are enough to tell that there are too many, as one may be `found`.
  const rivals = candidates.slice(0, MOST_MAPS_READ + 2).filter((map) => map !== found);
  if (!rivals.length || rivals.length > MOST_MAPS_READ) return found;

  const stepAt = async (map: string): Promise<Step | undefined> => {
    const content = await read(map);
    return content ? stepOf(content) : undefined;
  };
  const wanted: Step[] = kind === "hermes" ? ["composed", "compiler"] : ["packager"];
  const foundStep = found === undefined ? undefined : await stepAt(found);
  // A map that cannot be read is reported as such, and a script with no map takes none of another name.
  if (foundStep === wanted[0] || (found !== undefined && !foundStep)) return found;
  const steps = new Map<string, Step | undefined>();
  for (const map of rivals) steps.set(map, await stepAt(map));
  const mayBeTaken = (map: string): boolean => kind === "hermes" || !!found || baseName(map).startsWith(`${stem}.`);

  for (const step of wanted) {
    if (foundStep === step) return found;
    const nearest = maxBy(
      rivals.filter((map) => steps.get(map) === step && mayBeTaken(map)),
      (map) => commonPrefixLength([...map], [...path]),
    );
    if (nearest) return nearest;
  }
  return found;
}

/** The name of Metro's map, for the compiler's: NAME.packager.map for NAME.compiler.map, NAME.hbc.map or NAME.map. */
export function packagerMapNameOf(compilerMap: string): string | null {
  const name = baseName(compilerMap);
  const stem = name.replace(/(\.(compiler|hbc))?\.map$/, "");
  return name === `${stem}.map` && !isNativeBundleName(stem) ? null : `${stem}.packager.map`;
}
