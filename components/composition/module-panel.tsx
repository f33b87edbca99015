import { X } from "lucide-react";
import type { ReactNode } from "react";
import { useBuild, useWorkerQuery } from "@/lib/client/open-build";
import { goTo } from "@/lib/client/view-state";
import { ownerOf } from "@/lib/report/owners";
import type { ReportFile, ReportModule } from "@/lib/report/types";
import { Holders } from "../build/holders";
import { findInBytecode, LargestData } from "../build/largest-data";
import { PackageSwatch, ViewLink } from "../build/view-link";
import { WhyHere } from "../build/why";
import { CodeView } from "../editor/lazy-editors";
import { NoSourceText } from "../editor/no-source-text";
import { buttonClass, IconButton } from "../ui/button";
import { CutName } from "../ui/marks";
import { Await } from "../ui/notice";
import { Sheet, Toolbar } from "../ui/surfaces";
import styles from "./composition.module.css";

const OWNER_LABELS = { package: "Package", workspace: "Workspace", runtime: "Runtime" };

interface ModulePanelProps {
  module: ReportModule;
  within: ReportFile | undefined;
  onClose(): void;
}

export function ModulePanel({ module, within, onClose }: ModulePanelProps): ReactNode {
  const build = useBuild();
  const { report } = build;
  const owner = ownerOf(module);
  const file = // Under a what-if scenario, the module and its file are drawn from a changed report.
    report.files.find(({ path }) => path === within?.path) ??
    report.files.find(({ modules }) => modules.includes(module)) ??
    report.files.find(({ modules }) =>
      modules.some(({ path, sourceIndex }) => path === module.path && sourceIndex === module.sourceIndex),
    );
  const inBytecode = findInBytecode(report, module);
  // Of JSON in bytecode no text is left, so its constants take the source's place.
  const isOnlyData = Boolean(build.origin) && inBytecode !== undefined && module.sourceIndex === undefined;
  return (
    <Sheet label="Selected module" className={styles.panel}>
      <Toolbar>
        <PackageSwatch name={owner.name} />
        <h2 className="row fill" title={module.path}>
          <CutName name={module.path} />
        </h2>
        {build.origin && file && module.sourceIndex !== undefined && (
          <ViewLink
            to={goTo("map", { file: file.path, pane: "code", source: module.sourceIndex })}
            className={`${buttonClass()} not-on-phones`}
          >
            Generated code
          </ViewLink>
        )}
        {owner.kind !== "own" && (
          <ViewLink to={goTo("packages", { select: owner.name })} className={buttonClass()}>
            {OWNER_LABELS[owner.kind]}
          </ViewLink>
        )}
        <IconButton label="Close the module" onClick={onClose}>
          <X />
        </IconButton>
      </Toolbar>
      <div className={styles.panelBody}>
        <div className={styles.source}>
          {isOnlyData ? (
            <div className={styles.details}>
              <LargestData {...inBytecode} limit={10} />
            </div>
          ) : (
            file && <ModuleSource file={file} module={module} />
          )}
        </div>
        <div className={styles.details}>
          <Holders holds={({ path, packageRoot }) => path === module.path && packageRoot === module.packageRoot} />
          <WhyHere target={module.path} />
          {inBytecode && !isOnlyData && <LargestData {...inBytecode} limit={5} />}
        </div>
      </div>
    </Sheet>
  );
}

function ModuleSource({ file, module: { path, sourceIndex } }: { file: ReportFile; module: ReportModule }): ReactNode {
  const build = useBuild();
  const source = useWorkerQuery(
    build,
    ["source", file.path, sourceIndex],
    (session) => session.sourceText(file.path, sourceIndex ?? -1),
    { enabled: sourceIndex !== undefined },
  );

  if (!build.origin) return <NoSourceText>This view of the build has its sizes, but not its code.</NoSourceText>;
  if (sourceIndex === undefined && file.dataSpans?.some(({ module }) => module === path))
    return (
      <NoSourceText>This is a data module. Its bundler leaves such modules out of the map, text and all.</NoSourceText>
    );
  if (sourceIndex === undefined)
    return <NoSourceText>No source map names this module. Add the build’s maps to read it here.</NoSourceText>;
  return (
    <Await query={source} what="the source">
      {(text) =>
        text === null ? (
          <NoSourceText>
            The map names this source but leaves out its sourcesContent. Build with sources included to read it here.
          </NoSourceText>
        ) : (
          <CodeView path={path} text={text} />
        )
      }
    </Await>
  );
}
