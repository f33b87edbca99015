import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { useProfiles } from "@/lib/client/use-cpu-time";
import { goTo, useView } from "@/lib/client/view-state";
import type { Entry } from "@/lib/report/types";
import { profilesOf, type Visit } from "@/lib/report/visit";
import { sumOf } from "@/lib/util/collections";
import { formatDuration } from "@/lib/util/duration";
import { baseName } from "@/lib/util/paths";
import { formatBytes, formatShare, plural } from "@/lib/util/wording";
import { AddProfile } from "../build/add-profile";
import { ViewLink } from "../build/view-link";
import { Select } from "../ui/inputs";
import { Figure, Figures } from "../ui/marks";
import { Page, Toolbar } from "../ui/surfaces";
import { CpuTables } from "./cpu-tables";
import { ThirdParties } from "./third-parties";
import { Waterfall } from "./waterfall";

/** What a browser did: a measured page's requests, and the CPU time of any profile. */
export default function TimingView(): ReactNode {
  const { report } = useBuild();
  const { state, change } = useView();
  const pages = report.entries.filter(({ visit }) => visit).sort((a, b) => a.name.localeCompare(b.name));
  const added = profilesOf(report).filter((path) => !pages.some(({ visit }) => visit?.profile === path));
  const options = [
    ...pages.map(({ name }) => [name, `Page ${name}`] as const),
    ...added.map((path) => [path, baseName(path)] as const),
  ];
  // A profile that has just been added is the one that was meant.
  const chosen = options.find(([value]) => value === state.entry)?.[0] ?? added.at(-1) ?? pages[0]?.name ?? "";
  const page = pages.find(({ name }) => name === chosen);
  const profiles = useProfiles(chosen);
  return (
    <>
      <Toolbar>
        <Select label="Recording" value={chosen} options={options} onChange={(entry) => change({ entry })} />
        <AddProfile onAdded={() => change({ entry: null })} />
        <span className="faint push">Times are from one run on one machine, and vary from run to run.</span>
      </Toolbar>
      <Page>
        {page?.visit && (
          <>
            <Headline page={page} visit={page.visit} />
            <Waterfall visit={page.visit} />
            <ThirdParties visit={page.visit} />
          </>
        )}
        {profiles.length > 0 && <CpuTables profiles={profiles} entry={page?.name} />}
      </Page>
    </>
  );
}

function Headline({ page, visit }: { page: Entry; visit: Visit }): ReactNode {
  const { name: entry, transferred = 0, unusedBytes = 0, bytes, initialFiles } = page;
  const later = visit.requests.filter(({ file, isInitial }) => file && !isInitial);
  return (
    <Figures>
      <ViewLink to={goTo("composition", { entry, load: "initial" })}>
        <Figure
          label="Transferred at start"
          value={formatBytes(transferred)}
          note={`${plural(initialFiles.length, "file")}, ${formatBytes(bytes)} unpacked`}
        />
      </ViewLink>
      <ViewLink to={goTo("composition", { entry, load: "initial", colour: "coverage" })}>
        <Figure
          label="Unused on this page"
          value={formatBytes(unusedBytes)}
          note={`${formatShare(unusedBytes, bytes)} of what it loads at start`}
        />
      </ViewLink>
      <ViewLink to={goTo("composition", { entry, load: "async" })}>
        <Figure
          label="Transferred later"
          value={formatBytes(sumOf(later, (request) => request.transferred))}
          note={plural(later.length, "file")}
        />
      </ViewLink>
      <div>
        <Figure
          label="Code loaded in"
          value={visit.settledMs === null ? "–" : formatDuration(visit.settledMs)}
          note={visit.settledMs === null ? "It never settled" : `Cold cache, ${visit.device}`}
        />
      </div>
    </Figures>
  );
}
