import { extent, line, type ScaleLinear, scaleLinear } from "d3";
import { type ReactNode, useRef, useState } from "react";
import { buildNameOf } from "@/lib/client/build-data";
import { cssColourOf, PALETTE } from "@/lib/client/colours";
import { onPlainClick } from "@/lib/client/on-plain-click";
import { projectQuery, useProjectState } from "@/lib/client/project-state";
import { useSize } from "@/lib/client/use-size";
import { groupBy, unique } from "@/lib/util/collections";
import { formatBytes, formatDelta, shorten } from "@/lib/util/wording";
import { type Point, Tooltip } from "../ui/surfaces";
import styles from "./history.module.css";
import { riseOf, type Step } from "./steps";

/** Where things are drawn, in pixels, and in which colour. */
interface Plot {
  x: ScaleLinear<number, number>;
  y: ScaleLinear<number, number>;
  width: number;
  right: number;
  bottom: number;
  /** Of the column that belongs to each build. */
  columnWidth: number;
  colourOf(label: string | null): string;
}

interface Hover {
  step: Step;
  at: Point;
}

interface PartProps {
  steps: Step[];
  plot: Plot;
}

const MARGIN = { top: 22, right: 12, bottom: 22, left: 60 };
/** Between the axis and the first point, and after the last. */
const INSET = 16;
const LABEL_WIDTH = 90;
const LABEL_HEIGHT = 13;
const LABEL_CHARACTERS = 13;
const WIDEST_COLUMN = 40;
const TICKS = 4;
/** From one line's place in the palette to the next one's: far round the wheel, and odd, so that all are used. */
const PALETTE_STRIDE = 5;

const dayOf = ({ build }: Step): string =>
  new Date(build.createdAt).toLocaleDateString("en", { month: "short", day: "numeric" });

function colourOfLine(index: number): string {
  return index === 0 ? "var(--accent)" : cssColourOf(PALETTE[(index * PALETTE_STRIDE) % PALETTE.length]);
}

function plotOf(steps: Step[], width: number, height: number): Plot {
  const labels = unique(steps.map(({ build }) => build.label)).sort();
  const [least = 0, most = 0] = extent(steps, (step) => step.value);
  // A floor under the range keeps noise looking small, and the ticks' three digits apart.
  const padding = Math.max((most - least) * 0.15, most * 0.02, TICKS);
  const right = width - (labels.length > 1 ? LABEL_WIDTH : MARGIN.right);
  const bottom = height - MARGIN.bottom;
  const x = scaleLinear([0, steps.length - 1], [MARGIN.left + INSET, right - INSET]);
  const y = scaleLinear([Math.max(0, least - padding), most + padding], [bottom, MARGIN.top]).nice(TICKS);
  const columnWidth = Math.min(x(1) - x(0) || WIDEST_COLUMN, WIDEST_COLUMN);
  return { x, y, width, right, bottom, columnWidth, colourOf: (label) => colourOfLine(labels.indexOf(label)) };
}

/** Those of some steps that have room for a label. The newest have the first claim. */
function withRoomForLabel(steps: Step[], { x }: Plot): Step[] {
  const kept: Step[] = [];
  for (const step of steps.toReversed())
    if (!kept.length || x(kept[0].index) - x(step.index) >= LABEL_WIDTH) kept.unshift(step);
  return kept;
}

/** One line per label. Choosing a point puts its step in the address. `gap` ends the sentence "This build …". */
export function SizeChart({ steps, gap }: { steps: Step[]; gap: string }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const [hover, setHover] = useState<Hover | null>(null);
  const lines = groupBy(steps, ({ build }) => build.label);
  const plot = plotOf(steps, width, height);
  const pathOf = line<Step>()
    .defined(({ value }) => value !== null)
    .x(({ index }) => plot.x(index))
    .y(({ value }) => plot.y(value ?? 0));

  return (
    <div ref={frame} className={styles.chart}>
      {width > 0 && (
        <svg role="group" aria-label="Size over time" width={width} height={height}>
          <Axes steps={steps} plot={plot} />
          <Releases steps={steps} plot={plot} />
          {[...lines].map(([label, points]) => (
            <path key={label} d={pathOf(points) ?? ""} style={{ color: plot.colourOf(label) }} />
          ))}
          {lines.size > 1 && <LineNames lines={[...lines.values()]} plot={plot} />}
          <Points steps={steps} plot={plot} gap={gap} onHover={setHover} />
        </svg>
      )}
      {hover && <StepTooltip {...hover} gap={gap} />}
    </div>
  );
}

function Axes({ steps, plot }: PartProps): ReactNode {
  const firstOfEachDay = steps.filter((step) => !step.index || dayOf(step) !== dayOf(steps[step.index - 1]));
  return (
    <>
      {plot.y.ticks(TICKS).map((tick) => (
        <g key={tick}>
          <line x1={MARGIN.left} x2={plot.right} y1={plot.y(tick)} y2={plot.y(tick)} />
          <text x={MARGIN.left - 8} y={plot.y(tick)} dy="0.32em" textAnchor="end">
            {formatBytes(tick)}
          </text>
        </g>
      ))}
      {withRoomForLabel(firstOfEachDay, plot).map((step) => (
        <text key={step.index} x={plot.x(step.index)} y={plot.bottom + MARGIN.bottom - 4} textAnchor="middle">
          {dayOf(step)}
        </text>
      ))}
    </>
  );
}

function Releases({ steps, plot }: PartProps): ReactNode {
  const releases = steps.filter(({ build }) => build.release);
  const named = new Set(withRoomForLabel(releases, plot));
  return releases.map((step) => {
    const x = plot.x(step.index);
    return (
      <g key={step.index} className={styles.release}>
        <line x1={x} x2={x} y1={MARGIN.top - 6} y2={plot.bottom} />
        {named.has(step) && (
          <text x={x} y={10} textAnchor={x > plot.width - LABEL_WIDTH / 2 ? "end" : "middle"}>
            <title>{step.build.release}</title>
            {shorten(step.build.release ?? "", LABEL_CHARACTERS)}
          </text>
        )}
      </g>
    );
  });
}

/** Each stands at its line's last height, or as far below as it takes to clear the one above. */
function LineNames({ lines, plot }: { lines: Step[][]; plot: Plot }): ReactNode {
  const names = lines
    .flatMap((points) => points.findLast(({ value }) => value !== null) ?? [])
    .map(({ build, value }) => ({ label: build.label, y: plot.y(value ?? 0) }))
    .sort((a, b) => a.y - b.y);
  for (let at = 1; at < names.length; at++) names[at].y = Math.max(names[at].y, names[at - 1].y + LABEL_HEIGHT);
  return names.map(({ label, y }) => (
    <g key={label} transform={`translate(${plot.right + 4} ${y})`}>
      <circle r="3" fill={plot.colourOf(label)} />
      <text x="7" dy="0.32em">
        <title>{label}</title>
        {shorten(label ?? "no label", LABEL_CHARACTERS)}
      </text>
    </g>
  ));
}

function Points({
  steps,
  plot,
  gap,
  onHover,
}: PartProps & { gap: string; onHover(hover: Hover | null): void }): ReactNode {
  const [state, change] = useProjectState();
  const radius = Math.max(1.5, Math.min(3, plot.columnWidth / 3));
  return steps.map((step) => {
    const { build, index, value } = step;
    const [x, y] = [plot.x(index), value === null ? MARGIN.top : plot.y(value)];
    const show = ({ currentTarget }: { currentTarget: Element }): void =>
      onHover({ step, at: (currentTarget.lastElementChild ?? currentTarget).getBoundingClientRect() });
    const choose = (): void => {
      onHover(null);
      change({ step: build.id });
    };
    return (
      <a
        key={build.id}
        href={projectQuery({ ...state, step: build.id })}
        aria-label={`${buildNameOf(build)}: ${value === null ? gap : formatBytes(value)}`}
        aria-current={build.id === state.step || undefined}
        className={value === null ? styles.gap : undefined}
        style={{ color: plot.colourOf(build.label) }}
        onClick={onPlainClick(choose)}
        onMouseEnter={show}
        onFocus={show}
        onMouseLeave={() => onHover(null)}
        onBlur={() => onHover(null)}
      >
        <rect x={x - plot.columnWidth / 2} y={MARGIN.top} width={plot.columnWidth} height={plot.bottom - MARGIN.top} />
        <circle cx={x} cy={y} r={radius} />
      </a>
    );
  });
}

function StepTooltip({ step, at, gap }: Hover & { gap: string }): ReactNode {
  const { build, value, previous } = step;
  const rise = riseOf(step);
  return (
    <Tooltip at={at}>
      <strong>{buildNameOf(build)}</strong> {build.label}
      <div className="figure">
        {value === null ? `This build ${gap}` : formatBytes(value)}
        {rise !== null && ` (${formatDelta(rise)})`}
      </div>
      <div className="faint">
        {new Date(build.createdAt).toLocaleString()}
        {previous && " · click for the cause"}
      </div>
    </Tooltip>
  );
}
