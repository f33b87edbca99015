// What the toolchains of federation plugins have in common. This file holds only types, so that it costs nothing to load.
import type { Consume, Expose, FederationApp, Provide, RemoteUse } from "../../report/federation-app";
import type { ScriptSet } from "./script-set";

export interface WiredExpose extends Pick<Expose, "exports"> {
  /** As the container has it. */
  key: string;
  /** As the evidence names them. */
  files: string[];
}

export interface WiredProvide extends Provide {
  files: string[];
}

/** An app's part in a federation, as one kind of evidence tells it. */
export interface Wiring extends Pick<
  FederationApp,
  "nameFrom" | "toolchain" | "rule" | "traits" | "container" | "chunkGlobal" | "manifestPublicPath" | "gaps"
> {
  name: string | null;
  exposes: WiredExpose[];
  /** The files that the exposes can go on to load. */
  lazyFiles?: string[];
  remotes: RemoteUse[];
  provides: WiredProvide[];
  consumes: Consume[];
}

/** What a manifest or stats file says. */
export interface Declaration {
  path: string;
  /** Stats are trusted before a manifest, and code before both. */
  kind: "stats" | "manifest";
  wiring: Wiring;
  /** By file, the packages that the bundler put in it. */
  packagesIn?: Map<string, string[]>;
  /** Where the runtime itself reads this manifest, the code only adds to it. */
  complete?(scripts: ScriptSet): Wiring;
}

/** What a survey found in a build's manifests. */
export interface FederationSurvey {
  declarations: Declaration[];
  /** By remote alias, the build that the app asks for. */
  selectors?: Map<string, string>;
}

/** How to read the code that a plugin generates. */
export interface CodeReader {
  /** Which app this script sets up, by any name that its other scripts agree on. Null if it sets none up. */
  identify(path: string, scripts: ScriptSet): string | null;
  /** `setups` are the scripts that it identified, all of one app. */
  read(setups: string[], scripts: ScriptSet): Wiring;
}

export interface FederationPlugin {
  /** Strings in its code that minifiers keep. A build with none of them is not parsed. Short ones slow the search. */
  marks: string[];
  loadReader(): Promise<CodeReader>;
}
