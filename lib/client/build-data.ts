import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import type { BuildInfo } from "../api/schemas";
import { api, useApi } from "./api";
import { loadLocalBuild } from "./local-builds";
import type { BuildData } from "./open-build";

const POLL_MS = 700;

export const buildNameOf = ({
  release,
  commit,
  branch,
  id,
}: Pick<BuildInfo, "release" | "commit" | "branch" | "id">): string =>
  release ?? commit?.slice(0, 7) ?? branch ?? `Build ${id.slice(0, 7)}`;

export async function loadLocalData(id: string, signal: AbortSignal): Promise<BuildData> {
  const { name, report, files } = await loadLocalBuild(id, signal);
  return { key: `local:${id}`, name, report, origin: { kind: "given", files } };
}

export async function loadStoredData(info: BuildInfo, signal: AbortSignal): Promise<BuildData> {
  const { id } = info;
  return {
    key: id,
    name: buildNameOf(info),
    report: await api.call("GET /builds/{id}/report", { id, signal }),
    origin: { kind: "stored", id },
  };
}

export function useLocalBuild(id: string): UseQueryResult<BuildData> {
  return useQuery({
    queryKey: ["build", `local:${id}`],
    queryFn: ({ signal }) => loadLocalData(id, signal),
    staleTime: Infinity,
  });
}

export function useStoredBuild(info: BuildInfo): UseQueryResult<BuildData> {
  return useQuery({
    queryKey: ["build", info.id],
    queryFn: ({ signal }) => loadStoredData(info, signal),
    staleTime: Infinity,
  });
}

/** Kept fresh while the build is being analysed. */
export function useBuildInfo(id: string): UseQueryResult<BuildInfo> {
  return useApi(
    "GET /builds/{id}",
    { id },
    { refetchInterval: ({ state }) => state.data?.status === "queued" && POLL_MS },
  );
}
