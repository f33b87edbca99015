import { formatBytes } from "../../util/wording";
import { projectWithBadge } from "../access/authorize";
import { onDefaultBranch } from "../branches/default-branch";
import { targetsIn } from "./builds";
import type { Runtime } from "./runtime";

const CHARACTER_WIDTH = 6.6;
const PADDING = 12;

/** Only fixed words and a number go into it, so there is nothing to escape. */
export async function badgeOf(
  runtime: Runtime,
  slug: string,
  { size, label, target }: { size: "total" | "initial"; target?: string; label?: string },
): Promise<string> {
  const project = await projectWithBadge(runtime, slug);
  const build = await runtime.db.build.findFirst({
    where: { ...onDefaultBranch(project), label },
    orderBy: { sequence: "desc" },
  });
  const named = build && targetsIn(build).find(({ name }) => name === target);
  const sizes = target
    ? { total: named?.totals?.gzip, initial: named?.initial?.gzip }
    : { total: build?.gzip, initial: build?.initialGzip };
  const gzip = sizes[size];
  const [name, value] = [
    size === "total" ? "bundle size" : "initial load",
    gzip ? `${formatBytes(gzip)} gzip` : "unknown",
  ];
  const [left, right] = [name, value].map((text) => Math.round(text.length * CHARACTER_WIDTH + PADDING));
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${left + right}" height="20" role="img" aria-label="${name}: ${value}">
<clipPath id="round"><rect width="${left + right}" height="20" rx="3"/></clipPath>
<g clip-path="url(#round)"><rect width="${left}" height="20" fill="#555"/><rect x="${left}" width="${right}" height="20" fill="#2f55d4"/></g>
<g fill="#fff" text-anchor="middle" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11"><text x="${left / 2}" y="14">${name}</text><text x="${left + right / 2}" y="14">${value}</text></g>
</svg>`;
}
