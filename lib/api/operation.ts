import type * as z from "zod";
import type { Permission } from "./permissions";

/** One route of the API. Its handler, its entry in the OpenAPI document and its client's types all come from this. */
export interface Operation {
  group: string;
  summary: string;
  description?: string;
  /** A permission is asked of the team, project or build that the path names. */
  access: "public" | "identified" | "monitor" | Permission;
  query?: z.ZodObject;
  body?: z.ZodType;
  /** The media types of a body that is streamed, not parsed. */
  rawBody?: string[];
  /** Absent if it answers 204 or with `rawResponse`. */
  response?: z.ZodType;
  rawResponse?: string;
  status?: number;
}

type ParamNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | ParamNames<Rest> : never;
export type ParamsOf<K> = Record<ParamNames<K>, string>;
