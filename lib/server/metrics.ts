import { collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { BuildStatus, type PrismaClient } from "./generated/client";

export interface Metrics {
  registry: Registry;
  requestSeconds: Histogram<"operation" | "status">;
  analysisSeconds: Histogram;
}

/** No label names a team, project or file. */
export function createMetrics(db: PrismaClient): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  new Gauge({
    name: "chunkscope_builds",
    help: "Builds in the database. The queued ones are the backlog.",
    labelNames: ["status"],
    registers,
    async collect() {
      for (const status of Object.values(BuildStatus))
        this.set({ status }, await db.build.count({ where: { status } }));
    },
  });
  new Gauge({
    name: "chunkscope_stored_bytes",
    help: "The compressed size of all uploaded contents.",
    registers,
    async collect() {
      this.set((await db.blob.aggregate({ _sum: { storedSize: true } }))._sum.storedSize ?? 0);
    },
  });
  return {
    registry,
    requestSeconds: new Histogram({
      name: "chunkscope_request_seconds",
      help: "This process's time to answer API requests.",
      labelNames: ["operation", "status"],
      registers,
    }),
    analysisSeconds: new Histogram({
      name: "chunkscope_analysis_seconds",
      help: "This process's time to analyse builds.",
      buckets: [0.1, 0.3, 1, 3, 10, 30, 100, 300],
      registers,
    }),
  };
}
