import { type ReactNode, useMemo } from "react";
import { useBuild } from "@/lib/client/open-build";
import { goTo, useView } from "@/lib/client/view-state";
import { sizeIn, totalOf } from "@/lib/report/sizes";
import type { Sizes } from "@/lib/report/types";
import { formatBytes, formatShare, plural } from "@/lib/util/wording";
import { nounsOf } from "../build/entry-nouns";
import { ViewLink } from "../build/view-link";
import { Figure, Figures } from "../ui/marks";

export function Totals(): ReactNode {
  const { report } = useBuild();
  const { metric } = useView().state;
  const code = useMemo(() => {
    const files = report.files.filter((file) => file.kind !== "asset");
    const modules = files.flatMap((file) => file.modules);
    return {
      all: totalOf(files),
      // An app's fonts and images count for the packages that bring them.
      hasAssetsOfPackages: report.files.some(
        ({ kind, modules }) => kind === "asset" && modules.some((each) => each.package),
      ),
      inModules: totalOf(modules),
      moduleCount: new Set(modules.map((module) => module.path)).size,
    };
  }, [report]);
  const inPackages = totalOf(report.packages);
  const packagesShare = code.hasAssetsOfPackages
    ? `${formatShare(sizeIn(inPackages, metric), sizeIn(report.totals, metric))} of the total`
    : `${formatShare(sizeIn(inPackages, metric), sizeIn(code.all, metric))} of the code`;
  const other = (sizes: Sizes): string => {
    if (report.basis !== "files") return "estimated";
    return metric === "bytes" ? `${formatBytes(sizes.gzip)} gzip` : `${formatBytes(sizes.bytes)} raw`;
  };

  return (
    <Figures>
      <ViewLink to={goTo("composition")}>
        <Figure
          label="Total"
          value={formatBytes(sizeIn(report.totals, metric))}
          note={`${other(report.totals)} · ${plural(report.files.length, "file")}`}
        />
      </ViewLink>
      {report.initial ? (
        <ViewLink to={goTo("composition", { load: "initial" })}>
          <Figure
            label={report.entries.length > 1 ? `Initial, all ${nounsOf(report.entries)[1]}` : "Initial load"}
            value={formatBytes(sizeIn(report.initial, metric))}
            note={`${other(report.initial)} · ${formatShare(sizeIn(report.initial, metric), sizeIn(report.totals, metric))} of the total`}
          />
        </ViewLink>
      ) : (
        <div>
          <Figure label="Initial load" value="–" note="Add the HTML, stats or manifest" />
        </div>
      )}
      <ViewLink to={goTo("packages")}>
        <Figure
          label="From packages"
          value={formatBytes(sizeIn(inPackages, metric))}
          note={`${plural(report.packages.length, "package")} · ${packagesShare}`}
        />
      </ViewLink>
      <ViewLink to={goTo("composition", { group: "folder" })}>
        <Figure
          label="Traced to sources"
          value={formatShare(sizeIn(code.inModules, metric), sizeIn(code.all, metric))}
          note={`of the code · ${plural(code.moduleCount, "module")}`}
        />
      </ViewLink>
    </Figures>
  );
}
