import type { BuildTarget } from "../../api/schemas";
import { baseName } from "../../util/paths";
import type { PackedReport } from "../threads/tasks";
import type { Runtime } from "./runtime";

/** Postgres takes neither NUL nor half of a surrogate pair, and maps can hold both. */
export const storable = (text: string): string => text.toWellFormed().replaceAll("\0", "\ufffd");

export interface FailedTarget {
  name: string;
  error: string;
}

/** The default target's report comes first. */
export async function saveReports(
  { db }: Runtime,
  buildId: string,
  reports: readonly PackedReport[],
  failed: readonly FailedTarget[],
): Promise<void> {
  const [{ analyzerVersion, totals, initial }] = reports;
  const targets: BuildTarget[] = [
    ...reports.map((report) => ({ name: storable(report.target), totals: report.totals, initial: report.initial })),
    ...failed.map(({ name, error }) => ({ name: storable(name), totals: null, initial: null, error: storable(error) })),
  ];
  const files = reports.flatMap((report) => report.files);
  const copies = reports.flatMap(({ target, packages }) =>
    packages.flatMap(({ name, copies: all }) =>
      all.map((copy, index) => ({ ...copy, target: storable(target), name: storable(name).slice(0, 500), index })),
    ),
  );
  const federation = reports.find((report) => report.federation)?.federation;
  await db.$transaction(async (transaction) => {
    const { count } = await transaction.build.updateMany({
      where: { id: buildId },
      data: {
        status: "ready",
        error: null,
        attempts: 0,
        analyzerVersion,
        targets,
        bytes: totals.bytes,
        gzip: totals.gzip,
        initialBytes: initial?.bytes ?? null,
        initialGzip: initial?.gzip ?? null,
      },
    });
    if (!count) return;
    await transaction.storedReport.deleteMany({ where: { buildId } });
    await transaction.storedReport.createMany({
      data: reports.map(({ target, hasSignatures, data }) => ({
        buildId,
        target: storable(target),
        analyzerVersion,
        hasSignatures,
        data: data as Uint8Array<ArrayBuffer>,
      })),
    });
    await transaction.federationFacts.deleteMany({ where: { buildId } });
    if (federation)
      await transaction.federationFacts.create({
        data: { buildId, name: storable(federation.name).slice(0, 500), facts: JSON.stringify(federation) },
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
      INSERT INTO "PackageCopy" ("buildId", "target", "name", "index", "version", "bytes", "gzip")
      SELECT ${buildId}, * FROM unnest(${copies.map((copy) => copy.target)}::text[], ${copies.map((copy) => copy.name)}::text[], ${copies.map((copy) => copy.index)}::int[],
        ${copies.map((copy) => copy.version)}::text[], ${copies.map((copy) => copy.bytes)}::float8[], ${copies.map((copy) => copy.gzip)}::float8[])
      ON CONFLICT DO NOTHING`;
  });
}
