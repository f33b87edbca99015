import { extent, line, scaleLinear } from "d3";
import Link from "next/link";
import { type ReactNode, useRef, useState } from "react";
import type { BuildInfo } from "@/lib/api/schemas";
import { withTarget } from "@/lib/api/target-links";
import { buildNameOf } from "@/lib/client/build-data";
import { cssColourOf, OWN_CODE, type Tint, tintOfName } from "@/lib/client/colours";
import { compareLink } from "@/lib/client/compare-state";
import { useSize } from "@/lib/client/use-size";
import { groupBy } from "@/lib/util/collections";
import { formatBytes, formatDelta, shorten } from "@/lib/util/wording";
import { type Point, Tooltip } from "../ui/surfaces";
import styles from "./history.module.css";

interface Step {
  build: BuildInfo;
  /** Its place among all the builds shown. Builds are spaced evenly, as they come in bursts. */
  index: number;
  value: number;
}

const MARGIN = { top: 22, right: 12, bottom: 22, left: 60 };
const LABEL_WIDTH = 90;
const LABEL_CHARACTERS = 13;

const tintOfLabel = (label: string | null): Tint => (label ? tintOfName(label) : OWN_CODE);
const dayOf = ({ createdAt }: BuildInfo): string =>
  new Date(createdAt).toLocaleDateString("en", { month: "short", day: "numeric" });

/** One line per label. Each point links to the diff from the point before it. */
export function SizeChart({
  builds,
  target,
  valueOf,
}: {
  builds: BuildInfo[];
  target: string | null;
  valueOf(build: BuildInfo): number | undefined;
}): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const [hovered, setHovered] = useState<{ step: Step; previous: Step | undefined; at: Point } | null>(null);
  const steps = builds.filter(valueOf).map((build, index): Step => ({ build, index, value: valueOf(build) ?? 0 }));
  const series = [...groupBy(steps, ({ build }) => build.label)];
  const [least = 0, most = 0] = extent(steps, (step) => step.value);
  const padding = Math.max((most - least) * 0.15, most * 0.02);
  const right = width - (series.length > 1 ? LABEL_WIDTH : MARGIN.right);
  const x = scaleLinear([0, steps.length - 1], [MARGIN.left + 16, right - 16]);
  const y = scaleLinear([Math.max(0, least - padding), most + padding], [height - MARGIN.bottom, MARGIN.top]).nice(4);
  /** Those of some steps that have room for a label. */
  const spaced = (some: Step[]): Step[] =>
    some.reduceRight<Step[]>(
      (kept, step) => (kept.length && x(kept[0].index) - x(step.index) < LABEL_WIDTH ? kept : [step, ...kept]),
      [],
    );
  const releases = steps.filter(({ build }) => build.release);
  const namedReleases = spaced(releases);

  return (
    <div ref={frame} className={styles.chart}>
      {width > 0 && (
        <svg role="group" aria-label="Size over time" width={width} height={height}>
          {y.ticks(4).map((tick) => (
            <g key={tick}>
              <line x1={MARGIN.left} x2={right} y1={y(tick)} y2={y(tick)} />
              <text x={MARGIN.left - 8} y={y(tick)} dy="0.32em" textAnchor="end">
                {formatBytes(tick)}
              </text>
            </g>
          ))}
          {spaced(steps.filter(({ build, index }) => !index || dayOf(build) !== dayOf(steps[index - 1].build))).map(
            ({ build, index }) => (
              <text key={index} x={x(index)} y={height - 4} textAnchor="middle">
                {dayOf(build)}
              </text>
            ),
          )}
          {releases.map((step) => (
            <g key={step.index} className={styles.release}>
              <line x1={x(step.index)} x2={x(step.index)} y1={MARGIN.top - 6} y2={height - MARGIN.bottom} />
              {namedReleases.includes(step) && (
                <text x={Math.min(x(step.index), width - LABEL_WIDTH / 2)} y={10} textAnchor="middle">
                  <title>{step.build.release}</title>
                  {shorten(step.build.release ?? "", LABEL_CHARACTERS)}
                </text>
              )}
            </g>
          ))}
          {series.map(([label, points]) => (
            <g key={label} style={{ color: cssColourOf(tintOfLabel(label)) }}>
              <path
                d={
                  line<Step>(
                    (step) => x(step.index),
                    (step) => y(step.value),
                  )(points) ?? ""
                }
                fill="none"
                stroke="currentColor"
                strokeWidth="2"
                strokeLinejoin="round"
              />
              {series.length > 1 && (
                <text x={right - 4} y={y(points[points.length - 1].value)} dy="0.32em">
                  <title>{label}</title>
                  {shorten(label ?? "no label", LABEL_CHARACTERS)}
                </text>
              )}
              {points.map((step, at) => {
                const previous = points[at - 1] as Step | undefined;
                const show = ({ currentTarget }: { currentTarget: Element }): void =>
                  setHovered({ step, previous, at: currentTarget.getBoundingClientRect() });
                return (
                  <Link
                    key={step.build.id}
                    prefetch={false}
                    href={
                      previous
                        ? compareLink(previous.build.id, step.build.id, target)
                        : withTarget(`/builds/${step.build.id}`, target)
                    }
                    aria-label={`${buildNameOf(step.build)}: ${formatBytes(step.value)}`}
                    style={{ color: "inherit" }}
                    onMouseEnter={show}
                    onFocus={show}
                    onMouseLeave={() => setHovered(null)}
                    onBlur={() => setHovered(null)}
                  >
                    <circle cx={x(step.index)} cy={y(step.value)} r="12" fill="transparent" />
                    <circle cx={x(step.index)} cy={y(step.value)} r="3" fill="currentColor" />
                  </Link>
                );
              })}
            </g>
          ))}
        </svg>
      )}
      {hovered && (
        <Tooltip at={hovered.at}>
          <strong>{buildNameOf(hovered.step.build)}</strong> {hovered.step.build.label}
          <div className="figure">
            {formatBytes(hovered.step.value)}
            {hovered.previous && ` (${formatDelta(hovered.step.value - hovered.previous.value)})`}
          </div>
          <div className="faint">
            {new Date(hovered.step.build.createdAt).toLocaleString()}
            {hovered.previous && " · click for the diff"}
          </div>
        </Tooltip>
      )}
    </div>
  );
}
