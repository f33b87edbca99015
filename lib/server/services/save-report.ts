import type { BuildTarget } from "../../api/schemas";
import { baseName } from "../../util/paths";
import type { Prisma } from "../generated/client";
import type { PackedReport } from "../threads/packed-report";
import type { Runtime } from "./runtime";

/** Postgres takes neither NUL nor half of a surrogate pair, and maps can hold both. */
export const storable = (text: string): string => text.toWellFormed().replaceAll("\0", "\ufffd");

// An index entry holds about 2,700 bytes, and a character can take four.
const storableName = (name: string): string => storable(name.slice(0, 500));
const storablePath = (path: string): string => storable(path.slice(0, 600));

export interface FailedTarget {
  name: string;
  error: string;
}

type Replace = (
  transaction: Prisma.TransactionClient,
  buildId: string,
  reports: readonly PackedReport[],
) => Promise<void>;

const replaceReports: Replace = async (transaction, buildId, reports) => {
  await transaction.storedReport.deleteMany({ where: { buildId } });
  await transaction.storedReport.createMany({
    data: reports.map(({ target, analyzerVersion, hasSignatures, hasLazyGraph, data, entrySizes, unmappedBytes }) => ({
      buildId,
      target: storable(target),
      analyzerVersion,
      hasSignatures,
      hasLazyGraph,
      data: data as Uint8Array<ArrayBuffer>,
      entrySizes: Object.fromEntries(entrySizes.map(([name, sizes]) => [storable(name), { ...sizes }])),
      unmappedBytes,
    })),
  });
};

const replaceFederationFacts: Replace = async (transaction, buildId, reports) => {
  const federation = reports.find((report) => report.federation)?.federation;
  await transaction.federationFacts.deleteMany({ where: { buildId } });
  if (!federation) return;
  await transaction.federationFacts.create({
    data: { buildId, name: storableName(federation.name), facts: JSON.stringify(federation) },
  });
};

// Here and for packages, one statement over arrays is over ten times as fast as `createMany`.
const replaceFiles: Replace = async (transaction, buildId, reports) => {
  const files = reports.flatMap((report) => report.files);
  await transaction.shippedFile.deleteMany({ where: { buildId } });
  await transaction.$executeRaw`
    INSERT INTO "ShippedFile" ("buildId", "path", "kind", "load", "bytes", "gzip", "name", "debugId")
    SELECT ${buildId}, * FROM unnest(
      ${files.map((file) => storablePath(file.path))}::text[],
      ${files.map((file) => file.kind)}::text[],
      ${files.map((file) => file.load)}::text[],
      ${files.map((file) => file.bytes)}::float8[],
      ${files.map((file) => file.gzip)}::float8[],
      ${files.map((file) => storablePath(baseName(file.path)))}::text[],
      ${files.map((file) => file.debugId ?? null)}::text[])
    ON CONFLICT DO NOTHING`;
};

const replacePackages: Replace = async (transaction, buildId, reports) => {
  const copies = reports.flatMap(({ target, packages }) =>
    packages.flatMap(({ name, copies: all }) => all.map((copy, index) => ({ ...copy, target, name, index }))),
  );
  await transaction.packageCopy.deleteMany({ where: { buildId } });
  await transaction.$executeRaw`
    INSERT INTO "PackageCopy" ("buildId", "target", "name", "index", "version", "bytes", "gzip")
    SELECT ${buildId}, * FROM unnest(
      ${copies.map((copy) => storable(copy.target))}::text[],
      ${copies.map((copy) => storableName(copy.name))}::text[],
      ${copies.map((copy) => copy.index)}::int[],
      ${copies.map((copy) => copy.version)}::text[],
      ${copies.map((copy) => copy.bytes)}::float8[],
      ${copies.map((copy) => copy.gzip)}::float8[])
    ON CONFLICT DO NOTHING`;
};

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
    for (const replace of [replaceReports, replaceFederationFacts, replaceFiles, replacePackages])
      await replace(transaction, buildId, reports);
  });
}
