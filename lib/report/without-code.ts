// A share link without code shows sizes and the names of files and modules. These take out all else that is quoted.
import { encodeUtf8 } from "../sourcemap/encoding";
import { unique } from "../util/collections";
import type { FederationApp } from "./federation-app";
import { hashOf } from "./fingerprint";
import type { Report, ReportFile } from "./types";

/** Up to its text. A bundler may put something first, as esbuild does `dataurl:`. */
const DATA_URL = /\bdata:[\w.+/-]*(?=[;,])/;
/** As in `external "promise new Promise((done) => { … })"`. With no space it is a path, like `posts.{-$id}.tsx`. */
const STATEMENTS = /[{};]|=>|^(import|export|const|let|var|function) /;
/** Any text that quotes such a name has one of these. Few sentences do, and only those are searched for each name. */
const TRACE_OF_CODE = /data:|[{};]|=>|(import|export|const|let|var|function) /;

const isCode = (name: string): boolean => DATA_URL.test(name) || (name.includes(" ") && STATEMENTS.test(name));

/** The same in every build and document, so that comparisons and questions still find the module. */
const standInFor = (name: string): string => `${DATA_URL.exec(name)?.[0] ?? "code"} (${hashOf(encodeUtf8(name))})`;

/** Some modules are named by their own text. Those among `names` get a stand-in, in every field and message. */
export function withoutCodeAsNames<T>(document: T, names: readonly string[]): T {
  // Longest first, as one may begin with another.
  const quoting = unique(names.filter(isCode)).sort((a, b) => b.length - a.length);
  if (!quoting.length) return document;
  const standIns = new Map(quoting.map((name) => [name, standInFor(name)]));
  const json = JSON.stringify(document, (_key, value: unknown) => {
    if (typeof value !== "string") return value;
    const whole = standIns.get(value);
    if (whole || !value.includes(" ") || !TRACE_OF_CODE.test(value)) return whole ?? value;
    return quoting.reduce((sentence, name) => sentence.split(name).join(standIns.get(name)), value);
  });
  return JSON.parse(json) as T;
}

function withoutStrings(file: ReportFile): ReportFile {
  if (!file.hermes) return file;
  const largestStrings = file.hermes.largestStrings.map(({ bytes }) => ({ bytes, start: "" }));
  return { ...file, hermes: { ...file.hermes, largestStrings } };
}

const withoutIdentifiers = (app: FederationApp): FederationApp => ({
  ...app,
  exposes: app.exposes.map((expose) => ({ ...expose, exports: undefined })),
  remotes: app.remotes.map((remote) => ({ ...remote, imports: remote.imports?.map((use) => ({ ...use, names: [] })) })),
});

export function reportWithoutCode(report: Report): Report {
  const { files, federation } = report;
  return withoutCodeAsNames(
    { ...report, files: files.map(withoutStrings), federation: federation && withoutIdentifiers(federation) },
    files.flatMap(({ modules }) => modules.map(({ path }) => path)),
  );
}
