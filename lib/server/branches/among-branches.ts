// Where no ancestor has a build, the baseline is the newest build of some branch.
import { unique } from "../../util/collections";
import type { Database } from "../database/open-database";
import type { Build, Project } from "../generated/client";
import { type Choice, requestOf } from "./choice";
import { IS_PUSHED } from "./default-branch";

/** Asks for the newest ready build with this label and branch that passes the rest. */
interface Search {
  /** The build that it is for, and the request that this is of. Neither can be the answer. */
  build: string;
  request: number | null;
  label: string | null;
  branch: string | null;
  isPushedOnly: boolean;
  beforeSequence?: number;
  beforeTime?: Date;
  why: string;
}

const LAST_SEQUENCE = 2 ** 31 - 1;

/** In the order in which they are tried. */
function searchesFor(build: Build, { defaultBranch }: Project): Search[] {
  const request = requestOf(build);
  const common = { build: build.id, request, label: build.label };
  const earlier = { beforeSequence: build.sequence };
  const isOnDefault = build.branch === defaultBranch && request === null;
  // A build of the default branch keeps its place in that branch when it is sent again.
  const beforeUpload = build.resentAt && !isOnDefault ? { beforeTime: build.resentAt } : earlier;
  const because = build.ancestors.length ? "no ancestor commit has a build" : "the upload named no ancestors";
  const baseBranch = request === null ? null : build.baseBranch;

  const searches: Search[] = [];
  for (const branch of unique([baseBranch ?? defaultBranch, defaultBranch])) {
    const isPushedOnly = branch === defaultBranch && !build.takesAnyAncestor;
    const newest = { ...common, branch, isPushedOnly, why: `then the newest build on ${branch}, as ${because}` };
    searches.push({ ...newest, ...beforeUpload });
    if (!isOnDefault) searches.push(newest);
  }
  if (!isOnDefault && request === null) {
    const why = `the build before it, as ${defaultBranch} has none`;
    searches.push({ ...common, ...earlier, branch: build.branch, isPushedOnly: false, why });
  }
  return searches;
}

/** In the order of the index on project, branch and sequence, so that it reads backwards and stops at the first. */
const newestWhere = (branchMatches: string): string => `(
  SELECT "id" FROM "Build"
  WHERE "projectId" = $1 AND ${branchMatches} AND "sequence" < coalesce(search."beforeSequence", ${LAST_SEQUENCE})
    AND "status" = 'ready' AND "id" <> search."build" AND "label" IS NOT DISTINCT FROM search."label"
    AND "createdAt" < coalesce(search."beforeTime", 'infinity')
    AND (search."request" IS NULL OR "pullRequest" IS DISTINCT FROM search."request")
    AND (${IS_PUSHED} OR NOT search."isPushedOnly")
  ORDER BY "branch" DESC, "sequence" DESC LIMIT 1)`;

// IS NOT DISTINCT FROM can use no index, so a branch and the lack of one are each asked for in their own way.
const RUN_SEARCHES = `
  SELECT search."build", search."why", found."id"
  FROM json_to_recordset($2) AS search("build" text, "request" int, "label" text, "branch" text,
    "isPushedOnly" boolean, "beforeSequence" int, "beforeTime" timestamptz, "why" text),
  LATERAL (
    ${newestWhere(`"branch" = search."branch"`)}
    UNION ALL ${newestWhere(`"branch" IS NULL AND search."branch" IS NULL`)}) AS found`;

/** By build id, for those that have such a baseline. Each round is one query for all that are left, and there are at most four. */
export async function chooseAmongBranches(
  { pool }: Pick<Database, "pool">,
  project: Project,
  builds: readonly Build[],
): Promise<Map<string, Choice>> {
  const plans = builds.map((build) => searchesFor(build, project));
  const choices = new Map<string, Choice>();
  for (let round = 0; ; round++) {
    const searches = plans.flatMap((plan) => plan[round] ?? []).filter(({ build }) => !choices.has(build));
    if (!searches.length) return choices;
    const { rows } = await pool.query<Choice & { build: string }>(RUN_SEARCHES, [project.id, JSON.stringify(searches)]);
    for (const { build, ...choice } of rows) choices.set(build, choice);
  }
}
