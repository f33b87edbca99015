import type { UseQueryResult } from "@tanstack/react-query";
import { profilesOf } from "../report/visit";
import type { CpuTime } from "../symbolicate/cpu/cpu-time";
import { useBuild, useWorkerQuery } from "./open-build";

/** The profiles that a view's `entry` stands for: a measured page's, the one of that path, or else all. */
export function useProfiles(entry: string): string[] {
  const { report, origin } = useBuild();
  const all = origin ? profilesOf(report) : [];
  const chosen = report.entries.find(({ name }) => name === entry)?.visit?.profile ?? entry;
  return all.includes(chosen) ? [chosen] : all;
}

export function useCpuTime(profiles: string[], isWanted: boolean = true): UseQueryResult<CpuTime> {
  return useWorkerQuery(useBuild(), ["cpu", profiles], (session) => session.cpuTime(profiles), {
    enabled: isWanted && profiles.length > 0,
  });
}
