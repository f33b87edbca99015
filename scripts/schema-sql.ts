// Prisma's schema engine in its WebAssembly form, since the native one is a download outside the registry.
import fs from "node:fs";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import type { SchemaEngine } from "@prisma/schema-engine-wasm";
import pg from "pg";

interface EngineGlue {
  SchemaEngine: typeof SchemaEngine;
  __wbg_set_wasm(exports: WebAssembly.Exports): void;
}

const GLUE = "@prisma/schema-engine-wasm/schema_engine_bg";

async function loadEngine(): Promise<typeof SchemaEngine> {
  const glue = (await import(GLUE)) as EngineGlue & WebAssembly.ModuleImports;
  const binary = fs.readFileSync("node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm");
  const { instance } = await WebAssembly.instantiate(binary, { "./schema_engine_bg.js": glue });
  glue.__wbg_set_wasm(instance.exports);
  (instance.exports.__wbindgen_start as () => void)();
  return glue.SchemaEngine;
}

/** The SQL that leads from one Prisma schema, or from nothing, to another. The engine only asks the database its version. */
export async function sqlBetween(from: string | null, to: string, databaseUrl: string): Promise<string> {
  const target = (content: string) => ({
    tag: "schemaDatamodel" as const,
    files: [{ path: "schema.prisma", content }],
  });
  const pool = new pg.Pool({ connectionString: databaseUrl, max: 1 });
  try {
    const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaPg(pool));
    const engine = await (await loadEngine()).new({ datamodels: [["schema.prisma", to]] }, () => {}, adapter);
    const filters = { externalTables: [], externalEnums: [] };
    const { stdout } = await engine.diff({
      from: from === null ? { tag: "empty" } : target(from),
      to: target(to),
      script: true,
      exitCode: false,
      filters,
    });
    return stdout ?? "";
  } finally {
    await pool.end();
  }
}
