import { FileQuestion } from "lucide-react";
import { type ReactNode, useState } from "react";
import { inspect, useBuild, useInspector } from "@/lib/client/open-build";
import { useView, type ViewState } from "@/lib/client/view-state";
import type { GeneratedPage } from "@/lib/inspect/generated-page";
import type { Location, Target } from "@/lib/inspect/locate";
import type { SourceSummary } from "@/lib/inspect/original-source";
import type { Place } from "@/lib/sourcemap/types";
import { formatPlace, parsePlace } from "@/lib/symbolicate/printed-place";
import { Segmented } from "../ui/inputs";
import { Await, Notice } from "../ui/notice";
import { Toolbar } from "../ui/surfaces";
import { AddSources } from "./add-sources";
import { type Anchor, isSameAnchor } from "./decorations";
import { GeneratedEditor } from "./generated-editor";
import styles from "./inspector.module.css";
import { OriginalEditor } from "./original-editor";
import { GoTo, Status, Stepper } from "./position-controls";
import { SourcePicker } from "./source-picker";

const NOT_OWN_CODE = /node_modules|^webpack\//;

/** The project's own code is the likeliest to be wanted. */
const firstSourceOf = (sources: readonly SourceSummary[]): number | undefined =>
  (sources.find(({ path, bytes }) => bytes && !NOT_OWN_CODE.test(path)) ?? sources.at(0))?.index;

/** What the URL points at. Null for as long as that depends on sources that have yet to come. */
function targetOf({ at, pos }: ViewState, source: number | undefined, areSourcesKnown: boolean): Target | null {
  const generated = parsePlace(at);
  if (generated) return { generated };
  if (source !== undefined) return { source, original: parsePlace(pos) };
  return areSourcesKnown ? { offset: 0 } : null;
}

export default function SideBySide({ path, hasCode }: { path: string; hasCode: boolean }): ReactNode {
  const { worker } = useBuild();
  const { state, change } = useView();
  const sources = useInspector("sources", [path]);
  const wantedSource = state.source ?? firstSourceOf(sources.data ?? []);
  const target = targetOf(state, wantedSource, sources.data !== undefined);
  const location = useInspector("locate", target && [path, target, true], { keepPrevious: true });

  // Unmapped code has no source, and a line that never shipped has no page. The other side then stays as it was.
  const [shown, setShown] = useState<{ from?: Location; source?: number; page: number }>({ page: 0 });
  if (location.data && location.data !== shown.from) {
    setShown({
      from: location.data,
      source: location.data.original?.source ?? shown.source ?? wantedSource,
      page: location.data.generated?.page ?? shown.page,
    });
  }
  const original = useInspector("original", shown.source === undefined ? null : [path, shown.source], {
    keepPrevious: true,
  });
  const wantsFormat = state.code && state.code === "formatted";
  const page = useInspector("page", hasCode && shown.from ? [path, shown.page, wantsFormat] : null, {
    keepPrevious: true,
  });
  const [hovered, setHovered] = useState<Anchor | null>(null);
  const hover = (anchor: Anchor | null): void =>
    setHovered((current) => (isSameAnchor(current, anchor) ? current : anchor));

  const goToGenerated = (place: Place): void => change({ at: formatPlace(place), source: null, pos: null });
  const goToOriginal = (place: Place): void => change({ at: null, source: shown.source, pos: formatPlace(place) });
  const goToOffset = async (offset: number): Promise<void> => {
    const found = await worker.run((session) => inspect(session, "locate", path, { offset }));
    if (found.generated) goToGenerated(found.generated);
  };

  return (
    <Await query={sources} what="the map">
      {(all) => (
        <>
          <div className={styles.view}>
            <section aria-label="Original" className={styles.side}>
              <Toolbar>
                <SourcePicker
                  sources={all}
                  current={all.find(({ index }) => index === shown.source)}
                  onPick={(source) => change({ at: null, source, pos: null })}
                />
                <GoTo label="Go to original line:column" onGo={goToOriginal} />
              </Toolbar>
              {shown.source !== undefined && (
                <Await query={original} what="the source">
                  {(source) =>
                    source?.text == null ? (
                      <AddSources path={path} source={source?.path ?? ""} />
                    ) : (
                      <OriginalEditor
                        source={source}
                        text={source.text}
                        hovered={hovered}
                        chosen={shown.from?.original ?? null}
                        onHover={hover}
                        onPick={goToOriginal}
                      />
                    )
                  }
                </Await>
              )}
            </section>
            <section aria-label="Generated" className={styles.side}>
              <Toolbar>
                <h2 className="truncate">{path}</h2>
                {page.data && <PageControls page={page.data} onPage={(index) => setShown({ ...shown, page: index })} />}
                <GoTo label="Go to generated line:column" onGo={goToGenerated} />
              </Toolbar>
              {hasCode ? (
                <Await query={page} what="the code">
                  {(data) => (
                    <GeneratedEditor
                      path={path}
                      page={data}
                      hovered={hovered}
                      chosen={shown.from?.original ?? null}
                      offset={shown.from?.generated?.page === data.index ? shown.from.generated.offset : null}
                      onHover={hover}
                      onPick={(offset) => void goToOffset(offset)}
                    />
                  )}
                </Await>
              ) : (
                <Notice icon={<FileQuestion aria-hidden />} title="No generated file">
                  Only the map was given. Positions still resolve both ways.
                </Notice>
              )}
            </section>
          </div>
          {shown.from && <Status location={shown.from} onGo={goToGenerated} />}
        </>
      )}
    </Await>
  );
}

function PageControls({ page, onPage }: { page: GeneratedPage; onPage(index: number): void }): ReactNode {
  const { state, change } = useView();
  return (
    <>
      {!page.isBinary && (
        <Segmented
          label="Generated code"
          value={state.code ?? (page.isFormatted ? "formatted" : "raw")}
          options={[
            ["formatted", "Formatted"],
            ["raw", "Raw"],
          ]}
          onChange={(code) => change({ code })}
        />
      )}
      {page.count > 1 && <Stepper noun="part" index={page.index} count={page.count} onStep={onPage} />}
    </>
  );
}
