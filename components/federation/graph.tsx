import { curveBasis, line, select, zoom, zoomIdentity, type ZoomTransform } from "d3";
import { type ReactNode, type RefObject, useEffect, useMemo, useRef, useState } from "react";
import { SURFACES } from "@/lib/client/colours";
import { useTheme } from "@/lib/client/theme";
import { useIsPhone } from "@/lib/client/use-is-phone";
import { useSize } from "@/lib/client/use-size";
import type { Federation } from "@/lib/federation/types";
import { plural } from "@/lib/util/wording";
import type { Point } from "../ui/surfaces";
import styles from "./federation.module.css";
import { type GraphLayout, layOutGraph, nodeLabelOf } from "./graph-layout";

interface GraphProps {
  federation: Federation;
  selected: string | null;
  onSelect(name: string): void;
  svg: RefObject<SVGSVGElement | null>;
}

// Colours are attributes, not classes, so that an exported picture keeps them.
const INKS = {
  light: { accent: "#2f55d4", fault: "#b8271d", line: "#8b93a3" },
  dark: { accent: "#8aa5ff", fault: "#ff9187", line: "#737c8d" },
};
const SMALLEST_READABLE_SCALE = 0.55;
const LARGEST_FIRST_SCALE = 1.15;
const SMALLEST_HEIGHT = 180;
const pathOf = line<Point>(
  (point) => point.x,
  (point) => point.y,
).curve(curveBasis);

/** A large graph starts at a size that can be read, rather than whole. */
const firstScaleOf = (fitting: number): number =>
  Math.max(SMALLEST_READABLE_SCALE, Math.min(LARGEST_FIRST_SCALE, fitting));

/** Along one axis: in the middle if it fits, and else around `focus`. */
function firstOffsetOf(length: number, room: number, focus: number): number {
  return length <= room ? (room - length) / 2 : Math.min(0, room / 2 - focus);
}

export function Graph({ federation, selected, onSelect, svg }: GraphProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const theme = useTheme();
  const [ink, surface] = [INKS[theme], SURFACES[theme]];
  const isPhone = useIsPhone();
  const layout = useMemo(() => layOutGraph(federation, isPhone), [federation, isPhone]);
  const [view, setView] = useState<ZoomTransform>(zoomIdentity);
  useEffect(() => {
    if (!svg.current || !width) return;
    const scale = firstScaleOf(Math.min(width / layout.width, height / layout.height));
    const host = layout.nodes.find(({ name }) => name === federation.hosts[0]) ?? { x: 0, y: 0 };
    const left = firstOffsetOf(layout.width * scale, width, host.x * scale);
    const top = firstOffsetOf(layout.height * scale, height, host.y * scale);
    const behaviour = zoom<SVGSVGElement, unknown>()
      .scaleExtent([0.1, 3])
      .on("zoom", ({ transform }: { transform: ZoomTransform }) => setView(transform));
    select(svg.current).call(behaviour).call(behaviour.transform, zoomIdentity.translate(left, top).scale(scale));
  }, [svg, layout, width, height, federation.hosts]);

  const faults = federation.findings.filter(({ severity }) => severity !== "info");
  return (
    <div ref={frame} className={styles.graph}>
      {/* Asks for only the room that the graph needs, so that a small one leaves its findings in sight. */}
      <div style={{ height: Math.max(SMALLEST_HEIGHT, layout.height * firstScaleOf(width / layout.width)) }} />
      <svg
        ref={svg}
        role="group"
        aria-label="Federation graph"
        width={width}
        height={height}
        data-view-box={`0 0 ${layout.width} ${layout.height}`}
        fontFamily='"Inter Variable", system-ui, sans-serif'
        fontSize="11"
        style={{ background: surface.background }}
      >
        <defs>
          {Object.entries(ink).map(([name, colour]) => (
            <marker
              key={name}
              id={`arrow-${name}`}
              viewBox="0 0 8 8"
              refX="7"
              refY="4"
              markerWidth="8"
              markerHeight="8"
              markerUnits="userSpaceOnUse"
              orient="auto"
            >
              <path d="M0 0 8 4 0 8z" fill={colour} />
            </marker>
          ))}
        </defs>
        <g transform={view.toString()}>
          {layout.edges.map((edge) => (
            <Edge key={`${edge.from} ${edge.to}`} edge={edge} faults={faults} selected={selected} />
          ))}
          {layout.nodes.map((node) => (
            <AppBox
              key={node.name}
              node={node}
              federation={federation}
              faults={faults}
              selected={selected}
              onSelect={onSelect}
            />
          ))}
        </g>
      </svg>
    </div>
  );
}

interface PartProps {
  /** The errors and warnings of the whole graph. */
  faults: Federation["findings"];
  selected: string | null;
}

function Edge({ edge, faults, selected }: PartProps & { edge: GraphLayout["edges"][number] }): ReactNode {
  const { from, to, modules, points, label } = edge;
  const theme = useTheme();
  const [ink, surface] = [INKS[theme], SURFACES[theme]];
  const isFaulty = faults.some(({ code, app, remote }) =>
    code === "remote-public-path" ? app === to && remote === from : app === from && remote === to,
  );
  const isNear = selected === from || selected === to;
  const soundTone = isNear ? "accent" : "line";
  const tone = isFaulty ? "fault" : soundTone;
  return (
    <g opacity={selected && !isNear ? 0.3 : 1}>
      <title>{`${from} uses ${modules.join(", ") || "nothing known"} of ${to}`}</title>
      <path
        d={pathOf(points) ?? ""}
        fill="none"
        stroke={ink[tone]}
        strokeWidth="1.4"
        strokeDasharray={isFaulty ? "5 3" : undefined}
        markerEnd={`url(#arrow-${tone})`}
      />
      <text
        x={label.x}
        y={label.y}
        dy="0.32em"
        textAnchor="middle"
        fill={isFaulty ? ink.fault : surface.faintText}
        stroke={surface.background}
        strokeWidth="6"
        strokeLinejoin="round"
        paintOrder="stroke"
      >
        {label.text}
      </text>
    </g>
  );
}

interface AppBoxProps extends PartProps {
  node: GraphLayout["nodes"][number];
  federation: Federation;
  onSelect(name: string): void;
}

function AppBox({
  node: { name, x, y, width, height },
  federation,
  faults,
  selected,
  onSelect,
}: AppBoxProps): ReactNode {
  const theme = useTheme();
  const [ink, surface] = [INKS[theme], SURFACES[theme]];
  const app = federation.apps.find((each) => each.name === name);
  const count = faults.filter((fault) => fault.app === name).length;
  const exposes = app?.exposes.length ? ` · ${plural(app.exposes.length, "expose")}` : "";
  const role = app ? roleOf(app, federation) + exposes : "not given";
  const isSelected = name === selected;
  const isMissed = !app && faults.some(({ remote }) => remote === name);
  const outline = isMissed ? ink.fault : ink.line;
  return (
    <g
      role="button"
      tabIndex={0}
      aria-pressed={isSelected}
      aria-label={`${name}, ${role}, ${plural(count, "fault")}`}
      transform={`translate(${x - width / 2} ${y - height / 2})`}
      onClick={() => onSelect(name)}
      onKeyDown={({ key }) => (key === "Enter" || key === " ") && onSelect(name)}
    >
      <rect
        width={width}
        height={height}
        rx="7"
        fill={app ? surface.frame : surface.background}
        stroke={isSelected ? ink.accent : outline}
        strokeWidth={isSelected ? 2 : 1}
        strokeDasharray={app ? undefined : "4 3"}
      />
      <text x="12" y="19" fontSize="13" fontWeight="600" fill={surface.text}>
        {nodeLabelOf(name)}
      </text>
      <text x="12" y="35" fill={surface.faintText}>
        {role}
      </text>
      {count > 0 && (
        <g transform={`translate(${width - 3} 3)`}>
          <circle r="9" fill={ink.fault} />
          <text dy="0.35em" textAnchor="middle" fontWeight="700" fill={surface.background}>
            {count}
          </text>
        </g>
      )}
    </g>
  );
}

function roleOf({ name, remotes, exposes }: Federation["apps"][number], { hosts, apps }: Federation): string {
  if (!hosts.includes(name)) return "remote";
  if (remotes.length || !exposes.length) return "host";
  return apps.length > 1 ? "not linked" : "remote";
}

/** The whole graph, however it is panned and zoomed. */
export function svgTextOf(svg: SVGSVGElement): string {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  copy.setAttribute("viewBox", svg.dataset.viewBox ?? "");
  for (const name of ["width", "height", "data-view-box"]) copy.removeAttribute(name);
  copy.querySelector(":scope > g")?.removeAttribute("transform");
  return new XMLSerializer().serializeToString(copy);
}
