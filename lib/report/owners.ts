// Whose a module is. Every view groups by this.
import type { ReportModule } from "./types";

export interface Owner {
  kind: "package" | "workspace" | "runtime" | "own";
  name: string;
}

export const OWN_CODE = "(own code)";
export const BUNDLER_RUNTIME = "(bundler runtime)";

export type Owned = Pick<ReportModule, "package" | "workspace" | "isRuntime">;

export function ownerOf(module: Owned): Owner {
  if (module.package !== null) return { kind: "package", name: module.package };
  if (module.workspace !== undefined) return { kind: "workspace", name: module.workspace };
  if (module.isRuntime) return { kind: "runtime", name: BUNDLER_RUNTIME };
  return { kind: "own", name: OWN_CODE };
}

/** The name of its package, workspace or runtime. The project's own modules each stand alone, under their paths. */
export function groupNameOf(module: Owned & { path: string }): string {
  const { kind, name } = ownerOf(module);
  return kind === "own" ? module.path : name;
}
