import type { CDPSession } from "playwright-core";
import { groupBy } from "../../../util/collections";

/** One script's or style sheet's coverage, in the shape that V8 or DevTools gives it. */
export type CoverageEntry = { url: string } & ({ functions: object[] } | { ranges: { start: number; end: number }[] });

export interface Profile {
  nodes: { id: number; callFrame: { url: string }; children?: number[] }[];
  startTime: number;
  endTime: number;
  samples?: number[];
  timeDeltas?: number[];
}

const SAMPLING_MICROSECONDS = 500;
const LEAVING = "chunkscopeLeaving";

/** Records a page's coverage and CPU profile. */
export class Recorder {
  private readonly coverage: CoverageEntry[] = [];
  private readonly profiles: Profile[] = [];
  private readonly sheets = new Map<string, string>();

  constructor(private readonly session: CDPSession) {}

  async start(): Promise<void> {
    const { session } = this;
    session.on("CSS.styleSheetAdded", ({ header }) => {
      if (!header.isInline && header.sourceURL) this.sheets.set(header.styleSheetId, header.sourceURL);
    });
    // What a document that has gone used of its sheets is not known, which is not to say that it used nothing.
    session.on("Page.frameNavigated", ({ frame }) => frame.parentId || this.sheets.clear());
    await session.send("Page.enable");
    await session.send("DOM.enable");
    await session.send("CSS.enable");
    await session.send("CSS.startRuleUsageTracking");
    await session.send("Profiler.enable");
    await session.send("Profiler.setSamplingInterval", { interval: SAMPLING_MICROSECONDS });
    await session.send("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
    await session.send("Profiler.start");
  }

  /** A document takes its counts with it when it goes, so from now on each is stopped as it leaves, and asked first. */
  async followNavigations(): Promise<void> {
    const { session } = this;
    const onPause = async (functionName: string | undefined): Promise<void> => {
      try {
        if (functionName !== LEAVING) return;
        await this.collect();
        await session.send("Profiler.start");
      } finally {
        await session.send("Debugger.resume");
      }
    };
    // It fails only if the page has gone, which the visit reports.
    session.on("Debugger.paused", ({ callFrames }) => void onPause(callFrames[0]?.functionName).catch(() => {}));
    const source = `if (self === top) addEventListener("beforeunload", function ${LEAVING}() { debugger; })`;
    await session.send("Debugger.enable");
    await session.send("Page.addScriptToEvaluateOnNewDocument", { source, runImmediately: true });
  }

  async finish(): Promise<{ coverage: CoverageEntry[]; profile: Profile }> {
    await this.collect();
    return { coverage: this.coverage, profile: this.profiles.reduce(joinProfiles) };
  }

  private async collect(): Promise<void> {
    this.profiles.push((await this.session.send("Profiler.stop")).profile);
    for (const { url, functions } of (await this.session.send("Profiler.takePreciseCoverage")).result)
      this.coverage.push({ url, functions });
    const { coverage: rules } = await this.session.send("CSS.takeCoverageDelta");
    const used = groupBy(
      rules.filter((rule) => rule.used),
      (rule) => rule.styleSheetId,
    );
    for (const [id, url] of this.sheets)
      this.coverage.push({
        url,
        ranges: (used.get(id) ?? []).map((rule) => ({ start: rule.startOffset, end: rule.endOffset })),
      });
  }
}

/** One profile in which the second follows the first without a pause, under the first's root. */
function joinProfiles(first: Profile, second: Profile): Profile {
  const shift = first.nodes.reduce((most, { id }) => Math.max(most, id), 0);
  const [root, ...others] = first.nodes;
  const [secondRoot, ...moved] = second.nodes.map((node) => ({
    ...node,
    id: node.id + shift,
    children: node.children?.map((id) => id + shift),
  }));
  return {
    nodes: [{ ...root, children: [...(root.children ?? []), ...(secondRoot.children ?? [])] }, ...others, ...moved],
    startTime: first.startTime,
    endTime: first.endTime + second.endTime - second.startTime,
    samples: [
      ...(first.samples ?? []),
      ...(second.samples ?? []).map((id) => (id + shift === secondRoot.id ? root.id : id + shift)),
    ],
    timeDeltas: [...(first.timeDeltas ?? []), ...(second.timeDeltas ?? [])],
  };
}
