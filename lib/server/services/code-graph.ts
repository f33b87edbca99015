import type { Savings } from "../../api/graph-schemas";
import type { Scenario, WhatIf } from "../../graph/what-if";
import type { Why } from "../../graph/why";
import { type BuildInProject, permissionsOnBuild } from "../access/authorize";
import type { Principal } from "../access/principal";
import { Problem } from "../http/problem";
import type { PackedGraph } from "../threads/graph-tasks";
import { askAbout } from "./questions";
import { analysedTargetOf, packedReportOf } from "./reports";
import type { Runtime } from "./runtime";

interface Asking {
  runtime: Runtime;
  principal: Principal;
  build: BuildInProject;
  query: { target?: string; brotli?: boolean };
}

/** Parsing takes seconds and much memory, so those who ask meanwhile wait for the same answer. */
const making = new Map<string, Promise<Uint8Array>>();

/** A target's code graph is worked out when first needed, and kept with the report. */
async function keptGraphOf({ runtime, build }: Asking, target: string): Promise<Uint8Array> {
  const where = `"buildId" = $1 AND "target" = $2`;
  const { rows } = await runtime.pool.query<{ graph: Buffer | null }>(
    `SELECT "graph" FROM "StoredReport" WHERE ${where}`,
    [build.id, target],
  );
  if (rows[0]?.graph) return rows[0].graph;

  const make = async (): Promise<Uint8Array> => {
    const graph = await askAbout(runtime, build, "codeGraph", { target });
    await runtime.pool.query(`UPDATE "StoredReport" SET "graph" = $3 WHERE ${where}`, [build.id, target, graph]);
    return graph;
  };
  const key = `${build.id} ${target}`;
  const pending = making.get(key) ?? make().finally(() => making.delete(key));
  making.set(key, pending);
  return pending;
}

async function packedGraphOf(asking: Asking): Promise<PackedGraph> {
  const { runtime, principal, build, query } = asking;
  const target = await analysedTargetOf(runtime, build, query.target);
  return {
    report: await packedReportOf(runtime, build, target, query.brotli),
    graph: await keptGraphOf(asking, target),
    mayQuote: permissionsOnBuild(principal, build).includes("sources"),
  };
}

/** As gzipped JSON. */
export async function codeGraphOf(asking: Asking): Promise<Uint8Array> {
  const packed = await packedGraphOf(asking);
  return packed.mayQuote ? packed.graph : asking.runtime.threads.run("interactive", "repackGraph", packed);
}

export const savingsOf = async (asking: Asking): Promise<Savings> =>
  asking.runtime.threads.run("interactive", "savings", await packedGraphOf(asking));

export const whatIfIn = async (asking: Asking, scenario: Scenario): Promise<WhatIf> =>
  asking.runtime.threads.run("interactive", "whatIf", { ...(await packedGraphOf(asking)), scenario });

/** On its own, `target` names the package or module, as callers that know nothing of a build's targets mean it. */
export async function whyIn(asking: Asking & { query: { of?: string } }): Promise<Why> {
  const { of, target } = asking.query;
  const subject = of ?? target;
  if (!subject) throw new Problem(400, "Name a package or module with ?of=");
  const packed = await packedGraphOf({ ...asking, query: { target: of && target } });
  return asking.runtime.threads.run("interactive", "why", { ...packed, subject });
}
