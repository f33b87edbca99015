import type { BaselineChange, ListedBuild } from "../../api/history-schemas";
import type { BuildFilter, BuildInfo, Page } from "../../api/schemas";
import { changesOf } from "../../diff/changes";
import { counterpartOf } from "../../report/targets";
import { type Baseline, findBaselines } from "../branches/find-baseline";
import type { Build, Prisma, Project } from "../generated/client";
import { describeBuild } from "./builds";
import { namesOf } from "./reports";
import type { Runtime } from "./runtime";

type BuildSizes = Pick<BuildInfo, "totals" | "initial">;
type SizeChanges = Pick<BaselineChange, "totals" | "initial">;

const SEARCHED_FIELDS = ["commit", "branch", "release", "label"];
const UNKNOWN_CHANGE: SizeChanges = { totals: null, initial: null };

function conditionsOf(filter: Omit<BuildFilter, "limit" | "baseline">): Prisma.BuildWhereInput {
  const { cursor, commit, q, package: name, version, ...fields } = filter;
  return {
    ...fields,
    ...(name && { packages: { some: { name, version } } }),
    ...(q && { OR: SEARCHED_FIELDS.map((field) => ({ [field]: { contains: q, mode: "insensitive" } })) }),
    ...(commit && { commit: { startsWith: commit } }),
    ...(cursor && { sequence: { lt: Number(cursor) } }),
  };
}

function changesBetween(base: BuildSizes | undefined, head: BuildSizes): SizeChanges {
  if (!base) return UNKNOWN_CHANGE;
  return {
    totals: base.totals && head.totals && changesOf(base.totals, head.totals),
    initial: base.initial && head.initial && changesOf(base.initial, head.initial),
  };
}

/** Pairs the targets as the summary does. */
function changesByTarget(base: BuildInfo, head: BuildInfo): BaselineChange["targets"] {
  const baseTargets = base.targets.filter(({ error }) => !error);
  return head.targets.map((target) => {
    const name = counterpartOf(target.name, namesOf(head.targets), namesOf(baseTargets));
    const counterpart = baseTargets.find((each) => each.name === name);
    return { name: target.name, ...changesBetween(counterpart, target) };
  });
}

function describeChange(build: Build, baseline: Baseline, describe: (build: Build) => BuildInfo): BaselineChange {
  const [base, head] = [describe(baseline.build), describe(build)];
  const pair = { build: base, reason: baseline.reason };
  // Sizes from two analysers would show a change where there is none.
  if (baseline.build.analyzerVersion !== build.analyzerVersion) return { ...pair, ...UNKNOWN_CHANGE, targets: [] };
  const targets = changesByTarget(base, head);
  // What release 0.1 measured has no targets.
  const { totals, initial } = targets.at(0) ?? changesBetween(base, head);
  return { ...pair, totals, initial, targets };
}

export async function listBuilds(
  runtime: Runtime,
  project: Project,
  { limit, baseline: withBaselines, ...filter }: BuildFilter,
  origin: string,
): Promise<Page<ListedBuild>> {
  const rows = await runtime.db.build.findMany({
    where: { projectId: project.id, ...conditionsOf(filter) },
    orderBy: { sequence: "desc" },
    take: limit + 1,
  });
  const builds = rows.slice(0, limit);
  const nextCursor = rows.length > limit ? String(rows[limit - 1].sequence) : null;
  const describe = (build: Build): BuildInfo => describeBuild(build, project, origin);
  if (!withBaselines) return { items: builds.map(describe), nextCursor };

  const ready = builds.filter(({ status }) => status === "ready");
  const baselines = await findBaselines(runtime, project, ready);
  const items = builds.map((build) => {
    const baseline = baselines.get(build.id);
    return { ...describe(build), baseline: baseline ? describeChange(build, baseline, describe) : null };
  });
  return { items, nextCursor };
}
