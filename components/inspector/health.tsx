import type { ReactNode } from "react";
import { useBuild, useInspector } from "@/lib/client/open-build";
import type { Fault, MapHealth } from "@/lib/inspect/health";
import type { ReportFile } from "@/lib/report/types";
import { formatPlace } from "@/lib/symbolicate/printed-place";
import { formatBytes, formatCount, formatShare, listOf, plural } from "@/lib/util/wording";
import { FindingList } from "../build/findings";
import { ViewLink } from "../build/view-link";
import { Badge, Facts, Figure, Figures } from "../ui/marks";
import { Await } from "../ui/notice";
import { Card, Padded, Page } from "../ui/surfaces";
import styles from "./inspector.module.css";

const PAIRINGS = {
  inline: "It is inline",
  comment: "By the file’s comment",
  "debug-id": "By debug id",
  name: "By name",
  "file-field": "By the map’s file field",
};

export function Health({ file }: { file: ReportFile }): ReactNode {
  const findings = useBuild().report.findings.filter(
    (finding) => finding.file === file.path && finding.code.startsWith("map-"),
  );
  return (
    <Await query={useInspector("health", [file.path])} what="the checks">
      {(health) =>
        health && (
          <Page>
            <Figures>
              <div>
                <Figure
                  label="Mapped"
                  value={health.mappedBytes === null ? "–" : formatShare(health.mappedBytes, file.bytes)}
                  note={health.mappedBytes === null ? "The file is absent" : `of ${formatBytes(file.bytes)}`}
                />
              </div>
              <div>
                <Figure
                  label="Mappings"
                  value={formatCount(health.mappingCount)}
                  note={`${formatCount(health.namedCount)} with a name`}
                />
              </div>
              <div>
                <Figure
                  label="Sources"
                  value={formatCount(health.sourceCount)}
                  note={`${formatCount(health.sourceCount - health.sourcesWithoutText.length)} with their text`}
                />
              </div>
              <div>
                <Figure
                  label="ECMA-426"
                  value={health.problems.length ? plural(health.problems.length, "breach", "breaches") : "Valid"}
                  note={
                    health.sectionCount ? `An index map of ${plural(health.sectionCount, "section")}` : "A regular map"
                  }
                />
              </div>
            </Figures>
            {findings.length > 0 && (
              <Card title="Findings">
                <FindingList findings={findings} />
              </Card>
            )}
            <Checks health={health} />
            <Card title="The map">
              <Padded>
                <Facts
                  rows={[
                    ["File", file.map?.path],
                    ["Paired", file.map && PAIRINGS[file.map.pairedBy]],
                    ["Composed with", file.map?.through?.join(", ")],
                    ["Debug id", health.debugIds.map && <code key="id">{health.debugIds.map}</code>],
                    ...health.extensions.map(({ field, bytes, preview }): [string, ReactNode] => [
                      `“${field}”`,
                      <details key={field}>
                        <summary>{formatBytes(bytes)} of data</summary>
                        <pre tabIndex={0} className={styles.preview}>
                          {preview}
                        </pre>
                      </details>,
                    ]),
                  ]}
                />
              </Padded>
            </Card>
          </Page>
        )
      }
    </Await>
  );
}

function Checks({ health }: { health: MapHealth }): ReactNode {
  const { debugIds, sourcesWithoutText, problems } = health;
  const outcome = (count: number, details: ReactNode): ReactNode => (
    <div className="stack" style={{ gap: 2, alignItems: "start" }}>
      <Badge tone={count ? "warn" : "good"}>{count ? formatCount(count) : "none"}</Badge>
      {count > 0 && details}
    </div>
  );
  const faultOutcome = ({ count, examples }: Fault): ReactNode =>
    outcome(
      count,
      examples.map(({ generated, detail }, index) => (
        <p key={index} className="faint">
          <ViewLink to={{ pane: "code", at: formatPlace(generated), source: null, pos: null }}>
            {formatPlace(generated)}
          </ViewLink>{" "}
          {detail}
        </p>
      )),
    );
  const hasFile = health.mappedBytes !== null;
  return (
    <Card
      title="Checks"
      note="Bundlers and compilers leave a few of these in sound maps. Many mean that the map cannot be trusted."
    >
      <Padded>
        <Facts
          rows={[
            ["Positions outside the generated text", hasFile && faultOutcome(health.outsideGenerated)],
            ["Positions inside a word", hasFile && faultOutcome(health.insideWords)],
            ["Positions outside the original text", faultOutcome(health.outsideOriginal)],
            ["Names that are not at their position", faultOutcome(health.wrongNames)],
            [
              "Sources without text",
              outcome(sourcesWithoutText.length, <p className="faint">{listOf(sourcesWithoutText, 5)}</p>),
            ],
            [
              "Debug ids that differ",
              outcome(
                Number(Boolean(debugIds.file && debugIds.map && debugIds.file !== debugIds.map)),
                <p className="faint">The file has {debugIds.file}.</p>,
              ),
            ],
            [
              "Breaches of ECMA-426",
              outcome(
                problems.length,
                problems.map(({ message }, index) => (
                  <p key={index} className="faint">
                    {message}
                  </p>
                )),
              ),
            ],
          ]}
        />
      </Padded>
    </Card>
  );
}
