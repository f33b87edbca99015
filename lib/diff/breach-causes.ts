// Why a subject is over its budget, as a sentence that starts with a space. It is empty where nothing can be said.
import { groupNameOf, type Owned } from "../report/owners";
import { sizeIn } from "../report/sizes";
import type { Metric, Sizes } from "../report/types";
import { groupBy, maxBy, sumOf } from "../util/collections";
import { formatBytes, formatDelta, listOf } from "../util/wording";
import type { Subject } from "./budget-subjects";
import { changeIn } from "./changes";
import type { CheckedBuild } from "./checked-build";
import type { Budget } from "./policy";
import type { Cause } from "./types";
import { explainUpdate } from "./update-wording";
import { describeCause, nameOfCause } from "./verdict";

const NAMED_IMPORTERS = 2;
const NAMED_PARTS = 3;

export function importedBy(name: string, { explainer }: CheckedBuild): string {
  const importers = explainer?.importersOf(name).map(({ path }) => path) ?? [];
  return importers.length ? ` It is imported by ${listOf(importers, NAMED_IMPORTERS)}.` : "";
}

/** What grew most in the subject, or if nothing did, what is largest in it. */
export function causeOf(subject: Subject, { type }: Budget, metric: Metric, build: CheckedBuild): string {
  if (subject.package) return importedBy(subject.package, build);
  if (type === "update" && build.diff) return explainUpdate(build.diff.updateCost, metric);
  const parts = groupBy(
    subject.files.flatMap((file): (Sizes & Owned & { path: string })[] =>
      file.modules.length ? file.modules : [{ ...file, package: null }],
    ),
    groupNameOf,
  );
  // A cause may also be one module of a workspace, or a whole file.
  const paths = new Set(subject.files.flatMap((file) => [file, ...file.modules].map(({ path }) => path)));
  const inside = build.diff?.causes.filter(({ name }) => parts.has(name) || paths.has(name)) ?? [];
  const growthOf = (cause: Cause): number => growthIn(type, cause, metric);
  const grown = maxBy(inside, growthOf);
  if (grown && growthOf(grown) > 0)
    return ` ${nameOfCause(grown)} (${formatDelta(growthOf(grown))}) ${describeCause(grown)}.`;

  const largest = [...parts]
    .map(([name, group]) => ({ name, size: sumOf(group, (part) => sizeIn(part, metric)) }))
    .sort((a, b) => b.size - a.size)
    .slice(0, NAMED_PARTS)
    .map(({ name, size }) => `${name} (${formatBytes(size)})`);
  return largest.length > 1 ? ` Its largest parts are ${listOf(largest)}.` : "";
}

/** An entry or a file also grows by code that only moves into it. */
function growthIn(type: Budget["type"], cause: Cause, metric: Metric): number {
  const inAll = changeIn(cause, metric).delta;
  const atStart = sizeIn(cause.initial, metric);
  if (type === "total") return inAll;
  return type === "initial" ? atStart : Math.max(inAll, atStart);
}
