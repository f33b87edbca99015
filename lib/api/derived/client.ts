import type * as z from "zod";
import type { ParamsOf } from "../operation";
import type { OperationKey, Operations } from "../operations/index";

/** The server refused or failed. The message is its `detail`. */
export class ApiError extends Error {
  override readonly name = "ApiError";

  constructor(
    readonly status: number,
    detail: string,
    /** The wait that the server asked for. */
    readonly retryAfterSeconds: number | null = null,
  ) {
    super(detail);
  }
}

type QueryOf<O> = O extends { query: infer S extends z.ZodType }
  ? { [Name in keyof z.input<S>]: z.input<S>[Name] | null }
  : never;
type BodyOf<O> = O extends { body: infer S extends z.ZodType }
  ? { body: z.input<S> }
  : O extends { rawBody: unknown }
    ? { body: BodyInit }
    : { body?: undefined };

export type RequestOf<K extends OperationKey> = ParamsOf<K> &
  BodyOf<Operations[K]> & { query?: QueryOf<Operations[K]>; signal?: AbortSignal };
export type ResponseOf<K extends OperationKey> = Operations[K] extends { response: infer S extends z.ZodType }
  ? z.output<S>
  : Operations[K] extends { rawResponse: string }
    ? Response
    : void;

export interface ClientOptions {
  /** The server's address. Empty in its own pages. */
  url: string;
  token?: string;
  /** Sends the requests, in place of the global `fetch`. */
  fetch?(address: string, init: RequestInit): Promise<Response>;
}

export interface Client {
  /** Calls an operation, as in `call("GET /builds/{id}", { id })`. */
  call<K extends OperationKey>(key: K, request: RequestOf<K>): Promise<ResponseOf<K>>;
  urlOf<K extends OperationKey>(key: K, request: Omit<RequestOf<K>, "body">): string;
}

export function createClient({ url, token, fetch: send }: ClientOptions): Client {
  const urlOf = (key: string, request: object): string => {
    const { query = {}, ...params } = request as {
      query?: Record<string, string | number | null | undefined>;
    } & Record<string, string>;
    const path = key
      .split(" ")[1]
      .replace(/\{(\w+)\}/g, (_, name: string) =>
        (name === "path" ? params[name].split("/") : [params[name]]).map(encodeURIComponent).join("/"),
      );
    const search = new URLSearchParams(
      Object.entries(query).flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]])),
    );
    return `${url.replace(/\/+$/, "")}/api/v1${path}${search.size ? `?${search}` : ""}`;
  };

  const call = async (key: string, request: { body?: unknown; signal?: AbortSignal }): Promise<unknown> => {
    const { body, signal } = request;
    const isJson = body !== undefined && Object.getPrototypeOf(body) === Object.prototype;
    const response = await (send ?? fetch)(urlOf(key, request), {
      method: key.split(" ")[0],
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(isJson && { "content-type": "application/json" }),
      },
      body: isJson ? JSON.stringify(body) : (body as BodyInit | undefined),
      signal,
      ...(body instanceof ReadableStream && { duplex: "half", redirect: "error" }),
    });
    if (!response.ok) throw apiErrorOf(response.status, await response.text(), response.headers.get("retry-after"));
    if (response.status === 204) return undefined;
    return response.headers.get("content-type")?.startsWith("application/json") ? response.json() : response;
  };
  return { call, urlOf } as Client;
}

export function apiErrorOf(status: number, body: string, retryAfter: string | null = null): ApiError {
  let detail: unknown;
  try {
    detail = (JSON.parse(body) as { detail?: unknown }).detail;
  } catch {
    // A proxy's error page says nothing that its status does not.
  }
  return new ApiError(
    status,
    typeof detail === "string" ? detail : `The server answered with status ${status}.`,
    Number(retryAfter) || null,
  );
}
