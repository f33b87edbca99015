import type { UseQueryResult } from "@tanstack/react-query";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import { type OpenBuild, useWorkerQuery } from "@/lib/client/open-build";
import { changeIn } from "@/lib/diff/changes";
import type { ModuleDiff } from "@/lib/diff/types";
import { CodeView, DiffView } from "../editor/lazy-editors";
import { NoSourceText } from "../editor/no-source-text";
import { IconButton } from "../ui/button";
import { Await } from "../ui/notice";
import { Sheet, Toolbar } from "../ui/surfaces";
import styles from "./compare.module.css";
import { useComparison } from "./comparison";
import { Delta, StatusBadge } from "./parts";

/** Empty for a side that lacks the module, and null for one that lacks its text. */
function useSourceOf(build: OpenBuild, path: string | null): UseQueryResult<string | null> {
  return useWorkerQuery(build, ["module", path], async (session) => {
    if (path === null) return "";
    const places = build.report.files.flatMap((file) =>
      file.modules.flatMap(({ path: each, sourceIndex }) =>
        each === path && sourceIndex !== undefined ? [{ file, sourceIndex }] : [],
      ),
    );
    return places.length ? session.sourceText(places[0].file.path, places[0].sourceIndex) : null;
  });
}

export function CodeDiff({ module }: { module: ModuleDiff }): ReactNode {
  const { base, head, metric, change } = useComparison();
  const path = module.head ?? module.base ?? "";
  const [before, after] = [useSourceOf(base, module.base), useSourceOf(head, module.head)];

  const show = (old: string | null, current: string | null): ReactNode => {
    if (old === null || current === null)
      return <NoSourceText>One of the builds has no map with this module’s sourcesContent.</NoSourceText>;
    return old && current && old !== current ? (
      <DiffView path={path} before={old} after={current} />
    ) : (
      <CodeView path={path} text={current || old} />
    );
  };
  return (
    <Sheet label="Code" className={styles.code}>
      <Toolbar>
        <h2 className="truncate">{path}</h2>
        <StatusBadge status={module.status} />
        <Delta bytes={changeIn(module, metric).delta} />
        <span className="faint truncate fill">
          {module.status === "moved" && `Was ${module.base}. `}
          {module.isSourceChanged === false && "Its source is the same in both builds."}
        </span>
        <IconButton label="Close the code" onClick={() => change({ select: null })}>
          <X />
        </IconButton>
      </Toolbar>
      <div className={styles.editor}>
        {base.origin && head.origin ? (
          <Await query={before} what="the source">
            {(old) => (
              <Await query={after} what="the source">
                {(current) => show(old, current)}
              </Await>
            )}
          </Await>
        ) : (
          <NoSourceText>This view of the builds has their sizes, but not their code.</NoSourceText>
        )}
      </div>
    </Sheet>
  );
}
