import { baseName } from "../../util/paths";
import type { PackedReport } from "../threads/tasks";
import type { Runtime } from "./runtime";

/** Postgres takes neither NUL nor half of a surrogate pair, and maps can hold both. */
export const storable = (text: string): string => text.toWellFormed().replaceAll("\0", "\ufffd");

export async function saveReport(
  { db }: Runtime,
  buildId: string,
  { analyzerVersion, hasSignatures, totals, initial, files, packages, ...report }: PackedReport,
): Promise<void> {
  const copies = packages.flatMap(({ name, copies: all }) =>
    all.map((copy, index) => ({ ...copy, name: storable(name).slice(0, 500), index })),
  );
  const data = report.data as Uint8Array<ArrayBuffer>;
  await db.$transaction(async (transaction) => {
    const { count } = await transaction.build.updateMany({
      where: { id: buildId },
      data: {
        status: "ready",
        error: null,
        ...totals,
        initialBytes: initial?.bytes ?? null,
        initialGzip: initial?.gzip ?? null,
      },
    });
    if (!count) return;
    await transaction.storedReport.upsert({
      where: { buildId },
      create: { buildId, analyzerVersion, hasSignatures, data },
      update: { analyzerVersion, hasSignatures, data, imports: null },
      select: { buildId: true },
    });
    await transaction.federationFacts.deleteMany({ where: { buildId } });
    if (report.federation)
      await transaction.federationFacts.create({
        data: {
          buildId,
          name: storable(report.federation.name).slice(0, 500),
          facts: JSON.stringify(report.federation),
        },
      });
    await transaction.shippedFile.deleteMany({ where: { buildId } });
    await transaction.packageCopy.deleteMany({ where: { buildId } });
    // One statement over arrays is over ten times as fast as `createMany`.
    await transaction.$executeRaw`
      INSERT INTO "ShippedFile" ("buildId", "path", "kind", "load", "bytes", "gzip", "name", "debugId")
      SELECT ${buildId}, * FROM unnest(${files.map((file) => storable(file.path).slice(0, 600))}::text[], ${files.map((file) => file.kind)}::text[],
        ${files.map((file) => file.load)}::text[], ${files.map((file) => file.bytes)}::float8[], ${files.map((file) => file.gzip)}::float8[],
        ${files.map((file) => storable(baseName(file.path)).slice(0, 600))}::text[], ${files.map((file) => file.debugId ?? null)}::text[])
      ON CONFLICT DO NOTHING`;
    await transaction.$executeRaw`
      INSERT INTO "PackageCopy" ("buildId", "name", "index", "version", "bytes", "gzip")
      SELECT ${buildId}, * FROM unnest(${copies.map((copy) => copy.name)}::text[], ${copies.map((copy) => copy.index)}::int[],
        ${copies.map((copy) => copy.version)}::text[], ${copies.map((copy) => copy.bytes)}::float8[], ${copies.map((copy) => copy.gzip)}::float8[])
      ON CONFLICT DO NOTHING`;
  });
}
