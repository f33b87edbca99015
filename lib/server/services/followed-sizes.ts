// One entry's or one package's size in each of a branch's builds. It comes from rows, so no report is opened.
import type { HistoryChoices, HistoryQuery } from "../../api/history-schemas";
import type { Sizes } from "../../report/types";
import { groupBy } from "../../util/collections";
import { compareText } from "../../util/paths";
import type { Build } from "../generated/client";
import { targetsIn } from "./builds";
import type { Runtime } from "./runtime";

/** By build id. A build that is left out is a gap. */
type SizesByBuild = Map<string, Sizes>;

interface PackageRow extends Sizes {
  buildId: string;
  isHeld: boolean;
  unmappedBytes: number | null;
}

const NOTHING: Sizes = { bytes: 0, gzip: 0 };

/** A site can have thousands of pages in each build. With more than this many, the older builds' are not read. */
const MOST_ENTRIES_TRACED = 500;

/** Its two parameters are those of `reportKeysOf`. */
const WANTED_REPORTS = `unnest($1::text[], $2::text[]) AS wanted("buildId", "target")`;

/** A report that release 0.1 made is of the whole build, and has an empty target. */
function reportKeysOf(builds: readonly Build[], target: string | undefined): [ids: string[], targets: string[]] {
  return [builds.map(({ id }) => id), builds.map((build) => target ?? targetsIn(build).at(0)?.name ?? "")];
}

async function entrySizes({ pool }: Runtime, builds: Build[], name: string, target?: string): Promise<SizesByBuild> {
  const { rows } = await pool.query<{ buildId: string; sizes: Sizes | null }>(
    `SELECT "buildId", "entrySizes" -> $3::text AS "sizes"
     FROM ${WANTED_REPORTS} JOIN "StoredReport" USING ("buildId", "target")`,
    [...reportKeysOf(builds, target), name],
  );
  return new Map(rows.flatMap(({ buildId, sizes }) => (sizes ? [[buildId, sizes]] : [])));
}

/**
 * Whether a package that a build does not show may only have lost its map. Many builds always have some code without
 * one, such as a polyfill, so what counts is whether there is more of that than in a build that shows the package.
 */
function mayBeHidden({ unmappedBytes }: PackageRow, holder: PackageRow | undefined): boolean {
  if (unmappedBytes === null) return true;
  if (!holder) return unmappedBytes > 0;
  return unmappedBytes - (holder.unmappedBytes ?? 0) > holder.bytes / 2;
}

async function packageSizes({ pool }: Runtime, builds: Build[], name: string, target?: string): Promise<SizesByBuild> {
  const { rows } = await pool.query<PackageRow>(
    `SELECT report."buildId", "unmappedBytes", copies.*
     FROM ${WANTED_REPORTS} JOIN "StoredReport" report USING ("buildId", "target"), LATERAL (
       SELECT count(*) > 0 AS "isHeld", sum("bytes") AS "bytes", sum("gzip") AS "gzip" FROM "PackageCopy"
       WHERE "buildId" = report."buildId" AND "target" = report."target" AND "name" = $3) AS copies`,
    [...reportKeysOf(builds, target), name],
  );
  const rowOf = new Map(rows.map((row) => [row.buildId, row]));
  const sizes: SizesByBuild = new Map();
  for (const ofLabel of groupBy(builds, ({ label }) => label).values()) {
    const line = ofLabel.flatMap(({ id }) => rowOf.get(id) ?? []);
    // The last build that showed it, and until then the first that will.
    let holder = line.find(({ isHeld }) => isHeld);
    for (const row of line) {
      if (row.isHeld) {
        holder = row;
        sizes.set(row.buildId, { bytes: row.bytes, gzip: row.gzip });
      } else if (!mayBeHidden(row, holder)) sizes.set(row.buildId, NOTHING);
    }
  }
  return sizes;
}

/** Null if the query follows nothing. The builds come oldest first. */
export async function followedIn(runtime: Runtime, builds: Build[], query: HistoryQuery): Promise<SizesByBuild | null> {
  if (query.entry) return entrySizes(runtime, builds, query.entry, query.target);
  if (query.package) return packageSizes(runtime, builds, query.package, query.target);
  return null;
}

export async function choicesIn({ pool }: Runtime, builds: Build[], target?: string): Promise<HistoryChoices> {
  const namesFrom = async (sql: string, some: Build[]): Promise<string[]> => {
    const { rows } = await pool.query<{ name: string }>(sql, reportKeysOf(some, target));
    return rows.map(({ name }) => name).sort(compareText);
  };
  const entriesOf = (some: Build[]): Promise<string[]> =>
    namesFrom(
      `SELECT DISTINCT jsonb_object_keys("entrySizes") AS "name"
       FROM ${WANTED_REPORTS} JOIN "StoredReport" USING ("buildId", "target")`,
      some,
    );
  const newestOfEachLabel = [...new Map(builds.map((build) => [build.label, build])).values()];
  const newest = await entriesOf(newestOfEachLabel);
  return {
    entries: newest.length > MOST_ENTRIES_TRACED ? newest : await entriesOf(builds),
    packages: await namesFrom(
      `SELECT DISTINCT "name" FROM ${WANTED_REPORTS} JOIN "PackageCopy" USING ("buildId", "target")`,
      builds,
    ),
  };
}
