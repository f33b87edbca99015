import {
  keepPreviousData,
  type QueryClient,
  useQuery,
  useQueryClient,
  type UseQueryResult,
} from "@tanstack/react-query";
import { chooseTarget, pairTargets, targetNamesOf } from "../report/targets";
import type { Report } from "../report/types";
import type { BuildData } from "./open-build";

/** A build as one of its targets. Each is loaded once, whoever asks. */
export async function asTarget(client: QueryClient, data: BuildData, target: string): Promise<BuildData> {
  const { loadReport } = data;
  if (target === data.report.target || !loadReport) return data;
  const report = await client.fetchQuery<Report>({
    queryKey: ["report", data.id, target],
    queryFn: ({ signal }) => loadReport(target, signal),
    staleTime: Infinity,
    retry: false,
  });
  return { ...data, key: `${data.id} ${target}`, report };
}

/** The build as the target that the URL names. With none named, it is `data` itself, at once. */
export function useTarget(data: BuildData, wanted: string | null): UseQueryResult<BuildData> {
  const client = useQueryClient();
  const target = wanted ?? data.report.target;
  return useQuery({
    queryKey: ["target", data.key, data.permissions, target],
    queryFn: async () => asTarget(client, data, chooseTarget(targetNamesOf(data.report), target)),
    initialData: target === data.report.target ? data : undefined,
    staleTime: Infinity,
  });
}

/** Two builds as the targets that are compared. The last pair stays while the next is on its way. */
export function useTargetPair(base: BuildData, head: BuildData, wanted: string | null): UseQueryResult<BuildData[]> {
  const client = useQueryClient();
  return useQuery({
    queryKey: ["target-pair", base.key, base.permissions, head.key, head.permissions, wanted],
    async queryFn() {
      const pair = pairTargets(targetNamesOf(base.report), targetNamesOf(head.report), wanted ?? undefined);
      return Promise.all([asTarget(client, base, pair.base), asTarget(client, head, pair.head)]);
    },
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  });
}
