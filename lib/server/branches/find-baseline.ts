import { unique } from "../../util/collections";
import type { BuildInProject } from "../access/authorize";
import type { Database } from "../database/open-database";
import type { Build, Project } from "../generated/client";
import { chooseAmongAncestors } from "./among-ancestors";
import { chooseAmongBranches } from "./among-branches";
import { SHORTEST_SHA } from "./choice";

export interface Baseline {
  build: Build;
  reason: string;
}

type Connections = Pick<Database, "db" | "pool">;

const nameOf = ({ commit, release, id }: Build): string =>
  commit?.slice(0, SHORTEST_SHA) ?? release ?? `build ${id.slice(0, SHORTEST_SHA)}`;

/**
 * The builds that some of a project's are compared with, by the id of each that has one. They are found when asked for,
 * as an ancestor's build may arrive late. The number of queries does not grow with the number of builds.
 */
export async function findBaselines(
  database: Connections,
  project: Project,
  builds: readonly Build[],
): Promise<Map<string, Baseline>> {
  const ofAncestors = await chooseAmongAncestors(database, project, builds);
  const others = builds.filter(({ id }) => !ofAncestors.has(id));
  const choices = [...ofAncestors, ...(await chooseAmongBranches(database, project, others))];

  const chosen = await database.db.build.findMany({ where: { id: { in: unique(choices.map(([, { id }]) => id)) } } });
  const byId = new Map(chosen.map((build) => [build.id, build]));
  const baselines = new Map<string, Baseline>();
  for (const [buildId, { id, why }] of choices) {
    const build = byId.get(id);
    if (build) baselines.set(buildId, { build, reason: `Compared with ${nameOf(build)}, ${why}.` });
  }
  return baselines;
}

export async function findBaseline(database: Connections, build: BuildInProject): Promise<Baseline | null> {
  return (await findBaselines(database, build.project, [build])).get(build.id) ?? null;
}
