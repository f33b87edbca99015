import { BytecodeText, hermesStringText } from "../../binaries/hermes/bytecode";
import { RamText } from "../../binaries/ram-bundle";
import type { Layout } from "../../formats/layout";
import type { HermesDetails, RamDetails } from "../../report/types";
import type { MetroBundle, MetroModule } from "../../toolchains/metro/bundle";
import { checkSignature, type SignatureCheck } from "../../toolchains/repack/signature";
import { sumOf } from "../../util/collections";
import type { GeneratedFile } from "../generated-file";

export interface LinkedModule extends Pick<MetroModule, "id" | "dependencies"> {
  /** As the map has it. */
  source: string;
}

/** What a React Native format says beyond sizes. */
export interface NativeFacts {
  metro?: Omit<MetroBundle, "modules"> & { modules: LinkedModule[] };
  hermes?: HermesDetails;
  ram?: RamDetails;
  signature?: SignatureCheck;
  /** The chunk id in a webpack chunk's first statement. */
  chunkId?: string;
  fault?: GeneratedFile["fault"];
}

const LISTED_STRINGS = 20;
const STRING_PREVIEW = 80;

export const linkedModulesOf = (metro: MetroBundle, layout: Layout): LinkedModule[] =>
  metro.modules.map(({ id, dependencies }, index) => ({
    id,
    dependencies,
    source: layout.sourceNames[layout.moduleSources[index]] ?? "",
  }));

export async function nativeFactsOf(
  { text, metro, bytes, isSigned, fault }: GeneratedFile,
  layout: Layout,
  key: CryptoKey | undefined,
): Promise<NativeFacts> {
  return {
    metro: metro ? { ...metro, modules: linkedModulesOf(metro, layout) } : undefined,
    hermes: text instanceof BytecodeText ? hermesDetailsOf(text) : undefined,
    ram:
      text instanceof RamText
        ? {
            startupBytes: text.startupLength,
            lazyBytes: sumOf(text.entries, ({ start, end }) => end - start),
            lazyModules: text.entries.length,
          }
        : undefined,
    signature: isSigned ? await checkSignature(bytes, key) : undefined,
    chunkId: text.language === "js" ? /\.push\(\[\s*\[\s*"?([^"\],]+)/.exec(text.slice(0, 600))?.[1] : undefined,
    fault,
  };
}

function hermesDetailsOf({ bytes, bytecode: { version, functions, bodies, strings } }: BytecodeText): HermesDetails {
  const largest = strings.toSorted((a, b) => b.bytes - a.bytes).slice(0, LISTED_STRINGS);
  return {
    version,
    functions: functions.length,
    distinctBodies: bodies.length,
    strings: strings.length,
    largestStrings: largest.map((each) => ({
      bytes: each.bytes,
      start: hermesStringText(bytes, each, STRING_PREVIEW),
    })),
  };
}
