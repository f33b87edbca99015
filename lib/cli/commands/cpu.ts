import { gunzipSync } from "node:zlib";
import { BuildReader } from "../../analysis/build-reader";
import { type BuildFile, fileInMemory } from "../../formats/build-file";
import { nodeHost } from "../../node/host";
import { readInput } from "../../node/read-input";
import type { Report } from "../../report/types";
import { profilesOf } from "../../report/visit";
import { type CpuTime, cpuTimeOf } from "../../symbolicate/cpu/cpu-time";
import { formatDuration } from "../../util/duration";
import { InputError } from "../../util/input-error";
import { formatShare, listOf } from "../../util/wording";
import { print, printJson, printNote, styled, table } from "../io/output";
import { analyzeBuild } from "./analyze-build";
import { DEFAULT_ROWS, moreRows } from "./report-text";

interface Options {
  page?: string;
  target?: string;
  all?: boolean;
  json?: boolean;
}

export async function run(location: string, given: string[], { page, target, all, json }: Options): Promise<void> {
  if (page && given.length) throw new InputError("--page chooses one of the build's own profiles, so give no other.");
  const { report, files } = await analyzeBuild(location, { target });
  const reader = new BuildReader(report, files, nodeHost);
  const profiles = given.length
    ? await Promise.all(given.map(readProfile))
    : profilePathsIn(report, page).flatMap((path) => reader.fileAt(path) ?? []);
  const time = await cpuTimeOf(reader, profiles);
  for (const warning of time.warnings) printNote(warning);
  if (json) printJson(time);
  else print(cpuText(time, all ? Infinity : DEFAULT_ROWS));
}

async function readProfile(location: string): Promise<BuildFile> {
  const bytes = await readInput(location);
  try {
    // DevTools compresses the traces that it saves.
    return fileInMemory(location, bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
  } catch {
    throw new InputError(`${location} cannot be read: its gzip stream is damaged.`);
  }
}

function profilePathsIn(report: Report, page: string | undefined): string[] {
  if (page === undefined) return profilesOf(report);
  const visited = report.entries.filter(({ visit }) => visit?.profile);
  const profile = visited.find(({ name }) => name === page)?.visit?.profile;
  if (profile) return [profile];
  const others = visited.length
    ? ` There are ${listOf(
        visited.map(({ name }) => name),
        10,
      )}.`
    : "";
  throw new InputError(`There is no measured page ${page}.${others}`);
}

function cpuText({ scriptMs, engineMs, packages, modules, functions }: CpuTime, most: number): string {
  const section = <Row extends { selfMs: number }>(
    alignments: string,
    headings: string[],
    rows: Row[],
    describe: (row: Row) => string[],
  ): string => {
    if (!rows.length) return "";
    const cells = rows
      .slice(0, most)
      .map((row) => [formatDuration(row.selfMs), formatShare(row.selfMs, scriptMs), ...describe(row)]);
    return table(`rr${alignments}`, [["Self", "Share", ...headings], ...cells]) + moreRows(rows.length, most);
  };
  return [
    styled(
      "bold",
      `${formatDuration(scriptMs)} in scripts, and ${formatDuration(engineMs)} compiling, laying out and collecting garbage`,
    ),
    section("rll", ["Total", "Function", "In"], functions, ({ totalMs, name, module, file, line }) => [
      formatDuration(totalMs),
      name,
      `${module ?? file}${line ? `:${line}` : ""}`,
    ]),
    section("l", ["Module"], modules, ({ path }) => [path]),
    section("l", ["Package"], packages, ({ name }) => [name]),
  ]
    .filter(Boolean)
    .join("\n\n");
}
