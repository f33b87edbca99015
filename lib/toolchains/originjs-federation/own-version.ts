import satisfies from "semver/functions/satisfies.js";
import valid from "semver/functions/valid.js";
import { unique } from "../../util/collections";
import { exportedValues, withStaticImports } from "../federation/es-module";
import type { ScriptSet } from "../federation/script-set";

const VERSION_FIELDS = ["version", "VERSION"];

/**
 * A remote does not record the version of its own copy of a package, but many packages state theirs, as React does in
 * `exports.version = "18.3.1"`. That is taken if there is just one in the range that the app asks for.
 */
export function versionInCode(file: string | undefined, range: string | null, scripts: ScriptSet): string | undefined {
  const files = new Set(withStaticImports(file, scripts));
  const stated = scripts
    .only((path) => files.has(path))
    .with(/version/i)
    .flatMap((script) => {
      const exported = exportedValues(script);
      return VERSION_FIELDS.flatMap((field) => [exported.get(field), ...script.valuesNamed(field)]);
    });
  const versions = unique(stated.flatMap((value) => value?.text ?? [])).filter(
    (version) => valid(version) && (range === null || satisfies(version, range)),
  );
  return versions.length === 1 ? versions[0] : undefined;
}
