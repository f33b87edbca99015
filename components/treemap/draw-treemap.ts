import { colourOf, SURFACES, type Tint } from "@/lib/client/colours";
import type { Theme } from "@/lib/client/theme";
import { type Cell, HEADING_HEIGHT } from "./layout-treemap";

export interface CellLook {
  name: string;
  figure: string;
  /** Null for a group of mixed things. */
  tint: Tint | null;
  isDimmed?: boolean;
}

const FONT = '"Inter Variable", system-ui, sans-serif';
const INSET = 5;
const LINE_HEIGHT = 14;
const SMALLEST_LABEL = { width: 34, height: 17 };

export function drawTreemap<Node>(
  context: CanvasRenderingContext2D,
  cells: readonly Cell<Node>[],
  lookOf: (node: Node) => CellLook,
  theme: Theme,
): void {
  const surface = SURFACES[theme];
  const untinted = { frame: surface.frame, cell: surface.edge };
  const looks = cells.map((cell) => lookOf(cell.node));
  cells.forEach(({ x, y, width, height, isOpen, hasHeading }, index) => {
    if (isOpen && !hasHeading) return;
    const { tint, isDimmed } = looks[index];
    context.globalAlpha = isDimmed ? 0.22 : 1;
    const shade = isOpen ? "frame" : "cell";
    context.fillStyle = tint ? colourOf(tint, shade, theme) : untinted[shade];
    context.fillRect(x, y, width, height);
    if (!hasHeading) return;
    // Frames within frames have one colour, and need an edge to tell them apart.
    context.strokeStyle = tint ? colourOf(tint, "cell", theme) : surface.edge;
    context.strokeRect(x + 0.5, y + 0.5, width - 1, height - 1);
  });

  // Setting the font is slow, so each kind of text has a pass of its own.
  context.textBaseline = "middle";
  const labelled = cells.flatMap((cell, index) =>
    cell.hasHeading || (!cell.isOpen && cell.width >= SMALLEST_LABEL.width && cell.height >= SMALLEST_LABEL.height)
      ? [{ cell, look: looks[index], nameWidth: 0 }]
      : [],
  );
  const firstLineOf = ({ y, height }: Cell<Node>): number => y + Math.min(HEADING_HEIGHT + 2, height + 1) / 2;
  context.fillStyle = surface.text;
  for (const isHeading of [true, false]) {
    context.font = `${isHeading ? 600 : 480} 11px ${FONT}`;
    for (const label of labelled.filter(({ cell }) => cell.hasHeading === isHeading)) {
      context.globalAlpha = label.look.isDimmed ? 0.35 : 1;
      const name = fitText(context, label.look.name, label.cell.width - 2 * INSET);
      label.nameWidth = isHeading ? context.measureText(name).width : 0;
      context.fillText(name, label.cell.x + INSET, firstLineOf(label.cell));
    }
  }
  context.font = `400 11px ${FONT}`;
  context.fillStyle = surface.faintText;
  for (const { cell, look, nameWidth } of labelled) {
    const left = INSET + (cell.hasHeading ? nameWidth + 6 : 0);
    const hasRoom =
      (cell.hasHeading || cell.height >= HEADING_HEIGHT + LINE_HEIGHT) &&
      left + context.measureText(look.figure).width <= cell.width - 3;
    context.globalAlpha = look.isDimmed ? 0.35 : 1;
    if (hasRoom) context.fillText(look.figure, cell.x + left, firstLineOf(cell) + (cell.hasHeading ? 0 : LINE_HEIGHT));
  }
  context.globalAlpha = 1;
}

/** Cuts a name to a width: first its folders, since its end says the most, then its last letters. */
function fitText(context: CanvasRenderingContext2D, text: string, width: number): string {
  if (context.measureText(text).width <= width) return text;
  const last = text.includes(" ") ? text : text.slice(text.lastIndexOf("/") + 1);
  const fullWidth = context.measureText(last).width;
  if (fullWidth <= width) return last;
  let length = Math.floor((last.length * width) / fullWidth);
  while (length > 1 && context.measureText(`${last.slice(0, length)}…`).width > width) length--;
  return length > 1 ? `${last.slice(0, length)}…` : "";
}
