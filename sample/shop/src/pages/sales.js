import { curveMonotoneX, extent, line, scaleLinear, scaleUtc } from "d3";
import { createElement as h } from "react";

const kilos = [12, 18, 15, 24, 31, 27, 35].map((sold, day) => ({ sold, date: new Date(2026, 0, day + 1) }));

export default function Sales() {
  const x = scaleUtc(extent(kilos, (row) => row.date), [0, 600]);
  const y = scaleLinear([0, 40], [200, 0]);
  const path = line((row) => x(row.date), (row) => y(row.sold)).curve(curveMonotoneX);
  return h("svg", { viewBox: "0 0 600 200" }, h("path", { d: path(kilos), fill: "none", stroke: "saddlebrown" }));
}
