import {
  useMutation,
  type UseMutationResult,
  useQuery,
  useQueryClient,
  type UseQueryOptions,
  type UseQueryResult,
} from "@tanstack/react-query";
import { createClient, type RequestOf, type ResponseOf } from "../api/derived/client";
import type { OperationKey } from "../api/operations/index";
import { fetchOwn } from "./fetch-own";

export const api = createClient({ url: "", fetch: fetchOwn });

type QueryOptions<K extends OperationKey> = Omit<UseQueryOptions<ResponseOf<K>>, "queryKey" | "queryFn">;

export function useApi<K extends OperationKey>(
  key: K,
  request: RequestOf<K>,
  options: QueryOptions<K> = {},
): UseQueryResult<ResponseOf<K>> {
  return useQuery({
    queryKey: ["api", key, request],
    queryFn: ({ signal }) => api.call(key, { ...request, signal }),
    ...options,
  });
}

/** A change on the server, after which all that was read from it is read again. */
export function useAction<Input, Output>(
  act: (input: Input) => Promise<Output>,
): UseMutationResult<Output, Error, Input> {
  const queryClient = useQueryClient();
  return useMutation({
    mutationFn: act,
    onSuccess: () => queryClient.invalidateQueries({ queryKey: ["api"] }),
  });
}
